"""The maternal age cohort method of Rajaratnam, Tran, Lopez and Murray (2010)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .. import data
from ..arrays import Floats, only, ratio
from ..flags import Flag, raised
from ..lifetables.conversion import Conversion, convert_qx
from ..lifetables.models import COALE_DEMENY_FAMILIES, model_tables, require_choice
from .estimates import Estimates, per_table, table_flags
from .survivorship import (
    CHILDBEARING_GROUPS,
    Survivorship,
    parity_of_both_sexes,
    require_grouping,
    successive_ratios,
)

RATE_LETTERS, TIME_LETTERS = "abcde", "fghmn"
_RATE_COLUMNS = ("q_intercept", "q_logit_dead", "q_parity", "q_p1_p2", "q_p2_p3")
_TIME_COLUMNS = ("t_intercept", "t_dead", "t_parity", "t_p1_p2", "t_p2_p3")
LARGEST_TERM = 10
"""Only impossible parities give a larger term, with which q(5) would be nearly 1."""
DEAD_PER = 1000
"""The equation of time takes the dead per 1,000 born. The method's page gives the evidence."""
YOUNG_GROUPS, LOWEST_FOR_YOUNG = 2, 0.05
"""Below this q(5), the simulations find the estimates from mothers under 25 far too high."""


@dataclass(frozen=True, eq=False)
class AgeCohortEstimates(Estimates):
    """The `Estimates` of `maternal_age_cohort`, in which `x` is 5 and `qx` is `q5`.

    It has all the attributes of `Estimates`, and these too.

    Attributes
    ----------
    parity_ratios : ndarray
        P1/P2 and P2/P3.
    parity_of_both_sexes : ndarray
        The parity that enters the equations. For boys or girls, it is `mean_parity` divided by
        their share of the births.
    parity_term : ndarray
        The part of the log odds of q(5) that does not depend on the proportion dead.
    odds : ndarray
        q(5) / (1 - q(5)), as the regression gives it.
    conversion : Conversion
        The steps from q(5) to q(1).
    """

    parity_ratios: Floats
    parity_of_both_sexes: Floats
    parity_term: Floats
    odds: Floats
    conversion: Conversion


@cache
def coefficients() -> dict[str, Floats]:
    """By their letters on the method's page, for ages 15-19 to 45-49."""
    columns = data.numbers("maternal-age-cohort", _RATE_COLUMNS + _TIME_COLUMNS).T
    return dict(zip(RATE_LETTERS + TIME_LETTERS, columns, strict=True))


def maternal_age_cohort(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
) -> AgeCohortEstimates:
    """Estimate under-five mortality by regressions that were fitted to real surveys.

    This is the maternal age cohort method of Rajaratnam and others (2010), without their country
    effects. It uses mothers aged 15 to 49. q(5) and its date need no model life table.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The Coale-Demeny family that gives q(1), the level and e0: "west", "north", "south" or
        "east". It does not change q(5).
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(5) becomes q(1): "interpolate" (between model life tables) or "logit".

    Returns
    -------
    AgeCohortEstimates
        q(5), q(1) and their date, for each age group.

    Examples
    --------
    >>> from childmort.calc import maternal_age_cohort
    >>> from childmort.inputs import read_example
    >>> result = maternal_age_cohort(read_example("panama").tables[0].counts)
    >>> f"q(5) = {result.q5[3]:.4f}, {result.years_before[3]:.1f} years before"
    'q(5) = 0.0745, 8.4 years before'
    """
    require_grouping(table, "age")
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    tables = model_tables(family, sex)
    groups = min(len(table.age_groups), CHILDBEARING_GROUPS)
    census_date = per_table("date", date, table)
    dead = table.proportion_dead[..., :groups]
    parity = parity_of_both_sexes(table, sex)[..., :groups]
    ratios = successive_ratios(table.mean_parity, 2)
    first, second = ratios[..., :1], ratios[..., 1:]

    # The regression is linear in the logarithms of the odds. As a power, it also holds at D = 0.
    a, b, c, d, e = (coefficients()[letter][:groups] for letter in RATE_LETTERS)
    parity_term = a + c * parity + d * first + e * second
    odds = ratio(dead, 1 - dead) ** b * np.exp(only(parity_term < LARGEST_TERM, parity_term))
    q5 = odds / (1 + odds)

    f, g, h, m, n = (coefficients()[letter][:groups] for letter in TIME_LETTERS)
    years_before = f + g * DEAD_PER * dead + h * parity + m * first + n * second
    years_before = only(years_before > 0, years_before)

    x = (5,) * groups
    conversion = convert_qx(q5, x, tables, convert)
    missing = ~np.isnan(dead) & (np.isnan(q5) | np.isnan(years_before))
    too_low = (np.arange(groups) < YOUNG_GROUPS) & (q5 < LOWEST_FOR_YOUNG)
    flags = {
        Flag.OUTSIDE_METHOD_RANGE: missing | too_low,
        Flag.OUTSIDE_LIFE_TABLE: ~np.isnan(q5) & np.isnan(conversion.row),
    }
    return AgeCohortEstimates(
        family=family,
        age_groups=table.age_groups[:groups],
        x=x,
        mean_parity=table.mean_parity[..., :groups],
        proportion_dead=dead,
        qx=q5,
        years_before=years_before,
        date=census_date[..., None] - years_before,
        q1=conversion.q1,
        q5=q5,
        level=conversion.level,
        e0=conversion.e0,
        flags=table_flags(table, census_date)[..., :groups] | raised(flags),
        parity_ratios=ratios,
        parity_of_both_sexes=parity,
        parity_term=parity_term,
        odds=odds,
        conversion=conversion,
    )
