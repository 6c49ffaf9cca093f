"""What the flat rows of every command have in common."""

import math
from collections.abc import Mapping

Record = dict[str, str | float | int | None]


def number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def labelled(labels: Mapping[str, str], row: Record) -> Record:
    """The labels, then the row. A label that shares a name with a column gets the prefix by_."""
    front: Record = {}
    for name, label in labels.items():
        while name in row or name in front:
            name = f"by_{name}"
        front[name] = label
    return front | row
