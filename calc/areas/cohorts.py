"""Each area's deaths and expected deaths, from its counts of children by age."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, floats, ratio
from ..direct.rates import cohort_rates
from ..direct.results import INDICATORS
from .deaths import AreaDeaths

_FIVE_YEARS = 60


def deaths_in_cohorts(
    ages: Sequence[float], dead: Floats, alive: Floats, *, design_effect: float = 1.0
) -> AreaDeaths:
    """From the dead by age at death and the living by age, with a row for each area.

    An area's deaths over its expected deaths is its q(5) over the whole's. An area with no deaths,
    or with no q(5), expects the whole's deaths for each child born.
    """
    cell = np.s_[:, 0, list(INDICATORS).index("u5mr")]
    by_area = cohort_rates(ages, dead, alive).indicators.q[cell]
    sums = dead.sum(axis=0, keepdims=True), alive.sum(axis=0, keepdims=True)
    whole = cohort_rates(ages, *sums, design_effect=design_effect).indicators
    q5 = floats([whole.q[cell][0], whole.lower[cell][0], whole.upper[cell][0]])
    deaths, born = dead[:, floats(ages) < _FIVE_YEARS].sum(axis=1), (dead + alive).sum(axis=1)
    usual = born * np.nan_to_num(ratio(deaths.sum(), born.sum()))
    expected = np.where(by_area > 0, ratio(deaths * q5[0], by_area), usual)
    return AreaDeaths(
        deaths=deaths,
        expected=expected * np.nan_to_num(ratio(deaths.sum(), expected.sum())),
        children=born,
        design_effect=np.full(len(born), design_effect),
        cluster_effect=1.0,
        q5=q5,
        years_before=np.nan,
    )
