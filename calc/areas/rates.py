"""From the areas' ratios to their rates and their changes.

Every array has three rows: the estimate, its lower limit and its upper limit.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, only, ratio
from ..differentials.ratios import independent_ratio


def scaled_rates(ratios: Floats, whole: ArrayLike, *, with_its_error: bool) -> Floats:
    """Each area's q(5): its ratio times the whole's rate, so that the areas average to that rate.

    The limits are those of the ratio alone, or they also carry the error of ``whole``. They are
    NaN if they should carry it and it has no limits. A rate of 1 or more is NaN too.

    >>> scaled_rates(floats([[2], [1], [3]]), [0.05, 0.04, 0.06], with_its_error=False).round(2)
    array([[0.1 ],
           [0.05],
           [0.15]])
    """
    whole = floats(whole)
    rates = ratios * whole[0]
    if with_its_error:
        rates[1:] = _product(ratios, whole)[1:]
    return only(rates[0] < 1, np.minimum(rates, 1))


def area_changes(earlier: Floats, later: Floats, whole_change: ArrayLike = (1, 1, 1)) -> Floats:
    """Each area's later q(5) over its earlier one, from its ratios in two independent sources.

    ``whole_change`` is the whole's later rate over its earlier one. Give its estimate three times
    to leave out its error. Without it, the result is the area's change relative to the whole's.
    """
    return _product(independent_ratio(later, earlier), floats(whole_change))


def _product(by_area: Floats, factor: Floats) -> Floats:
    return independent_ratio(by_area, ratio(1, factor[[0, 2, 1], None]))
