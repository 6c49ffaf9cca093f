"""Brass's multipliers, and his variant for a known decline, both computed from his model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, only, ratio
from ..flags import Flag, raised
from ..lifetables.logits import Standard, brass_general, inverse_logit, logit
from ..lifetables.models import AGES
from ..roots import find_roots
from .derived import located
from .estimates import Estimates, per_table, table_flags
from .polynomial import EARLIEST_ONSET, births_by_year, onsets_from_ratios
from .survivorship import CHILDBEARING_GROUPS, Survivorship, require_grouping, successive_ratios

STEEPEST_DECLINE = 0.1
"""In logits a year: mortality halves within four years. Under a rise, x need not be unique."""
_YEARS = 45
_INFANT_POWER = 3 / 7
"""q(x) = q(1) x^p under age 1. This p gives L(0) = 0.3 + 0.7 l(1)."""


@dataclass(frozen=True, eq=False)
class BrassEstimates(Estimates):
    """:class:`Estimates`, with Brass's steps."""

    onset: Floats
    """s, from P2/P3: one for each table."""
    multiplier: Floats
    """k(i). Under a known decline it is 1, and x is solved for."""
    alpha: Floats
    """The logit of q(x) less the standard's."""


def brass(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    standard: Standard | None = None,
    decline: float | None = None,
) -> BrassEstimates:
    """Estimate child mortality with Brass's multipliers, from mothers aged 15 to 49.

    The multipliers and their time location are computed from his model.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    standard : Standard, optional
        The age pattern of mortality, which also turns q(x) into q(1) and q(5). The default is
        Brass's general standard.
    decline : float, optional
        A known yearly fall in the logit 0.5 ln(q / (1 - q)) from one birth cohort to the next, from
        0 to 0.1. With it, each proportion dead is q(x) of the cohort born x years ago (Somoza 1980,
        section 5.3). The rates are then that cohort's, and the date is that of its birth.

    Returns
    -------
    Estimates
        The estimates for each age group. They also have `onset` (s, the age at which childbearing
        starts, from P2/P3), `multiplier` (k, which is 1 under a known decline) and `alpha` (the
        logit of q(x) less that of the standard).

    Examples
    --------
    Colombia in 1976. Under a known decline, the method solves for the ages x:

    >>> from childmort.calc import brass
    >>> from childmort.inputs import read_example
    >>> colombia = read_example("colombia").tables[0].counts
    >>> brass(colombia).x
    (1, 2, 3, 5, 10, 15, 20)
    >>> brass(colombia, decline=0.02).x[:3].round().tolist()
    [1.0, 2.0, 4.0]
    """
    require_grouping(table, "age")
    if decline is not None and not 0 <= decline <= STEEPEST_DECLINE:
        raise ValueError(
            Text(
                "{name} must lie between {lowest:g} and {highest:g}",
                name="decline",
                lowest=0,
                highest=STEEPEST_DECLINE,
            )
        )
    census_date, pattern = per_table("date", date, table), standard or brass_general()
    groups = min(len(table.age_groups), CHILDBEARING_GROUPS)
    dead, ages = table.proportion_dead[..., :groups], 15 + 5 * np.arange(groups)
    onset = onsets_from_ratios(successive_ratios(table.mean_parity, 2))[..., 1]
    usable, years = only(onset >= EARLIEST_ONSET, onset)[..., None], min(_YEARS, pattern.oldest_age)
    beyond = (ages + 5 - usable > pattern.oldest_age) | (np.array(AGES[:groups]) > years)
    births = only(~beyond[..., None], births_by_year(ages, usable, years))

    if decline is None:
        x = AGES[:groups]
        lx = pattern.survivors([pattern.q1], years)
        expected, years_before = (a[..., 0] for a in located(births, lx, lx * (1 - lx)))
        standard_qx = 1 - lx[0, np.minimum(x, years)]
        multiplier = ratio(standard_qx, expected)
        qx = only(multiplier * dead < 1, multiplier * dead)
        alpha = logit(qx) - logit(standard_qx)
    else:
        x, alpha = _under_decline(births, dead, pattern, decline)
        qx, years_before, multiplier = only(x > 0, dead), x, only(x > 0, 1)
    q1 = inverse_logit(alpha + logit(pattern.q1))

    flags = {
        Flag.OUTSIDE_METHOD_RANGE: np.isnan(q1) & ~np.isnan(dead) & ~beyond,
        Flag.OUTSIDE_LIFE_TABLE: beyond,
    }
    return BrassEstimates(
        family=pattern.name,
        age_groups=table.age_groups[:groups],
        x=x,
        mean_parity=table.mean_parity[..., :groups],
        proportion_dead=dead,
        qx=qx,
        years_before=years_before,
        date=census_date[..., None] - years_before,
        q1=q1,
        q5=pattern.qx(q1, 5),
        level=np.full_like(q1, np.nan),
        e0=np.full_like(q1, np.nan),
        flags=table_flags(table, census_date)[..., :groups] | raised(flags),
        onset=onset,
        multiplier=multiplier,
        alpha=alpha,
    )


def _under_decline(
    births: Floats, dead: Floats, standard: Standard, decline: float
) -> tuple[Floats, Floats]:
    """The age x, and alpha of the cohort born x years ago."""
    years = np.arange(births.shape[-1])
    single_ages, standard_qx = (
        np.arange(len(years) + 1),
        1 - standard.survivors(standard.q1, len(years)),
    )
    start, end = logit(standard_qx[:-1]), logit(standard_qx[1:])

    def excess_dead(newest: Floats) -> Floats:
        alpha = newest[..., None] + decline * (years + 0.5)
        at_end = inverse_logit(alpha + end)
        died = np.where(years == 0, 0.7 * at_end, (inverse_logit(alpha + start) + at_end) / 2)
        return np.sum(births * died, axis=-1) - only((dead > 0) & (dead < 1), dead)

    newest = find_roots(excess_dead, np.full(dead.shape, -6.0), 6)

    def excess_qx(age: Floats) -> Floats:
        q = np.interp(age, single_ages, standard_qx)
        q = np.where(age < 1, standard.q1 * np.abs(age) ** _INFANT_POWER, q)
        return inverse_logit(newest + decline * age + logit(q)) - dead

    x = find_roots(excess_qx, np.full(dead.shape, 1e-3), len(years))
    return x, newest + decline * x
