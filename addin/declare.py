"""A worksheet function is declared once, here, for every spreadsheet program's adapter."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..inputs import InputError
from ..inputs.grid import cell_text
from ..inputs.numbers import is_error_code

Cells = Sequence[Sequence[object]]
ERROR_PREFIX = "#childmort: "

_LONGEST_TEXT = 255
"""What Excel takes as a description, and passes on in an array."""


@dataclass(frozen=True)
class WorksheetFunction:
    name: str
    help: str
    arguments: Mapping[str, str]
    """The help for each. The first is a range; the others are single, optional values."""
    compute: Callable[..., Cells]

    def __call__(self, table: Cells, *values: Cells | None) -> Cells:
        """Every argument arrives as rows of cells. Bad input gives one cell of text."""
        try:
            pairs = zip(list(self.arguments)[1:], values, strict=False)
            singles = {name: _single(name, cells) for name, cells in pairs}
            return self.compute(table, **{k: v for k, v in singles.items() if v is not None})
        except InputError as error:
            # The layers below name the command line's options, which here are arguments.
            message = str(error).replace(", or name yours with --column ROLE=NAME", "")
            message = message.replace("--date", "census_date").replace("--", "")
            return [[(ERROR_PREFIX + message)[:_LONGEST_TEXT]]]


def worksheet_function(**arguments: str) -> Callable[[Callable[..., Cells]], WorksheetFunction]:
    """Declare a function, with its docstring as help and a keyword for each argument's."""

    def declare(compute: Callable[..., Cells]) -> WorksheetFunction:
        name, text = compute.__name__.upper(), " ".join((compute.__doc__ or "").split())
        if list(arguments) != list(inspect.signature(compute).parameters):
            raise TypeError(f"{name} needs help for each argument, in order")
        if not all(0 < len(t) <= _LONGEST_TEXT for t in (text, *arguments.values())):
            raise ValueError(f"{name} needs help texts of 1 to {_LONGEST_TEXT} characters")
        return WorksheetFunction(name, text, arguments, compute)

    return declare


def _single(name: str, cells: Cells | None) -> object:
    """An argument's one value; None if it is left out or blank."""
    values = [value for row in cells or [[None]] for value in row]
    if len(values) != 1:
        raise InputError(name, "it is a range", "Give one cell or value")
    if is_error_code(values[0]) or cell_text(values[0]).startswith("#"):
        raise InputError(name, "it holds a spreadsheet error", "Mend its formula")
    return values[0] if cell_text(values[0]) else None
