"""Errors in the dates and ages of a birth history."""

import numpy as np

from ..arrays import Bools, Floats, ratio
from .figures import Figure, counted

AROUND_12_MONTHS = (10, 11, 13, 14)


def weighted_count(weight: Floats, chosen: Bools) -> Figure:
    """Unequal weights make the count less sure, as Kish's effective size says."""
    weights = weight[chosen]
    return counted(
        weights.sum(), float(np.nan_to_num(ratio(weights.sum() ** 2, (weights**2).sum())))
    )


def heaping(age_at_death: Floats, weight: Floats) -> tuple[Figure, float]:
    """Deaths at 12 months over the mean of the two months on each side.

    Also the share by which infant deaths would rise if half of the excess were theirs.
    """
    at_12 = weighted_count(weight, age_at_death == 12)
    around = weighted_count(weight / len(AROUND_12_MONTHS), np.isin(age_at_death, AROUND_12_MONTHS))
    excess = max(at_12.value - around.value, 0)
    return at_12 / around, float(ratio(excess / 2, weight[age_at_death < 12].sum()))


def displacement(born: Floats, weight: Floats, boundary: Floats | float) -> Figure:
    """Births in the twelve months from the ``boundary`` on, over those in the twelve before."""
    year = (born - boundary) // 12
    return weighted_count(weight, year == 0) / weighted_count(weight, year == -1)
