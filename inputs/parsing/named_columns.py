"""A plain table whose columns are known by their exact headers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import Grid
from .headers import ROWS_SEARCHED, HeaderRow, find_header


@dataclass(frozen=True)
class NamedColumns:
    grid: Grid
    header: int
    places: dict[str, int]
    """The column of each header, as ``header_key`` spells it."""
    rows: list[int]
    """The rows below the header that hold anything in the needed columns."""

    def cell(self, row: int, name: str) -> tuple[str, object]:
        return self.grid.place(row, self.places[name]), self.grid.value(row, self.places[name])

    def text(self, row: int, name: str) -> str:
        return self.grid.text(row, self.places[name]) if name in self.places else ""

    def code(self, row: int, name: str) -> str:
        """The cell as text, without the .0 that some programs put after a whole number."""
        return re.sub(r"(?<=\d)[.,]0$", "", self.text(row, name))


def header_row(grid: Grid, needed: Sequence[str], within: int = ROWS_SEARCHED) -> HeaderRow | None:
    """The first row that has all these headers."""
    wanted = set(needed)
    header = find_header(
        grid.rows, lambda keys: len(wanted.intersection(keys)), enough=len(wanted), within=within
    )
    return header if header.score == len(wanted) else None


def named_columns(grid: Grid, needed: Sequence[str], remedy: str) -> NamedColumns:
    header = header_row(grid, needed, len(grid.rows))
    if header is None:
        cause = Text("no row has the headers {name}", name=listed([*map(quoted, needed)]))
        raise InputError(grid.source, cause, remedy)
    places = {key: header.keys.index(key) for key in header.keys}
    rows = [
        row
        for row in range(header.row + 1, len(grid.rows))
        if any(grid.text(row, places[name]) for name in needed)
    ]
    return NamedColumns(grid, header.row, places, rows)
