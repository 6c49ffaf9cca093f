"""Births by order and duration of marriage: the beta-binomial model of chapter 3."""

from dataclasses import dataclass
from functools import cache
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, floats, only, ratio

INTERVALS, ORDERS = 20, 15
"""Of two years each, and of births."""
YEARS = 2 * INTERVALS
A_PLUS_B = 7.0
"""Fixes how much women differ, so that the pace a / (a + b) is the one parameter left."""


def births_by_interval(a: float, b: float) -> Floats:
    """The chance of a birth of each order (columns) in each interval (rows): equation 3.9.

    No woman stops.

    >>> births_by_interval(3.5, 3.5)[1, :2].tolist()
    [0.21875, 0.28125]
    """
    interval, order = np.ogrid[1 : INTERVALS + 1, 1 : ORDERS + 1]
    misses = np.maximum(interval - order, 0)
    return floats(_ways() * _rising(a)[order] * _rising(b)[misses] / _rising(a + b)[interval])


def _rising(start: float) -> Floats:
    return floats(np.cumprod([1.0, *(start + np.arange(INTERVALS))]))


@cache
def _ways() -> Floats:
    return floats([[comb(n, r) for r in range(ORDERS)] for n in range(INTERVALS)])


def reached_by_year(a: float, b: float) -> Floats:
    """The share who have reached each order after 1, 2, ... 40 years of marriage (section 5.2).

    The odd years lie on a cubic through four intervals, or at either end of an order's range on a
    parabola through three.
    """
    even = np.vstack([np.zeros(ORDERS), np.cumsum(births_by_interval(a, b), axis=0)])
    odd = np.zeros((INTERVALS, ORDERS))
    odd[1:-1] = (9 * (even[1:-2] + even[2:-1]) - even[:-3] - even[3:]) / 16
    odd[-1] = (3 * even[-1] + 6 * even[-2] - even[-3]) / 8
    first = np.arange(ORDERS)
    odd[first, first] = (6 * even[first + 1, first] - even[first + 2, first]) / 8
    odd = np.clip(odd, even[:-1], even[1:])
    return np.stack([odd, even[1:]], axis=1).reshape(YEARS, ORDERS)


@dataclass(frozen=True, eq=False)
class PaceFit:
    """The pace p = a / (a + b), with a + b = 7. NaN where the births allow none."""

    by_ratio: Floats
    """From Brass's ratios R1 to R4: first, and then second, births in successive intervals."""
    by_regression: Floats
    """From Farahani's regression of each order on the one before, starting with the second."""

    @property
    def pace(self) -> float:
        """From R4, which Brass prefers: premarital conceptions do not disturb it."""
        return float(self.by_ratio[3])


def fit_pace(births: ArrayLike) -> PaceFit:
    """Estimate the pace of childbearing from the births of one marriage cohort.

    The pace is p = a / (a + b), with a + b = 7: the mean chance of a birth in two years. The
    methods are those of Fernandez Castilla (1985), section 3.4. His printed ratio R4 has b where
    equation 3.10 and table 3.1 give b + 1, and we use b + 1.

    Parameters
    ----------
    births : array_like
        The counts, with a row for each two-year interval since marriage and a column for each birth
        order. There must be at least four intervals and two orders.

    Returns
    -------
    PaceFit
        `by_ratio` holds the pace from each of Brass's ratios R1 to R4, and `by_regression` that
        from Farahani's regression for each order from the second. `pace` is the one from R4, which
        premarital conceptions do not disturb. A pace that the births do not allow is NaN.

    Examples
    --------
    The first and second births of the thesis's table 3.1, whose pace is 0.5:

    >>> from childmort.calc import fit_pace
    >>> births = [[5000, 0], [2188, 2813], [1094, 2188], [602, 1477]]
    >>> round(fit_pace(births).pace, 3)
    0.5
    """
    births = floats(births)
    if births.ndim != 2 or births.shape[0] < 4 or births.shape[1] < 2 or not (births >= 0).all():
        raise ValueError(Text("births must be counts, for four intervals and two orders at least"))
    interval, order = np.array([[1, 2, 2, 3], [1, 1, 2, 2]])
    growth = ratio(births[interval, order - 1], births[interval - 1, order - 1])
    b = growth * (interval - order + 1) * (A_PLUS_B + interval) / interval - (interval - order)
    slopes = [_farahani(births[r:, r - 1], births[r:, r]) for r in range(1, births.shape[1])]
    return PaceFit(_pace(b), _pace(1 - floats(slopes)))


def _farahani(earlier: Floats, later: Floats) -> float:
    """The slope of Q on Q / K, which is 1 - b (equations 3.15 to 3.17)."""
    q = ratio(later, earlier)
    x, y = (q / np.arange(1, len(q) + 1))[~np.isnan(q)], q[~np.isnan(q)]
    if len(x) < 2:
        return np.nan
    return float(ratio((x - x.mean()) @ y, (x - x.mean()) @ (x - x.mean())))


def _pace(b: Floats) -> Floats:
    return only((b > 0) & (b < A_PLUS_B), 1 - b / A_PLUS_B)
