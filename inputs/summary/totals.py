"""From tables for each group to those of a whole population. A total is not added to its parts."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from ...calc.arrays import Floats, padded
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, as_sums, from_sums
from ...words.text import Text, listed
from ..dataset import Dataset, Table
from ..errors import quoted
from ..parsing.words import is_subset, is_total
from .remainders import remainders
from .subtotals import subtotals

_FEWEST, _MANY = 3, 5
"""Among few tables, one may well be the largest by far. It is doubted only if first or last."""
_HALF = 0.49
"""A total holds half of all the women counted, or a little less if it falls short."""
_Sets = dict[tuple[object, ...], list[Table]]
SAME_CENSUS = 1.0
"""Years within which the dates of several groups are those of one census or survey."""


def censuses(dataset: Dataset) -> list[Dataset]:
    """A dataset for each census or survey, the earliest first. Its tables get one date."""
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
    """Add the tables up over every label but those to ``keep``, whose totals are dropped."""
    tables = list(dataset.tables)
    for name in sorted(tables[0].labels, key=lambda name: name in keep):
        alike = defaultdict(list)
        for table in tables:
            alike[_others(table, name), table.date, table.sex, table.counts.grouped_by].append(
                table
            )
        tables = []
        for (others, *_), parts in alike.items():
            total = next((table for table in parts if is_total(table.labels[name])), None)
            if name in keep:
                tables += [table for table in parts if table is not total]
            else:
                tables.append(replace(total or _sum(parts), labels=dict(others)))
    return replace(dataset, tables=tuple(tables))


def added_over(dataset: Dataset, names: Container[str]) -> Dataset:
    """One table for each value of the other labels. Their totals and subtotals stay."""
    alike = defaultdict(list)
    for table in dataset.tables:
        others = tuple(pair for pair in table.labels.items() if pair[0] not in names)
        labels = {name: label for name, label in table.labels.items() if name in names}
        alike[others].append(replace(table, labels=labels))
    tables, warnings = [], list(dataset.warnings)
    for others, parts in alike.items():
        population = replace(dataset, tables=tuple(parts))
        warnings += total_doubts(population)
        whole = added_up(without_subtotals(population))
        tables += [replace(table, labels=dict(others)) for table in whole.tables]
    return replace(dataset, tables=tuple(tables), warnings=tuple(dict.fromkeys(warnings)))


def all_children(dataset: Dataset) -> Dataset:
    """Each population's table for both sexes, where it has one or has boys and girls."""
    alike: dict[object, dict[str, Table]] = defaultdict(dict)
    for table in dataset.tables:
        alike[tuple(table.labels.values()), table.date, table.counts.grouped_by][table.sex] = table
    tables = []
    for sexes in alike.values():
        apart = list(sexes.values())
        tables.append(
            sexes.get("both") or (apart[0] if len(apart) == 1 else _sum(apart, one_sex=True))
        )
    return replace(dataset, tables=tuple(tables))


def subtotal_names(dataset: Dataset) -> list[str]:
    return list(dict.fromkeys(map(_name, _subtotals(_alike(dataset)))))


def parts_alone(dataset: Dataset) -> list[Table]:
    """The tables that count everyone once."""
    alike = _alike(dataset)
    found = _subtotals(alike)
    partial = _partial_totals(alike, found)
    tables = [table for table in dataset.tables if table not in found and table not in partial]
    censuses = defaultdict(list)
    for table in tables:
        censuses[table.date, table.sex, table.counts.grouped_by].append(table)
    for census in censuses.values():
        for name in census[0].labels:
            # A total stays where it is all that its region has.
            parted = {_others(t, name) for t in census if not is_total(t.labels[name])}
            census[:] = [
                t for t in census if not (is_total(t.labels[name]) and _others(t, name) in parted)
            ]
    kept = {table for census in censuses.values() for table in census}
    return [table for table in tables if table in kept]


def _others(table: Table, name: str) -> tuple[tuple[str, str], ...]:
    return tuple(pair for pair in table.labels.items() if pair[0] != name)


