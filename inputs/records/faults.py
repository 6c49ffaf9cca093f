"""Counting the records that cannot be used, so that none is dropped in silence."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...calc.arrays import Bools, Floats
from ..errors import InputError, quoted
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
        if (records := has_it & self.sound).any():
            self.found[fault] = self._records.count(records), int(records.argmax())
            self.sound[records] = False

    def weights(self, decimal: str | None) -> Floats:
        """Each record's weight, which is 1 if the file has none."""
        if "weight" not in self._records:
            return np.ones(len(self.sound))
        weight = self._records.numbers("weight", decimal)
        self.add("a weight of zero", weight == 0)
        self.add("no weight", ~(weight > 0))
        return weight

    @property
    def count(self) -> int:
        return self.total - self._records.count(self.sound)

    def summary(self, kind: str) -> str:
        parts = [
            f"{count:,} with {fault} ({self._row(first, count)})"
            for fault, (count, first) in self.found.items()
        ]
        return f"{self.count:,} of {self.total:,} {kind}: {'; '.join(parts)}"

    def notes(self, kind: str, remedy: str) -> list[str]:
        """What was left out. Where that is most of the file, something else is wrong."""
        if 2 * self.count > self.total:
            cause = f"most records cannot be used ({self.summary(kind)})"
            raise InputError(self._records.source, cause, remedy)
        return [f"{self._records.source}: left out {self.summary(kind)}."] if self.count else []

    def _row(self, record: int, count: int) -> str:
        place = self._records.first.where(record).removeprefix(self._records.source)
        place = place.rpartition(", ")[2] if place.startswith(",") else place.lstrip("/\\")
        if self._records.request:
            return f"such as {place}"
        return f"first in {place}" if count > 1 else place


def unweighted(records: Records, names: Sequence[str]) -> list[str]:
    """A note if no column holds weights. ``names`` are those of the file's columns."""
    if "weight" in records:
        return []
    remedy = f"If it has some, give {column('weight')}"
    if likely := next((name for name in names if re.search(WEIGHT_HEADER, plain(name))), ""):
        remedy = f"If {quoted(likely)} holds them, give {column('weight', likely)}"
    return [f"{records.source}: no weights were found. {remedy}."]
