"""A table's headers and rows, as cells that remember where the user has them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, repeat
from typing import NamedTuple

from ...words.text import Text
from ..errors import InputError
from ..grid import Grid, cell_text
from ..parsing.ages import span_of
from ..parsing.numbers import is_number
from ..parsing.vocabulary import NOTE

CORNER = 200
"""The rows and columns in which a table must start."""
_NOTE = re.compile(rf"({NOTE})\b|[*†¹²³]|\(?\d[)/] ", re.IGNORECASE)


class Spot(NamedTuple):
    value: object
    row: int
    column: int

    @property
    def text(self) -> str:
        return cell_text(self.value)

    def holding(self, value: object) -> "Spot":
        """Another value, for which messages point to this cell."""
        return Spot(value, self.row, self.column)


@dataclass(frozen=True, eq=False)
class Frame:
    grid: Grid
    """The user's cells, turned if the ages run across."""
    headers: Sequence[tuple[str, ...]]
    """The headers above each column, from the top."""
    rows: Sequence[Sequence[Spot]]
    ages: int
    """The column of the age groups."""
    band: range
    """The rows of the headers."""
    parts: tuple[int, ...] = ()
    """The columns of labels that the layout itself shows to part tables."""
    turned: bool = False
    """Whether the ages run across the user's table."""

    @cached_property
    def aged(self) -> list[Sequence[Spot]]:
        """The rows that have an age."""
        return list(compress(self.rows, map(span_of, map(cell_text, self.cells(self.ages)))))

    @property
    def top_headers(self) -> list[str]:
        return [stack[0] for stack in self.headers if stack]

    def has_age(self, row: Sequence[Spot]) -> bool:
        return span_of(cell_text(row[self.ages].value)) is not None

    def name(self, column: int) -> str:
        return " / ".join(self.headers[column])

    def cells(self, column: int) -> list[object]:
        return [row[column].value for row in self.rows]

    def texts(self, column: int) -> list[str]:
        """Those of the rows that have an age."""
        return [cell_text(row[column].value) for row in self.aged]

    def values(self, column: int) -> list[str]:
        return list(dict.fromkeys(self.texts(column)))

    def holds_numbers(self, column: int) -> bool:
        cells = [row[column] for row in self.aged[:CORNER]]
        return column != self.ages and 2 * sum(is_number(cell.value) for cell in cells) > len(cells)


def is_note(text: str) -> bool:
    return bool(_NOTE.match(text))


def framed(grid: Grid, headers: Sequence[tuple[str, ...]], ages: int, band: range) -> Frame:
    width, rows = len(headers), []
    for row in range(band.stop, len(grid.rows)):
        cells = grid.rows[row]
        if any(map(cell_text, cells)):
            values = chain(cells, repeat(None))
            rows.append(list(map(Spot, values, repeat(row), range(width))))
            if grid.kind == "text" and len(cells) > width and span_of(grid.text(row, ages)):
                _refuse_spilled_cells(grid, row, width)
    return Frame(grid=grid, headers=headers, rows=rows, ages=ages, band=band)


def _refuse_spilled_cells(grid: Grid, row: int, width: int) -> None:
    """In a text file, 2,980 without quotes pushes every later count one column on."""
    for column in range(width, len(grid.rows[row])):
        if grid.text(row, column):
            remedy = Text("Remove separators inside numbers, or give the column a header")
            raise InputError(
                grid.place(row, column), Text("the cell has no header above it"), remedy
            )
