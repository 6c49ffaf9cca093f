"""Making a series of registered rates fit for a trend."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats

FEWEST_EXPECTED = 6
"""Deaths. With so many expected, one period in 400 has none."""


def over_completeness(q: ArrayLike, completeness: float) -> Floats:
    """A registered rate, where that share of the deaths is registered for each birth that is."""
    return floats(q) / completeness


def blocks(rates: Floats, births: Floats) -> list[int]:
    """The first year of each run of years in which enough deaths are expected, of the rarest rate.

    ``rates`` has a row for each. The runs do not depend on the years in which the deaths fell.

    >>> blocks(floats([[0.01, 0, 0.02, 0.01, 0.01]]), floats([400] * 5))
    [0, 2]
    """
    means = [row @ births / births.sum() for row in rates if births.sum() > 0]
    rarest = min((mean for mean in means if mean > 0), default=np.inf)
    if np.isinf(rarest):
        return list(range(len(births)))
    starts, held = [0], 0.0
    for year, count in enumerate(births):
        if held >= FEWEST_EXPECTED and rarest * births[year:].sum() >= FEWEST_EXPECTED:
            starts, held = [*starts, year], 0.0
        held += rarest * count
    return starts


def joined_up(modelled: Floats, measured: Floats, years: Floats) -> Floats:
    """A rate from a model, scaled to meet the same rate in the nearest years that have both.

    ``modelled`` has a row for the rate, and any for its limits.

    >>> joined_up(floats([[1, 1, 0.5]]), floats([2, 3, np.nan]), floats([1, 2, 3])).tolist()
    [[2.0, 3.0, 1.5]]
    """
    both = (modelled[0] > 0) & (measured > 0)
    if not both.any():
        return modelled
    return modelled * np.interp(years, years[both], measured[both] / modelled[0, both])
