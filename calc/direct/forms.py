"""Birth histories as the counts that Somoza's (1980) two work forms start from."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, floats, only, ratio
from .births import Births
from .methods import METHODS

COHORT_AGES = METHODS["cohort"].ages
PERIOD_AGES = METHODS["lexis"].ages[:6]
"""He stops at age 2, because his later ages at death are grouped."""


def _children(births: Births, kept: Bools) -> tuple[Floats, Floats, Floats, Floats]:
    """Month of birth, age now, age at death, and a weight whose mean is 1."""
    kept = kept & ~births.unplaced
    born, weight = births.born[kept], births.weight[kept]
    died = np.where(births.dead, births.age_at_death, np.inf)[kept]
    return born, births.interviewed[kept] - born, died, weight * ratio(len(weight), weight.sum())


def counts_by_age(births: Births, kept: Bools) -> tuple[Floats, Floats]:
    """Appendix I: the dead by age at death, and the living by age, in ``COHORT_AGES``."""
    _, now, died, weight = _children(births, kept)
    group = np.searchsorted(COHORT_AGES, np.minimum(now, died), "right") - 1
    dead, alive = (
        floats(np.bincount(group, weight * chosen, len(COHORT_AGES)))
        for chosen in (np.isfinite(died), np.isinf(died))
    )
    return dead, alive


def counts_by_cohort(births: Births, kept: Bools, start: int, stop: int) -> Floats:
    """Appendix II, for the century months from ``start`` up to ``stop``.

    The rows are the deaths and the births of the cohorts that live each segment of
    ``PERIOD_AGES`` wholly in the period, and then those of the cohorts that do so in part.
    """
    born, _, died, weight = _children(births, kept)
    a, b = floats(PERIOD_AGES[:-1])[:, None], floats(PERIOD_AGES[1:])[:, None]
    starts, ends = ((born + age >= start) & (born + age < stop) for age in (a, b))
    dies = (died >= a) & (died < b)
    wholly, partly = starts & ends, starts ^ ends
    rows = [wholly & dies, wholly, partly & dies, partly]
    return floats([children @ weight for children in rows])


@dataclass(frozen=True, eq=False)
class PeriodTable:
    """By age segment."""

    deaths: Floats
    births: Floats
    """The corresponding births."""
    dying: Floats
    """d(x)."""
    q: Floats
    """At the segment's end."""


def period_table(counts: Floats) -> PeriodTable:
    """From the rows of :func:`counts_by_cohort`."""
    deaths, births = counts[:2] + counts[2:] / 2
    dying = ratio(deaths, births)
    q = np.cumsum(dying)
    return PeriodTable(deaths, births, dying, only(q <= 1, q))
