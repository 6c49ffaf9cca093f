"""IGME's published estimates, from the workbook with three rows for each country."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....calc.arrays import Floats, floats
from ....words.text import Text
from ...errors import InputError
from ...grid import Grid
from ...parsing.named_columns import NamedColumns, header_row, named_columns
from ...parsing.words import plain
from ...source import Source
from .cells import DOWNLOAD_AGAIN, date_in, rate_in
from .countries import Country, choose_country, rows_by_country

_MARKS = ("iso_code", "country_name")
_BOUNDS = ("uncertainty_bounds*", "uncertainty_bounds")
_ROWS = ("median", "lower", "upper")
_YEAR = re.compile(r"\d{4}([.,]5)?")
_EDITION = re.compile(r"\(un igme\) in (\d{4})")
_TITLES = {
    "u5mr": re.compile(r"under.(five|5) mortality rate"),
    "imr": re.compile(r"infant mortality rate"),
    "nnmr": re.compile(r"(?<!post.)\bneonatal mortality rate"),
}


@dataclass(frozen=True, eq=False)
class Published:
    """An element for the middle of each year, the earliest first."""

    date: Floats
    median: Floats
    lower: Floats
    """With ``upper``, the 90% bounds."""
    upper: Floats


@dataclass(frozen=True, eq=False)
class Reference:
    country: Country
    edition: str
    """The year of publication. Empty if the file does not give it."""
    rates: Mapping[str, Published]


def holds_estimates(source: Source) -> bool:
    return any(source.has_header_row((*_MARKS, name)) for name in _BOUNDS)


def read_reference(source: str, grids: Sequence[Grid], wanted: str | None) -> Reference:
    """Only a sheet's title tells its rates from other rates, and from numbers of deaths."""
    tables, titles = {}, ""
    for grid in grids:
        if header_row(grid, _MARKS) is not None:
            table = named_columns(grid, _MARKS, DOWNLOAD_AGAIN)
            title = _title(table)
            names = [name for name, words in _TITLES.items() if words.search(title)]
            if len(names) == 1 and "sex" not in table.places:
                tables.setdefault(names[0], table)
                titles += title
    if not tables:
        cause = Text(
            "no sheet has IGME's estimates of a mortality rate, by country and for both sexes"
        )
        remedy = Text(
            "Give its workbook of under-five mortality as downloaded, with the title rows"
        )
        raise InputError(source, cause, remedy)
    rows = {name: rows_by_country(table, "iso_code") for name, table in tables.items()}
    country = choose_country(source, wanted, list(next(iter(rows.values()))))
    rates = {
        name: _published(tables[name], by_country[country])
        for name, by_country in rows.items()
        if country in by_country
    }
    edition = _EDITION.search(titles)
    return Reference(country, edition[1] if edition else "", rates)


def _title(table: NamedColumns) -> str:
    grid = table.grid
    above = [(row, column) for row in range(table.header) for column in range(len(grid.rows[row]))]
    return plain(" ".join(grid.text(*cell) for cell in above))


def _published(table: NamedColumns, rows: Sequence[int]) -> Published:
    grid = table.grid
    bounds = next((name for name in table.places if name in _BOUNDS), "")
    labels = [plain(table.text(row, bounds)) for row in rows]
    place = grid.row_place(rows[0])
    if sorted(labels) != sorted(_ROWS):
        cause = Text("the country does not have one row each for Lower, Median and Upper")
        raise InputError(place, cause, DOWNLOAD_AGAIN)
    columns = [c for c in table.places.values() if _YEAR.fullmatch(grid.text(table.header, c))]
    years = [date_in(grid, table.header, c) for c in columns]
    rates = floats(
        [
            [rate_in(grid, row, column) for column in columns]
            for row in (rows[labels.index(label)] for label in _ROWS)
        ]
    )
    known = [i for i in np.argsort(years) if (rates[:, i] > 0).all()]
    if not known:
        raise InputError(place, Text("the country has no estimates"), DOWNLOAD_AGAIN)
    return Published(np.floor(years)[known] + 0.5, *rates[:, known])
