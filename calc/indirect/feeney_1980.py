"""Feeney's method of 1980, solved from its equations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints, mean_of_known, only, outside, ratio
from ..flags import Flag, raised
from ..lifetables.logits import Standard, brass_general
from .estimates import Estimates, per_table, table_flags
from .linear_trends import TRENDS, Cohorts, intersections
from .polynomial import EARLIEST_ONSET, onsets_from_ratios
from .survivorship import Survivorship, require_grouping, successive_ratios
from .trend_series import SeriesCohorts

TABULATED_ONSETS = (13.0, 18.0)
TABULATED_PROPORTIONS = (0.05, 0.30)
"""The span of s and of Q in the paper's table 3."""

_NUDGE = 1e-6
_TABLES_AT_ONCE, _SERIES_AT_ONCE = 32, 1000
"""Keep the solver's arrays within the processor's cache."""
FEWEST_FOR_SERIES = 8


@dataclass(frozen=True, eq=False)
class FeeneyEstimates(Estimates):
    """The `Estimates` of `feeney`, with each age group's consistent trends and their intersections.

    It has all the attributes of `Estimates`, and these too.

    Attributes
    ----------
    onsets : ndarray
        s: the age at which childbearing starts, from each of P1/P2, P2/P3 and P3/P4.
    onset : ndarray
        The s that was used. There is one for each table.
    declines : ndarray
        r: the yearly fall of q(1) in each of six trends, on a further last axis.
    rates_at_census : ndarray
        omega: q(1) at the census in each of those trends.
    crossing_rates : ndarray
        q(1) at the fifteen intersections, on a further last axis. Their mean is `q1`.
    crossing_years : ndarray
        The years before the census at those intersections. Their mean is `years_before`.
    """

    onsets: Floats
    onset: Floats
    declines: Floats
    rates_at_census: Floats
    crossing_rates: Floats
    crossing_years: Floats

    @property
    def rate_spread(self) -> Floats:
        """Half the range of the intersections' rates, over their mean."""
        return ratio(np.ptp(self.crossing_rates, axis=-1) / 2, self.q1)

    @property
    def years_spread(self) -> Floats:
        """Half the range of the intersections' times, over their mean."""
        return ratio(np.ptp(self.crossing_years, axis=-1) / 2, self.years_before)


def feeney(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    standard: Standard | None = None,
    onset: ArrayLike | None = None,
) -> FeeneyEstimates:
    """Estimate infant mortality by the method of Feeney (1980), from mothers aged 15 to 74.

    Many linear trends in infant mortality give the same proportion dead. The estimate is the rate
    and the date at which they cross.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    standard : Standard, optional
        The age pattern of mortality, which also turns q(1) into q(5). The default is Brass's
        general standard.
    onset : float or array_like, optional
        s: the age at which childbearing starts. Without it, s comes from the parities.

    Returns
    -------
    FeeneyEstimates
        q(1), q(5) and their date, for each age group.

    Examples
    --------
    Costa Rica in 1973, as in the paper's table 5:

    >>> from childmort.calc import feeney
    >>> from childmort.inputs import read_example
    >>> census = read_example("costa-rica").tables[0]
    >>> result = feeney(census.counts, date=census.date)
    >>> f"{result.age_groups[2]}: {1000 * result.q1[2]:.1f} in {result.date[2]:.1f}"
    '25-29: 57.9 in 1969.2'
    """
    require_grouping(table, "age")
    pattern = standard or brass_general()
    observed = table.proportion_dead
    onsets = onsets_of(table)
    s = mean_of_known(onsets) if onset is None else per_table("onset", onset, table)

    years_of_births = years_of_childbearing(table, s)
    reached = (years_of_births > 0) & (years_of_births <= pattern.oldest_age)
    solvable = (observed > 0) & (observed < 1) & reached
    declines, at_census = solution_sets(only(solvable, observed), s, _first_ages(table), pattern)
    rates, years = intersections(at_census, declines)
    estimates = dated_estimates(
        table,
        rates.mean(axis=-1),
        years.mean(axis=-1),
        date=date,
        standard=standard,
        onset=s,
        unusual_parities=np.isnan(onsets).any(axis=-1) & (onset is None),
    )
    return FeeneyEstimates(
        **vars(estimates),
        onsets=onsets,
        onset=s,
        declines=declines,
        rates_at_census=at_census,
        crossing_rates=rates,
        crossing_years=years,
    )


