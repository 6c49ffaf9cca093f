"""The numbers in IGME's files, which may have either decimal mark."""

import math

from ....words.text import Text
from ...errors import InputError, quoted
from ...grid import Grid, cell_text
from ...parsing.dates import YEARS
from ...parsing.numbers import small_number

_NOT_GIVEN = ("", "na", "n/a", "nan", "-", ".")
DOWNLOAD_AGAIN = Text("Download the file again, and use it unchanged")


def rate_in(grid: Grid, row: int, column: int) -> float:
    """A probability, from a figure per 1,000. NaN if the cell is empty."""
    value = grid.value(row, column)
    if cell_text(value).lower() in _NOT_GIVEN:
        return math.nan
    number = small_number(value)
    if number is None or not 0 <= number < 1000:
        raise InputError(
            grid.place(row, column),
            Text("{value} is not a rate per 1,000", value=quoted(value)),
            DOWNLOAD_AGAIN,
        )
    return number / 1000


def date_in(grid: Grid, row: int, column: int) -> float:
    """A year with its fraction. NaN if the cell is empty."""
    value = grid.value(row, column)
    if cell_text(value).lower() in _NOT_GIVEN:
        return math.nan
    number = small_number(value)
    if number is None or not YEARS[0] <= number <= YEARS[1]:
        raise InputError(
            grid.place(row, column),
            Text("{value} is not a date such as 2014.5", value=quoted(value)),
            DOWNLOAD_AGAIN,
        )
    return number
