"""The posterior of the small-area model, as a weighted mixture over the unknown spreads.

At given spreads, expectation propagation finds the normal stand-ins for the counts. The spreads
are integrated over by importance sampling, at evenly spread points about their mode.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, floats
from .counts import Updated
from .effects import Effects, NormalFit, StandIns

SPREAD_SCALE = 0.15
AREAS_SHAPE = 3
"""Each spread has a gamma prior with this scale. Its shape is 1, but for that of the areas.

Real areas are never exactly alike, and a prior that favours no spread gives too narrow limits.
"""
_SPREAD_RANGE = (1e-5, 5.0)
_MOST_POINTS, _FEWEST_POINTS, _POINTS_BY_AREAS = 192, 8, 40_000
_MANY_AREAS = 600
"""With more areas, the stand-ins that are found at the mode serve for all the points."""
_SETTLED, _UNUSABLE = 0.02, 0.5
"""Mismatches of the stand-ins, in standard deviations."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """Each column is one set of spreads."""

    spreads: Floats
    weights: Floats
    normal: NormalFit
    areas: Updated


def posterior(effects: Effects, deaths: Floats, expected: Floats) -> Posterior:
    """The counts are those of a Poisson distribution: any design effect is already divided out."""
    model = _Model(effects, deaths, expected)
    mode, covariance, stand_ins = model.mode()
    # The square roots of the spreads have a nearly normal posterior, even close to zero.
    centre = np.exp(mode / 2)
    covariance = covariance * np.outer(centre, centre) / 4
    count = int(np.clip(_POINTS_BY_AREAS // effects.areas, _FEWEST_POINTS, _MOST_POINTS))
    if effects.areas > _MANY_AREAS:
        return model.at_points(centre, 1.2 * covariance, count, stand_ins, settle=False)
    found = model.at_points(centre, 2 * covariance, count, stand_ins, settle=True)
    for _ in range(3):
        if 1 / (found.weights**2).sum() > count / 4:
            break
        roots = np.sqrt(found.spreads)
        centre = roots @ found.weights
        apart = roots - centre[:, None]
        covariance = (apart * found.weights) @ apart.T + covariance / 4
        found = model.at_points(centre, 1.5 * covariance, count, stand_ins, settle=True)
    return found


@dataclass(frozen=True, eq=False)
class _Model:
    effects: Effects
    deaths: Floats
    expected: Floats

    @property
    def shapes(self) -> Floats:
        return floats([AREAS_SHAPE] + [1] * (len(self.effects.sizes) - 1))

    def fit(self, spreads: Floats, stand_ins: StandIns) -> tuple[NormalFit, Updated]:
        normal = NormalFit(self.effects, spreads, stand_ins)
        return normal, Updated(self.deaths, self.expected, *normal.without_each())

    def settled(self, spreads: Floats, start: StandIns, passes: int) -> StandIns:
        """Expectation propagation. Later passes take half steps, which stops them from swinging."""
        found = StandIns(start.precision.copy(), start.pull.copy())
        moving = np.arange(spreads.shape[1])
        for done in range(passes):
            old = found.columns(moving)
            _, areas = self.fit(spreads[:, moving], old)
            new = old.towards(areas.stand_ins(), 1.0 if done < 2 else 0.5)
            found.precision[:, moving], found.pull[:, moving] = new.precision, new.pull
            moving = moving[areas.mismatch(old) > _SETTLED]
            if not len(moving):
                break
        return found

    def mode(self) -> tuple[Floats, Floats, StandIns]:
        """The most likely logarithms of the spreads, their covariance, and the stand-ins there."""
        mode = np.full(len(self.effects.sizes), np.log(SPREAD_SCALE))
        precision = (self.deaths + np.minimum(self.expected, 0.5))[:, None]
        log_ratio = np.log((self.deaths + 0.5) / (self.expected + 0.5))[:, None]
        stand_ins = StandIns(precision, precision * log_ratio)
        shapes, last_step = np.diag(self.shapes), np.zeros(len(mode))
        covariance, pace = np.eye(len(mode)), 1.0
        stand_ins = self.settled(np.exp(mode)[:, None], stand_ins, 1)
        for _ in range(40):
            normal, areas = self.fit(np.exp(mode)[:, None], stand_ins)
            slope, information = normal.slope_and_information()
            slope += self.shapes - np.exp(mode) / SPREAD_SCALE
            covariance = floats(np.linalg.inv(information + shapes))
            # Newton's step is taken in the variances, where the evidence is nearer to a parabola.
            step = np.linalg.solve(information + 2 * shapes, slope)
            arrived = step @ slope < 0.1 and areas.mismatch(stand_ins)[0] < _UNUSABLE
            step = np.log(np.clip(1 + 2 * step, 0.1, 10)) / 2
            pace = pace / 2 if step @ last_step < 0 else min(1.5 * pace, 1)
            mode, last_step = np.clip(mode + pace * step, *np.log(_SPREAD_RANGE)), step
            stand_ins = stand_ins.towards(areas.stand_ins(), max(pace, 0.5))
            if arrived:
                break
        return mode, covariance, stand_ins

    def at_points(
        self, centre: Floats, covariance: Floats, count: int, start: StandIns, *, settle: bool
    ) -> Posterior:
        """The posterior at points whose square roots are spread as this normal distribution is."""
        scores = _normal_points(len(centre), count)
        roots = centre[:, None] + np.linalg.cholesky(covariance) @ scores
        possible = (roots > 0).all(axis=0)
        if not possible.any():
            return self.at_points(centre, covariance / 2, count, start, settle=settle)
        roots, scores = roots[:, possible], scores[:, possible]
        spreads = np.clip(roots**2, *_SPREAD_RANGE)
        stand_ins = start.columns(np.zeros(possible.sum(), dtype=np.intp))
        if settle:
            stand_ins = self.settled(spreads, stand_ins, 12)
        normal, areas = self.fit(spreads, stand_ins)
        log_weights = (2 * self.shapes - 1) @ np.log(roots)
        log_weights += (scores**2 / 2 - spreads / SPREAD_SCALE).sum(axis=0)
        log_weights += normal.log_evidence
        if settle:
            log_weights += areas.correction(stand_ins)
            mismatch = areas.mismatch(stand_ins)
            log_weights[mismatch > max(_UNUSABLE, mismatch.min())] = -np.inf
        weights = np.exp(log_weights - log_weights.max())
        return Posterior(spreads, weights / weights.sum(), normal, areas)


def _normal_points(size: int, count: int) -> Floats:
    """Evenly spread points in mirrored pairs, with the moments of a standard normal vector."""
    from scipy.special import ndtri

    half = max(count // 2, 2 * size)
    # The powers of this root step through the unit cube without falling into step.
    root = np.roots([1, *[0] * (size - 1), -1, -1]).real.max()
    points = ndtri((0.5 + np.outer(root ** -np.arange(1.0, size + 1), np.arange(1, half + 1))) % 1)
    points = np.linalg.solve(np.linalg.cholesky(points @ points.T / half), points)
    return floats(np.hstack([points, -points]))