def _alike(dataset: Dataset) -> _Sets:
    """The sets of tables within which one could be the sum of others."""
    alike = defaultdict(list)
    for table in dataset.tables:
        totals = tuple(is_total(label) for label in table.labels.values())
        for part in (None, *table.labels.items()):
            alike[table.date, table.sex, table.counts.grouped_by, totals, part].append(table)
    return alike


def _subtotals(alike: _Sets) -> dict[Table, None]:
    every = (table for tables in alike.values() for table in tables)
    found = {table: None for table in every if any(map(is_subset, table.labels.values()))}
    for tables in sorted(alike.values(), key=len):
        tables = [table for table in tables if table not in found]
        if len(tables) > 2:
            found |= dict.fromkeys(tables[row] for row in sorted(subtotals(_counts(tables))))
    return found


def _partial_totals(alike: _Sets, subtotals: Container[Table]) -> dict[Table, Table]:
    found = {}
    for (*_, part), tables in alike.items():
        if part is None:
            found |= remainders(tables, subtotals)
    return found


def without_subtotals(dataset: Dataset) -> Dataset:
    """Drop the tables that others repeat and that are not labelled totals. A note names them."""
    alike = _alike(dataset)
    found = _subtotals(alike)
    partial = _partial_totals(alike, found)
    rest = tuple(partial.get(table, table) for table in dataset.tables if table not in found)
    names = listed(list(dict.fromkeys(map(_name, found))))
    note = Text(
        "{source}: did not add {names} to the other tables, which count the same women.",
        source=dataset.source,
        names=names,
    )
    notes = [note] if found else []
    notes += _doubts(dataset.source, alike, found)
    return replace(dataset, tables=rest, warnings=(*dataset.warnings, *notes))


def total_doubts(dataset: Dataset) -> list[str]:
    """Warnings about tables that are added to others, and yet could be their total."""
    alike = _alike(dataset)
    return _doubts(dataset.source, alike, _subtotals(alike))


def _doubts(source: str, alike: _Sets, found: Container[Table]) -> list[str]:
    notes, partial = [], _partial_totals(alike, found)
    if partial:
        notes.append(
            Text(
                "{source}: took {names} for a total of which only some parts are listed below it, "
                "and did not add those to it. If it is not, write its name in the same way as "
                "theirs.",
                source=source,
                names=listed([*map(_name, partial)]),
            )
        )
    for (*_, part), tables in alike.items():
        tables = [partial.get(table, table) for table in tables if table not in found]
        if part is None and len(tables) >= _FEWEST:
            counts = _counts(tables)[:, :CHILDBEARING_GROUPS]
            notes += [
                Text(
                    "{source}: {name} is as large as all the other tables together, and was added "
                    "to them. If it is their total, label it 'total'.",
                    source=source,
                    name=_name(tables[row]),
                )
                for row in np.flatnonzero((counts >= _HALF * counts.sum(axis=0)).all(axis=1))
                if tables[row] not in partial.values()
                and (len(tables) >= _MANY or row in (0, len(tables) - 1))
            ]
    return list(dict.fromkeys(notes))


def _name(table: Table) -> str:
    return quoted(", ".join(table.labels.values()))


def _counts(tables: Sequence[Table]) -> Floats:
    sums = [padded(as_sums(table.counts)[:3], CHILDBEARING_GROUPS).ravel() for table in tables]
    return np.nan_to_num(sums)


def _sum(tables: Sequence[Table], one_sex: bool = False) -> Table:
    """Tables for ``one_sex`` each count the same women."""
    if len(tables) == 1:
        return tables[0]
    width = min(len(table.counts.age_groups) for table in tables)
    sums = np.sum([as_sums(table.counts)[:, :width] for table in tables], axis=0)
    if one_sex:
        sums[0] /= len(tables)
    counts = from_sums(sums, tables[0].counts.grouped_by)
    sex = "both" if one_sex else tables[0].sex
    return replace(tables[0], counts=counts, by_cluster=None, sex=sex)
