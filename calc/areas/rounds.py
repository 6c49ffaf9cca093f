"""The small-area model without regions or a map, in steps that a spreadsheet's cells can repeat.

In each round, an area's deaths are replaced by a normal measurement of its log ratio, taken about
the last round's estimate. The spread between areas is then averaged over a fixed grid.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, ratio
from ..indirect.intervals import Z
from .counts import EXCEPTION_CHANCE, EXCEPTION_SPREAD
from .effects import LEVEL_SPREAD
from .posterior import AREAS_SHAPE, SPREAD_SCALE

SPREADS = floats(0.01 * 1.09 ** np.arange(63))
"""From 0.01 to 2.1, in even steps of the logarithm."""
ROUNDS = 2
FIRST_DEATHS = 4.0
"""The first guess adds so many to the deaths and to the expected deaths."""
SCORE_STEP = 0.02
SCORES = SCORE_STEP * (np.arange(200) + 0.5)
"""The distances at which a limit is sought, in standard deviations."""
TAIL = 0.025
ALONE = 0.999999
"""An area with this share of the whole has no others beside it."""
LEAST_ODDS = 1e-12
"""That an area is ordinary."""
TINY = 1e-300
"""It is added to a likelihood, which a cell would round to zero."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Each array has an element for each of ``SPREADS``."""

    level_variance: Floats
    level: Floats
    """The common level of the log ratios."""
    log_chance: Floats
    chance: Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    """Of each area's log ratio, if the area is of one kind: ordinary, or an exception."""

    drawn: Floats
    """The share of the way from its measurement to the level that it is drawn."""
    mean: Floats
    variance: Floats


@dataclass(frozen=True, eq=False)
class Round:
    """Each array has an element for each area."""

    precision: Floats
    measured: Floats
    """The log ratio that the area's deaths point to. It has the variance 1 / ``precision``."""
    grid: Grid
    spread: float
    level: float
    level_variance: float
    """These three are means over the grid."""
    is_ordinary: Floats
    """The chance that the area is no exception."""
    drawn_variance: Floats
    """Of an ordinary area's share drawn, over the spreads."""
    ordinary: Estimate
    exceptional: Estimate
    mean: Floats
    variance: Floats
    """These two are of the log ratio, whichever kind the area is."""

    @property
    def exception(self) -> Floats:
        return 1 - self.is_ordinary


@dataclass(frozen=True, eq=False)
class SmoothedInRounds:
    first_mean: Floats
    first_variance: Floats
    rounds: list[Round]
    unscaled: Floats
    whole: float
    """The mean of ``unscaled``, weighted by the expected deaths."""
    ratio: Floats
    share: Floats
    """Of the deaths, at the smoothed ratios."""
    whole_drawn: float
    whole_variance: float
    of_others: Floats
    """The variance that the other areas and the level add to the area's log ratio."""
    shift: Floats
    """Of both limits, for the skewness of the log ratio."""
    factors: Floats
    """The limits of the area's mortality over its estimate, with the lower first."""
    limits: Floats


def smooth_in_rounds(deaths: Floats, expected: Floats) -> SmoothedInRounds:
    """The counts are Poisson ones: any design effect is already divided out.

    An area with no expected deaths has no effect on the others.
    """
    first_variance = 1 / (deaths + FIRST_DEATHS)
    first_mean = np.log((deaths + FIRST_DEATHS) / (expected + FIRST_DEATHS)) - first_variance / 2
    rounds = [_round(deaths, expected, first_mean, first_variance, np.zeros_like(deaths))]
    for _ in range(1, ROUNDS):
        last = rounds[-1]
        rounds.append(_round(deaths, expected, last.mean, last.variance, last.exception))
    last = rounds[-1]

    unscaled = np.exp(last.mean + last.variance / 2)
    whole = float(np.nan_to_num(ratio(expected @ unscaled, expected.sum()), nan=1))
    smoothed = unscaled / whole
    share = np.nan_to_num(ratio(expected * smoothed, expected.sum()))
    drawn = last.ordinary.drawn
    whole_drawn, whole_variance = float(share @ drawn), float(share**2 @ last.variance)
    unsure = whole_variance - share**2 * last.variance
    unsure += (drawn - whole_drawn) ** 2 * last.level_variance
    of_others = np.where(share < ALONE, ratio(np.maximum(unsure, 0), (1 - share) ** 2), 0)
    shift = _shift(last)
    factors = np.exp([_reach(last, of_others, sign) + shift for sign in (-1, 1)])
    return SmoothedInRounds(
        first_mean=first_mean,
        first_variance=first_variance,
        rounds=rounds,
        unscaled=unscaled,
        whole=whole,
        ratio=smoothed,
        share=share,
        whole_drawn=whole_drawn,
        whole_variance=whole_variance,
        of_others=of_others,
        shift=shift,
        factors=factors,
        # The area is a part of the whole that it is divided by.
        limits=smoothed * factors / (1 - share + share * factors),
    )


