"""Calendar dates as decimal years and as century months."""

from datetime import date
from typing import TypeVar

from .arrays import Floats

_Number = TypeVar("_Number", float, Floats)
_COMMON_YEAR = 2001


def decimal_year(day: date) -> float:
    """Turn a day into a decimal year.

    The time is noon of that day, in a year of 365 days. This is the rule behind Display 3 of Feeney
    (1976).

    Parameters
    ----------
    day : datetime.date
        The day. 29 February counts as 1 March.

    Returns
    -------
    float
        The year and its fraction.

    Examples
    --------
    >>> from datetime import date
    >>> from childmort.calc import decimal_year
    >>> round(decimal_year(date(1973, 12, 8)), 3)
    1973.936
    """
    days_in_earlier_months = (date(_COMMON_YEAR, day.month, 1) - date(_COMMON_YEAR, 1, 1)).days
    return day.year + (days_in_earlier_months + day.day - 0.5) / 365


def century_month(year: _Number, month: _Number) -> _Number:
    """The count of months that surveys use for dates: January 1900 is 1."""
    return (year - 1900) * 12 + month


def year_and_month(month: float) -> tuple[int, int]:
    """A century month in the calendar.

    >>> year_and_month(century_month(2009, 12))
    (2009, 12)
    """
    years, months = divmod(int(month) - 1, 12)
    return 1900 + years, months + 1


def month_start(month: _Number) -> _Number:
    """The start of a century month, as a decimal year."""
    return 1900 + (month - 1) / 12


def month_of(year: _Number) -> _Number:
    """The century month that holds a decimal year, which may have been rounded to two places.

    >>> month_of(2015.08), month_of(2015.07)
    (1382.0, 1381.0)
    """
    return (year - 1900 + 0.005) * 12 // 1 + 1
