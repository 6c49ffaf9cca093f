"""Runs each method on a batch of tables, and finds the limits and the range of the families."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ... import calc
from ...calc import Estimates, Flag
from ...calc.arrays import Bools, Floats, Ints, only, padded
from ...calc.flags import Flags, raised
from ...calc.indirect.intervals import Estimator, Limits, by_rate
from ...calc.indirect.survivorship import with_proportions
from ...inputs import Table
from .batches import Batch
from .correction import Factors, corrected_groups, correction_factors
from .methods import METHODS
from .series import FamilyRange, Stack, rival_runs
from .settings import Correction


def all_stacks(batch: Batch, places: Ints) -> list[Stack]:
    """A stack for each method and family. ``places`` are those of the tables in the dataset."""
    correction = batch.settings.correction
    factors = {}
    if correction and batch.counts.grouped_by == "age":
        factors = {table: correction_factors(table, correction) for table in batch.tables}
    rivalries = {rival_runs(method) for method, family in batch.runs if family}
    ranges = {runs: _family_range(batch, runs) for runs in rivalries}

    stacks = []
    for method, family in batch.runs:
        stack = _estimated(batch, places, method, family, factors={})
        if correction and factors and METHODS[method].can_be_corrected:
            corrected = _estimated(batch, places, method, family, factors)
            stack = _with_correction(stack, corrected, factors, correction)
        if family:
            stack = replace(stack, family_range=ranges[rival_runs(method)])
        if pattern := batch.settings.log_quadratic:
            estimates = _with_flags(stack.estimates, stack.modelled(pattern).flags)
            stack = replace(stack, estimates=estimates, pattern=pattern)
        stacks.append(stack)
    return stacks


def _estimated(
    batch: Batch, places: Ints, method: str, family: str, factors: Mapping[Table, Factors]
) -> Stack:
    """If there are factors, they first correct the proportions dead."""
    design_effect = batch.settings.design_effect
    estimator = _correcting(batch.estimator(method, family), batch.tables, factors)
    binomial = calc.table_limits(estimator, batch.counts, design_effect=design_effect)
    estimates = estimator(batch.counts)
    sized = np.array([table.sized for table in batch.tables])
    wanted = ~np.isnan(by_rate(estimates)) & sized[:, None]
    # The axes are the rate, the lower and upper limit, the table and the group.
    limits = only(wanted[:, None], by_rate(binomial))

    jackknifed = np.full(estimates.qx.shape, False)
    cluster_flags = np.zeros_like(estimates.flags)
    for index, table in enumerate(batch.tables):
        if (clusters := batch.clusters(table)) is not None:
            smooth = _correcting(batch.smooth_estimator(method, family, table), [table], factors)
            jackknife = by_rate(calc.jackknife_limits(smooth, clusters))
            jackknifed[index], limits[:, :, index] = _with_jackknife(
                wanted[:, index], limits[:, :, index], jackknife
            )
            cluster_flags[index] = batch.cluster_flags(table)[: len(estimates.age_groups)]
    return Stack(
        tables=batch.tables,
        places=places,
        group_counts=batch.group_counts,
        method=method,
        estimates=_with_flags(estimates, cluster_flags),
        limits=Limits(*limits),
        jackknifed=jackknifed,
        design_effect=design_effect,
    )


def _correcting(
    estimator: Estimator, tables: Sequence[Table], factors: Mapping[Table, Factors]
) -> Estimator:
    if not factors:
        return estimator

    def corrected(counts: calc.Survivorship) -> Estimates:
        values = [padded(factors[table].values, len(counts.age_groups)) for table in tables]
        return estimator(with_proportions(counts, counts.proportion_dead * values))

    return corrected


def _with_jackknife(wanted: Bools, binomial: Floats, jackknife: Floats) -> tuple[Bools, Floats]:
    """Which of a table's groups take the jackknife's limits, and the limits of all its groups.

    A group takes them if there are some for each of the estimates that want limits. Any other
    group keeps its binomial limits, so that no row mixes the two kinds.
    """
    lacking = wanted & np.isnan(jackknife[:, 0])
    jackknifed = np.logical_and(wanted.any(axis=0), ~lacking.any(axis=0))
    return jackknifed, only(wanted[:, None], np.where(jackknifed, jackknife, binomial))


def _with_flags(estimates: Estimates, flags: Flags) -> Estimates:
    return replace(estimates, flags=estimates.flags | flags)


def _with_correction(
    plain: Stack, corrected: Stack, factors: Mapping[Table, Factors], correction: Correction
) -> Stack:
    of_tables = [factors[table] for table in plain.tables]
    models = [of_table.reproduction for of_table in of_tables]
    unpublished = np.array([not (model and model.within_published) for model in models])
    young = corrected_groups(correction, len(plain.estimates.age_groups))
    flags = raised({Flag.OUTSIDE_CORRECTION_RANGE: unpublished[:, None] & young})
    estimates = _with_flags(plain.estimates, flags)
    return replace(plain, estimates=estimates, factors=of_tables, corrected=corrected)


def _family_range(batch: Batch, runs: Sequence[tuple[str, str]]) -> FamilyRange:
    """The range of each table's estimates, among the families that reach its mortality."""
    rivals = (batch.estimator(method, family)(batch.counts) for method, family in runs)
    rates = np.array([(rival.q1, rival.q5) for rival in rivals])
    q1, q5 = np.stack([np.fmin.reduce(rates), np.fmax.reduce(rates)], axis=1)
    return FamilyRange(len(runs), q1, q5)
