"""Brass's fertility polynomial (Feeney 1980, equations 2.3 to 2.5).

f(a) = (a - s)(s + 33 - a)^2 for s < a < s + 33, where s is the onset of childbearing.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, only, ratio
from ..roots import find_roots

EARLIEST_ONSET = 5.0
"""Before this, the parities say nothing of when children were born."""
SPAN = 33
_TOTAL = SPAN**4 / 12


def _twice_integrated(years_since_onset: Floats) -> Floats:
    d = np.clip(years_since_onset, 0, SPAN)
    within = d**3 * (d * d / 20 - SPAN * d / 6 + SPAN**2 / 6)
    return within / _TOTAL + np.maximum(years_since_onset - SPAN, 0)


def model_parity(age: ArrayLike, onset: ArrayLike) -> Floats:
    """P(a, 5): the mean parity of women aged a to a + 5, as a share of total fertility."""
    since = floats(age) - floats(onset)
    return (_twice_integrated(since + 5) - _twice_integrated(since)) / 5


def onsets_from_ratios(ratios: Floats, years_apart: int = 5) -> Floats:
    """The s that gives each of P1/P2, P2/P3, ... on the last axis; NaN unless 0 < ratio < 1.

    Ten years apart, the ratios are P1/P3, P2/P4, ...
    """
    wanted = only((ratios > 0) & (ratios < 1), ratios)
    years_since_onset = find_roots(
        lambda since: model_parity(since - years_apart, 0) / model_parity(since, 0) - wanted,
        years_apart - 5,
        SPAN + years_apart,
    )
    return 15 + years_apart + 5 * np.arange(ratios.shape[-1]) - years_since_onset


def births_by_year(age: ArrayLike, onset: Floats, years: int) -> Floats:
    """c(t): of the children of women aged a to a + 5, the share born in each earlier year."""
    return yearly_shares(
        model_parity(floats(age)[..., None] - np.arange(years + 1), onset[..., None])
    )


def yearly_shares(parity: Floats) -> Floats:
    """c(t), from a cohort's parity now and in each earlier year, on the last axis."""
    return ratio(-np.diff(parity, axis=-1), parity[..., :1])
