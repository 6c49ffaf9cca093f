"""The repository's files that the product writes. To rewrite them: python3 tasks.py generate"""

from childmort.addin.build import LAMBDA_BOOK
from childmort.addin.lambda_book import lambda_book
from childmort.addin.reference import reference
from childmort.inputs.stored.names import KINDS
from support.commands import command
from support.messages import TRANSLATED, write_catalogue
from support.needs import ROOT

BLANKS, REFERENCE = ROOT / "blank-workbooks", ROOT / "docs" / "reference/functions.md"
NAMES = [*(f"{kind}.xlsx" for kind in KINDS), LAMBDA_BOOK]


def write_blank(folder, name):
    if name == LAMBDA_BOOK:
        (folder / name).write_bytes(lambda_book())
    else:
        command("workbook", "--kind", name.removesuffix(".xlsx"), "-o", folder / name)


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8")
    for code in TRANSLATED:
        write_catalogue(code)
    BLANKS.mkdir(exist_ok=True)
    for name in NAMES:
        write_blank(BLANKS, name)
