"""The trend through all the sources, its pace, and the targets."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.neonatal import Curve, ModelledNeonatal, rate_of
from ...analysis.study.points import SourceResult
from ...analysis.study.result import StudyAnalysis
from ...calc.trends.targets import TARGET_DATE, TARGETS, reduction_needed
from ...words.text import Text, joined
from .. import cells
from ..charts.over_time import Plotted, draw_estimates
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import CURVE_COLUMNS, RATES, Terms
from .basis import trend_source
from .error_words import allowance_at_ends_words
from .log_quadratic import modelled_words, neonatal_trend
from .point_tables import RATES_NOTE
from .reference import reference
from .side_by_side import side_by_side
from .trend_words import (
    caveat_words,
    dissent_words,
    is_recent,
    strain_words,
    target_words,
    targeted,
    trend_words,
)

_RECENT_YEARS = 20
"""Where a database's series span many more, a second chart shows these alone."""
_NOT_DRAWN = Text(
    "The database’s series enter this trend by a model life table, and are not drawn."
)
_EXTRAPOLATION = Text(
    "An extrapolation lies beyond the estimates, and assumes that their trend goes on."
)
_REGISTERS = Text("Vital registration")
_DATABASE_KINDS = {
    "census": Text("Censuses"),
    "dhs": Text("DHS birth histories"),
    "mics": Text("MICS birth histories"),
    "other-histories": Text("Other birth histories"),
    "survey-indirect": Text("Surveys, indirect"),
    "accepted-register": _REGISTERS,
    "register": _REGISTERS,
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
            source
            for source in analysis.own_sources
            if source.found.kind != "indirect"
            and source.found.points[0].rate(name).modelled
            and source.found.points[0].rate(name).shown
        ]
        series = _series(analysis, name, converted)
        by_model = [
            Text(
                "The points of “{source}” come from another rate, by a model life table.",
                source=source.name,
            )
            for source in converted
            if not source.repeats
        ]
        if name == "imr" and any(source.found.series for source in trend.errors):
            by_model.append(_NOT_DRAWN)
        yield Paragraph(
            [
                *told,
                trend_source(trend),
                *(dissent_words(analysis) if name == "u5mr" else ()),
                *caveat_words(terms, name, trend),
                *allowance_at_ends_words(terms, trend),
            ]
        )
        draw = partial(draw_estimates, analysis=analysis, name=name, series=series, with_trend=True)
        title = Text("{name}: the estimates and their trend", name=RATES[name])
        unused = any(
            point.rate(name).shown and not (plotted.counted and point.has(name))
            for plotted in series
            for point in plotted.points
        )
        notes = [hollow, *by_model] if unused else by_model
        yield Figure(title, draw, joined(told), notes)
        long = trend.last - trend.first > 1.5 * _RECENT_YEARS
        if long and any(plotted.of_database for plotted in series):
            since = trend.last - _RECENT_YEARS
            title = Text(
                "{name}: the estimates and their trend since {year:0}",
                name=RATES[name],
                year=since // 1,
            )
            yield Figure(title, partial(draw, since=since), joined(told))
    yield from neonatal_trend(analysis, terms)
    if conflicts := list(strain_words(analysis)):
        yield Paragraph(conflicts)
    main = next(iter(analysis.trends.values()))
    years = analysis.years(main)
    some = [year for year in years if year in (years[0], years[-1]) or (main.last - year) % 5 == 0]
    yield trend_table(analysis, Text("The trend in selected years"), some)
    yield from _reductions(analysis, terms)
    yield from reference(analysis)
    yield from _targets(analysis, terms)
    yield from side_by_side(analysis, terms)


def _series(analysis: StudyAnalysis, name: str, converted: Sequence[SourceResult]) -> list[Plotted]:
    """The user's files each have a look of their own. The database's series share one by kind."""
    series = [
        Plotted(source.name, source.found.points, not source.repeats, place)
        for place, source in enumerate(analysis.own_sources)
        if not (source.repeats and source in converted)
    ]
    if name != "u5mr":  # The database measures no other rate.
        return series
    kinds, titles = list(_DATABASE_KINDS), list(dict.fromkeys(_DATABASE_KINDS.values()))
    for source in sorted(analysis.database_sources, key=lambda s: kinds.index(s.error_kind)):
        title, points = _DATABASE_KINDS[source.error_kind], source.found.points
        series.append(
            Plotted(title, points, not source.repeats, titles.index(title), of_database=True)
        )
    return series


