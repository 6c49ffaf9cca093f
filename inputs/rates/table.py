"""Rates that were worked out elsewhere: from vital registration, or from a survey's report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...calc.arrays import Floats, floats, ratio
from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import rows_named
from ..layouts.layout import Layout
from ..parsing.dates import years_of
from ..parsing.headers import find_header, roles_by_header
from ..parsing.numbers import as_number, decimal_marks, read_counts, small_number
from ..parsing.roles import DEATHS_OF_RATE, RATE_COUNT_ROLES, RATE_ROLES, RATES
from ..parsing.vocabulary import BLANK, RATE_ALIASES, TOTAL
from ..parsing.words import plain
from ..source import Source
from ..surfaces import setting

_NO_FIGURE = BLANK | {"..", "...", "–", "\u2014"}
_HIGHEST, _LOWEST = 0.6, 0.001
"""No population has mortality above the first, nor all its rates below the second."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Rates:
    """An element for each year or period, the earliest first. NaN is not given."""

    source: str
    warnings: tuple[str, ...]
    labels: Sequence[str]
    start: Floats
    end: Floats
    q: Mapping[str, Floats]
    se: Mapping[str, Floats]
    births: Floats


def rates_layout(source: Source) -> Layout | None:
    """The table under a header row with years and a rate or deaths, if the file has one."""
    named = {role: name for role, name in source.named.items() if role in RATE_ROLES}
    role_of = roles_by_header(RATE_ALIASES | {role: role for role in RATE_ROLES}, named)

    def is_complete(keys: Sequence[str]) -> bool:
        roles = {role_of.get(key) for key in keys}
        return "year" in roles and not roles.isdisjoint([*RATES, *DEATHS_OF_RATE.values()])

    found = []
    for grid in source.file.grids():
        header = find_header(grid.rows, is_complete, enough=1)
        if not header.score:
            continue
        roles = [role_of.get(key) for key in header.keys]
        if twice := [role for role in RATE_ROLES if roles.count(role) > 1]:
            cause = Text("two columns hold {role}", role=twice[0])
            raise InputError(grid.row_place(header.row), cause, Text("Rename or remove one"))
        columns = {role: column for column, role in enumerate(roles) if role}
        found.append(
            Layout(grid=grid, first_row=header.row + 1, columns=columns, headers=header.names)
        )
    if len(found) > 1:
        cause = Text("there are rates in {source} too", source=found[1].grid.source)
        raise InputError(
            found[0].grid.source, cause, Text("Choose one with {setting}", setting=setting("sheet"))
        )
    return found[0].within(source.part) if found else None


def read_rates(source: Source, layout: Layout, per: float, decimal: str | None) -> Rates:
    for role, name in source.named.items():
        if role not in layout.columns:
            remedy = Text(
                "Give one of {names}, and a header that the file has",
                names=listed(RATE_ROLES, "or"),
            )
            raise InputError(
                setting("column"),
                Text("{role} = {name} is not found", role=role, name=quoted(name)),
                remedy,
            )
    rows, notes = _rows(layout)
    unread = [h for i, h in enumerate(layout.headers) if h and i not in layout.columns.values()]
    if source.part:
        unread = [header for header in unread if header != source.part[0]]
    if unread:
        names = listed([*map(quoted, unread)])
        notes.append(
            Text(
                "{source}: did not read the columns {names}.",
                source=layout.grid.source,
                names=names,
            )
        )
    values = {role: np.full(len(rows), np.nan) for role in RATE_ROLES}
    for role in layout.columns.keys() - {"year"}:
        texts = (plain(layout.grid.text(row, layout.columns[role])) for row in rows)
        filled = [i for i, text in enumerate(texts) if text not in _NO_FIGURE]
        cells = [(layout.place(rows[i], role), layout.value(rows[i], role)) for i in filled]
        if role in RATE_COUNT_ROLES:
            values[role][filled], assumed = read_counts(cells, decimal)
            notes += assumed
        else:
            values[role][filled] = [_rate(*cell, decimal) / per for cell in cells]
    q = {rate: values[rate] for rate in RATES}
    for rate, deaths in DEATHS_OF_RATE.items():
        if deaths in layout.columns and "births" not in layout.columns:
            raise InputError(
                layout.grid.source,
                Text("{deaths} needs births", deaths=deaths),
                Text("Add that column"),
            )
        q[rate] = np.where(np.isnan(q[rate]), ratio(values[deaths], values["births"]), q[rate])
    _require_possible(layout, rows, q, per)
    labels = [layout.grid.text(row, layout.columns["year"]) for row in rows]
    start, end = floats([years_of(label) or () for label in labels]).T
    return Rates(
        source=source.name,
        warnings=source.short([*layout.grid.notes, *notes]),
        labels=labels,
        start=start,
        end=end,
        q=q,
        se={rate: values[f"{rate}_se"] for rate in RATES},
        births=values["births"],
    )


