"""The trend through all the sources, its pace, the targets, and the sources side by side."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.comparisons import LARGE_DRIFT, LARGE_GAP, Comparison
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.selection import same_survey
from ...analysis.text import Text, joined
from ...calc.trends.targets import TARGET_DATE, TARGETS, reduction_needed
from .. import cells
from ..charts.over_time import Plotted, draw_estimates
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import COLUMNS, RATES, Terms
from .point_tables import RATES_NOTE, label_cell
from .trend_words import (
    caveat_words,
    comparison_words,
    dissent_words,
    is_recent,
    strain_words,
    target_words,
    targeted,
    trend_words,
)

_MOST_DETAILED = 4
_VERDICTS = {
    "disagree": Text("Disagree"),
    "diverge": Text("Disagree on pace"),
    "close": Text("Close"),
    "unclear": Text("No clear gap"),
}


def trends(analysis: StudyAnalysis) -> Iterator[Block]:
    if not analysis.trends:
        return
    terms = Terms(analysis)
    hollow = Text(
        "Hollow points are not used in the trend: they come from young or old mothers, repeat "
        "another series of the same survey, or are doubtful or excluded."
    )
    for name, trend in analysis.trends.items():
        told = list(trend_words(terms, name, trend))
        converted = [
            s
            for s in analysis.sources
            if s.found.kind != "indirect" and s.found.points[0].rate(name).modelled
        ]
        series = [
            Plotted(source.name, source.found.points, not source.repeats, place)
            for place, source in enumerate(analysis.sources)
            if not (source.repeats and source in converted)
        ]
        by_model = [
            Text(
                "The points of “{source}” come from another rate, by a model life table.",
                source=own.name,
            )
            for own in converted
            if not own.repeats
        ]
        yield Paragraph(
            [
                *told,
                *(dissent_words(analysis) if name == "u5mr" else ()),
                *caveat_words(terms, name, trend),
            ]
        )
        draw = partial(draw_estimates, analysis=analysis, name=name, series=series, with_trend=True)
        title = Text("{name}: the estimates and their trend", name=RATES[name])
        unused = any(
            point.rate(name).shown and not (own.counted and point.has(name))
            for own in series
            for point in own.points
        )
        yield Figure(title, draw, joined(told), [*[hollow] * unused, *by_model])
    if conflicts := list(strain_words(analysis)):
        yield Paragraph(conflicts)
    main = next(iter(analysis.trends.values()))
    years = analysis.years(main)
    some = [y for y in years if y in (years[0], years[-1]) or (main.last - y) % 5 == 0]
    yield trend_table(analysis, Text("The trend in selected years"), some)
    yield from _reductions(analysis, terms)
    yield from _targets(analysis, terms)
    yield from _side_by_side(analysis, terms)


def trend_table(analysis: StudyAnalysis, title: Text, years: Sequence[float]) -> Table:
    terms, rows, marked = Terms(analysis), [], False
    levels = {name: trend.levels(years) for name, trend in analysis.trends.items()}
    for i, year in enumerate(years):
        row, beyond = [cells.number(terms.year(year), "0")], []
        for name, trend in analysis.trends.items():
            covered = year in analysis.years(trend)
            row += cells.with_limits(levels[name][i]) if covered else [Cell(""), Cell("")]
            beyond += [COLUMNS[name]] * (year > trend.last)
        note = Text("Extrapolation") if beyond else ""
        if 0 < len(beyond) < len(levels):
            note = Text("{name}: {span}", name=note, span=joined(beyond, ", "))
        rows.append(Row([*row, Cell(note)], "muted" if len(beyond) == len(levels) else ""))
        marked |= bool(beyond)
    columns = [own for name in levels for own in (Column(COLUMNS[name]), cells.INTERVAL)]
    beyond = Text(
        "An extrapolation lies beyond the estimates, and assumes that their trend goes on."
    )
    columns = [Column(terms.year_title, "word"), *columns, Column(Text("Note"), "text")]
    return cells.table(title, columns, rows, [RATES_NOTE, *[beyond] * marked])


def _reductions(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    readings = {"fell": Text("A fall"), "rose": Text("A rise"), "unclear": Text("No clear change")}
    rows = [
        Row(
            [
                Cell(RATES[name]),
                *(cells.number(terms.year(date), "0") for date in (change.start, change.end)),
                *cells.with_limits(change.reduction, "%1"),
                Cell(readings[change.direction]),
            ]
        )
        for name, trend in analysis.trends.items()
        for change in (trend.overall, trend.recent)
        if change and not trend.vague
    ]
    columns = [Column(Text("Rate"), "label"), Column(Text("From")), Column(Text("To"))]
    columns += [Column(Text("Per cent a year")), cells.INTERVAL, Column(Text("Reading"), "word")]
    note = Text(
        "The fall in the logarithm of the rate, for each year. A negative figure is a rise."
    )
    if rows:
        yield cells.table(Text("Annual rate of reduction"), columns, rows, [note])


def _targets(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    if not (own := targeted(analysis)):
        return
    yield Heading(Text("The Sustainable Development Goals"))
    aim = Text(
        "Target 3.2 is to bring under-five mortality down to {u5mr:k0} per 1,000 live births, and "
        "neonatal mortality to {nnmr:k0}, by 2030.",
        **TARGETS,
    )
    sentences = [aim, *(words for pair in own.items() for words in target_words(terms, *pair))]
    if "nnmr" not in own:
        sentences.append(Text("These sources do not measure neonatal mortality."))
    if not any(map(is_recent, own.values())):
        yield Paragraph(
            [*sentences, Text("These data are too far from 2030 to speak of that year.")]
        )
        return
    yield Paragraph(sentences)
    rows = []
    for name, trend in own.items():
        level, ahead = trend.levels([trend.last, TARGET_DATE])
        needed = is_recent(trend) and level.value > TARGETS[name]
        pace = reduction_needed(name, level.value, trend.last) if needed else math.nan
        row = [Cell(RATES[name]), cells.number(terms.year(trend.last), "0"), cells.estimate(level)]
        row += [cells.number(TARGETS[name], "k0"), cells.number(pace, "%1")]
        projected = is_recent(trend) and trend.overall
        rows.append(Row([*row, *(cells.with_limits(ahead) if projected else [Cell("")] * 2)]))
    titles = Text("Year"), Text("Level"), Text("Target"), Text("Fall needed, per cent a year")
    columns = [Column(Text("Rate"), "label"), *map(Column, titles)]
    columns += [Column(Text("Extrapolation to 2030")), cells.INTERVAL]
    note = Text("An extrapolation lies beyond the estimates, and assumes that their trend goes on.")
    yield cells.table(Text("Distance to the targets"), columns, rows, [RATES_NOTE, note])


def _side_by_side(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    every = analysis.comparisons
    if sum(bool(source.sound()) for source in analysis.sources) < 2:
        return
    yield Heading(Text("The sources side by side"))
    if not every:
        yield Paragraph([Text("No two sources cover the same years, so none checks another.")])
        return
    rule = Text(
        "Two sources are said to disagree where, over the years that both cover, they lie more "
        "than {gap:%0} apart or drift apart by more than {drift:%0}, and chance cannot explain it.",
        gap=LARGE_GAP - 1,
        drift=LARGE_DRIFT - 1,
    )
    said = [comparison_words(own) for own in every if own.clashes or len(every) == 1]
    yield Paragraph(
        [
            rule,
            *(said[:_MOST_DETAILED] or [Text("By that rule, no two of these sources disagree.")]),
        ]
    )
    rows = [
        Row(
            [
                *map(Cell, (own.one.name, own.other.name, COLUMNS[own.indicator])),
                *cells.with_limits(own.ratio, "2"),
                Cell(_VERDICTS[own.verdict]),
            ],
            "strong" if own.clashes else "",
        )
        for own in every
    ]
    columns = [Column(Text("Source"), "label"), Column(Text("Set against"), "text")]
    columns += [Column(Text("Rate"), "text"), Column(Text("Ratio")), cells.INTERVAL]
    yield cells.table(
        Text("Agreement between the sources"), [*columns, Column(Text("Reading"), "word")], rows
    )
    # First one survey's direct and indirect estimates, then census beside census.
    ranked = sorted(
        every,
        key=lambda c: (not same_survey(c.one, c.other), c.one.found.kind != c.other.found.kind),
    )
    for own in ranked[:_MOST_DETAILED]:
        yield _beside(terms, own)


def _beside(terms: Terms, own: Comparison) -> Table:
    rows = []
    for point, other in zip(own.points, own.beside, strict=True):
        rate = point.rate(own.indicator)
        date = cells.number(terms.time(point.date))
        both = cells.estimate(rate), cells.number(other, "k1")
        rows.append(Row([label_cell(point), date, *both, cells.number(rate.value / other, "2")]))
    columns = [Column(own.one.found.heading, "label"), Column(terms.date_title)]
    columns += [Column(own.one.name), Column(own.other.name), Column(Text("Ratio"))]
    names = {"name": RATES[own.indicator], "one": own.one.name, "other": own.other.name}
    note = Text(
        "The second source is interpolated to these dates, or if yearly averaged around them."
    )
    return cells.table(
        Text("{name}: “{one}” beside “{other}”", **names), columns, rows, [RATES_NOTE, note]
    )
