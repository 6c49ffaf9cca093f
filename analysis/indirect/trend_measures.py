"""The levels and declines of one population, each with its sampling errors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import calc
from ...calc import Estimates, Flag, Line, Survivorship
from ...calc.arrays import Bools, Floats, only, outside, padded, ratio
from ...calc.flags import any_of, raised
from ...calc.indirect.intervals import Deviations, deviations
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.lifetables.logits import brass_general
from ...calc.trends.successive import MIDDLE
from ...inputs import Table
from .batches import Batch
from .settings import Settings

Period = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Measure:
    name: str
    values: Floats
    """Of q(1) and q(5): a row for the estimate, and then one for each of its independent errors."""
    ages: str | None
    start: float
    end: float
    flags: Flag


@dataclass(frozen=True, eq=False)
class Trend:
    family: str
    measures: Sequence[Measure]
    freedom: float

    def limits(self, measure: Measure) -> Floats:
        """The estimate, its lower limit and its upper, each for q(1) and q(5)."""
        value = measure.values[0]
        half = Deviations(measure.values[1:] - value, self.freedom).reach()
        if measure.name in ("decline", "overlap-difference"):
            return np.stack([value, value - half, value + half])
        return only((value > 0) & (value < 1), np.clip([value, value - half, value + half], 0, 1))


def successive(
    tables: tuple[Table, Table], settings: Settings, run: tuple[str, str], periods: Sequence[Period]
) -> Trend:
    (one, first), (two, second) = (_estimated(Batch([t], settings, {}), run) for t in tables)
    # The measures are linear in the rates, and the two censuses err independently.
    rates = np.array([[_rates(one), _rates(two)]] * (1 + len(first.rows) + len(second.rows)))
    rates[1 : 1 + len(first.rows), 0] += first.rows.reshape(-1, *rates.shape[2:])
    rates[1 + len(first.rows) :, 1] += second.rows.reshape(-1, *rates.shape[2:])
    found = calc.successive_censuses(one.date, rates[:, 0], two.date, rates[:, 1])

    by_age = one.flags[:CHILDBEARING_GROUPS] | two.flags[:CHILDBEARING_GROUPS]
    used, middle = ~np.isnan(found.decline_dates[0]), float(found.line.date)
    flags, groups = (
        any_of(by_age[used] if used.any() else by_age),
        min(len(table.counts.age_groups) for table in tables),
    )
    apart = flags if found.paired.any() else Flag.NO_OVERLAP
    (before, after), dates = np.moveaxis(found.overlap, -1, 0), found.overlap_dates.tolist()
    measures = [
        *(
            Measure("decline", found.declines[..., i], AGE_GROUPS[i], start, end, any_of(by_age[i]))
            for i, (start, end) in enumerate(found.decline_dates.T.tolist())
            if 0 < i < groups
        ),
        Measure("decline", found.line.decline, _ages(used), *found.span, flags),
        Measure("level", found.line.rate, _ages(used & MIDDLE), middle, middle, flags),
        *_levels(found.line, periods, found.span, flags),
        Measure("overlap-earlier", before, None, dates[0], dates[0], apart),
        Measure("overlap-later", after, None, dates[1], dates[1], apart),
        Measure("overlap-difference", after - before, None, min(dates), max(dates), apart),
    ]
    return Trend(one.family, measures, min(first.freedom, second.freedom))


def least_squares(
    table: Table, settings: Settings, groups: Sequence[str], periods: Sequence[Period]
) -> Trend:
    standard = settings.standard or brass_general()

    def fitted(counts: Survivorship) -> Floats:
        line = calc.fit_line(counts, standard=standard, age_groups=groups).line
        return np.stack([line.rate, line.decline], axis=-1)

    def rates(values: Floats) -> Floats:
        q1 = only((values[0] > 0) & (values[0] < 1), np.clip(values, 0, 1))
        return np.stack([q1, standard.qx(q1, 5)], axis=1)

    batch = Batch([table], settings, {})
    errors = _errors(batch, fitted)
    at_census, decline = (fitted(table.counts) + np.vstack([[0, 0], errors.rows])).T
    line = Line(at_census, np.array(table.date), decline)
    # Each age group's own estimate tells which years the line rests on.
    each = _estimates(batch, ("feeney", ""))
    wanted = np.isin(each.age_groups, groups) & ~np.isnan(each.proportion_dead)
    start, end = (edge.reduce(each.date[wanted], initial=np.nan) for edge in (np.fmin, np.fmax))
    unfitted = raised({Flag.OUTSIDE_METHOD_RANGE: np.isnan(decline[0])})
    flags = any_of(each.flags[wanted]) | any_of(unfitted)
    ages, middle = _ages(wanted), (start + end) / 2
    fall = ratio(rates(line.at(start)) - rates(line.at(end)), end - start)
    levels = [Measure("level", line.at(middle), ages, middle, middle, flags)]
    levels += _levels(line, periods, (start, end), flags)
    measures = [replace(own, values=rates(own.values)) for own in levels]
    first = Measure("decline", fall, ages, start, end, flags)
    return Trend(standard.name, [first, *measures], errors.freedom)


def _ages(used: Bools) -> str | None:
    """From the first of these age groups to the last."""
    groups = np.flatnonzero(used).tolist()
    return f"{15 + 5 * groups[0]}-{19 + 5 * groups[-1]}" if groups else None


def _estimates(batch: Batch, run: tuple[str, str]) -> Estimates:
    found = batch.estimator(*run)(batch.counts).select(0)
    few = batch.cluster_flags(batch.tables[0])[: len(found.flags)]
    return replace(found, flags=found.flags | few)


def _estimated(batch: Batch, run: tuple[str, str]) -> tuple[Estimates, Deviations]:
    smooth = batch.smooth_estimator(*run, batch.tables[0])
    errors = _errors(batch, lambda t: _rates(smooth(t)).reshape(-1, 2 * CHILDBEARING_GROUPS))
    return _estimates(batch, run), errors


def _errors(batch: Batch, statistic: Callable[[Survivorship], Floats]) -> Deviations:
    (table,) = batch.tables
    return deviations(statistic, table.counts, batch.clusters(table), batch.settings.design_effect)


def _rates(estimates: Estimates) -> Floats:
    """q(1) and q(5) on an axis before the age groups, where both exist."""
    both = padded(np.stack([estimates.q1, estimates.q5], axis=-2), CHILDBEARING_GROUPS)
    return only(~np.isnan(both).any(axis=-2, keepdims=True), both)


def _levels(line: Line, periods: Sequence[Period], span: Period, flags: Flag) -> list[Measure]:
    return [
        Measure(
            "level-at" if start == end else "level-over",
            line.over(start, end),
            None,
            start,
            end,
            flags | Flag.EXTRAPOLATED if outside(np.array([start, end]), *span).any() else flags,
        )
        for start, end in periods
    ]
