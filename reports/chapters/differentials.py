"""Mortality by the child's sex, the family's background, and the mother's childbearing."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.groups import Breakdown, Group
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...analysis.text import Text, Words, joined
from ...inputs.study.topics import BACKGROUND
from .. import cells
from ..charts.intervals import MOST_LINES, Line, draw_intervals
from ..document import Block, Cell, Column, Figure, Heading, Paragraph, Row, Table
from ..terms import COLUMNS, PER_1000, RATES, Terms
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
    for own in analysis.breakdowns:
        section = background if own.names[0] in ("sex", *BACKGROUND) else childbearing
        usual = len(own.names) == 1 and own.names[0] in own.source.evidence.topics
        alike = sections.setdefault(section if usual else further, defaultdict(list))
        alike[own.source, own.measure, math.isnan(own.date), own.ages].append(own)
    for title, alike in sections.items():
        yield Heading(title)
        for together in alike.values():
            for own in together:
                yield Paragraph(list(breakdown_words(terms, own)), terms.topic(own))
            yield _table(terms, together)
            yield from (_figure(terms, some) for some in _in_figures(together))


def _title(terms: Terms, together: Sequence[Breakdown], name: Words) -> Text:
    return Text("{name} by {topics:land}", name=name, topics=[*map(terms.topic, together)])


def _table(terms: Terms, together: Sequence[Breakdown]) -> Table:
    first = together[0]
    names = _SHOWN[: _SHOWN.index(first.measure) + 1] if first.measure in _SHOWN else ()
    rows = []
    for own in together:
        rows.append(cells.heading(terms.topic(own)))
        rows += [
            Row([Cell(terms.group(own, g.labels)), *group_cells(g, names)]) for g in own.groups
        ]
    notes = [RATES_NOTE] * bool(names) + [basis_words(terms, first)]
    if names and any(own.reference is None for own in together):
        notes.append(Text("Where no group is marked as the reference, ratios are to all children."))
    columns = [Column(Text("Group"), "label"), *group_columns(names)]
    return cells.table(_title(terms, together, Text("Mortality")), columns, rows, notes)


def group_columns(names: Sequence[str]) -> list[Column]:
    """The interval and the ratio are those of the last of these rates."""
    rates = [*(Column(COLUMNS[name]) for name in names), *[cells.INTERVAL] * bool(names)]
    return [*rates, Column(Text("Ratio")), cells.INTERVAL, Column(Text("Note"), "text")]


def group_cells(group: Group, names: Sequence[str]) -> list[Cell]:
    rates = [cells.estimate(group.rates.get(name, Rate())) for name in names]
    rates += [cells.limits(group.rates[name]) for name in names[-1:]]
    ratio = cells.with_limits(group.ratio, "2")
    if group.is_reference:
        ratio = [Cell(Text("ref.")), Cell("")]
    return [*rates, *ratio, Cell(Text("Doubtful counts") if group.doubtful else "")]


def _in_figures(together: Sequence[Breakdown]) -> list[list[Breakdown]]:
    """As evenly as they fit. One with too many groups, or with none to show, has only its table."""
    fit = [own for own in together if len(own.groups) < MOST_LINES]
    fit = [own for own in fit if any(_plotted(own, group).shown for group in own.groups)]
    lines = sum(len(own.groups) + 1 for own in fit)
    even, figures, held = lines / max(math.ceil(lines / MOST_LINES), 1), [], math.inf
    for own in fit:
        if held >= even or held + len(own.groups) + 1 > MOST_LINES:
            figures, held = [*figures, []], 0
        figures[-1].append(own)
        held += len(own.groups) + 1
    return figures


def _plotted(breakdown: Breakdown, group: Group) -> Rate:
    return group.rates.get(breakdown.measure, group.ratio)


def _figure(terms: Terms, together: Sequence[Breakdown]) -> Figure:
    first, lines = together[0], []
    for own in together:
        lines += [Line(terms.topic(own))] * (len(together) > 1)
        lines += [Line(terms.group(own, g.labels), _plotted(own, g)) for g in own.groups]
    if first.measure in RATES:
        # Boys and girls each have a standard of their own, so neither tells the rate of all.
        whole = next((own.overall.value for own in together if "sex" not in own.names), math.nan)
        name, draw = (
            RATES[first.measure],
            partial(draw_intervals, unit=PER_1000, scale=1000, whole=whole),
        )
    else:
        name = Text("Relative risk of dying")
        draw = partial(draw_intervals, unit=name, scale=1, whole=1)
    small = any(line.rate and line.rate.size == "small" for line in lines)
    withheld = any(line.rate and line.rate.size == "withheld" for line in lines)
    return Figure(
        _title(terms, together, name),
        partial(draw, lines=lines),
        joined([words for own in together for words in breakdown_words(terms, own)]),
        [basis_words(terms, first), *[HOLLOW] * small, *[cells.WITHHELD_NOTE] * withheld],
    )
