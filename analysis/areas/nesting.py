"""The larger regions in which areas lie, from their labels and from a table's subtotals."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...calc.arrays import Floats, Ints, padded
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, as_sums
from ...inputs import Dataset, Table
from ...inputs.parsing.words import is_total
from ...inputs.summary.totals import added_up, all_children

Labels = tuple[str, ...]
_CROSSED = 0.75
"""Two columns are crossed if at least this share of all their possible pairs occur."""


def numbers_of(labels: Iterable[Hashable]) -> Ints:
    """A number for each label, in the order in which they first occur."""
    seen: dict[Hashable, int] = {}
    return np.array([seen.setdefault(label, len(seen)) for label in labels], dtype=np.intp)


def are_crossed(pairs: Iterable[tuple[Hashable, Hashable]]) -> bool:
    """Whether nearly every second label occurs with every first, as urban and rural do.

    >>> are_crossed([("N", "urban"), ("N", "rural"), ("S", "urban"), ("S", "rural")])
    True
    >>> are_crossed([("N", "Central"), ("N", "A"), ("S", "Central"), ("S", "B")])
    False
    """
    found = set(pairs)
    firsts, seconds = (len(set(side)) for side in zip(*found, strict=True))
    return len(found) > max(firsts, seconds) and len(found) >= _CROSSED * firsts * seconds


def parents_in_labels(labels: Sequence[Labels]) -> list[Ints]:
    """Each area's region at each level. The widest column is the first, unless it lies in another.

    >>> parents_in_labels([("N", "Central"), ("N", "A"), ("S", "Central")])
    [array([0, 0, 1])]
    """
    columns = list(zip(*labels, strict=True))
    if len(set(columns[0])) == len(labels):
        columns.sort(key=lambda column: len(set(column)))
    return [numbers_of(zip(*columns[:end], strict=True)) for end in range(1, len(columns))]


def parents_in_tables(areas: Sequence[Table], as_read: Dataset) -> list[Ints]:
    """The regions that a file's other columns and its subtotals tell."""
    names = list(areas[0].labels)
    keys = [tuple(table.labels[name] for name in names) for table in as_read.tables]
    place = {tuple(table.labels.values()): index for index, table in enumerate(areas)}
    parents = []
    for name in as_read.tables[0].labels:
        if name in names:
            continue
        pairs = {
            (place[key], table.labels[name])
            for key, table in zip(keys, as_read.tables, strict=True)
            if key in place and not is_total(table.labels[name])
        }
        if len(pairs) == len(dict(pairs)) == len(areas):
            parents.append(numbers_of(region for _, region in sorted(pairs)))

    areas_before, seen = {}, 0
    for key in keys:
        if key in place:
            seen = place[key] + 1
        elif not any(map(is_total, key)):
            areas_before.setdefault(key, seen)
    others = [table for key, table in zip(keys, as_read.tables, strict=True) if key in areas_before]
    if others:
        subtotals = all_children(added_up(replace(as_read, tables=tuple(others)), names)).tables
        places = [areas_before[tuple(t.labels[name] for name in names)] for t in subtotals]
        parents += _levels(len(areas), _runs(_counts(areas), _counts(subtotals), places))
    return parents


def distinct_levels(parents: Iterable[Ints]) -> list[Ints]:
    """Each way of parting the areas once, the widest first."""
    levels = {tuple(numbers_of(level.tolist()).tolist()) for level in parents}
    return [np.array(level) for level in sorted(levels, key=lambda level: (max(level), level))]


def _counts(tables: Sequence[Table]) -> Floats:
    sums = [padded(as_sums(table.counts)[:3], CHILDBEARING_GROUPS) for table in tables]
    return np.nansum(sums, axis=-1)


def _runs(areas: Floats, subtotals: Floats, places: Sequence[int]) -> set[tuple[int, int]]:
    """For each subtotal, the nearest run of areas that adds up to it, but for rounding."""
    marks = np.vstack([np.zeros(3), np.cumsum(areas, axis=0)])
    runs = set()
    for total, place in zip(subtotals, places, strict=True):
        slack = 1e-3 * total + np.minimum(10, 0.03 * total)
        ends = np.searchsorted(marks[:, 1], marks[:, 1] + total[1] - slack[1]).clip(max=len(areas))
        # Small areas at the end of a run lie within the slack, so the nearest sum is taken.
        exact = np.searchsorted(marks[:, 1], marks[:, 1] + total[1] - 0.5).clip(max=len(areas))
        ends = np.where((np.abs(marks[exact] - marks - total) <= slack).all(axis=1), exact, ends)
        starts = np.flatnonzero((np.abs(marks[ends] - marks - total) <= slack).all(axis=1))
        if len(starts):
            start = starts[np.minimum(abs(starts - place), abs(ends[starts] - place)).argmin()]
            runs.add((int(start), int(ends[start])))
    return runs


def _levels(areas: int, runs: set[tuple[int, int]]) -> list[Ints]:
    """A run inside another is of the next level. An area outside all runs is its own region."""
    levels: list[Ints] = []
    depth = np.zeros(areas, dtype=np.intp)
    for start, end in sorted(runs, key=lambda run: (run[0] - run[1], run)):
        if 1 < end - start < areas:
            level = int(depth[start:end].max())
            if level == len(levels):
                levels.append(np.arange(areas))
            levels[level][start:end] = start
            depth[start:end] = level + 1
    return levels
