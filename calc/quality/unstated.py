"""El-Badry's correction, for childless women whom enumerators recorded as not stated."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, ratio
from ..indirect.survivorship import CHILDBEARING_GROUPS

WORTH_CORRECTING = 0.02
"""The share not stated, in any age group, from which a warning offers the correction."""
_LEAST_CORRELATION = 0.9


@dataclass(frozen=True, eq=False)
class ElBadry:
    truly_unknown: float
    """The intercept: the share of each age group that did not state its children."""
    correlation: float
    childless: Floats
    """Of the women not stated in each age group, those who are taken to be childless."""

    @property
    def fits(self) -> bool:
        """Whether the shares lie near a rising line, as the method assumes."""
        return self.correlation >= _LEAST_CORRELATION


def el_badry(women: ArrayLike, childless: ArrayLike, not_stated: ArrayLike) -> ElBadry:
    """El-Badry (1961), as in the IUSSP's Tools for Demographic Estimation.

    The share not stated (U) is regressed on the share childless (Z), over ages 15 to 49. ``women``
    includes both. An intercept below zero is taken as zero, and no woman is moved the other way.

    >>> found = el_badry([1000] * 4, [600, 300, 100, 50], [140, 80, 40, 30])
    >>> round(found.truly_unknown, 9), found.childless.round(9).tolist()
    (0.02, [120.0, 60.0, 20.0, 10.0])
    """
    shares = floats(
        [ratio(count, women)[:CHILDBEARING_GROUPS] for count in (childless, not_stated)]
    )
    shares = shares[:, ~np.isnan(shares).any(axis=0)]
    if shares.shape[1] < 3:
        return ElBadry(np.nan, np.nan, 0 * floats(women))
    (zz, zu), (_, uu) = np.cov(shares)
    intercept = float(np.maximum(shares[1].mean() - ratio(zu, zz) * shares[0].mean(), 0))
    moved = np.fmax(floats(not_stated) - intercept * floats(women), 0)
    return ElBadry(intercept, float(ratio(zu, np.sqrt(zz * uu))), moved)
