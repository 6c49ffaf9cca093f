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
from ..checks.run import checks_made
from ..direct.run import DirectAnalysis, analyse_births
from ..direct.settings import DirectSettings
from ..text import Text
from .points import UNDATED, Estimated, Point, Rate, size_of, unless_deathless

_FIRST_YEAR = 0.5
"""A cohort is dated, as Somoza dates it, to the middle of its first year of life."""
_WIDEST_COHORT = 10
"""Years. The births of a wider one lie too unevenly to be dated to its middle."""
LONGEST_RECALL = OLDEST_INTERVIEWED - USUAL_MOTHERS


def direct_settings(keys: SourceKeys) -> DirectSettings:
    if len(keys.methods) > 1:
        raise InputError(
            setting("method"), "a report takes one direct method", "Give one, such as dhs"
        )
    return DirectSettings(
        methods=keys.methods,
        periods=keys.periods,
        period_months=keys.period_months,
        mothers_under=keys.mothers_under,
        design_effect=keys.design_effect or 1,
    )


def from_births(evidence: Evidence, keys: SourceKeys) -> Estimated:
    data, settings = evidence.data, direct_settings(keys)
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
        basis, heading = Text("Children by age: {born:n} births", born=born), Text("Year of birth")
        if date == UNDATED and by_cohort:
            remedy = "Give the date of the survey, which tells how far back they were recalled"
            raise InputError(setting("date"), "the cohorts need it", remedy)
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
    values = (float(column[cell]) for column in (rates.q, rates.lower, rates.upper))
    exists = not math.isnan(rates.q[cell])
    return Rate(*values, size=size_of(rates.exposed[cell]) if exists else "ample")  # pyright: ignore


def five_rates(rates: Rates, group: int, window: int) -> dict[str, Rate]:
    return {name: rate_at(rates, (group, window, i)) for i, name in enumerate(INDICATORS)}


def by_age(found: DirectEstimates, group: int, window: int) -> dict[int, Rate]:
    """q(x), by the age in months."""
    ages = enumerate(found.ages[1:])
    return {int(age): rate_at(found.life_table, (group, window, i)) for i, age in ages}


def _periods(analysis: DirectAnalysis, data: Histories) -> tuple[float, list[Point]]:
    run, births = analysis.runs[0], data.births
    date = month_start(float(births.interviewed @ births.weight / births.weight.sum()) + 0.5)
    date = UNDATED if data.shift is None else date
    years, later = (
        (analysis.settings.period_months or 60) / 12,
        _FIRST_YEAR * (run.method == "cohort"),
    )
    return date, [
        _point(analysis, (0, window), label, date - float(before) + later, years, Flag(0))
        for window, (label, before) in enumerate(
            zip(run.periods, run.estimates.years_before[0], strict=True)
        )
    ]


def _cohort(analysis: DirectAnalysis, group: int, date: float) -> Point:
    label = "".join(analysis.data.labels[group])
    start, end = years_of(label) or (math.nan, math.nan)
    if start > date != UNDATED:
        cause = f"the cohort {label} was born after it"
        raise InputError(setting("date"), cause, "Give the date of the survey")
    middle = (start + min(end, date)) / 2
    flags = Flag.TRUNCATED if date - middle > LONGEST_RECALL else Flag(0)
    when = middle + _FIRST_YEAR if end - start <= _WIDEST_COHORT else math.nan
    return _point(analysis, (group, 0), label, when, end - start, flags)


def _point(
    analysis: DirectAnalysis,
    cell: tuple[int, int],
    label: str,
    date: float,
    years: float,
    flags: Flag,
) -> Point:
    found = analysis.runs[0].estimates
    rates = five_rates(found.indicators, *cell)
    main = "u5mr" if not math.isnan(rates["u5mr"].value) else "imr"
    flags |= Flag(int(found.indicators.flags[(*cell, list(INDICATORS).index(main))]))
    reasons = [
        (math.isnan(rates[main].value), Text("No estimate")),
        (Flag.TRUNCATED in flags, Text("Young mothers only")),
        (math.isnan(date), Text("No date")),
        (Flag.UNFINISHED_COHORT in flags, Text("Unfinished cohort")),
        (rates["imr"].size == "withheld", Text("Too few children")),
        (rates[main].value > 0 and math.isnan(rates[main].lower), Text("Few clusters")),
    ]
    return Point(
        label=label,
        date=date,
        years=years,
        rates=rates,
        flags=flags,
        left_out=next((reason for holds, reason in reasons if holds), None),
        table=by_age(found, *cell),
    )
