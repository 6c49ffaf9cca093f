"""Deaths and exposure by cluster and age segment, for every direct method.

Children born, seen and dead in the same months add the same to every rate. So a method is worked
out for each kind of child, of which there are a few thousand however large the file, and one
sparse product with the clusters' weights gives all the sums.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Bools, Floats, Ints, floats, numbered
from .methods import Lives, Method

if TYPE_CHECKING:
    from scipy.sparse import coo_array


@dataclass(frozen=True, eq=False)
class Kinds:
    """The children of one group. All but ``clusters`` have one element for each kind."""

    born: Floats
    interviewed: Floats
    died: Floats
    """The age at death, and infinite for the living."""
    count: Floats
    clusters: Ints
    """Those that hold the group, in rising order."""
    by_cluster: "coo_array"
    """The weight of each kind in each of ``clusters``."""
    weight: Floats


def kinds(born: Floats, interviewed: Floats, died: Floats, weight: Floats, cluster: Ints) -> Kinds:
    """From one element for each child. Ages at death count in whole months."""
    from scipy.sparse import coo_array

    kind = born.astype(np.int64)
    for months in (interviewed, np.where(np.isinf(died), -1, died)):
        number = numbered(months.astype(np.int64))
        kind = kind * (number.max(initial=0) + 1) + number
    kind, place = numbered(kind), numbered(cluster)
    shape = place.max(initial=-1) + 1, kind.max(initial=-1) + 1
    clusters, child = np.empty(shape[0], dtype=np.int64), np.empty(shape[1], dtype=np.int64)
    clusters[place], child[kind] = cluster, np.arange(len(kind))
    return Kinds(
        born[child],
        interviewed[child],
        died[child],
        count=floats(np.bincount(kind)),
        clusters=clusters,
        by_cluster=coo_array((weight, (place, kind)), shape=shape),
        weight=floats(np.bincount(kind, weight)),
    )


@dataclass(frozen=True, eq=False)
class Tally:
    """One group in one window. The last axis is the age segment."""

    clusters: Ints
    sums: Floats
    """For each of ``clusters``, the weighted deaths and the weighted exposure."""
    exposed: Floats
    finished: Floats
    """The part of ``exposed`` that is old enough to have left the segment. Both are unweighted."""
    halfway: Bools
    """Whether any child that is exposed is old enough to have reached the segment's middle."""


def tally(method: Method, children: Kinds, start: Floats, stop: Floats) -> Tally:
    """``start`` and ``stop`` are the window's bounds for each kind."""
    ages = floats(method.ages)[:, None]
    near = np.flatnonzero((children.born >= start - ages[-1]) & (children.born < stop))
    born = children.born[near]
    now = children.interviewed[near] - born
    lives = Lives(start[near] - born, stop[near] - born, now, children.died[near])
    deaths, exposure = method.shares(lives, ages[:-1], ages[1:])
    shares = np.zeros((len(children.born), 2 * len(deaths)))
    shares[near] = np.concatenate([deaths, exposure]).T
    sums = floats(children.by_cluster @ shares).reshape(-1, 2, len(deaths))
    exposed = exposure * children.count[near]
    finished = (exposed * (now >= ages[1:])).sum(axis=1)
    halfway = ((exposed > 0) & (now >= (ages[:-1] + ages[1:]) // 2)).any(axis=1)
    return Tally(children.clusters, sums, exposed.sum(axis=1), finished, np.asarray(halfway))
