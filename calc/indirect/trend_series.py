"""Feeney's equation 3.2 as a Chebyshev series, which is far quicker to solve for many tables.

A cohort's share dead is a smooth function of the trend alone. It is interpolated once for each
standard, to the precision of the arithmetic, and a table's births then weight the coefficients.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..arrays import Bools, Floats, floats
from ..lifetables.logits import Standard
from .linear_trends import STEEPEST_TRIED, Cohorts, dead_by_cohort

HIGHEST_RATE = 0.3
_RATE_TERMS, _DECLINE_TERMS = 28, 20
_NEGLIGIBLE = 1e-14
_YEARS_AT_ONCE = 45
"""So that one series serves all the usual ages."""


class SeriesCohorts(Cohorts):
    highest_rate = HIGHEST_RATE

    def __init__(self, age: int, onset: Floats, standard: Standard) -> None:
        super().__init__(age, onset, standard)
        years = min(math.ceil(self.years / _YEARS_AT_ONCE) * _YEARS_AT_ONCE, standard.oldest_age)
        self._of_cohorts = _coefficients(standard, years)[: self.years]
        each = self._of_cohorts.reshape(self.years, -1)
        self._terms = (self.births @ each).reshape(-1, _DECLINE_TERMS, _RATE_TERMS)

    def reaches(self, observed: Floats) -> Bools:
        """The tables whose series has converged, and whose rates lie within its range."""
        terms = self._of_cohorts
        last = np.concatenate([terms[:, -1, :], terms[:, :, -1]], axis=-1).T @ self.births.T
        without_decline = (-1.0) ** np.arange(_DECLINE_TERMS)
        highest = self.births @ (terms.sum(axis=-1) @ without_decline)
        return (np.abs(last).max(axis=0) < _NEGLIGIBLE) & (observed < highest)

    def by_rate(self, decline: Floats) -> Callable[[Floats], Floats]:
        terms = chebvander(2 * decline / STEEPEST_TRIED - 1, _DECLINE_TERMS - 1) @ self._terms
        return _function(terms, HIGHEST_RATE)

    def by_decline(self) -> Callable[[Floats], Floats]:
        at_zero = (-1.0) ** np.arange(_RATE_TERMS)
        return _function((self._terms @ at_zero)[:, None, :], STEEPEST_TRIED)


def _function(terms: Floats, highest: float) -> Callable[[Floats], Floats]:
    """From zero to ``highest``. The terms are on the last axis."""
    terms = np.ascontiguousarray(np.moveaxis(terms, -1, 0))
    return lambda x: _summed(terms, 2 * x / highest - 1)


def _summed(terms: Floats, x: Floats) -> Floats:
    """Clenshaw's recursion, with the steps of numpy's chebval but without its copies."""
    shape = np.broadcast_shapes(terms.shape[1:], x.shape)
    lower, upper, spare = np.empty(shape), np.empty(shape), np.empty(shape)
    lower[:], upper[:] = terms[-2:]
    twice = np.broadcast_to(x, shape) * 2
    for term in terms[-3::-1]:
        np.multiply(upper, twice, out=spare)
        spare += lower
        np.subtract(term, upper, out=lower)
        upper, spare = spare, upper
    return lower + upper * x


@lru_cache(maxsize=8)
def _coefficients(standard: Standard, years: int) -> Floats:
    """For each cohort, by the degree in the decline and that in the rate."""
    declines, rates = chebpts1(_DECLINE_TERMS), chebpts1(_RATE_TERMS)
    dead = [
        dead_by_cohort(standard, years, HIGHEST_RATE * (rates + 1) / 2, floats(decline))
        for decline in STEEPEST_TRIED * (declines + 1) / 2
    ]
    by_decline, by_rate = (np.linalg.inv(chebvander(x, len(x) - 1)) for x in (declines, rates))
    return by_decline @ np.moveaxis(floats(dead), -1, 0) @ by_rate.T