def _shift(last: Round) -> Floats:
    """By the Cornish-Fisher expansion. Half the variance leads from the ratio's mean to the log's.

    The skewness comes from the Poisson count, and from the spread that is not known.
    """
    unsure = last.drawn_variance
    of_spread = np.nan_to_num(ratio(3 * (last.measured - last.level) * unsure, last.precision))
    third_moment = last.is_ordinary * of_spread - last.precision * last.variance**3
    return third_moment / last.variance * (Z**2 - 1) / 6 - last.variance / 2


def _reach(last: Round, of_others: Floats, sign: int) -> Floats:
    """From the mean of the log ratio to the point that leaves ``TAIL`` beyond it."""
    error = np.sqrt(last.variance + of_others)

    def beyond(estimate: Estimate, scores: Floats) -> Floats:
        distance = sign * (estimate.mean - last.mean) - error * scores
        return _normal(distance / np.sqrt(estimate.variance + of_others))

    # The count of the scores that leave more than the tail beyond them, found by halving.
    fewest, most = np.zeros(len(error), dtype=int), np.full(len(error), len(SCORES))
    while (fewest < most).any():
        middle = np.minimum((fewest + most) // 2, len(SCORES) - 1)
        tails = last.is_ordinary * beyond(last.ordinary, floats(SCORES[middle]))
        tails += last.exception * beyond(last.exceptional, floats(SCORES[middle]))
        fewest = np.where(tails > TAIL, middle + 1, fewest)
        most = np.where(tails > TAIL, most, middle)
    return sign * error * SCORE_STEP * fewest


def _normal(scores: Floats) -> Floats:
    """The normal distribution function. Importing scipy's would take longer than this does."""
    return floats([math.erfc(-score / math.sqrt(2)) / 2 for score in scores.tolist()])


def _round(
    deaths: Floats, expected: Floats, mean: Floats, variance: Floats, exception: Floats
) -> Round:
    """``mean``, ``variance`` and ``exception`` are the last round's."""
    precision = expected * np.exp(mean + variance / 2)
    measured = np.nan_to_num(mean + ratio(deaths, precision) - 1)
    grid = _grid(precision, measured, exception)
    spread, level, level_variance = (
        float(grid.chance @ values) for values in (SPREADS, grid.level, grid.level_variance)
    )
    apart, between = measured - level, SPREADS[:, None] ** 2
    odds = (1 - EXCEPTION_CHANCE) / EXCEPTION_CHANCE * _likelihood(precision, apart, between)
    odds /= _likelihood(precision, apart, between + EXCEPTION_SPREAD**2) + TINY
    joint = grid.chance[:, None] / (1 + 1 / (odds + LEAST_ODDS))
    is_ordinary = joint.sum(axis=0)
    exception, weights = 1 - is_ordinary, joint / is_ordinary

    by_spread = 1 / (1 + precision * between)
    drawn = (weights * by_spread).sum(axis=0)
    drawn_variance = (weights * (by_spread - drawn) ** 2).sum(axis=0)
    variance = (weights * between * by_spread).sum(axis=0) + apart**2 * drawn_variance
    ordinary = Estimate(drawn, measured - drawn * apart, variance)
    wide = spread**2 + EXCEPTION_SPREAD**2
    drawn = 1 / (1 + precision * wide)
    exceptional = Estimate(drawn, measured - drawn * apart, wide * drawn)
    gap = exceptional.mean - ordinary.mean
    variance = (1 - exception) * (ordinary.variance + exception * gap**2)
    return Round(
        precision=precision,
        measured=measured,
        grid=grid,
        spread=spread,
        level=level,
        level_variance=level_variance,
        is_ordinary=is_ordinary,
        drawn_variance=drawn_variance,
        ordinary=ordinary,
        exceptional=exceptional,
        mean=ordinary.mean + exception * gap,
        variance=variance + exception * exceptional.variance,
    )


def _grid(precision: Floats, measured: Floats, exception: Floats) -> Grid:
    between = SPREADS[:, None] ** 2
    weight = precision / (1 + precision * (between + exception * EXCEPTION_SPREAD**2))
    level_variance = 1 / (weight.sum(axis=1) + LEVEL_SPREAD**-2)
    level = level_variance * (weight @ measured)
    apart = measured - level[:, None]
    likelihood = (1 - EXCEPTION_CHANCE) * _likelihood(precision, apart, between)
    likelihood += EXCEPTION_CHANCE * _likelihood(precision, apart, between + EXCEPTION_SPREAD**2)
    log_chance = np.log(likelihood + TINY).sum(axis=1) + np.log(level_variance) / 2
    log_chance += AREAS_SHAPE * np.log(SPREADS) - SPREADS / SPREAD_SCALE
    chance = np.exp(log_chance - log_chance.max())
    return Grid(level_variance, level, log_chance, chance / chance.sum())


def _likelihood(precision: Floats, apart: Floats, between: ArrayLike) -> Floats:
    """Of a measurement so far ``apart`` from the level, if the areas have this variance."""
    widening = 1 + precision * floats(between)
    return np.exp(-precision * apart**2 / (2 * widening)) / np.sqrt(widening)
