"""The figures behind the chapters."""

from collections.abc import Iterator, Mapping

from ...analysis.study.from_tables import heading_of
from ...analysis.study.points import Rate, SourceResult
from ...analysis.study.result import StudyAnalysis
from ...inputs import Table as Counts
from ...words.text import Text
from .. import cells
from ..document import Block, Cell, Column, Row, Table
from ..terms import COLUMNS, Terms, method_name, span
from .area_tables import annex_tables
from .database import estimates_of_database
from .log_quadratic import modelled_table
from .point_tables import RATES_NOTE, estimates_table, label_cell, point_columns, point_row
from .trends import trend_table


def annex(analysis: StudyAnalysis) -> Iterator[Block]:
    terms = Terms(analysis)
    if analysis.trends:
        main = next(iter(analysis.trends.values()))
        yield trend_table(analysis, Text("The trend, year by year"), analysis.years(main))
    for source in analysis.own_sources:
        found = source.found
        if found.kind == "indirect":
            yield from (_counts(source, table) for table in found.tables)
            yield _by_method(terms, source)
            if pattern := analysis.study.keys.log_quadratic:
                yield modelled_table(analysis, source, pattern)
        elif found.kind == "registered" or source.excluded:
            yield estimates_table(
                terms, source, Text("Estimates of mortality: {source}", source=source.name)
            )
        elif any(point.table for point in found.points):
            yield from (_sampling_errors(source), _life_table(terms, analysis, source))
    if any(not source.repeats for source in analysis.database_sources):
        yield estimates_of_database(analysis)
    yield from annex_tables(analysis)


def _counts(source: SourceResult, table: Counts) -> Table:
    counts = table.counts
    numbers = {
        Text("Women"): (counts.women, "n"),
        Text("Children born"): (counts.children_born, "n"),
        Text("Children dead"): (counts.children_dead, "n"),
        Text("Born per woman"): (counts.mean_parity, "3"),
        Text("Proportion dead"): (counts.proportion_dead, "4"),
    }
    rows = [
        Row(
            [
                Cell(span(label)),
                *(cells.number(values[i], form) for values, form in numbers.values()),
            ]
        )
        for i, label in enumerate(counts.age_groups)
    ]
    columns = [Column(heading_of(table), "label"), *map(Column, numbers)]
    return cells.table(
        Text("Women and their children: {source}", source=source.name), columns, rows
    )


def _by_method(terms: Terms, source: SourceResult) -> Table:
    rows = []
    for run, points in source.found.by_run.items():
        rows.append(cells.heading(method_name(run)))
        for point in points:
            months, qx = next(iter(point.table.items()), (float("nan"), Rate()))
            middle = [
                cells.number(months / 12, "1" if months % 12 else "0"),
                cells.estimate(qx),
                cells.estimate(point.rate("imr")),
            ]
            rows.append(point_row(terms, point, [*middle, *cells.with_limits(point.rate("u5mr"))]))
    middle = [
        Column(Text("Age x")),
        Column("q(x)"),
        Column(COLUMNS["imr"]),
        Column(COLUMNS["u5mr"]),
    ]
    columns = point_columns(terms, source.found.heading, [*middle, cells.INTERVAL])
    notes = [RATES_NOTE, Text("q(x) is the method’s own result: the chance of dying by age x.")]
    return cells.table(
        Text("Estimates by each method: {source}", source=source.name), columns, rows, notes
    )


def _sampling_errors(source: SourceResult) -> Table:
    rows = [
        Row([label_cell(point), *(cells.limits(point.rate(name)) for name in COLUMNS)])
        for point in source.found.points
    ]
    columns = [
        Column(source.found.heading, "label"),
        *(Column(n, "interval") for n in COLUMNS.values()),
    ]
    title = Text("The 95% intervals of the five rates: {source}", source=source.name)
    return cells.table(title, columns, rows, [RATES_NOTE])


def _life_table(terms: Terms, analysis: StudyAnalysis, source: SourceResult) -> Table:
    points = source.found.points
    ages = list(points[0].table)

    def row(label: Cell, table: Mapping[int, Rate]) -> Row:
        return Row([label, *(cells.estimate(table.get(age, Rate())) for age in ages)])

    rows = [
        cells.heading(source.found.heading),
        *(row(label_cell(point), point.table) for point in points),
    ]
    for breakdown in analysis.breakdowns:
        if breakdown.source is source and breakdown.groups[0].table:
            rows.append(cells.heading(terms.topic(breakdown)))
            rows += [
                row(Cell(terms.group(breakdown, group.labels)), group.table)
                for group in breakdown.groups
            ]
    above = Text("Age, in months")
    columns = [Column(Text("Group"), "label"), *(Column(str(age), above=above) for age in ages)]
    title = Text("The chance of dying by each age: {source}", source=source.name)
    notes = [RATES_NOTE]
    if len(rows) > len(points) + 1:
        notes.append(Text("The rates by group are of all the children of the women interviewed."))
    return cells.table(title, columns, rows, notes)
