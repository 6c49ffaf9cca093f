"""How far the results move with the method, the family of life tables and the choice of sources."""

from collections.abc import Iterator
from functools import partial

from ...analysis.indirect.methods import METHODS
from ...analysis.study.points import Rate, SourceResult
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.selection import same_survey
from ...analysis.study.sensitivity import Variant
from ...analysis.text import Text, Words, joined
from ...inputs.study.opening import Opened
from .. import cells
from ..charts.over_time import Plotted, draw_estimates
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row
from ..terms import COLUMNS, RATES, Terms, method_name, rate_words, span
from .point_tables import RATES_NOTE

_MOST_PLOTTED = 6


def sensitivity(analysis: StudyAnalysis) -> Iterator[Block]:
    terms = Terms(analysis)
    tables = [source for source in analysis.sources if source.found.rivals and source.sound()]
    if tables:
        latest = max(tables, key=lambda source: (source.found.date, len(source.found.by_run)))
        yield from _methods(analysis, terms, latest)
    if "u5mr" in analysis.trends and analysis.variants:
        yield from _trend(analysis, terms)


def _methods(analysis: StudyAnalysis, terms: Terms, source: SourceResult) -> Iterator[Block]:
    found, newest, oldest = source.found, source.sound()[0].label, source.sound()[-1].label
    by_run = {**found.rivals, **found.by_run}
    at = {run: {point.label: point for point in points} for run, points in by_run.items()}
    points = [own[newest] for own in at.values() if newest in own and own[newest].has("u5mr")]
    ranges = {}
    for name in ("u5mr", "imr"):
        rates = sorted((point.rate(name) for point in points), key=lambda rate: rate.value)
        rates = [Rate(own.value, size=own.size) for own in rates if own.shown] or [Rate()]
        ranges[name] = Text(
            "{lower} to {upper}", lower=rate_words(rates[0]), upper=rate_words(rates[-1])
        )
    told = Text(
        "From the same mothers, aged {ages} in “{source}”, the methods and families give {u5mr} "
        "per 1,000 for under-five mortality, and {imr} for infant mortality.",
        ages=span(newest),
        source=source.name,
        **ranges,
    )
    yield Heading(Text("The indirect methods compared"))
    why = Text("Each family of model life tables assumes its own pattern of mortality by age.")
    yield Paragraph([told, why])
    series = [
        Plotted(method_name(run), own, place=place)
        for place, (run, own) in enumerate(list(found.by_run.items())[:_MOST_PLOTTED])
    ]
    series += [
        Plotted(other.name, other.found.points, place=_MOST_PLOTTED)
        for other in analysis.own_sources
        if other.found.kind != "indirect"
        and other.counted("imr")
        and (other.found.kind == "registered" or same_survey(source, other))
    ][:1]
    draw = partial(draw_estimates, analysis=analysis, name="imr", series=series, with_trend=False)
    title = Text("{name} by method: {source}", name=RATES["imr"], source=source.name)
    yield Figure(title, draw, told, [Text("Hollow points are set aside.")])
    rows, columns = [], [Column(Text("Method"), "label")]
    labels = list(dict.fromkeys([newest, oldest]))
    for run, own in at.items():
        row = [Cell(method_name(run))]
        for point in map(own.get, labels):
            usable = point and point.has("u5mr")
            row += (
                [Cell("")] * 3
                if not (point and usable)
                else [
                    cells.number(terms.time(point.date)),
                    *(cells.estimate(point.rate(name)) for name in ("imr", "u5mr")),
                ]
            )
        rows += [Row(row, "strong" if run == found.run else "")] * (
            METHODS[run[0]].grouped_by == "age"
        )
    for label in labels:
        titles = terms.date_title, COLUMNS["imr"], COLUMNS["u5mr"]
        columns += [
            Column(own, above=Text("Mothers aged {ages}", ages=span(label))) for own in titles
        ]
    title = Text("Estimates by method and family: {source}", source=source.name)
    yield cells.table(
        title, columns, rows, [RATES_NOTE, Text("The report’s own choice is in bold.")]
    )


def _name(variant: Variant) -> Words:
    if isinstance(variant.change, SourceResult):
        return Text("Without “{source}”", source=variant.change.name)
    if isinstance(variant.change, Opened):
        return Text("Without UN IGME’s database")
    return method_name(variant.change)


def _trend(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    main = analysis.trends["u5mr"]
    rows, values = [], []
    for variant in (None, *analysis.variants):
        trends = variant.trends if variant else analysis.trends
        own = trends["u5mr"]
        level, change = (
            own.at(main.last),
            own.change(main.first, main.last) if main.overall else None,
        )
        infant = trends["imr"].at(main.last) if "imr" in trends else Rate()
        pace = change.reduction if change and own.overall else Rate()
        beyond = own.last < main.last - 1 or (pace.shown and own.first > main.first + 1)
        row = [Cell(_name(variant) if variant else Text("This report")), cells.estimate(infant)]
        row += [*cells.with_limits(level), *cells.with_limits(pace, "%1")]
        rows.append(
            Row([*row, Cell(Text("Extrapolation") if beyond else "")], "" if variant else "strong")
        )
        values.append(level)
    values.sort(key=lambda rate: rate.value)
    yield Heading(Text("The trend under other choices"))
    yield Paragraph(
        [
            Text(
                "The trend was fitted again under each of the choices in the table. They put "
                "under-five mortality {when} between {lower} and {upper} per 1,000.",
                when=terms.when(main.last),
                lower=rate_words(values[0]),
                upper=rate_words(values[-1]),
            )
        ]
    )
    columns = [Column(Text("Choice"), "label"), Column(COLUMNS["imr"]), Column(COLUMNS["u5mr"])]
    columns += [cells.INTERVAL, Column(Text("Annual reduction, per cent")), cells.INTERVAL]
    left_out = {not isinstance(variant.change, tuple) for variant in analysis.variants}
    notes = {
        False: Text("Each method is applied to every indirect source in the trend."),
        True: Text("Without a source, any other series of the same survey takes its place."),
    }
    note = joined(
        [
            *(notes[own] for own in sorted(left_out)),
            Text("The reduction is of under-five mortality."),
        ]
    )
    title = Text("Mortality {when} under other choices", when=terms.when(main.last))
    yield cells.table(title, [*columns, Column(Text("Note"), "word")], rows, [RATES_NOTE, note])
