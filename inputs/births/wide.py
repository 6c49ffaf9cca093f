"""A file of women with a set of columns for each birth, as b3_01 or b3$01 in a DHS recode."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...calc.arrays import Bools, Ints
from ...words.text import Text
from ..formats.column import Column, distinct, file_and_row
from ..formats.record_file import RecordFile
from ..grid import place_in, with_remark
from ..parsing import vocabulary
from ..parsing.headers import header_key
from ..parsing.programmes import KNOWN_NAMES
from ..parsing.roles import BIRTH, DEATH, SURVIVAL
from ..source import Source

_NUMBERED = re.compile(r"(.+?)[_$. ](\d{1,2})")
_OF_A_BIRTH = re.compile(r"b\d+|bidx")
"""The names of a DHS birth history. Other numbered columns may be of siblings or of methods."""
_NO_DATE = (0, 9999)
_MOTHER = "mother"


def as_births(source: Source) -> Source | None:
    """The source with a record for each birth, if it has numbered columns of births."""
    if source.file.stored or all(map(source.has, _headers(source, BIRTH) or ["birth_date"])):
        return None
    known = KNOWN_NAMES | {header_key(name) for name in source.named.values()}
    numbered: dict[str, dict[int, int]] = {}
    for index, header in enumerate(source.file.names):
        if (match := _NUMBERED.fullmatch(header.strip())) and not source.has(match[1]):
            key = header_key(match[1])
            if key in known or _OF_A_BIRTH.fullmatch(key):
                numbered.setdefault(key, {})[int(match[2])] = index
    if not numbered:
        return None
    file = _Stacked(source.file, numbered, add_mother=not source.form(((_MOTHER,),)))
    births = Source(file, source.name, source.named, sha256=source.sha256, path=source.path)
    dates = [header_key(name) for name in _headers(births, BIRTH)]
    if not dates or dates[0] not in numbered or not (births.form(DEATH) or births.form(SURVIVAL)):
        return None
    file.date = dates[0]
    file.status = next(
        (k for k in map(header_key, _headers(births, SURVIVAL)) if k in numbered), ""
    )
    births.part = source.part
    return births


def _headers(source: Source, forms: tuple[tuple[str, ...], ...]) -> list[str]:
    return [source.header_of(role) for role in source.form(forms) or ()]


class _Stacked(RecordFile):
    """Each woman's numbered columns as records. Her other columns are repeated in each."""

    date = ""
    status = ""
    """The keys of the numbered columns that show which of a woman's places hold a birth."""

    def __init__(
        self, women: RecordFile, numbered: Mapping[str, Mapping[int, int]], *, add_mother: bool
    ) -> None:
        self.source, self.notes = women.source, women.notes
        self._women, self._numbered = women, numbered
        stacked = {index for places in numbered.values() for index in places.values()}
        self._shared = [index for index in range(len(women.names)) if index not in stacked]
        self.names = [*(women.names[index] for index in self._shared), *numbered]
        if add_mother:
            self.names.append(_MOTHER)
        self._columns: dict[int, Column] = {}

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        keys = [self.names[index] for index in indices if index >= len(self._shared)]
        self._fetch(
            [self._shared[index] for index in indices if index < len(self._shared)],
            [*keys, self.date, self.status],
        )
        columns = [self._column(index) for index in indices]
        if most is None:
            return columns
        return [column.of(np.arange(min(most, len(column.codes)))) for column in columns]

    def _fetch(self, shared: Sequence[int], keys: Sequence[str]) -> None:
        numbered = [index for key in keys for index in self._numbered.get(key, {}).values()]
        if lacking := sorted({*shared, *numbered} - self._columns.keys()):
            self._columns.update(zip(lacking, self._women.read(lacking), strict=True))

    @cached_property
    def _births(self) -> tuple[Ints, Ints]:
        """Each birth's woman and its number. DHS numbers from the latest, so the highest leads."""
        women, numbers = [], []
        statuses = self._numbered.get(self.status, {})
        for number, index in sorted(self._numbered[self.date].items(), reverse=True):
            status = self._columns[statuses[number]] if number in statuses else None
            women.append(np.flatnonzero(_holds_a_birth(self._columns[index], status)))
            numbers.append(np.full(len(women[-1]), number))
        woman, number = np.concatenate(women), np.concatenate(numbers)
        self.require_few(len(woman))
        order = np.argsort(woman, kind="stable")
        return woman[order], number[order]

    def _column(self, index: int) -> Column:
        woman, number = self._births
        if index < len(self._shared):
            return self._columns[self._shared[index]].of(woman)
        name, any_column = self.names[index], next(iter(self._columns.values()))

        def where(birth: int) -> str:
            file, row = file_and_row(any_column.where(int(woman[birth])))
            return place_in(file, with_remark(row, Text("birth {number}", number=number[birth])))

        if name not in self._numbered:
            mothers, codes = np.unique(woman, return_inverse=True)
            return Column(name, mothers.tolist(), codes, where)
        values: list[object] = [None]
        labels: dict[object, str] = {}
        codes = np.zeros(len(woman), dtype=np.intp)
        for place, of_place in self._numbered[name].items():
            column, births = self._columns[of_place], number == place
            codes[births] = len(values) + column.codes[woman[births]]
            values += column.values
            labels |= column.labels
        values, merged = distinct(values)
        stacked = Column(name, values, merged[codes], where, labels)
        return replace(stacked.of(np.arange(len(woman))), where=where)


def _holds_a_birth(date: Column, status: Column | None) -> Bools:
    """A child without a date of birth is still a birth, and must be counted as left out."""
    numbers = date.numbers()
    dated = ~date.among(vocabulary.NOT_STATED) & ~np.isin(numbers, _NO_DATE)
    if status is None:
        return dated
    words = vocabulary.YES | vocabulary.NO | vocabulary.LIVING | vocabulary.DEAD
    answered = status.among(words) | np.isin(status.numbers(), (0, 1, 2))
    return dated | (answered & (numbers != 0))
