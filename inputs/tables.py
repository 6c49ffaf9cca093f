"""From checked rows to whole tables: one for each group, census date and sex."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..calc import Survivorship
from ..calc.indirect.survivorship import (
    CHILDBEARING_GROUPS,
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    GROUPINGS,
    both_sexes,
    group_labels,
)
from .dataset import CHILDREN, Dataset, Table
from .dates import CensusDate, read_date
from .doubts import count_doubts, label_doubts, role_option
from .errors import InputError, choose, listed, quoted
from .headers import Layout
from .rows import Row, read_rows, read_sex

_SAME_CENSUS = 0.06
"""Years: a date rounded to a tenth still names its census."""


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the user has said about the file."""

    by: Sequence[str] = ()
    date: object = None
    sex: str | None = None
    decimal: str | None = None
    calendar: str | None = None
    grouped_by: Sequence[str] = ()
    """How to tabulate records. "cohort" is by age, for changing fertility; "all" is every way that
    the file allows. A table is grouped as its header says."""
    sparse: bool = False
    """Whether a table may leave out the rows that have no women."""
    own_method: bool = False
    """Whether a workbook that serves just one method will do."""

    def __post_init__(self) -> None:
        given = [self.grouped_by] if isinstance(self.grouped_by, str) else self.grouped_by
        ways = [choose("--grouped-by", way, [*GROUPINGS, "cohort", "all"]) for way in given]
        object.__setattr__(self, "grouped_by", tuple(dict.fromkeys(ways)))
        if isinstance(self.by, str):
            object.__setattr__(self, "by", [self.by])


def read_dataset(layout: Layout, reading: Reading) -> Dataset:
    dataset = read_tables(layout, reading)
    doubts = (
        *count_doubts(layout.grid.source, dataset),
        *label_doubts(layout.grid.source, dataset),
    )
    return replace(dataset, warnings=(*dataset.warnings, *doubts))


def read_tables(layout: Layout, reading: Reading) -> Dataset:
    """Its warnings tell what was assumed, and not yet what is doubtful."""
    if reading.calendar is not None:
        remedy = "Leave it out, and give the Gregorian date with --date"
        raise InputError("--calendar", "it applies to survey records, not to a table", remedy)
    # Dates and sexes always part tables, so naming their columns changes nothing.
    always = {layout.columns.get("date"), layout.columns.get("sex")}
    columns = [layout.column_named(name) for name in reading.by]
    for role, column in layout.columns.items():
        if column in columns and column not in always:
            remedy = "Name a column of labels, such as the district"
            raise InputError("--by", f"the column {role} cannot part tables", remedy)
    by = {layout.headers[column]: column for column in columns if column not in always}
    rows, notes = read_rows(layout, by, reading.decimal)
    rows, date_notes = _dated(layout, rows, reading.date)
    sex = None if reading.sex is None else read_sex("--sex", reading.sex)

    groups: dict[object, list[Row]] = defaultdict(list)
    oldest: dict[float | None, int] = defaultdict(int)
    for row in rows:
        groups[row.labels, row.year, row.sex].append(row)
        oldest[row.year] = max(oldest[row.year], row.age)

    tables = []
    for group in groups.values():
        first = group[0]
        # All the tables of one census should reach 45-49, or stop at the same age before it.
        fewest = FEWEST_GROUPS if layout.grouped_by == "age" else FEWEST_DURATIONS
        reach = max(fewest, min(oldest[first.year] + 1, CHILDBEARING_GROUPS))
        if reading.sparse:
            lacking = set(range(max(reach, oldest[first.year] + 1))) - {row.age for row in group}
            group += [replace(first, age=age, women=0, born=0, dead=0) for age in lacking]
        counts = [(r.women, r.born, r.dead) for r in _every_age_once(layout, group, reach, by)]
        tables.append(
            Table(
                counts=Survivorship(*np.transpose(counts), grouped_by=layout.grouped_by),
                labels=dict(zip(by, first.labels, strict=True)),
                sex=first.sex or sex or "both",
                date=first.year,
                day=first.date.day if first.date else None,
            )
        )
    if sex and "sex" in layout.columns:
        tables = _of_sex(layout, tables, sex)
    return Dataset(tables=tuple(tables), warnings=(*layout.grid.notes, *notes, *date_notes))


def _dated(layout: Layout, rows: list[Row], given: object) -> tuple[list[Row], list[str]]:
    """The rows with their dates. ``given`` replaces a file's one date, or picks among several."""
    own: dict[float, CensusDate] = {row.date.year: row.date for row in rows[::-1] if row.date}
    if given is None:
        return rows, [date.note for date in own.values() if date.note][-3:]
    date = read_date("--date", given)
    same = [year for year in own if abs(year - date.year) <= _SAME_CENSUS]
    if len(own) > 1:
        if not same:
            years = listed([f"{year:.2f}" for year in sorted(own)], "or")
            cause = f"it holds several censuses, and none at {date.year:.2f}"
            raise InputError(layout.grid.source, cause, f"Leave out --date, or give {years}")
        others = listed([f"{year:.2f}" for year in sorted(own) if year not in same])
        notes = [f"{layout.grid.source}: --date left out the rows dated {others}."] * bool(others)
        return [row for row in rows if row.year in same], notes
    notes = [date.note] if date.note else []
    if own and not same:
        notes.append(f"--date {date.year:.2f} replaces {min(own):.2f} in {layout.grid.source}.")
    return [replace(row, date=date) for row in rows], notes


def _every_age_once(
    layout: Layout, rows: list[Row], reach: int, by: Mapping[str, int]
) -> list[Row]:
    grid, kind = layout.grid, "duration" if layout.duration_role else "age group"
    labels = group_labels(layout.grouped_by)
    within = f" in {quoted(', '.join(rows[0].labels))}" if by else ""
    seen: dict[int, Row] = {}
    for row in rows:
        if (first := seen.setdefault(row.age, row)) is not row:
            parting = [
                role_option(header, [grid.text(r.index, column) for r in (first, row)])
                or f"--by {quoted(header)}"
                for column, header in enumerate(layout.headers)
                if header
                and column not in layout.columns.values()
                and grid.text(row.index, column) != grid.text(first.index, column)
            ]
            cause = (
                f"{kind} {labels[row.age]} is repeated{within}, "
                f"after {grid.address(first.index, layout.columns['age_group'])}"
            )
            remedy = "Correct or remove one of the rows"
            if parting:
                remedy = f"If there are several tables, part them with {listed(parting, 'or')}"
            raise InputError(layout.place(row.index, "age_group"), cause, remedy)
    for age in range(max(reach, max(seen) + 1)):
        if age not in seen:
            neighbour = seen[min((a for a in seen if a > age), default=max(seen))]
            side = "before" if neighbour.age > age else "after"
            cause = f"{kind} {labels[age]} is missing{within}, {side} this row"
            remedy = "Add its row, with zeros if it has no women"
            raise InputError(layout.place(neighbour.index, "age_group"), cause, remedy)
    return [seen[age] for age in sorted(seen)]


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
