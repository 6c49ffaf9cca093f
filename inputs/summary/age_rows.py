"""One table's rows in order: every age group once, with single years added up."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...calc.indirect.survivorship import group_labels, usual_groups
from .. import surfaces
from ..errors import InputError, listed, quoted
from ..layouts.labels import columns_to_part_by, parting_settings
from ..layouts.layout import Layout
from ..parsing.meanings import meaning_of
from ..parsing.numbers import is_number
from .amounts import Amounts
from .doubts import role_setting
from .rows import Row

_WHOLE = (0, 4)


def five_year_groups(layout: Layout, rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The groups, and the rows left out, such as those of an old last group that stops short."""
    groups: dict[int, dict[tuple[int, int], Row]] = defaultdict(dict)
    for row in rows:
        if (first := groups[row.age].setdefault(row.years, row)) is not row:
            raise _repeated(layout, first, row)
    found, left_out = [], []
    for age, by_years in groups.items():
        whole = by_years.pop(_WHOLE, None)
        parts = list(by_years.values())
        years = sorted(year for first, last in by_years for year in range(first, last + 1))
        if years == list(range(5)):
            sums = Amounts(*map(sum, zip(*(row.amounts for row in parts), strict=True)))
            found.append(whole or replace(parts[0], years=_WHOLE, amounts=sums))
        elif whole:
            found.append(whole)
            left_out += parts
        elif age == max(groups) >= usual_groups(layout.grouped_by):
            left_out += parts
        else:
            cause = f"the years of {_group(layout, parts[0])} do not each come once"
            remedy = "Give every single year, with zeros if it has no women"
            raise InputError(layout.place(parts[0].index, "age_group"), cause, remedy)
    return found, left_out


def every_age(layout: Layout, rows: Sequence[Row], reach: int) -> list[Row]:
    seen = {row.age: row for row in rows}
    for age in range(max(reach, max(seen) + 1)):
        if age not in seen:
            neighbour = seen[min((a for a in seen if a > age), default=max(seen))]
            side = "before" if neighbour.age > age else "after"
            group, within = _group(layout, replace(neighbour, age=age)), _within(neighbour)
            cause = f"{group} is missing{within}, {side} this row"
            remedy = "Add its row, with zeros if it has no women"
            raise InputError(layout.place(neighbour.index, "age_group"), cause, remedy)
    return [seen[age] for age in sorted(seen)]


def _group(layout: Layout, row: Row) -> str:
    kind = "duration" if layout.duration_role else "age group"
    return f"{kind} {group_labels(layout.grouped_by)[row.age]}"


def _within(row: Row) -> str:
    return f" in {quoted(', '.join(row.labels))}" if row.labels else ""


def _repeated(layout: Layout, first: Row, row: Row) -> InputError:
    grid, ages = layout.grid, layout.columns["age_group"]
    parting = [
        role_setting(header, [grid.text(r.index, column) for r in (first, row)])
        or parting_settings(layout, [column])
        for column, header in enumerate(layout.headers)
        if header
        and column not in layout.columns.values()
        and not (meaning_of([header]).role and is_number(grid.value(row.index, column)))
        and grid.text(row.index, column) != grid.text(first.index, column)
    ]
    label = _group(layout, row) if row.years == _WHOLE else quoted(grid.text(row.index, ages))
    cause = f"{label} is repeated{_within(row)}, after {grid.address(first.index, ages)}"
    remedy = "Correct or remove one of the rows"
    if parting:
        remedy = f"If there are several tables, part them with {listed(parting, 'or')}"
    if len(needed := columns_to_part_by(layout)) > 1:
        remedy = f"If there are several tables, part them with {parting_settings(layout, needed)}"
    if "women" in layout.columns and all(
        r.amounts.born < r.amounts.women / 20 for r in (first, row)
    ):
        name = layout.headers[layout.columns["women"]]
        advice = surfaces.column("frequency", name)
        remedy = f"If a row counts the women who gave those answers, give {advice}"
    return InputError(layout.place(row.index, "age_group"), cause, remedy)
