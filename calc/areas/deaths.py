"""Each area's deaths, and those expected at the mortality of all the areas together."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, numbered, ratio
from ..differentials.index import index_life_table, index_standard
from ..direct.births import Births
from ..direct.kernel import kinds, tally
from ..direct.methods import METHODS
from ..direct.rates import direct_rates
from ..direct.results import INDICATORS
from ..direct.windows import Windows
from ..indirect.coefficients import Coefficients
from ..indirect.durations import first_birth, marriage_duration
from ..indirect.intervals import wilson
from ..indirect.multipliers import MultiplierEstimates, trussell
from ..indirect.survivorship import Survivorship
from .parities import DrawnParities, drawn_parities

USUAL_AGES = slice(2, 5)
"""Mothers aged 25-39."""
USUAL_MONTHS = 120


@dataclass(frozen=True, eq=False)
class ExpectedSteps:
    """How tables give their expected deaths."""

    whole: MultiplierEstimates
    proportion_dead: Floats
    """Of the whole. It is zero for the mothers who do not count."""
    parities: DrawnParities
    unscaled: Floats


@dataclass(frozen=True, eq=False)
class AreaDeaths:
    """What `smooth_areas` needs. The first four have an element for each area."""

    deaths: Floats
    expected: Floats
    """They add up to the deaths."""
    children: Floats
    """Born to the mothers who count. In birth histories, those exposed in the period."""
    design_effect: Floats
    """Of the weighted counts: it includes the size of the area's weights."""
    cluster_effect: float
    """The part of the design effect that is measured from the clusters, pooled over the areas."""
    q5: Floats
    """Of all the areas together, with its lower and upper limit. It is NaN if there is none."""
    years_before: float
    """The time to which ``q5`` and the ratios refer."""
    steps: ExpectedSteps | None = None


@dataclass(frozen=True, eq=False)
class Mothers:
    """The records behind the tables: an element for each woman, or for each set of like women.

    The tables must be the sums of these, each times its weight and its frequency.
    """

    area: Ints
    group: Ints
    """The age group or duration, from 0. A negative area or group leaves the woman out."""
    children_born: Floats
    children_dead: Floats
    weight: ArrayLike = 1.0
    frequency: ArrayLike = 1.0
    cluster: Ints | None = None
    """Without clusters, each woman is one."""


def deaths_in_tables(
    tables: Survivorship,
    *,
    counted: Bools | None = None,
    family: str = "west",
    sex: str = "both",
    coefficients: Coefficients | None = None,
    design_effect: float = 1.0,
    mothers: Mothers | None = None,
) -> AreaDeaths:
    """From tables with a row for each area. No area may be a total of others.

    ``counted`` tells, for each age group or duration from the first, whether its mothers count. By
    default those aged 25-39 do, or all the durations. An unknown count leaves its cell out.
    """
    if tables.women.ndim != 2:
        raise ValueError("the tables need a row for each area")
    method = {
        "age": trussell,
        "first-birth": first_birth,
        "marriage": partial(marriage_duration, coefficients=coefficients),
    }[tables.grouped_by]
    method = partial(method, family=family, sex=sex)
    whole = _whole(tables)
    pooled = method(whole)
    groups = len(pooled.age_groups)
    wanted = np.zeros(tables.women.shape[1], dtype=bool)
    if counted is not None:
        wanted[: len(counted)] = counted[: len(wanted)]
    else:
        wanted[USUAL_AGES if tables.grouped_by == "age" else slice(None)] = True
    wanted[groups:] = False
    used = wanted & ~np.isnan(tables.children_born + tables.children_dead)
    born, dead = np.where(used, tables.children_born, 0), np.where(used, tables.children_dead, 0)
    proportion_dead = np.nan_to_num(ratio(dead.sum(axis=0), born.sum(axis=0)))

    weight_effect, cluster_effect = np.ones(len(born)), 1.0
    if mothers is not None:
        weight_effect, cluster_effect = _effects_of_mothers(mothers, used, proportion_dead)
    effect = design_effect * cluster_effect * weight_effect
    parities = drawn_parities(tables, whole, method, effect)
    expected = ((born * proportion_dead)[:, :groups] / parities.relative_multipliers).sum(axis=1)
    deaths, children = dead.sum(axis=1), born.sum(axis=1)
    q5, years_before = _whole_rate(pooled, born.sum(axis=0)[:groups], sex)
    proportion = ratio(deaths.sum(), children.sum())
    limits = wilson(proportion, ratio(children.sum() ** 2, children @ effect))
    return AreaDeaths(
        deaths=deaths,
        expected=expected * np.nan_to_num(ratio(deaths.sum(), expected.sum())),
        children=children,
        design_effect=effect,
        cluster_effect=cluster_effect,
        q5=q5 * np.append(1, ratio(limits, proportion)),
        years_before=years_before,
        steps=ExpectedSteps(pooled, proportion_dead, parities, expected),
    )


