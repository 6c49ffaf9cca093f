"""From a tally to probabilities of dying, with their errors, flags and contrasts."""

from dataclasses import dataclass, fields
from functools import cache, partial

import numpy as np

from ..arrays import Bools, Floats, factor_of, floats, only, ratio, weighted_sum
from ..flags import Flag, Flags, raised
from ..jackknife import Design, Replicates, jackknife, reach
from .kernel import Tally
from .methods import Method
from .results import INDICATORS, Contrasts, LifeTable, Rates

SMALL_SAMPLE, VERY_SMALL_SAMPLE = 500, 250
FEWEST_CLUSTERS = 10
LEAST_FINISHED = 1 / 3

_INDICATORS, _SEGMENTS = slice(len(INDICATORS)), slice(len(INDICATORS), None)
_NNMR, _PNNMR, _IMR = map(list(INDICATORS).index, ("nnmr", "pnnmr", "imr"))


@dataclass(frozen=True, eq=False)
class Measured:
    """One group. The first axis of its rates is the window."""

    indicators: Rates
    life_table: LifeTable
    replicates: Replicates
    degrees_of_freedom: Floats
    """For each window, of the clusters that have some exposure in it."""


def measure(method: Method, tally: Tally, design: Design, flags: Flags, oldest: Floats) -> Measured:
    """``flags`` are those that hold for every rate of the group, in each window.

    A rate beyond a window's age ``oldest`` needs births from before the histories start.
    """
    replicates = jackknife(partial(_probabilities, method), tally.sums, tally.clusters, design)
    copies = design.copies[tally.clusters]
    contributes = np.einsum("cws->cw", tally.sums[:, :, 1]) > 0
    freedom = floats([design.degrees_of_freedom(tally.clusters[held]) for held in contributes.T])
    spans = _spans(method.ages)
    exposed = np.where(spans, tally.exposed[:, None], np.inf).min(axis=-1)
    exposed = np.where(spans.any(axis=-1), np.floor(exposed + 1e-9), 0)

    def rests_on(segments: Bools) -> Bools:
        """Whether each probability rests on any of these segments."""
        return segments @ spans.T

    # A segment cannot be measured from its first months alone.
    q = only(~rests_on(~tally.halfway), replicates.estimate)
    exists, inside = ~np.isnan(q), only((q > 0) & (q < 1), q)
    se = only(~np.isnan(inside), replicates.se)
    few_clusters = (copies @ contributes < FEWEST_CLUSTERS)[:, None]
    doubts = {
        Flag.SMALL_SAMPLE: (exposed < SMALL_SAMPLE) & (exposed >= VERY_SMALL_SAMPLE),
        Flag.VERY_SMALL_SAMPLE: exposed < VERY_SMALL_SAMPLE,
        Flag.NO_DEATHS: q == 0,
        Flag.FEW_CLUSTERS: few_clusters | ((q > 0) & np.isnan(se)),
        Flag.UNFINISHED_COHORT: rests_on(tally.finished < LEAST_FINISHED * tally.exposed),
        Flag.SHORT_HISTORY: rests_on(floats(method.ages[1:]) > oldest[:, None]),
    }
    causes = {Flag.NO_EXPOSURE: True, Flag.SHORT_HISTORY: doubts[Flag.SHORT_HISTORY]}
    # The limits are symmetric in the logit, which keeps them between 0 and 1.
    spread = reach(se, freedom[:, None]) / (inside * (1 - inside))
    odds = inside / (1 - inside) * factor_of([-spread, spread])
    lower, upper = odds / (1 + odds)
    columns = {"q": q, "se": se, "lower": lower, "upper": upper, "exposed": exposed}
    columns["flags"] = np.where(exists, raised(doubts) | flags[:, None], raised(causes))

    deaths, exposure = weighted_sum(copies, tally.sums).swapaxes(0, 1)
    years = only(method.counts_time, exposure * np.diff(method.ages) / 12)
    life_table = LifeTable(
        **{name: values[:, _SEGMENTS] for name, values in columns.items()},
        deaths=deaths,
        exposure=exposure,
        years_lived=years,
        rate=only(tally.halfway, ratio(deaths, years)),
        survival=only(tally.halfway, _survival(method, deaths, exposure)),
    )
    indicators = Rates(**{name: values[:, _INDICATORS] for name, values in columns.items()})
    return Measured(indicators, life_table, replicates, freedom)


def contrast(group: Measured, reference: Measured | None) -> Contrasts:
    """The ratio's limits are symmetric in its logarithm. A reference group has no contrast."""
    if reference is None or reference is group:
        shape = group.indicators.q.shape
        return Contrasts(**{f.name: np.full(shape, np.nan) for f in fields(Contrasts)})
    a, b = group.indicators, reference.indicators
    freedom = np.minimum(group.degrees_of_freedom, reference.degrees_of_freedom)[:, None]
    quotient, difference = ratio(a.q, b.q), a.q - b.q
    quotient_reach, difference_reach = (
        only(
            ~np.isnan(a.se + b.se),
            reach(group.replicates.combined(reference.replicates, f).se[:, _INDICATORS], freedom),
        )
        for f in (ratio, np.subtract)
    )
    factor = factor_of(ratio(quotient_reach, quotient))
    return Contrasts(
        ratio=quotient,
        ratio_lower=quotient / factor,
        ratio_upper=quotient * factor,
        difference=difference,
        difference_lower=difference - difference_reach,
        difference_upper=difference + difference_reach,
    )


def _survival(method: Method, deaths: Floats, exposure: Floats) -> Floats:
    quotient = np.maximum(deaths, 0) / only(exposure > 0, exposure)
    return method.survival(quotient).clip(0, 1)


def _probabilities(method: Method, sums: Floats) -> Floats:
    """The indicators, then q(x) at the end of each segment."""
    survival = _survival(method, sums[..., 0, :], sums[..., 1, :])
    # Products over a short axis are far quicker if it is the first.
    survival = np.ascontiguousarray(survival.T)
    spans = _spans(method.ages)
    q = np.full((len(spans), *survival.shape[1:]), np.nan)
    for row in np.flatnonzero(spans[_INDICATORS].any(axis=-1)):
        q[row] = 1 - survival[spans[row]].prod(axis=0)
    q[_SEGMENTS] = 1 - survival.cumprod(axis=0)
    # Post-neonatal deaths are counted per birth, not per survivor of the first month.
    q[_PNNMR] = q[_IMR] - q[_NNMR]
    return q.T


@cache
def _spans(ages: tuple[float, ...]) -> Bools:
    """The segments that each probability rests on; none if its ages are not among the bounds."""
    starts = np.array(ages[:-1])
    limits = [*INDICATORS.values(), *((0, age) for age in ages[1:])]
    return np.array([(starts >= a) & (starts < b) & ({a, b} <= set(ages)) for a, b in limits])
