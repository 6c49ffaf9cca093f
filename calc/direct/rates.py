"""The two direct estimators: from records, and from counts of the dead and the living by age."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, members, ratio, refuse
from ..dates import month_start
from ..flags import Flag
from ..jackknife import Design
from ..lifetables.models import require_choice
from .births import Births
from .kernel import Tally, kinds, tally
from .methods import METHODS, Method
from .probabilities import contrast, measure
from .results import DirectEstimates, stacked
from .windows import Windows

OLDEST_INTERVIEWED = 50
USUAL_MOTHERS = 35
"""Somoza's section 4.6: rates compare fairly over time while mothers up to this age are seen."""
MOST_MISSING = 0.02
MOST_CUT_SHORT = 0.01
"""The share of women who may have been interviewed before a calendar window ends."""
MOST_UNRECORDED = 0.2
"""The months of birth that a rate may lack in a truncated history, as a share of its window."""


@dataclass(frozen=True, eq=False)
class _Cell:
    """One group in one window."""

    tally: Tally
    date: float
    years_before: float
    flags: Flag
    oldest: float = np.inf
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
    groups = np.broadcast_to(np.asarray(groups, dtype=np.int64), births.born.shape)
    count = max(groups.max() + 1, 1)
    if mothers_under is not None:
        groups = np.where(births.mother_age < mothers_under, groups, -1)
    by_group = [_Group(births, rows) for rows in members(groups, count)]
    design = births.design(stratified, design_effect)
    youngest = min(USUAL_MOTHERS, mothers_under or USUAL_MOTHERS)
    by_window = [
        _estimates(
            METHODS[method],
            [group.cell(method, windows, index, youngest) for group in by_group],
            design,
            references,
        )
        for index in range(windows.count)
    ]
    return stacked(by_window, axis=1)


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
    cells = []
    for group, group_counts in enumerate(copies):
        held = np.flatnonzero(group_counts)
        one = np.ones(len(held))
        clusters = group * len(group_counts) + held
        children = kinds(np.zeros(len(held)), now[held], died[held], one, clusters)
        children = replace(children, count=group_counts[held] @ children.by_cluster.toarray())
        counted = tally(method, children, -np.inf * one, np.inf * one)
        cells.append(_Cell(counted, np.nan, np.nan, Flag(0)))
    design = Design(copies.ravel(), effect=design_effect)
    return stacked([_estimates(method, cells, design, references)], axis=1)


def _estimates(
    method: Method, cells: Sequence[_Cell], design: Design, references: Sequence[int | None]
) -> DirectEstimates:
    if not 0 < design.effect < np.inf:
        raise ValueError("design_effect must be a positive number")
    measured = [measure(method, cell.tally, design, cell.flags, cell.oldest) for cell in cells]
    others = references if len(references) else [None] * len(cells)
    by_group = [
        DirectEstimates(
            ages=method.ages,
            date=floats(cell.date),
            years_before=floats(cell.years_before),
            indicators=group.indicators,
            life_table=group.life_table,
            contrasts=contrast(group, None if other is None else measured[other]),
        )
        for cell, group, other in zip(cells, measured, others, strict=True)
    ]
    return stacked(by_group, axis=0)


class _Group:
    """The children of one group, ready to be tallied in any window."""

    def __init__(self, births: Births, rows: Ints) -> None:
        lost, rows = rows[births.unplaced[rows]], rows[~births.unplaced[rows]]
        self.lost_born, self.lost_interviewed = births.born[lost], births.interviewed[lost]
        self.lost_dead = births.dead[lost]
        truncated = rows[~np.isnan(births.recorded_from[rows])]
        self.recorded_from = births.recorded_from[truncated]
        self.truncated_interviews = births.interviewed[truncated]
        self.children = kinds(
            births.born[rows],
            births.interviewed[rows],
            np.where(births.dead[rows], births.age_at_death[rows], np.inf),
            births.weight[rows],
            births.cluster[rows],
        )

    def cell(self, method: str, windows: Windows, index: int, mothers_under: float) -> _Cell:
        children = self.children
        start, stop = windows.bounds(index, children.interviewed)
        within = (children.born >= start) & (children.born < stop)
        if method == "cohort" or windows.months is None:
            when = _mean(children.born + 0.5, children.weight * within)
        else:
            when = _mean((start + np.minimum(stop, children.interviewed)) / 2, children.weight)
        years_before = (_mean(children.interviewed + 0.5, children.weight) - when) / 12
        cut_short = _mean(floats(stop > children.interviewed), children.weight)
        conditions = {
            Flag.TRUNCATED: OLDEST_INTERVIEWED - years_before < mothers_under,
            Flag.UNFINISHED_PERIOD: windows.end is not None and cut_short > MOST_CUT_SHORT,
            Flag.RECORDS_MISSING: abs(self._imbalance(windows, index, within)) > MOST_MISSING,
        }
        flags = Flag(sum(flag for flag, holds in conditions.items() if holds))
        counted = tally(METHODS[method], children, start, stop)
        return _Cell(
            counted, month_start(when), years_before, flags, self._oldest(method, windows, index)
        )

    def _oldest(self, method: str, windows: Windows, index: int) -> float:
        """A period's rate up to some age needs the births from that long before the period."""
        if windows.months is None or not len(self.recorded_from):
            return np.inf
        start, _ = windows.bounds(index, self.truncated_interviews)
        oldest = float(np.quantile(start - self.recorded_from, 0.1)) + 1
        oldest += MOST_UNRECORDED * windows.months
        return np.inf if method == "cohort" and oldest > 0 else oldest

    def _imbalance(self, windows: Windows, index: int, within: Bools) -> float:
        """The share lost of the dead born in the window, less that of the living.

        Children with no date of birth are spread over all the windows.
        """
        count, dead = self.children.count, np.isfinite(self.children.died)
        start, stop = windows.bounds(index, self.lost_interviewed)
        dated, undated = (
            (self.lost_born >= start) & (self.lost_born < stop),
            np.isnan(self.lost_born),
        )

        def share(lost: Bools, known: Bools) -> float:
            return lost.sum() / max(lost.sum() + count[known].sum(), 1)

        of_dead = share(dated, dead & within) + share(undated & self.lost_dead, dead)
        return of_dead - share(undated & ~self.lost_dead, ~dead)


def _mean(values: Floats, weight: Floats) -> float:
    return float(ratio((values * weight).sum(), weight.sum()))
