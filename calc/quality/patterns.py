"""Patterns by age that mortality and populations usually follow."""

import numpy as np

from ..arrays import Floats
from ..lifetables.models import AGES, FAMILIES, model_tables
from .figures import Figure, counted


def model_child_mortality(q1: float) -> tuple[float, float]:
    """The lowest and highest 4q1 that go with this q(1) in the nine families; NaN beyond them."""
    found = []
    for family in FAMILIES:
        infant, under_five = model_tables(family, "both").qx[::-1, [0, AGES.index(5)]].T
        if infant[0] <= q1 <= infant[-1]:
            found.append(float(np.interp(q1, infant, 1 - (1 - under_five) / (1 - infant))))
    return min(found, default=np.nan), max(found, default=np.nan)


def against_steady_growth(women: Floats) -> list[Figure]:
    """Each age group's women over those of the best-fitting geometric series.

    Between 15 and 49, a stable population (Somoza 1980, section 3.8) is close to such a series.
    """
    groups = np.arange(len(women))
    expected = np.exp(np.polyval(np.polyfit(groups, np.log(women), 1), groups))
    return [counted(count / fitted, count) for count, fitted in zip(women, expected, strict=True)]
