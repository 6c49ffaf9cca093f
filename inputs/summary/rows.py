"""The rows below a header, checked and held as columns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...calc.arrays import Bools, Ints
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, group_labels
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted
from ..grid import cell_text, rows_named, with_remark
from ..layouts.layout import Layout
from ..parsing.ages import Span, is_left_out, is_name, is_other_duration, span_of
from ..parsing.dates import CensusDate, read_date
from ..parsing.numbers import is_error_text, is_number, possible_numbers
from ..parsing.sexes import read_sex, sexes_named
from .amounts import Amounts, amount_roles, has_classes, read_amounts


class Population(NamedTuple):
    """Whom a row counts."""

    labels: tuple[str, ...]
    date: CensusDate | None
    sex: str | None

    @property
    def year(self) -> float | None:
        return self.date.year if self.date else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows:
    """Each array has an element for each row of an age."""

    populations: Sequence[Population]
    """In the order of their first rows."""
    population: Ints
    """The row's place among ``populations``."""
    index: Ints
    """Its place in the grid."""
    age: Ints
    """0 for 15-19."""
    years: Ints
    """The first and the last year of its age group that it covers, from 0 to 4, on a last axis."""
    amounts: Amounts

    def of_populations(self, wanted: Bools) -> "Rows":
        kept = wanted[self.population]
        return Rows(
            populations=list(compress(self.populations, wanted)),
            population=(np.cumsum(wanted) - 1)[self.population[kept]],
            index=self.index[kept],
            age=self.age[kept],
            years=self.years[kept],
            amounts=Amounts(*(values[kept] for values in self.amounts)),
        )


def read_rows(
    layout: Layout, by: Mapping[str, int], decimal: str | None, with_unstated: bool
) -> tuple[Rows, list[str]]:
    """The rows of the age groups, and notes on the rest and on what was assumed."""
    unused = () if with_unstated or has_classes(layout) else ("childless", "not_stated")
    roles = [role for role in amount_roles(layout) if role not in unused]
    ages, notes = _age_rows(layout, roles)
    indices = list(ages)
    amounts, assumed = read_amounts(layout, indices, roles, decimal)
    populations, population = _populations(layout, indices, list(by.values()))
    spans = np.array(list(ages.values()))
    rows = Rows(
        populations=populations,
        population=population,
        index=np.array(indices),
        age=spans[:, 0] // 5,
        years=spans % 5,
        amounts=amounts,
    )
    return rows, notes + assumed


def _populations(
    layout: Layout, rows: Sequence[int], by: Sequence[int]
) -> tuple[list[Population], Ints]:
    """The populations, each read at its first row, and the place of each row's among them."""
    grid, dates_at, sexes_at = layout.grid, layout.columns.get("date"), layout.columns.get("sex")
    date_cells = [None] * len(rows) if dates_at is None else grid.values(rows, dates_at)
    sex_texts = [""] * len(rows) if sexes_at is None else grid.texts(rows, sexes_at)
    keys = zip(date_cells, sex_texts, *(grid.texts(rows, column) for column in by), strict=True)
    places: dict[object, int] = {}
    population = np.array([places.setdefault(key, len(places)) for key in keys])

    populations = []
    dates: dict[object, CensusDate] = {}
    sexes = {} if sexes_at is None else sexes_named([*{*sex_texts}])
    for first in np.unique(population, return_index=True)[1].tolist():
        row, date, sex = rows[first], None, None
        if dates_at is not None:
            value = _filled(layout, row, dates_at)
            date = dates[value] = dates.get(value) or read_date(layout.place(row, "date"), value)
        if sexes_at is not None:
            text = cell_text(_filled(layout, row, sexes_at))
            sex = sexes[text] or read_sex(layout.place(row, "sex"), text)
        labels = tuple(cell_text(_filled(layout, row, column)) for column in by)
        populations.append(Population(labels, date, sex))
    return populations, population


