"""The two direct estimators: from records, and from counts of the dead and the living by age."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, members, ratio, refuse
from ..dates import month_start
from ..flags import Flag, Flags, raised
from ..jackknife import Design
from ..lifetables.models import require_choice
from .births import Births
from .kernel import Tally, kinds, tally
from .methods import METHODS, Method
from .probabilities import contrast, measure
from .results import DirectEstimates, joined
from .windows import Windows

OLDEST_INTERVIEWED = 50
USUAL_MOTHERS = 35
"""Somoza's section 4.6: rates compare fairly over time while mothers up to this age are seen."""
MOST_MISSING = 0.02
MOST_CUT_SHORT = 0.01
"""The share of women who may have been interviewed before a calendar window ends."""
MOST_UNRECORDED = 0.2
"""The months of birth that a rate may lack in a truncated history, as a share of its window."""
_MOST_AT_ONCE = 250_000
"""Children times windows in one pass. It keeps a large file with many windows within memory."""


@dataclass(frozen=True, eq=False)
class _Tallied:
    """One group. Each array has one element for each window."""

    tally: Tally
    date: Floats
    years_before: Floats
    flags: Flags
    oldest: Floats
    """The age in months up to which the histories hold the children whom a rate needs."""


def direct_rates(
    births: Births,
    windows: Windows | None = None,
    *,
    method: str = "dhs",
    groups: ArrayLike = 0,
    references: Sequence[int | None] = (),
    stratified: bool = False,
    mothers_under: float | None = None,
    design_effect: float = 1.0,
) -> DirectEstimates:
    """Estimate mortality directly from birth histories, for each group and period.

    The sampling errors come from a jackknife over the clusters.

    Parameters
    ----------
    births : Births
        The children's records.
    windows : Windows, optional
        The periods. The default is three periods of five years before the interview.
    method : str
        "dhs" (the synthetic cohort), "person-time", "lexis" (Somoza 1980, appendix II) or "cohort"
        (his appendix I, for the children born in each window).
    groups : array_like of int
        Each child's group, numbered from zero. A negative number leaves the child out.
    references : sequence of int or None
        For each group, the number of the group to compare it with, or None.
    stratified : bool
        Whether the jackknife uses the sample's strata.
    mothers_under : float, optional
        Keep only the births to mothers younger than this (Somoza 1980, section 4.6).
    design_effect : float
        It multiplies every variance.

    Returns
    -------
    DirectEstimates
        The five indicators, the life table and the contrasts, for each group and window.

    Examples
    --------
    Of 100 children born three years before the interview, 4 died in their first month and 6 at
    eight months. None is old enough for the last two rates:

    >>> from childmort.calc import Births, Windows, direct_rates
    >>> died = [0] * 4 + [8] * 6 + [float("nan")] * 90
    >>> result = direct_rates(Births([1350] * 100, 1386, died), Windows(count=1))
    >>> result.indicators.q[0, 0].round(2).tolist()
    [0.04, 0.06, 0.1, nan, nan]
    """
    require_choice("method", method, list(METHODS))
    windows = windows or Windows()
    groups = np.asarray(groups, dtype=np.intp)
    groups, count = np.broadcast_to(groups, births.born.shape), groups.max(initial=0) + 1
    if mothers_under is not None:
        groups = np.where(births.mother_age < mothers_under, groups, -1)
    by_group = [_Group(births, rows, method, windows) for rows in members(groups, count)]
    design = births.design(stratified, design_effect)
    youngest = min(USUAL_MOTHERS, mothers_under or USUAL_MOTHERS)
    at_once = max(_MOST_AT_ONCE // len(groups), 1)
    passes = []
    for first in range(0, windows.count, at_once):
        indices = np.arange(first, min(first + at_once, windows.count))
        tallied = [group.tallied(indices, youngest) for group in by_group]
        passes.append(_estimates(METHODS[method], tallied, design, references))
    return passes[0] if len(passes) == 1 else joined(passes, partial(np.concatenate, axis=1))


def cohort_rates(
    ages: Sequence[float],
    dead: ArrayLike,
    alive: ArrayLike,
    *,
    references: Sequence[int | None] = (),
    design_effect: float = 1.0,
) -> DirectEstimates:
    """Make a life table from counts of the dead by age at death, and of the living by present age.

    The method is that of Somoza (1980), appendix I. The errors are those of a simple random sample.

    Parameters
    ----------
    ages : sequence of float
        The first month of each age group, rising from 0. The last group is open.
    dead : array_like
        The dead children, with a column for each age and a row for each group of children.
    alive : array_like
        The living children, in the same form.
    references : sequence of int or None
        For each group, the number of the group to compare it with, or None.
    design_effect : float
        It multiplies every variance.

    Returns
    -------
    DirectEstimates
        The rates of each group, in a single window that has no date.

    Examples
    --------
    Colombia's infants, from Somoza's table I.1:

    >>> from childmort.calc import cohort_rates
    >>> dead, alive = [560, 151, 183, 255, 681], [25, 131, 185, 305, 11939]
    >>> cohort_rates([0, 1, 3, 6, 12], dead, alive).life_table.q[0, 0].round(4).tolist()
    [0.0389, 0.0494, 0.0624, 0.0807]
    """
    starts = floats(ages)
    if len(starts) < 2 or starts[0] != 0 or (np.diff(starts) < 1).any() or (starts % 1).any():
        raise ValueError("ages must be two or more whole months, rising from 0")
    counts = np.stack(np.broadcast_arrays(*np.atleast_2d(floats(dead), floats(alive))), axis=1)
    if counts.shape[2:] != starts.shape:
        raise ValueError("the counts must have a column for each age")
    refuse(~np.isfinite(counts) | (counts < 0), "a count is negative or unknown")

    # Each count is a cluster of one child, who stands for so many copies of itself.
    method = replace(METHODS["cohort"], ages=tuple(starts.tolist()))
    copies = counts.reshape(len(counts), -1)
    middles = np.append((starts[:-1] + starts[1:]) // 2, starts[-1])
    now, died = np.tile(middles, 2), np.concatenate([starts, np.full_like(starts, np.inf)])
    tallied, undated = [], floats([np.nan])
    for group, group_counts in enumerate(copies):
        held = np.flatnonzero(group_counts)
        one = np.ones(len(held))
        clusters = group * len(group_counts) + held
        children = kinds(np.zeros(len(held)), now[held], died[held], one, clusters)
        children = replace(children, count=group_counts[held] @ children.by_cluster.toarray())
        counted = tally(method, children, *Windows(months=None).bounds(np.arange(1), one))
        tallied.append(_Tallied(counted, undated, undated, np.zeros(1, np.intp), floats([np.inf])))
    design = Design(copies.ravel(), effect=design_effect)
    return _estimates(method, tallied, design, references)


def _estimates(
    method: Method, groups: Sequence[_Tallied], design: Design, references: Sequence[int | None]
) -> DirectEstimates:
    if not 0 < design.effect < np.inf:
        raise ValueError("design_effect must be a positive number")
    measured = [measure(method, group.tally, design, group.flags, group.oldest) for group in groups]
    others = references if len(references) else [None] * len(groups)
    by_group = [
        DirectEstimates(
            ages=method.ages,
            date=group.date,
            years_before=group.years_before,
            indicators=rates.indicators,
            life_table=rates.life_table,
            contrasts=contrast(rates, None if other is None else measured[other]),
        )
        for group, rates, other in zip(groups, measured, others, strict=True)
    ]
    return joined(by_group, np.array)


class _Group:
    """The children of one group, ready to be tallied in any of the windows."""

    def __init__(self, births: Births, rows: Ints, method: str, windows: Windows) -> None:
        self.method, self.windows = method, windows
        unplaced = births.unplaced[rows]
        lost = rows[unplaced]
        # A slice spares a copy of each of the arrays.
        kept = slice(None) if len(rows) - len(lost) == len(births.born) else rows[~unplaced]
        self.lost_born, self.lost_interviewed = births.born[lost], births.interviewed[lost]
        self.lost_dead = births.dead[lost]
        interviewed, weight = births.interviewed[kept], births.weight[kept]
        recorded_from = births.recorded_from[kept]
        truncated = np.flatnonzero(~np.isnan(recorded_from))
        self.recorded_from = recorded_from[truncated]
        self.truncated_interviews = interviewed[truncated]

        # The fewer kinds of child, the less work. So ages at death that count alike are made one,
        # and so are the months of birth that are too early for every window. Where the windows
        # count back from the interview, so do the months, and its own month makes no difference.
        died, dead = np.full(len(weight), np.inf), np.flatnonzero(births.dead[kept])
        died[dead] = METHODS[method].as_counted(births.age_at_death[kept][dead])
        origin = interviewed if windows.end is None else 0.0
        (earliest,), _ = windows.bounds(windows.count - 1, np.zeros(1))
        born = np.maximum(births.born[kept] - origin, earliest - METHODS[method].ages[-1] - 1)
        self.children = kinds(born, interviewed - origin, died, weight, births.cluster[kept])
        self.origin = np.bincount(self.children.of_child, weight * origin) / self.children.weight
        """For each kind, the mean century month from which its months count."""

    def tallied(self, indices: Ints, mothers_under: float) -> _Tallied:
        """In the windows of these indices."""
        children, method, windows = self.children, self.method, self.windows
        start, stop = windows.bounds(indices, children.interviewed)
        within = (children.born >= start) & (children.born < stop)
        if method == "cohort" or windows.months is None:
            when = _mean(self.origin + children.born + 0.5, children.weight * within)
        else:
            middle = (start + np.minimum(stop, children.interviewed)) / 2
            when = _mean(self.origin + middle, children.weight)
        interview = _mean(self.origin + children.interviewed + 0.5, children.weight)
        years_before = (interview - when) / 12
        cut_short = _mean(floats(stop > children.interviewed), children.weight)
        conditions = {
            Flag.TRUNCATED: OLDEST_INTERVIEWED - years_before < mothers_under,
            Flag.UNFINISHED_PERIOD: windows.end is not None and cut_short > MOST_CUT_SHORT,
            Flag.RECORDS_MISSING: abs(self._imbalance(indices, within)) > MOST_MISSING,
        }
        return _Tallied(
            tally(METHODS[method], children, start, stop),
            month_start(when),
            years_before,
            raised(conditions),
            self._oldest(indices),
        )

    def _oldest(self, indices: Ints) -> Floats:
        """A period's rate up to some age needs the births from that long before the period."""
        if self.windows.months is None or not len(self.recorded_from):
            return np.full(len(indices), np.inf)
        start, _ = self.windows.bounds(indices, self.truncated_interviews)
        oldest = np.quantile(start - self.recorded_from, 0.1, axis=-1) + 1
        oldest += MOST_UNRECORDED * self.windows.months
        return np.where(oldest > 0, np.inf, oldest) if self.method == "cohort" else oldest

    def _imbalance(self, indices: Ints, within: Bools) -> Floats:
        """The share lost of the dead born in each window, less that of the living.

        Children with no date of birth are spread over all the windows.
        """
        if not len(self.lost_born):
            return np.zeros(len(indices))
        count, dead = self.children.count, np.isfinite(self.children.died)
        start, stop = self.windows.bounds(indices, self.lost_interviewed)
        dated, undated = (
            (self.lost_born >= start) & (self.lost_born < stop),
            np.isnan(self.lost_born),
        )

        def share(lost: Bools, known: Bools) -> Floats:
            missing = lost.sum(axis=-1)
            return missing / np.maximum(missing + known @ count, 1)

        of_dead = share(dated, dead & within) + share(undated & self.lost_dead, dead)
        return of_dead - share(undated & ~self.lost_dead, ~dead)


def _mean(values: Floats, weight: Floats) -> Floats:
    return ratio((values * weight).sum(axis=-1), weight.sum(axis=-1))