def _whole(tables: Survivorship) -> Survivorship:
    """The sum of the areas, with the parities and the proportions dead of the known cells."""

    def pooled(top: Floats, bottom: Floats) -> Floats:
        known = ~np.isnan(top + bottom)
        return np.nan_to_num(ratio(top.sum(axis=0, where=known), bottom.sum(axis=0, where=known)))

    women = np.nansum(tables.women, axis=0)
    born = women * pooled(tables.children_born, tables.women)
    dead = born * pooled(tables.children_dead, tables.children_born)
    return Survivorship(women, born, dead, grouped_by=tables.grouped_by)


def _whole_rate(pooled: MultiplierEstimates, born: Floats, sex: str) -> tuple[float, float]:
    """The q(5) and the years before of the mortality index of all the women."""
    if not born.any():
        return np.nan, np.nan
    standard = index_standard(pooled, sex=sex, children_born=born)
    if np.isnan(standard.level):
        q5, weights = np.nan, born * pooled.proportion_dead
    else:
        q5 = float(index_life_table(1, standard.level, family=pooled.family, sex=sex).q5)
        weights = born * standard.expected
    weights, years = weights[born > 0], pooled.years_before[born > 0]
    return q5, float(ratio(weights @ years, weights.sum()))


def _effects_of_mothers(
    mothers: Mothers, used: Bools, proportion_dead: Floats
) -> tuple[Floats, float]:
    areas, groups = used.shape
    rows = np.flatnonzero((mothers.area >= 0) & (mothers.group >= 0) & (mothers.group < groups))
    rows = rows[used[mothers.area[rows], mothers.group[rows]]]
    rows = rows[(mothers.children_born[rows] > 0) & ~np.isnan(mothers.children_dead[rows])]
    weight, frequency = (
        np.broadcast_to(floats(values), mothers.area.shape)[rows]
        for values in (mothers.weight, mothers.frequency)
    )
    area, born = mothers.area[rows], weight * mothers.children_born[rows]
    expected = born * proportion_dead[mothers.group[rows]]
    sums = np.stack([weight * mothers.children_dead[rows], expected, weight * expected])
    proportion = float(ratio(frequency @ expected, frequency @ born))
    if mothers.cluster is None:
        return _design_effects(areas, area, sums, frequency, proportion)
    unit, unit_area = _units(area, mothers.cluster[rows])
    sums = floats([np.bincount(unit, frequency * values) for values in sums])
    return _design_effects(areas, unit_area, sums, np.ones(len(unit_area)), proportion)


