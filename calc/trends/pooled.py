"""One smooth trend through the estimates of several sources, each with errors of its own.

The logarithm of the rate is a straight line plus a curve whose slope drifts at random: the model
behind a smoothing spline. Given how fast the slope drifts and how large the errors are, all is
normal and exact. Those sizes are not known, so the result is a mixture over a few of each.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, floats
from ..jackknife import CONFIDENCE

_DRIFTS = {0.005: 0.1, 0.01: 0.2, 0.02: 0.3, 0.04: 0.25, 0.08: 0.15}
"""How far the yearly rate of change may move in ten years, with the prior chance of each."""
SOURCE_SCALES = {1.0: 0.94, 2.5: 0.05, 6.0: 0.01}
POINT_SCALES = {1.0: 0.9, 2.5: 0.08, 6.0: 0.02}
"""The errors may be so many times their stated size; those in ``shared``, by the root of that."""
_LEVEL_SPREAD, _SLOPE_SPREAD = 2.0, 0.1
_NEGLIGIBLE = 1e-7
_WITHIN_PERIOD = np.array([-0.4, -0.2, 0, 0.2, 0.4])


@dataclass(frozen=True, eq=False, kw_only=True)
class Observations:
    """An element for each estimate. Errors are standard deviations of the logarithm."""

    q: Floats
    date: Floats
    years: Floats
    """The length of the period that it averages."""
    sampling: Floats
    scatter: Floats
    """The other error that it has by itself."""
    shared: Floats
    """A column for each error that several have in common."""
    of_sources: Floats
    """Likewise for each source's errors. These are enlarged most where the sources conflict."""


@dataclass(frozen=True, eq=False)
class Band:
    """The median and the 95% limits."""

    value: Floats
    lower: Floats
    upper: Floats


class PooledTrend:
    """Of one rate.

    >>> years, same = np.arange(2000.0, 2011), np.ones(11)
    >>> trend = PooledTrend(Observations(
    ...     q=0.1 * np.exp(-0.03 * (years - 2000)), date=years, years=0 * same,
    ...     sampling=0.01 * same, scatter=0.01 * same,
    ...     shared=0 * same[:, None], of_sources=0.05 * same[:, None]))
    >>> f"{trend.at(2000).value:.3f}, {trend.reduction(2000, 2010).value:.3f}"
    '0.100, 0.030'
    """

    def __init__(self, observed: Observations) -> None:
        if not len(observed.q) or not ((observed.q > 0) & (observed.q < 1)).all():
            raise ValueError(Text("a trend needs one probability or more, each between 0 and 1"))
        self.start, self.end = float(observed.date.min()), float(observed.date.max())
        self._times = observed.date[:, None] + observed.years[:, None] * _WITHIN_PERIOD
        self._mean = float(np.log(observed.q).mean())
        cases = list(product(_DRIFTS.items(), SOURCE_SCALES.items(), POINT_SCALES.items()))
        sizes, priors = np.transpose(cases, (2, 1, 0))
        line, curve = self._priors(self._times, self._times)
        shared, of_sources = (
            observed.shared @ observed.shared.T,
            observed.of_sources @ observed.of_sources.T,
        )
        logs, roots = np.log(observed.q) - self._mean, []
        for drift, by_source, by_point in sizes.T:
            noise = np.diag(observed.sampling**2 + (by_point * observed.scatter) ** 2)
            errors = by_source * shared + by_source**2 * of_sources + noise
            roots.append(np.linalg.cholesky(line + drift**2 * curve + errors))
        roots = floats(roots)
        whitened_logs = _whitened(roots, logs[:, None])[..., 0]
        evidence = -(np.log(roots.diagonal(axis1=1, axis2=2)) + whitened_logs**2 / 2).sum(axis=1)
        chances = priors.prod(axis=0) * np.exp(evidence - evidence.max())
        chances /= chances.sum()
        likely = chances > _NEGLIGIBLE
        self._chances, self._drifts = chances[likely], sizes[0, likely]
        self._roots, self._whitened_logs = roots[likely], whitened_logs[likely]
        self.strain = float(chances[(sizes[1:] > 1).any(axis=0)].sum())
        """The chance that the errors are larger than was stated: the estimates conflict."""

    def at(self, dates: ArrayLike) -> Band:
        dates = floats(dates)
        logs = self._quantiles(dates.ravel(), np.eye(dates.size)) + self._mean
        return Band(*np.minimum(np.exp(logs), 1).reshape(3, *dates.shape))

    def reduction(self, start: float, end: float) -> Band:
        """The annual rate of reduction: ln(rate at the start / rate at the end) / years."""
        weights = floats([[1, -1]]) / (end - start)
        return Band(*self._quantiles(floats([start, end]), weights)[:, 0])

    def _priors(self, one: Floats, other: Floats) -> tuple[Floats, Floats]:
        """The covariances of means over two lists of rows of dates: the line's, and the curve's."""
        middle = (self.start + self.end) / 2
        s, t = one[:, None, :, None] - middle, other[None, :, None, :] - middle
        near, far = np.minimum(abs(s), abs(t)), np.maximum(abs(s), abs(t))
        curve = (s * t > 0) * near**2 * (3 * far - near) / 60
        line = _LEVEL_SPREAD**2 + _SLOPE_SPREAD**2 * s * t
        return line.mean(axis=(2, 3)), curve.mean(axis=(2, 3))

    def _quantiles(self, dates: Floats, weights: Floats) -> Floats:
        """Of each row's weighted sum of the logarithms at these dates, less their prior mean."""
        from scipy.special import ndtr

        dates = dates[:, None]
        line, curve = (prior @ weights.T for prior in self._priors(self._times, dates))
        of_line, of_curve = (
            (weights @ p * weights).sum(axis=1) for p in self._priors(dates, dates)
        )
        explained = _whitened(self._roots, line + self._drifts[:, None, None] ** 2 * curve)
        mean = np.einsum("cn,cnk->ck", self._whitened_logs, explained)
        before = of_line + self._drifts[:, None] ** 2 * of_curve
        spread = np.sqrt(np.maximum(before - (explained**2).sum(axis=1), 1e-12))
        wanted = floats([0.5, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])[:, None]
        low, high = (mean - 3 * spread).min(axis=0), (mean + 3 * spread).max(axis=0)
        for _ in range(30):
            middle = (low + high) / 2 + 0 * wanted
            below = self._chances @ ndtr((middle[:, None] - mean) / spread) < wanted
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return (low + high) / 2


def _whitened(roots: Floats, values: Floats) -> Floats:
    """Solves ``root @ x = values`` for each of the lower triangular roots.

    numpy has no such solver, and scipy's threads are very slow beside numpy's on a busy machine.
    """
    solved = np.zeros((*roots.shape[:2], values.shape[-1]))
    for row in range(roots.shape[1]):
        known = (roots[:, row, None, :row] @ solved[:, :row])[:, 0]
        solved[:, row] = (values[..., row, :] - known) / roots[:, row, row, None]
    return solved
