"""From checked rows to whole tables: one for each group, census date and sex."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Bools, Ints
from ...calc.indirect.survivorship import both_sexes, each_table
from ...words.text import Text, listed
from .. import surfaces
from ..dataset import Dataset, Table
from ..errors import InputError, blaming, quoted, remark
from ..grid import place_in, with_remark
from ..layouts.layout import Layout
from ..parsing.dates import CensusDate, read_date
from ..parsing.headers import header_key
from ..parsing.roles import RATIO_ROLES
from ..parsing.sexes import CHILDREN, read_sex
from ..progress import tell
from ..reading import NOT_STATED_RULES, Reading
from ..surfaces import offered, setting
from .age_rows import Groups, five_year_groups, missing_age
from .amounts import has_classes, is_sized
from .doubts import (
    count_doubts,
    label_doubts,
    recent_births,
    refuse_small_totals,
    sex_doubts,
    shape_doubts,
)
from .gaps import table_widths
from .rows import Rows, read_rows
from .totals import added_over, subtotal_names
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
        tell(
            source,
            Text(
                "other tables count the women of {totals}, who are not added twice",
                totals=listed(totals),
            ),
        )
    if layout.ignored_parts:
        dataset = added_over(dataset, layout.ignored_parts)
        names = listed([*map(quoted, layout.ignored_parts)])
        tell(source, Text("the tables were added up over {names}", names=names))
    elif len(layout.parts) > 1:
        advice = Text(
            "to add the tables up over {names}, name each such column with {ignore}",
            names=listed([*map(quoted, layout.parts)], "or"),
            ignore=setting("ignore"),
        )
        tell(source, advice)
    return replace(dataset, warnings=(*dataset.warnings, *doubts))


def read_tables(layout: Layout, reading: Reading) -> Dataset:
    """Its warnings tell what was assumed, and not yet what is doubtful."""
    if reading.calendar is not None:
        remedy = Text(
            "Leave it out, and give the Gregorian date with {setting}", setting=setting("date")
        )
        cause = Text("it applies to survey records, not to a table")
        raise InputError(setting("calendar"), cause, remedy)
    layout, by = _parting(layout, reading)
    rows, notes = read_rows(layout, by, reading.decimal, reading.not_stated is not None)
    rows, date_notes = _dated(layout, rows, reading.date)
    sex = None if reading.sex is None else read_sex(setting("sex"), reading.sex)
    _require_unstated(layout, reading, notes)

    groups = five_year_groups(layout, rows)
    if groups.left_out:
        names = listed(list(dict.fromkeys(map(layout.grid.row_name, groups.left_out))))
        notes.append(
            Text(
                "{source}: left out {names}, as parts of an age group.",
                source=layout.grid.source,
                names=names,
            )
        )
    widths, incomplete, gap_notes = table_widths(layout, groups, reading)
    notes += gap_notes

    counts, names_by_note = _counts(layout, groups, widths, incomplete, reading.not_stated)
    sized = is_sized(layout)
    tables = [
        Table(
            counts=of_table,
            labels=dict(zip(by, population.labels, strict=True)),
            sex=population.sex or sex or "both",
            date=population.year,
            day=population.date.day if population.date else None,
            sized=sized,
        )
        for population, of_table in zip(groups.populations, counts, strict=True)
    ]
    for note, names in names_by_note.items():
        place = layout.grid.source
        if by:
            place = with_remark(place, listed([*dict.fromkeys(map(quoted, names))]))
        notes.append(remark(place, note))

    if layout.sexes_across:
        notes += sex_doubts(layout.grid.source, tables)
        apart = reading.each_sex or "sex" in map(header_key, reading.by)
        if not sex and not apart and len({table.sex for table in tables}) > 1:
            sex = "both"
    if sex and "sex" in layout.columns:
        tables = _of_sex(layout, tables, sex)
    return Dataset(tables=tuple(tables), warnings=(*layout.grid.notes, *notes, *date_notes))


def _counts(
    layout: Layout, groups: Groups, widths: Ints, incomplete: Bools, rule: str | None
) -> tuple[Iterator[Survivorship], dict[str, list[str]]]:
    """Each table's counts; and notes on women who did not state their children, with their tables.

    The first table that is ``incomplete`` or impossible is refused.
    """
    women, born, dead, childless, unstated = np.moveaxis(groups.amounts, 1, 0)
    stated, names_by_note = women - unstated, defaultdict(list)
    impossible = (dead > born) | ((women == 0) & (born > 0))
    need_a_look = incomplete | (impossible | (unstated > 0)).any(axis=1) | (rule == "childless")
    for table in np.flatnonzero(need_a_look).tolist():
        if incomplete[table]:
            raise missing_age(layout, groups, table)
        labels, ages = groups.populations[table].labels, np.s_[table, : widths[table]]
        place = _place_of(layout, labels)
        moved, note = taken_for_childless(
            place, rule, women=women[ages], childless=childless[ages], not_stated=unstated[ages]
        )
        stated[ages] += moved
        if note:
            names_by_note[note].append(", ".join(labels))
        with blaming(place, Text("Check the women who did not state their children")):
            Survivorship(stated[ages], born[ages], dead[ages], grouped_by=layout.grouped_by)
    tables = Survivorship(stated, born, dead, grouped_by=layout.grouped_by)
    return each_table(tables, widths.tolist()), names_by_note


def _place_of(layout: Layout, labels: Iterable[str]) -> str:
    names = ", ".join(map(quoted, labels))
    return place_in(layout.grid.source, names) if names else layout.grid.source


def _parting(layout: Layout, reading: Reading) -> tuple[Layout, dict[str, int]]:
    """The columns of labels. Dates and sexes always part tables, so they are not among them."""
    always = {role: layout.columns[role] for role in ("date", "sex") if role in layout.columns}
    asked = [name for name in reading.by if header_key(name) not in always]
    columns = [layout.column_named(name) for name in (*layout.parts, *asked)]
    for role, column in layout.columns.items():
        if column in columns and role not in always:
            remedy = Text("Name a column of labels, such as the district")
            raise InputError(
                setting("by"), Text("the column {role} cannot part tables", role=role), remedy
            )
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
            remedy = Text("correct the counts")
            if offered("not_stated"):
                remedy = Text("give {setting}", setting=setting("not_stated", *NOT_STATED_RULES))
            notes.append(
                Text(
                    "{source}: did not use {name}. If the women include these, who did not state "
                    "their children, {remedy}.",
                    source=source,
                    name=name,
                    remedy=remedy,
                )
            )
        return
    needed = ["not_stated", "childless"] if reading.not_stated == "el-badry" else ["not_stated"]
    if lacking := [surfaces.column(role) for role in needed if role not in layout.columns]:
        cause = Text("{source} does not count those women", source=source)
        raise InputError(setting("not_stated"), cause, Text("Give {what}", what=listed(lacking)))


def _dated(layout: Layout, rows: Rows, given: object) -> tuple[Rows, list[str]]:
    """The rows with their dates. ``given`` replaces a file's one date, or picks among several."""
    source = layout.grid.source
    in_file = {date.year: date for _, date, _ in reversed(rows.populations) if date}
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
            notes.append(
                Text(
                    "{new} replaces {old} in {source}.",
                    new=new,
                    old=f"{min(in_file):.2f}",
                    source=source,
                )
            )
        return _with_date(rows, date), notes

    others = [f"{year:.2f}" for year in sorted(in_file) if year not in same]
    if not same:
        cause = Text("it holds several censuses, and none at {year}", year=f"{date.year:.2f}")
        remedy = Text(
            "Leave out {setting}, or give {others}",
            setting=setting("date"),
            others=listed(others, "or"),
        )
        raise InputError(source, cause, remedy)
    note = Text(
        "{source}: {setting} left out the rows dated {others}.",
        source=source,
        setting=setting("date"),
        others=listed(others),
    )
    rows = rows.of_populations(np.array([one.year in same for one in rows.populations]))
    return _with_date(rows, date) if refined else rows, [note] if others else []


def _with_date(rows: Rows, date: CensusDate) -> Rows:
    return replace(rows, populations=[one._replace(date=date) for one in rows.populations])


def _of_sex(layout: Layout, tables: list[Table], sex: str) -> list[Table]:
    """Each population's table for that sex. Boys and girls add up to both."""
    populations: dict[object, dict[str, Table]] = defaultdict(dict)
    for table in tables:
        populations[tuple(table.labels.values()), table.date][table.sex] = table
    chosen = []
    for sexes in populations.values():
        labels = next(iter(sexes.values())).labels.values()
        place = _place_of(layout, labels)
        if sex not in sexes and sexes.keys() == {"male", "female"}:
            counts = both_sexes(sexes["male"].counts, sexes["female"].counts)
            if counts is None:
                cause = Text(
                    "boys and girls cannot be added up, because their numbers of women differ"
                )
                raise InputError(place, cause, Text("Give all the women in the rows of each sex"))
            sexes[sex] = replace(sexes["male"], counts=counts, sex=sex)
        if sex not in sexes:
            raise InputError(
                place,
                Text("there are no rows for {children}", children=CHILDREN[sex]),
                Text("Leave out {setting}", setting=setting("sex")),
            )
        chosen.append(sexes[sex])
    return chosen
