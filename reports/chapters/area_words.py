"""What may be said of areas. A gap, a rank or a change is stated only if its interval says so."""

import math
from collections.abc import Iterator, Sequence

from ...analysis.study.areas import Area, Areas
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text, joined
from ..terms import Terms, rate_words

_OTHERS_NAMED = 4


def ranked(areas: Areas) -> list[Area]:
    """Return the areas of which something may be said, starting with the highest mortality."""
    shown = [area for area in areas.groups if area.rate.shown and area.standing]
    return sorted(shown, key=lambda area: area.rank)


def area_findings(analysis: StudyAnalysis) -> Iterator[Text]:
    """The sentences for the page of key findings."""
    if analysis.areas:
        yield from area_words(analysis, analysis.areas[0], others=0)


def area_words(
    analysis: StudyAnalysis, areas: Areas, others: int = _OTHERS_NAMED
) -> Iterator[Text]:
    """Beside the highest and the lowest, so many ``others`` are named at each end."""
    terms, groups = Terms(analysis), ranked(areas)
    if not groups:
        yield Text("The groups are too small, or their counts too doubtful, to compare.")
        return
    above = [area for area in groups if area.standing == "above"]
    below = [area for area in groups[::-1] if area.standing == "below"]
    yield _level(analysis, areas)
    yield _counted(len(above), len(below), len(groups))

    def named(some: Sequence[Area]) -> list[Text]:
        return [
            Text("{area} ({rate})", area=terms.group(areas, area.labels), rate=_noted(areas, area))
            for area in some
        ]

    if above:
        (first,) = named(above[:1])
        if above[0].rank_upper == 1:
            yield Text("It is highest in {area}.", area=first)
        else:
            yield Text("It is clearly high in {area}, whose exact rank is not sure.", area=first)
        if more := named(above[1 : 1 + others]):
            yield Text("The areas with high mortality also include {areas:and}.", areas=more)
    if below:
        (last,) = named(below[:1])
        if below[0].rank_lower == len(areas.groups):
            yield Text("Mortality is lowest in {area}.", area=last)
        else:
            yield Text(
                "Mortality is clearly low in {area}, whose exact rank is not sure.", area=last
            )
        if more := named(below[1 : 1 + others]):
            yield Text("The areas with low mortality also include {areas:and}.", areas=more)
    if count := len(areas.groups) - len(groups):
        yield Text("Areas left unranked, for doubtful counts or no name: {count:n}.", count=count)


def _level(analysis: StudyAnalysis, areas: Areas) -> Text:
    terms = Terms(analysis)
    values = {"source": areas.source.name, "overall": rate_words(areas.overall)}
    if math.isnan(areas.date):
        return Text(
            "The areas are compared in “{source}”, which gives {overall} per 1,000 for all the "
            "children of the women interviewed.",
            **values,
        )
    values["when"] = terms.when(areas.date)
    if areas.on_trend and terms.year(areas.date) != terms.year(analysis.trends[areas.measure].last):
        return Text(
            "The areas’ rates, from “{source}”, are those of {when}, which is not the time of the "
            "main figure. The trend then stood at {overall} per 1,000.",
            **values,
        )
    if areas.on_trend:
        return Text(
            "The areas’ rates, from “{source}”, are those of {when}, when the trend stood at "
            "{overall} per 1,000.",
            **values,
        )
    return Text(
        "The areas’ rates, from “{source}”, are those of {when}, for which that source gives "
        "{overall} per 1,000 in all.",
        **values,
    )


def _counted(above: int, below: int, count: int) -> Text:
    values = {"above": above, "below": below, "count": count}
    if above and below:
        return Text(
            "Under-five mortality is clearly above that level in {above:n} of the {count:n} areas, "
            "and clearly below it in {below:n}.",
            **values,
        )
    if above:
        return Text(
            "Under-five mortality is clearly above that level in {above:n} of the {count:n} areas.",
            **values,
        )
    if below:
        return Text(
            "Under-five mortality is clearly below that level in {below:n} of the {count:n} areas.",
            **values,
        )
    return Text(
        "In no area does under-five mortality differ clearly from that level, so the order of the "
        "areas may be due to chance."
    )


def _noted(areas: Areas, area: Area) -> Text:
    """The rate will stand in brackets anyway, so a small sample is noted in words."""
    digits = rate_words(areas.overall, area.rate.value)
    if area.rate.size == "small":
        return Text("{rate}, from a small sample", rate=digits)
    return digits


