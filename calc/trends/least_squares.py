"""One linear trend in infant mortality, fitted to many age groups at once (Feeney 1980, 3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, mean_of_known, only, ratio
from ..indirect.estimates import per_table
from ..indirect.feeney_1980 import onsets_of
from ..indirect.linear_trends import Cohorts
from ..indirect.polynomial import EARLIEST_ONSET
from ..indirect.survivorship import AGE_GROUPS, Survivorship, require_grouping
from ..lifetables.logits import Standard, brass_general
from ..roots import gauss_newton
from .line import Line

USUAL_GROUPS = AGE_GROUPS[2:7]
"""25 to 49. The risks of young mothers would flatten the slope (docs/reference/validation.md)."""


@dataclass(frozen=True, eq=False)
class LineFit:
    line: Line
    """Of q(1): ``rate`` is omega and ``decline`` is r. Without a census date, its date is 0."""
    fitted: Floats
    """The proportions dead that it gives. NaN for the age groups that were not used."""
    misfit: Floats
    """The root of the weighted mean square of observed less fitted."""


def fit_line(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    standard: Standard | None = None,
    age_groups: Sequence[str] = USUAL_GROUPS,
) -> LineFit:
    """Fit one linear trend in infant mortality to many age groups at once.

    The level and the slope are those that come closest to the proportions dead, weighted by
    children born. The model is that of `feeney`.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The census date in decimal years. Without it, the census is at the date 0.
    standard : Standard, optional
        The age pattern of mortality. The default is Brass's general standard.
    age_groups : sequence of str
        The age groups to fit. The default is "25-29" to "45-49", because the higher risks of young
        mothers would flatten the slope.

    Returns
    -------
    LineFit
        The `line` of q(1), the proportions dead that it gives (`fitted`), and the root of the
        weighted mean square of the observed less the fitted (`misfit`). The line is NaN unless two
        of the age groups have births, and it stays above zero up to the census.

    Examples
    --------
    >>> from childmort.calc import fit_line
    >>> from childmort.inputs import read_example
    >>> census = read_example("costa-rica").tables[0]
    >>> line = fit_line(census.counts, date=census.date).line
    >>> f"{1000 * line.at(1964.5):.0f} in 1964.5"
    '67 in 1964.5'
    """
    require_grouping(table, "age")
    if unknown := set(age_groups) - set(AGE_GROUPS):
        raise ValueError(
            Text("{label} is not an age group such as '25-29'", label=repr(min(unknown)))
        )
    pattern, shape = standard or brass_general(), table.women.shape
    onset = mean_of_known(onsets_of(table)).reshape(-1)
    observed, ages = table.proportion_dead.reshape(-1, shape[-1]), 15 + 5 * np.arange(shape[-1])
    years = ages + 5 - only(onset >= EARLIEST_ONSET, onset)[:, None]
    used = np.isin(table.age_groups, age_groups) & (years > 0) & (years <= pattern.oldest_age)
    used &= ~np.isnan(observed)
    born = np.where(used, table.children_born.reshape(used.shape), 0)
    weight = ratio(born, only(used.sum(axis=1) > 1, born.sum(axis=1))[:, None])
    cohorts = {
        group: Cohorts(int(ages[group]), onset[used[:, group]], pattern)
        for group in np.flatnonzero(used.any(axis=0))
    }

    def expected(trend: Floats) -> Floats:
        dead = np.full(used.shape, np.nan)
        for group, children in cohorts.items():
            rows = used[:, group]
            dead[rows, group] = children.proportion_dead(trend[rows, :1], trend[rows, 1:])[:, 0]
        return dead

    def residuals(trend: Floats) -> Floats:
        return np.sqrt(weight) * np.where(used, expected(trend) - observed, 0)

    level = 0.6 * (weight * np.nan_to_num(observed)).sum(axis=1)
    trend = gauss_newton(residuals, np.stack([level, 0 * level], axis=-1), [0.05, 0.005])
    trend = only(trend[:, :1] > 0, trend)
    at_census, decline = trend.T.reshape(2, *shape[:-1])
    return LineFit(
        line=Line(at_census, per_table("date", 0 if date is None else date, table), decline),
        fitted=expected(trend).reshape(shape),
        misfit=np.sqrt((residuals(trend) ** 2).sum(axis=1)).reshape(shape[:-1]),
    )
