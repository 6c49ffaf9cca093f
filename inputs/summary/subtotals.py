"""Finding the tables that are sums of others, such as a region's beside its districts'."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...calc.arrays import Bools, Floats, Ints

_MOST_LAYERS = 4
_LONGEST_RUN = 64
"""Runs of up to so many rows are tried for all the rows at once."""
_MOST_PAIRS = 200
"""If more runs than this have the size of each row, they are not compared all at once."""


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
    # Until a sum is found and taken out, the runs stay those that were tried all at once.
    count, no_sums = len(parts), set(parts[~_may_be_sums(counts[parts])].tolist())
    for row in parts[np.argsort(sizes[parts], kind="stable")]:
        if len(parts) == count and row in no_sums:
            continue
        place = int((parts == row).argmax())
        others = np.delete(parts, place)
        beside = others[place:], others[:place][::-1]
        if _is_sum_of_a_run(counts, sizes, row, others) or any(
            _is_near_sum(counts, sizes, row, side) for side in beside
        ):
            parts = others
    by_size = sorted(parts.tolist(), key=lambda row: -sizes[row])
    return set(rows) - set(_finest_layer(counts, by_size))


def _may_be_sums(counts: Floats) -> Bools:
    """False for the rows that surely fail the tests below. It takes time in step with the rows."""
    if len(counts) <= _LONGEST_RUN:
        return np.ones(len(counts), dtype=bool)
    sizes, maybe = counts.sum(axis=1), np.zeros(len(counts), dtype=bool)
    runs = counts
    for terms in range(2, _LONGEST_RUN + 1):
        runs = runs[:-1] + counts[terms - 1 :]
        run_sizes = runs.sum(axis=1)
        if run_sizes.min() > 2.1 * sizes.max():
            return maybe
        maybe[:-terms] |= _about(runs[1:], counts[:-terms], terms)
        maybe[terms:] |= _about(runs[:-1], counts[terms:], terms)
        maybe[_equal_to_some(counts, runs)] = True
        # A row in the middle of its parts is half of the run that they make together.
        inside = sliding_window_view(sizes, terms)[:, 1:-1]
        start, place = np.nonzero(np.abs(run_sizes[:, None] - 2 * inside) <= 1.1e-3 * inside)
        maybe[start + place + 1] = True
    return maybe | (2.1 * sizes > runs.sum(axis=1).min())


def _equal_to_some(counts: Floats, runs: Floats) -> Ints:
    """The rows that may equal one of the runs, wherever it lies."""
    sizes, run_sizes = counts.sum(axis=1), runs.sum(axis=1)
    order = np.argsort(run_sizes)
    first, end = np.searchsorted(run_sizes[order], [0.9989 * sizes, 1.0011 * sizes])
    alike = end - first
    if alike.sum() > _MOST_PAIRS * len(counts):
        return np.flatnonzero(alike)
    row = np.repeat(np.arange(len(counts)), alike)
    run = order[np.arange(len(row)) + np.repeat(end - np.cumsum(alike), alike)]
    for column in reversed(range(counts.shape[1])):
        total = counts[row, column]
        near = np.abs(runs[run, column] - total) <= 1.1e-3 * total + 1e-5
        row, run = row[near], run[near]
    return row


def _about(sums: Floats, totals: Floats, terms: int) -> Bools:
    rounding = np.minimum(10 * np.sqrt(terms + 1), 0.03 * totals)
    return np.asarray((np.abs(sums - totals) <= rounding + 1e-3 * totals).all(axis=-1))


def _is_near_sum(counts: Floats, sizes: Floats, row: int, others: Ints) -> bool:
    """Whether the first two or more of the other rows add up to about this one.

    This loose test is only for neighbours. Among all the rows, chance alone would pass it.
    """
    if len(others) < 2:
        return False
    terms = int(np.abs(np.cumsum(sizes[others]) - sizes[row]).argmin()) + 1
    if terms == 1:
        return False
    return bool(_about(counts[others[:terms]].sum(axis=0), counts[row], terms))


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
