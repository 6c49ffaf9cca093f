"""Each pair of sources, over the years that both cover."""

from collections.abc import Iterator

from ...analysis.study.comparisons import LARGE_DRIFT, LARGE_GAP, Comparison
from ...analysis.study.result import StudyAnalysis
from ...analysis.study.selection import same_survey
from ...words.text import Text, joined
from .. import cells
from ..document import Block, Cell, Column, Heading, Paragraph, Row, Table
from ..terms import COLUMNS, RATES, Terms
from .point_tables import RATES_NOTE, label_cell
from .trend_words import comparison_words

_MOST_DETAILED = 4
_VERDICTS = {
    "disagree": Text("Disagree"),
    "diverge": Text("Disagree on pace"),
    "close": Text("Close"),
    "unclear": Text("No clear gap"),
}


def side_by_side(analysis: StudyAnalysis, terms: Terms) -> Iterator[Block]:
    comparisons = analysis.comparisons
    if sum(bool(source.sound()) for source in analysis.sources) < 2:
        return
    if analysis.database_sources and not comparisons:
        return
    yield Heading(Text("The sources side by side"))
    if not comparisons:
        yield Paragraph([Text("No two sources cover the same years, so none checks another.")])
        return
    rule = Text(
        "Two sources are said to disagree where, over the years that both cover, they lie more "
        "than {gap:%0} apart or drift apart by more than {drift:%0}, and chance cannot explain it.",
        gap=LARGE_GAP - 1,
        drift=LARGE_DRIFT - 1,
    )
    if analysis.database_sources:
        scope = Text("The database’s series are set against the other sources, not each other.")
        rule = joined([rule, scope])
    said = [
        comparison_words(comparison)
        for comparison in comparisons
        if comparison.clashes or len(comparisons) == 1
    ]
    yield Paragraph(
        [
            rule,
            *(said[:_MOST_DETAILED] or [Text("By that rule, no two of these sources disagree.")]),
        ]
    )
    rows = [
        Row(
            [
                *map(
                    Cell,
                    (comparison.one.name, comparison.other.name, COLUMNS[comparison.indicator]),
                ),
                *cells.with_limits(comparison.ratio, "2"),
                Cell(_VERDICTS[comparison.verdict]),
            ],
            "strong" if comparison.clashes else "",
        )
        for comparison in comparisons
    ]
    columns = [Column(Text("Source"), "label"), Column(Text("Set against"), "text")]
    columns += [Column(Text("Rate"), "text"), Column(Text("Ratio")), cells.INTERVAL]
    yield cells.table(
        Text("Agreement between the sources"), [*columns, Column(Text("Reading"), "word")], rows
    )
    # One survey's direct and indirect estimates come first, and then sources of the same kind.
    ranked = sorted(
        comparisons,
        key=lambda pair: (
            not same_survey(pair.one, pair.other),
            pair.one.found.kind != pair.other.found.kind,
        ),
    )
    for comparison in ranked[:_MOST_DETAILED]:
        yield _beside(terms, comparison)


def _beside(terms: Terms, comparison: Comparison) -> Table:
    rows = []
    for point, other in zip(comparison.points, comparison.beside, strict=True):
        rate = point.rate(comparison.indicator)
        date = cells.number(terms.time(point.date))
        both = cells.estimate(rate), cells.number(other, "k1")
        rows.append(Row([label_cell(point), date, *both, cells.number(rate.value / other, "2")]))
    columns = [Column(comparison.one.found.heading, "label"), Column(terms.date_title)]
    columns += [Column(comparison.one.name), Column(comparison.other.name), Column(Text("Ratio"))]
    names = {
        "name": RATES[comparison.indicator],
        "one": comparison.one.name,
        "other": comparison.other.name,
    }
    note = Text(
        "The second source is interpolated to these dates, or if yearly averaged around them."
    )
    return cells.table(
        Text("{name}: “{one}” beside “{other}”", **names), columns, rows, [RATES_NOTE, note]
    )
