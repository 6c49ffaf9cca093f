"""A survey's birth histories, or its counts of children by age, as dated points."""

import math
from dataclasses import replace

from ...calc import DirectEstimates, Flag
from ...calc.dates import month_start
from ...calc.direct.rates import OLDEST_INTERVIEWED, USUAL_MOTHERS
from ...calc.direct.results import INDICATORS, Rates
from ...inputs import BirthData, InputError
from ...inputs.births.counts import with_columns
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.parsing.dates import read_date, years_of
from ...inputs.study.evidence import Evidence
from ...inputs.study.keys import SourceKeys
from ...inputs.surfaces import setting
from ...words.text import Text
from ..checks.run import checks_made
from ..direct.run import DirectAnalysis, analyse_births
from ..direct.settings import DirectSettings
from .points import UNDATED, Estimated, Point, Rate, size_of, unless_deathless

_FIRST_YEAR = 0.5
"""A cohort is dated, as Somoza dates it, to the middle of its first year of life."""
_WIDEST_COHORT = 10
"""A cohort of more years than this has its births too unevenly to be dated to its middle."""
LONGEST_RECALL = OLDEST_INTERVIEWED - USUAL_MOTHERS
"""More years than this before a survey, only the children of young mothers are seen."""


def direct_settings(keys: SourceKeys) -> DirectSettings:
    if len(keys.methods) > 1:
        cause = Text("a report takes one direct method")
        raise InputError(setting("method"), cause, Text("Give one, such as dhs"))
    return DirectSettings(
        methods=keys.methods,
        periods=keys.periods,
        period_months=keys.period_months,
        mothers_under=keys.mothers_under,
        design_effect=keys.design_effect or 1,
    )


def from_births(evidence: Evidence, keys: SourceKeys) -> Estimated:
    data = evidence.data
    settings = direct_settings(keys)
    assert isinstance(data, BirthData)
    if isinstance(data, Histories):
        analysis = analyse_births(data, replace(settings, periods=settings.periods or 3))
        date, points = _periods(analysis, data)
        basis = Text("Birth histories: {born:n} births", born=data.read - data.unusable)
        heading = Text("Years before the survey")
    else:
        assert isinstance(data, AgeCounts) and evidence.parted
        by_cohort = with_columns(data.panels, ["birth_cohort"])
        cohorts = evidence.parted(("birth_cohort",)) if by_cohort else data
        assert isinstance(cohorts, AgeCounts)
        analysis = analyse_births(cohorts, settings)
        date = UNDATED if keys.date is None else read_date(setting("date"), keys.date).year
        points = [_cohort(analysis, group, date) for group in range(len(analysis.data.labels))]
        born = data.counts.dead.sum() + data.counts.alive.sum()
        basis = Text("Children by age: {born:n} births", born=born)
        heading = Text("Year of birth")
        if date == UNDATED and by_cohort:
            remedy = Text(
                "Give the date of the survey, which tells how far back they were recalled"
            )
            raise InputError(setting("date"), Text("the cohorts need it"), remedy)
    return Estimated(
        kind="direct",
        basis=basis,
        heading=heading,
        run=(analysis.runs[0].method, ""),
        date=date,
        points=unless_deathless(points),
        checks=checks_made(data).get((), {}),
        clustered=isinstance(data, Histories) and data.sampled == "clusters",
        warnings=analysis.warnings,
        sex=data.sex,
    )


def rate_at(rates: Rates, cell: tuple[int, int, int]) -> Rate:
    q = float(rates.q[cell])
    size = "ample" if math.isnan(q) else size_of(rates.exposed[cell])
    return Rate(q, float(rates.lower[cell]), float(rates.upper[cell]), size)


def five_rates(rates: Rates, group: int, window: int) -> dict[str, Rate]:
    return {name: rate_at(rates, (group, window, index)) for index, name in enumerate(INDICATORS)}


def by_age(estimates: DirectEstimates, group: int, window: int) -> dict[int, Rate]:
    """The values of q(x), by the age in months."""
    return {
        int(age): rate_at(estimates.life_table, (group, window, segment))
        for segment, age in enumerate(estimates.ages[1:])
    }


def _periods(analysis: DirectAnalysis, data: Histories) -> tuple[float, list[Point]]:
    """The date of the survey, and a point for each period before it."""
    run, births = analysis.runs[0], data.births
    date = UNDATED
    if data.shift is not None:
        mean_month = float(births.interviewed @ births.weight / births.weight.sum())
        date = month_start(mean_month + 0.5)
    years = (analysis.settings.period_months or 60) / 12
    points = []
    for window, label in enumerate(run.periods):
        middle = date - float(run.estimates.years_before[0, window])
        if run.method == "cohort":
            middle += _FIRST_YEAR
        flags = run.flags & Flag.IMPLAUSIBLE_HISTORY
        points.append(
            _point(run.estimates, 0, window, label=label, date=middle, years=years, flags=flags)
        )
    return date, points


def _cohort(analysis: DirectAnalysis, group: int, date: float) -> Point:
    label = "".join(analysis.data.labels[group])
    start, end = years_of(label) or (math.nan, math.nan)
    if date != UNDATED and start > date:
        cause = Text("the cohort {label} was born after it", label=label)
        raise InputError(setting("date"), cause, Text("Give the date of the survey"))
    middle = (start + min(end, date)) / 2
    return _point(
        analysis.runs[0].estimates,
        group,
        0,
        label=label,
        date=middle + _FIRST_YEAR if end - start <= _WIDEST_COHORT else math.nan,
        years=end - start,
        flags=Flag.TRUNCATED if date - middle > LONGEST_RECALL else Flag(0),
    )


def _point(
    estimates: DirectEstimates,
    group: int,
    window: int,
    *,
    label: str,
    date: float,
    years: float,
    flags: Flag,
) -> Point:
    rates = five_rates(estimates.indicators, group, window)
    main = "imr" if math.isnan(rates["u5mr"].value) else "u5mr"
    flags |= Flag(int(estimates.indicators.flags[group, window, list(INDICATORS).index(main)]))
    point = Point(
        label=label,
        date=date,
        years=years,
        rates=rates,
        flags=flags,
        table=by_age(estimates, group, window),
    )
    # A history that holds a period's infants serves, though its older children are fewer.
    of_infants = estimates.indicators.flags[group, window, list(INDICATORS).index("imr")]
    if of_infants & Flag.SHORT_HISTORY:
        return replace(point, left_out=Text("Short history"))
    return replace(point, left_out=_reason_left_out(point, rates[main]))


def _reason_left_out(point: Point, main_rate: Rate) -> Text | None:
    if math.isnan(main_rate.value):
        return Text("No estimate")
    if Flag.IMPLAUSIBLE_HISTORY in point.flags:
        return Text("Implausible records")
    if Flag.TRUNCATED in point.flags:
        return Text("Young mothers only")
    if math.isnan(point.date):
        return Text("No date")
    if Flag.UNFINISHED_COHORT in point.flags:
        return Text("Unfinished cohort")
    if point.rate("imr").size == "withheld":
        return Text("Too few children")
    if main_rate.value > 0 and math.isnan(main_rate.lower):
        return Text("Few clusters")
    return None
