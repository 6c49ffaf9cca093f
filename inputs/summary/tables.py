"""From checked rows to whole tables: one for each group, census date and sex."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ...calc import Survivorship
from ...calc.indirect.survivorship import (
    CHILDBEARING_GROUPS,
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    both_sexes,
)
from ..dataset import Dataset, Table
from ..errors import InputError, blaming, listed, quoted
from ..layouts.layout import Layout
from ..parsing.dates import CensusDate, read_date
from ..parsing.headers import header_key
from ..parsing.roles import RATIO_ROLES
from ..parsing.sexes import CHILDREN, read_sex
from ..progress import tell
from ..reading import Reading
from .age_rows import every_age, five_year_groups
from .amounts import Amounts, has_classes, is_sized
from .doubts import count_doubts, label_doubts, recent_births, refuse_small_totals, sex_doubts
from .rows import Row, read_rows
from .totals import subtotal_names
from .unstated import taken_for_childless

_SAME_CENSUS = 0.06
"""Years: a date rounded to a tenth still names its census."""


def read_dataset(layout: Layout, reading: Reading) -> Dataset:
    dataset, source = read_tables(layout, reading), layout.grid.source
    refuse_small_totals(source, dataset, layout.parts)
    derived = not layout.columns.keys().isdisjoint(RATIO_ROLES)
    doubts = (
        *recent_births(source, dataset, layout.exact),
        *count_doubts(source, dataset, derived=derived),
        *label_doubts(source, dataset, layout),
    )
    tell(source, layout.account)
    if layout.parts and (totals := subtotal_names(dataset)):
        tell(source, f"other tables count the women of {listed(totals)}, who are not added twice")
    return replace(dataset, warnings=(*dataset.warnings, *doubts))


def read_tables(layout: Layout, reading: Reading) -> Dataset:
    """Its warnings tell what was assumed, and not yet what is doubtful."""
    if reading.calendar is not None:
        remedy = "Leave it out, and give the Gregorian date with --date"
        raise InputError("--calendar", "it applies to survey records, not to a table", remedy)
    layout, by = _parting(layout, reading)
    rows, notes = read_rows(layout, by, reading.decimal, reading.not_stated is not None)
    rows, date_notes = _dated(layout, rows, reading.date)
    sex = None if reading.sex is None else read_sex("--sex", reading.sex)
    _require_unstated(layout, reading, notes)

    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row.labels, row.year, row.sex].append(row)
    grouped = [five_year_groups(layout, own) for own in groups.values()]
    if names := [*{layout.grid.row_name(row.index): 0 for _, own in grouped for row in own}]:
        notes.append(f"{layout.grid.source}: left out {listed(names)}, as parts of an age group.")
    oldest: dict[float | None, int] = defaultdict(int)
    for row in (row for own, _ in grouped for row in own):
        oldest[row.year] = max(oldest[row.year], row.age)

    tables, said = [], defaultdict(list)
    for group, rest in grouped:
        first = (group or rest)[0]
        # All the tables of one census should reach 45-49, or stop at the same age before it.
        fewest = FEWEST_GROUPS if layout.grouped_by == "age" else FEWEST_DURATIONS
        reach = max(fewest, min(oldest[first.year] + 1, CHILDBEARING_GROUPS))
        if reading.sparse:
            lacking = set(range(max(reach, oldest[first.year] + 1))) - {row.age for row in group}
            group += [replace(first, age=age, amounts=Amounts(0, 0, 0, 0, 0)) for age in lacking]
        ordered = every_age(layout, group or [first], reach)
        women, born, dead, childless, unstated = np.transpose([row.amounts for row in ordered])
        place = ", ".join([layout.grid.source, *map(quoted, first.labels)])
        moved, note = taken_for_childless(place, reading.not_stated, women, childless, unstated)
        said[note] += [quoted(", ".join(first.labels))] * bool(first.labels)
        with blaming(place, "Check the women who did not state their children"):
            counts = Survivorship(
                women - unstated + moved, born, dead, grouped_by=layout.grouped_by
            )
        tables.append(
            Table(
                counts=counts,
                labels=dict(zip(by, first.labels, strict=True)),
                sex=first.sex or sex or "both",
                date=first.year,
                day=first.date.day if first.date else None,
                sized=is_sized(layout),
            )
        )
    for note, names in said.items():
        where = f" ({listed([*dict.fromkeys(names)])})" * bool(names)
        notes += [f"{layout.grid.source}{where}: {note}."] * bool(note)
    if layout.sexes_across:
        notes += sex_doubts(layout.grid.source, tables)
        apart = reading.each_sex or "sex" in map(header_key, reading.by)
        sex = sex or (None if apart or len({table.sex for table in tables}) == 1 else "both")
    if sex and "sex" in layout.columns:
        tables = _of_sex(layout, tables, sex)
    return Dataset(tables=tuple(tables), warnings=(*layout.grid.notes, *notes, *date_notes))


def _parting(layout: Layout, reading: Reading) -> tuple[Layout, dict[str, int]]:
    """The columns of labels. Dates and sexes always part tables, so they are none."""
    always = {role: layout.columns[role] for role in ("date", "sex") if role in layout.columns}
    asked = [name for name in reading.by if header_key(name) not in always]
    columns = [layout.column_named(name) for name in (*layout.parts, *asked)]
    for role, column in layout.columns.items():
        if column in columns and role not in always:
            remedy = "Name a column of labels, such as the district"
            raise InputError("--by", f"the column {role} cannot part tables", remedy)
    # A column that is only guessed to hold them stays a label too, and yields to an option.
    for role in layout.guessed:
        if always.pop(role) in columns and getattr(reading, role) is not None:
            layout = replace(layout, columns={r: c for r, c in layout.columns.items() if r != role})
    return layout, {layout.headers[c]: c for c in columns if c not in always.values()}


def _require_unstated(layout: Layout, reading: Reading, notes: list[str]) -> None:
    if has_classes(layout):
        return
    needed = ("not_stated", "childless")[: 1 + (reading.not_stated == "el-badry")]
    if reading.not_stated is None and "not_stated" in layout.columns:
        name = quoted(layout.headers[layout.columns["not_stated"]])
        notes.append(
            f"{layout.grid.source}: did not use {name}. If the women include these, who did not "
            "state their children, give --not-stated omit, childless or el-badry."
        )
    elif reading.not_stated and (lacking := [r for r in needed if r not in layout.columns]):
        remedy = f"Give {' and '.join(f'--column {role}=NAME' for role in lacking)}"
        raise InputError("--not-stated", f"{layout.grid.source} does not count those women", remedy)


def _dated(layout: Layout, rows: list[Row], given: object) -> tuple[list[Row], list[str]]:
    """The rows with their dates. ``given`` replaces a file's one date, or picks among several."""
    own: dict[float, CensusDate] = {row.date.year: row.date for row in rows[::-1] if row.date}
    if given is None:
        return rows, [date.note for date in own.values() if date.note][-3:]
    date = read_date("--date", given)
    same = [year for year in own if abs(year - date.year) <= _SAME_CENSUS]
    # A day refines a bare year.
    refined = [year for year in own if own[year].is_bare_year and year == date.year // 1]
    same = refined or same
    if len(own) > 1:
        if not same:
            years = listed([f"{year:.2f}" for year in sorted(own)], "or")
            cause = f"it holds several censuses, and none at {date.year:.2f}"
            raise InputError(layout.grid.source, cause, f"Leave out --date, or give {years}")
        others = listed([f"{year:.2f}" for year in sorted(own) if year not in same])
        notes = [f"{layout.grid.source}: --date left out the rows dated {others}."] * bool(others)
        return [replace(r, date=date) if refined else r for r in rows if r.year in same], notes
    notes = [date.note] if date.note else []
    if own and not same:
        notes.append(f"--date {date.year:.2f} replaces {min(own):.2f} in {layout.grid.source}.")
    return [replace(row, date=date) for row in rows], notes


def _of_sex(layout: Layout, tables: list[Table], sex: str) -> list[Table]:
    """Each population's table for that sex. Boys and girls add up to both."""
    populations: dict[object, dict[str, Table]] = defaultdict(dict)
    for table in tables:
        populations[tuple(table.labels.values()), table.date][table.sex] = table
    chosen = []
    for sexes in populations.values():
        labels = next(iter(sexes.values())).labels.values()
        place = ", ".join([layout.grid.source, *map(quoted, labels)])
        if sex not in sexes and sexes.keys() == {"male", "female"}:
            counts = both_sexes(sexes["male"].counts, sexes["female"].counts)
            if counts is None:
                cause = "boys and girls cannot be added up, because their numbers of women differ"
                raise InputError(place, cause, "Give all the women in the rows of each sex")
            sexes[sex] = replace(sexes["male"], counts=counts, sex=sex)
        if sex not in sexes:
            raise InputError(place, f"there are no rows for {CHILDREN[sex]}", "Leave out --sex")
        chosen.append(sexes[sex])
    return chosen
