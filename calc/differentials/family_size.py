"""Relative risks by family size (Fernandez Castilla 1985, section 7.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints, factor_of, floats, only, ratio
from ..indirect.intervals import Z
from ..jackknife import Design, jackknife, reach
from .ratios import ratio_limits


@dataclass(frozen=True, eq=False)
class FamilyRisks:
    """The axes are the family size and the age group of mothers."""

    proportion_dead: Floats
    relative_risk: Floats
    """Over the proportion dead of all the children of that age group."""
    lower: Floats
    upper: Floats


def family_size_risks(
    children_born: ArrayLike, children_dead: ArrayLike, *, design_effect: float = 1.0
) -> FamilyRisks:
    """Compare the proportion dead in each family size with that of all the children.

    The comparison is made within each age group of mothers (Fernandez Castilla 1985, section 7.4).

    Parameters
    ----------
    children_born : array_like
        The counts, with a row for each family size and a column for each age group. The sizes must
        hold all the children. A further first axis for clusters gives limits by the jackknife.
        Without it, they are binomial.
    children_dead : array_like
        The dead children, in the same form.
    design_effect : float
        It multiplies every variance.

    Returns
    -------
    FamilyRisks
        The arrays `proportion_dead`, `relative_risk`, and its 95% limits `lower` and `upper`, by
        family size and age group.

    Examples
    --------
    >>> from childmort.calc import family_size_risks
    >>> family_size_risks([[100], [300]], [[5], [35]]).relative_risk.round(3).tolist()
    [[0.5], [1.167]]
    """
    sums = np.stack(np.broadcast_arrays(floats(children_born), floats(children_dead)), axis=-1)
    if sums.ndim not in (3, 4) or not (sums[..., 0] >= sums[..., 1]).all() or (sums < 0).any():
        raise ValueError("give counts by family size and age group, with no more dead than born")
    total = sums if sums.ndim == 3 else sums.sum(axis=0)
    (born, dead), risk = np.moveaxis(total, -1, 0), _risks(total)
    if sums.ndim == 3:
        # A size's deaths are part of the total, so the variance of the logarithm has two parts.
        variance, all_dead = dead * (1 - np.nan_to_num(ratio(dead, born))), dead.sum(axis=0)
        from_this_size = variance * (ratio(1, dead) - ratio(1, all_dead)) ** 2
        from_other_sizes = ratio(variance.sum(0) - variance, all_dead**2)
        half_width = Z * np.sqrt(design_effect * (from_this_size + from_other_sizes))
    else:
        design = Design(np.ones(len(sums)), effect=design_effect)
        found = jackknife(
            lambda s: _risks(s).reshape(*s.shape[:-3], -1), sums, np.arange(len(sums)), design
        )
        clusters = np.count_nonzero(sums[..., 0], axis=0)
        half_width = ratio(
            reach(found.se.reshape(risk.shape), only(clusters > 1, clusters - 1)), risk
        )
    factor = factor_of(only((dead > 0) & (dead < born), half_width))
    return FamilyRisks(ratio(dead, born), risk, risk / factor, risk * factor)


def pooled_risks(born: Floats, dead: Floats, bands: Ints, design_effect: float) -> Floats:
    """Over all the age groups: each band's deaths, over those at its age groups' own proportions.

    The counts are as for :func:`family_size_risks`, and ``bands`` numbers each size's band. The
    result has a row for each band: the ratio, and its lower and upper limit.

    >>> born, dead = floats([[100, 100], [100, 300]]), floats([[5, 10], [15, 70]])
    >>> pooled_risks(born, dead, np.array([0, 1]), 1)[:, 0].round(3).tolist()
    [0.5, 1.214]
    """
    cluster = np.arange(len(born)) if born.ndim == 3 else None
    born, dead = (counts.reshape(-1, *counts.shape[-2:]) for counts in (born, dead))
    expected = born * np.nan_to_num(ratio(dead.sum(axis=(0, 1)), born.sum(axis=(0, 1))))
    rows = []
    for band in range(bands.max() + 1):
        deaths, expected_deaths, births = (
            counts[:, bands == band].sum(axis=(1, 2)) for counts in (dead, expected, born)
        )
        limits = ratio_limits(deaths, expected_deaths, births, births.sum(), cluster, design_effect)
        rows.append([ratio(deaths.sum(), expected_deaths.sum()), *limits])
    return floats(rows)


def _risks(sums: Floats) -> Floats:
    born, dead = np.moveaxis(np.where(sums < 1e-9, 0, sums), -1, 0)
    return ratio(ratio(dead, born), ratio(dead.sum(-2, keepdims=True), born.sum(-2, keepdims=True)))