def _age_rows(layout: Layout, roles: list[str]) -> tuple[dict[int, Span], list[str]]:
    """The years that each row of an age covers, counted from the start of the first group."""
    grid, ages, left_out = layout.grid, {}, {}
    by_age = layout.grouped_by == "age"
    if by_age:
        start, is_other, usual = 15, is_left_out, "15-19, 20-24"
    else:
        start, is_other, usual = 0, is_other_duration, "0-4, 5-9"
    end = start + 5 * len(group_labels(layout.grouped_by))
    body = range(layout.first_row, len(grid.rows))
    labels = grid.texts(body, layout.columns["age_group"])
    spans = {label: span for label in set(labels) if (span := span_of(label))}
    # Where no other single years stand beside it, 15 is the start of 15-19.
    single = sum(start < a == b < end and a % 5 > 0 for a, b in spans.values()) > 1
    if not single:
        spans = {label: (a, a + 4 if a == b else b) for label, (a, b) in spans.items()}
    usable = {
        label: (first - start, last - start)
        for label, (first, last) in spans.items()
        if start <= first <= last < end and first // 5 == last // 5
    }
    for row, label in zip(body, labels, strict=True):
        if label in usable:
            # A form, such as our workbook's, has rows for older women that are often left empty.
            is_optional = by_age and usable[label][0] >= 5 * CHILDBEARING_GROUPS
            if is_optional and not any(cell_text(layout.value(row, role)) for role in roles):
                left_out[grid.row_name(row)] = label
            else:
                ages[row] = usable[label]
            continue
        texts = [text for column in range(len(grid.rows[row])) if (text := grid.text(row, column))]
        # A footnote may spill a number into one column; a row of data has numbers in them all.
        has_counts = all(is_number(layout.value(row, role)) for role in roles)
        # A row with a name and no age gives the totals of an area. A lost age is missed later.
        name = label or next(iter(texts), "")
        is_total_row = is_other(name) or is_name(label)
        if has_counts and not is_total_row:
            cause = _no_group(label, by_age)
            remedy = Text("Use five-year groups: {usual} and so on", usual=usual)
            raise InputError(layout.place(row, "age_group"), cause, remedy)
        if (
            by_age
            and not layout.exact
            and spans.get(label) in ((0, 4), (5, 9))
            and label[:1] != "1"
        ):
            _refuse_durations(layout, row)
        if texts:
            left_out[grid.row_name(row)] = label or texts[0]
    if not ages:
        raise InputError(
            grid.source,
            Text("there are no rows of counts"),
            Text("Add {usual} and so on", usual=usual),
        )
    return ages, [
        Text("{source}: left out {rows}.", source=grid.source, rows=_rows_named(left_out))
    ] if left_out else []


def _no_group(label: str, by_age: bool) -> str:
    if not label:
        return Text("the age group is missing") if by_age else Text("the duration is missing")
    if by_age:
        return Text("{label} is not an age group", label=quoted(label))
    return Text("{label} is not a duration", label=quoted(label))


def _refuse_durations(layout: Layout, row: int) -> None:
    roles = [role for role in ("children_born", "mean_born") if role in layout.columns]
    if any(number > 0 for role in roles for number in possible_numbers(layout.value(row, role))):
        ways = [surfaces.column("years_married"), surfaces.column("years_since_first_birth")]
        remedy = Text("If these are durations, give {ways}", ways=listed(ways, "or"))
        raise InputError(
            layout.place(row, "age_group"), Text("girls under 10 have children"), remedy
        )


def _rows_named(labels: Mapping[str, str]) -> str:
    """Name each label once, at its first row. The keys are names such as "row 3"."""
    first_rows: dict[str, str] = {}
    for row_name, label in labels.items():
        first_rows.setdefault(label, row_name)
    remarks = [
        Text("{label}, and {count:n} more like it", label=quoted(label), count=uses - 1)
        if uses > 1
        else quoted(label)
        for label, uses in Counter(labels.values()).items()
    ]
    return rows_named(list(first_rows.values()), remarks, len(labels))


def _filled(layout: Layout, row: int, column: int) -> object:
    grid, value = layout.grid, layout.grid.value(row, column)
    if grid.kind != "text" and is_error_text(value):
        cause, remedy = Text("the cell holds a spreadsheet error"), Text("Mend its formula")
    elif not cell_text(value):
        cause, remedy = (
            Text("the cell is empty"),
            Text("Repeat the value in every row of its table"),
        )
    else:
        return value
    raise InputError(with_remark(grid.place(row, column), layout.headers[column]), cause, remedy)
