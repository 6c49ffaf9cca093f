"""What may be said of groups and areas. A gap is a difference only if its interval says so."""

import math
from collections.abc import Iterator, Sequence

from ...analysis.study.comparisons import LARGE_GAP
from ...analysis.study.groups import Breakdown, Group
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...analysis.text import Text, joined
from ...calc.direct.probabilities import VERY_SMALL_SAMPLE
from ..terms import RATES, Terms, bracketed, places_apart, rate_words
from .children import children_of

_MOST_NAMED = 5


def _named(terms: Terms, breakdown: Breakdown, group: Group) -> Text:
    if len(group.labels) == 1:
        return children_of(terms, breakdown.names[0], group.labels[0])
    return Text("“{name}”", name=terms.group(breakdown, group.labels))


def _reference(terms: Terms, breakdown: Breakdown) -> Text:
    if breakdown.reference is None:
        return Text("all children")
    return children_of(terms, breakdown.names[0], breakdown.reference)


def _measure(breakdown: Breakdown) -> Text:
    return RATES.get(breakdown.measure) or Text("The proportion of children dead")


def _times(terms: Terms, breakdown: Breakdown, group: Group) -> Text:
    ratio = group.ratio
    lower, upper = (
        Text(f"{{limit:{places_apart(limit, 1, 2)}}}", limit=limit)
        for limit in (ratio.lower, ratio.upper)
    )
    return Text(
        "{group} (ratio {ratio}; 95% interval: {lower} to {upper})",
        group=_named(terms, breakdown, group),
        ratio=bracketed(ratio, Text("{ratio:2}", ratio=ratio.value)),
        lower=lower,
        upper=upper,
    )


def gap_words(terms: Terms, breakdown: Breakdown, groups: Sequence[Group], higher: bool) -> Text:
    values = {"name": _measure(breakdown), "reference": _reference(terms, breakdown)}
    values |= {"groups": [_times(terms, breakdown, group) for group in groups]}
    if higher:
        return Text("{name} is higher for {groups:and} than for {reference}.", **values)
    return Text("{name} is lower for {groups:and} than for {reference}.", **values)


def breakdown_words(terms: Terms, breakdown: Breakdown) -> Iterator[Text]:
    above, below, unclear = (
        [group for group in breakdown.groups if group.standing == standing]
        for standing in ("above", "below", "unclear")
    )
    for groups in (above, below):
        if groups:
            yield gap_words(terms, breakdown, groups, higher=groups is above)
    if unclear and (above or below):
        names = [_named(terms, breakdown, group) for group in unclear]
        yield Text("Chance could explain the gap for {groups:and}.", groups=names)
    elif unclear:
        yield Text(
            "{name} shows no clear difference: against {reference}, chance could explain every "
            "gap.",
            name=_measure(breakdown),
            reference=_reference(terms, breakdown),
        )
    elif not (above or below):
        yield Text("The groups are too small, or their counts too doubtful, to compare.")
    if len(breakdown.names) > 1 and breakdown.reference is not None:
        yield Text(
            "Each group is compared with the reference that is like it in the other respect."
        )
    if breakdown.measure == "risk" and (above or below):
        yield Text(
            "This need not be an effect of family size: the children of large families are older, "
            "and a death often leads to another birth."
        )


def basis_words(terms: Terms, breakdown: Breakdown) -> Text:
    source, ages = breakdown.source.name, breakdown.ages.replace("-", "–")
    if breakdown.measure == "risk":
        return Text(
            "Source: {source}. Deaths among the children of women aged {ages}, over those expected "
            "from the women’s ages alone.",
            source=source,
            ages=ages,
        )
    if breakdown.source.found.kind == "indirect":
        basis = Text(
            "Source: {source}, by the mortality index. The rates are those of {when}.",
            source=source,
            when=terms.when(breakdown.date),
        )
        if ages:
            return joined([basis, Text("Mothers aged {ages}.", ages=ages)])
        return basis
    if math.isnan(breakdown.date):
        return Text("Source: {source}. All the children of the women interviewed.", source=source)
    return Text("Source: {source}. The ten years before the survey.", source=source)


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
