"""What may be said of areas. A gap is a difference only if its interval says so."""

import math
from collections.abc import Iterator

from ...analysis.study.comparisons import LARGE_GAP
from ...analysis.study.groups import Breakdown, Group
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...analysis.text import Text
from ...calc.direct.probabilities import VERY_SMALL_SAMPLE
from ..terms import RATES, Terms, rate_words

_MOST_NAMED = 5


def area_findings(analysis: StudyAnalysis) -> Iterator[Text]:
    """The sentences for the page of key findings."""
    if analysis.areas:
        first = analysis.areas[0]
        yield from area_words(Terms(analysis), first, named=1)
        yield from period_words(analysis, first)
        yield from unranked_words(first)


def ranked(areas: Breakdown) -> list[Group]:
    """Return the areas that may be shown, starting with the highest mortality."""
    shown = [g for g in areas.groups if g.rates[areas.measure].shown and g.standing]
    return sorted(shown, key=lambda group: -group.rates[areas.measure].value)


def area_words(terms: Terms, areas: Breakdown, named: int = _MOST_NAMED) -> Iterator[Text]:
    groups = ranked(areas)
    above = [group for group in groups if group.standing == "above"]
    below = [group for group in groups[::-1] if group.standing == "below"]
    if not groups:
        yield Text("The groups are too small, or their counts too doubtful, to compare.")
        return
    values = {
        "name": RATES[areas.measure],
        "overall": rate_words(areas.overall),
        "count": len(groups),
    }
    if not (above or below):
        yield Text(
            "{name} in no area differs clearly from the overall {overall} per 1,000, so the order "
            "of the areas may be due to chance.",
            **values,
        )
        return
    for side in filter(None, (above, below)):
        places = [
            Text(
                "{area} ({rate})",
                area=terms.group(areas, group.labels),
                rate=_noted(group.rates[areas.measure]),
            )
            for group in side[:named]
        ]
        values |= {"number": len(side), "areas": places}
        if side is above and len(side) > 1:
            yield Text(
                "{name} is clearly above the overall {overall} per 1,000 in {number:n} of the "
                "{count:n} areas, and of those it is highest in {areas:and}.",
                **values,
            )
        elif len(side) > 1:
            yield Text(
                "{name} is clearly below the overall {overall} per 1,000 in {number:n} of the "
                "{count:n} areas, and of those it is lowest in {areas:and}.",
                **values,
            )
        elif side is above:
            yield Text(
                "{name} is clearly above the overall {overall} per 1,000 in one of the {count:n} "
                "areas: {areas:and}.",
                **values,
            )
        else:
            yield Text(
                "{name} is clearly below the overall {overall} per 1,000 in one of the {count:n} "
                "areas: {areas:and}.",
                **values,
            )


def _noted(rate: Rate) -> Text:
    """The rate will stand in brackets anyway, so a small sample is noted in words."""
    digits = rate_words(rate, rate.value)
    return Text("{rate}, from a small sample", rate=digits) if rate.size == "small" else digits


def period_words(analysis: StudyAnalysis, areas: Breakdown) -> Iterator[Text]:
    if not ranked(areas) or math.isnan(areas.date):
        return
    yield Text("These rates are those of {when}.", when=Terms(analysis).when(areas.date))
    if trend := analysis.trends.get(areas.measure):
        level = trend.at(areas.date)
        if not 1 / LARGE_GAP < level.value / areas.overall.value < LARGE_GAP:
            yield Text(
                "They come from “{source}” alone, whereas the trend for that time is {rate}.",
                source=areas.source.name,
                rate=rate_words(level),
            )


def unranked_words(areas: Breakdown) -> Iterator[Text]:
    if count := len(areas.groups) - len(ranked(areas)):
        yield Text(
            "Areas left unranked, for having fewer than {children:n} children, doubtful counts or "
            "no name: {count:n}.",
            children=VERY_SMALL_SAMPLE,
            count=count,
        )
