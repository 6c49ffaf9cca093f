"""From records to tables by age group or duration, each with its clusters."""

from collections.abc import Sequence

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Floats, Ints, floats, members, numbered
from ...calc.indirect.survivorship import DURATIONS
from ..dataset import Dataset, Table
from .data import Women

MOST_CLUSTERS = 500
"""More are dealt in turn into this many groups, which the jackknife deletes as wholes."""


def tabulate(women: Women, *, scaled_together: bool = False) -> Dataset:
    """Each group's weights are scaled to its number of records, on which its flags rest.

    Tables that are to be added up must be ``scaled_together``, to the number of all the records.
    """
    tables, overall = [], women.mean_weight() if scaled_together else None
    for own, labels, date in zip(
        members(women.group, len(women.labels)), women.labels, women.dates, strict=True
    ):
        weight, cluster = women.scaled(own, overall), jackknife_groups(women, own)
        for grouped_by in women.rows:
            for sex in women.children:
                sums = [
                    summed(women, grouped_by, own, weight * values[own], cluster)
                    for values in counted(women, grouped_by, sex)
                ]
                tables.append(
                    Table(
                        counts=Survivorship(*np.sum(sums, axis=1), grouped_by=grouped_by),
                        by_cluster=Survivorship(*sums, grouped_by=grouped_by)
                        if women.cluster is not None
                        else None,
                        labels=dict(zip(women.by, labels, strict=True)),
                        sex=sex,
                        date=date and date.year,
                        day=date and date.day,
                    )
                )
    note = (
        f"{women.source}: no clusters were found, so the intervals are those of a simple random "
        "sample of births. For a cluster sample, give --column cluster=NAME or --design-effect."
    )
    sampled = women.cluster is None and bool(np.ptp(women.weight) > 0) and not scaled_together
    return Dataset(
        tables=tuple(tables),
        title=women.title,
        source=women.source,
        warnings=(*women.warnings, *[note] * sampled),
        women=None if women.mean_weights else women,
    )


def counted(women: Women, grouped_by: str, sex: str) -> Sequence[Floats]:
    """What each record adds to the women, the births and so on."""
    stands_for = women.factors if grouped_by == "age" else np.broadcast_to(1.0, len(women.factors))
    return stands_for, *women.children[sex]


def jackknife_groups(women: Women, own: Ints) -> Ints:
    """Of these records, numbered from 0."""
    return 0 * own if women.cluster is None else numbered(women.cluster[own]) % MOST_CLUSTERS


def summed(women: Women, grouped_by: str, own: Ints, values: Floats, part: Ints) -> Floats:
    """The values of these records, by part and by age group or duration."""
    rows = women.rows[grouped_by][own]
    width = women.age_groups if grouped_by == "age" else len(DURATIONS)
    inside = rows >= 0
    cells = (part * width + rows)[inside]
    return floats(np.bincount(cells, values[inside], (part.max() + 1) * width)).reshape(-1, width)
