"""Counting the records that cannot be used, so that none is dropped in silence."""

import os
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...calc.arrays import Bools, Floats
from ...words.text import Text, joined, replaced
from ..errors import InputError, quoted
from ..formats.column import file_and_row
from ..grid import place_in
from ..parsing.vocabulary import WEIGHT_HEADER
from ..parsing.words import plain
from ..surfaces import column
from .by_role import Records


class Faults:
    """Each record is counted once, under the first fault that it has."""

    def __init__(self, records: Records, among: ArrayLike = True) -> None:
        self._records = records
        self.sound: Bools = np.full(len(records.first.codes), True) & np.asarray(among)
        self.total = records.count(self.sound)
        self.found: dict[str, tuple[int, int]] = {}
        """For each fault, how many records have it, and the first of them."""

    def add(self, fault: str, has_it: Bools) -> None:
        """``fault`` follows a count of records, as in "3 with no weight"."""
        if (records := has_it & self.sound).any():
            self.found[fault] = self._records.count(records), int(records.argmax())
            self.sound[records] = False

    def weights(self, decimal: str | None) -> Floats:
        """Each record's weight, which is 1 if the file has none."""
        if "weight" not in self._records:
            return np.ones(len(self.sound))
        weight = self._records.numbers("weight", decimal)
        self.add(Text("with a weight of zero"), weight == 0)
        self.add(Text("with no weight"), ~(weight > 0))
        return weight

    @property
    def count(self) -> int:
        return self.total - self._records.count(self.sound)

    def summary(self, kind: str) -> str:
        parts = [
            Text("{count:n} {fault} ({row})", count=count, fault=fault, row=self._row(first, count))
            for fault, (count, first) in self.found.items()
        ]
        return Text(
            "{count:n} of {total:n} {kind}: {faults}",
            count=self.count,
            total=self.total,
            kind=kind,
            faults=joined(parts, "; "),
        )

    def notes(self, kind: str, remedy: str) -> list[str]:
        """What was left out. Where that is most of the file, something else is wrong."""
        if 2 * self.count > self.total:
            cause = Text("most records cannot be used ({summary})", summary=self.summary(kind))
            raise InputError(self._records.source, cause, remedy)
        return (
            [
                Text(
                    "{source}: left out {summary}.",
                    source=self._records.source,
                    summary=self.summary(kind),
                )
            ]
            if self.count
            else []
        )

    def _row(self, record: int, count: int) -> str:
        file, place = file_and_row(self._records.first.where(record))
        if file != self._records.source:  # It is one of a folder's files.
            place = place_in(replaced(file, self._records.source + os.sep, ""), place)
        if self._records.request:
            return Text("such as {place}", place=place)
        return Text("first in {place}", place=place) if count > 1 else place


def unweighted(records: Records, names: Sequence[str]) -> list[str]:
    """A note if no column holds weights. ``names`` are those of the file's columns."""
    if "weight" in records:
        return []
    remedy = Text("If it has some, give {column}", column=column("weight"))
    if likely := next((name for name in names if re.search(WEIGHT_HEADER, plain(name))), ""):
        remedy = Text(
            "If {likely} holds them, give {column}",
            likely=quoted(likely),
            column=column("weight", likely),
        )
    return [
        Text("{source}: no weights were found. {remedy}.", source=records.source, remedy=remedy)
    ]
