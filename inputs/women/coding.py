"""What the cells of a column of children mean: counts, labels, codes and skipped questions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.arrays import Bools, Floats, floats, only
from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..formats.column import Column
from ..kinds import MOST_CHILDREN
from ..parsing.headers import header_key
from ..parsing.numbers import as_number
from ..parsing.programmes import Programme
from ..parsing.roles import CHILD_COUNT_ROLES
from ..parsing.vocabulary import (
    BLANK,
    FROM_TO,
    NO_CHILDREN,
    NOT_APPLICABLE,
    NOT_IN_UNIVERSE,
    NOT_STATED,
)
from ..parsing.words import plain
from ..records.by_role import Records

FEWEST_ALIKE = 5
"""If fewer records have the same oddity, they are slips and not a way of coding."""
_MOST_SILENT = 0.1
"""If a larger share answers one part of a sum and not another, the question was skipped."""
_COUNT = re.compile(r"(\d{1,2})(?: ?\+.*| \(.*| ([^\W\d]\D*))?")
_BAND = re.compile(rf"(?:de )?\d{{1,2}} ?(?:[-–]|{FROM_TO}|or|ou|o) ?\d{{1,2}}(?: \D*)?")
_CODE_IN_FRONT = re.compile(r"^\[?\d+(?:[\]).:]| ?=) +(?=\d)")


@dataclass(frozen=True)
class Coding:
    decimal: str | None
    programme: Programme | None = None
    skipped: frozenset[str] = frozenset()
    """The keys of the columns in which an empty cell means none."""

    def children(self, columns: Sequence[Column]) -> Floats:
        """The sum of these columns. NaN where one of them does not state a count."""
        counts = []
        for column in columns:
            each = column.summary()
            numbers = self.stated(each)
            if header_key(column.name) in self.skipped:
                numbers = np.where(self.is_empty(each), 0, numbers)
            possible = (numbers >= 0) & (numbers <= MOST_CHILDREN) & (numbers % 1 == 0)
            counts.append(only(possible, numbers)[column.codes])
        return floats(np.sum(counts, axis=0))

    def stated(self, column: Column) -> Floats:
        """The number that each cell stands for. It may be too large to be a count."""
        _refuse_bands(column)
        numbers = column.numbers(self.decimal)
        if column.labels:
            return _by_labels(column, numbers)
        worded = column.each(map(count_in_words, column.words))
        if (numbers == 0).any():  # Beside real zeros, "None" is how Python writes an empty cell.
            worded[column.among(frozenset(["none"]))] = np.nan
        numbers = np.where(np.isnan(numbers), worded, numbers)
        unread = only(~np.isnan(numbers) | column.among(BLANK), 0)
        column.refuse_unreadable(unread, Text("a number of children"), Text("Use 0 for none"))
        return numbers

    def not_asked(self, column: Column) -> Bools:
        """Who is marked as outside the question's universe, by a label or by the usual code."""
        code = self.programme.not_asked if self.programme else None
        marks = []
        for value, word in zip(column.values, column.words, strict=True):
            if value in column.labels or code is not None:
                is_code = code is not None and as_number(word, "point") == code
                marks.append(is_code or word in NOT_IN_UNIVERSE | NOT_APPLICABLE)
            else:  # In a plain cell, N/A may as well mean not available.
                marks.append(word in NOT_IN_UNIVERSE)
        return column.each(marks) == 1

    def is_empty(self, column: Column) -> Bools:
        each = column.summary()
        blank = each.among(BLANK) & np.isnan(self.stated(each))
        return (blank | self.not_asked(each))[column.codes]


def count_in_words(word: str) -> int | None:
    """The count that a label states.

    >>> [count_in_words(word) for word in ("no children", "1 child", "12+", "9 missing", "two")]
    [0, 1, 12, None, None]
    """
    if word in NO_CHILDREN:
        return 0
    match = _COUNT.fullmatch(_CODE_IN_FRONT.sub("", word))
    return int(match[1]) if match and (match[2] or "no number") not in NOT_STATED else None


def _by_labels(column: Column, codes: Floats) -> Floats:
    """A label that states a count comes before its code. Other codes follow the labelled ones."""
    counts = {value: count_in_words(plain(label)) for value, label in column.labels.items()}
    shifts = {
        code - count
        for value, count in counts.items()
        if count is not None and (code := as_number(value, "point")) is not None
        if code <= MOST_CHILDREN
    }
    numbers = codes - 1 if shifts == {1} else codes
    # Where most counts speak for themselves, one that is labelled with words is a code.
    in_words = [
        value in counts and counts[value] is None and (word[:1].isdigit() or _has_no_digit(word))
        for value, word in zip(column.values, column.words, strict=True)
    ]
    is_word = column.each(in_words) == 1
    small = (numbers > 0) & (numbers <= MOST_CHILDREN)
    if 2 * column.count(small & is_word) <= column.count(small):
        numbers = only(~is_word | (numbers == 0), numbers)
    labelled = column.each(map(counts.get, column.values))
    return np.where(np.isnan(labelled), numbers, labelled)


def _has_no_digit(word: str) -> bool:
    return not re.search(r"\d", word)


def _refuse_bands(column: Column) -> None:
    banded = column.each(bool(_BAND.fullmatch(word)) for word in column.words) == 1
    if column.count(banded) >= FEWEST_ALIKE:
        first = int(banded.argmax())
        cause = Text("{value} is a group, and not a number of children", value=column.shown(first))
        raise InputError(column.place(first), cause, Text("Give the column with the exact numbers"))


def read_coding(
    records: Records, programme: Programme | None, decimal: str | None
) -> tuple[Coding, list[str]]:
    """Finds the questions that were skipped: those of the programme, and those that show it."""
    known = programme.skipped if programme else frozenset[str]()
    coding, found = Coding(decimal, programme, known), []
    for role in CHILD_COUNT_ROLES:
        columns = records.roles.get(role, [])
        if {header_key(column.name) for column in columns} <= coding.skipped:
            continue
        if _has_skipped_part(coding, columns) or (
            role == "children_dead" and _lacks_zeros(coding, records)
        ):
            found += [quoted(column.name) for column in columns]
            keys = {header_key(column.name) for column in columns}
            coding = replace(coding, skipped=coding.skipped | keys)
    if not found:
        return coding, []
    note = Text(
        "{source}: an empty cell in {names} was counted as none, because the question seems to "
        "have been skipped where there were no such children.",
        source=records.source,
        names=listed([*dict.fromkeys(found)]),
    )
    return coding, [note]


def _has_skipped_part(coding: Coding, columns: Sequence[Column]) -> bool:
    """Whether many who answer one part of a sum have an empty cell in another."""
    if len(columns) < 2:
        return False
    empty = floats(np.sum([coding.is_empty(column) for column in columns], axis=0))
    answered = empty < len(columns)
    partly = columns[0].count(answered & (empty > 0))
    return partly >= max(FEWEST_ALIKE, _MOST_SILENT * columns[0].count(answered))


def _lacks_zeros(coding: Coding, records: Records) -> bool:
    """Whether many mothers have empty cells for their dead, while all who answer have some."""
    columns = records.roles["children_dead"]
    empty = np.all([coding.is_empty(column) for column in columns], axis=0)
    if not empty.any() or "children_surviving" in records:
        return False
    mothers = coding.children(records.roles["children_born"]) > 0
    dead = coding.children(columns)
    return bool(
        records.count(mothers & empty) >= FEWEST_ALIKE
        and (dead[mothers] > 0).any()
        and not (dead[mothers] == 0).any()
    )
