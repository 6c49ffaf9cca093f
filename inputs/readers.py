"""The ways in: a file, a spreadsheet range, and a file with a standard life table."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..calc import Standard
from .births.counts import read_age_counts
from .births.data import BirthData
from .births.histories import read_histories
from .dataset import Dataset
from .errors import InputError
from .files import read_grids
from .grid import Grid
from .headers import Layout, find_layout, likeliest_header
from .numbers import read_counts
from .records.kinds import counts_women, kind_of
from .records.roles import Source
from .tables import Reading, read_dataset
from .women.tabulate import read_women


def read_table(
    path: str | PathLike[str],
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    calendar: str | None = None,
) -> Dataset:
    """Read a table of women and their children by age group, or tabulate a file of women.

    The arguments are the command line's options of the same names; ``columns`` maps a role to
    the file's own header. Raises :class:`InputError`.
    """
    source = Source(Path(path), sheet, columns or {})
    reading = Reading(by=by, date=date, sex=sex, decimal=decimal, calendar=calendar)
    return read_dataset_from(source, reading)


def read_births(
    path: str | PathLike[str],
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    calendar: str | None = None,
) -> BirthData:
    """Read a file of birth histories, or counts of dead and living children by age.

    The arguments are as for :func:`read_table`.
    """
    source = Source(Path(path), sheet, columns or {})
    reading = Reading(by=by, date=date, sex=sex, decimal=decimal, calendar=calendar)
    return read_birth_data(source, reading)


def read_any(source: Source, reading: Reading) -> Dataset | BirthData:
    """Whatever the file holds, in as much detail as it has."""
    if kind_of(source) in ("births", "counts"):
        return read_birth_data(source, reading)
    return read_dataset_from(source, reading, each_sex=True)


def read_dataset_from(source: Source, reading: Reading, each_sex: bool = False) -> Dataset:
    # A summary table comes before any records that another sheet of its workbook holds.
    tabled = any("women" in likeliest_header(own, {}).columns for own in source.file.sheets)
    kind = "table" if tabled else kind_of(source)
    if kind in ("births", "counts"):
        cause = (
            "this file lists children, so it lacks the childless women whom the indirect methods "
            "need, and their estimates would be biased"
        )
        remedy = "Give the women's file (DHS IR, MICS wm), or use 'childmort direct' on this one"
        raise InputError(source.file.source, cause, remedy)
    if kind == "women":
        dataset = read_women(source, reading, each_sex=each_sex)
    else:
        grids = source.file.grids(whole=counts_women(source))
        dataset = read_dataset(find_layout(grids, source.named), reading)
    return replace(dataset, source=source.name, warnings=source.short(dataset.warnings))


def read_birth_data(source: Source, reading: Reading) -> BirthData:
    kind = kind_of(source)
    if kind == "women" or counts_women(source):
        cause = "this file counts women's children, and has no row for each birth"
        remedy = "Give the births file (DHS BR, MICS bh), or use 'childmort estimate' on this one"
        raise InputError(source.file.source, cause, remedy)
    data = read_age_counts(source, reading) if kind == "counts" else read_histories(source, reading)
    return replace(data, source=source.name, warnings=source.short(data.warnings))


def read_range(rows: Sequence[Sequence[object]], reading: Reading) -> Dataset:
    """Read a range with headers, or four bare columns: age group, women, born, surviving."""
    grid = Grid("table", rows, "range")
    # Words above the counts are headers, known or not: they could say that the dead come last.
    worded = any(
        sum(grid.text(row, column)[:1].isalpha() for column in range(len(cells))) >= 3
        for row, cells in enumerate(rows)
    )
    if worded or likeliest_header(grid, {}).columns:
        return read_dataset(find_layout([grid], {}), reading)
    roles = ("age_group", "women", "children_born", "children_surviving")
    if any(len(row) != len(roles) for row in rows):
        remedy = "Select age group, women, children born and children surviving"
        raise InputError("table", "a range without headers must have four columns", remedy)
    return read_dataset(Layout(grid, 0, {role: i for i, role in enumerate(roles)}), reading)


def read_standard(path: str | PathLike[str]) -> Standard:
    """Read a life table for Feeney's method: a header row ``age, lx``, then one row an age."""
    grid = read_grids(Path(path))[0]
    for top, cells in enumerate(grid.rows):
        headers = [grid.text(top, column).casefold() for column in range(len(cells))]
        if "age" in headers and "lx" in headers:
            break
    else:
        remedy = "Put the ages under 'age' and the survivors under 'lx'"
        raise InputError(grid.source, "no row has the headers 'age' and 'lx'", remedy)
    columns = headers.index("age"), headers.index("lx")
    rows = [r for r in range(top + 1, len(grid.rows)) if any(grid.text(r, c) for c in columns)]
    numbers, _ = read_counts([(grid.place(r, c), grid.value(r, c)) for r in rows for c in columns])
    try:
        return Standard(numbers[::2], numbers[1::2])
    except ValueError as error:
        raise InputError(grid.source, str(error), "Correct the life table") from None
