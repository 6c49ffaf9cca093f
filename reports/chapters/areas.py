"""The areas in the order of their mortality, and their map."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.groups import Breakdown
from ...analysis.study.result import StudyAnalysis
from ...analysis.text import Text, Words, joined
from .. import cells
from ..charts.intervals import MOST_LINES, Line, draw_intervals, draw_ranks
from ..charts.map import draw_map
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import PER_1000, RATES, Terms
from .differentials import HOLLOW, group_cells, group_columns
from .group_words import area_words, basis_words, period_words, ranked, unranked_words
from .point_tables import RATES_NOTE


def areas(analysis: StudyAnalysis) -> Iterator[Block]:
    terms = Terms(analysis)
    for own in analysis.areas:
        if len(analysis.areas) > 1:
            yield Heading(Text("{name}: {span}", name=own.source.name, span=terms.topic(own)))
        told, groups = list(area_words(terms, own)), ranked(own)
        caution = Text(
            "Neighbours in the ranking seldom differ clearly, and small areas are the likeliest to "
            "come first or last by chance. Children count where their mothers now live, and the "
            "quality of the data may vary between areas."
        )
        yield Paragraph([*told, *period_words(analysis, own), *unranked_words(own)])
        yield Paragraph([caution])
        name, basis = RATES[own.measure], basis_words(terms, own)
        whose = [own.source.name] * (len(analysis.areas) > 1)
        rates = [group.rates[own.measure] for group in groups]
        if groups and analysis.outlines and own is analysis.areas[0]:
            values = {analysis.area_name(g): r.value for g, r in zip(groups, rates, strict=True)}
            draw = partial(draw_map, outlines=analysis.outlines, ranked=values)
            note = Text(
                "Any numbers on the map are ranks. The shades take no account of the intervals."
            )
            yield Figure(
                _titled(Text("{name}: map of the areas", name=name), whose),
                draw,
                joined(told),
                [basis, note],
            )
        if groups:
            draw = partial(draw_ranks, rates=rates, unit=PER_1000, whole=own.overall.value)
            if len(groups) <= MOST_LINES:
                lines = [
                    Line(terms.group(own, g.labels), r) for g, r in zip(groups, rates, strict=True)
                ]
                draw = partial(
                    draw_intervals, lines=lines, unit=PER_1000, scale=1000, whole=own.overall.value
                )
            small = [HOLLOW] * any(rate.size == "small" for rate in rates)
            yield Figure(
                _titled(Text("{name}: the areas ranked", name=name), whose),
                draw,
                joined(told),
                [basis, *small],
            )
        yield _table(terms, own, _titled(Text("{name} by area", name=name), whose))


def _titled(title: Text, sources: Sequence[Words]) -> Text:
    return joined([title, *sources], " · ")


def _table(terms: Terms, own: Breakdown, title: Text) -> Table:
    names, groups = list(dict.fromkeys(["imr", own.measure])), ranked(own)
    readings = {"above": Text("Above"), "below": Text("Below"), "unclear": Text("No clear gap")}
    rows = []
    for rank, group in enumerate([*groups, *(g for g in own.groups if g not in groups)], 1):
        place = cells.number(rank, "0") if rank <= len(groups) else Cell("")
        *numbers, note = group_cells(group, names)
        note = Cell(readings[group.standing]) if group.standing else note
        rows.append(Row([Cell(terms.group(own, group.labels)), place, *numbers, note]))
    columns = [Column(Text("Area"), "label"), Column(Text("Rank")), *group_columns(names)[:-1]]
    whole = Text("Ratios are to the rate of all children, {rate:k1}.", rate=own.overall.value)
    notes = [RATES_NOTE, basis_words(terms, own), whole]
    return cells.table(title, [*columns, Column(Text("Reading"), "word")], rows, notes)
