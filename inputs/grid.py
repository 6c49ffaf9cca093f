"""Cells with their addresses: what a CSV file, a worksheet and a range have in common."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeVar

from ..words.text import Text, listed
from .errors import InputError, printable

MOST_ROWS, MOST_CELLS = 1_048_576, 20_000_000
"""The limits for a table or a sheet. A spreadsheet has the same limit on rows."""
_DIGIT, _LETTER = re.compile(r"\d"), re.compile(r"[^\W\d_¹²³⁴]")
_SIGNS = str.maketrans("\u066b\u066c\u060c\u066a\uff0e\uff0c\uff0d\uff0b\uff0f\uff05", ".’,%.,-+/%")
"""The Arabic decimal mark, thousands mark, comma and per cent, and the wide signs of Chinese."""
_Row = TypeVar("_Row", bound=Sequence[object])


@dataclass(frozen=True)
class Grid:
    source: str
    """How messages name the file, sheet or range."""
    rows: Sequence[Sequence[object]]
    kind: Literal["text", "sheet", "range"]
    notes: tuple[str, ...] = ()
    """What was assumed in reading it."""
    addresses: Callable[[int, int], str] | None = None
    """Where each cell came from, if the grid is not laid out as the user's cells are."""
    added_rows: int = 0
    """Headers put on top of the user's rows, which messages do not count."""
    lines: Callable[[int], str] | None = None
    """The user's row or column that each row came from, if the grid was rearranged."""

    sheet: str = ""
    """The name of its sheet, in a workbook."""
    part: str = ""
    """Its rows or its columns, if its sheet has other tables too. They end ``source``."""
    parted_from: str = ""
    """The start of ``source``, before that part."""

    @property
    def whole(self) -> str:
        """How messages name all of its sheet or file."""
        return self.parted_from or self.source

    def value(self, row: int, column: int) -> object:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return cell_text(self.value(row, column))

    def values(self, rows: Iterable[int], column: int) -> list[object]:
        """The cells of a column, in these rows."""
        lines = map(self.rows.__getitem__, rows)
        return [cells[column] if column < len(cells) else None for cells in lines]

    def texts(self, rows: Iterable[int], column: int) -> list[str]:
        return list(map(cell_text, self.values(rows, column)))

    def address(self, row: int, column: int) -> str:
        """The cell as a spreadsheet shows it, unless the grid has addresses of its own."""
        if self.addresses:
            return self.addresses(row, column)
        return Text("cell {cell}", cell=f"{column_letters(column)}{row + 1}")

    def row_name(self, row: int) -> str:
        return self.lines(row) if self.lines else Text("row {row}", row=row + 1 - self.added_rows)

    def row_place(self, row: int) -> str:
        return place_in(self.source, self.row_name(row))

    def column_name(self, column: int) -> str:
        return Text(
            "column {column}", column=column + 1 if self.addresses else column_letters(column)
        )

    def place(self, row: int, column: int) -> str:
        return place_in(self.source, self.address(row, column))


def place_in(whole: str, part: str) -> Text:
    """A place within another, such as a cell of a file."""
    return Text("{whole}, {part}", whole=whole, part=part)


def rows_named(names: Sequence[str], remarks: Sequence[str] = (), count: int = 0) -> Text:
    """Several of ``Grid.row_name`` in few words, each with any remark.

    ``count`` is the number of rows, if a name stands for more than one.

    >>> rows_named([Text("row {row}", row=row) for row in (3, 9)], ["Total", "Source"])
    'rows 3 (Total) and 9 (Source)'
    """
    kinds, numbers = zip(*(name.split(maxsplit=1) for name in names), strict=True)
    if remarks:
        numbers = [with_remark(*pair) for pair in zip(numbers, remarks, strict=True)]
    several, every = max(count, len(names)) > 1, listed(numbers)
    if kinds[0] == "column":
        return (
            Text("columns {all}", all=every) if several else Text("column {column}", column=every)
        )
    if kinds[0] == "position":
        return Text("positions {all}", all=every) if several else Text("position {at}", at=every)
    return Text("rows {all}", all=every) if several else Text("row {row}", row=every)


def with_remark(place: str, remark: str) -> Text:
    return Text("{place} ({remark})", place=place, remark=remark)


def require_room(source: str, rows: Iterable[_Row]) -> list[_Row]:
    found, cells = [], 0
    for row in rows:
        found.append(row)
        cells += len(row)
        if len(found) > MOST_ROWS or cells > MOST_CELLS:
            raise too_many_cells(source)
    return found


def too_many_cells(source: str) -> InputError:
    cause = Text(
        "it has more than the limit of {rows:n} rows or {cells:n} cells",
        rows=MOST_ROWS,
        cells=MOST_CELLS,
    )
    return InputError(source, cause, Text("Delete what lies outside the table, or split it"))


def column_letters(column: int) -> str:
    letters, number = "", column + 1
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def cell_text(value: object) -> str:
    """A cell as tidy text; a whole number has no decimals."""
    if type(value) is str:
        return _tidy(value)
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value) if isinstance(value, int) else _tidy(str(value))


@lru_cache(maxsize=4096)
def _tidy(text: str) -> str:
    return in_western_digits(printable(unicodedata.normalize("NFC", text)))


def in_western_digits(text: str) -> str:
    """A number, an age group or a date in the digits 0 to 9. A name keeps its own digits."""
    if text.isascii() or _LETTER.search(text) or not _DIGIT.search(text):
        return text
    return _DIGIT.sub(lambda digit: str(int(digit[0])), text).translate(_SIGNS)
