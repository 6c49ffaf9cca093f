"""The areas in the order of their mortality, their map, and their change."""

from collections.abc import Iterator

from ...analysis.study.areas import Areas
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text, joined
from ..document import Block, Heading, Paragraph
from ..terms import Terms
from .area_figures import map_figure, ranking_figures
from .area_tables import change_table, ends_table, full_table, in_chapter, is_long
from .area_words import (
    area_words,
    change_words,
    followed,
    interval_meaning,
    ranked,
    scaling_words,
    smoothing_words,
)

_CAUTION = Text(
    "Areas that are close in the ranking seldom differ clearly. Children count where their mothers "
    "now live. The quality of the data may vary between areas, and no interval allows for that."
)
_IN_ANNEX = Text("The annex lists every area.")


def areas(analysis: StudyAnalysis) -> Iterator[Block]:
    terms, shown = Terms(analysis), in_chapter(analysis)
    for found in shown:
        if len(shown) > 1:
            yield Heading(Text("{name}: {span}", name=found.source.name, span=terms.topic(found)))
        told = list(area_words(analysis, found))
        yield Paragraph([*told, _IN_ANNEX] if is_long(found) else told)
        if ranked(found):
            yield from _explanations(terms, found)
        if not is_long(found):
            yield full_table(analysis, found)
        elif ranked(found):
            yield ends_table(analysis, found)
        if found.earlier and followed(found):
            changes = list(change_words(terms, found, found.earlier))
            yield Paragraph([*changes, _IN_ANNEX] if is_long(found) else changes, Text("Change"))
            if not is_long(found):
                yield change_table(analysis, found, found.earlier)
        if ranked(found):
            yield from _figures(analysis, found, joined(told))


def _figures(analysis: StudyAnalysis, found: Areas, alternative: Text) -> Iterator[Block]:
    drawn_map = None
    if analysis.outlines and found is analysis.areas[0]:
        drawn_map = map_figure(analysis, analysis.outlines, found, alternative)
    if drawn_map:
        yield drawn_map
    yield from ranking_figures(analysis, found, alternative, after_map=drawn_map is not None)


def _explanations(terms: Terms, found: Areas) -> Iterator[Paragraph]:
    yield Paragraph(list(smoothing_words(terms, found)), Text("Smoothing"))
    if found.on_trend:
        yield Paragraph([scaling_words(terms, found)], Text("Scaling"))
    yield Paragraph(list(interval_meaning(found)), Text("Intervals"))
    yield Paragraph([_CAUTION], Text("Cautions"))