def _rate(place: str, value: object, decimal: str | None) -> float:
    number = as_number(value, decimal_marks(decimal)[0]) if decimal else small_number(value)
    if number is None or number < 0:
        raise InputError(
            place,
            Text("{value} is not a rate", value=quoted(value)),
            Text("Write a number, or nothing"),
        )
    return number


def _rows(layout: Layout) -> tuple[list[int], list[str]]:
    """The rows with a year, in order. Where years repeat, only the rows labelled as totals."""
    grid, spans, left_out = layout.grid, {}, []
    for row in range(layout.first_row, len(grid.rows)):
        label = grid.text(row, layout.columns["year"])
        if grid.kind == "text" and any(grid.rows[row][len(layout.headers) :]):
            remedy = Text("Remove separators inside numbers, or give the column a header")
            raise InputError(grid.row_place(row), Text("it has too many cells"), remedy)
        if span := years_of(label):
            spans[row] = span
        elif label[:1].isdecimal():
            cause = Text("{value} is not a year or a period", value=quoted(label))
            raise InputError(layout.place(row, "year"), cause, Text("Write 1970, or 1970-1974"))
        elif any(grid.rows[row]):
            left_out.append(grid.row_name(row))
    if not spans:
        raise InputError(
            grid.source, Text("there are no rows of rates"), Text("Add one for each year")
        )
    if len(set(spans.values())) < len(spans):
        totals = [r for r in spans if any(plain(str(cell)) in TOTAL for cell in grid.rows[r])]
        spans = {row: spans[row] for row in totals or spans}
    rows = sorted(spans, key=spans.__getitem__)
    for before, row in pairwise(rows):
        if spans[row][0] < spans[before][1]:
            cause = Text("these years are also in {row}", row=grid.row_name(before))
            remedy = Text(
                "Give each once: a fiscal year as 2000/01, and beside regions' rows a 'total'"
            )
            raise InputError(layout.place(row, "year"), cause, remedy)
    if not left_out:
        return rows, []
    return rows, [Text("{source}: left out {rows}.", source=grid.source, rows=rows_named(left_out))]


def _require_possible(layout: Layout, rows: list[int], q: Mapping[str, Floats], per: float) -> None:
    every = floats([q[rate] for rate in RATES])
    advice = setting("per", "1", "100", "1000", "10000")
    unit = Text(
        "The rates are read per {per:g}: if they are not, give {advice}", per=per, advice=advice
    )
    if not np.fmax.reduce(every, axis=None) >= _LOWEST:
        raise InputError(layout.grid.source, Text("no rate reaches 1 per 1,000"), unit)
    faults = {
        Text("a rate is too high to be true"): (every > _HIGHEST, unit),
        Text("a rate at younger ages exceeds one that includes it"): (
            every < np.fmax.accumulate(every),
            Text("Check that nnmr, imr and u5mr are in the right columns"),
        ),
    }
    for cause, (wrong, remedy) in faults.items():
        if wrong.any():
            row = rows[int(wrong.any(axis=0).argmax())]
            raise InputError(layout.grid.row_place(row), cause, remedy)
