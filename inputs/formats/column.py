"""One column of records, kept as its distinct values, so that each is interpreted only once."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast

import numpy as np

from ...calc.arrays import Bools, Floats, Ints, floats
from ...words.text import Text
from ..errors import InputError, quoted
from ..grid import cell_text, with_remark
from ..parsing.numbers import as_number, decimal_marks
from ..parsing.vocabulary import NOT_STATED
from ..parsing.words import plain


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    values: Sequence[object]
    codes: Ints
    """For each record, its place in ``values``."""
    where: Callable[[int], str]
    """How messages name a record: by ``place_in``, from its file and its row."""
    labels: Mapping[object, str] = field(default_factory=dict)
    """The value labels of a Stata or SPSS file."""
    frequency: Floats | None = None
    """How many each record stands for, if not one."""
    ordered: bool = False
    """Whether ``values`` are in the order in which to show them, as ordered categories are."""

    @cached_property
    def frequencies(self) -> Floats:
        return np.ones(len(self.codes)) if self.frequency is None else self.frequency

    def count(self, among: Bools) -> int:
        """The number of persons that these records stand for."""
        return round(among.sum() if self.frequency is None else self.frequency[among].sum())

    @cached_property
    def texts(self) -> list[str]:
        """Each value's label, or else the value as text."""
        return [cell_text(self.labels.get(value) or value) for value in self.values]

    @cached_property
    def words(self) -> list[str]:
        return [plain(text) for text in self.texts]

    @property
    def cells(self) -> list[object]:
        """Each record's label, or else its value."""
        shown = [self.labels.get(value, value) for value in self.values]
        return [shown[code] for code in self.codes]

    def of(self, records: Ints) -> "Column":
        """The column with these records alone. Messages still name them by their old places."""
        codes = self.codes[records]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        return replace(
            self,
            values=[self.values[code] for code in np.flatnonzero(used).tolist()],
            codes=(np.cumsum(used) - 1)[codes],
            where=lambda i: self.where(int(records[i])),
            frequency=None if self.frequency is None else self.frequency[records],
        )

    def summary(self) -> "Column":
        """The column with one record for each value, which stands for all that have it."""
        return replace(
            self,
            codes=np.arange(len(self.values)),
            where=lambda code: self.where(int(np.argmax(self.codes == code))),
            frequency=floats(np.bincount(self.codes, self.frequency, len(self.values))),
        )

    def among(self, words: frozenset[str]) -> Bools:
        return np.array([word in words for word in self.words], dtype=bool)[self.codes]

    def each(self, meanings: Iterable[float | None]) -> Floats:
        """For each record, the meaning of its value. None becomes NaN."""
        return np.array(list(meanings), dtype=np.float64)[self.codes]

    def numbers(self, decimal: str | None = None) -> Floats:
        """NaN where a value is no number, or is labelled as not stated."""
        marks = decimal_marks(decimal)
        if not any(isinstance(value, str) for value in self.values):
            marks = marks[:1]
        readings = [[as_number(value, mark) for value in self.values] for mark in marks]
        numbers = min(readings, key=_oddness) if len(readings) > 1 else readings[0]
        return self.each(
            None if value in self.labels and plain(self.labels[value]) in NOT_STATED else number
            for value, number in zip(self.values, numbers, strict=True)
        )

    def refuse_unreadable(self, meanings: Floats, kind: str, remedy: str) -> Floats:
        """The meanings, unless most of what the column states could not be understood."""
        if not np.isnan(meanings).any():
            return meanings
        stated = ~self.among(NOT_STATED)
        unread = stated & np.isnan(meanings)
        if 2 * self.count(unread) > self.count(stated):
            first = int(unread.argmax())
            raise InputError(
                self.place(first),
                Text("{value} is not {kind}", value=self.shown(first), kind=kind),
                remedy,
            )
        return meanings

    def place(self, record: int) -> str:
        return with_remark(self.where(record), self.name)

    def shown(self, record: int) -> str:
        return quoted(self.texts[self.codes[record]])


def file_and_row(place: str) -> tuple[str, str]:
    """The two parts of what a column's ``where`` gives."""
    assert isinstance(place, Text)
    return cast(str, place.values["whole"]), cast(str, place.values["part"])


def distinct(cells: Sequence[object]) -> tuple[list[object], Ints]:
    """The values in the order of their first appearance, and each cell's place among them."""
    places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
    codes = np.fromiter(map(places.__getitem__, cells), dtype=np.intp, count=len(cells))
    return list(places), codes


def _oddness(numbers: Sequence[float | None]) -> tuple[int, float, int]:
    """Ranks the readings of a column by each decimal mark.

    Beside 950, 1.386 is a whole number; beside 1, it is not. So the reading that leaves fewest
    cells unread and the numbers closest together wins, and then the one with whole numbers.
    """
    positive = [number for number in numbers if number is not None and number > 0]
    spread = math.log(max(positive) / min(positive)) if positive else 0.0
    return numbers.count(None), round(spread, 6), sum(number % 1 != 0 for number in positive)
