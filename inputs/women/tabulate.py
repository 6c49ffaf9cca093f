"""From records to tables by age group or duration, each with its clusters."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Floats, Ints, floats, members, numbered
from ...calc.indirect.survivorship import DURATIONS
from ...words.text import Text
from ..dataset import Dataset, Table, Women
from ..records.sampling import cluster_advice

EVERYONE = slice(None)
MOST_CLUSTERS = 500
"""More are dealt in turn into this many groups, which the jackknife deletes as wholes."""


def tabulate(women: Women, *, scaled_together: bool = False) -> Dataset:
    """Each group's weights are scaled to its number of records, on which its flags rest.

    Tables that are to be added up must be ``scaled_together``, to the number of all the records.
    """
    count = np.bincount(women.group, women.frequencies)
    weight = women.weight * women.frequencies
    means = np.bincount(women.group, weight) / count
    weight = weight / (women.mean_weight() if scaled_together else means[women.group])
    part, starts = _parts(women)
    sums = {
        (way, sex): floats(
            [summed(women, way, EVERYONE, weight * adds, part) for adds in counted(women, way, sex)]
        )
        for way in women.rows
        for sex in women.children
    }
    tables = []
    for (start, stop), labels, date in zip(
        pairwise(starts), women.labels, women.dates, strict=True
    ):
        for (way, sex), every in sums.items():
            by_part = every[:, start:stop]
            by_cluster = None if women.cluster is None else Survivorship(*by_part, grouped_by=way)
            tables.append(
                Table(
                    counts=Survivorship(*by_part.sum(axis=1), grouped_by=way),
                    by_cluster=by_cluster,
                    labels=dict(zip(women.by, labels, strict=True)),
                    sex=sex,
                    date=date and date.year,
                    day=date and date.day,
                )
            )
    warnings = list(women.warnings)
    if women.cluster is None and np.ptp(women.weight) > 0 and not scaled_together:
        warnings.append(
            Text(
                "{source}: no clusters were found, so the intervals are those of a simple random "
                "sample of births. For a cluster sample, give {advice}.",
                source=women.source,
                advice=cluster_advice(),
            )
        )
    return Dataset(
        tables=tuple(tables),
        title=women.title,
        source=women.source,
        warnings=tuple(warnings),
        women=None if women.mean_weights else women,
    )


def _parts(women: Women) -> tuple[Ints, list[int]]:
    """Each record's cluster, numbered on from group to group, and the first of each group."""
    if women.cluster is None:
        return women.group, list(range(len(women.labels) + 1))
    part, starts = np.zeros_like(women.group), [0]
    for records in members(women.group, len(women.labels)):
        part[records] = starts[-1] + jackknife_groups(women, records)
        starts.append(int(part[records].max()) + 1)
    return part, starts


def counted(women: Women, grouped_by: str, sex: str) -> Sequence[Floats]:
    """What each record adds to the women, the births and so on."""
    stands_for = women.factors if grouped_by == "age" else np.broadcast_to(1.0, len(women.factors))
    return stands_for, *women.children[sex]


def jackknife_groups(women: Women, records: Ints) -> Ints:
    """The group of clusters that each of these records is in, numbered from 0."""
    if women.cluster is None:
        return np.zeros_like(records)
    return numbered(women.cluster[records]) % MOST_CLUSTERS


def summed(
    women: Women, grouped_by: str, records: Ints | slice, values: Floats, part: Ints
) -> Floats:
    """The values of these records, by part and by age group or duration."""
    rows = women.rows[grouped_by][records]
    width = women.age_groups if grouped_by == "age" else len(DURATIONS)
    inside = rows >= 0
    cells = (part * width + rows)[inside]
    return floats(np.bincount(cells, values[inside], (part.max() + 1) * width)).reshape(-1, width)
