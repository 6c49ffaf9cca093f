"""From checked rows to whole tables: one for each group, census date and sex."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...calc import Survivorship
from ...calc.indirect.survivorship import (
    CHILDBEARING_GROUPS,
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    both_sexes,
    group_labels,
)
from .. import surfaces
from ..dataset import Dataset, Table
from ..errors import InputError, blaming, listed, quoted
from ..layouts.layout import Layout
from ..parsing.dates import read_date
from ..parsing.headers import header_key
from ..parsing.roles import RATIO_ROLES
from ..parsing.sexes import CHILDREN, read_sex
from ..progress import tell
from ..reading import NOT_STATED_RULES, Reading
from ..surfaces import offered, setting
from .age_rows import every_age, five_year_groups
from .amounts import NOBODY, has_classes, is_sized
from .doubts import (
    count_doubts,
    label_doubts,
    recent_births,
    refuse_small_totals,
    sex_doubts,
    shape_doubts,
)
from .rows import Row, read_rows
from .totals import subtotal_names
from .unstated import taken_for_childless

_SAME_CENSUS = 0.06
"""In years, so that a date rounded to a tenth still names its census."""


def read_dataset(layout: Layout, reading: Reading) -> Dataset:
    dataset, source = read_tables(layout, reading), layout.grid.source
    refuse_small_totals(source, dataset, layout.parts)
    derived = not layout.columns.keys().isdisjoint(RATIO_ROLES)
    doubts = (
        *recent_births(source, dataset, layout.exact),
        *count_doubts(source, dataset, derived=derived),
        *shape_doubts(source, dataset),
        *label_doubts(source, dataset, layout),
    )
    tell(source, layout.account)
    if layout.parts and (totals := subtotal_names(dataset)):
        tell(source, f"other tables count the women of {listed(totals)}, who are not added twice")
    return replace(dataset, warnings=(*dataset.warnings, *doubts))


def read_tables(layout: Layout, reading: Reading) -> Dataset:
    """Its warnings tell what was assumed, and not yet what is doubtful."""
    if reading.calendar is not None:
        remedy = f"Leave it out, and give the Gregorian date with {setting('date')}"
        cause = "it applies to survey records, not to a table"
        raise InputError(setting("calendar"), cause, remedy)
    layout, by = _parting(layout, reading)
    rows, notes = read_rows(layout, by, reading.decimal, reading.not_stated is not None)
    rows, date_notes = _dated(layout, rows, reading.date)
    sex = None if reading.sex is None else read_sex(setting("sex"), reading.sex)
    _require_unstated(layout, reading, notes)

    tables, names_by_note = [], {}
    for table_rows in _rows_of_each_table(layout, rows, reading.sparse, notes):
        first = table_rows[0]
        counts, note = _counts(layout, table_rows, reading.not_stated)
        if note:
            names_by_note.setdefault(note, []).append(", ".join(first.labels))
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
    for note, names in names_by_note.items():
        where = f" ({listed([*dict.fromkeys(map(quoted, names))])})" if by else ""
        notes.append(f"{layout.grid.source}{where}: {note}.")

    if layout.sexes_across:
        notes += sex_doubts(layout.grid.source, tables)
        apart = reading.each_sex or "sex" in map(header_key, reading.by)
        if not sex and not apart and len({table.sex for table in tables}) > 1:
            sex = "both"
    if sex and "sex" in layout.columns:
        tables = _of_sex(layout, tables, sex)
    return Dataset(tables=tuple(tables), warnings=(*layout.grid.notes, *notes, *date_notes))


def _rows_of_each_table(
    layout: Layout, rows: Sequence[Row], sparse: bool, notes: list[str]
) -> Iterator[list[Row]]:
    """Each table's rows, with one for every age group, from the youngest."""
    rows_of_table: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        rows_of_table[row.labels, row.year, row.sex].append(row)
    grouped = [five_year_groups(layout, table_rows) for table_rows in rows_of_table.values()]
    if names := [layout.grid.row_name(row.index) for _, left_out in grouped for row in left_out]:
        names = listed(list(dict.fromkeys(names)))
        notes.append(f"{layout.grid.source}: left out {names}, as parts of an age group.")
    groups_at_census: dict[float | None, int] = defaultdict(int)
    for kept, _ in grouped:
        for row in kept:
            groups_at_census[row.year] = max(groups_at_census[row.year], row.age + 1)

    fewest = FEWEST_GROUPS if layout.grouped_by == "age" else FEWEST_DURATIONS
    tables = [kept for kept, _ in grouped if kept]
    # All the tables of one census should reach 45-49, or stop at the same age before it.
    reaches = {
        year: max(fewest, min(groups, CHILDBEARING_GROUPS))
        for year, groups in groups_at_census.items()
    }
    # Offices leave out the rows without women, such as those of graduates aged 15-19.
    may_have_gaps = {
        (rows[0].year, rows[0].sex)
        for rows in tables
        if {row.age for row in rows} >= set(range(reaches[rows[0].year]))
    }
    if not layout.parts and _seems_damaged(tables):
        may_have_gaps.clear()
    gaps = []
    for kept, left_out in grouped:
        first = (kept or left_out)[0]
        reach, ages, lacking = reaches.get(first.year, fewest), {row.age for row in kept}, []
        if sparse:
            lacking = sorted(set(range(max(reach, groups_at_census[first.year]))) - ages)
        elif kept and (first.year, first.sex) in may_have_gaps:
            lacking = sorted(set(range(max(reach, *ages))) - ages)
        if lacking and not sparse:
            names = listed([group_labels(layout.grouped_by)[age] for age in lacking])
            gaps.append(f"{names} in {quoted(', '.join(first.labels))}")
        kept += [replace(first, age=age, amounts=NOBODY) for age in lacking]
        yield every_age(layout, kept or [first], reach)
    if gaps:
        notes.append(
            f"{layout.grid.source}: some rows are missing, and were taken to have no women: "
            f"{listed(list(dict.fromkeys(gaps)), most=4)}."
        )


