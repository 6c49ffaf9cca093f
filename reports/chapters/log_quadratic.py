"""What the report says and shows of the log-quadratic model's rates."""

from collections.abc import Iterator
from functools import partial

from ...analysis.study.neonatal import MODELLED, modelled_points, range_words
from ...analysis.study.points import SourceResult
from ...analysis.study.result import StudyAnalysis
from ...calc.lifetables.log_quadratic import model_error
from ...words.text import Text, joined
from .. import cells
from ..charts.over_time import draw_estimates
from ..document import Block, Column, Figure, Paragraph, Table
from ..terms import COLUMNS, CURVE_COLUMNS, RATES, Terms
from .point_tables import RATES_NOTE, point_columns, point_row
from .trend_words import rate_sentence

_PATTERNS = {
    "a": Text("model A"),
    "b": Text("model B"),
    "sub-saharan-africa": Text("model B for sub-Saharan Africa"),
    "eastern-africa": Text("model B for Eastern Africa"),
    "middle-africa": Text("model B for Middle Africa"),
    "western-africa": Text("model B for Western Africa"),
    "south-asia": Text("model B for South Asia"),
}


def modelled_words(analysis: StudyAnalysis) -> Iterator[Text]:
    """These go wherever the modelled neonatal rate stands."""
    if neonatal := analysis.neonatal:
        yield Text(
            "Neonatal mortality is not measured by these data. It is modelled from under-five "
            "mortality by the log-quadratic model ({model}), and its interval includes the "
            "model’s error.",
            model=_PATTERNS[neonatal.pattern],
        )
        if analysis.beyond_model:
            yield range_words(neonatal.pattern)


def neonatal_trend(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    if not (neonatal := analysis.neonatal):
        return
    level = rate_sentence(MODELLED, neonatal.at(neonatal.last), terms.when(neonatal.last))
    no_pace = Text(
        "It only follows under-five mortality, so it cannot show whether the care of the newborn "
        "has improved."
    )
    yield Paragraph([level, no_pace, *modelled_words(analysis)])
    draw = partial(draw_estimates, analysis=analysis, name=MODELLED, series=[], with_trend=True)
    yield Figure(RATES[MODELLED], draw, joined([level, *modelled_words(analysis)]))


def _indirect_sources(analysis: StudyAnalysis) -> list[SourceResult]:
    return [source for source in analysis.own_sources if source.found.kind == "indirect"]


def modelled_table(analysis: StudyAnalysis, source: SourceResult, pattern: str) -> Table:
    terms, points = Terms(analysis), list(modelled_points(source, pattern))
    rows = []
    for point in points:
        middle = [cells.estimate(point.rate("u5mr"))]
        middle += [*cells.with_limits(point.rate("imr")), *cells.with_limits(point.rate("nnmr"))]
        rows.append(point_row(terms, point, middle))
    columns = [Column(COLUMNS["u5mr"]), Column(Text("Infant, modelled")), cells.INTERVAL]
    columns += [Column(CURVE_COLUMNS[MODELLED]), cells.INTERVAL]
    whence = Text(
        "The log-quadratic model ({model}) gives these rates from the source’s under-five "
        "mortality. They do not enter the trend. Their intervals cover chance and the model’s "
        "error, but not the errors of the source.",
        model=_PATTERNS[pattern],
    )
    notes = [RATES_NOTE, whence]
    if any(point.flags for point in points):
        notes.append(range_words(pattern))
    title = Text("Modelled infant and neonatal mortality: {source}", source=source.name)
    return cells.table(title, point_columns(terms, source.found.heading, columns), rows, notes)


def model_method(analysis: StudyAnalysis) -> Paragraph | None:
    """The paragraph of the chapter on methods, if the report shows any modelled rate."""
    pattern = analysis.study.keys.log_quadratic
    if not pattern or not (analysis.neonatal or _indirect_sources(analysis)):
        return None
    told = Text(
        "The logarithm of the chance of dying by each age is a quadratic in the logarithm of "
        "under-five mortality. Model A was fitted to the registers of high-income countries, and "
        "model B to surveys in sub-Saharan Africa and South Asia. This report uses {model}. "
        "Against UN IGME’s estimates for the countries that it is meant for, its error is "
        "{neonatal:%0} in neonatal mortality and {infant:%0} in infant mortality, as standard "
        "deviations. Those estimates rest partly on models too, so the true error may be larger.",
        model=_PATTERNS[pattern],
        neonatal=model_error("neonatal", pattern),
        infant=model_error("infant", pattern),
    )
    sentences = [told]
    if pattern != "a":
        sentences.append(Text("Its authors call model B a beta version."))
    return Paragraph(sentences, Text("Log-quadratic model"))
