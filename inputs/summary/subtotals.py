"""Finding the tables that are sums of others, such as a region's beside its districts'."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...calc.arrays import Floats

_MOST_LAYERS = 4


def subtotals(counts: Floats) -> set[int]:
    """The rows that are sums of others. Weighted counts may each be off by their rounding."""
    parts = [row for row in range(len(counts)) if counts[row].any()]
    found = _sums_among(counts, parts)
    # A region with one district repeats it. Where nothing else is a sum, twins are just alike.
    twins = {row for row, below in pairwise(parts) if (counts[row] == counts[below]).all()}
    if found and twins:
        more = twins | _sums_among(counts, [row for row in parts if row not in twins])
        return more if more >= found else found
    return found


def _sums_among(counts: Floats, rows: Sequence[int]) -> set[int]:
    parts = _finest_layer(counts, rows)
    for row in sorted(parts, key=lambda row: counts[row].sum()):
        others = [other for other in parts if other != row]
        total, rest, place = counts[row], counts[others], parts.index(row)
        beside = rest[place:], rest[:place][::-1]
        if _is_sum_of_a_run(total, rest) or any(_is_near_sum(total, side) for side in beside):
            parts = others
    by_size = sorted(parts, key=lambda row: -counts[row].sum())
    return set(rows) - set(_finest_layer(counts, by_size))


def _is_near_sum(total: Floats, rows: Floats) -> bool:
    """Whether the first two or more rows add up to about the total.

    This loose test is only for neighbours. Among all the rows, chance alone would pass it.
    """
    if len(rows) < 2:
        return False
    terms = int(np.abs(np.cumsum(rows.sum(axis=1)) - total.sum()).argmin()) + 1
    rounding = np.minimum(10 * np.sqrt(terms + 1), 0.03 * total)
    gaps = np.abs(rows[:terms].sum(axis=0) - total)
    return terms > 1 and bool((gaps <= rounding + 1e-3 * total).all())


def _equal(one: Floats, other: Floats, terms: int) -> bool:
    return bool((np.abs(one - other) <= np.minimum(terms / 2, 1e-3 * other + 1e-6)).all())


def _finest_layer(counts: Floats, rows: Sequence[int]) -> list[int]:
    """If the rows fall into stretches that each count everyone, the longest. Otherwise all."""
    sums = np.cumsum(counts[list(rows)], axis=0)
    for layers in range(_MOST_LAYERS, 1, -1) if len(rows) > 2 else ():
        wanted = np.linspace(sums[-1] / layers, sums[-1], layers)
        ends = np.abs(sums.sum(axis=1)[:, None] - wanted.sum(axis=1)).argmin(axis=0)
        if all(_equal(sums[end], goal, len(rows)) for end, goal in zip(ends, wanted, strict=True)):
            *coarser, finest = sorted(np.split(np.array(rows), ends[:-1] + 1), key=len)
            # Two halves that happen to be alike are no layers.
            if len(finest) > len(coarser[-1]):
                return finest.tolist()
    return list(rows)


def _is_sum_of_a_run(total: Floats, rows: Floats) -> bool:
    """Whether two or more consecutive rows add up to the total."""
    sums = np.vstack([np.zeros_like(total), np.cumsum(rows, axis=0)])
    marks = sums.sum(axis=1)
    slack = min(len(rows) * len(total) / 2, 1e-3 * total.sum())
    ends = np.minimum(np.searchsorted(marks, marks + total.sum() - slack), len(rows))
    starts = np.arange(len(marks))
    near = (np.abs(marks[ends] - marks - total.sum()) <= slack) & (ends - starts > 1)
    return any(_equal(sums[ends[i]] - sums[i], total, ends[i] - i) for i in starts[near])
