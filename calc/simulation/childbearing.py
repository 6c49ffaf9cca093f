"""Women's marriages and births, one waiting time after another.

The numbers here are our own choices, made to look like a population of high fertility.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..lifetables.models import BOYS_SHARE
from .scenario import Scenario

OLDEST = 80
"""Women past 49 are not interviewed, but their children are part of the truth."""
_GROWTH, _NEVER_MARRY, _EARLIEST_MARRIAGE, _MARRIAGE_SPREAD = 0.02, 0.03, 11.0, 0.42
_PREGNANCY, _CONCEPTIONS, _FERTILITY_FELL_FOR = 0.75, 1.3, 15
_FECUNDITY = (11, 19, 28, 38, 44, 49), (0.15, 1, 1, 0.55, 0.15, 0)
"""By age, relative to the peak."""


class Draws:
    """Seeded random numbers. All come from uniform ones, which numpy's releases keep alike."""

    def __init__(self, seed: int) -> None:
        self._generator = np.random.default_rng(seed)

    def uniform(self, count: int) -> Floats:
        return self._generator.random(count)

    def exponential(self, count: int) -> Floats:
        return -np.log1p(-self.uniform(count))

    def factor(self, count: int, spread: float) -> Floats:
        """Log-normal, with a mean of 1."""
        normal = np.sqrt(2 * self.exponential(count)) * np.cos(2 * np.pi * self.uniform(count))
        return np.exp(spread * normal - spread**2 / 2)


@dataclass(frozen=True, eq=False)
class Lives:
    age: Floats
    married_at: Floats
    """An age, which she may not yet have reached."""
    mother: Ints
    """This and the rest have an element for each child, in the order of the mothers."""
    order: Ints
    years_ago: Floats
    boy: Bools


def ages(draws: Draws, count: int, youngest: float, oldest: float) -> Floats:
    """In a population that grows steadily."""
    share = draws.uniform(count) * np.expm1(-_GROWTH * (oldest - youngest))
    return youngest - np.log1p(share) / _GROWTH


def lives(scenario: Scenario, draws: Draws, age: Floats) -> Lives:
    count = len(age)
    wait = (scenario.marriage_age - _EARLIEST_MARRIAGE) * draws.factor(count, _MARRIAGE_SPREAD)
    married_at = np.where(draws.uniform(count) < _NEVER_MARRY, np.inf, _EARLIEST_MARRIAGE + wait)
    wanted = np.round(scenario.family_size * draws.factor(count, 0.35))
    rate = _CONCEPTIONS * draws.factor(count, 0.6)
    clock, parity = married_at.copy(), np.zeros(count, dtype=np.intp)
    none = np.zeros(0, dtype=np.intp)
    births = [(none, none, np.zeros(0))]
    while len(trying := np.flatnonzero((clock < np.minimum(age, 49)) & (parity < wanted))):
        # Chances come at her peak rate, and her age and the period let only some succeed.
        clock[trying] += draws.exponential(len(trying)) / rate[trying]
        ago = age[trying] - clock[trying]
        fallen = scenario.fertility_decline * np.clip(_FERTILITY_FELL_FOR - ago, 0, None)
        chance = np.interp(clock[trying], *_FECUNDITY) * np.exp(-fallen)
        conceived = draws.uniform(len(trying)) < chance
        mothers, ago = trying[conceived], ago[conceived] - _PREGNANCY
        parity[mothers] += 1
        births.append((mothers[ago > 0], parity[mothers][ago > 0], ago[ago > 0]))
        clock[mothers] += _PREGNANCY + 0.2 + 1.4 * draws.uniform(len(mothers))
    mother, order, years_ago = map(np.concatenate, zip(*births, strict=True))
    rank = np.argsort(mother, kind="stable")
    boy = draws.uniform(len(rank)) < BOYS_SHARE["both"]
    return Lives(age, married_at, mother[rank], order[rank], years_ago[rank], boy)
