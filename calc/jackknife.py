"""Sampling errors of any statistic of sums, by deleting one cluster at a time.

The records are summed by cluster once. Each replicate is then the total less one cluster.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Ints, floats, numbered, only, weighted_sum

CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class Design:
    """The sample's clusters, numbered from zero."""

    copies: Floats
    """How many identical clusters each stands for: 1, except in a table of counts."""
    stratum: Ints | None = None
    """Of each cluster, numbered from zero. Every stratum has two clusters or more."""
    effect: float = 1.0
    """Multiplies every variance."""

    def strata(self, clusters: Ints) -> Ints:
        return np.zeros_like(clusters) if self.stratum is None else self.stratum[clusters]

    def degrees_of_freedom(self, clusters: Ints) -> float:
        strata = np.count_nonzero(np.bincount(self.strata(clusters)))
        return max(1.0, float(self.copies[clusters].sum() - strata))


def within_strata(cluster: ArrayLike, stratum: ArrayLike) -> Ints:
    """Clusters numbered from zero. One label in two strata makes two clusters."""
    clusters = numbered(cluster)
    return numbered(numbered(np.broadcast_to(stratum, clusters.shape)) * len(clusters) + clusters)


def without_lone_clusters(stratum: Ints) -> Ints:
    """Strata renumbered so that one with a single cluster joins the next, or else the last.

    >>> without_lone_clusters(np.array([0, 1, 1, 2, 2, 3])).tolist()
    [0, 0, 0, 1, 1, 1]
    """
    merged, current, held = [], 0, 0
    for size in np.bincount(stratum):
        merged.append(current)
        held += size
        if held >= 2:
            current, held = current + 1, 0
    return np.minimum(merged, max(current - 1, 0))[stratum]


@dataclass(frozen=True, eq=False)
class Replicates:
    """An array of statistics of one group, and what it becomes without each cluster."""

    design: Design
    estimate: Floats
    clusters: Ints
    """Those that hold the group, in rising order."""
    deleted: Floats
    """One row for each of ``clusters``."""
    others: Floats
    """One row for each stratum: without a cluster of it that does not hold the group."""

    @property
    def se(self) -> Floats:
        squares = (self.deleted - self.estimate) ** 2
        if self.design.stratum is None:
            copies = self.design.copies[self.clusters]
            count = only(copies.sum() > 1, copies.sum())
            variance = (count - 1) / count * weighted_sum(copies, squares)
        else:
            sizes, strata = np.bincount(self.design.stratum), self.design.strata(self.clusters)
            factor = (sizes - 1) / sizes
            elsewhere = sizes - np.bincount(strata, minlength=len(sizes))
            variance = weighted_sum(factor[strata], squares)
            variance += weighted_sum(factor * elsewhere, (self.others - self.estimate) ** 2)
        return floats(np.sqrt(self.design.effect * variance))

    def combined(
        self, other: "Replicates", function: Callable[[Floats, Floats], Floats]
    ) -> "Replicates":
        """A function of two groups' statistics. A cluster that holds both leaves both at once."""
        clusters = np.union1d(self.clusters, other.clusters)
        return Replicates(
            self.design,
            function(self.estimate, other.estimate),
            clusters,
            function(self._without(clusters), other._without(clusters)),
            function(self.others, other.others),
        )

    def _without(self, clusters: Ints) -> Floats:
        rows = self.others[self.design.strata(clusters)]
        rows[np.searchsorted(clusters, self.clusters)] = self.deleted
        return rows


def jackknife(
    statistic: Callable[[Floats], Floats], sums: Floats, clusters: Ints, design: Design
) -> Replicates:
    """``sums`` has a first axis for ``clusters``, which ``statistic`` keeps.

    The statistic must not change when all the sums are scaled alike. In a stratified sample, the
    rest of a stratum is weighted up to stand for its deleted cluster.
    """
    if design.stratum is None:
        total = weighted_sum(design.copies[clusters], sums)
        found = statistic(np.concatenate([total[None], total - sums]))
        return Replicates(design, found[0], clusters, found[1:], found[:1])
    sizes, strata = np.bincount(design.stratum), design.strata(clusters)
    by_stratum = np.zeros((len(sizes), *sums.shape[1:]))
    np.add.at(by_stratum, strata, sums)
    total = by_stratum.sum(axis=0)
    rest = total - by_stratum
    scale = (sizes / np.maximum(sizes - 1, 1)).reshape(-1, *[1] * (sums.ndim - 1))
    deleted = statistic(rest[strata] + scale[strata] * (by_stratum[strata] - sums))
    others = statistic(rest + scale * by_stratum)
    return Replicates(design, statistic(total), clusters, deleted, others)


def reach(se: Floats, degrees_of_freedom: float | Floats) -> Floats:
    """Half the width of a 95% interval, by Student's t."""
    from scipy.special import stdtrit

    return floats(stdtrit(degrees_of_freedom, (1 + CONFIDENCE) / 2) * se)