def deaths_in_histories(
    births: Births,
    area: ArrayLike,
    *,
    areas: int | None = None,
    windows: Windows | None = None,
    method: str = "dhs",
    stratified: bool = False,
    design_effect: float = 1.0,
) -> AreaDeaths:
    """From birth histories, in the latest of ``windows``: by default, the last ten years.

    ``area`` numbers each child's area from zero, and a negative number leaves the child out.
    ``method`` and ``stratified`` are for the whole's q(5). The deaths are always set against
    Somoza's corresponding births, so that deaths over expected deaths is a ratio of q(5), and not
    one of hazards.
    """
    area = np.asarray(area, dtype=np.intp)
    areas = int(area.max()) + 1 if areas is None else areas
    windows = windows or Windows(months=USUAL_MONTHS, count=1)
    rows = np.flatnonzero((area >= 0) & ~births.unplaced)
    unit, unit_area = _units(area[rows], births.cluster[rows])
    died = np.where(births.dead, births.age_at_death, np.inf)[rows]

    def sums_by_unit(weight: Floats) -> Floats:
        children = kinds(births.born[rows], births.interviewed[rows], died, weight, unit)
        return tally(METHODS["lexis"], children, *windows.bounds(0, children.interviewed)).sums

    dead, exposed = np.moveaxis(sums_by_unit(births.weight[rows]), 1, 0)
    rates = np.nan_to_num(ratio(dead.sum(axis=0), exposed.sum(axis=0)))
    squared = sums_by_unit(births.weight[rows] ** 2)[:, 1] @ rates
    sums = np.stack([dead.sum(axis=1), exposed @ rates, squared])
    weight_effect, cluster_effect = _design_effects(
        areas, unit_area, sums, np.ones(len(unit_area)), rates.sum()
    )
    deaths, expected = (floats(np.bincount(unit_area, values, areas)) for values in sums[:2])
    if rates.any():
        children = expected / min(rates.sum(), 1)
    else:
        children = floats(np.bincount(unit_area, exposed[:, 0], areas))
    whole = direct_rates(
        births,
        windows,
        method=method,
        groups=np.minimum(area, 0),
        stratified=stratified,
        design_effect=design_effect,
    )
    cell, found = (0, 0, list(INDICATORS).index("u5mr")), whole.indicators
    return AreaDeaths(
        deaths=deaths,
        expected=expected,
        children=children,
        design_effect=design_effect * cluster_effect * weight_effect,
        cluster_effect=cluster_effect,
        q5=floats([found.q[cell], found.lower[cell], found.upper[cell]]),
        years_before=float(whole.years_before[0, 0]),
    )


def _units(area: Ints, cluster: Ints) -> tuple[Ints, Ints]:
    """The part of a cluster in one area is a unit: each record's unit, and each unit's area."""
    unit = numbered(numbered(cluster) * (area.max(initial=0) + 1) + area)
    unit_area = np.zeros(unit.max(initial=-1) + 1, dtype=np.intp)
    unit_area[unit] = area
    return unit, unit_area


def _design_effects(
    areas: int, area: Ints, sums: Floats, copies: Floats, proportion_dead: float
) -> tuple[Floats, float]:
    """The effect of each area's weights, and that of the clusters, which is never below 1.

    ``sums`` has each unit's deaths, its expected deaths, and those with the weights squared. The
    units' scatter about their area's ratio is set against the scatter of independent children.
    """

    def by_area(values: Floats) -> Floats:
        return floats(np.bincount(area, copies * values, areas))

    dead, expected, squared = sums
    weight_effect = np.nan_to_num(ratio(by_area(squared), by_area(expected)), nan=1)
    share = np.nan_to_num(ratio(expected, by_area(expected)[area]))
    scatter = by_area((dead - share * by_area(dead)[area]) ** 2)
    by_chance = by_area(squared * (1 - 2 * share)) + by_area(share**2) * by_area(squared)
    by_chance *= np.nan_to_num(ratio(by_area(dead), by_area(expected))) * (1 - proportion_dead)
    seen, usual = (scatter @ weight_effect**-2.0), (by_chance @ weight_effect**-2.0)
    return weight_effect, max(float(seen / usual), 1.0) if usual > 1e-6 else 1.0
