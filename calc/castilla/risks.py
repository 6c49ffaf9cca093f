"""A child's survival by mother's age, birth order and concentration of births (section 2.5)."""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from .. import data
from ..arrays import Floats, Ints, floats

_BY_AGE = (1.96, -0.8109, 0.1725, -0.00944)
_BY_ORDER = (1.247, -0.312, 0.0817, -0.0045)
_BY_CONCENTRATION = (1.18, -0.31636, 0.07967, -0.003973)
_LAST_ON_CURVE, _HIGHER_ORDERS, _HIGHER_CONCENTRATION = 10, 1.90, 2.1
_HALF_YEARS = {1: 0.0324, 2: 0.0132}
"""The standard's chance of dying within half a year of these birthdays (appendix 1)."""


@cache
def _standard() -> tuple[Floats, Floats]:
    months, lx = data.numbers("castilla-standard", ("months", "lx")).T
    return months / 12, lx


def standard_survival(years: Floats) -> Floats:
    return np.interp(years, *_standard())


def years_exposed(surviving: Floats) -> Floats:
    """The age to which this share survives in the standard."""
    ages, lx = _standard()
    return np.interp(-surviving, -lx, ages)


def relative_risks(mother_age: Floats, order: Ints) -> tuple[Floats, Floats, Floats]:
    """A(y), P(r) and C(c): equations 2.4 to 2.6. Her age is in completed years."""
    table = data.numbers("castilla-concentration", ("from_age", *map(str, range(1, 15))))
    category = table[np.searchsorted(table[:, 0], mother_age, "right") - 1, order]
    return (
        floats(polyval((mother_age - 12) / 5, _BY_AGE)),
        np.where(order > _LAST_ON_CURVE, _HIGHER_ORDERS, polyval(order, _BY_ORDER)),
        np.where(
            category > _LAST_ON_CURVE, _HIGHER_CONCENTRATION, polyval(category, _BY_CONCENTRATION)
        ),
    )


def survival(years: Floats, mother_age: Floats, order: Ints) -> Floats:
    """Equations 2.1 to 2.3: her age counts in infancy, and the other two fade away by age 4."""
    by_age, by_order, by_concentration = relative_risks(mother_age, order)
    surviving = standard_survival(np.maximum(years, 4)) / standard_survival(np.array(4.0))
    for age in range(4):
        fading = 1 - age / 4
        risk = (1 + fading * (by_order - 1)) * (1 + fading * (by_concentration - 1))
        surviving = surviving * _through_year(age, years, risk * by_age if age == 0 else risk)
    return surviving


def _through_year(age: int, years: Floats, risk: Floats) -> Floats:
    """Where exposure ends within the year, the risk acts apart on its last, unfinished step."""
    ages, lx = _standard()
    in_year = (ages >= age) & (ages <= age + 1)
    steps, left = ages[in_year], lx[in_year] / lx[in_year][0]
    if age in _HALF_YEARS:
        steps, left = np.insert(steps, 1, age + 0.5), np.insert(left, 1, 1 - _HALF_YEARS[age])
    finished = left[np.maximum(np.searchsorted(steps, years, "right") - 1, 0)]
    return (1 - risk * (1 - finished)) * (1 - risk * (1 - np.interp(years, steps, left) / finished))
