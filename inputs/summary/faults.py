"""Checks of whole columns, which still report the fault that stands first in the file."""

from collections.abc import Callable, Sequence

from ...calc.arrays import Bools
from ..errors import InputError
from ..layouts.layout import Layout


class Faults:
    """Keeps the fault of the earliest row. Within a row, that is the fault checked first."""

    def __init__(self, layout: Layout, rows: Sequence[int]) -> None:
        self._layout, self._rows = layout, rows
        self._earliest = len(rows)
        self._error: InputError | None = None

    def check(self, wrong: Bools, role: str, cause: Callable[[int], str], remedy: str) -> None:
        """``cause`` words the fault, from its place among the rows. It is blamed on ``role``."""
        if wrong[: self._earliest].any():
            self._earliest = int(wrong.argmax())
            shown = role if role in self._layout.columns else "age_group"
            place = self._layout.place(self._rows[self._earliest], shown)
            self._error = InputError(place, cause(self._earliest), remedy)

    def refuse_any(self) -> None:
        if self._error:
            raise self._error
