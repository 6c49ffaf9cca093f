"""The tables of areas. Each has the raw rates beside the smoothed ones."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...analysis.study.areas import Area, Areas
from ...analysis.study.points import Rate
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text, joined
from .. import cells
from ..document import Cell, Column, Row, Table
from ..terms import PER_1000, RATES, Terms
from .area_words import followed, interval_note, ranked, source_note

MOST_IN_CHAPTER = 150
"""With more areas, the chapter names those at each end, and the annex has them all."""
AT_EACH_END = 20
_AREA, _RAW, _SMOOTHED = Column(Text("Area"), "label"), Text("Raw"), Text("Smoothed")
_BLANK = Cell("")


def is_long(areas: Areas) -> bool:
    return len(areas.groups) > MOST_IN_CHAPTER


def in_chapter(analysis: StudyAnalysis) -> list[Areas]:
    """Areas that a later source measures again are shown only as the start of a change."""
    superseded = [areas.earlier for areas in analysis.areas]
    return [areas for areas in analysis.areas if areas not in superseded]


def titled(analysis: StudyAnalysis, areas: Areas, title: Text) -> Text:
    """If the report has several sets of areas, a title also names the source."""
    if len(analysis.areas) > 1:
        return joined([title, areas.source.name], " · ")
    return title


def annex_tables(analysis: StudyAnalysis) -> Iterator[Table]:
    """The tables that the chapter leaves out."""
    shown = in_chapter(analysis)
    for areas in analysis.areas:
        if is_long(areas) or areas not in shown:
            yield full_table(analysis, areas)
            if areas.earlier and followed(areas):
                yield change_table(analysis, areas, areas.earlier)


def full_table(analysis: StudyAnalysis, areas: Areas) -> Table:
    """A long table leaves out the ratios, so that each area takes one line."""
    terms, groups = Terms(analysis), ranked(areas)
    row = partial(_row, terms, areas, with_ratio=not is_long(areas))
    rows = [row(area) for area in groups]
    placed = set(groups)
    others = [area for area in areas.groups if area not in placed]
    rows += [row(area, is_ranked=False) for area in others if not area.doubtful]
    if doubtful := [row(area, is_ranked=False) for area in others if area.doubtful]:
        rows += [cells.heading(Text("Doubtful counts")), *doubtful]
    title = Text("{name} by area", name=RATES[areas.measure])
    return _table(terms, areas, titled(analysis, areas, title), rows)


def ends_table(analysis: StudyAnalysis, areas: Areas) -> Table:
    terms, groups = Terms(analysis), ranked(areas)
    ends = {
        Text("The highest estimates"): groups[:AT_EACH_END],
        Text("The lowest estimates"): groups[AT_EACH_END:][-AT_EACH_END:],
    }
    rows = []
    for heading, some in ends.items():
        if some:
            rows += [cells.heading(heading), *(_row(terms, areas, area) for area in some)]
    return _table(terms, areas, titled(analysis, areas, ends_title(areas)), rows)


def ends_title(areas: Areas) -> Text:
    return Text("{name}: the highest and lowest areas", name=RATES[areas.measure])


def _row(
    terms: Terms, areas: Areas, area: Area, *, is_ranked: bool = True, with_ratio: bool = True
) -> Row:
    standing = [_BLANK] * 3
    if is_ranked:
        rank = Rate(area.rank, area.rank_lower, area.rank_upper)
        standing = [*cells.with_limits(rank, "n"), _chance(area.chance_above)]
    ratio = cells.with_limits(area.ratio, "2") if with_ratio else [_BLANK] * 2
    wider = cells.limits(area.with_national_error) if areas.on_trend else _BLANK
    return Row(
        [
            Cell(terms.group(areas, area.labels)),
            cells.estimate(area.raw),
            *cells.with_limits(area.rate),
            wider,
            *ratio,
            *standing,
        ]
    )


def _chance(chance: float) -> Cell:
    """A model is never quite sure, so no chance is printed as 0 or 100."""
    cell = cells.number(chance, "%0")
    if 0.01 <= chance <= 0.99:
        return cell
    return Cell("<1" if chance < 0.01 else ">99", cell.numbers, cell.pattern)


def _table(terms: Terms, areas: Areas, title: Text, rows: Sequence[Row]) -> Table:
    rates = PER_1000
    columns = [
        _AREA,
        Column(_RAW, above=rates),
        Column(_SMOOTHED, above=rates),
        Column(cells.INTERVAL.title, "interval", rates),
        Column(Text("With the trend’s error"), "interval", rates),
        Column(Text("Ratio to all")),
        cells.INTERVAL,
        Column(Text("Rank")),
        cells.INTERVAL,
        Column(Text("Chance above, %")),
    ]
    notes = [source_note(terms, areas)]
    if areas.on_trend:
        notes.append(Text("Only the wider interval of the rate carries the trend’s error."))
    else:
        notes.append(interval_note(areas))
    notes.append(
        Text(
            "Rank 1 is the highest mortality. The chance is that of being above the rate of all "
            "children."
        )
    )
    if len(ranked(areas)) < len(areas.groups):
        notes.append(Text("The ranks of the areas that are left unranked are skipped."))
    if any(area.rate.size == "small" for area in areas.groups):
        notes.append(Text("To judge a small sample, its size is divided by any design effect."))
    return cells.table(title, columns, rows, notes)


def change_table(analysis: StudyAnalysis, areas: Areas, earlier: Areas) -> Table:
    terms, rows = Terms(analysis), []
    for area in followed(areas):
        if area.earlier:
            rates = (area.earlier.raw, area.earlier.rate, area.raw, area.rate)
            name = Cell(terms.group(areas, area.labels))
            change = cells.with_limits(area.change, "2")
            relative = cells.with_limits(area.relative_change, "2")
            rows.append(Row([name, *map(cells.estimate, rates), *change, *relative]))
    columns = [_AREA]
    for date in (earlier.date, areas.date):
        when = joined([terms.year_title, Text("{value:0}", value=terms.year(date))])
        columns += [Column(_RAW, above=when), Column(_SMOOTHED, above=when)]
    for above in (Text("Change"), Text("Relative change")):
        columns.append(Column(Text("Ratio"), above=above))
        columns.append(Column(cells.INTERVAL.title, "interval", above))
    meaning = Text(
        "The change is the later smoothed rate over the earlier one, so a ratio below 1 is a fall. "
        "Its interval carries the error of the overall change, which is {overall:2}. The relative "
        "change is the area’s over the overall one, and is free of that error.",
        overall=areas.national_change.value,
    )
    title = titled(analysis, areas, Text("{name}: the change in each area", name=RATES["u5mr"]))
    notes = [source_note(terms, earlier), source_note(terms, areas), meaning]
    return cells.table(title, columns, rows, notes)
