"""One method's estimates for each table of a batch, with their limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import calc
from ...calc import Estimates, Flag
from ...calc.arrays import Bools, Floats, only, padded
from ...calc.flags import Flags, raised
from ...calc.indirect.intervals import RATES, Estimator, Limits
from ...calc.indirect.survivorship import with_proportions
from ...inputs import Table
from .batches import Batch
from .correction import Factors, corrected_groups, correction_factors
from .methods import METHODS
from .settings import Correction

_NINE_FAMILIES = ("trussell", "palloni-heligman")


@dataclass(frozen=True, eq=False)
class FamilyRange:
    """The lowest and the highest estimate, on a first axis, among some families."""

    families: int
    q1: Floats
    q5: Floats


@dataclass(frozen=True, eq=False)
class Series:
    """One method and family applied to one table."""

    table: Table
    method: str
    estimates: Estimates
    """A group that the method has and the table lacks is NaN."""
    limits: Limits
    jackknifed: Bools
    """For each group, whether its limits come from the jackknife. The others are binomial."""
    design_effect: float
    family_range: FamilyRange | None = None
    factors: Factors | None = None
    corrected: "Series | None" = None
    """The same series with the factors applied. A group that has no factor is NaN."""

    @property
    def name(self) -> str:
        method = METHODS[self.method]
        family = self.estimates.family.replace("-", " ").title()
        return f"{method.name}, {family}" if method.families else method.name

    @property
    def groups(self) -> range:
        """The age groups that both the table and the method have."""
        return range(min(len(self.table.counts.age_groups), len(self.estimates.age_groups)))

    @property
    def q5_lower(self) -> Floats:
        return self.limits.q5[0]

    @property
    def q5_upper(self) -> Floats:
        return self.limits.q5[1]

    def flags(self, group: int) -> Flag:
        return Flag(int(self.estimates.flags[group]))


def all_series(batch: Batch) -> list[Series]:
    """A series for each method, family and table of the batch."""
    correction = batch.settings.correction
    factors = {}
    if correction and batch.counts.grouped_by == "age":
        factors = {table: correction_factors(table, correction) for table in batch.tables}
    rivalries = {rival_runs(method) for method, family in batch.runs if family}
    ranges = {runs: _family_ranges(batch, runs) for runs in rivalries}

    every = []
    for method, family in batch.runs:
        of_run = _estimated(batch, method, family, factors={})
        if correction and factors:
            corrected = _estimated(batch, method, family, factors)
            of_run = [
                _with_correction(plain, changed, factors[plain.table], correction)
                for plain, changed in zip(of_run, corrected, strict=True)
            ]
        if family:
            of_run = [
                replace(series, family_range=family_range)
                for series, family_range in zip(of_run, ranges[rival_runs(method)], strict=True)
            ]
        every += of_run
    return every


def _estimated(
    batch: Batch, method: str, family: str, factors: Mapping[Table, Factors]
) -> list[Series]:
    """A series for each table. If there are factors, they first correct its proportions dead."""
    design_effect = batch.settings.design_effect
    estimator = _correcting(batch.estimator(method, family), batch.tables, factors)
    estimates = estimator(batch.counts)
    binomial = calc.table_limits(estimator, batch.counts, design_effect=design_effect)
    # The axes are the rate, the lower and upper limit, the table and the group.
    has_limits = ~np.isnan(_by_rate(estimates))[:, None]
    has_limits &= np.array([[table.sized] for table in batch.tables])
    limits = only(has_limits, _by_rate(binomial))

    every = []
    for index, table in enumerate(batch.tables):
        of_table = estimates.select(index)
        series = Series(
            table=table,
            method=method,
            estimates=of_table,
            limits=Limits(*limits[:, :, index]),
            jackknifed=np.full(of_table.qx.shape, False),
            design_effect=design_effect,
        )
        if (clusters := batch.clusters(table)) is not None:
            smooth = _correcting(batch.smooth_estimator(method, family, table), [table], factors)
            series = _with_jackknife(series, calc.jackknife_limits(smooth, clusters))
            series = _with_flags(series, batch.cluster_flags(table)[: len(series.jackknifed)])
        every.append(series)
    return every


def _by_rate(result: Estimates | Limits) -> Floats:
    """The values of q(x), q(1) and q(5), on a first axis."""
    return np.stack([getattr(result, rate) for rate in RATES])


def _correcting(
    estimator: Estimator, tables: Sequence[Table], factors: Mapping[Table, Factors]
) -> Estimator:
    if not factors:
        return estimator

    def corrected(counts: calc.Survivorship) -> Estimates:
        values = [padded(factors[table].values, len(counts.age_groups)) for table in tables]
        return estimator(with_proportions(counts, counts.proportion_dead * values))

    return corrected


def _with_jackknife(series: Series, jackknife: Limits) -> Series:
    """A group takes the jackknife's limits if there are some for each of its estimates.

    Any other group keeps its binomial limits, so that no row mixes the two kinds.
    """
    wanted = ~np.isnan(_by_rate(series.estimates)) & series.table.sized
    by_jackknife = _by_rate(jackknife)
    lacking = wanted & np.isnan(by_jackknife[:, 0])
    jackknifed = np.logical_and(wanted.any(axis=0), ~lacking.any(axis=0))
    limits = only(wanted[:, None], np.where(jackknifed, by_jackknife, _by_rate(series.limits)))
    return replace(series, limits=Limits(*limits), jackknifed=jackknifed)


def _with_flags(series: Series, flags: Flags) -> Series:
    estimates = replace(series.estimates, flags=series.estimates.flags | flags)
    return replace(series, estimates=estimates)


def _with_correction(
    plain: Series, corrected: Series, factors: Factors, correction: Correction
) -> Series:
    series = replace(plain, factors=factors, corrected=corrected)
    if factors.reproduction and factors.reproduction.within_published:
        return series
    young = corrected_groups(correction, len(plain.jackknifed))
    return _with_flags(series, raised({Flag.OUTSIDE_CORRECTION_RANGE: young}))


def rival_runs(method: str) -> tuple[tuple[str, str], ...]:
    """The same method in each family. Trussell's and Palloni and Heligman's count as one."""
    methods = _NINE_FAMILIES if method in _NINE_FAMILIES else (method,)
    return tuple((rival, family) for rival in methods for family in METHODS[rival].families)


def _family_ranges(batch: Batch, runs: Sequence[tuple[str, str]]) -> list[FamilyRange]:
    """The range of each table's estimates, among the families that reach its mortality."""
    rivals = [batch.estimator(method, family)(batch.counts) for method, family in runs]
    q1 = _lowest_and_highest([rival.q1 for rival in rivals])
    q5 = _lowest_and_highest([rival.q5 for rival in rivals])
    return [FamilyRange(len(runs), q1[index], q5[index]) for index in range(len(batch.tables))]


def _lowest_and_highest(rates: Sequence[Floats]) -> Floats:
    """The axes of the result are the table, the lowest and highest, and the group."""
    return np.stack([np.fmin.reduce(rates), np.fmax.reduce(rates)], axis=1)
