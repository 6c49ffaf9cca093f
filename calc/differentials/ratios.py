"""Sampling limits of deaths over the deaths expected, from women's records or from a table."""

import numpy as np

from ..arrays import Floats, Ints, factor_of, floats, numbered, only, ratio
from ..indirect.intervals import wilson
from ..jackknife import Design, jackknife, reach


def ratio_limits(
    dead: Floats,
    expected: Floats,
    born: Floats,
    sampled: float,
    cluster: Ints | None,
    design_effect: float,
    copies: Floats | None = None,
) -> Floats:
    """The lower and upper limit of the sum of ``dead`` over the sum of ``expected``.

    By the jackknife, on the logarithm. Without clusters, or where the jackknife finds no error,
    by Wilson's limits of the proportion dead among the births ``sampled``, unweighted. With
    ``copies``, each element is the sum of so many equal clusters of its own.
    """
    if cluster is not None and dead.any():
        has_births = born > 0
        cluster_number = numbered(cluster[has_births])
        sums = floats(
            [np.bincount(cluster_number, values[has_births]) for values in (dead, expected)]
        ).T
        alike = np.ones(len(sums)) if copies is None else copies[has_births]
        sums, design = sums / alike[:, None], Design(alike, effect=design_effect)
        found = jackknife(
            lambda s: ratio(s[..., :1], s[..., 1:]), sums, np.arange(len(sums)), design
        )
        if alike.sum() > 1 and found.se[0] > 1e-12:
            factor = factor_of(reach(found.se, alike.sum() - 1) / found.estimate)
            return np.concatenate([found.estimate / factor, found.estimate * factor])
    births = only(born.any(), born.sum())
    return wilson(ratio(dead.sum(), births), sampled / design_effect) * ratio(
        births, expected.sum()
    )


def independent_ratio(one: Floats, other: Floats) -> Floats:
    """One estimate over another, each with its lower and upper limit, and likewise the result.

    Each limit of the ratio takes the two sides that push it that way, which suits uneven intervals.

    >>> independent_ratio(floats([4, 2, 8]), floats([2, 2, 2])).round(9).tolist()
    [2.0, 1.0, 4.0]
    """
    a, b = (np.log(only(values > 0, values)) for values in (one, other))
    down, up = np.hypot(a[0] - a[1], b[2] - b[0]), np.hypot(a[2] - a[0], b[0] - b[1])
    return np.exp(a[0] - b[0] + floats([np.zeros_like(up), -down, up]))
