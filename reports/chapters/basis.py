"""The source and the period of a figure, and why it differs from the report's main one."""

import math
from collections.abc import Iterator

from ...analysis.study.groups import Breakdown
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.trend import Trend
from ...words.text import Text
from ..terms import RATES, Terms, rate_words

_MOST_NAMED = 2
_LEAST_GAP = 0.005
"""A smaller gap would be shown as 0%."""


def trend_name(*trends: Trend) -> Text:
    """Name the sources behind these trends, or count them if they are many."""
    sources = list(dict.fromkeys(source for trend in trends for source in trend.errors))
    if len(sources) > _MOST_NAMED:
        return Text("the trend through {count:n} sources", count=len(sources))
    names = [Text("“{name}”", name=source.name) for source in sources]
    return Text("the trend through {sources:and}", sources=names)


def trend_source(*trends: Trend) -> Text:
    return Text("Source: {source}.", source=trend_name(*trends))


def period_of(terms: Terms, breakdown: Breakdown) -> Text:
    if math.isnan(breakdown.date):
        return Text("among all the children of the women interviewed")
    if breakdown.source.found.kind == "indirect":
        return terms.when(breakdown.date)
    return Text("in the ten years before the survey")


def compared_words(terms: Terms, breakdown: Breakdown) -> Text:
    return Text(
        "The groups are compared in “{source}”, {period}.",
        source=breakdown.source.name,
        period=period_of(terms, breakdown),
    )


def has_overall(breakdown: Breakdown) -> bool:
    """Boys and girls each have a standard of their own, so neither tells the rate of all."""
    return breakdown.overall.shown and "sex" not in breakdown.names


def level_gap_words(analysis: StudyAnalysis, breakdown: Breakdown) -> Iterator[Text]:
    """Say why the groups' rates do not average to the main figure."""
    if not (trend := analysis.trends.get(breakdown.measure)):
        return
    terms, latest = Terms(analysis), trend.at(trend.last)
    values = {"name": RATES[breakdown.measure], "main": rate_words(latest)}
    values |= {"when": terms.when(trend.last)}
    if has_overall(breakdown):
        yield Text(
            "For all those children, {name:l} is {rate} per 1,000. The report’s main figure is "
            "{main}, from the trend {when}.",
            rate=rate_words(breakdown.overall),
            **values,
        )
        if abs(breakdown.overall.value / latest.value - 1) < _LEAST_GAP:
            return
    else:
        yield Text(
            "Their rates need not average to the report’s main figure for {name:l}, which is "
            "{main} per 1,000, from the trend {when}.",
            **values,
        )
    yield from _time_words(terms, trend, breakdown.date)
    yield Text(
        "The groups’ rates come from this source alone, whereas the trend smooths all the "
        "estimates and allows for their usual bias."
    )
    if breakdown.source.found.ratios:
        yield Text("The groups’ rates are not adjusted by the ratios that the authors give.")


def _time_words(terms: Terms, trend: Trend, date: float) -> Iterator[Text]:
    """The trend's level at that date is given as a share, so as not to add a third figure."""
    if math.isnan(date):
        yield Text("The groups’ children were born over many years, and not only in the latest.")
        return
    if not trend.first - 0.5 <= date <= trend.last + 0.5:
        yield Text("The groups’ rates are of a time that the trend does not cover.")
        return
    if terms.year(date) == terms.year(trend.last):
        return
    gap = trend.at(date).value / trend.at(trend.last).value - 1
    values = {"when": terms.when(date), "gap": abs(gap)}
    if gap >= _LEAST_GAP:
        yield Text(
            "The groups’ rates are of an earlier time, {when}, when the trend was {gap:%0} higher.",
            **values,
        )
    elif gap <= -_LEAST_GAP:
        yield Text(
            "The groups’ rates are of an earlier time, {when}, when the trend was {gap:%0} lower.",
            **values,
        )
