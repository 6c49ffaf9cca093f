"""What the flat rows of every command have in common."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

Record = dict[str, str | float | int | None]


def number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def with_limits(name: str, values: Iterable[float]) -> Record:
    """From an estimate, its lower limit and its upper."""
    return dict(zip((name, f"{name}_lower", f"{name}_upper"), map(number, values), strict=True))


def labelled(labels: Mapping[str, str], row: Record) -> Record:
    """The labels, then the row. A label that shares a name with a column gets the prefix by_."""
    front: Record = {}
    for name, label in labels.items():
        while name in row or name in front:
            name = f"by_{name}"
        front[name] = label
    return front | row


@dataclass(frozen=True, eq=False)
class Section:
    """The rows of one population."""

    labels: Mapping[str, str]
    rows: Sequence[Record]


@dataclass(frozen=True, eq=False)
class Listing:
    """A result that is nothing but its rows. Of its fields, only ``warnings`` is public."""

    title: str
    sections: Sequence[Section]
    warnings: Sequence[str]

    def records(self) -> list[Record]:
        return [labelled(own.labels, row) for own in self.sections for row in own.rows]
