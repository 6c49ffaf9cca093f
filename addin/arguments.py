"""The kinds of argument. Each has its help, and turns the cells that arrive into a value."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from ..calc.indirect.survivorship import AGE_GROUPS
from ..inputs.errors import InputError, choose, quoted
from ..inputs.grid import cell_text
from ..inputs.parsing.ages import age_group_index
from ..inputs.parsing.dates import DAY_NUMBERS, YEARS, day_zero, numbered_day
from ..inputs.parsing.numbers import is_error_code, small_number
from ..inputs.parsing.vocabulary import NOT_STATED
from ..inputs.parsing.words import plain
from ..inputs.ranges import Cells
from ..words.text import Text, listed

FIRST_DAY_NUMBER = 10_000
"""1927. A smaller number is more likely a mistyped year."""


@dataclass(frozen=True)
class Argument(ABC):
    help: str

    @abstractmethod
    def read(self, name: str, cells: Cells) -> object:
        """The cells are not all blank."""


class Range(Argument):
    def read(self, name: str, cells: Cells) -> Cells:
        return cells


class Numbers(Argument):
    """A row or a column of them, perhaps with a header and with blanks at the end."""

    def read(self, name: str, cells: Cells) -> list[float]:
        if min(len(cells), len(cells[0])) > 1:
            raise InputError(
                name, Text("it is a block of cells"), Text("Select one row or one column")
            )
        values = list(enumerate((value for row in cells for value in row), 1))
        while not cell_text(values[-1][1]):
            values.pop()
        first = cell_text(values[0][1])
        if first[:1].isalpha() and plain(first) not in NOT_STATED:
            del values[0]  # It is a header.
        return [
            _number(Text("{name}, cell {place}", name=name, place=place), value)
            for place, value in values
        ]


class Single(Argument):
    def read(self, name: str, cells: Cells) -> object:
        if len(cells) > 1 or len(cells[0]) > 1:
            raise InputError(name, Text("it is a range"), Text("Give one cell or value"))
        _refuse_error(name, cells[0][0])
        return self.convert(name, cells[0][0])

    def convert(self, name: str, value: object) -> object:
        return cell_text(value)


class Names(Argument):
    """Headers, in one text with commas or each in its own cell."""

    def read(self, name: str, cells: Cells) -> list[str]:
        values = [value for row in cells for value in row]
        for value in values:
            _refuse_error(name, value)
        texts = [cell_text(value) for value in values]
        if len(texts) == 1 and "=" not in texts[0]:  # Commas also part the bands of NAME=20,30.
            texts = texts[0].replace(";", ",").split(",")
        return [text.strip() for text in texts if text.strip()]


class Date(Single):
    """Most programs pass a date cell as its number. The rest is left to the readers."""

    def convert(self, name: str, value: object) -> object:
        if isinstance(value, datetime):
            # A decimal year in a cell that is formatted as a date arrives as a day of 1905.
            zero = datetime.combine(day_zero(), time(), value.tzinfo)
            number = (value - zero) / timedelta(days=1)
            return round(number, 4) if YEARS[0] <= number <= YEARS[1] else value
        if isinstance(value, int | float) and FIRST_DAY_NUMBER <= value <= DAY_NUMBERS[1]:
            return numbered_day(value)
        return value


class Month(Date):
    def convert(self, name: str, value: object) -> str:
        day = super().convert(name, value)
        if isinstance(day, date) and day.day != 1:
            raise InputError(name, Text("it is not the start of a month"), Text('Write "2010-01"'))
        return f"{day:%Y-%m}" if isinstance(day, date) else cell_text(value)


class Truth(Single):
    def convert(self, name: str, value: object) -> bool:
        if value in (0, 1):
            return bool(value)
        return choose(name, value, ("true", "false", "yes", "no")) in ("true", "yes")


@dataclass(frozen=True)
class Choice(Single):
    choices: Sequence[str]

    def convert(self, name: str, value: object) -> str:
        return choose(name, cell_text(value), self.choices)


@dataclass(frozen=True)
class AgeGroup(Single):
    groups: range

    @property
    def remedy(self) -> str:
        return Text(
            "Give {choices}", choices=listed([AGE_GROUPS[group] for group in self.groups], "or")
        )

    def convert(self, name: str, value: object) -> int:
        group = age_group_index(cell_text(value))
        if group is None or group not in self.groups:
            cause = Text("this step has no age group {value}", value=quoted(cell_text(value)))
            raise InputError(name, cause, self.remedy)
        return group


@dataclass(frozen=True)
class Number(Single):
    lowest: float
    highest: float
    open: bool = False
    """Whether the limits themselves are refused."""
    whole: bool = False

    @property
    def remedy(self) -> str:
        span = Text("from {lowest:g} to {highest:g}", lowest=self.lowest, highest=self.highest)
        if self.open:
            span = Text(
                "above {lowest:g} and below {highest:g}", lowest=self.lowest, highest=self.highest
            )
        if self.whole:
            return Text("Give a whole number {span}", span=span)
        return Text("Give a number {span}", span=span)

    def convert(self, name: str, value: object) -> float:
        number, limits = _number(name, value), (self.lowest, self.highest)
        inside = self.lowest <= number <= self.highest and not (self.open and number in limits)
        if not inside or (self.whole and number % 1):
            raise InputError(name, Text("{value:g} is out of range", value=number), self.remedy)
        return int(number) if self.whole else number


def _refuse_error(place: str, value: object) -> None:
    if is_error_code(value) or (isinstance(value, str) and value.startswith("#")):
        raise InputError(place, Text("it holds a spreadsheet error"), Text("Mend its formula"))


def _number(place: str, value: object) -> float:
    _refuse_error(place, value)
    text, number = cell_text(value), small_number(value)
    if number is None:
        cause = Text("{value} is not a number", value=quoted(text)) if text else Text("it is empty")
        raise InputError(place, cause, Text("Give a number"))
    return number
