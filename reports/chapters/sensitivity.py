"""How far the results move with the method, the family of life tables and the choice of sources."""

from collections.abc import Iterator
from functools import partial

from ...analysis.indirect.methods import METHODS
from ...analysis.study.points import Point, Rate, SourceResult
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.selection import same_survey
from ...analysis.study.sensitivity import Variant
from ...inputs.study.opening import Opened
from ...words.text import Text, Words, joined
from .. import cells
from ..charts.over_time import Plotted, draw_estimates
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row
from ..terms import COLUMNS, RATES, Terms, method_name, rate_words, span
from .basis import trend_source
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
    found = source.found
    newest, oldest = source.sound()[0].label, source.sound()[-1].label
    by_run = {**found.rivals, **found.by_run}
    points_of_run = {
        run: {point.label: point for point in points} for run, points in by_run.items()
    }
    points = [by_label[newest] for by_label in points_of_run.values() if newest in by_label]
    points = [point for point in points if point.has("u5mr")]
    ranges = {}
    for name in ("u5mr", "imr"):
        rates = sorted((point.rate(name) for point in points), key=lambda rate: rate.value)
        rates = [Rate(rate.value, size=rate.size) for rate in rates if rate.shown] or [Rate()]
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
    dated = Text(
        "These estimates are of {when}, from this source alone and not from the trend.",
        when=terms.when(source.sound()[0].date),
    )
    yield Paragraph([told, dated, why])
    series = [
        Plotted(method_name(run), of_run, place=place)
        for place, (run, of_run) in enumerate(list(found.by_run.items())[:_MOST_PLOTTED])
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
    labels = list(dict.fromkeys([newest, oldest]))
    rows = []
    for run, by_label in points_of_run.items():
        is_usable = any(by_label[label].has("u5mr") for label in labels if label in by_label)
        if METHODS[run[0]].grouped_by == "age" and is_usable:
            row = [Cell(method_name(run))]
            for label in labels:
                row += _point_cells(terms, by_label.get(label))
            rows.append(Row(row, "strong" if run == found.run else ""))
    columns = [Column(Text("Method"), "label")]
    for label in labels:
        above = Text("Mothers aged {ages}", ages=span(label))
        titles = terms.date_title, COLUMNS["imr"], COLUMNS["u5mr"]
        columns += [Column(title, above=above) for title in titles]
    title = Text("Estimates by method and family: {source}", source=source.name)
    yield cells.table(
        title, columns, rows, [RATES_NOTE, Text("The report’s own choice is in bold.")]
    )


def _point_cells(terms: Terms, point: Point | None) -> list[Cell]:
    """Return the date and the two rates, or empty cells if the point cannot be used."""
    if point is None or not point.has("u5mr"):
        return [Cell(""), Cell(""), Cell("")]
    date = cells.number(terms.time(point.date))
    return [date, cells.estimate(point.rate("imr")), cells.estimate(point.rate("u5mr"))]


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
        trend = trends["u5mr"]
        level = trend.at(main.last)
        change = trend.change(main.first, main.last) if main.overall else None
        infant = trends["imr"].at(main.last) if "imr" in trends else Rate()
        pace = change.reduction if change and trend.overall else Rate()
        beyond = trend.last < main.last - 1 or (pace.shown and trend.first > main.first + 1)
        row = [Cell(_name(variant) if variant else Text("This report")), cells.estimate(infant)]
        row += [*cells.with_limits(level), *cells.with_limits(pace, "%1")]
        rows.append(
            Row([*row, Cell(Text("Extrapolation") if beyond else "")], "" if variant else "strong")
        )
        if trend.last >= main.last - 1:
            values.append(level)
    values.sort(key=lambda rate: rate.value)
    yield Heading(Text("The trend under other choices"))
    told = [
        Text(
            "The trend was fitted again under each of the choices in the table. They put "
            "under-five mortality {when} between {lower} and {upper} per 1,000.",
            when=terms.when(main.last),
            lower=rate_words(values[0]),
            upper=rate_words(values[-1]),
        )
    ]
    if len(values) < len(rows):
        told.append(Text("This range leaves out the choices that only extrapolate to that date."))
    yield Paragraph(told)
    columns = [Column(Text("Choice"), "label"), Column(COLUMNS["imr"]), Column(COLUMNS["u5mr"])]
    columns += [cells.INTERVAL, Column(Text("Annual reduction, per cent")), cells.INTERVAL]
    changes_method = [isinstance(variant.change, tuple) for variant in analysis.variants]
    sentences = []
    if any(changes_method):
        sentences.append(Text("Each method is applied to every indirect source in the trend."))
    if not all(changes_method):
        sentences.append(
            Text("Without a source, any other series of the same survey takes its place.")
        )
    note = joined([*sentences, Text("The reduction is of under-five mortality.")])
    title = Text("Mortality {when} under other choices", when=terms.when(main.last))
    notes = [RATES_NOTE, trend_source(main), note]
    yield cells.table(title, [*columns, Column(Text("Note"), "word")], rows, notes)
