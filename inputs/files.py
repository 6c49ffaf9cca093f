"""CSV and .xlsx files to grids."""

import codecs
import csv
import io
import warnings
from itertools import islice
from pathlib import Path

from .errors import InputError, listed, quoted
from .grid import Grid

WORKBOOK_FORMAT_NAME = "childmort_format"
"""The defined name that marks a workbook as ours, and holds its format version."""

_SAVE_AS = "Save the table as CSV or .xlsx"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """The file's one grid, or one for each visible sheet. The content tells the format."""
    try:
        content = path.read_bytes()
    except OSError as error:
        cause = f"the file cannot be opened ({error.strerror})"
        raise InputError(str(path), cause, "Check its name and folder") from None
    if content.startswith(b"PK\x03\x04"):
        return _sheets(str(path), content, sheet)
    if sheet is not None:
        raise InputError(str(path), "this file has no sheets", "Leave out --sheet")
    return [text_grid(str(path), content)]


def text_grid(source: str, content: bytes) -> Grid:
    text, notes = _decoded(source, content)

    def rows(delimiter: str, most: int | None = None) -> list[list[str]]:
        lines = io.StringIO(text, newline="")
        return list(islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), most))

    def full_rows(delimiter: str) -> tuple[int, int]:
        widths = [len(row) for row in rows(delimiter, 100)]
        return sum(width >= 4 for width in widths), sum(width >= 2 for width in widths)

    try:
        # The comma comes last, and loses a tie, because it also stands inside numbers.
        return Grid(source, rows(max("\t;|,", key=full_rows)), "text", notes)
    except csv.Error as error:
        raise InputError(source, f"this is not a CSV table ({error})", _SAVE_AS) from None


def _decoded(source: str, content: bytes) -> tuple[str, tuple[str, ...]]:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:8].count(0) == 4:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        notes = (
            f"{source} is not UTF-8 and was read as Windows-1252. If names look wrong, "
            "save it as CSV UTF-8.",
        )
    if "\x00" in text:
        raise InputError(source, "this is neither a CSV nor an .xlsx file", _SAVE_AS)
    return text.rstrip("\x1a"), notes


def _sheets(source: str, content: bytes, wanted: str | None) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which hold no counts.
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            grids = []
            for sheet in book.worksheets:
                visible = sheet.sheet_state == "visible"
                if visible if wanted is None else sheet.title.casefold() == wanted.casefold():
                    # Some programs state too small a size, which would cut the table short.
                    sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
                    rows = list(sheet.iter_rows(values_only=True))
                    grids.append(Grid(f"{source}, sheet {quoted(sheet.title)}", rows, "sheet"))
    except Exception:  # A damaged file raises whatever its zip or XML reader does.
        raise InputError(source, "this is not a readable .xlsx file", _SAVE_AS) from None
    if WORKBOOK_FORMAT_NAME in book.defined_names:
        cause = "this is a childmort workbook, whose date and settings would not be read"
        raise InputError(source, cause, "Copy its table of counts into a new file")
    if not grids:
        cause = f"there is no sheet {quoted(wanted)}" if wanted else "no sheet is visible"
        names = listed([quoted(name) for name in book.sheetnames], "or")
        raise InputError(source, cause, f"Give --sheet {names}")
    return grids
