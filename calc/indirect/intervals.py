"""How far chance alone could move an indirect estimate."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, floats, only, ratio
from ..direct.probabilities import FEWEST_CLUSTERS
from ..flags import Flag, Flags, raised
from ..jackknife import Design, Replicates, jackknife, reach
from ..lifetables.logits import inverse_logit, logit
from .estimates import Estimates
from .survivorship import Survivorship, as_sums, from_sums, with_proportions

Z = 1.959963984540054
"""The 97.5th centile of the normal distribution."""
RATES = ("qx", "q1", "q5")

Estimator = Callable[[Survivorship], Estimates]
_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Limits:
    """95% limits, for sampling error only. The first axis holds the lower and the upper."""

    qx: Floats
    q1: Floats
    q5: Floats


def by_rate(result: Estimates | Limits) -> Floats:
    """The values of q(x), q(1) and q(5), on a first axis."""
    return np.stack([getattr(result, rate) for rate in RATES])


@dataclass(frozen=True, eq=False)
class WilsonSteps:
    size: Floats
    centre: Floats
    half_width: Floats
    limits: Floats
    """The first axis holds the lower and the upper."""


def wilson_steps(proportion: Floats, size: ArrayLike) -> WilsonSteps:
    size = only(floats(size) > 0, size)
    divisor = 1 + Z**2 / size
    centre = (proportion + Z**2 / (2 * size)) / divisor
    half = Z * np.sqrt(proportion * (1 - proportion) / size + Z**2 / (4 * size**2)) / divisor
    # At the ends, rounding would leave a limit a hair away from 0 or 1.
    lower = np.where(proportion == 0, 0, centre - half)
    upper = np.where(proportion == 1, 1, centre + half)
    limits = only(size > 0, np.clip(np.stack([lower, upper]), 0, 1))
    return WilsonSteps(size, centre, half, limits)


def wilson(proportion: Floats, size: ArrayLike) -> Floats:
    """The lower and upper limits of a proportion in a simple random sample."""
    return wilson_steps(proportion, size).limits


def estimates_at_limits(
    estimator: Callable[[Survivorship], _Result], table: Survivorship, design_effect: float
) -> Iterator[_Result]:
    """The estimates from the lower limits of the proportions dead, and then from the upper."""
    for edge in wilson(table.proportion_dead, table.children_born / design_effect):
        yield estimator(with_proportions(table, edge))


def table_limits(
    estimator: Estimator, table: Survivorship, *, design_effect: float = 1.0
) -> Limits:
    """Find the 95% limits of indirect estimates, from a table of counts alone.

    Wilson's limits of each proportion dead are put through the estimator. The parities are held
    fixed. The limits allow for sampling error only.

    Parameters
    ----------
    estimator : callable
        A function from a `Survivorship` to its `Estimates`, such as `trussell`.
    table : Survivorship
        The counts.
    design_effect : float
        The children born are divided by this, and then count as a simple random sample.

    Returns
    -------
    Limits
        The arrays `qx`, `q1` and `q5`. The first axis of each holds the lower and the upper limit.
        A limit that lies outside the model life tables is NaN.

    Examples
    --------
    >>> from childmort.calc import table_limits, trussell
    >>> from childmort.inputs import read_example
    >>> limits = table_limits(trussell, read_example("panama").tables[0].counts)
    >>> limits.q5[:, 3].round(3).tolist()
    [0.066, 0.079]
    """
    if not 0 < design_effect < np.inf:
        raise ValueError(Text("design_effect must be a positive number"))
    both = list(map(by_rate, estimates_at_limits(estimator, table, design_effect)))
    return Limits(*np.stack(both, axis=1))


def q5_interval(
    estimator: Estimator, table: Survivorship, *, design_effect: float = 1.0
) -> tuple[Floats, Floats]:
    """Find the 95% limits of q(5), as `table_limits` does.

    Parameters
    ----------
    estimator : callable
        A function from a `Survivorship` to its `Estimates`, such as `trussell`.
    table : Survivorship
        The counts.
    design_effect : float
        The children born are divided by this, and then count as a simple random sample.

    Returns
    -------
    lower : ndarray
        The lower limit for each group.
    upper : ndarray
        The upper limit for each group.

    Examples
    --------
    >>> from childmort.calc import q5_interval, trussell
    >>> from childmort.inputs import read_example
    >>> lower, upper = q5_interval(trussell, read_example("panama").tables[0].counts)
    >>> f"{lower[3]:.3f} to {upper[3]:.3f}"
    '0.066 to 0.079'
    """
    lower, upper = table_limits(estimator, table, design_effect=design_effect).q5
    return lower, upper


def jackknife_limits(estimator: Estimator, by_cluster: Survivorship) -> Limits:
    """Find the 95% limits of indirect estimates, by deleting one cluster at a time.

    The limits use Student's t, and are symmetric in the logit.

    Parameters
    ----------
    estimator : callable
        A function from a `Survivorship` to its `Estimates`, such as `trussell`. Its results must
        change smoothly with the counts.
    by_cluster : Survivorship
        A table of weighted counts for each cluster, on the first axis.

    Returns
    -------
    Limits
        The arrays `qx`, `q1` and `q5`. The first axis of each holds the lower and the upper limit.
        They are NaN where some replicate has no estimate, or all have the same.

    Examples
    --------
    Panama's table as ten clusters, whose mortality lies up to 30% on either side of the whole:

    >>> import numpy as np
    >>> from childmort.calc import Survivorship, jackknife_limits, trussell
    >>> from childmort.inputs import read_example
    >>> whole = read_example("panama").tables[0].counts
    >>> dead = np.outer(np.linspace(0.7, 1.3, 10), whole.children_dead / 10)
    >>> clusters = Survivorship(whole.women / 10, whole.children_born / 10, dead)
    >>> jackknife_limits(trussell, clusters).q5[:, 3].round(3).tolist()
    [0.062, 0.083]
    """

    def rates(table: Survivorship) -> Floats:
        estimates = estimator(table)
        return np.concatenate([getattr(estimates, rate) for rate in RATES], axis=-1)

    replicates = _replicates(rates, by_cluster)
    q, se = (values.reshape(len(RATES), -1) for values in (replicates.estimate, replicates.se))
    clusters = np.count_nonzero(by_cluster.children_born > 0, axis=0)[: q.shape[-1]]
    half = ratio(reach(only(se > 1e-12, se), only(clusters > 1, clusters - 1)), 2 * q * (1 - q))
    half = np.minimum(half, 50)
    return Limits(*np.stack([inverse_logit(logit(q) + s * half) for s in (-1, 1)], axis=1))


def few_clusters(count: ArrayLike) -> Flags:
    """The flag for so many clusters with births."""
    return raised({Flag.FEW_CLUSTERS: (floats(count) > 0) & (floats(count) < FEWEST_CLUSTERS)})


def _replicates(
    statistic: Callable[[Survivorship], Floats], by_cluster: Survivorship
) -> Replicates:
    if by_cluster.women.ndim != 2:
        raise ValueError(
            Text("by_cluster must have one axis for the clusters, and one for the groups")
        )

    def of_sums(sums: Floats) -> Floats:
        values = statistic(from_sums(sums.reshape(-1, *sums.shape[-2:]), by_cluster.grouped_by))
        return values.reshape(*sums.shape[:-2], -1)

    count = len(by_cluster.women)
    return jackknife(of_sums, as_sums(by_cluster), np.arange(count), Design(np.ones(count)))


@dataclass(frozen=True, eq=False)
class Deviations:
    """Independent errors of some statistics: the rows' squares add up to the variances."""

    rows: Floats
    freedom: float = np.inf

    def reach(self) -> Floats:
        """Half the width of the 95% intervals."""
        se = np.sqrt(np.sum(self.rows**2, axis=0))
        return Z * se if np.isinf(self.freedom) else reach(se, self.freedom)


def deviations(
    statistic: Callable[[Survivorship], Floats],
    table: Survivorship,
    by_cluster: Survivorship | None,
    design_effect: float,
) -> Deviations:
    """By the jackknife; or, without clusters, from each proportion dead's binomial error."""
    if by_cluster is not None:
        replicates, count = _replicates(statistic, by_cluster), len(by_cluster.women)
        rows = (replicates.deleted - replicates.estimate) * np.sqrt((count - 1) / count)
        return Deviations(rows, count - 1)
    dead, nudge = table.proportion_dead, 1e-3
    se = np.nan_to_num(np.sqrt(ratio(design_effect * dead * (1 - dead), table.children_born)))
    values = statistic(with_proportions(table, dead + nudge * np.vstack([0 * se, np.diag(se)])))
    return Deviations((values[1:] - values[0]) / nudge)
