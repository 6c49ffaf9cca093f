"""Figures of several areas together, and of the whole between two dates."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, ratio


def joined_ratio(ratios: ArrayLike, shares: ArrayLike) -> float:
    """The ratio of some areas together, from their ratios and shares of the expected deaths.

    >>> joined_ratio([1.0, 2.0], [0.375, 0.125])
    1.25
    """
    shares = floats(shares)
    return float(ratio(shares @ floats(ratios), shares.sum()))


def change_over(years: float, reduction: ArrayLike) -> Floats:
    """A later rate over an earlier one, with limits, from the annual reduction and its limits.

    >>> change_over(10, [0.0693147, 0, 0.1386294]).round(3).tolist()
    [0.5, 0.25, 1.0]
    """
    return np.exp(-years * floats(reduction)[[0, 2, 1]])
