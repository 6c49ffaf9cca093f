"""Mortality by the child's sex, the family's background, and the mother's childbearing."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.groups import Breakdown, Group
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...inputs.study.topics import BACKGROUND
from ...words.text import Text, Words, joined
from .. import cells
from ..charts.intervals import MOST_LINES, Line, draw_intervals
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import COLUMNS, PER_1000, RATES, Terms, rate_words
from .basis import compared_words, has_overall, level_gap_words
from .group_words import basis_words, breakdown_words
from .point_tables import RATES_NOTE

_SHOWN = ("nnmr", "imr", "cmr", "u5mr")
HOLLOW = Text("Hollow points rest on small samples or few deaths.")


def differentials(analysis: StudyAnalysis) -> Iterator[Block]:
    if not analysis.breakdowns:
        return
    terms = Terms(analysis)
    yield Paragraph(
        [
            Text(
                "Each group is set against a reference group, or against all children. A gap is "
                "called a difference only where the 95% interval of the ratio excludes 1. Even so, "
                "about one comparison in twenty will seem to show a difference by chance."
            ),
            Text(
                "Each characteristic is taken by itself. They go together, so none of these "
                "differences shows a cause."
            ),
        ]
    )
    sections: dict[Text, dict[object, list[Breakdown]]] = {}
    background, childbearing = Text("Sex and background"), Text("Childbearing")
    further = Text("Further breakdowns")
    for breakdown in analysis.breakdowns:
        section = background if breakdown.names[0] in ("sex", *BACKGROUND) else childbearing
        usual = len(breakdown.names) == 1 and breakdown.names[0] in breakdown.source.evidence.topics
        alike = sections.setdefault(section if usual else further, defaultdict(list))
        alike[
            breakdown.source, breakdown.measure, math.isnan(breakdown.date), breakdown.ages
        ].append(breakdown)
    explained = set()
    for title, alike in sections.items():
        yield Heading(title)
        for basis, together in alike.items():
            typical = next(filter(has_overall, together), together[0])
            opening = [compared_words(terms, typical)]
            if basis not in explained:
                opening += level_gap_words(analysis, typical)
                explained.add(basis)
            yield Paragraph(opening)
            for breakdown in together:
                yield Paragraph(list(breakdown_words(terms, breakdown)), terms.topic(breakdown))
            yield _table(terms, together)
            yield from (_figure(terms, some) for some in _in_figures(together))


def _title(terms: Terms, together: Sequence[Breakdown], name: Words) -> Text:
    return Text("{name} by {topics:land}", name=name, topics=[*map(terms.topic, together)])


def _table(terms: Terms, together: Sequence[Breakdown]) -> Table:
    first = together[0]
    names = _SHOWN[: _SHOWN.index(first.measure) + 1] if first.measure in _SHOWN else ()
    rows = []
    for breakdown in together:
        rows.append(cells.heading(terms.topic(breakdown)))
        rows += [
            Row([Cell(terms.group(breakdown, group.labels)), *group_cells(group, names)])
            for group in breakdown.groups
        ]
    notes = [RATES_NOTE] if names else []
    notes.append(basis_words(terms, first))
    if names and any(breakdown.reference is None for breakdown in together):
        notes.append(Text("Where no group is marked as the reference, ratios are to all children."))
    columns = [Column(Text("Group"), "label"), *group_columns(names)]
    return cells.table(_title(terms, together, Text("Mortality")), columns, rows, notes)


def group_columns(names: Sequence[str]) -> list[Column]:
    """The interval and the ratio are those of the last of these rates."""
    rates = [Column(COLUMNS[name]) for name in names]
    if names:
        rates.append(cells.INTERVAL)
    return [*rates, Column(Text("Ratio")), cells.INTERVAL, Column(Text("Note"), "text")]


def group_cells(group: Group, names: Sequence[str]) -> list[Cell]:
    rates = [cells.estimate(group.rates.get(name, Rate())) for name in names]
    if names:
        rates.append(cells.limits(group.rates[names[-1]]))
    ratio = cells.with_limits(group.ratio, "2")
    if group.is_reference:
        ratio = [Cell(Text("ref.")), Cell("")]
    return [*rates, *ratio, Cell(Text("Doubtful counts") if group.doubtful else "")]


def _in_figures(together: Sequence[Breakdown]) -> list[list[Breakdown]]:
    """Share the breakdowns between figures, as evenly as they fit.

    A breakdown with too many groups, or with none to show, gets no figure and has only its table.
    """
    fit = [breakdown for breakdown in together if len(breakdown.groups) < MOST_LINES]
    fit = [
        breakdown
        for breakdown in fit
        if any(_plotted(breakdown, group).shown for group in breakdown.groups)
    ]
    lines = sum(len(breakdown.groups) + 1 for breakdown in fit)
    even_share = lines / max(math.ceil(lines / MOST_LINES), 1)
    figures: list[list[Breakdown]] = []
    held = 0
    for breakdown in fit:
        if not figures or held >= even_share or held + len(breakdown.groups) + 1 > MOST_LINES:
            figures.append([])
            held = 0
        figures[-1].append(breakdown)
        held += len(breakdown.groups) + 1
    return figures


def _plotted(breakdown: Breakdown, group: Group) -> Rate:
    return group.rates.get(breakdown.measure, group.ratio)


def _figure(terms: Terms, together: Sequence[Breakdown]) -> Figure:
    first = together[0]
    lines = []
    for breakdown in together:
        if len(together) > 1:
            lines.append(Line(terms.topic(breakdown)))
        lines += [
            Line(terms.group(breakdown, group.labels), _plotted(breakdown, group))
            for group in breakdown.groups
        ]
    notes = [basis_words(terms, first)]
    if first.measure in RATES:
        overall = next((each.overall for each in together if has_overall(each)), Rate())
        if overall.shown:
            notes.append(
                Text(
                    "The dashed line, at {rate}, is the rate of all children in that source and "
                    "period.",
                    rate=rate_words(overall),
                )
            )
        name = RATES[first.measure]
        draw = partial(draw_intervals, unit=PER_1000, scale=1000, whole=overall.value)
    else:
        name = Text("Relative risk of dying")
        draw = partial(draw_intervals, unit=name, scale=1, whole=1)
    if any(line.rate and line.rate.size == "small" for line in lines):
        notes.append(HOLLOW)
    if any(line.rate and line.rate.size == "withheld" for line in lines):
        notes.append(cells.WITHHELD_NOTE)
    return Figure(
        _title(terms, together, name),
        partial(draw, lines=lines),
        joined([words for breakdown in together for words in breakdown_words(terms, breakdown)]),
        notes,
    )
