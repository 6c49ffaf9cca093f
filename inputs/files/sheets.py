"""Workbooks to grids: .xlsx with its defined names, and .xls and .ods."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from xml.parsers import expat

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import MOST_CELLS, Grid, place_in, require_room, too_many_cells
from ..stored.cells import StoredBook, sheets_to_read, stored_book
from ..surfaces import setting
from .compression import LARGEST_UNPACKED, MOST_INFLATION, PlainFile
from .opening import BOOK_MARKS, MEGABYTE, SAVE_AS, XLS_MARK, name_of, refuse_sheet
from .text import text_grid

_HARMLESS = 20 * MEGABYTE
_LARGE_BOOK = 1.5 * MEGABYTE
_NOT_PLAIN = [
    re.compile(mark) for mark in (rb't="e"', rb"r='", rb'definedName (?![^>]*name="_xlnm)')
]
_COLUMN, _ROW = re.compile(rb'r="([A-Z]{1,3})\d+"'), re.compile(rb'r="[A-Z]{1,3}(\d+)"')
_DATA_ENDINGS = (".dta", ".sav", ".csv", ".parquet", ".xlsx", ".xls", ".ods", ".rds", ".rda", ".gz")
_Rows = Sequence[Sequence[object]]


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """The file's one grid, or one for each visible sheet. The content tells the format."""
    source, content = name_of(path), PlainFile(path).content()
    if content.startswith(BOOK_MARKS):
        found = sheet_grids(source, content, sheet)
        if isinstance(found, StoredBook):
            raise InputError(
                source, Text("this workbook holds counts"), Text("Give a file of its own")
            )
        return found
    refuse_sheet(source, sheet)
    return [text_grid(source, content)]


def sheet_grids(source: str, content: bytes, wanted: str | None) -> list[Grid] | StoredBook:
    """A workbook with our defined names is read by those, whichever sheets they are on."""
    if content.startswith(XLS_MARK):
        return _by_calamine(source, content, wanted, ".xls")
    if "content.xml" in members_of(source, content):
        with _readable(source, ".ods"):
            _require_small_ods(source, content)
        return _by_calamine(source, content, wanted, ".ods")
    with _readable(source, ".xlsx"):
        quickly = len(content) > _LARGE_BOOK and find_spec("python_calamine") and _is_plain(content)
    if quickly:
        return _by_calamine(source, content, wanted, ".xlsx")
    from openpyxl import load_workbook

    with _readable(source, ".xlsx"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which hold no counts.
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        needed, sheets = sheets_to_read(book), {}
        for sheet in book.worksheets:
            chosen = _is_chosen(sheet.title, sheet.sheet_state == "visible", wanted)
            if chosen if needed is None else sheet.title in needed:
                # Some programs state too small a size, which would cut the table short.
                sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
                sheets[sheet.title] = require_room(source, sheet.iter_rows(values_only=True))
    if needed is not None:
        return stored_book(source, book, sheets, wanted)
    return _grids(source, sheets, book.sheetnames, wanted)


def _is_plain(content: bytes) -> bool:
    """Whether calamine, which is far quicker than openpyxl, would read this .xlsx as well.

    It gives no defined names, takes an error for an empty cell, and makes every cell up to the
    furthest.
    """
    from openpyxl.utils import column_index_from_string

    archive, cells = zipfile.ZipFile(io.BytesIO(content)), 0
    for name in archive.namelist():
        if name.endswith(".xml"):
            part = archive.read(name)
            if any(mark.search(part) for mark in _NOT_PLAIN):
                return False
            columns = [column_index_from_string(c.decode()) for c in set(_COLUMN.findall(part))]
            rows = max(map(int, set(_ROW.findall(part))), default=0)
            cells += rows * max(columns, default=0)
    return 0 < cells <= MOST_CELLS


def members_of(source: str, content: bytes) -> list[str]:
    """The names in a workbook's archive, if it is one, and is safe to unpack."""
    with _readable(source, ".xlsx"):
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    names = [member.filename for member in members]
    unpacked = sum(member.file_size for member in members)
    data = [quoted(Path(name).name) for name in names if name.lower().endswith(_DATA_ENDINGS)]
    if data and not {"[Content_Types].xml", "content.xml"} & set(names):
        raise InputError(
            source,
            Text("this is a zip archive"),
            Text("Unzip it, and give {data}", data=listed(data, "or")),
        )
    if unpacked > min(LARGEST_UNPACKED, max(_HARMLESS, MOST_INFLATION * len(content))):
        cause = Text(
            "it would unpack to {size:n} MB, past the limit of {limit:n} MB or {times} times its "
            "size",
            size=unpacked // MEGABYTE,
            limit=LARGEST_UNPACKED // MEGABYTE,
            times=MOST_INFLATION,
        )
        raise InputError(
            source, cause, Text("Copy the table into a new workbook, or save it as CSV")
        )
    return names


@contextmanager
def _readable(source: str, kind: str) -> Iterator[None]:
    """A damaged file raises whatever its reader does. Rust's panic is no ``Exception``."""
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:
        remedy = Text("If it has a password, remove that. {remedy}", remedy=SAVE_AS)
        raise InputError(
            source, Text("this is not a readable {kind} file", kind=kind), remedy
        ) from None


def _is_chosen(title: str, visible: bool, wanted: str | None) -> bool:
    return visible if wanted is None else title.casefold() == wanted.casefold()


def _grids(
    source: str, sheets: Mapping[str, _Rows], names: Sequence[str], wanted: str | None
) -> list[Grid]:
    if not sheets:
        cause = (
            Text("there is no sheet {name}", name=quoted(wanted))
            if wanted
            else Text("no sheet is visible")
        )
        raise InputError(
            source, cause, Text("Give {what}", what=setting("sheet", *map(quoted, names)))
        )
    return [
        Grid(place_in(source, Text("sheet {name}", name=quoted(name))), rows, "sheet", sheet=name)
        for name, rows in sheets.items()
    ]


def _by_calamine(source: str, content: bytes, wanted: str | None, kind: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _readable(source, kind):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
            and _is_chosen(sheet.name, sheet.visible == SheetVisibleEnum.Visible, wanted)
        }
    names = set(book.sheet_names)
    if kind != ".xlsx" and "Input" in names and {"Coefficients", "Steps"} & names:
        cause = Text(
            "in {kind}, the settings of a workbook that childmort wrote cannot be read", kind=kind
        )
        raise InputError(source, cause, Text("Save it as .xlsx"))
    return _grids(source, sheets, book.sheet_names, wanted)


def _require_small_ods(source: str, content: bytes) -> None:
    """A few bytes can repeat a cell a billion times, and the reader would make every one."""
    cells = row = column = rows = columns = repeats = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal cells, row, column, rows, columns, repeats
        if name == "table:table":
            cells, row, rows, columns = cells + rows * columns, 0, 0, 0
        elif name == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif name.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                rows, columns = row, max(columns, column)
        elif name == "text:s":
            repeats += int(attributes.get("text:c", 1))
        if cells + rows * columns + repeats > MOST_CELLS:
            raise too_many_cells(source)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    archive = zipfile.ZipFile(io.BytesIO(content))
    if archive.testzip():  # No part is longer than it says.
        raise zipfile.BadZipFile
    parser.ParseFile(archive.open("content.xml"))
