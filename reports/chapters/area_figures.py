"""The map of the areas, and the chart that ranks them."""

from collections.abc import Iterator
from functools import partial

from ...analysis.study.areas import Area, Areas
from ...analysis.study.result import StudyAnalysis
from ...inputs.maps import Outlines
from ...words.text import Text, Words
from ..charts.map import Mapped, draw_map, map_height
from ..charts.ranking import Ranked, axis_end, draw_ranking, ranking_height, rows_that_fit
from ..document import Figure
from ..terms import RATES, Terms
from .area_tables import AT_EACH_END, ends_title, is_long, titled
from .area_words import interval_note, ranked, source_note

_HEIGHT = {"a4": 8.75, "letter": 7.8}
"""The inches that a page has for a figure, beside its caption and its notes."""
_WIDE_INTERVAL = 1.5
_MOST_LISTED = 6
_MOST_ROWS_IN_TEXT, _MOST_ROWS_ABOVE_TEXT = 16, 32
_FEWEST_ON_A_PAGE = 8


def map_figure(
    analysis: StudyAnalysis, outlines: Outlines, areas: Areas, alternative: Text
) -> Figure | None:
    """It is None if no outline has an estimate."""
    terms = Terms(analysis)
    by_name = {analysis.area_name(area): area for area in ranked(areas)}
    mapped = [Mapped("", outlines.others)] if outlines.others else []
    shared = []
    for outline, polygons in outlines.areas.items():
        names = outlines.shared.get(outline, [outline])
        members = [by_name[name] for name in names if name in by_name]
        shown: list[Words] = [terms.group(areas, area.labels) for area in members]
        uncertain = all(map(_is_uncertain, members))
        if len(members) < len(names):
            mapped.append(Mapped(outline, polygons))
        elif outline in outlines.shared:
            mapped.append(Mapped(outline, polygons, areas.shared_rates[outline], uncertain))
            shared.append(Text("{names:and}", names=shown))
        else:
            mapped.append(Mapped(shown[0], polygons, members[0].rate.value, uncertain))
    if not any(area.rate >= 0 for area in mapped):
        return None

    notes = [
        source_note(terms, areas),
        Text("The rates are smoothed. Areas in different shades need not differ clearly."),
    ]
    if any(area.uncertain for area in mapped):
        notes.append(
            Text(
                "An area is uncertain (hatched, or †) if the upper limit of its ratio is more than "
                "{times:1} times the lower.",
                times=_WIDE_INTERVAL,
            )
        )
    if sum(map(len, outlines.shared.values())) > 2 * _MOST_LISTED:
        notes.append(Text("Areas that share an outline are shaded by their joint rate."))
    elif shared:
        notes.append(Text("Shaded by their joint rate: {areas:; }.", areas=shared))
    absent = [area for name, area in by_name.items() if name not in outlines.numbers]
    if len(absent) > _MOST_LISTED:
        notes.append(Text("Areas that the map lacks: {count:n}.", count=len(absent)))
    elif absent:
        lacking = [terms.group(areas, area.labels) for area in absent]
        notes.append(Text("The map lacks {areas:and}.", areas=lacking))
    title = Text("{name}: map of the areas", name=RATES[areas.measure])
    most = _HEIGHT[analysis.study.keys.paper]
    draw, height = partial(draw_map, areas=mapped, height=most), map_height(mapped, most)
    title = titled(analysis, areas, title)
    return Figure(title, draw, alternative, notes, large=True, height=height)


def _is_uncertain(area: Area) -> bool:
    return area.ratio.upper > _WIDE_INTERVAL * area.ratio.lower


def ranking_figures(
    analysis: StudyAnalysis, areas: Areas, alternative: Text, after_map: bool
) -> Iterator[Figure]:
    """One figure for each page that the ranking takes, all on the same scale."""
    terms, height = Terms(analysis), _HEIGHT[analysis.study.keys.paper]
    groups = ranked(areas)
    left_out = max(len(groups) - 2 * AT_EACH_END, 0) if is_long(areas) else 0
    named = [
        Ranked(terms.group(areas, area.labels), area.rank, area.rate, area.raw.value)
        for area in groups[:AT_EACH_END] + groups[AT_EACH_END + left_out :]
    ]
    rows: list[Ranked | Words] = [*named]
    title = Text("{name}: the areas ranked", name=RATES[areas.measure])
    if left_out:
        title = ends_title(areas)
        between = Text("Areas in between, listed in the annex: {count:n}", count=left_out)
        rows[AT_EACH_END:AT_EACH_END] = ["", between, ""]
    notes = [
        source_note(terms, areas),
        interval_note(areas),
        Text("The numbers are ranks, whose own intervals are in the table."),
    ]
    starts = list(range(0, len(rows), rows_that_fit(height)))
    if len(starts) > 1:
        starts[-1] = min(starts[-1], len(rows) - _FEWEST_ON_A_PAGE)
    draw = partial(draw_ranking, whole=areas.overall.value, end=axis_end(named), height=height)
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(rows)], strict=True), 1):
        part = title
        if len(starts) > 1:
            part = Text(
                "{title} ({part:n} of {parts:n})", title=title, part=number, parts=len(starts)
            )
        large = after_map or len(rows) > _MOST_ROWS_IN_TEXT
        figure = partial(draw, rows=rows[start:end])
        alone = end - start > _MOST_ROWS_ABOVE_TEXT
        part, inches = titled(analysis, areas, part), ranking_height(end - start, height)
        yield Figure(part, figure, alternative, notes, large, alone, inches)
