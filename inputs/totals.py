"""From tables for each group to those of a whole population. A total is not added to its parts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..calc.arrays import padded
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS, as_sums, from_sums
from .dataset import Dataset, Table
from .records.words import TOTAL, plain

SAME_CENSUS = 1.0
"""Years within which the dates of several groups are those of one census or survey."""


def censuses(dataset: Dataset) -> list[Dataset]:
    """One for each census or survey, the earliest first. Its tables get one date."""
    found: list[list[Table]] = []
    for table in sorted(dataset.tables, key=lambda table: table.date or 0):
        if not found or (table.date or 0) - (found[-1][0].date or 0) >= SAME_CENSUS:
            found.append([])
        found[-1].append(table)
    for tables in found:
        if len(dates := {table.date or 0 for table in tables}) > 1:
            tables[:] = [replace(t, date=sum(dates) / len(dates), day=None) for t in tables]
    return [replace(dataset, tables=tuple(tables)) for tables in found]


def added_up(dataset: Dataset, keep: Sequence[str] = ()) -> Dataset:
    """Over every label but those to ``keep``, of which the totals are dropped."""
    tables = list(dataset.tables)
    for name in sorted(tables[0].labels, key=lambda name: name in keep):
        alike = defaultdict(list)
        for table in tables:
            others = tuple(pair for pair in table.labels.items() if pair[0] != name)
            alike[others, table.date, table.sex, table.counts.grouped_by].append(table)
        tables = []
        for (others, *_), own in alike.items():
            total = _total_among(own, name)
            if name in keep:
                tables += [table for table in own if table is not total]
            else:
                tables.append(replace(total or _sum(own), labels=dict(others)))
    return replace(dataset, tables=tuple(tables))


def all_children(dataset: Dataset) -> Dataset:
    """Each population's table for both sexes, where it has one or has boys and girls."""
    alike: dict[object, dict[str, Table]] = defaultdict(dict)
    for table in dataset.tables:
        alike[tuple(table.labels.values()), table.date, table.counts.grouped_by][table.sex] = table
    tables = []
    for sexes in alike.values():
        own = list(sexes.values())
        tables.append(sexes.get("both") or (own[0] if len(own) == 1 else _sum(own, one_sex=True)))
    return replace(dataset, tables=tuple(tables))


def _total_among(tables: Sequence[Table], name: str) -> Table | None:
    """By its label; or, among three or more, by having as many births as all the others."""
    named = [table for table in tables if plain(table.labels[name]) in TOTAL]
    if named or len(tables) < 3:
        return named[0] if named else None
    born = np.nan_to_num([padded(t.counts.children_born, CHILDBEARING_GROUPS) for t in tables])
    whole = np.isclose(2 * born, born.sum(axis=0), rtol=2e-3).all(axis=1)
    return tables[int(whole.argmax())] if whole.sum() == 1 else None


def _sum(tables: Sequence[Table], one_sex: bool = False) -> Table:
    """Tables for ``one_sex`` each count the same women."""
    if len(tables) == 1:
        return tables[0]
    width = min(len(table.counts.age_groups) for table in tables)
    sums = np.sum([as_sums(table.counts)[:, :width] for table in tables], axis=0)
    sums[0] /= len(tables) if one_sex else 1
    counts = from_sums(sums, tables[0].counts.grouped_by)
    sex = "both" if one_sex else tables[0].sex
    return replace(tables[0], counts=counts, by_cluster=None, sex=sex)
