"""The four direct methods. Each says what a child adds to the deaths and the exposure of an age
segment, and how their sums become a chance of surviving it.

Exposure is counted in children: one who lives through half of a segment adds a half.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, floats, ratio


@dataclass(frozen=True, eq=False)
class Lives:
    """Each child's age in months at four moments. Before its birth, the age is negative."""

    opens: Floats
    """When the window opens."""
    closes: Floats
    """When it closes, which may be after the interview."""
    now: Floats
    """At the interview."""
    died: Floats
    """Infinite for the living."""

    def died_in(self, a: Floats, b: Floats) -> Bools:
        return (self.died >= a) & (self.died < b)


Shares = Callable[[Lives, Floats, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Method:
    ages: tuple[float, ...]
    """The segments' bounds, in months."""
    shares: Shares
    """Deaths and exposure: a row for each segment, given its two ages, and a column for a child."""
    survival: Callable[[Floats], Floats]
    """From deaths over exposure in each segment, the chance of surviving each."""
    counts_time: bool = False
    """Whether a child's exposure stops within the segment of its death."""
    counts_months: bool = False
    """Whether the month of a death within its segment makes a difference."""

    def as_counted(self, age_at_death: Floats) -> Floats:
        """For each age at death, the youngest that adds the same to every rate."""
        ages = floats(self.ages)
        by_month = np.arange(ages[-1] + 1)
        if not self.counts_months:
            by_month = ages[np.searchsorted(ages, by_month, "right") - 1]
        return by_month[np.minimum(age_at_death, ages[-1]).astype(np.intp)]


def _lexis_shares(lives: Lives, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Somoza (1980), appendix II: deaths, and the corresponding births.

    A child counts a half for reaching age a in the window, and a half for reaching b in it.

    The latest cohort reaches b after the window, and its deaths are known only up to the
    interview, in mid-month. They are divided by the part of its Lexis parallelogram that has been
    seen. Where the window ends with the month before the interview, DHS takes that part for a
    half, so that these deaths count whole, and so do we.
    """
    closes = np.minimum(lives.closes, lives.now)
    starts = (lives.opens <= a) & (closes > a)
    ends = (lives.opens <= b) & (closes > b)
    births = 0.5 * floats(starts.astype(np.int8) + ends)
    # A child dies in one segment at most, so the rest is worked out for that one alone.
    segment, child = np.divmod(np.flatnonzero(lives.died_in(a, b)), len(closes))
    followed = np.where(lives.now > closes, lives.now - closes + 0.5, 0)[child]
    unseen = np.maximum(1 - followed / (b - a)[segment, 0], 0) * ~ends[segment, child]
    deaths = np.zeros(births.shape)
    deaths[segment, child] = births[segment, child] / (1 - unseen**2 / 2)
    return deaths, births


def _lexis_survival(deaths_per_birth: Floats) -> Floats:
    """The quotients are the life table's d(x), and add up to q(x)."""
    survivors = np.maximum(1 - np.cumsum(deaths_per_birth, axis=-1), 0)
    before = np.concatenate([np.ones_like(survivors[..., :1]), survivors[..., :-1]], axis=-1)
    return ratio(survivors, before)


def _synthetic_cohort_shares(lives: Lives, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """The same split, of the children who were alive at age a."""
    deaths, births = _lexis_shares(lives, a, b)
    return deaths, births * (lives.died >= a)


def _person_time_shares(lives: Lives, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Time lived within both the window and the segment. A death falls in mid-month."""
    death, closes = lives.died + 0.5, np.minimum(lives.closes, lives.now)
    lived = np.minimum(np.minimum(closes, death), b) - np.maximum(lives.opens, a)
    deaths = lives.died_in(a, b) & (death > lives.opens) & (death <= closes)
    return floats(deaths), np.maximum(lived, 0) / (b - a)


def _cohort_shares(lives: Lives, a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Somoza (1980), appendix I, for the children born in the window.

    One who died in the segment, or is still in it, has lived half of it.
    """
    born = (lives.opens <= 0) & (lives.closes > 0)
    reached = np.minimum(lives.died, lives.now)
    return floats(born & lives.died_in(a, b)), born * (0.5 * (reached >= a) + 0.5 * (reached >= b))


_DHS_AGES = (0, 1, 3, 6, 12, 24, 36, 48, 60)
METHODS = {
    "dhs": Method(_DHS_AGES, _synthetic_cohort_shares, lambda q: 1 - q),
    # The cut at 5 months, not 6, is that of the R package demogsurv.
    "person-time": Method(
        (0, 1, 3, 5, 12, 24, 36, 48, 60),
        _person_time_shares,
        lambda nm: np.exp(-nm),
        counts_time=True,
        counts_months=True,
    ),
    "lexis": Method(_DHS_AGES, _lexis_shares, _lexis_survival),
    "cohort": Method(
        (0, 1, 3, 6, 12, 24, 60, 120), _cohort_shares, lambda nm: 1 - 2 * nm / (2 + nm), True
    ),
}
