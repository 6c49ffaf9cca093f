"""The ways in: a file, a spreadsheet range, and a file with a standard life table."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..calc import Standard
from .dataset import Dataset
from .errors import InputError, printable
from .files import read_grids
from .grid import Grid
from .headers import Layout, find_layout, likeliest_header
from .numbers import read_counts
from .tables import Reading, read_dataset


def read_table(
    path: str | PathLike[str],
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Dataset:
    """Read a CSV or .xlsx table of women and their children by age group.

    The arguments are the command line's options of the same names; ``columns`` maps a role to
    the file's own header. Raises :class:`InputError`.
    """
    path = Path(path)
    layout = find_layout(read_grids(path, sheet), columns or {})
    by = [by] if isinstance(by, str) else by
    dataset = read_dataset(layout, Reading(by=by, date=date, sex=sex, decimal=decimal))
    # Warnings end up in reports, which should not show the folders of their author's computer.
    warnings = tuple(warning.replace(str(path), path.name, 1) for warning in dataset.warnings)
    return replace(dataset, source=printable(path.name), warnings=warnings)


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
