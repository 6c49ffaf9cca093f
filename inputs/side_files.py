"""Small files that go with the data: a life table, coefficients, and counts to fit a model to."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from ..calc import Coefficients, Standard
from ..calc.arrays import Floats, floats
from ..calc.castilla.fertility import INTERVALS, ORDERS
from ..calc.indirect.durations import MARRIAGE_AGES
from ..calc.indirect.survivorship import AGE_GROUPS, DURATIONS
from ..calc.lifetables.models import AGES, COALE_DEMENY_FAMILIES
from ..words.text import Text, listed
from .errors import InputError, blaming, choose, quoted
from .grid import Grid
from .parsing.ages import age_group_index, duration_index
from .parsing.named_columns import NamedColumns, named_columns
from .parsing.numbers import read_counts, small_number
from .source import Data, source_of


def _first_grid(data: Data, name: str) -> Grid:
    """Messages call data in memory by ``name``."""
    if isinstance(data, str | PathLike):
        from .files.sheets import read_grids

        return read_grids(Path(data))[0]
    return source_of(data, name=name).file.grids()[0]


def _counts(table: NamedColumns, names: Sequence[str]) -> Floats:
    """The numbers under these headers, with a row for each header."""
    numbers, _ = read_counts([table.cell(row, name) for row in table.rows for name in names])
    return floats(numbers).reshape(-1, len(names)).T


def read_standard(path: Data) -> Standard:
    """Read a life table of your own, for Feeney's and Brass's methods.

    Parameters
    ----------
    path : path, DataFrame or mapping
        A table with the headers `age` and `lx`, and one row for each age. The ages start 0, 1, 2,
        3, 4, 5. `lx` are the survivors to each age, on any radix.

    Returns
    -------
    Standard
        The life table's age pattern of mortality.

    Examples
    --------
    >>> from childmort.inputs import read_standard
    >>> read_standard({"age": range(6), "lx": [1000, 900, 880, 870, 865, 862]}).oldest_age
    5
    """
    return standard_in(_first_grid(path, Text("the life table")))


def standard_in(grid: Grid) -> Standard:
    table = named_columns(
        grid, ("age", "lx"), Text("Put the ages under 'age' and the survivors under 'lx'")
    )
    ages, lx = _counts(table, ("age", "lx"))
    with blaming(table.grid.source, Text("Correct the life table")):
        return Standard(ages, lx)


def read_marriages(path: Data) -> tuple[Floats, Floats]:
    """Completed ages, and the first marriages at each."""
    names = ("age", "marriages")
    grid = _first_grid(path, Text("the marriages"))
    ages, marriages = _counts(
        named_columns(grid, names, Text("Give a row for each single age")), names
    )
    if len(ages) < 2 or (np.diff(np.sort(ages)) != 1).any():
        cause = Text("the ages are not single years in an unbroken run")
        raise InputError(grid.source, cause, Text("Give a row for each age, with 0 for none"))
    return ages, marriages


def read_births_by_interval(path: Data) -> Floats:
    """A row for each two years of marriage, and a column for each order. What is absent is 0."""
    names = ("interval", "order", "births")
    grid = _first_grid(path, Text("the births"))
    table = named_columns(
        grid, names, Text("Give a row for each two-year interval and birth order")
    )
    births, seen = np.zeros((INTERVALS, ORDERS)), set()
    for row, (interval, order, count) in zip(table.rows, _counts(table, names).T, strict=True):
        if interval not in range(1, INTERVALS + 1) or order not in range(1, ORDERS + 1):
            remedy = Text(
                "Number the intervals 1 to {intervals}, and the orders 1 to {orders}",
                intervals=INTERVALS,
                orders=ORDERS,
            )
            raise InputError(table.cell(row, "interval")[0], Text("there is no such cell"), remedy)
        if (interval, order) in seen:
            raise InputError(
                table.cell(row, "interval")[0], Text("the row is repeated"), Text("Remove one")
            )
        seen.add((interval, order))
        births[int(interval) - 1, int(order) - 1] = count
    return births[: int(max(seen, default=(0,))[0])]


def read_coefficients(path: Data) -> Coefficients:
    """Read regression coefficients of your own, to use in place of derived multipliers.

    Parameters
    ----------
    path : path, DataFrame or mapping
        A table with one row for each family and group. By duration of marriage, its headers are
        `family`, `years_married`, `a`, `b` and `c`, and for the dates `e`, `f` and `g`. For
        changing fertility, they are `family`, `age_group`, `a` and `b`, and then `e` and `f`.

    Returns
    -------
    Coefficients
        The coefficients of each family and group.

    Examples
    --------
    Trussell's row for ages 25-29, from Somoza (1980), table 5.7:

    >>> from childmort.inputs import read_coefficients
    >>> row = {"family": ["west"], "age_group": ["25-29"], "a": [1.1776], "b": [-0.3828]}
    >>> read_coefficients(row).rows
    {('west', '25-29'): {'a': 1.1776, 'b': -0.3828}}
    """
    return coefficients_in(_first_grid(path, Text("the coefficients")))


def coefficients_in(grid: Grid) -> Coefficients:
    remedy = Text("Give family, years_married, a, b, c, e, f, g; or family, age_group, a, b, e, f")
    table = named_columns(grid, ("family", "a", "b"), remedy)
    by_marriage = "years_married" in table.places
    if (needed := "c" if by_marriage else "age_group") not in table.places or not table.rows:
        cause = (
            Text("it has no column {name}", name=needed) if table.rows else Text("it has no rows")
        )
        raise InputError(table.grid.source, cause, remedy)
    if not by_marriage and "c" in table.places:
        cause = Text("by age, the coefficients are those of changing fertility, which has no c")
        raise InputError(table.grid.source, cause, remedy)
    header, index, labels, ages, equations = (
        ("years_married", duration_index, DURATIONS, MARRIAGE_AGES, ("abc", "efg"))
        if by_marriage
        else ("age_group", age_group_index, AGE_GROUPS, AGES, ("ab", "ef"))
    )
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for row in table.rows:
        place, group = table.cell(row, header)[0], index(table.text(row, header))
        if group is None or group >= len(ages):
            cause = Text(
                "{text} is not a group of this method", text=quoted(table.text(row, header))
            )
            raise InputError(
                place, cause, Text("Use {choices}", choices=listed(labels[: len(ages)], "or"))
            )
        key = choose(*table.cell(row, "family"), COALE_DEMENY_FAMILIES), labels[group]
        if key in rows:
            raise InputError(
                place, Text("the family and group are repeated"), Text("Remove one row")
            )
        if table.text(row, "x") not in ("", str(ages[group])):
            cause = Text(
                "the multiplier of {group} must give q({age})", group=labels[group], age=ages[group]
            )
            raise InputError(table.cell(row, "x")[0], cause, Text("Use coefficients for that age"))
        letters, of_time = equations
        if any(table.text(row, letter) for letter in of_time):
            letters += of_time
        rows[key] = {letter: _coefficient(table, row, letter) for letter in letters}
    return Coefficients("marriage" if by_marriage else "age", rows)


def _coefficient(table: NamedColumns, row: int, letter: str) -> float:
    if letter not in table.places:
        raise InputError(
            table.grid.source, Text("it has no column {name}", name=letter), Text("Add it")
        )
    number = small_number(table.text(row, letter))
    if number is None:
        cause = Text("the coefficient {name} is not a number", name=letter)
        raise InputError(table.cell(row, letter)[0], cause, Text("Fill it in"))
    return number
