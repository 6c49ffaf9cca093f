"""Linear trends in infant mortality that give an observed proportion dead (Feeney 1980, 3.1-3.2).

A trend is its rate at the census (omega) and its yearly decline (r). Arrays here are shaped
(tables, trends), for one age group of mothers.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Floats, Ints, ratio
from ..lifetables.logits import Standard, years_lived
from ..roots import find_roots
from .polynomial import births_by_year

TRENDS = 6
STEEPEST_DECLINE = 0.005
"""The paper's declines are 0, 1, ... 5 per 1,000 a year."""
SHARE_OF_POSSIBLE = 0.85
"""How near the steepest decline may come to one that would reach zero at the census."""
STEEPEST_TRIED = STEEPEST_DECLINE / SHARE_OF_POSSIBLE

_HIGHEST_RATE = 1 - 1e-9


def dead_by_cohort(standard: Standard, years: int, at_census: Floats, decline: Floats) -> Floats:
    """The share dead at the census of those born in each earlier year, on a new last axis."""
    rate = at_census[..., None] + decline[..., None] * (np.arange(years) + 0.5)
    lived = years_lived(standard.survivors(np.clip(rate, 0, _HIGHEST_RATE), years))
    step = np.concatenate([lived[..., :1], lived[..., 1:] / lived[..., :-1]], axis=-1)
    life_lines, starts = _life_lines(years)
    return 1 - np.multiply.reduceat(
        step.reshape(*step.shape[:-2], -1)[..., life_lines], starts, axis=-1
    )


@cache
def _life_lines(years: int) -> tuple[Ints, Ints]:
    """The cohort born t years ago lived its age x in the year t - x before the census."""
    cohort, child_age = np.tril_indices(years)
    return (cohort - child_age) * years + child_age, np.flatnonzero(child_age == 0)


class Cohorts:
    """The children of one age group of mothers, year of birth by year of birth."""

    highest_rate = _HIGHEST_RATE

    def __init__(self, age: int, onset: Floats, standard: Standard) -> None:
        self.years = int(np.ceil(age + 5 - onset.min()))
        self.births = births_by_year(age, onset, self.years)
        self.standard = standard

    def proportion_dead(self, at_census: Floats, decline: Floats) -> Floats:
        """The right-hand side of equation 3.2."""
        dead = dead_by_cohort(self.standard, self.years, at_census, decline)
        return np.sum(self.births[:, None, :] * dead, axis=-1)

    def by_rate(self, decline: Floats) -> Callable[[Floats], Floats]:
        return lambda rate: self.proportion_dead(rate, decline)

    def by_decline(self) -> Callable[[Floats], Floats]:
        """In the trends that reach zero at the census."""
        return lambda decline: self.proportion_dead(np.zeros(1), decline)

    def declines(self, observed: Floats) -> Floats:
        """Six evenly spaced declines from zero: the paper's, or gentler where they must be.

        Scaling the set, rather than dropping its steep members, keeps the estimate a continuous
        function of the data and always leaves fifteen intersections to measure the spread.
        """
        dead = self.by_decline()
        possible = find_roots(
            lambda decline: dead(decline) - observed[:, None],
            np.zeros(1),
            np.full(1, STEEPEST_TRIED),
        )
        return np.fmin(SHARE_OF_POSSIBLE * possible, STEEPEST_DECLINE) * np.linspace(0, 1, TRENDS)

    def rates_at_census(self, observed: Floats, declines: Floats) -> Floats:
        """The solution set: omega for each r. NaN where only a negative rate would do."""
        dead = self.by_rate(declines)
        return find_roots(
            lambda rate: dead(rate) - observed[:, None],
            np.zeros(1),
            # Even among the newest born, the proportion dead is 0.7 of the rate.
            np.minimum(1.5 * observed[:, None], self.highest_rate),
        )


def intersections(at_census: Floats, declines: Floats) -> tuple[Floats, Floats]:
    """The rate, and the years before the census, at which each pair of trends cross."""
    one, other = np.triu_indices(declines.shape[-1], 1)
    years = ratio(
        at_census[..., one] - at_census[..., other], declines[..., other] - declines[..., one]
    )
    return at_census[..., one] + declines[..., one] * years, years