def trend_table(analysis: StudyAnalysis, title: Text, years: Sequence[float]) -> Table:
    terms = Terms(analysis)
    rows = []
    any_extrapolated = False
    levels = {name: trend.levels(years) for name, trend in analysis.curves.items()}
    for i, year in enumerate(years):
        row = [cells.number(terms.year(year), "0")]
        extrapolated = []
        for name, trend in analysis.curves.items():
            covered = year in analysis.years(trend)
            row += cells.with_limits(levels[name][i]) if covered else [Cell(""), Cell("")]
            if year > trend.last:
                extrapolated.append(CURVE_COLUMNS[name])
        note = Text("Extrapolation") if extrapolated else ""
        if 0 < len(extrapolated) < len(levels):
            note = Text("{name}: {span}", name=note, span=joined(extrapolated, ", "))
        rows.append(Row([*row, Cell(note)], "muted" if len(extrapolated) == len(levels) else ""))
        if extrapolated:
            any_extrapolated = True
    columns = [Column(terms.year_title, "word")]
    for name in levels:
        columns += [Column(CURVE_COLUMNS[name]), cells.INTERVAL]
    columns.append(Column(Text("Note"), "text"))
    notes = [RATES_NOTE, trend_source(*analysis.trends.values()), *modelled_words(analysis)]
    if any_extrapolated:
        notes.append(_EXTRAPOLATION)
    return cells.table(title, columns, rows, notes)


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
        notes = [trend_source(*analysis.trends.values()), note]
        yield cells.table(Text("Annual rate of reduction"), columns, rows, notes)


def _can_be_projected(curve: Curve) -> bool:
    """A modelled rate is not carried beyond the range of its model."""
    if isinstance(curve, ModelledNeonatal):
        return _can_be_projected(curve.under_five) and not any(curve.flags([TARGET_DATE]))
    return curve.overall is not None


def _targets(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    if not (with_target := targeted(analysis)):
        return
    yield Heading(Text("The Sustainable Development Goals"))
    aim = Text(
        "Target 3.2 is to bring under-five mortality down to {u5mr:k0} per 1,000 live births, and "
        "neonatal mortality to {nnmr:k0}, by 2030.",
        **TARGETS,
    )
    source = trend_source(*(trend for name, trend in analysis.trends.items() if name in TARGETS))
    sentences = [
        aim,
        *(words for pair in with_target.items() for words in target_words(terms, *pair)),
        source,
    ]
    if "nnmr" not in with_target:
        sentences.append(Text("These sources do not measure neonatal mortality."))
    if not any(map(is_recent, with_target.values())):
        yield Paragraph(
            [*sentences, Text("These data are too far from 2030 to speak of that year.")]
        )
        return
    yield Paragraph(sentences)
    rows = []
    for name, trend in with_target.items():
        level, ahead = trend.levels([trend.last, TARGET_DATE])
        target = TARGETS[rate_of(name)]
        needed = is_recent(trend) and level.value > target
        pace = reduction_needed(rate_of(name), level.value, trend.last) if needed else math.nan
        row = [Cell(RATES[name]), cells.number(terms.year(trend.last), "0"), cells.estimate(level)]
        row += [cells.number(target, "k0"), cells.number(pace, "%1")]
        projected = is_recent(trend) and _can_be_projected(trend)
        rows.append(Row([*row, *(cells.with_limits(ahead) if projected else [Cell("")] * 2)]))
    titles = Text("Year"), Text("Level"), Text("Target"), Text("Fall needed, per cent a year")
    columns = [Column(Text("Rate"), "label"), *map(Column, titles)]
    columns += [Column(Text("Extrapolation to 2030")), cells.INTERVAL]
    notes = [RATES_NOTE, source, *modelled_words(analysis), _EXTRAPOLATION]
    yield cells.table(Text("Distance to the targets"), columns, rows, notes)
