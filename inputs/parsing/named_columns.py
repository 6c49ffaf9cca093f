"""A plain table whose columns are known by their exact headers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError, listed, quoted
from ..grid import Grid
from .headers import ROWS_SEARCHED, header_key


@dataclass(frozen=True)
class NamedColumns:
    grid: Grid
    header: int
    places: dict[str, int]
    """The column of each header, as ``header_key`` spells it."""
    rows: list[int]
    """Those below the header that hold anything in the needed columns."""

    def cell(self, row: int, name: str) -> tuple[str, object]:
        return self.grid.place(row, self.places[name]), self.grid.value(row, self.places[name])

    def text(self, row: int, name: str) -> str:
        return self.grid.text(row, self.places[name]) if name in self.places else ""

    def code(self, row: int, name: str) -> str:
        """As text, where some programs write a whole number as 2018.0."""
        return re.sub(r"(?<=\d)[.,]0$", "", self.text(row, name))


def header_row(grid: Grid, needed: Sequence[str], within: int = ROWS_SEARCHED) -> int | None:
    """The first row that has all these headers."""
    for row in range(min(len(grid.rows), within)):
        if set(needed) <= set(_headers(grid, row)):
            return row
    return None


def named_columns(grid: Grid, needed: Sequence[str], remedy: str) -> NamedColumns:
    header = header_row(grid, needed, len(grid.rows))
    if header is None:
        cause = f"no row has the headers {listed([*map(quoted, needed)])}"
        raise InputError(grid.source, cause, remedy)
    headers = _headers(grid, header)
    places = {name: headers.index(name) for name in headers}
    rows = [
        row
        for row in range(header + 1, len(grid.rows))
        if any(grid.text(row, places[name]) for name in needed)
    ]
    return NamedColumns(grid, header, places, rows)


def _headers(grid: Grid, row: int) -> list[str]:
    return [header_key(grid.text(row, column)) for column in range(len(grid.rows[row]))]