def smoothing_words(terms: Terms, areas: Areas) -> Iterator[Text]:
    yield Text(
        "An area’s raw rate rests on its own deaths alone, so chance moves it most where they are "
        "few. The smoothed rate also draws on the other areas: a small area moves towards them, "
        "and a large one hardly moves."
    )
    if areas.towards_regions:
        yield Text("The areas of the same region count for more.")
    if areas.towards_neighbours:
        yield Text("Neighbours on the map count for more.")
    moved = [area for area in ranked(areas) if area.raw.shown]
    if moved:
        area = max(moved, key=lambda area: abs(area.rate.value - area.raw.value))
        yield Text(
            "The largest move is in {area}, from {raw:k1} to {smoothed:k1} per 1,000.",
            area=terms.group(areas, area.labels),
            raw=area.raw.value,
            smoothed=area.rate.value,
        )


def scaling_words(terms: Terms, areas: Areas) -> Text:
    return Text(
        "By itself, “{source}” gives {alone:k1} per 1,000 for all the areas together. The trend, "
        "which is this report’s estimate, gives {trend:k1} {when}. So every area’s rate, raw or "
        "smoothed, is scaled by the same factor, to average {trend:k1}. This changes no ratio and "
        "no rank.",
        source=areas.source.name,
        alone=areas.source_rate.value,
        trend=areas.overall.value,
        when=terms.when(areas.date),
    )


def interval_meaning(areas: Areas) -> Iterator[Text]:
    yield Text(
        "The intervals allow for chance in each area’s deaths, and for not knowing how much the "
        "areas truly differ."
    )
    if areas.limits_carry_error:
        yield Text("Those of the rates also carry the sampling error of the overall level.")
    elif areas.on_trend:
        yield Text(
            "They leave out the error of the trend, which would move all the areas "
            "together. Use them to compare areas. To quote one area’s level, use the wider "
            "interval in the table, which carries that error too."
        )
    else:
        yield Text("They leave out the error of the overall level, which is not known.")


def source_note(terms: Terms, areas: Areas) -> Text:
    """The source and the period, for the foot of a figure or table."""
    parts = [Text("Source: {source}.", source=areas.source.name)]
    if areas.ages:
        parts.append(Text("Mothers aged {ages}.", ages=areas.ages.replace("-", "–")))
    if math.isnan(areas.date):
        parts.append(Text("The rates are those of all the children of the women interviewed."))
    elif areas.source.found.kind == "direct":
        when = terms.when(areas.date)
        parts.append(Text("The rates are those of the ten years {when}.", when=when))
    else:
        parts.append(Text("The rates are those of {when}.", when=terms.when(areas.date)))
    overall = areas.overall.value
    if areas.on_trend:
        parts.append(Text("They are scaled to the trend, {rate:k1} per 1,000.", rate=overall))
    else:
        parts.append(Text("The rate of all children is {rate:k1} per 1,000.", rate=overall))
    return joined(parts)


def interval_note(areas: Areas) -> Text:
    if areas.limits_carry_error:
        return Text("The rates’ intervals carry the sampling error of that level.")
    return Text("The intervals leave out the error of that level.")


def followed(areas: Areas) -> list[Area]:
    """Return the areas whose change may be told."""
    return [
        area
        for area in ranked(areas)
        if area.earlier and area.earlier.standing and area.change.shown
    ]


def change_words(terms: Terms, areas: Areas, earlier: Areas) -> Iterator[Text]:
    groups = followed(areas)
    yield Text(
        "The same areas were measured {before} by “{source}”. The overall rate was then "
        "{earlier} per 1,000, against {later} {after}.",
        source=earlier.source.name,
        before=terms.when(earlier.date),
        after=terms.when(areas.date),
        earlier=rate_words(earlier.overall),
        later=rate_words(areas.overall),
    )
    yield Text(
        "Of the {count:n} areas, the number with a clear fall is {falls:n}, and with a clear rise "
        "{rises:n}.",
        count=len(groups),
        falls=sum(area.change.upper < 1 for area in groups),
        rises=sum(area.change.lower > 1 for area in groups),
    )
    better = sum(area.relative_change.upper < 1 for area in groups)
    worse = sum(area.relative_change.lower > 1 for area in groups)
    if better or worse:
        yield Text(
            "The number that did clearly better than the whole population is {better:n}, and "
            "clearly worse {worse:n}.",
            better=better,
            worse=worse,
        )
    else:
        yield Text("No area’s change differs clearly from that of the whole population.")
