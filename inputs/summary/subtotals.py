"""Finding the tables that are sums of others, such as a region's beside its districts'."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...calc.arrays import Floats, Ints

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
    parts, sizes = np.array(_finest_layer(counts, rows), dtype=int), counts.sum(axis=1)
    for row in parts[np.argsort(sizes[parts], kind="stable")]:
        place = int((parts == row).argmax())
        others = np.delete(parts, place)
        beside = others[place:], others[:place][::-1]
        if _is_sum_of_a_run(counts, sizes, row, others) or any(
            _is_near_sum(counts, sizes, row, side) for side in beside
        ):
            parts = others
    by_size = sorted(parts.tolist(), key=lambda row: -sizes[row])
    return set(rows) - set(_finest_layer(counts, by_size))


def _is_near_sum(counts: Floats, sizes: Floats, row: int, others: Ints) -> bool:
    """Whether the first two or more of the other rows add up to about this one.

    This loose test is only for neighbours. Among all the rows, chance alone would pass it.
    """
    if len(others) < 2:
        return False
    terms = int(np.abs(np.cumsum(sizes[others]) - sizes[row]).argmin()) + 1
    if terms == 1:
        return False
    total = counts[row]
    rounding = np.minimum(10 * np.sqrt(terms + 1), 0.03 * total)
    gaps = np.abs(counts[others[:terms]].sum(axis=0) - total)
    return bool((gaps <= rounding + 1e-3 * total).all())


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


def _is_sum_of_a_run(counts: Floats, sizes: Floats, row: int, others: Ints) -> bool:
    """Whether two or more consecutive rows of the others add up to this one."""
    total, size = counts[row], sizes[row]
    marks = np.append(0, np.cumsum(sizes[others]))
    slack = min(len(others) * len(total) / 2, 1e-3 * size)
    ends = np.minimum(np.searchsorted(marks, marks + size - slack), len(others))
    starts = np.arange(len(marks))
    near = (np.abs(marks[ends] - marks - size) <= slack) & (ends - starts > 1)
    runs = (others[start : ends[start]] for start in starts[near])
    return any(_equal(counts[run].sum(axis=0), total, len(run)) for run in runs)