def _seems_damaged(tables: Sequence[Sequence[Row]]) -> bool:
    """A file that was cut off stops short. A mistyped label has the ages that another lacks."""
    usual = frozenset(row.age for rows in tables for row in rows if row.age < CHILDBEARING_GROUPS)
    ages = [usual & {row.age for row in rows} for rows in tables]
    partial = set(ages) - {usual, frozenset()}
    stops_short = bool(usual) and max(usual) not in ages[-1]
    return stops_short or any(usual - some in partial for some in partial)


def _counts(layout: Layout, rows: Sequence[Row], rule: str | None) -> tuple[Survivorship, str]:
    """One table's counts, and any note on the women who did not state their children."""
    women, born, dead, childless, unstated = np.transpose([row.amounts for row in rows])
    place = ", ".join([layout.grid.source, *map(quoted, rows[0].labels)])
    moved, note = taken_for_childless(
        place, rule, women=women, childless=childless, not_stated=unstated
    )
    with blaming(place, "Check the women who did not state their children"):
        counts = Survivorship(women - unstated + moved, born, dead, grouped_by=layout.grouped_by)
    return counts, note


def _parting(layout: Layout, reading: Reading) -> tuple[Layout, dict[str, int]]:
    """The columns of labels. Dates and sexes always part tables, so they are not among them."""
    always = {role: layout.columns[role] for role in ("date", "sex") if role in layout.columns}
    asked = [name for name in reading.by if header_key(name) not in always]
    columns = [layout.column_named(name) for name in (*layout.parts, *asked)]
    for role, column in layout.columns.items():
        if column in columns and role not in always:
            remedy = "Name a column of labels, such as the district"
            raise InputError(setting("by"), f"the column {role} cannot part tables", remedy)
    # A column that is only guessed to hold them stays a label too, and yields to a setting.
    for role in layout.guessed:
        if always.pop(role) in columns and getattr(reading, role) is not None:
            layout = replace(layout, columns={r: c for r, c in layout.columns.items() if r != role})
    return layout, {layout.headers[c]: c for c in columns if c not in always.values()}


def _require_unstated(layout: Layout, reading: Reading, notes: list[str]) -> None:
    if has_classes(layout):
        return
    source = layout.grid.source
    if reading.not_stated is None:
        if "not_stated" in layout.columns:
            name = quoted(layout.headers[layout.columns["not_stated"]])
            remedy = "correct the counts"
            if offered("not_stated"):
                remedy = f"give {setting('not_stated', *NOT_STATED_RULES)}"
            notes.append(
                f"{source}: did not use {name}. If the women include these, who did not state "
                f"their children, {remedy}."
            )
        return
    needed = ["not_stated", "childless"] if reading.not_stated == "el-badry" else ["not_stated"]
    if lacking := [surfaces.column(role) for role in needed if role not in layout.columns]:
        cause = f"{source} does not count those women"
        raise InputError(setting("not_stated"), cause, f"Give {listed(lacking)}")


def _dated(layout: Layout, rows: list[Row], given: object) -> tuple[list[Row], list[str]]:
    """The rows with their dates. ``given`` replaces a file's one date, or picks among several."""
    source = layout.grid.source
    in_file = {row.date.year: row.date for row in reversed(rows) if row.date}
    if given is None:
        return rows, [date.note for date in in_file.values() if date.note][-3:]
    date = read_date(setting("date"), given)
    # A day refines a bare year.
    refined = [year for year in in_file if in_file[year].is_bare_year and year == date.year // 1]
    same = refined or [year for year in in_file if abs(year - date.year) <= _SAME_CENSUS]
    if len(in_file) <= 1:
        notes = [date.note] if date.note else []
        if in_file and not same:
            new = setting("date", f"{date.year:.2f}")
            notes.append(f"{new} replaces {min(in_file):.2f} in {source}.")
        return [replace(row, date=date) for row in rows], notes

    others = [f"{year:.2f}" for year in sorted(in_file) if year not in same]
    if not same:
        cause = f"it holds several censuses, and none at {date.year:.2f}"
        remedy = f"Leave out {setting('date')}, or give {listed(others, 'or')}"
        raise InputError(source, cause, remedy)
    note = f"{source}: {setting('date')} left out the rows dated {listed(others)}."
    rows = [replace(row, date=date) if refined else row for row in rows if row.year in same]
    return rows, [note] if others else []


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
            raise InputError(
                place, f"there are no rows for {CHILDREN[sex]}", f"Leave out {setting('sex')}"
            )
        chosen.append(sexes[sex])
    return chosen
