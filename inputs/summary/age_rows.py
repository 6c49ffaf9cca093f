"""The rows of all the tables in order: every age group once, with single years added up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, Ints, floats
from ...calc.indirect.survivorship import group_labels, usual_groups
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted
from ..layouts.labels import columns_to_part_by, parting_settings
from ..layouts.layout import Layout
from ..parsing.meanings import meaning_of
from ..parsing.numbers import is_number
from .doubts import role_setting
from .rows import Population, Rows

_WHOLE = (0, 4)


@dataclass(frozen=True, eq=False, kw_only=True)
class Groups:
    """The age groups of all the tables. The arrays' axes are the table and the group."""

    populations: Sequence[Population]
    """That of each table."""
    given: Bools
    """Whether the file has all the years of the group."""
    index: Ints
    """The grid's row of the group, or of its first part. It is -1 if there is none."""
    amounts: Floats
    """The fields of `Amounts`, on an axis before the last. They are 0 for a group not given."""
    left_out: Sequence[int]
    """The grid's rows that were not used, such as those of an old last group that stops short."""


def five_year_groups(layout: Layout, rows: Rows) -> Groups:
    """A table for each group, census date and sex, in the order of their first rows."""
    populations, table = _tables(rows)
    shape = len(populations), len(group_labels(layout.grouped_by))
    group, places = table * shape[1] + rows.age, np.arange(len(table))
    whole = (rows.years == _WHOLE).all(axis=1)

    def in_groups(chosen: Bools) -> Ints:
        """How many of the chosen rows each group of each table has."""
        return np.bincount(group[chosen], minlength=shape[0] * shape[1])

    has_whole = in_groups(whole) > 0
    first_year, last_year = rows.years.T
    times = [in_groups(~whole & (first_year <= year) & (year <= last_year)) for year in range(5)]
    all_years = (np.array(times) == 1).all(axis=0)
    loose = ~whole & ~all_years[group]
    oldest = np.zeros(len(populations), dtype=int)
    np.maximum.at(oldest, table, rows.age)
    is_old_end = (rows.age == oldest[table]) & (rows.age >= usual_groups(layout.grouped_by))
    broken = loose & ~has_whole[group] & ~is_old_end
    first_alike = _first_alike(25 * group + 5 * first_year + last_year)
    repeated = first_alike != places

    if (wrong := np.flatnonzero(repeated | broken)).size:
        # In the first table with a fault, a repeated row comes before any other.
        row = int(min(wrong, key=lambda row: (table[row], not repeated[row])))
        if repeated[row]:
            raise _repeated(layout, rows, int(first_alike[row]), row)
        cause = Text(
            "the years of {group} do not each come once", group=_group(layout, rows.age[row])
        )
        remedy = Text("Give every single year, with zeros if it has no women")
        raise InputError(layout.place(rows.index.item(row), "age_group"), cause, remedy)

    used = whole | ~has_whole[group]
    added = used & ~loose
    amounts = [np.bincount(group[added], values[added], len(has_whole)) for values in rows.amounts]
    index = np.full(len(has_whole), -1)
    present, firsts = np.unique(group[used], return_index=True)
    index[present] = rows.index[used][firsts]
    in_order = np.lexsort((_first_alike(group), table))
    return Groups(
        populations=populations,
        given=(has_whole | all_years).reshape(shape),
        index=index.reshape(shape),
        amounts=np.stack([floats(values).reshape(shape) for values in amounts], axis=1),
        left_out=rows.index[in_order[loose[in_order]]].tolist(),
    )


def _tables(rows: Rows) -> tuple[list[Population], Ints]:
    """The population of each table, and each row's table. A date may be written in two ways."""
    places: dict[object, int] = {}
    populations, tables = [], []
    for population in rows.populations:
        key = population.labels, population.year, population.sex
        if key not in places:
            places[key] = len(populations)
            populations.append(population)
        tables.append(places[key])
    return populations, np.array(tables)[rows.population]


def _first_alike(keys: Ints) -> Ints:
    """For each key, the place at which it first comes."""
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return firsts[numbers]


def missing_age(layout: Layout, groups: Groups, table: int) -> InputError:
    """The error for the youngest group that a table lacks."""
    given, index = groups.given[table], groups.index[table]
    age, seen = int(given.argmin()), np.flatnonzero(given if given.any() else index >= 0)
    neighbour = min(seen[seen > age], default=seen[-1])
    lacking = _within(
        Text("{group} is missing", group=_group(layout, age)), groups.populations[table]
    )
    cause = (
        Text("{lacking}, before this row", lacking=lacking)
        if neighbour > age
        else Text("{lacking}, after this row", lacking=lacking)
    )
    remedy = Text("Add its row, with zeros if it has no women")
    return InputError(layout.place(index.item(neighbour), "age_group"), cause, remedy)


def _group(layout: Layout, age: int) -> str:
    group = group_labels(layout.grouped_by)[age]
    return (
        Text("duration {group}", group=group)
        if layout.duration_role
        else Text("age group {group}", group=group)
    )


def _within(fault: str, population: Population) -> str:
    if not population.labels:
        return fault
    return Text("{fault} in {table}", fault=fault, table=quoted(", ".join(population.labels)))


def _repeated(layout: Layout, rows: Rows, earlier: int, later: int) -> InputError:
    first, row = rows.index.item(earlier), rows.index.item(later)
    grid, ages = layout.grid, layout.columns["age_group"]
    parting = [
        role_setting(header, [grid.text(r, column) for r in (first, row)])
        or parting_settings(layout, [column])
        for column, header in enumerate(layout.headers)
        if header
        and column not in layout.columns.values()
        and not (meaning_of([header]).role and is_number(grid.value(row, column)))
        and grid.text(row, column) != grid.text(first, column)
    ]
    is_whole = tuple(rows.years[later]) == _WHOLE
    label = _group(layout, rows.age[later]) if is_whole else quoted(grid.text(row, ages))
    fault = _within(
        Text("{label} is repeated", label=label), rows.populations[rows.population[later]]
    )
    cause = Text("{fault}, after {address}", fault=fault, address=grid.address(first, ages))
    remedy = Text("Correct or remove one of the rows")
    if parting:
        remedy = Text(
            "If there are several tables, part them with {parting}", parting=listed(parting, "or")
        )
    if len(needed := columns_to_part_by(layout)) > 1:
        remedy = Text(
            "If there are several tables, part them with {parting}",
            parting=parting_settings(layout, needed),
        )
    if "women" in layout.columns and all(
        rows.amounts.born[r] < rows.amounts.women[r] / 20 for r in (earlier, later)
    ):
        name = layout.headers[layout.columns["women"]]
        advice = surfaces.column("frequency", name)
        remedy = Text(
            "If a row counts the women who gave those answers, give {advice}", advice=advice
        )
    return InputError(layout.place(row, "age_group"), cause, remedy)
