"""What one area's count of deaths says, beside a normal prediction from the other areas.

An area is ordinary, or else an exception, whose log ratio has a further and wide effect.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .effects import StandIns

EXCEPTION_CHANCE = 0.02
EXCEPTION_SPREAD = 0.7
"""The standard deviation of an exception's further effect: a factor of about two."""
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)


@dataclass(frozen=True, eq=False)
class Shape:
    """The posterior of a log ratio, under a normal prior and a Poisson count."""

    log_evidence: Floats
    mean: Floats
    variance: Floats
    skewness: Floats
    mean_ratio: Floats


def shape_of(deaths: Floats, expected: Floats, mean: Floats, variance: Floats) -> Shape:
    """By Gauss-Hermite quadrature about the mode, which Wright's omega function gives."""
    from scipy.special import wrightomega

    with np.errstate(divide="ignore"):
        omega = wrightomega(np.log(expected * variance) + mean + variance * deaths)
    mode, fitted = mean + variance * deaths - omega, omega / variance
    width = np.sqrt(variance / (1 + omega))
    sums = np.zeros((5, *mode.shape))
    for node, weight in zip(_NODES, _WEIGHTS / _WEIGHTS.sum(), strict=True):
        step = width * node
        growth = np.expm1(step)
        mass = weight * np.exp(fitted * (step + step * step / 2 - growth))
        for power in range(4):
            sums[power] += mass * node**power
        sums[4] += mass * growth
    first, second, third, growth = sums[1:] / sums[0]
    central = second - first**2
    at_mode = deaths * mode - fitted + expected - (mode - mean) ** 2 / (2 * variance)
    return Shape(
        log_evidence=at_mode + np.log(sums[0] / np.sqrt(1 + omega)),
        mean=mode + width * first,
        variance=width**2 * central,
        skewness=(third - first * (3 * central + first**2)) / central**1.5,
        mean_ratio=np.exp(mode) * (1 + growth),
    )


class Updated:
    """Each area's posterior, from its count and the prediction of the others."""

    def __init__(self, deaths: Floats, expected: Floats, mean: Floats, variance: Floats) -> None:
        self.predicted_mean, self.predicted_variance = mean, variance
        wider = variance + EXCEPTION_SPREAD**2
        self.ordinary = shape_of(deaths[:, None], expected[:, None], mean, variance)
        self.exception = shape_of(deaths[:, None], expected[:, None], mean, wider)
        as_exception = np.log(EXCEPTION_CHANCE) + self.exception.log_evidence
        as_ordinary = np.log1p(-EXCEPTION_CHANCE) + self.ordinary.log_evidence
        self.log_evidence = np.logaddexp(as_ordinary, as_exception)
        self.chance = chance = np.exp(as_exception - self.log_evidence)
        """That the area is an exception."""

        # The moments of the normal part of the log ratio, which is all that other areas share.
        share = variance / wider
        apart = mean + share * (self.exception.mean - mean) - self.ordinary.mean
        if_exception = share * EXCEPTION_SPREAD**2 + share**2 * self.exception.variance
        self.mean = self.ordinary.mean + chance * apart
        self.variance = (1 - chance) * (self.ordinary.variance + chance * apart**2)
        self.variance += chance * if_exception

    @property
    def mean_ratio(self) -> Floats:
        ordinary, exception = self.ordinary.mean_ratio, self.exception.mean_ratio
        return ordinary + self.chance * (exception - ordinary)

    def stand_ins(self) -> StandIns:
        """Those that give this posterior's mean, and its variance unless that has grown."""
        precision = np.maximum(1 / self.variance - 1 / self.predicted_variance, 0)
        moved = (self.mean - self.predicted_mean) / self.predicted_variance
        return StandIns(precision, precision * self.mean + moved)

    def normal_moments(self, stand_ins: StandIns) -> tuple[Floats, Floats]:
        """The mean and variance that these stand-ins give in place of the counts."""
        variance = 1 / (1 / self.predicted_variance + stand_ins.precision)
        return variance * (self.predicted_mean / self.predicted_variance + stand_ins.pull), variance

    def mismatch(self, stand_ins: StandIns) -> Floats:
        """For each column, the most that a stand-in misses its mean, in standard deviations."""
        mean, _ = self.normal_moments(stand_ins)
        return (np.abs(mean - self.mean) / np.sqrt(self.variance)).max(axis=0)

    def correction(self, stand_ins: StandIns) -> Floats:
        """For each column, the log evidence of the counts less that of the stand-ins."""
        mean, variance = self.normal_moments(stand_ins)
        squares = mean**2 / variance - self.predicted_mean**2 / self.predicted_variance
        of_stand_ins = (squares + np.log(variance / self.predicted_variance)) / 2
        return (self.log_evidence - of_stand_ins).sum(axis=0)
