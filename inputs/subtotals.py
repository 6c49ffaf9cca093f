"""Finding the tables that are sums of others, such as a region's beside its districts'."""

from collections.abc import Sequence

import numpy as np

from ..calc.arrays import Floats

_MOST_LAYERS = 4


def subtotals(counts: Floats) -> set[int]:
    """Of these rows, in the file's order. Weighted counts may each be off by their rounding."""
    parts = [row for row in range(len(counts)) if counts[row].any()]
    every = set(parts)
    parts = _finest_layer(counts, parts)
    for row in sorted(parts, key=lambda row: counts[row].sum()):
        others = [own for own in parts if own != row]
        if _is_sum_of_a_run(counts[row], counts[others]):
            parts = others
    by_size = sorted(parts, key=lambda row: -counts[row].sum())
    return every - set(_finest_layer(counts, by_size))


def _equal(one: Floats, other: Floats, terms: int) -> bool:
    return bool((np.abs(one - other) <= np.minimum(terms / 2, 1e-3 * other + 1e-6)).all())


def _finest_layer(counts: Floats, rows: Sequence[int]) -> list[int]:
    """Where the rows fall into stretches that each count everyone, the longest. Else all."""
    sums = np.cumsum(counts[list(rows)], axis=0)
    for layers in range(_MOST_LAYERS, 1, -1) if len(rows) > 2 else ():
        wanted = np.linspace(sums[-1] / layers, sums[-1], layers)
        ends = np.abs(sums.sum(axis=1)[:, None] - wanted.sum(axis=1)).argmin(axis=0)
        if all(_equal(sums[end], own, len(rows)) for end, own in zip(ends, wanted, strict=True)):
            *coarser, finest = sorted(np.split(np.array(rows), ends[:-1] + 1), key=len)
            # Two halves that happen to be alike are no layers.
            if len(finest) > len(coarser[-1]):
                return finest.tolist()
    return list(rows)


def _is_sum_of_a_run(total: Floats, rows: Floats) -> bool:
    """Of two or more in a row. Their first and last are found by the sum of all their counts."""
    sums = np.vstack([0 * total, np.cumsum(rows, axis=0)])
    marks = sums.sum(axis=1)
    slack = min(len(rows) * len(total) / 2, 1e-3 * total.sum())
    ends = np.minimum(np.searchsorted(marks, marks + total.sum() - slack), len(rows))
    starts = np.arange(len(marks))
    near = (np.abs(marks[ends] - marks - total.sum()) <= slack) & (ends - starts > 1)
    return any(_equal(sums[ends[i]] - sums[i], total, ends[i] - i) for i in starts[near])
