"""What may be said of groups. A gap is a difference only if its interval says so."""

import math
from collections.abc import Iterator, Sequence

from ...analysis.study.groups import Breakdown, Group
from ...words.text import Text, joined
from ..terms import RATES, Terms, bracketed, places_apart
from .children import children_of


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
