"""Weighted least squares, with errors that allow for unequal variances and for clusters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, numbered, only, ratio
from ..jackknife import reach


@dataclass(frozen=True, eq=False)
class Regression:
    """One element for each column of the design."""

    coefficient: Floats
    se: Floats
    lower: Floats
    upper: Floats
    p_value: Floats


def first_redundant(design: Floats) -> int | None:
    """The first column that the ones before it determine."""
    rest = np.abs(np.diag(np.linalg.qr(design, mode="r")))
    rest = np.pad(rest, (0, design.shape[1] - len(rest)))
    redundant = rest <= 1e-9 * np.linalg.norm(design, axis=0)
    return int(redundant.argmax()) if redundant.any() else None


def weighted_regression(
    outcome: ArrayLike, design: ArrayLike, weight: ArrayLike, cluster: ArrayLike | None = None
) -> Regression:
    """Fit a linear regression by weighted least squares, with errors that allow for clusters.

    The standard errors are those of the sandwich estimator, times the root of G / (G - 1) for G
    clusters. The limits use Student's t with G - 1 degrees of freedom.

    Parameters
    ----------
    outcome : array_like
        The values to explain, such as each woman's mortality index.
    design : array_like
        The predictors, with a row for each outcome. For a constant, include a column of ones.
    weight : array_like
        The weight of each row, above zero.
    cluster : array_like, optional
        The cluster of each row. Without it, each row is a cluster by itself.

    Returns
    -------
    Regression
        The arrays `coefficient`, `se`, `lower`, `upper` (the 95% limits) and `p_value`, with one
        element for each column of the design.

    Raises
    ------
    ValueError
        If a column of the design follows from those before it.

    Examples
    --------
    >>> from childmort.calc import weighted_regression
    >>> fit = weighted_regression([1, 3, 2, 6], [[1, 0], [1, 0], [1, 1], [1, 1]], [1, 1, 3, 1])
    >>> fit.coefficient.round(9).tolist()
    [2.0, 1.0]
    """
    from scipy.special import stdtr

    outcome, design, weight = floats(outcome), floats(design), floats(weight)
    if not (np.isfinite(outcome).all() and np.isfinite(design).all() and (weight > 0).all()):
        raise ValueError("outcomes and the design must be numbers, and weights above zero")
    if (column := first_redundant(design)) is not None:
        raise ValueError(f"column {column} of the design follows from those before it")
    influence = np.linalg.pinv(design * np.sqrt(weight)[:, None], rcond=0) * np.sqrt(weight)
    coefficient = influence @ outcome
    clusters = np.arange(len(outcome)) if cluster is None else numbered(cluster)
    scores = influence * (outcome - design @ coefficient)
    totals = floats([np.bincount(clusters, row) for row in scores])
    freedom = only(totals.shape[1] > 1, totals.shape[1] - 1)
    se = np.sqrt((totals**2).sum(axis=1) * (freedom + 1) / freedom)
    half = reach(se, freedom)
    p_value = floats(2 * stdtr(freedom, -np.abs(ratio(coefficient, se))))
    return Regression(coefficient, se, coefficient - half, coefficient + half, p_value)
