"""One method's estimates for each table of a batch, with their limits."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import calc
from ...calc import Estimates, Flag
from ...calc.arrays import Bools, Floats, only, padded
from ...calc.flags import raised
from ...calc.indirect.intervals import RATES, Estimator, Limits
from ...calc.indirect.survivorship import with_proportions
from ...inputs import Table
from .batches import Batch
from .correction import Factors
from .methods import METHODS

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
    """The groups that the method has and the table lacks are NaN."""
    limits: Limits
    jackknifed: Bools
    design_effect: float
    family_range: FamilyRange | None = None
    factors: Factors | None = None
    corrected: "Series | None" = None
    """With the factors applied. Only the groups that have one exist."""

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


def batch_series(
    batch: Batch, method: str, family: str, factors: Mapping[Table, Factors]
) -> list[Series]:
    plain = _series(batch, method, family, lambda estimator, _: estimator)
    if batch.tables[0] not in factors:
        return plain

    def corrected(estimator: Estimator, tables: Sequence[Table]) -> Estimator:
        def run(counts: calc.Survivorship) -> Estimates:
            values = [padded(factors[table].values, len(counts.age_groups)) for table in tables]
            return estimator(with_proportions(counts, counts.proportion_dead * values))

        return run

    both = zip(plain, _series(batch, method, family, corrected), strict=True)
    return [_beside(one, other, factors[one.table], batch) for one, other in both]


def _series(
    batch: Batch, method: str, family: str, wrap: Callable[[Estimator, Sequence[Table]], Estimator]
) -> list[Series]:
    effect = batch.settings.design_effect
    estimator = wrap(batch.estimator(method, family), batch.tables)
    estimates = estimator(batch.counts)
    binomial = calc.table_limits(estimator, batch.counts, design_effect=effect)
    exist = ~np.isnan([getattr(estimates, rate) for rate in RATES])[:, None]
    exist &= np.array([[table.sized] for table in batch.tables])
    every, found = only(exist, [getattr(binomial, rate) for rate in RATES]), []
    for i, table in enumerate(batch.tables):
        own, limits = estimates.select(i), every[:, :, i]
        jackknifed = np.full(own.qx.shape, False)
        if (clusters := batch.clusters(table)) is not None:
            smooth = wrap(batch.smooth_estimator(method, family, table), [table])
            jackknife = calc.jackknife_limits(smooth, clusters)
            deleted = np.stack([getattr(jackknife, rate) for rate in RATES])
            # All of a row's limits come from one source: that which has all that its estimate has.
            wanted = exist[:, 0, i]
            jackknifed[:] = wanted.any(axis=0) & ~(wanted & np.isnan(deleted[:, 0])).any(axis=0)
            limits = only(wanted[:, None], np.where(jackknifed, deleted, limits))
            own = replace(own, flags=own.flags | batch.cluster_flags(table)[: len(jackknifed)])
        found.append(Series(table, method, own, Limits(*limits), jackknifed, effect))
    return found


def _beside(plain: Series, corrected: Series, factors: Factors, batch: Batch) -> Series:
    assert batch.settings.correction
    young = 15 + 5 * np.arange(len(plain.jackknifed)) < batch.settings.correction.under
    beyond = not (factors.reproduction and factors.reproduction.within_published)
    flags = plain.estimates.flags | raised({Flag.OUTSIDE_CORRECTION_RANGE: young & beyond})
    estimates = replace(plain.estimates, flags=flags)
    return replace(plain, estimates=estimates, factors=factors, corrected=corrected)


def rival_runs(method: str) -> tuple[tuple[str, str], ...]:
    """The same method in each family. Trussell's and Palloni and Heligman's count as one."""
    methods = _NINE_FAMILIES if method in _NINE_FAMILIES else (method,)
    return tuple((own, family) for own in methods for family in METHODS[own].families)


def family_ranges(batch: Batch, runs: Sequence[tuple[str, str]]) -> list[FamilyRange]:
    """For each table, among the families that reach its mortality."""
    rivals = [batch.estimator(*run)(batch.counts) for run in runs]
    q1, q5 = (
        np.stack(
            [edge.reduce([getattr(e, rate) for e in rivals]) for edge in (np.fmin, np.fmax)], 1
        )
        for rate in ("q1", "q5")
    )
    return [FamilyRange(len(runs), *own) for own in zip(q1, q5, strict=True)]
