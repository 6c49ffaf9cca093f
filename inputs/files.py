"""CSV and .xlsx files to grids."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from .errors import InputError, listed, quoted
from .grid import Grid
from .stored.cells import StoredBook, sheets_to_read, stored_book

ZIP_MARK = b"PK\x03\x04"

_SAVE_AS = "Save the table as CSV or .xlsx"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """The file's one grid, or one for each visible sheet. The content tells the format."""
    content = content_of(path)
    if content.startswith(ZIP_MARK):
        found = sheet_grids(str(path), content, sheet)
        if isinstance(found, StoredBook):
            raise InputError(str(path), "this workbook holds counts", "Give a file of its own")
        return found
    refuse_sheet(str(path), sheet)
    return [text_grid(str(path), content)]


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        cause = f"the file cannot be opened ({error.strerror})"
        raise InputError(str(path), cause, "Check its name and folder") from None


def content_of(path: Path) -> bytes:
    with opened(path) as stream:
        return stream.read()


def refuse_sheet(source: str, sheet: str | None) -> None:
    if sheet is not None:
        raise InputError(source, "this file has no sheets", "Leave out --sheet")


def text_grid(source: str, content: bytes) -> Grid:
    text = DelimitedText(source, content)
    return Grid(source, list(text), "text", text.notes)


class DelimitedText:
    """A CSV file's rows, parsed as they are asked for."""

    def __init__(self, source: str, content: bytes) -> None:
        self.source = source
        self.text, self.notes = decoded(source, content)
        # The comma comes last, and loses a tie, because it also stands inside numbers.
        self.delimiter = max("\t;|,", key=self._full_rows)

    def __iter__(self) -> Iterator[list[str]]:
        return self._rows(self.delimiter)

    def _full_rows(self, delimiter: str) -> tuple[int, int]:
        widths = [len(row) for row in islice(self._rows(delimiter), 100)]
        return sum(width >= 4 for width in widths), sum(width >= 2 for width in widths)

    def _rows(self, delimiter: str) -> Iterator[list[str]]:
        lines = (line[0] for line in _LINE.finditer(self.text))
        try:
            yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        except csv.Error as error:
            raise InputError(self.source, f"this is not a CSV table ({error})", _SAVE_AS) from None


def decoded(source: str, content: bytes) -> tuple[str, tuple[str, ...]]:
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
        raise InputError(source, "this is not a CSV, .xlsx, Stata, SPSS or Parquet file", _SAVE_AS)
    return text.rstrip("\x1a"), notes


def sheet_grids(source: str, content: bytes, wanted: str | None) -> list[Grid] | StoredBook:
    """A workbook with our defined names is read by those, whichever sheets they are on."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which hold no counts.
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            needed, sheets = sheets_to_read(book), {}
            for sheet in book.worksheets:
                visible = sheet.sheet_state == "visible"
                chosen = visible if wanted is None else sheet.title.casefold() == wanted.casefold()
                if chosen if needed is None else sheet.title in needed:
                    # Some programs state too small a size, which would cut the table short.
                    sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
                    sheets[sheet.title] = list(sheet.iter_rows(values_only=True))
    except Exception:  # A damaged file raises whatever its zip or XML reader does.
        raise InputError(source, "this is not a readable .xlsx file", _SAVE_AS) from None
    if needed is not None:
        return stored_book(source, book, sheets, wanted)
    if not sheets:
        cause = f"there is no sheet {quoted(wanted)}" if wanted else "no sheet is visible"
        names = listed([quoted(name) for name in book.sheetnames], "or")
        raise InputError(source, cause, f"Give --sheet {names}")
    return [Grid(f"{source}, sheet {quoted(name)}", rows, "sheet") for name, rows in sheets.items()]
