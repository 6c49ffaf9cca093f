"""The rows below a header, each checked by itself."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from ...calc.indirect.survivorship import group_labels
from .. import surfaces
from ..errors import InputError, listed, quoted
from ..grid import cell_text
from ..layouts.layout import Layout
from ..parsing.ages import Span, is_left_out, is_name, is_other_duration, span_of
from ..parsing.dates import CensusDate, read_date
from ..parsing.numbers import is_error_text, is_number, possible_numbers
from ..parsing.sexes import read_sex, sexes_named
from .amounts import Amounts, amount_roles, has_classes, read_amounts


@dataclass(frozen=True, kw_only=True)
class Row:
    index: int
    age: int
    """0 for 15-19."""
    years: Span
    """The years of its age group that it covers, from 0 to 4."""
    labels: tuple[str, ...]
    date: CensusDate | None
    sex: str | None
    amounts: Amounts

    @property
    def year(self) -> float | None:
        return self.date.year if self.date else None


def read_rows(
    layout: Layout, by: Mapping[str, int], decimal: str | None, with_unstated: bool
) -> tuple[list[Row], list[str]]:
    """The rows of the age groups, and notes on the rest and on what was assumed."""
    unused = () if with_unstated or has_classes(layout) else ("childless", "not_stated")
    roles = [role for role in amount_roles(layout) if role not in unused]
    ages, notes = _age_rows(layout, roles)
    amounts, assumed = read_amounts(layout, list(ages), roles, decimal)
    dates: dict[object, CensusDate] = {}
    column = layout.columns.get("sex")
    sexes = {} if column is None else sexes_named([*{layout.grid.text(r, column) for r in ages}])
    rows = []
    for (row, (age, years)), row_amounts in zip(ages.items(), amounts, strict=True):
        date = sex = None
        if "date" in layout.columns:
            value = _filled(layout, row, layout.columns["date"])
            date = dates[value] = dates.get(value) or read_date(layout.place(row, "date"), value)
        if column is not None:
            text = cell_text(_filled(layout, row, column))
            sex = sexes[text] or read_sex(layout.place(row, "sex"), text)
        labels = tuple(cell_text(_filled(layout, row, column)) for column in by.values())
        rows.append(
            Row(
                index=row,
                age=age,
                years=years,
                labels=labels,
                date=date,
                sex=sex,
                amounts=row_amounts,
            )
        )
    return rows, notes + assumed


def _age_rows(layout: Layout, roles: list[str]) -> tuple[dict[int, tuple[int, Span]], list[str]]:
    grid, ages, left_out = layout.grid, {}, {}
    by_age = layout.grouped_by == "age"
    if by_age:
        start, is_other, article, kind, usual = 15, is_left_out, "an", "age group", "15-19, 20-24"
    else:
        start, is_other, article, kind, usual = 0, is_other_duration, "a", "duration", "0-4, 5-9"
    end = start + 5 * len(group_labels(layout.grouped_by))
    body = range(layout.first_row, len(grid.rows))
    labels = {row: grid.text(row, layout.columns["age_group"]) for row in body}
    spans = {label: span for label in set(labels.values()) if (span := span_of(label))}
    # Where no other single years stand beside it, 15 is the start of 15-19.
    single = sum(start < a == b < end and a % 5 > 0 for a, b in spans.values()) > 1
    for row, label in labels.items():
        first, last = spans.get(label, (end, end))
        last = first + 4 if first == last and not single else last
        if start <= first <= last < end and first // 5 == last // 5:
            ages[row] = (first - start) // 5, (first % 5, last % 5)
            continue
        texts = [text for column in range(len(grid.rows[row])) if (text := grid.text(row, column))]
        # A footnote may spill a number into one column; a row of data has numbers in them all.
        has_counts = all(is_number(layout.value(row, role)) for role in roles)
        # A row with a name and no age gives the totals of an area. A lost age is missed later.
        name = label or next(iter(texts), "")
        is_total_row = is_other(name) or is_name(label)
        if has_counts and not is_total_row:
            cause = (
                f"{quoted(label)} is not {article} {kind}" if label else f"the {kind} is missing"
            )
            remedy = f"Use five-year groups: {usual} and so on"
            raise InputError(layout.place(row, "age_group"), cause, remedy)
        if by_age and not layout.exact and (first, last) in ((0, 4), (5, 9)) and label[:1] != "1":
            _refuse_durations(layout, row)
        if texts:
            left_out[grid.row_name(row)] = label or texts[0]
    if not ages:
        raise InputError(grid.source, "there are no rows of counts", f"Add {usual} and so on")
    return ages, [f"{grid.source}: left out {_rows_named(left_out)}."] if left_out else []


def _refuse_durations(layout: Layout, row: int) -> None:
    roles = [role for role in ("children_born", "mean_born") if role in layout.columns]
    if any(number > 0 for role in roles for number in possible_numbers(layout.value(row, role))):
        ways = [surfaces.column("years_married"), surfaces.column("years_since_first_birth")]
        remedy = f"If these are durations, give {listed(ways, 'or')}"
        raise InputError(layout.place(row, "age_group"), "girls under 10 have children", remedy)


def _rows_named(labels: Mapping[str, str]) -> str:
    """Name each label once, at its first row. The keys are names such as "row 3"."""
    first_rows: dict[str, str] = {}
    for row_name, label in labels.items():
        first_rows.setdefault(label, row_name.split(maxsplit=1)[1])
    parts = []
    for label, uses in Counter(labels.values()).items():
        more = f", and {uses - 1:,} more like it" if uses > 1 else ""
        parts.append(f"{first_rows[label]} ({quoted(label)}{more})")
    word = next(iter(labels)).split()[0]
    return f"{word}s {listed(parts)}" if len(labels) > 1 else f"{word} {listed(parts)}"


def _filled(layout: Layout, row: int, column: int) -> object:
    grid, value = layout.grid, layout.grid.value(row, column)
    if grid.kind != "text" and is_error_text(value):
        cause, remedy = "the cell holds a spreadsheet error", "Mend its formula"
    elif not cell_text(value):
        cause, remedy = "the cell is empty", "Repeat the value in every row of its table"
    else:
        return value
    raise InputError(f"{grid.place(row, column)} ({layout.headers[column]})", cause, remedy)
