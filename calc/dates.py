"""Calendar dates as decimal years."""

from datetime import date

_COMMON_YEAR = 2001


def decimal_year(day: date) -> float:
    """Noon of that day, in a year of 365 days (Feeney 1976, the rule behind Display 3).

    29 February counts as 1 March.

    >>> round(decimal_year(date(1973, 12, 8)), 3)
    1973.936
    """
    days_in_earlier_months = (date(_COMMON_YEAR, day.month, 1) - date(_COMMON_YEAR, 1, 1)).days
    return day.year + (days_in_earlier_months + day.day - 0.5) / 365
