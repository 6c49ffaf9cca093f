"""The key findings, which must fit one page."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ...analysis.checks.catalogue import CHECKS
from ...analysis.study.comparisons import LARGE_GAP
from ...analysis.study.groups import Breakdown
from ...analysis.study.neonatal import MODELLED
from ...analysis.study.points import TREND_RATES, Rate
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text, Words, joined
from ..charts.over_time import draw_trends
from ..document import Block, Card, Cards, Figure, Paragraph
from ..terms import RATES, Terms, interval_words, rate_words
from .area_words import area_findings
from .basis import compared_words, trend_name
from .children import is_phrased
from .error_words import allowance_words, census_words, own_estimate_words
from .group_words import gap_words
from .reference import headline_beside_words
from .trend_words import (
    caveat_words,
    comparison_words,
    dissent_words,
    level_words,
    rate_sentence,
    strain_words,
    stray_words,
    target_words,
    targeted,
    trend_words,
)

_MOST_GAPS_TOLD = 2
_LONG_LAG = 3
"""If the latest estimate is so many years older than the data, the report says so."""
_LINE = 82
"""The letters of English that fill a line in the longest of the languages."""
# These are in inches. The chart takes what the sentences leave, if that is nearly enough.
_ROOM = {"letter": 5.95, "a4": 6.55}
_LEADING = 0.19
_LOWEST_CHART, _HIGHEST_CHART = 1.1, 3.6
_SLACK = 0.3
_UNDATED = 0.35
"""Without dates, the cards take another line, and so does the chart's axis."""
_SUBJECTS = {
    "age-pattern": Text("the pattern of deaths by age"),
    "older-mothers": Text("the reports of older women"),
    "education": Text("the reports of the least schooled women"),
    "age-at-birth": Text("the reports of early births"),
    "trend": Text("the reports of earlier deaths"),
    "sex-ratio": Text("the sex ratio at birth"),
    "sex-differential": Text("the deaths of boys"),
    "womens-ages": Text("the women’s ages"),
    "heaping": Text("the ages at death"),
    "displacement": Text("the dates of recent births"),
    "records": Text("the completeness of the records"),
    "parities": Text("the numbers of children born"),
    "proportions-dead": Text("the proportions dead"),
    "parity-ratios": Text("the numbers of children of young women"),
}
"""What each check puts in doubt."""


class _Level(NamedTuple):
    rate: Rate
    when: Text
    source: Words


def findings(analysis: StudyAnalysis) -> Iterator[Block]:
    terms, trends = Terms(analysis), analysis.trends
    levels = {
        name: _Level(trend.at(trend.last), terms.when(trend.last), Text("the trend"))
        for name, trend in analysis.curves.items()
    }
    levels = levels or _undated_levels(analysis)
    if levels:
        yield Cards([_card(name, level) for name, level in levels.items()])
    main = next(iter(trends), "")
    told = list(trend_words(terms, main, trends[main])) if main else []
    caveats = list(caveat_words(terms, main, trends[main])) if main else []
    if main == "u5mr" and not caveats and "imr" in trends and not trends["imr"].modelled:
        strays = stray_words(terms, trends["imr"])
        caveats = [Text("{name}: {span:l}", name=RATES["imr"], span=stray) for stray in strays]
    said: dict[Text, list[Text]] = {
        Text("Level"): [*_level(analysis, levels)],
        Text("What a census can tell"): [*census_words(analysis)],
        Text("Trend"): [*told, *dissent_words(analysis), *caveats],
        Text("The United Nations’ estimate"): [*headline_beside_words(analysis, main)],
        Text("Targets"): [
            sentence
            for name, trend in targeted(analysis).items()
            for sentence in target_words(terms, name, trend)
        ],
        Text("Differentials"): [*_differentials(analysis, terms)],
        Text("Areas"): [*area_findings(analysis)],
        Text("Reliability"): [*_reliability(analysis)],
    }
    for lead, sentences in said.items():
        if sentences:
            yield Paragraph(sentences, lead)
    lines = sum(len(str(joined(sentences))) / _LINE + 1 for sentences in said.values() if sentences)
    room = _ROOM[analysis.study.keys.paper] - _LEADING * lines
    if not analysis.dated:
        room -= _UNDATED
    if main and trends[main].overall and room >= _LOWEST_CHART - _SLACK:
        height = min(max(room, _LOWEST_CHART), _HIGHEST_CHART)
        draw = partial(draw_trends, analysis=analysis, height=height)
        yield Figure(Text("The trend of mortality, with 95% bands"), draw, joined(told))


def _level(analysis: StudyAnalysis, levels: dict[str, _Level]) -> Iterator[Text]:
    if analysis.trends:
        main = next(iter(analysis.trends))
        yield next(level_words(analysis))
        yield Text(
            "This is the report’s main figure, from {trend}.",
            trend=trend_name(analysis.trends[main]),
        )
        yield from own_estimate_words(analysis)
        yield from allowance_words(analysis.trends[main])
        if analysis.neonatal:
            yield Text("Neonatal mortality is modelled, and not measured.")
    elif levels:
        yield from (rate_sentence(name, level.rate, level.when) for name, level in levels.items())
        yield Text("Source: {source}.", source=next(iter(levels.values())).source)
    else:
        yield from _objections(analysis)


