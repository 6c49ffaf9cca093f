"""The levels and declines of one population, each with its sampling errors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import calc
from ...calc import Estimates, Flag, Line, Survivorship
from ...calc.arrays import Bools, Floats, only, outside, padded, ratio
from ...calc.flags import any_of
from ...calc.indirect.intervals import Deviations, deviations
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.lifetables.logits import brass_general
from ...calc.trends.successive import MIDDLE
from ...inputs import Table
from .batches import Batch
from .settings import Settings

Period = tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Measure:
    """A level, a decline or a difference, of q(1) and of q(5)."""

    name: str
    values: Floats
    """A row for the estimate, and then a row for it with each of its independent errors added."""
    ages: str | None = None
    start: float
    end: float
    flags: Flag


@dataclass(frozen=True, eq=False, kw_only=True)
class Trend:
    """The measures from one census, or from it and an earlier one."""

    table: Table
    earlier: Table | None
    method: str
    family: str
    measures: Sequence[Measure]
    freedom: float
    """The degrees of freedom of the errors."""

    def limits(self, measure: Measure) -> Floats:
        """The estimate, its lower limit and its upper, each for q(1) and q(5)."""
        value = measure.values[0]
        half = Deviations(measure.values[1:] - value, self.freedom).reach()
        if measure.name in ("decline", "overlap-difference"):
            return np.stack([value, value - half, value + half])
        return only((value > 0) & (value < 1), np.clip([value, value - half, value + half], 0, 1))


def successive(
    earlier: Table,
    later: Table,
    settings: Settings,
    run: tuple[str, str],
    periods: Sequence[Period],
) -> Trend:
    """Compare two censuses by the estimates of one method and family."""
    first, first_errors = _estimated(Batch([earlier], settings, {}), run)
    second, second_errors = _estimated(Batch([later], settings, {}), run)
    # The measures are linear in the rates, and the two censuses err independently. So each row
    # after the first holds the rates of both censuses, with one error added to one of them.
    split = 1 + len(first_errors.rows)
    rates = np.array([[_rates(first), _rates(second)]] * (split + len(second_errors.rows)))
    rates[1:split, 0] += first_errors.rows.reshape(-1, *rates.shape[2:])
    rates[split:, 1] += second_errors.rows.reshape(-1, *rates.shape[2:])
    compared = calc.successive_censuses(first.date, rates[:, 0], second.date, rates[:, 1])

    flags_by_age = first.flags[:CHILDBEARING_GROUPS] | second.flags[:CHILDBEARING_GROUPS]
    used = ~np.isnan(compared.decline_dates[0])
    flags = any_of(flags_by_age[used] if used.any() else flags_by_age)
    common_groups = min(len(earlier.counts.age_groups), len(later.counts.age_groups))
    measures = [
        Measure(
            name="decline",
            values=compared.declines[..., group],
            ages=AGE_GROUPS[group],
            start=start,
            end=end,
            flags=any_of(flags_by_age[group]),
        )
        for group, (start, end) in enumerate(compared.decline_dates.T.tolist())
        if 0 < group < common_groups
    ]
    line, (start, end) = compared.line, compared.span
    overlap_flags = flags if compared.paired.any() else Flag.NO_OVERLAP
    measures += [
        Measure(
            name="decline", values=line.decline, ages=_ages(used), start=start, end=end, flags=flags
        ),
        _level(line.rate, float(line.date), _ages(used & MIDDLE), flags),
        *_levels(line, periods, compared.span, flags),
        *_overlaps(compared.overlap, compared.overlap_dates.tolist(), overlap_flags),
    ]
    return Trend(
        table=later,
        earlier=earlier,
        method=run[0],
        family=first.family,
        measures=measures,
        freedom=min(first_errors.freedom, second_errors.freedom),
    )


def least_squares(
    table: Table, settings: Settings, groups: Sequence[str], periods: Sequence[Period]
) -> Trend:
    """Fit a line to these age groups of one census."""
    standard = settings.standard or brass_general()

    def fitted(counts: Survivorship) -> Floats:
        line = calc.fit_line(counts, standard=standard, age_groups=groups).line
        return np.stack([line.rate, line.decline], axis=-1)

    def q1_and_q5(values: Floats) -> Floats:
        q1 = only((values[0] > 0) & (values[0] < 1), np.clip(values, 0, 1))
        return np.stack([q1, standard.qx(q1, 5)], axis=1)

    batch = Batch([table], settings, {})
    errors = _errors(batch, fitted)
    at_census, decline = (fitted(table.counts) + np.vstack([[0, 0], errors.rows])).T
    line = Line(at_census, np.array(table.date), decline)

    # Each age group's own estimate tells which years the line rests on.
    by_age = _estimates(batch, ("feeney", ""))
    used = np.isin(by_age.age_groups, groups) & ~np.isnan(by_age.proportion_dead)
    start = np.fmin.reduce(by_age.date[used], initial=np.nan)
    end = np.fmax.reduce(by_age.date[used], initial=np.nan)
    middle = (start + end) / 2
    flags = any_of(by_age.flags[used])
    if np.isnan(decline[0]):
        flags |= Flag.OUTSIDE_METHOD_RANGE

    ages = _ages(used)
    fall = ratio(q1_and_q5(line.at(start)) - q1_and_q5(line.at(end)), end - start)
    levels = [
        _level(line.at(middle), middle, ages, flags),
        *_levels(line, periods, (start, end), flags),
    ]
    measures = [
        Measure(name="decline", values=fall, ages=ages, start=start, end=end, flags=flags),
        *(replace(level, values=q1_and_q5(level.values)) for level in levels),
    ]
    return Trend(
        table=table,
        earlier=None,
        method="feeney",
        family=standard.name,
        measures=measures,
        freedom=errors.freedom,
    )


def _ages(used: Bools) -> str | None:
    """The ages from the first of the groups that are used to the last."""
    groups = np.flatnonzero(used).tolist()
    return f"{15 + 5 * groups[0]}-{19 + 5 * groups[-1]}" if groups else None


def _estimates(batch: Batch, run: tuple[str, str]) -> Estimates:
    found = batch.estimator(*run)(batch.counts).select(0)
    few = batch.cluster_flags(batch.tables[0])[: len(found.flags)]
    return replace(found, flags=found.flags | few)


def _estimated(batch: Batch, run: tuple[str, str]) -> tuple[Estimates, Deviations]:
    smooth = batch.smooth_estimator(*run, batch.tables[0])

    def flat_rates(counts: Survivorship) -> Floats:
        return _rates(smooth(counts)).reshape(-1, 2 * CHILDBEARING_GROUPS)

    return _estimates(batch, run), _errors(batch, flat_rates)


def _errors(batch: Batch, statistic: Callable[[Survivorship], Floats]) -> Deviations:
    (table,) = batch.tables
    return deviations(statistic, table.counts, batch.clusters(table), batch.settings.design_effect)


def _rates(estimates: Estimates) -> Floats:
    """The values of q(1) and q(5), on an axis before the age groups, where both exist."""
    both = padded(np.stack([estimates.q1, estimates.q5], axis=-2), CHILDBEARING_GROUPS)
    return only(~np.isnan(both).any(axis=-2, keepdims=True), both)


def _level(values: Floats, date: float, ages: str | None, flags: Flag) -> Measure:
    return Measure(name="level", values=values, ages=ages, start=date, end=date, flags=flags)


def _levels(line: Line, periods: Sequence[Period], span: Period, flags: Flag) -> list[Measure]:
    """The levels that the user asked for. The estimates cover the years of ``span``."""
    levels = []
    for start, end in periods:
        extrapolated = outside(np.array([start, end]), *span).any()
        levels.append(
            Measure(
                name="level-at" if start == end else "level-over",
                values=line.over(start, end),
                start=start,
                end=end,
                flags=flags | Flag.EXTRAPOLATED if extrapolated else flags,
            )
        )
    return levels


def _overlaps(rates: Floats, dates: Sequence[float], flags: Flag) -> list[Measure]:
    """The level by each of two censuses where their estimates overlap, and the difference."""
    before, after = np.moveaxis(rates, -1, 0)
    first, second = dates
    return [
        Measure(name="overlap-earlier", values=before, start=first, end=first, flags=flags),
        Measure(name="overlap-later", values=after, start=second, end=second, flags=flags),
        Measure(
            name="overlap-difference",
            values=after - before,
            start=min(dates),
            end=max(dates),
            flags=flags,
        ),
    ]
