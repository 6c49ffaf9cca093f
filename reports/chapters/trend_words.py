"""What may be said of levels, trends and targets. A change is one only if its interval says so."""

import math
from collections.abc import Iterator

from ...analysis.study.comparisons import Comparison
from ...analysis.study.neonatal import MODELLED, Curve, rate_of
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.trend import Change, Trend
from ...calc.trends.targets import TARGET_DATE, TARGETS, reduction_needed
from ...words.text import Text
from ..terms import RATES, Terms, interval_words, places_apart, rate_words

_MOST_NAMED = 3
FURTHEST_PROJECTION = 20
"""If the trend ends more than so many years before the target's year, nothing is said of it."""


def level_words(analysis: StudyAnalysis) -> Iterator[Text]:
    terms, trends = Terms(analysis), analysis.trends
    if trend := trends.get("u5mr"):
        level = trend.at(trend.last)
        born = {
            "both": Text("children born"),
            "male": Text("boys born"),
            "female": Text("girls born"),
        }
        yield Text(
            "At the rates prevailing {when}, {rate} of every 1,000 {born} would die before their "
            "fifth birthday ({interval}).",
            when=terms.when(trend.last),
            rate=rate_words(level),
            born=born[analysis.sex],
            interval=interval_words(level),
        )
    for name in ("imr", "nnmr", MODELLED):
        if curve := analysis.curves.get(name):
            yield rate_sentence(name, curve.at(curve.last), terms.when(curve.last))
    if any(trend.small for trend in trends.values()):
        yield Text("Figures in brackets rest on small samples or few deaths.")


def stray_words(terms: Terms, trend: Trend) -> Iterator[Text]:
    for source, date, rate in trend.strays:
        yield Text(
            "The trend lies far from the estimate of “{source}” {when}, which is {rate} per 1,000.",
            source=source.name,
            when=terms.when(date),
            rate=rate_words(rate),
        )


def caveat_words(terms: Terms, name: str, trend: Trend) -> Iterator[Text]:
    yield from stray_words(terms, trend)
    if trend.modelled:
        yield Text(
            "{name} is not measured by these data, but inferred by a model life table.",
            name=RATES[name],
        )


def rate_sentence(name: str, rate: Rate, when: Text) -> Text:
    values = {"rate": rate_words(rate), "when": when, "interval": interval_words(rate)}
    if math.isnan(rate.lower + rate.upper):
        return Text("{name} was {rate} per 1,000 {when}.", name=RATES[name], **values)
    return Text("{name} was {rate} per 1,000 {when} ({interval}).", name=RATES[name], **values)


def trend_words(terms: Terms, name: str, trend: Trend) -> Iterator[Text]:
    if not (change := trend.overall):
        yield Text("{name}: the estimates span too few years to tell a trend.", name=RATES[name])
        return
    if trend.vague:
        yield Text("{name}: the estimates conflict too much to tell a trend.", name=RATES[name])
        return
    first, last = map(rate_words, trend.levels([trend.first, trend.last]))
    ends = {"name": RATES[name], "first": first, "last": last}
    ends |= {"start": terms.when(trend.first), "end": terms.when(trend.last)}
    if trend.turn is not None:
        yield Text(
            "{name} did not move one way: it went from {first} per 1,000 {start} to {between} "
            "{turn}, and then to {last} {end}. Errors in the data can cause such a turn.",
            between=rate_words(trend.at(trend.turn)),
            turn=terms.when(trend.turn),
            **ends,
        )
        return
    values = ends | _pace(change)
    yield {
        "fell": Text(
            "{name} fell from {first} per 1,000 {start} to {last} {end}, by {pace} a year "
            "(95% interval: {lower} to {upper}).",
            **values,
        ),
        "rose": Text(
            "{name} appears to have risen from {first} per 1,000 {start} to {last} {end}, by "
            "{pace} a year (95% interval: {lower} to {upper}). The same pattern arises "
            "when earlier deaths go unreported.",
            **values,
        ),
        "unclear": Text(
            "{name} shows no clear change. The trend stands at {first} per 1,000 {start} and at "
            "{last} {end}, but the annual rate of reduction could be anything from {lower} to "
            "{upper}.",
            **values,
        ),
    }[change.direction]
    if trend.recent and trend.recent.direction != change.direction:
        yield {
            "fell": Text("Over the last ten of those years, it fell."),
            "rose": Text("Over the last ten of those years, it appears to have risen."),
            "unclear": Text("Over the last ten of those years, no change is clear."),
        }[trend.recent.direction]


