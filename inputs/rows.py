"""The rows below a header, each checked by itself."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..calc.lifetables.models import SEXES
from .ages import age_group_index, duration_index, is_left_out, is_other_duration
from .dates import CensusDate, read_date
from .errors import InputError, choose, listed, quoted
from .grid import cell_text
from .headers import COUNT_ROLES, Layout
from .numbers import is_error_text, possible_numbers, read_counts

MOST_CHILDREN_PER_WOMAN = 20

SEX_WORDS = {
    **{sex: sex for sex in SEXES},
    **dict.fromkeys(("m", "males", "boy", "boys"), "male"),
    **dict.fromkeys(("f", "females", "girl", "girls"), "female"),
    **dict.fromkeys(("both sexes", "total", "all"), "both"),
}


@dataclass(frozen=True)
class Row:
    index: int
    age: int
    """0 for 15-19."""
    labels: tuple[str, ...]
    date: CensusDate | None
    sex: str | None
    women: float
    born: float
    dead: float

    @property
    def year(self) -> float | None:
        return self.date.year if self.date else None


def read_sex(place: str, value: object) -> str:
    return choose(place, SEX_WORDS.get(cell_text(value).casefold(), cell_text(value)), SEXES)


def read_rows(
    layout: Layout, by: Mapping[str, int], decimal: str | None
) -> tuple[list[Row], list[str]]:
    """The rows of the age groups, and notes on the rest and on what was assumed."""
    roles = [role for role in COUNT_ROLES if role in layout.columns]
    ages, notes = _age_rows(layout, roles)
    cells = [(layout.place(row, role), layout.value(row, role)) for row in ages for role in roles]
    numbers, assumed = read_counts(cells, decimal)
    rows = []
    for position, (row, age) in enumerate(ages.items()):
        own = numbers[position * len(roles) : (position + 1) * len(roles)]
        date = sex = None
        if "date" in layout.columns:
            date = read_date(
                layout.place(row, "date"), _filled(layout, row, layout.columns["date"])
            )
        if "sex" in layout.columns:
            sex = read_sex(layout.place(row, "sex"), _filled(layout, row, layout.columns["sex"]))
        labels = tuple(cell_text(_filled(layout, row, column)) for column in by.values())
        counts = _consistent(layout, row, dict(zip(roles, own, strict=True)))
        rows.append(Row(row, age, labels, date, sex, *counts))
    return rows, notes + assumed


def _age_rows(layout: Layout, roles: list[str]) -> tuple[dict[int, int], list[str]]:
    grid, ages, left_out = layout.grid, {}, []
    index, is_other, kind, usual = (
        (age_group_index, is_left_out, "an age group", "15-19, 20-24")
        if layout.grouped_by == "age"
        else (duration_index, is_other_duration, "a duration", "0-4, 5-9")
    )
    for row in range(layout.first_row, len(grid.rows)):
        label = grid.text(row, layout.columns["age_group"])
        age = index(label)
        if age is not None:
            _refuse_spilled_cells(layout, row)
            ages[row] = age
            continue
        texts = [text for column in range(len(grid.rows[row])) if (text := grid.text(row, column))]
        # A footnote may spill a number into one column; a row of data has numbers in them all.
        has_counts = all(possible_numbers(layout.value(row, role)) for role in roles)
        if has_counts and not is_other(label) and (label or not is_other(texts[0])):
            cause = (
                f"{quoted(label)} is not {kind}"
                if label
                else f"the {kind.split(' ', 1)[1]} is missing"
            )
            remedy = f"Use five-year groups: {usual} and so on"
            raise InputError(layout.place(row, "age_group"), cause, remedy)
        if texts:
            left_out.append(f"{row + 1 - grid.added_rows} ({quoted(label or texts[0])})")
    if not ages:
        raise InputError(grid.source, "there are no rows of counts", f"Add {usual} and so on")
    which = "row" if len(left_out) == 1 else "rows"
    return ages, [f"{grid.source}: left out {which} {listed(left_out)}."] if left_out else []


def _refuse_spilled_cells(layout: Layout, row: int) -> None:
    """In a text file, 2,980 without quotes pushes every later count one column on."""
    grid = layout.grid
    if grid.kind == "text":
        width = max(i for i, header in enumerate(layout.headers) if header) + 1
        for column in range(width, len(grid.rows[row])):
            if grid.text(row, column):
                remedy = "Remove separators inside numbers, or give the column a header"
                raise InputError(grid.place(row, column), "the cell has no header above it", remedy)


def _filled(layout: Layout, row: int, column: int) -> object:
    grid, value = layout.grid, layout.grid.value(row, column)
    if grid.addresses and is_error_text(value):
        cause, remedy = "the cell holds a spreadsheet error", "Mend its formula"
    elif not cell_text(value):
        cause, remedy = "the cell is empty", "Repeat the value in every row of its table"
    else:
        return value
    raise InputError(f"{grid.place(row, column)} ({layout.headers[column]})", cause, remedy)


def _consistent(layout: Layout, row: int, counts: dict[str, float]) -> tuple[float, float, float]:
    """Women, children born and children dead, if the row is possible."""
    women, born = counts["women"], counts["children_born"]
    for role, state in (("children_surviving", "surviving"), ("children_dead", "dead")):
        if counts.get(role, 0) > born:
            cause = (
                f"more children are {state} ({cell_text(counts[role])}) "
                f"than were born ({cell_text(born)})"
            )
            raise InputError(layout.place(row, role), cause, "Check both against the source")
    if born > MOST_CHILDREN_PER_WOMAN * women:
        cause = f"{cell_text(women)} women cannot have borne {cell_text(born)} children"
        remedy = "Check both against the source, and their thousands separators"
        raise InputError(layout.place(row, "women"), cause, remedy)
    if "children_dead" not in counts:
        return women, born, born - counts["children_surviving"]
    dead = counts["children_dead"]
    total = dead + counts.get("children_surviving", born - dead)
    # Weighted counts, each rounded by itself, can miss their sum by one.
    if not math.isclose(total, born, abs_tol=min(1.0, born / 200)):
        cause = f"surviving and dead add up to {cell_text(total)}, but {cell_text(born)} were born"
        remedy = "Correct them, and leave children of unknown survival out of those born"
        raise InputError(layout.place(row, "children_dead"), cause, remedy)
    return women, born, dead
