"""The repository's files that the product writes. To rewrite them: python3 tasks.py generate"""

from childmort.addin.build import LAMBDA_BOOK
from childmort.addin.lambda_book import lambda_book
from childmort.addin.reference import reference
from childmort.inputs.stored.names import KINDS
from childmort.words.in_use import speaking
from support.commands import command
from support.messages import TRANSLATED, write_catalogue
from support.needs import ROOT

BLANKS, REFERENCE = ROOT / "blank-workbooks", ROOT / "docs" / "reference/functions.md"
NAMES = [*(f"{kind}.xlsx" for kind in KINDS), LAMBDA_BOOK]
ALL_NAMES = [*NAMES, *(f"{code}/{name}" for code in TRANSLATED for name in NAMES)]


def write_blank(folder, name):
    """``name`` is one of ALL_NAMES, and its folder is its language."""
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    with speaking(name.rpartition("/")[0] or "en"):
        if path.name == LAMBDA_BOOK:
            path.write_bytes(lambda_book())
        else:
            command("workbook", "--kind", path.stem, "-o", path)


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8")
    for code in TRANSLATED:
        write_catalogue(code)
    for name in ALL_NAMES:
        write_blank(BLANKS, name)