def _undated_levels(analysis: StudyAnalysis) -> dict[str, _Level]:
    """Counts by age that tell no cohorts have a life table, though no trend."""
    when = Text("among all the children of the women interviewed")
    for source in analysis.sources:
        point = source.found.points[0]
        if source.found.kind == "direct" and math.isnan(point.date) and not source.excluded:
            return {
                name: _Level(point.rate(name), when, source.name)
                for name in TREND_RATES
                if point.rate(name).shown
            }
    return {}


def _card(name: str, level: _Level) -> Card:
    rate = level.rate
    lines = [Text("per 1,000 live births, {when}", when=level.when), interval_words(rate)]
    if rate.size == "small":
        lines.append(Text("Small sample or few deaths"))
    if name == MODELLED:
        lines.append(Text("Source: the trend, by the log-quadratic model"))
    elif rate.modelled:
        lines.append(Text("Source: {source}, by a model life table", source=level.source))
    else:
        lines.append(Text("Source: {source}", source=level.source))
    return Card(RATES[name], rate_words(rate), lines)


def _objections(analysis: StudyAnalysis) -> Iterator[Text]:
    reasons = {
        str(point.left_out): point.left_out
        for source in analysis.sources
        for point in source.found.points
    }
    yield Text("These data give no estimate firm enough to stand as a finding.")
    yield Text(
        "Their estimates were set aside for these reasons: {reasons:; }.",
        reasons=[*filter(None, reasons.values())][:6],
    )


def _differentials(analysis: StudyAnalysis, terms: Terms) -> Iterator[Text]:
    """Tell the widest gaps. The near end of an interval decides, so that chance picks none."""
    usual = [
        breakdown
        for breakdown in analysis.breakdowns
        if len(breakdown.names) == 1 and breakdown.measure != "risk"
    ]
    usual = [
        breakdown
        for breakdown in usual
        if breakdown not in analysis.areas and breakdown.names != ("mother_current_age",)
    ]
    widest, without_gap = [], []
    for breakdown in usual:
        clear = [group for group in breakdown.groups if group.standing in ("above", "below")]
        gaps = {group: max(group.ratio.lower, 1 / group.ratio.upper) for group in clear}
        gaps = {
            group: gap
            for group, gap in gaps.items()
            if not 1 / LARGE_GAP < group.ratio.value < LARGE_GAP
        }
        if gaps:
            group = max(gaps, key=gaps.__getitem__)
            widest.append((gaps[group], breakdown, group))
        elif not clear and any(group.standing for group in breakdown.groups):
            without_gap.append(breakdown)
    # The sentences that share a source and a period stand together, after the one that names them.
    told: dict[str, list[Text]] = {}

    def tell(breakdown: Breakdown, sentence: Text) -> None:
        basis = compared_words(terms, breakdown)
        told.setdefault(str(basis), [basis]).append(sentence)

    for _, breakdown, group in sorted(widest, key=lambda entry: -entry[0])[:_MOST_GAPS_TOLD]:
        gap = gap_words(terms, breakdown, [group], group.standing == "above")
        if not is_phrased(terms, breakdown.names[0], group.labels[0]):
            gap = Text("{name}: {span:l}", name=terms.topic(breakdown), span=gap)
        tell(breakdown, gap)
    by_basis = groupby(without_gap[:5], lambda breakdown: str(compared_words(terms, breakdown)))
    for alike in (list(run) for _, run in by_basis):
        topics = [terms.topic(breakdown) for breakdown in alike]
        tell(alike[0], Text("No clear difference appears by {topics:lor}.", topics=topics))
    for sentences in told.values():
        yield from sentences


def _reliability(analysis: StudyAnalysis) -> Iterator[Text]:
    clashes = [comparison for comparison in analysis.comparisons if comparison.clashes]
    clashes.sort(key=lambda comparison: -abs(math.log(comparison.ratio.value)))
    if clashes:
        yield comparison_words(clashes[0])
    if clashes and len(clashes[0].points) == 1:
        yield Text("That comparison rests on one date alone.")
    if len(clashes) > 1:
        yield Text("In all, {count:n} pairs of sources disagree.", count=len(clashes))
    if analysis.comparisons and not clashes:
        yield Text("Where the sources overlap, no two clearly disagree.")
    yield from strain_words(analysis)
    used = [source for source in analysis.sources if not source.excluded]
    doubtful = {
        name
        for source in used
        for name, outcome in source.found.checks.items()
        if outcome.verdict == "doubtful"
    }
    failed = [_SUBJECTS[name] for name in CHECKS if name in doubtful]
    if failed:
        yield Text("The checks of quality cast doubt on {subjects:and}.", subjects=failed[:4])
    if analysis.trends and sum(bool(source.counted()) for source in used) == 1:
        yield Text("The trend rests on one source alone.")
    if analysis.neonatal and any(analysis.neonatal.flags([analysis.neonatal.last])):
        yield Text("Mortality lies outside the range in which the neonatal model was checked.")
    if (trend := analysis.trends.get("u5mr")) and analysis.dated:
        lag = max(source.found.date for source in trend.errors) - trend.model.end
        if lag >= _LONG_LAG:
            yield Text(
                "The latest estimate lies {years:0} years before the data were collected, and "
                "says nothing of the years since.",
                years=lag,
            )
