"""The latest level, and what each source gives by itself."""

from collections.abc import Iterator
from functools import partial

from ...analysis.study.points import Point, SourceResult
from ...analysis.study.result import StudyAnalysis
from ...calc.arrays import ratio
from ...words.text import Text, joined
from ..charts.by_age import draw_by_age
from ..document import Block, Figure, Heading, Paragraph
from ..terms import Terms, method_name, span
from .basis import trend_name
from .error_words import allowance_words
from .log_quadratic import modelled_words
from .point_tables import estimates_table
from .trend_words import level_words, rate_sentence

_MOST_CURVES = 5


def levels(analysis: StudyAnalysis) -> Iterator[Block]:
    terms = Terms(analysis)
    if analysis.trends:
        whence = Text(
            "These are the report’s main figures. They come from {trend}, in the last year that "
            "the estimates cover. Their intervals allow for errors in the sources, as well as for "
            "chance.",
            trend=trend_name(*analysis.trends.values()),
        )
        allowed = allowance_words(next(iter(analysis.trends.values())))
        yield Paragraph([*level_words(analysis), whence, *allowed, *modelled_words(analysis)])
    if analysis.database_sources:
        yield Paragraph([Text("The annex lists the estimates from UN IGME’s database.")])
    shown = [source for source in analysis.own_sources if not source.excluded]
    shown.sort(key=lambda source: -(source.repeats or source).found.date)
    if analysis.trends and shown:
        by_itself = Text(
            "The estimates below are those of each source by itself. They can differ from the main "
            "figures, because the trend smooths all the estimates and allows for their usual bias."
        )
        yield Paragraph([by_itself])
    introductions = {
        "direct": (
            Text("Direct estimates"),
            Text(
                "These come from the dates of children’s births and their ages at death. The "
                "intervals cover chance only."
            ),
        ),
        "indirect": (
            Text("Indirect estimates"),
            Text(
                "These come from the proportion dead among the children of each group of women. "
                "The older the women, the earlier the date. The intervals cover chance only, and "
                "the split between infancy and later ages comes from a model life table."
            ),
        ),
        "registered": (
            Text("Registered rates"),
            Text("These are only as complete as the registration of deaths. The annex lists them."),
        ),
    }
    for kind, (title, introduction) in introductions.items():
        of_kind = [source for source in shown if source.found.kind == kind]
        if of_kind:
            yield from (Heading(title), Paragraph([introduction]))
        for source in of_kind:
            yield from _source(terms, source)
        if kind == "direct":
            yield from _age_pattern(of_kind)


def _source(terms: Terms, source: SourceResult) -> Iterator[Block]:
    for name in ("u5mr", "imr"):
        points = source.sound(name)
        if points and (source.found.kind == "indirect" or not points[0].rate(name).modelled):
            sentence = rate_sentence(name, points[0].rate(name), terms.when(points[0].date))
            yield Paragraph(
                [sentence, Text("This is the source’s most recent usable estimate.")], source.name
            )
            break
    if source.found.kind != "registered":
        method = Text("Method: {method}.", method=method_name(source.found.run))
        title = Text("Estimates of mortality: {source}", source=source.name)
        yield estimates_table(terms, source, title, [method])


def _age_pattern(direct: list[SourceResult]) -> Iterator[Block]:
    for source in direct:
        points = [p for p in source.found.points if any(rate.shown for rate in p.table.values())]
        if not points:
            continue
        latest = next(iter(source.sound()), points[0])
        first_month, infant, all_ages = (latest.rate(name) for name in ("nnmr", "imr", "u5mr"))
        sentences = [Text("The chart shows how deaths add up with age.")]
        if all(rate.shown and rate.size == "ample" for rate in (first_month, infant, all_ages)):
            month, year = ratio([first_month.value, infant.value], all_ages.value).tolist()
            sentences.append(
                Text(
                    "In the latest estimates of “{source}” ({period:l}), {month:%0} of the deaths "
                    "under five fall in the first month of life, and {year:%0} in the first year.",
                    source=source.name,
                    period=_period(source, latest),
                    month=month,
                    year=year,
                )
            )
        yield Paragraph(sentences)
        curves = {_period(source, point): point for point in points[:_MOST_CURVES]}
        title = Text("The chance of dying by each age: {source}", source=source.name)
        yield Figure(title, partial(draw_by_age, curves=curves), joined(sentences))
        return


def _period(source: SourceResult, point: Point) -> Text:
    if source.opened.holds == "births":
        unit = point.label if "month" in point.label else f"{point.label} years"
        return Text("{time} before the survey", time=span(unit))
    if not point.label:
        return Text("All children")
    return Text("Born in {years}", years=span(point.label))
