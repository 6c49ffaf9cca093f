"""How near the trend comes to IGME's estimates, and to a survey that it has not seen."""

from dataclasses import dataclass

import numpy as np

from childmort.analysis.study.trend import counted_points, trends_of
from childmort.calc.indirect.intervals import Z
from childmort.calc.trends.source_errors import USUAL_YEARS


@dataclass(frozen=True, eq=False)
class Trial:
    """One trend beside IGME's, with an element for each year. The last is the headline."""

    input: str
    miss: np.ndarray
    held: np.ndarray
    half_width: np.ndarray
    reduction_held: bool | None = None
    fall_told: bool = False
    fell: bool = False


def trials(countries, by_kind, inputs=None, rate="u5mr"):
    found = []
    for country in countries:
        for name, sources in country.inputs():
            if (inputs is None or name in inputs) and rate in country.igme:
                trend = trends_of(counted_points(sources), [rate], by_kind)[rate]
                found += filter(None, [_trial(name, trend, country.igme[rate])])
    return found


def _trial(name, trend, curve):
    dates = np.arange(trend.first, trend.last + 1)
    dates = dates[curve.covers(dates)]
    if not len(dates):
        return None
    band, truth = trend.band(dates), curve.at(dates)
    value, lower, upper = np.log([band.value, band.lower, band.upper])
    reduction_held, fall_told = None, False
    if trend.overall and len(dates) > 1:
        change = trend.change(dates[0], dates[-1])
        reduction = (truth[0] - truth[-1]) / (dates[-1] - dates[0])
        reduction_held = change.reduction.lower < reduction < change.reduction.upper
        fall_told = change.direction == "fell"
    held = (lower < truth) & (truth < upper)
    return Trial(
        name,
        value - truth,
        held,
        (upper - lower) / 2,
        reduction_held,
        fall_told,
        truth[0] > truth[-1],
    )


def summary(tried):
    """Errors are medians of the absolute logarithm of the ratio."""
    reductions = [trial.reduction_held for trial in tried if trial.reduction_held is not None]
    return {
        "cases": len(tried),
        "error": np.median(np.abs(np.concatenate([trial.miss for trial in tried]))),
        "headline error": np.median([abs(trial.miss[-1]) for trial in tried]),
        "held": np.concatenate([trial.held for trial in tried]).mean(),
        "headline held": np.mean([trial.held[-1] for trial in tried]),
        "half-width": np.median([trial.half_width[-1] for trial in tried]),
        "reduction held": np.mean(reductions) if reductions else np.nan,
        "falls told": sum(trial.fall_told for trial in tried),
        "false falls": sum(trial.fall_told and not trial.fell for trial in tried),
    }


def predictions(countries, by_kind):
    """For each period of a country's latest DHS that its other sources cover.

    A row has the country's number; the miss of the survey's estimate from IGME's; the miss of the
    prediction from the survey's; and whether that lies in the band, and in the interval that allows
    for the survey's own errors.
    """
    rows = []
    for number, country in enumerate(countries):
        surveys = [source for source in country.sources if source.kind == "dhs"]
        surveys = [source for source in surveys if source.found.kind == "direct"]
        if not surveys or len(country.sources) < 2:
            continue
        latest = max(surveys, key=lambda source: source.found.date)
        others = [source for source in country.sources if source is not latest]
        trend = trends_of(counted_points(others), ["u5mr"], by_kind)["u5mr"]
        for point in latest.counted():
            if trend.model.start <= point.date <= trend.model.end:
                igme = country.igme["u5mr"].over(np.array([point.date]), np.array([point.years]))
                from_igme = np.log(point.rate("u5mr").value) - igme[0]
                rows.append((number, from_igme, *_predicted(trend, latest, point, by_kind)))
    return rows


def _predicted(trend, survey, point, by_kind):
    band = trend.band(point.date + point.years * np.linspace(-0.4, 0.4, 5))
    value, lower, upper = np.log([band.value, band.lower, band.upper]).mean(axis=1)
    error, rate = survey.error(len(trend.errors) + 1, by_kind), point.rate("u5mr")
    years_before, seen = survey.found.date - point.date, np.log(rate.value)
    miss = value + error.bias_at(years_before) - seen
    survey_errors = [
        rate.error,
        error.level,
        error.per_year * (years_before - USUAL_YEARS),
        error.scatter,
    ]
    reach = np.linalg.norm([(upper - lower) / 2, *Z * np.array(survey_errors)])
    return miss, lower < seen < upper, abs(miss) < reach
