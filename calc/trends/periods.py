"""Means of a series over periods of several years."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats

PERIOD = 5
"""Years. The errors of birth histories were fitted to periods of this length."""
_GAP = 0.6
"""Years. Dates are rounded, so periods that follow one another may not quite meet."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Periods:
    """An element for each, the latest first."""

    date: Floats
    years: Floats
    q: Floats
    error: Floats
    """The standard error, as a share of ``q``."""
    accepted: Bools


def lengthened(short: Periods) -> Periods:
    """Each rate is the mean of its parts, by their lengths, and their errors are independent.

    A period ends at a gap, and where the verdict on the estimates changes.

    >>> ones = np.ones(6)
    >>> long = lengthened(Periods(
    ...     date=2019.5 - np.arange(6), years=ones, q=np.array([3, 4, 5, 6, 7, 9]) / 100,
    ...     error=0.1 * ones, accepted=ones > 0))
    >>> long.date.tolist(), long.q.round(3).tolist(), long.error.round(3).tolist()
    ([2017.5, 2014.5], [0.05, 0.09], [0.046, 0.1])
    """
    starts, held = [0], float(short.years[0])
    for i in range(1, len(short.date)):
        gap = short.date[i - 1] - short.date[i] - (short.years[i - 1] + short.years[i]) / 2
        full = held + short.years[i] / 2 >= PERIOD
        if full or gap > _GAP or short.accepted[i] != short.accepted[i - 1]:
            starts.append(i)
            held = 0.0
        held += short.years[i]

    def total(values: Floats) -> Floats:
        return np.add.reduceat(values, starts)

    years, deaths = total(short.years), short.years * short.q
    variance = total(np.where(deaths > 0, deaths * short.error, 0) ** 2)
    return Periods(
        date=total(short.years * short.date) / years,
        years=years,
        q=total(deaths) / years,
        error=np.sqrt(variance) / np.maximum(total(deaths), 1e-12),
        accepted=short.accepted[starts],
    )


def mean_over(date: float, years: float, dates: Floats, values: Floats) -> float:
    """Of a series, over the period around a date. Beyond its ends, it stays as it is there.

    >>> round(mean_over(2001, 2, np.array([2000, 2001, 2002]), np.array([1, 1, 0.8])), 9)
    0.95
    """
    moments = date + years * np.linspace(-0.495, 0.495, 100)
    return float(np.interp(moments, dates, values).mean())
