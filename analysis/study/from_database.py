"""A series of IGME's database, as dated points."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...calc.arrays import factor_of, floats
from ...calc.indirect.intervals import Z
from ...calc.lifetables.conversion import infant_and_under_five
from ...calc.lifetables.models import ModelTables, model_tables
from ...calc.trends.periods import PERIOD, Periods, lengthened
from ...inputs.rates.igme.series import Observation, Series
from ...inputs.study.keys import SourceKeys
from ...words.text import Text, Words
from .from_births import LONGEST_RECALL
from .from_rates import one_family
from .from_tables import years_averaged
from .points import Estimated, Point, Rate, rate_from, unless_deathless

CENSUS_SAMPLING, SURVEY_SAMPLING = 0.01, 0.10
"""The standard errors, as shares of the rate, of estimates that are given none."""
EXCLUDED_BY_IGME = Text("Excluded by UN IGME")
_NOISY = 0.25
"""A register with larger standard errors than this has too few deaths for single years."""


def from_series(given: Series, keys: SourceKeys) -> Estimated:
    series = given
    family = one_family(keys)
    tables = model_tables(family, series.sex)
    if keys.use_excluded:
        every = [replace(observation, accepted=True) for observation in series.observations]
        series = replace(series, observations=every)
    collected = max(sum(series.fieldwork) / 2, series.observations[0].date)
    if series.form == "registered":
        kind, basis, heading = "registered", Text("Registered rates"), Text("Years")
        collected = series.observations[0].date
        points = _of_register(series, tables)
    elif series.form == "direct":
        kind, basis, heading = "direct", Text("Birth histories"), Text("Years")
        points = _of_histories(series, collected, tables)
    else:
        kind, basis = "indirect", Text("Indirect estimates")
        by_age = series.form == "by age"
        heading = Text("Age of mothers") if by_age else Text("Years since the first birth")
        points = [_of_group(series, seen, collected, tables) for seen in series.observations]
    return Estimated(
        kind=kind,
        basis=basis,
        heading=heading,
        run=("published", family),
        date=collected,
        points=unless_deathless(points),
        sex=series.sex,
        series=given,
    )


def series_name(series: Series) -> Words:
    """The name of a series in a report. The commonest names are translated."""
    years = series.years.replace("-", "–")
    usual = {
        "Census": Text("Census {years}", years=years),
        "Demographic and Health Survey": Text("Demographic and Health Survey {years}", years=years),
        "Multiple Indicator Cluster Survey": Text(
            "Multiple Indicator Cluster Survey {years}", years=years
        ),
    }
    name = usual.get(series.name) or f"{series.name} {years}".strip()
    if series.form == "by first birth":
        return Text("{name} (by time since first birth)", name=name)
    if series.form == "by age" and series.category != "census":
        return Text("{name} (indirect)", name=name)
    return name


def _sampling(series: Series, error: float) -> float:
    """The sampling error that the database gives, or else the usual one for such a source."""
    if not math.isnan(error) or series.form == "registered":
        return error
    return CENSUS_SAMPLING if series.category == "census" else SURVEY_SAMPLING


def _rates(q: float, error: float, tables: ModelTables) -> dict[str, Rate]:
    """The database has under-five mortality alone, so infant mortality comes from a model."""
    under_five = np.minimum(q * factor_of(Z * error * floats([0, -1, 1])), 1)
    under_five[0] = q
    infant = infant_and_under_five(under_five, 5, tables)[0]
    return {"u5mr": rate_from(under_five), "imr": rate_from(infant, modelled=True)}


def _periods(observations: Sequence[Observation], usual_years: float) -> Periods:
    years = floats([seen.years for seen in observations])
    return Periods(
        date=floats([seen.date for seen in observations]),
        years=np.where(np.isnan(years), usual_years, years),
        q=floats([seen.q for seen in observations]),
        error=floats([seen.error for seen in observations]),
        accepted=np.array([seen.accepted for seen in observations]),
    )


def _of_periods(series: Series, periods: Periods, tables: ModelTables) -> list[Point]:
    points = []
    for index, (date, years) in enumerate(zip(periods.date, periods.years, strict=True)):
        first = math.ceil(date - years / 2 - 0.5)
        last = first + max(round(years), 1) - 1
        points.append(
            Point(
                label=f"{first}-{last}" if last > first else f"{math.floor(date)}",
                date=float(date),
                years=float(years),
                rates=_rates(periods.q[index], _sampling(series, periods.error[index]), tables),
                left_out=None if periods.accepted[index] else EXCLUDED_BY_IGME,
            )
        )
    return points


def _of_register(series: Series, tables: ModelTables) -> list[Point]:
    periods = _periods(series.observations, 1)
    if (periods.q == 0).any() or np.mean(periods.error > _NOISY) > 0.5:
        periods = lengthened(periods)
    return _of_periods(series, periods, tables)


def _of_histories(series: Series, collected: float, tables: ModelTables) -> list[Point]:
    periods = lengthened(_periods(series.observations, PERIOD))
    points = []
    for point in _of_periods(series, periods, tables):
        if collected - point.date > LONGEST_RECALL:
            point = replace(point, left_out=Text("Young mothers only"))
        points.append(point)
    return points


def _of_group(series: Series, seen: Observation, collected: float, tables: ModelTables) -> Point:
    return Point(
        label=f"{seen.group[0]}-{seen.group[1]}" if seen.group else f"{math.floor(seen.date)}",
        date=seen.date,
        years=years_averaged(collected - seen.date),
        rates=_rates(seen.q, _sampling(series, seen.error), tables),
        left_out=_reason_left_out(series, seen),
    )


def _reason_left_out(series: Series, seen: Observation) -> Text | None:
    if seen.group is None:
        return Text("The mothers’ group is not stated")
    first, _ = seen.group
    by_age = series.form == "by age"
    if by_age and first < 25:
        return Text("Mothers under 25, not corrected")
    if by_age and first >= 50:
        return Text("Mothers aged 50 and over")
    if not by_age and first == 0:
        return Text("Mostly first births")
    return None if seen.accepted else EXCLUDED_BY_IGME
