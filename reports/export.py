"""A report's tables as one workbook, and its figures as SVG and PNG."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ..inputs.files.packages import workbook_parts, zipped
from ..words.language import Language
from ..words.text import Text, Words
from .charts.canvas import drawn
from .document import Chapter, Figure, Table, numbered

TABLES = "tables.xlsx"
_NAVY = "12436D"


def exported(chapters: Sequence[Chapter], language: Language) -> Iterator[tuple[str, bytes]]:
    """Yield each file's name and content."""
    blocks = list(numbered(chapters))
    tables = [(block, number) for block, number in blocks if isinstance(block, Table)]
    yield TABLES, _workbook(tables, language)
    for block, number in blocks:
        if isinstance(block, Figure):
            for kind in ("svg", "png"):
                yield f"figure-{number:02}.{kind}", drawn(block.draw, language, kind=kind)


def _workbook(tables: Sequence[tuple[Table, int]], language: Language) -> bytes:
    from openpyxl import Workbook
    from openpyxl.worksheet.hyperlink import Hyperlink

    book = Workbook()
    contents = _Sheet(book.worksheets[0], language)
    contents.sheet.title = language.say(Text("Contents"))
    contents.put(1, 1, Text("Tables"), bold=True, size=13)
    contents.widths([14, 110])
    for table, number in tables:
        name = f"{language.say(Text('Table'))} {number}"
        _Sheet(book.create_sheet(name), language).table(name, table)
        link = contents.put(number + 2, 1, name, bold=True)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{name}'!A1")
        contents.put(number + 2, 2, table.title)
    return zipped(workbook_parts(book))


class _Sheet:
    def __init__(self, sheet: Any, language: Language) -> None:  # noqa: ANN401
        self.sheet = sheet
        self.say = language.say
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def put(
        self,
        row: int,
        column: int,
        value: Words | float,
        bold: bool = False,
        size: int = 10,
        **alignment: Any,  # noqa: ANN401
    ) -> Any:  # noqa: ANN401
        from openpyxl.styles import Alignment, Font

        cell = self.sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = self.say(value) or None
            cell.data_type = "s" if cell.value else "n"  # A text must not become a formula.
        else:
            cell.value = value if math.isfinite(value) else None
        cell.font = Font(name="Arial", size=size, bold=bold, color=_NAVY if bold else None)
        cell.alignment = Alignment(vertical=alignment.pop("vertical", "top"), **alignment)
        return cell

    def widths(self, widths: Sequence[float]) -> None:
        from openpyxl.utils import get_column_letter

        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width

    def table(self, name: str, table: Table) -> None:
        """An interval takes two columns."""
        from openpyxl.styles import Border, Side

        self.put(1, 1, f"{name}. {self.say(table.title)}", bold=True, size=12)
        places, widths = [], []
        for i, column in enumerate(table.columns):
            titles = [self.say(column.title)]
            if column.style == "interval":
                titles = [
                    f"{titles[0]} ({self.say(end)})"
                    for end in (Text("lower limit"), Text("upper limit"))
                ]
            numeric = column.style in ("number", "interval")
            texts = [self.say(row.cells[i].text) for row in table.rows if row.style != "heading"]
            places.append((len(widths) + 1, "right" if numeric else "left"))
            for title in titles:
                widths.append(15 if numeric else min(max(14, *map(len, texts)) + 3, 70))
                title = f"{self.say(column.above)}\n{title}".strip()
                cell = self.put(
                    3,
                    len(widths),
                    title,
                    bold=True,
                    wrap_text=True,
                    horizontal=places[-1][1],
                    vertical="bottom",
                    indent=1 if i > 0 and not numeric else 0,
                )
                cell.border = Border(bottom=Side("thin", color=_NAVY))
        self.widths(widths)
        self.sheet.freeze_panes = "A4"
        for number, row in enumerate(table.rows, 4):
            bold = row.style in ("heading", "strong")
            wraps = row.style != "heading"
            for content, (first, side) in zip(row.cells, places, strict=False):
                for column, value in enumerate(content.numbers or [content.text], first):
                    indent = 1 if side == "left" and column > 1 else 0
                    cell = self.put(
                        number, column, value, bold, horizontal=side, wrap_text=wraps, indent=indent
                    )
                    cell.number_format = content.pattern or "General"
        for number, note in enumerate(table.notes, len(table.rows) + 5):
            self.put(number, 1, note, size=9)
