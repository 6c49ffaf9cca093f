"""What the trend allows for its sources' biases and errors, and what a census alone can tell."""

import math
from collections.abc import Iterator

from ...analysis.study.points import SourceResult
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.trend import Trend
from ...calc.trends.source_errors import COMMON_LEVEL, MODEL_LEVEL, USUAL_YEARS, SourceError
from ...words.text import Text
from .. import cells
from ..document import Block, Cell, Column, Heading, Paragraph, Row
from ..terms import Terms, rate_words

_LEAST_TOLD = 0.005
"""A smaller allowance would be shown as 0%."""
_CLEAR_BIAS = 0.02


def allowance_words(trend: Trend) -> Iterator[Text]:
    _, share = trend.allowance
    if share >= _LEAST_TOLD:
        yield Text(
            "The trend allows for the usual bias of such sources, which raises its latest figure "
            "by {share:%0}.",
            share=share,
        )
    elif share <= -_LEAST_TOLD:
        yield Text(
            "The trend allows for the usual bias of such sources, which lowers its latest figure "
            "by {share:%0}.",
            share=-share,
        )
        yield from _tilt_words(trend)


def _tilt_words(trend: Trend) -> Iterator[Text]:
    """Explain why an allowance for estimates that run low can lower the latest figure."""
    first, last = trend.allowance
    if first >= _LEAST_TOLD and last <= -_LEAST_TOLD:
        yield Text("Sources tend to run lower further back, so the allowance tilts the trend.")


def allowance_at_ends_words(terms: Terms, trend: Trend) -> Iterator[Text]:
    first, last = trend.allowance
    if max(abs(first), abs(last)) < _LEAST_TOLD:
        return
    if trend.first == trend.last:
        yield from allowance_words(trend)
        return
    yield Text(
        "Allowing for the usual bias of the sources changes the trend by {first} {start}, and by "
        "{last} {end}.",
        first=_signed(first),
        start=terms.when(trend.first),
        last=_signed(last),
        end=terms.when(trend.last),
    )
    yield from _tilt_words(trend)


def _signed(share: float) -> Text:
    return Text("+{share:%0}" if share >= _LEAST_TOLD else "{share:%0}", share=share)


def _latest_census(analysis: StudyAnalysis) -> SourceResult | None:
    """Return the census behind the headline figure, if the trend rests on censuses alone."""
    trend = analysis.trends.get("u5mr")
    return trend.ends[-1][0] if trend and trend.from_censuses_alone else None


def own_estimate_words(analysis: StudyAnalysis) -> Iterator[Text]:
    if census := _latest_census(analysis):
        point = census.sound()[0]
        yield Text(
            "By itself, “{source}” gives {rate} per 1,000 {when}.",
            source=census.name,
            rate=rate_words(point.rate("u5mr")),
            when=Terms(analysis).when(point.date),
        )
        if len(analysis.trends["u5mr"].as_reported.q) > 1:
            yield Text("The trend also draws on the earlier estimates, and smooths them.")


def census_words(analysis: StudyAnalysis) -> Iterator[Text]:
    if not (census := _latest_census(analysis)):
        return
    if census.known_error:
        yield Text(
            "The authors put the error of this census at {error:%0}, in place of what is usual "
            "in other countries.",
            error=census.known_error,
        )
    else:
        error = census.error()
        years_before = census.found.date - census.sound()[0].date
        miss = math.expm1(error.usual_miss(years_before))
        bias = error.bias_at(years_before)
        yield Text(
            "In other countries with such mortality, half of the estimates from censuses were "
            "off by more than {miss:%0}.",
            miss=miss,
        )
        if bias < -_CLEAR_BIAS:
            yield Text("On average, they were {bias:%0} too low.", bias=-math.expm1(bias))
        elif bias > _CLEAR_BIAS:
            yield Text("On average, they were {bias:%0} too high.", bias=math.expm1(bias))
        else:
            yield Text("They were about as often too low as too high.")
    yield Text(
        "To narrow the interval, add the country’s earlier surveys and censuses. UN IGME’s "
        "database, at childmortality.org, has them in one file."
    )


def trend_method(analysis: StudyAnalysis) -> Iterator[Block]:
    main = next(iter(analysis.trends))
    errors = {
        source: error
        for trend in analysis.trends.values()
        for source, error in trend.errors.items()
    }
    yield Heading(Text("The trend"))
    yield Paragraph(
        [
            Text(
                "A smooth curve is fitted to the logarithm of each rate. Each estimate is first "
                "changed by the allowance in the table, for the usual bias of its kind of source. "
                "It is then weighed by its sampling error, together with the table’s errors. The "
                "data decide how much the curve bends, and if they conflict the errors are "
                "enlarged. The curve cannot show a short crisis."
            ),
            Text(
                "The biases and errors of censuses and surveys were measured in many countries, "
                "against UN IGME’s estimates of under-five mortality. They are taken to hold for "
                "the other rates too. A rate that comes from a model life table has a further "
                "error of {model:%0}, which is a judgement. A source that is much worse than "
                "usual can put the truth outside the band.",
                model=MODEL_LEVEL,
            ),
        ]
    )
    rows = [_row(source, errors[source], main) for source in analysis.sources if source in errors]
    allowance, spread = Text("Allowance for bias"), Text("Errors, as standard deviations")
    columns = [Column(Text("Source"), "label")]
    columns += [Column(title, above=allowance) for title in (Text("Earliest"), Text("Latest"))]
    titles = Text("In its level"), Text("For each year back"), Text("In each estimate")
    columns += [Column(title, above=spread) for title in titles]
    note = Text(
        "The allowance raises the source’s earliest and latest estimates by so much. The error of "
        "level is that {years:0} years back, with what all sources share.",
        years=USUAL_YEARS,
    )
    yield cells.table(
        Text("Bias and errors allowed for each source, per cent"), columns, rows, [note]
    )


def _row(source: SourceResult, error: SourceError, rate: str) -> Row:
    points = source.counted(rate) or source.found.points
    ends = [source.found.date - point.date for point in (points[-1], points[0])]
    figures = [math.expm1(-error.bias_at(years_before)) for years_before in ends]
    level = math.hypot(error.level, COMMON_LEVEL)
    figures += [level, error.per_year, error.scatter]
    return Row([Cell(source.name), *(cells.number(figure, "%1") for figure in figures)])
