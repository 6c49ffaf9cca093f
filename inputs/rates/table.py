"""Rates that were worked out elsewhere: from vital registration, or from a survey's report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...calc.arrays import Floats, floats, ratio
from ..errors import InputError, listed, quoted
from ..layouts.layout import Layout
from ..parsing.dates import years_of
from ..parsing.headers import ROWS_SEARCHED, header_key
from ..parsing.numbers import as_number, decimal_marks, read_counts, small_number
from ..parsing.vocabulary import BLANK, TOTAL
from ..parsing.words import plain
from ..source import Source

RATES = ("nnmr", "imr", "u5mr")
_DEATHS = {"nnmr": "neonatal_deaths", "imr": "infant_deaths"}
_COUNTS = ("births", *_DEATHS.values())
ROLES = ("year", *RATES, *(f"{rate}_se" for rate in RATES), *_COUNTS)
_ALIASES = {"period": "year", "years": "year", "nmr": "nnmr", "q1": "imr", "q5": "u5mr"}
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
    """The header row with years and a rate or deaths, if the file has one."""
    names = _ALIASES | {role: role for role in ROLES}
    names = {name: role for name, role in names.items() if role not in source.named}
    names |= {header_key(name): role for role, name in source.named.items() if role in ROLES}
    found = []
    for grid in source.file.grids():
        for row, cells in enumerate(grid.rows[:ROWS_SEARCHED]):
            headers = [grid.text(row, column) for column in range(len(cells))]
            roles = [names.get(header_key(header)) for header in headers]
            if "year" in roles and {*RATES, *_DEATHS.values()} & set(roles):
                if twice := [role for role in ROLES if roles.count(role) > 1]:
                    cause = f"two columns hold {twice[0]}"
                    raise InputError(f"{grid.source}, row {row + 1}", cause, "Rename or remove one")
                columns = {role: i for i, role in enumerate(roles) if role}
                found.append(Layout(grid, row + 1, columns, headers))
                break
    if len(found) > 1:
        cause = f"there are rates in {found[1].grid.source} too"
        raise InputError(found[0].grid.source, cause, "Choose one with --sheet")
    return found[0].within(source.part) if found else None


def read_rates(source: Source, layout: Layout, per: float, decimal: str | None) -> Rates:
    for role, name in source.named.items():
        if role not in layout.columns:
            remedy = f"Give one of {listed(ROLES, 'or')}, and a header that the file has"
            raise InputError("--column", f"{role} = {quoted(name)} is not found", remedy)
    rows, notes = _rows(layout)
    unread = [h for i, h in enumerate(layout.headers) if h and i not in layout.columns.values()]
    if unread := [quoted(own) for own in unread if not (source.part and own == source.part[0])]:
        notes.append(f"{layout.grid.source}: did not read the columns {listed(unread)}.")
    values = {role: np.full(len(rows), np.nan) for role in ROLES}
    for role in layout.columns.keys() - {"year"}:
        texts = (plain(layout.grid.text(row, layout.columns[role])) for row in rows)
        filled = [i for i, text in enumerate(texts) if text not in _NO_FIGURE]
        cells = [(layout.place(rows[i], role), layout.value(rows[i], role)) for i in filled]
        if role in _COUNTS:
            values[role][filled], assumed = read_counts(cells, decimal)
            notes += assumed
        else:
            values[role][filled] = [_rate(*cell, decimal) / per for cell in cells]
    q = {rate: values[rate] for rate in RATES}
    for rate, deaths in _DEATHS.items():
        if deaths in layout.columns and "births" not in layout.columns:
            raise InputError(layout.grid.source, f"{deaths} needs births", "Add that column")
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
        raise InputError(place, f"{quoted(value)} is not a rate", "Write a number, or nothing")
    return number


def _rows(layout: Layout) -> tuple[list[int], list[str]]:
    """Those with a year, in their order. Where some are labelled as totals, those alone."""
    grid, spans, left_out = layout.grid, {}, []
    for row in range(layout.first_row, len(grid.rows)):
        label = grid.text(row, layout.columns["year"])
        if grid.kind == "text" and any(grid.rows[row][len(layout.headers) :]):
            remedy = "Remove separators inside numbers, or give the column a header"
            raise InputError(f"{grid.source}, row {row + 1}", "it has too many cells", remedy)
        if span := years_of(label):
            spans[row] = span
        elif label[:1].isdecimal():
            cause = f"{quoted(label)} is not a year or a period"
            raise InputError(layout.place(row, "year"), cause, "Write 1970, or 1970-1974")
        elif any(grid.rows[row]):
            left_out.append(str(row + 1))
    if not spans:
        raise InputError(grid.source, "there are no rows of rates", "Add one for each year")
    if len(set(spans.values())) < len(spans):
        totals = [r for r in spans if any(plain(str(cell)) in TOTAL for cell in grid.rows[r])]
        spans = {row: spans[row] for row in totals or spans}
    rows = sorted(spans, key=spans.__getitem__)
    for before, row in pairwise(rows):
        if spans[row][0] < spans[before][1]:
            cause = f"these years are also in row {before + 1}"
            remedy = "Give each once: a fiscal year as 2000/01, and beside regions' rows a 'total'"
            raise InputError(layout.place(row, "year"), cause, remedy)
    return rows, [f"{grid.source}: left out rows {listed(left_out)}."] * bool(left_out)


def _require_possible(layout: Layout, rows: list[int], q: Mapping[str, Floats], per: float) -> None:
    every = floats([q[rate] for rate in RATES])
    unit = f"The rates are read per {per:g}: if they are not, give per = 1, 100, 1000 or 10000"
    if not np.fmax.reduce(every, axis=None) >= _LOWEST:
        raise InputError(layout.grid.source, "no rate reaches 1 per 1,000", unit)
    faults = {
        "a rate is too high to be true": (every > _HIGHEST, unit),
        "a rate at younger ages exceeds one that includes it": (
            every < np.fmax.accumulate(every),
            "Check that nnmr, imr and u5mr are in the right columns",
        ),
    }
    for cause, (wrong, remedy) in faults.items():
        if wrong.any():
            row = rows[int(wrong.any(axis=0).argmax())]
            raise InputError(f"{layout.grid.source}, row {row + 1}", cause, remedy)
