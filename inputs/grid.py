"""Cells with their addresses: what a CSV file, a worksheet and a range have in common."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from .errors import printable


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

    def value(self, row: int, column: int) -> object:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return cell_text(self.value(row, column))

    def address(self, row: int, column: int) -> str:
        """The cell as a spreadsheet shows it, unless the grid has addresses of its own."""
        if self.addresses:
            return self.addresses(row, column)
        letters, number = "", column + 1
        while number:
            number, last = divmod(number - 1, 26)
            letters = chr(ord("A") + last) + letters
        return f"cell {letters}{row + 1}"

    def place(self, row: int, column: int) -> str:
        return f"{self.source}, {self.address(row, column)}"


def cell_text(value: object) -> str:
    """A cell as tidy text; a whole number has no decimals."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return printable(unicodedata.normalize("NFC", str(value)))
