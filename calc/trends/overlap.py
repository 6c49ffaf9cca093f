"""Two series of estimates side by side, over the years that both cover."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..indirect.intervals import Z

LEEWAY = 1.0
"""Years by which a date may lie beyond the other series, and be compared with its end."""
_NEAR = 2.5
"""A yearly series is averaged over so many years either side."""


@dataclass(frozen=True, eq=False)
class Dated:
    date: Floats
    q: Floats
    error: Floats
    """Of the logarithm, and independent of the others."""


@dataclass(frozen=True, eq=False)
class Overlap:
    places: Ints
    """The first series' estimates that the second reaches."""
    other: Floats
    """The second at their dates."""
    ratio: Floats
    """The geometric mean of the first over the second, and then its 95% limits."""
    widening: Floats
    """Likewise the factor by which a line through the ratios moves, from first date to last."""


def overlap(one: Dated, other: Dated) -> Overlap | None:
    """The limits take the two as independent, which is cautious where they share a sample.

    >>> one = Dated(np.array([2001.0, 2020.0]), np.array([0.12, 0.05]), np.zeros(2))
    >>> other = Dated(np.array([2004.0, 1998.0]), np.array([0.08, 0.125]), np.zeros(2))
    >>> found = overlap(one, other)
    >>> found.places.tolist(), found.ratio[0].round(9).item()
    ([0], 1.2)
    """
    gaps = np.abs(one.date[:, None] - other.date)
    order = np.argsort(other.date)
    weights = np.transpose(
        [np.interp(one.date, other.date[order], unit) for unit in np.eye(len(order))[:, order]]
    )
    near = gaps <= _NEAR
    yearly = near.sum(axis=1) > 3
    weights[yearly] = near[yearly] / near[yearly].sum(axis=1, keepdims=True)
    inside = (one.date >= other.date.min()) & (one.date <= other.date.max())
    places = np.flatnonzero(inside | (gaps.min(axis=1) <= LEEWAY))
    if not len(places):
        return None
    logs = weights[places] @ np.log(other.q)
    gaps, dates = np.log(one.q[places]) - logs, one.date[places] - one.date[places].mean()

    def with_limits(share: Floats) -> Floats:
        errors = [*share * one.error[places], *share @ weights[places] * other.error]
        return np.exp(share @ gaps + Z * np.linalg.norm(errors) * np.array([0, -1, 1]))

    slope = dates * np.ptp(dates) / max(dates @ dates, 1e-9)
    return Overlap(
        places, np.exp(logs), with_limits(np.full(len(dates), 1 / len(dates))), with_limits(slope)
    )
