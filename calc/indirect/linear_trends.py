"""Linear trends in infant mortality that give an observed proportion dead (Feeney 1980, 3.1-3.2).

A trend is its rate at the census (omega) and its yearly decline (r). Arrays here are shaped
(tables, trends), for one age group of mothers.
"""

import numpy as np

from ..arrays import Floats, ratio
from ..lifetables.logits import Standard, years_lived
from ..roots import find_roots
from .polynomial import births_by_year

TRENDS = 6
STEEPEST_DECLINE = 0.005
"""The paper's declines are 0, 1, ... 5 per 1,000 a year."""
SHARE_OF_POSSIBLE = 0.85
"""How near the steepest decline may come to one that would reach zero at the census."""

_HIGHEST_RATE = 1 - 1e-9


class Cohorts:
    """The children of one age group of mothers, year of birth by year of birth."""

    def __init__(self, age: int, onset: Floats, standard: Standard) -> None:
        years = int(np.ceil(age + 5 - onset.min()))
        self._births = births_by_year(age, onset, years)[:, None, :]
        self._standard = standard
        self._midyears = np.arange(years) + 0.5
        # The cohort born t years ago lived its age x in the year t - x before the census.
        cohort, child_age = np.tril_indices(years)
        self._life_lines = (cohort - child_age) * years + child_age
        self._line_starts = np.flatnonzero(child_age == 0)

    def proportion_dead(self, at_census: Floats, decline: Floats) -> Floats:
        """The right-hand side of equation 3.2."""
        rate = np.clip(at_census[..., None] + decline[..., None] * self._midyears, 0, _HIGHEST_RATE)
        lived = years_lived(self._standard.survivors(rate, len(self._midyears)))
        step = np.concatenate([lived[..., :1], lived[..., 1:] / lived[..., :-1]], axis=-1)
        along_lines = step.reshape(*step.shape[:-2], -1)[..., self._life_lines]
        alive = np.multiply.reduceat(along_lines, self._line_starts, axis=-1)
        return np.sum(self._births * (1 - alive), axis=-1)

    def declines(self, observed: Floats) -> Floats:
        """Six evenly spaced declines from zero: the paper's, or gentler where they must be.

        Scaling the set, rather than dropping its steep members, keeps the estimate a continuous
        function of the data and always leaves fifteen intersections to measure the spread.
        """
        zero = np.zeros(1)
        possible = find_roots(
            lambda decline: self.proportion_dead(zero, decline) - observed[:, None],
            zero,
            np.full(1, STEEPEST_DECLINE / SHARE_OF_POSSIBLE),
        )
        return np.fmin(SHARE_OF_POSSIBLE * possible, STEEPEST_DECLINE) * np.linspace(0, 1, TRENDS)

    def rates_at_census(self, observed: Floats, declines: Floats) -> Floats:
        """The solution set: omega for each r. NaN where only a negative rate would do."""
        return find_roots(
            lambda rate: self.proportion_dead(rate, declines) - observed[:, None],
            np.zeros(1),
            # Even among the newest born, the proportion dead is 0.7 of the rate.
            np.minimum(1.5 * observed[:, None], _HIGHEST_RATE),
        )


def intersections(at_census: Floats, declines: Floats) -> tuple[Floats, Floats]:
    """The rate, and the years before the census, at which each pair of trends cross."""
    one, other = np.triu_indices(declines.shape[-1], 1)
    years = ratio(
        at_census[..., one] - at_census[..., other], declines[..., other] - declines[..., one]
    )
    return at_census[..., one] + declines[..., one] * years, years