def dated_estimates(
    table: Survivorship,
    q1: Floats,
    years_before: Floats,
    *,
    date: ArrayLike | None,
    standard: Standard | None,
    onset: Floats,
    unusual_parities: ArrayLike,
) -> Estimates:
    """The solutions, however they were found, with their q(5), their dates and their flags."""
    census_date = per_table("date", date, table)
    pattern = standard or brass_general()
    observed = table.proportion_dead
    beyond_standard = years_of_childbearing(table, onset) > pattern.oldest_age
    untabulated = outside(onset, *TABULATED_ONSETS)[..., None] | (
        outside(observed, *TABULATED_PROPORTIONS) & (standard is None)
    )
    unsolved = np.isnan(q1) & ~np.isnan(observed) & ~beyond_standard
    flags = {
        Flag.UNUSUAL_PARITIES: np.asarray(unusual_parities)[..., None],
        Flag.OUTSIDE_METHOD_RANGE: untabulated | unsolved,
        Flag.OUTSIDE_LIFE_TABLE: beyond_standard,
    }
    return Estimates(
        family=pattern.name,
        age_groups=table.age_groups,
        x=(1,) * len(table.age_groups),
        mean_parity=table.mean_parity,
        proportion_dead=observed,
        qx=q1,
        years_before=years_before,
        date=census_date[..., None] - years_before,
        q1=q1,
        q5=pattern.qx(q1, 5),
        level=np.full_like(q1, np.nan),
        e0=np.full_like(q1, np.nan),
        flags=table_flags(table, census_date) | raised(flags),
    )


def years_of_childbearing(table: Survivorship, onset: Floats) -> Floats:
    """The years from s to the end of each age group."""
    return _first_ages(table) + 5 - only(onset >= EARLIEST_ONSET, onset)[..., None]


def _first_ages(table: Survivorship) -> Ints:
    return 15 + 5 * np.arange(len(table.age_groups))


def onsets_of(table: Survivorship) -> Floats:
    """s from each of P1/P2, P2/P3 and P3/P4."""
    return onsets_from_ratios(successive_ratios(table.mean_parity, 3))


def feeney_nearby(replicates: Survivorship, *, standard: Standard | None = None) -> Estimates:
    """The rates of many tables that are nearly alike, on a first axis, for the price of three.

    They are linear in Q and s about the tables' mean. The other fields are those of the mean.
    """
    dead, onset = replicates.proportion_dead, mean_of_known(onsets_of(replicates))
    mean_dead, mean_onset = mean_of_known(dead.T), mean_of_known(onset)
    nudged = Survivorship(1, 1, np.minimum(mean_dead + np.array([[0], [_NUDGE], [0]]), 1))
    found = feeney(nudged, standard=standard, onset=mean_onset + np.array([0, 0, _NUDGE]))
    by_dead, by_onset = (found.q1[1:] - found.q1[0]) / _NUDGE
    q1 = found.q1[0] + by_dead * (dead - mean_dead) + by_onset * (onset - mean_onset)[:, None]
    return replace(found.select(0), qx=q1, q1=q1, q5=(standard or brass_general()).qx(q1, 5))


def solution_sets(
    observed: Floats, onset: Floats, ages: ArrayLike, standard: Standard
) -> tuple[Floats, Floats]:
    """r and omega of six trends for each proportion dead that is not NaN."""
    proportions, onset = observed.reshape(-1, observed.shape[-1]), onset.reshape(-1)
    declines, at_census = np.full((2, *proportions.shape, TRENDS), np.nan)
    for group, age in enumerate(np.asarray(ages).tolist()):
        known = np.flatnonzero(~np.isnan(proportions[:, group]))
        for rows, cohorts in _in_batches(known, proportions[:, group], age, onset, standard):
            dead = proportions[rows, group]
            declines[rows, group] = cohorts.declines(dead)
            at_census[rows, group] = cohorts.rates_at_census(dead, declines[rows, group])
    shape = (*observed.shape, TRENDS)
    return declines.reshape(shape), at_census.reshape(shape)


def _in_batches(
    rows: Ints, observed: Floats, age: int, onset: Floats, standard: Standard
) -> Iterator[tuple[Ints, Cohorts]]:
    """Many tables are solved by the series; a few, and any beyond it, by the equation itself."""
    rest = rows
    if len(rows) >= FEWEST_FOR_SERIES:
        rest = rows[:0]
        for batch in np.array_split(rows, math.ceil(len(rows) / _SERIES_AT_ONCE)):
            series = SeriesCohorts(age, onset[batch], standard)
            rest = np.append(rest, batch[~series.reaches(observed[batch])])
            yield batch, series
    for start in range(0, len(rest), _TABLES_AT_ONCE):
        batch = rest[start : start + _TABLES_AT_ONCE]
        yield batch, Cohorts(age, onset[batch], standard)