def _pace(change: Change) -> dict[str, Text]:
    """A rise is told in positive numbers."""
    reduction = change.reduction
    values = {"pace": reduction.value, "lower": reduction.lower, "upper": reduction.upper}
    if change.direction == "rose":
        values = {"pace": -reduction.value, "lower": -reduction.upper, "upper": -reduction.lower}
    # A limit that is not zero must not look like it.
    return {
        name: Text(f"{{share:%{places_apart(100 * value, 0, 1)}}}", share=value)
        for name, value in values.items()
    }


def targeted(analysis: StudyAnalysis) -> dict[str, Curve]:
    """The targets are for both sexes, and for a known date."""
    if not analysis.dated or analysis.sex != "both":
        return {}
    return {name: curve for name, curve in analysis.curves.items() if rate_of(name) in TARGETS}


def is_recent(trend: Curve) -> bool:
    return 0 < TARGET_DATE - trend.last <= FURTHEST_PROJECTION


def target_words(terms: Terms, name: str, trend: Curve) -> Iterator[Text]:
    level, target = trend.at(trend.last), TARGETS[rate_of(name)]
    values = {"name": RATES[name], "when": terms.when(trend.last), "target": target}
    if level.lower > target:
        yield Text(
            "{name} {when} was above the target of {target:k0} per 1,000, by {gap:k0}.",
            gap=level.value - target,
            **values,
        )
        if is_recent(trend):
            yield Text(
                "To reach it by 2030, it must fall by {pace:%1} a year from then.",
                pace=reduction_needed(rate_of(name), level.value, trend.last),
            )
    elif level.upper < target:
        yield Text("{name} {when} was already below the target of {target:k0} per 1,000.", **values)
    else:
        yield Text(
            "{name} {when} cannot be told from the target of {target:k0} per 1,000.", **values
        )


def comparison_words(comparison: Comparison) -> Text:
    ratio = comparison.ratio.value
    values = {"name": RATES[comparison.indicator], "gap": abs(ratio - 1)}
    values |= {"one": comparison.one.name, "other": comparison.other.name}
    if comparison.verdict == "unclear":
        return Text(
            "Chance could explain the gap in {name:l} between “{one}” and “{other}”.", **values
        )
    if comparison.verdict == "close":
        return Text("In {name:l}, “{one}” and “{other}” are {gap:%1} apart on average.", **values)
    if comparison.verdict == "diverge":
        return Text("“{one}” and “{other}” disagree on how fast {name:l} changed.", **values)
    if ratio > 1:
        return Text("“{one}” disagrees with “{other}”, putting {name:l} {gap:%0} higher.", **values)
    return Text("“{one}” disagrees with “{other}”, putting {name:l} {gap:%0} lower.", **values)


def dissent_words(analysis: StudyAnalysis) -> Iterator[Text]:
    """Name the sources that, taken alone, do not move as the trend of under-five mortality does."""
    falls, rises = (
        [
            Text("“{name}”", name=source.name)
            for source, change in analysis.alone.items()
            if change.direction == way
        ]
        for way in ("fell", "rose")
    )
    change = analysis.trends["u5mr"].overall if "u5mr" in analysis.trends else None
    direction = change.direction if change else "unclear"
    if falls and rises:
        yield Text(
            "The sources do not point the same way. Each taken alone, over its own years, there "
            "is a fall in {falls:and}, and a rise in {rises:and}.",
            falls=falls[:_MOST_NAMED],
            rises=rises[:_MOST_NAMED],
        )
    elif falls and direction != "fell":
        yield Text(
            "However, a clear fall appears in {sources:and}, taken alone.",
            sources=falls[:_MOST_NAMED],
        )
    elif rises and direction != "rose":
        yield Text(
            "However, a clear rise appears in {sources:and}, taken alone.",
            sources=rises[:_MOST_NAMED],
        )


def strain_words(analysis: StudyAnalysis) -> Iterator[Text]:
    if any(trend.conflicting for trend in analysis.trends.values()):
        yield Text(
            "The estimates lie further from one smooth trend than their usual errors would "
            "explain, so its band has been widened."
        )
