"""The areas in the order of their mortality, and their map."""

from collections.abc import Iterator
from functools import partial

from ...analysis.study.groups import Breakdown
from ...analysis.study.result import StudyAnalysis
from ...analysis.text import Text, joined
from ...inputs.maps import Outlines
from .. import cells
from ..charts.intervals import MOST_LINES, Line, draw_intervals, draw_ranks
from ..charts.map import draw_map
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import PER_1000, RATES, Terms
from .area_words import area_words, period_words, ranked, unranked_words
from .differentials import HOLLOW, group_cells, group_columns
from .group_words import basis_words
from .point_tables import RATES_NOTE


def areas(analysis: StudyAnalysis) -> Iterator[Block]:
    terms = Terms(analysis)
    caution = Text(
        "Neighbours in the ranking seldom differ clearly, and small areas are the likeliest to "
        "come first or last by chance. Children count where their mothers now live, and the "
        "quality of the data may vary between areas."
    )
    for breakdown in analysis.areas:
        if len(analysis.areas) > 1:
            yield Heading(
                Text("{name}: {span}", name=breakdown.source.name, span=terms.topic(breakdown))
            )
        told = list(area_words(terms, breakdown))
        yield Paragraph([*told, *period_words(analysis, breakdown), *unranked_words(breakdown)])
        yield Paragraph([caution])
        if ranked(breakdown):
            if analysis.outlines and breakdown is analysis.areas[0]:
                yield _map(analysis, analysis.outlines, breakdown, joined(told))
            yield _ranking(analysis, breakdown, joined(told))
        title = Text("{name} by area", name=RATES[breakdown.measure])
        yield _table(terms, breakdown, _titled(analysis, breakdown, title))


def _map(
    analysis: StudyAnalysis, outlines: Outlines, breakdown: Breakdown, alternative: Text
) -> Figure:
    rates = {
        analysis.area_name(group): group.rates[breakdown.measure].value
        for group in ranked(breakdown)
    }
    note = Text("Any numbers on the map are ranks. The shades take no account of the intervals.")
    title = Text("{name}: map of the areas", name=RATES[breakdown.measure])
    return Figure(
        _titled(analysis, breakdown, title),
        partial(draw_map, outlines=outlines, ranked=rates),
        alternative,
        [basis_words(Terms(analysis), breakdown), note],
    )


def _ranking(analysis: StudyAnalysis, breakdown: Breakdown, alternative: Text) -> Figure:
    terms = Terms(analysis)
    groups = ranked(breakdown)
    rates = [group.rates[breakdown.measure] for group in groups]
    overall = breakdown.overall.value
    if len(groups) <= MOST_LINES:
        lines = [
            Line(terms.group(breakdown, group.labels), rate)
            for group, rate in zip(groups, rates, strict=True)
        ]
        draw = partial(draw_intervals, lines=lines, unit=PER_1000, scale=1000, whole=overall)
    else:
        draw = partial(draw_ranks, rates=rates, unit=PER_1000, whole=overall)
    notes = [basis_words(terms, breakdown)]
    if any(rate.size == "small" for rate in rates):
        notes.append(HOLLOW)
    title = Text("{name}: the areas ranked", name=RATES[breakdown.measure])
    return Figure(_titled(analysis, breakdown, title), draw, alternative, notes)


def _titled(analysis: StudyAnalysis, breakdown: Breakdown, title: Text) -> Text:
    """If the report has several sets of areas, a title also names the source."""
    if len(analysis.areas) > 1:
        return joined([title, breakdown.source.name], " · ")
    return title


def _table(terms: Terms, breakdown: Breakdown, title: Text) -> Table:
    names = list(dict.fromkeys(["imr", breakdown.measure]))
    groups = ranked(breakdown)
    unranked = [group for group in breakdown.groups if group not in groups]
    readings = {"above": Text("Above"), "below": Text("Below"), "unclear": Text("No clear gap")}
    rows = []
    for rank, group in enumerate([*groups, *unranked], 1):
        place = cells.number(rank, "0") if rank <= len(groups) else Cell("")
        *numbers, note = group_cells(group, names)
        note = Cell(readings[group.standing]) if group.standing else note
        rows.append(Row([Cell(terms.group(breakdown, group.labels)), place, *numbers, note]))
    columns = [Column(Text("Area"), "label"), Column(Text("Rank")), *group_columns(names)[:-1]]
    whole = Text("Ratios are to the rate of all children, {rate:k1}.", rate=breakdown.overall.value)
    notes = [RATES_NOTE, basis_words(terms, breakdown), whole]
    return cells.table(title, [*columns, Column(Text("Reading"), "word")], rows, notes)
