"""Reading flat rows for a chart: their numbers, flags, dates and populations."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from ...calc import Flag
from ...calc.arrays import Bools, Floats
from ...inputs.errors import choose
from ..terms import RATES

Row = Mapping[str, Any]
Rows = Sequence[Row]

INDICATOR_OF_RATE = {"q1": "imr", "q5": "u5mr"}
_SEX_NAMES = {"both": "both sexes", "male": "boys", "female": "girls"}


def read_rate(rate: str) -> str:
    return choose("rate", rate, list(INDICATOR_OF_RATE))


def rate_label(rate: str) -> str:
    """The label of an axis that shows q1 or q5."""
    return f"{RATES[INDICATOR_OF_RATE[rate]]}, per 1,000 live births"


def numbers(rows: Rows, column: str) -> Floats:
    """A column's values, with NaN where a row has none."""
    return np.array([row.get(column) for row in rows], dtype=np.float64)


def per_1000(rows: Rows, column: str) -> Floats:
    return 1000 * numbers(rows, column)


def flagged(rows: Rows, flags: Flag) -> Bools:
    """Whether each row has any of these flags."""
    codes = set(flags.codes)
    raised = [(row["flags"] or "").split(";") for row in rows]
    return np.array([not codes.isdisjoint(of_row) for of_row in raised], dtype=bool)


def has_columns(rows: Rows, *columns: str) -> bool:
    return bool(rows) and all(column in rows[0] for column in columns)


def time_column(rows: Rows) -> str:
    """The column that places the rows in time: the date, unless a census or survey has none."""
    if any(row["date"] is None and row["years_before"] is not None for row in rows):
        return "years_before"
    return "date"


def grouped(rows: Rows, *columns: str) -> list[list[Row]]:
    """The rows that agree in these columns, in the order in which they first appear."""
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row.get(column) for column in columns), []).append(row)
    return list(groups.values())


def populations(
    rows: Rows, first_column: str, also: Sequence[str] = ()
) -> list[tuple[str, list[Row]]]:
    """Each population's name and rows. The name is empty if there is only one population.

    The user's own columns of groups stand before ``first_column``, the first of ours. ``also``
    names columns of ours that tell populations apart, such as the sex.
    """
    if not rows:
        return []
    columns = [*takewhile(lambda column: column != first_column, rows[0]), *also]
    varying = [column for column in columns if len({row.get(column) for row in rows}) > 1]
    return [
        (", ".join(_label(column, group[0][column]) for column in varying), group)
        for group in grouped(rows, *varying)
    ]


def _label(column: str, value: str | float | None) -> str:
    if column == "sex":
        return _SEX_NAMES.get(str(value), str(value))
    if column == "census_date" and not isinstance(value, str):
        return "no date" if value is None else f"data of {value:.1f}"
    if str(value)[:1].isdigit() and column != "census_date":
        return f"{column} {value}"  # A number alone would not say what it counts.
    return str(value)
