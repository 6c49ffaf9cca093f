"""A worksheet whose formulas each come with the value that calc gives for them."""

import math
import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, lru_cache
from typing import SupportsFloat, cast

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, Protection
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from ...inputs.errors import printable
from ...inputs.stored.choices import word_for
from ...inputs.stored.names import PREFIX
from ...words.text import Text, Wording
from . import styles
from .cells import PlainCell
from .fitting import Label, make_room
from .styles import Style

Value = str | SupportsFloat

_LONGEST_NAME = 40
_LONGEST_TEXT = 32_767
"""The characters that a cell can hold."""
_LONGEST_LITERAL = 255
"""The characters that Excel allows in one string of a formula."""
_LITERAL = re.compile(r'"([^"]*)"')


class Choice(str):
    """A choice of a drop-down list, by its English name. A sheet shows its language's word."""

    __slots__ = ()


YES = Choice("yes")


@cache
def _prefix(sheet: str) -> str:
    return f"{quote_sheetname(sheet)}!"


@dataclass(slots=True, unsafe_hash=True)  # Its place never changes. A frozen one is slow to make.
class Ref:
    """A cell or a block. In a formula it reads 'Sheet'!A1; its own sheet drops the prefix."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    _text: str = field(default="", init=False, repr=False, compare=False)

    @property
    def address(self) -> str:
        first = f"{get_column_letter(self.column)}{self.row}"
        if self.rows == self.columns == 1:
            return first
        last = f"{get_column_letter(self.column + self.columns - 1)}{self.row + self.rows - 1}"
        return f"{first}:{last}"

    def __str__(self) -> str:
        if not self._text:  # A cell is named in many formulas.
            self._text = _prefix(self.sheet) + self.address
        return self._text

    def __format__(self, _: str) -> str:  # An f-string would otherwise take a longer way round.
        return self._text or str(self)

    @property
    def absolute(self) -> str:
        return _prefix(self.sheet) + absolute_coordinate(self.address)

    def cell(self, row: int, column: int = 0) -> "Ref":
        return Ref(self.sheet, self.row + row, self.column + column)

    def column_at(self, column: int) -> "Ref":
        return Ref(self.sheet, self.row, self.column + column, self.rows)

    def to(self, last: "Ref") -> "Ref":
        size = last.row - self.row + 1, last.column - self.column + 1
        return Ref(self.sheet, self.row, self.column, *size)


@lru_cache(maxsize=1024)
def _literal(said: str) -> str:
    starts = range(0, len(said) or 1, _LONGEST_LITERAL)
    pieces = [said[start : start + _LONGEST_LITERAL].replace('"', '""') for start in starts]
    return "&".join(f'"{piece}"' for piece in pieces)


def given(needed: Sequence[Ref], expression: str, condition: str = "") -> str:
    """Return a formula that is empty, never an error, until the cells it needs hold numbers."""
    if condition:
        expression = f'IF({condition},{expression},"")'
    if len(needed) == 1:
        return f'IF(ISNUMBER({needed[0]}),{expression},"")'
    return f'IF(COUNT({",".join(map(str, needed))})={len(needed)},{expression},"")'


def moved(anchor: Ref, cells: Sequence[Ref]) -> str:
    """Return the condition that any of the cells has left its place beside the anchor.

    Formulas follow a cell that is cut and pasted, and would then read the wrong row.
    """
    places = [
        f"ROW({cell})-ROW({anchor})<>{cell.row - anchor.row},"
        f"COLUMN({cell})-COLUMN({anchor})<>{cell.column - anchor.column}"
        for cell in cells
    ]
    return f"IFERROR(OR({','.join(places)}),TRUE)"


def beyond(cell: Ref, lowest: float, highest: float) -> str:
    """Return the condition that the cell holds a number outside the limits."""
    return f"AND(ISNUMBER({cell}),OR({cell}<{lowest:g},{cell}>{highest:g}))"


class Sheet:
    """Only ``Book.sheet`` makes one, because only a ``Book`` saves its cells."""

    def __init__(self, book: Workbook, name: str, wording: Wording) -> None:
        self.name = name
        self.wording = wording
        self._book = book
        self.ws = book.create_sheet(name)
        self.cells: dict[tuple[int, int], PlainCell] = {}
        """By row and column. Dates, array formulas and merging are left to openpyxl."""
        self._width = 1
        self._days: list[tuple[int, int]] = []
        self._labels: dict[tuple[int, int], Label] = {}
        self._looks: dict[Style, Cell] = {}
        self._style_ids: dict[Style, int] = {}

    def say(self, words: str) -> str:
        """A ``Text`` or a ``Choice`` in the workbook's language."""
        if isinstance(words, Choice):
            return word_for(words, self.wording.code)
        return self.wording.say(words)

    def begin(
        self, title: str, note: str, widths: Sequence[float], *, landscape: bool = False
    ) -> None:
        """Write the heading in rows 1 and 2, set the columns, and print on one page's width."""
        ws = self.ws
        self._width = len(widths)
        for column, width in enumerate(widths, 1):
            ws.column_dimensions[get_column_letter(column)].width = width
        ws.sheet_view.showGridLines = False
        ws.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        ws.page_setup.fitToWidth, ws.page_setup.fitToHeight = 1, 0
        ws.page_setup.orientation = "landscape" if landscape else "portrait"
        ws.page_setup.paperSize = ws.PAPERSIZE_A4
        ws.page_margins.left = ws.page_margins.right = 0.5
        ws.page_margins.top = 0.5
        ws.page_margins.bottom = 0.7
        ws.page_margins.footer = 0.3
        ws.oddFooter.center.text = self.say(Text("{sheet}, page {page}", sheet="&A", page="&P"))
        self.put(1, 1, title, styles.TITLE)
        ws.row_dimensions[1].height = 26
        self.note(2, note)

    def note(self, row: int, text: str) -> None:
        """Write a paragraph across the sheet."""
        self.put(row, 1, text, styles.NOTE, span=self._width)
        self._labels[row, 1] = Label(row, 1, self._width, styles.NOTE, self.say(text))

    def new_page(self, row: int) -> None:
        self.ws.row_breaks.append(Break(row - 1))

    def headers(
        self, row: int, texts: Sequence[str], left: Sequence[int] = (1,), first: int = 1
    ) -> None:
        """Write a row of headers, starting in the column ``first``.

        ``left`` has the places of those that are aligned left. The first header has place 1.
        """
        for place, text in enumerate(texts, 1):
            look = styles.HEADER_LEFT if place in left else styles.HEADER
            self.put(row, first + place - 1, text, look)

    def define(self, name: str, cells: Ref) -> None:
        self._book.defined_names.add(DefinedName(name, attr_text=cells.absolute))

    def store(self, name: str, cells: Ref) -> None:
        """Name input cells, so that they can be read again even if rows are added above them."""
        self.ws.defined_names.add(DefinedName(PREFIX + name, attr_text=cells.absolute))

    def put(
        self, row: int, column: int, value: Value | date | None, style: Style, span: int = 1
    ) -> Ref:
        """Write a constant. Text stays text, whatever it starts with."""
        style_id = self._style_id(row, column, style, span)
        if isinstance(value, date):
            self.cells.pop((row, column), None)
            self._days.append((row, column))
            cell = self._styled(row, column, style)
            cell.value = value
            # openpyxl would give the cell a format of its own, in which 1973.5 is a day of 1905.
            if style.number_format != "General":
                cell.number_format = style.number_format
        elif isinstance(value, str):
            text = printable(self.say(value))[:_LONGEST_TEXT]
            if isinstance(value, Text | Choice):  # The user's own text may be of any length.
                self._labels[row, column] = Label(row, column, span, style, text)
            if text.startswith(("=", "+", "-", "@")):
                cell = self._styled(row, column, style)
                cell.quotePrefix = True
                style_id = cell.style_id
            self.cells[row, column] = PlainCell(text or None, style_id)
        elif value is None or not math.isfinite(value):
            self.cells[row, column] = PlainCell(None, style_id)
        else:
            self.cells[row, column] = PlainCell(float(value), style_id)
        return Ref(self.name, row, column)

    def formula(
        self, row: int, column: int, formula: str, value: Value | None, style: Style, span: int = 1
    ) -> Ref:
        """Write a formula, with the value to show until it is recalculated.

        NaN shows as empty. With None there is no value, and the program must work it out.
        """
        cell = Ref(self.name, row, column)
        self._write([(cell, formula, value)], style, self._style_id(row, column, style, span), span)
        return cell

    def formulas(self, cells: Iterable[tuple[Ref, str, Value | None]], style: Style) -> None:
        """Write many formulas in one style. Each comes between its cell and its value."""
        self._write(cells, style, self._style_id(1, 1, style, 1), 1)

    def _write(
        self, cells: Iterable[tuple[Ref, str, Value | None]], style: Style, style_id: int, span: int
    ) -> None:
        prefix = _prefix(self.name)
        may_be_a_check = style.align == "left" and not style.wrap
        for cell, formula, value in cells:
            if isinstance(value, str):
                value = self.say(value)
            elif value is not None:
                value = "" if math.isnan(value) else float(value)
            place = cell.row, cell.column
            self.cells[place] = PlainCell(value, style_id, formula.replace(prefix, ""))
            if may_be_a_check:  # Its messages need room.
                longest = max(_LITERAL.findall(formula), key=len, default="")
                if style is styles.LABEL and isinstance(value, str):  # So does a district's name.
                    longest = max(longest, value[:_LONGEST_NAME], key=len)
                self._labels[place] = Label(*place, span, style, longest)

    def literal(self, words: str) -> str:
        """The words as a string inside a formula, in the workbook's language."""
        return _literal(self.say(words))

    def holds(self, cell: Ref | str, choice: str) -> str:
        """The condition that the cell holds this choice, such as "male", "logit" or "yes"."""
        return f"{cell}={self.literal(Choice(choice))}"

    def value_of(self, cell: Ref) -> str | float:
        """The value that came with the formula in this cell."""
        value = self.cells[cell.row, cell.column].value
        return "" if value is None else value

    def array_formula(self, block: Ref, formula: str, style: Style) -> None:
        """Write a formula that fills a block. ``style`` is that of its first cell."""
        self.cells.pop((block.row, block.column), None)
        first = self._styled(block.row, block.column, style)
        first.value = ArrayFormula(block.address, f"={formula}")

    def show_as(self, cell: Ref, number_format: str) -> None:
        """Change the format of a cell that is written already."""
        written = self.cells[cell.row, cell.column]
        style = next(style for style, i in self._style_ids.items() if i == written.style_id)
        style_id = self._style_id(
            cell.row, cell.column, replace(style, number_format=number_format), 1
        )
        self.cells[cell.row, cell.column] = written._replace(style_id=style_id)

    def local(self, formula: str) -> str:
        return formula.replace(_prefix(self.name), "")

    def validate(self, cells: Ref, rule: DataValidation, message: str) -> None:
        rule.showErrorMessage = True
        rule.errorTitle = "childmort"
        rule.error = self.say(message)
        rule.add(cells.address)
        self.ws.add_data_validation(rule)

    def protect(self) -> None:
        """Lock all but the yellow cells, to prevent slips. There is no password."""
        guard = self.ws.protection
        guard.sheet = True
        guard.formatCells = guard.formatColumns = guard.formatRows = False

    def drop_down(self, cell: Ref, options: Sequence[str]) -> None:
        # The cell holds text, so that a spreadsheet does not take 20-39 for a date.
        self.show_as(cell, "@")
        words = [self.say(Choice(option)) for option in options]
        rule = DataValidation("list", self.literal(",".join(words)))
        self.validate(cell, rule, Text("Choose from the list."))

    def counts_only(self, cells: Ref) -> None:
        rule = DataValidation("decimal", "0", operator="greaterThanOrEqual", allow_blank=True)
        self.validate(cells, rule, Text("Give a number of zero or more."))

    def red_if(self, cells: Ref, condition: str) -> None:
        rule = FormulaRule([self.local(condition)], font=Font(color=styles.RED, bold=True))
        self.ws.conditional_formatting.add(cells.address, rule)

    def fit(self) -> None:
        """Make room for our own words, once they are all written."""
        taken = [place for place, cell in self.cells.items() if not cell.is_empty]
        # An empty yellow cell will be typed in.
        open_ids = {number for style, number in self._style_ids.items() if style.open}
        taken += [place for place, cell in self.cells.items() if cell.style_id in open_ids]
        make_room(self.ws, self._labels.values(), taken + self._days)

    def _look(self, style: Style) -> Cell:
        """A cell in this style, which is not on the sheet."""
        if style not in self._looks:
            look = self._looks[style] = Cell(self.ws, 1, 1)
            look.font, look.fill, look.alignment, look.border = styles.parts(style)
            look.number_format = style.number_format
            look.protection = Protection(locked=not style.open)
        return self._looks[style]

    def _style_id(self, row: int, column: int, style: Style, span: int) -> int:
        """The number of this style in the workbook. Cells that are spanned are merged."""
        if span > 1:
            cell = self._styled(row, column, style)
            self.ws.merge_cells(Ref(self.name, row, column, columns=span).address)
            return cell.style_id
        style_id = self._style_ids.get(style)
        if style_id is None:
            style_id = self._style_ids[style] = self._look(style).style_id
        return style_id

    def _styled(self, row: int, column: int, style: Style) -> Cell:
        """openpyxl's cell at this place."""
        cell = cast(Cell, self.ws.cell(row, column))
        # openpyxl takes far longer to look up a style's parts than to copy their numbers.
        cell._style = copy(self._look(style)._style)  # pyright: ignore[reportAttributeAccessIssue]
        return cell
