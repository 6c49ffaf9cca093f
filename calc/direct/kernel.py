"""Deaths and exposure by cluster and age segment, for every direct method.

Children born, seen and dead in the same months add the same to every rate. So a method is worked
out for each kind of child, of which there are a few thousand however large the file, and one
sparse product with the clusters' weights gives all the sums.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Bools, Floats, Ints, floats, numbered, rising_order
from .methods import Lives, Method

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Kinds:
    """The children of one group. The months, counts and weights have one element for each kind."""

    born: Floats
    interviewed: Floats
    died: Floats
    """The age at death, and infinite for the living."""
    count: Floats
    clusters: Ints
    """Those that hold the group, in rising order."""
    by_cluster: "csr_array"
    """The weight of each kind in each of ``clusters``."""
    weight: Floats
    of_child: Ints
    """The kind of each child."""


def kinds(born: Floats, interviewed: Floats, died: Floats, weight: Floats, cluster: Ints) -> Kinds:
    """From one element for each child. Ages at death count in whole months."""
    from scipy.sparse import csr_array

    # The three months are the digits of one number, each in a base that is just large enough.
    key = born.astype(np.float64)
    for months in (interviewed, np.where(np.isinf(died), -1, died)):
        if len(months) and (spread := np.ptp(months)):
            key *= spread + 1
            key += months
    kind = numbered(key.astype(np.int64))
    count = np.bincount(kind)
    child = np.empty(len(count), dtype=np.intp)
    child[kind] = np.arange(len(kind))

    # The sparse matrix lists the children cluster by cluster.
    order = rising_order(cluster)
    in_order = cluster[order]
    is_first = np.ones(len(order), dtype=bool)
    is_first[1:] = in_order[1:] != in_order[:-1]
    firsts = np.flatnonzero(is_first)
    rows = weight[order], kind[order], np.append(firsts, len(order))
    return Kinds(
        born[child],
        interviewed[child],
        died[child],
        count=floats(count),
        clusters=in_order[firsts],
        by_cluster=csr_array(rows, shape=(len(firsts), len(count))),
        weight=floats(np.bincount(kind, weight)),
        of_child=kind,
    )


@dataclass(frozen=True, eq=False)
class Tally:
    """One group, in one window or along an axis of windows. The last axis is the age segment."""

    clusters: Ints
    sums: Floats
    """For each of ``clusters`` and each window, the weighted deaths and the weighted exposure."""
    exposed: Floats
    finished: Floats
    """The part of ``exposed`` that is old enough to have left the segment. Both are unweighted."""
    halfway: Bools
    """Whether any child that is exposed is old enough to have reached the segment's middle."""


def tally(method: Method, children: Kinds, start: Floats, stop: Floats) -> Tally:
    """``start`` and ``stop`` are the bounds for each kind. Several windows have a row each."""
    ages = floats(method.ages)[:, None]
    middles = (ages[:-1] + ages[1:]) // 2
    shape = *start.shape[:-1], len(ages) - 1
    start, stop = np.atleast_2d(start, stop)
    # Most kinds add nothing to a window, as they were born after it or long before it.
    near = (children.born >= start - ages[-1]) & (children.born < stop)
    window, kind = np.divmod(np.flatnonzero(near), len(children.born))
    born = children.born[kind]
    now = children.interviewed[kind] - born
    lives = Lives(start[near] - born, stop[near] - born, now, children.died[kind])
    deaths, exposure = method.shares(lives, ages[:-1], ages[1:])
    shares = np.zeros((len(children.born) * len(near), 2 * len(deaths)))
    shares[kind * len(near) + window] = np.concatenate([deaths, exposure]).T
    sums = floats(children.by_cluster @ shares.reshape(-1, 2 * math.prod(shape)))

    counts = np.zeros((len(kind), len(near)))
    counts[np.arange(len(kind)), window] = children.count[kind]
    exposed, finished, halfway = (
        (part @ counts).T.reshape(shape)
        for part in (exposure, exposure * (now >= ages[1:]), exposure * (now >= middles))
    )
    sums = sums.reshape(-1, *shape[:-1], 2, len(deaths))
    return Tally(children.clusters, sums, exposed, finished, halfway > 0)
