"""A worksheet function is declared once, for every spreadsheet program and for the manual."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from ..inputs.errors import InputError, message_of
from ..inputs.grid import cell_text
from ..inputs.parsing.dates import DAY_ZERO, days_counted_from
from ..inputs.parsing.numbers import is_error_code
from ..inputs.ranges import Cells
from ..inputs.surfaces import Surface, worded_for
from ..words.text import Text
from .arguments import Argument
from .messages import LONGEST_TEXT, error_text, formula_surface
from .results import Listed, Result, as_cells


@dataclass(frozen=True)
class WorksheetFunction:
    name: str
    help: str
    arguments: Mapping[str, Argument]
    required: Collection[str]
    columns: Sequence[str]
    """The usual ones of a table function. A single-cell function has none."""
    compute: Callable[..., float | Listed]

    def help_for(self, name: str) -> str:
        text = self.arguments[name].help
        return text if name in self.required else f"Optional. {text}"

    @property
    def surface(self) -> Surface:
        """How its messages name its arguments."""
        return formula_surface(self.name, list(self.arguments))

    @property
    def signature(self) -> str:
        names = [name if name in self.required else f"[{name}]" for name in self.arguments]
        return f"{self.name}({', '.join(names)})"

    def __call__(self, *given: object, day_zero: date | None = None) -> Result:
        """Each argument is rows of cells, or one value. Bad input gives one cell of text.

        ``day_zero`` is the day that the workbook numbers 0, if the workbook could be asked.
        """
        try:
            with worded_for(self.surface), days_counted_from(day_zero or DAY_ZERO) as days_read:
                values = self._read(given)
                wanted = values.pop("columns", None)
                found = self.compute(**values)
            if not isinstance(found, Listed):
                return [[float(found)]]
            if days_read and day_zero is None:
                found = found.doubting(_date_system_warning(days_read[0]))
            assert wanted is None or isinstance(wanted, list)
            return as_cells(found, self.columns, wanted)
        except InputError as error:
            return [[error_text(message_of(error))]]

    def answer(self, *given: object, day_zero: date | None = None) -> Result:
        """The same for a spreadsheet program, in which one cell's fault must not stop the rest."""
        try:
            return self(*given, day_zero=day_zero)
        except Exception as error:
            message = Text(
                "{name} failed ({reason}). Please report it.", name=self.name, reason=repr(error)
            )
            return [[error_text(message)]]

    def _read(self, given: Sequence[object]) -> dict[str, object]:
        values = {}
        for (name, argument), value in zip(self.arguments.items(), given, strict=False):
            if cells := _filled(value):
                values[name] = argument.read(name, cells)
        for name in self.required:
            if name not in values:
                raise InputError(name, Text("it is empty"), Text("Fill it in"))
        return values


def _date_system_warning(day: object) -> Text:
    return Text(
        "A day came as a number, and was read as {day}. If the workbook uses the 1904 date system, "
        "that is four years early. Give dates as text, such as 1973-12-08, or as decimal years.",
        day=str(day),
    )


def _filled(given: object) -> Cells:
    """Without the blank rows at the end, of which a whole column has a million."""
    rows = list(given) if isinstance(given, list | tuple) else [[given]]
    while rows and not any(cell is not None and cell_text(cell) for cell in rows[-1]):
        rows.pop()
    return with_named_errors(rows)


def with_named_errors(rows: Cells) -> Cells:
    """The errors that xlwings has no name for arrive as numbers."""
    return [["#ERROR!" if is_error_code(cell) else cell for cell in row] for row in rows]


def worksheet_function(
    usual_columns: str = "", /, **arguments: Argument
) -> Callable[[Callable[..., float | Listed]], WorksheetFunction]:
    """Declare a function, with its docstring as help and a keyword for each argument, in order.

    An argument with a default is optional. A table function's ``columns`` is not passed on.
    Formulas give arguments by position, so a new one goes at the end.
    """

    def declare(compute: Callable[..., float | Listed]) -> WorksheetFunction:
        name, text = compute.__name__.upper(), " ".join((compute.__doc__ or "").split())
        parameters = inspect.signature(compute).parameters
        if [argument for argument in arguments if argument != "columns"] != list(parameters):
            raise TypeError(f"{name} needs help for each argument, in order")
        required = [p.name for p in parameters.values() if p.default is p.empty]
        found = WorksheetFunction(name, text, arguments, required, usual_columns.split(), compute)
        if not all(0 < len(t) <= LONGEST_TEXT for t in (text, *map(found.help_for, arguments))):
            raise ValueError(f"{name} needs help texts of 1 to {LONGEST_TEXT} characters")
        return found

    return declare
