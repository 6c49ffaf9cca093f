"""A command's rows as a workbook of plain values, which opens alike in every language."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.utils import get_column_letter

from ..analysis.rows import Record
from ..analysis.version import product_version
from ..inputs import InputError
from ..inputs.errors import printable
from ..inputs.files.packages import workbook_parts, zipped
from ..words.in_use import shown
from ..words.text import Text
from .xlsx import styles

MOST_ROWS = 1_048_575
"""A sheet holds these and the headers."""

_WIDEST = 60
_ROWS_MEASURED = 2000


def results_table(place: str, rows: Sequence[Record], warnings: Sequence[str]) -> bytes:
    """The warnings get a sheet too, since whoever is sent the file has not seen them."""
    if len(rows) > MOST_ROWS:
        cause = Text("a sheet cannot hold {count:n} rows", count=len(rows))
        raise InputError(place, cause, Text("Write a .csv file instead"))
    book = Workbook(write_only=True)
    book.properties.creator = f"childmort {product_version()}"
    _add_sheet(book, "Results", rows)
    if warnings:
        _add_sheet(book, "Warnings", [{"warnings": shown(text)} for text in warnings], wrap=True)
    return zipped(workbook_parts(book))


def _add_sheet(book: Workbook, name: str, rows: Sequence[Record], wrap: bool = False) -> None:
    sheet = book.create_sheet(name)
    headers = list(rows[0])
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headers))}{len(rows) + 1}"
    for column, header in enumerate(headers, 1):
        values = [row[header] for row in rows[:_ROWS_MEASURED]]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        width = 2 * _WIDEST if wrap else min(max(len(header) + 3, longest, 10) + 2, _WIDEST)
        sheet.column_dimensions[get_column_letter(column)].width = width

    def text_cell(text: str, style: styles.Style | None) -> Cell:
        cell = WriteOnlyCell(sheet, printable(text))
        cell.data_type = "s"  # A text that starts with = must not become a formula.
        if style:
            cell.font, cell.fill, cell.alignment, cell.border = styles.parts(style)
        return cell

    sheet.append([text_cell(header, styles.HEADER_LEFT) for header in headers])
    look = styles.Style(wrap=True) if wrap else None
    for row in rows:
        values = [None if value == "" else value for value in row.values()]
        sheet.append([text_cell(v, look) if isinstance(v, str) else v for v in values])
