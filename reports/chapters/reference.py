"""The United Nations' published estimates beside the trend, and why the two differ."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.neonatal import MODELLED, rate_of
from ...analysis.study.reference import Beside
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text, joined
from .. import cells
from ..charts.over_time import draw_beside
from ..document import Block, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import RATES, Terms, rate_words
from .point_tables import RATES_NOTE

_SAME = 0.005


def headline_beside_words(analysis: StudyAnalysis, name: str) -> Iterator[Text]:
    """Compare the trend with IGME's estimate, in the last year that both cover."""
    if not (years := analysis.beside_reference.get(name)):
        return
    last = years[-1]
    yield Text(
        "UN IGME puts {name:l} {when} at {rate} per 1,000 (90% bounds: {lower} to {upper}).",
        name=RATES[rate_of(name)],
        when=Terms(analysis).when(last.date),
        rate=rate_words(last.theirs),
        lower=rate_words(last.theirs, last.theirs.lower),
        upper=rate_words(last.theirs, last.theirs.upper),
    )
    if name == MODELLED:
        yield Text("In this report, that rate is modelled.")
    if abs(last.gap) < _SAME:
        yield Text("This report’s figure is the same.")
        return
    if last.gap > 0:
        yield Text("This report’s figure is {gap:%0} higher.", gap=last.gap)
    else:
        yield Text("This report’s figure is {gap:%0} lower.", gap=-last.gap)
    if last.in_band:
        yield Text("The usual errors of the sources can explain such a gap.")
    else:
        yield Text("The gap is too large to be put down to the usual errors of the sources.")


def reference(analysis: StudyAnalysis) -> Iterator[Block]:
    if not (published := analysis.reference):
        return
    yield Heading(Text("Beside the estimates of the United Nations"))
    whose = Text(
        "The UN Inter-agency Group for Child Mortality Estimation (UN IGME) publishes its own "
        "estimates for {country}. They are shown for comparison, and do not enter the trend.",
        country=published.country.name,
    )
    compared = {name: years for name, years in analysis.beside_reference.items() if years}
    if not compared:
        yield Paragraph([whose, Text("They cover none of the trend’s rates and years.")])
        return
    why = Text(
        "UN IGME draws on all the country’s sources, and not only on those of this report. It "
        "also fits another model, and adjusts for HIV and for crises."
    )
    if any(source.counted() for source in analysis.database_sources):
        why = Text(
            "The two rest largely on the same sources, so their agreement is no proof. UN IGME "
            "fits another model, adjusts for crises, and may have used later surveys."
        )
    yield Paragraph([whose, why])
    for name, years in compared.items():
        outside = sum(not year.in_band for year in years)
        tally = Text(
            "Years in which UN IGME’s estimate lies outside this report’s band: {outside:n} of "
            "{count:n}.",
            outside=outside,
            count=len(years),
        )
        told = [*headline_beside_words(analysis, name), tally]
        title = Text("{name}: this report beside UN IGME", name=RATES[name])
        yield Paragraph(told)
        yield Figure(title, partial(draw_beside, analysis=analysis, name=name), joined(told))
        yield _table(title, years, published.edition)


def _table(title: Text, years: Sequence[Beside], edition: str) -> Table:
    step = 5 if len(years) > 12 else 1
    rows = [
        Row(
            [
                cells.number(year.date // 1, "0"),
                *cells.with_limits(year.ours),
                *cells.with_limits(year.theirs),
                cells.number(year.gap, "%0"),
            ]
        )
        for year in years
        if (years[-1].date - year.date) % step == 0
    ]
    columns = [Column(Text("Year"), "word"), Column(Text("This report")), cells.INTERVAL]
    columns += [Column(Text("UN IGME")), Column(Text("90% bounds"), "interval")]
    columns.append(Column(Text("Difference, per cent")))
    notes = [RATES_NOTE]
    if edition:
        notes.append(Text("UN IGME published these estimates in {year}.", year=edition))
    return cells.table(title, columns, rows, notes)
