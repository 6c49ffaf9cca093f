"""From a tally to probabilities of dying, with their errors, flags and contrasts."""

from dataclasses import dataclass, fields
from functools import cache, partial

import numpy as np

from ..arrays import Bools, Floats, Ints, factor_of, floats, only, ratio
from ..flags import Flag, raised
from ..jackknife import Design, Replicates, jackknife, reach
from .kernel import Tally
from .methods import Method
from .results import INDICATORS, Contrasts, LifeTable, Rates

SMALL_SAMPLE, VERY_SMALL_SAMPLE = 500, 250
FEWEST_CLUSTERS = 10
LEAST_FINISHED = 1 / 3

_INDICATORS, _SEGMENTS = slice(len(INDICATORS)), slice(len(INDICATORS), None)


@dataclass(frozen=True, eq=False)
class Measured:
    """One group in one window."""

    indicators: Rates
    life_table: LifeTable
    replicates: Replicates
    contributing: Ints
    """The clusters that have some exposure."""


def measure(method: Method, tally: Tally, design: Design, flags: Flag, oldest: float) -> Measured:
    """``flags`` are those that hold for every rate of the group and window.

    A rate beyond the age ``oldest`` needs births from before the histories start.
    """
    replicates = jackknife(partial(_probabilities, method), tally.sums, tally.clusters, design)
    contributing = tally.clusters[tally.sums[:, 1].any(axis=-1)]
    spans = _spans(method.ages)
    exposed = np.where(spans, tally.exposed, np.inf).min(axis=-1)
    exposed = np.where(spans.any(axis=-1), np.floor(exposed + 1e-9), 0)
    # A segment cannot be measured from its first months alone.
    q = only(~(spans & ~tally.halfway).any(axis=-1), replicates.estimate)
    exists, inside = ~np.isnan(q), only((q > 0) & (q < 1), q)
    se = only(~np.isnan(inside), replicates.se)
    few_clusters = design.copies[contributing].sum() < FEWEST_CLUSTERS
    unfinished = (spans & (tally.finished < LEAST_FINISHED * tally.exposed)).any(axis=-1)
    doubts = {
        Flag.SMALL_SAMPLE: (exposed < SMALL_SAMPLE) & (exposed >= VERY_SMALL_SAMPLE),
        Flag.VERY_SMALL_SAMPLE: exposed < VERY_SMALL_SAMPLE,
        Flag.NO_DEATHS: q == 0,
        Flag.FEW_CLUSTERS: few_clusters | ((q > 0) & np.isnan(se)),
        Flag.UNFINISHED_COHORT: unfinished,
        Flag.SHORT_HISTORY: (spans & (floats(method.ages[1:]) > oldest)).any(axis=-1),
        flags: True,
    }
    causes = {Flag.NO_EXPOSURE: True, Flag.SHORT_HISTORY: doubts[Flag.SHORT_HISTORY]}
    # The limits are symmetric in the logit, which keeps them between 0 and 1.
    spread = reach(se, design.degrees_of_freedom(contributing)) / (inside * (1 - inside))
    odds = inside / (1 - inside) * factor_of(spread * [[-1], [1]])
    lower, upper = odds / (1 + odds)
    columns = {"q": q, "se": se, "lower": lower, "upper": upper, "exposed": exposed}
    columns["flags"] = np.where(exists, raised(doubts), raised(causes))

    deaths, exposure = np.einsum("i,i...->...", design.copies[tally.clusters], tally.sums)
    years = only(method.counts_time, exposure * np.diff(method.ages) / 12)
    life_table = LifeTable(
        **{name: values[_SEGMENTS] for name, values in columns.items()},
        deaths=deaths,
        exposure=exposure,
        years_lived=years,
        rate=only(tally.halfway, ratio(deaths, years)),
        survival=only(tally.halfway, _survival(method, deaths, exposure)),
    )
    indicators = Rates(**{name: values[_INDICATORS] for name, values in columns.items()})
    return Measured(indicators, life_table, replicates, contributing)


def contrast(group: Measured, reference: Measured | None) -> Contrasts:
    """The ratio's limits are symmetric in its logarithm. A reference group has no contrast."""
    if reference is None or reference is group:
        return Contrasts(**{f.name: np.full(len(INDICATORS), np.nan) for f in fields(Contrasts)})
    a, b = group.indicators, reference.indicators
    clusters = group.contributing, reference.contributing
    freedom = min(map(group.replicates.design.degrees_of_freedom, clusters))
    quotient, difference = ratio(a.q, b.q), a.q - b.q
    quotient_reach, difference_reach = (
        only(
            ~np.isnan(a.se + b.se),
            reach(group.replicates.combined(reference.replicates, f).se[_INDICATORS], freedom),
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
    return np.clip(
        method.survival(ratio(np.maximum(deaths, 0), only(exposure > 0, exposure))), 0, 1
    )


def _probabilities(method: Method, sums: Floats) -> Floats:
    """The indicators, then q(x) at the end of each segment."""
    survival = _survival(method, sums[..., 0, :], sums[..., 1, :])
    q = {
        name: only(span.any(), 1 - survival[..., span].prod(axis=-1))
        for name, span in zip(INDICATORS, _spans(method.ages), strict=False)
    }
    # Post-neonatal deaths are counted per birth, not per survivor of the first month.
    q["pnnmr"] = q["imr"] - q["nnmr"]
    indicators = np.stack(list(q.values()), axis=-1)
    return floats(np.concatenate([indicators, 1 - np.cumprod(survival, axis=-1)], axis=-1))


@cache
def _spans(ages: tuple[float, ...]) -> Bools:
    """The segments that each probability rests on; none if its ages are not among the bounds."""
    starts = np.array(ages[:-1])
    limits = [*INDICATORS.values(), *((0, age) for age in ages[1:])]
    return np.array([(starts >= a) & (starts < b) & ({a, b} <= set(ages)) for a, b in limits])
