"""A source's estimates as a table, for the chapter on levels and for the annex."""

from collections.abc import Sequence

from ...analysis.study.points import Point, Rate, SourceResult
from ...words.text import Text, Words
from .. import cells
from ..document import Cell, Column, Row, Table
from ..terms import COLUMNS, Terms, span

RATES_NOTE = Text("Rates are deaths per 1,000.")
LEFT_OUT = Column(Text("Why it is set aside"), "text")


def label_cell(point: Point) -> Cell:
    return Cell(span(point.label) if point.label else Text("All children"))


def point_row(terms: Terms, point: Point, middle: Sequence[Cell]) -> Row:
    date = cells.number(terms.time(point.date))
    row = [label_cell(point), date, *middle, Cell(point.left_out or "")]
    return Row(row, "muted" if point.left_out else "")


def point_columns(terms: Terms, heading: Words, middle: Sequence[Column]) -> list[Column]:
    return [Column(heading, "label"), Column(terms.date_title), *middle, LEFT_OUT]


def estimates_table(
    terms: Terms, source: SourceResult, title: Words, notes: Sequence[Words] = ()
) -> Table:
    """Only the last rate has its interval. Rates that a model adds to given ones are not shown."""
    found = source.found

    def rate(point: Point, name: str) -> Rate:
        if point.rate(name).modelled and found.kind != "indirect":
            return Rate()
        return point.rate(name)

    names = [name for name in COLUMNS if any(rate(point, name).shown for point in found.points)]
    names = names or ["imr", "u5mr"]
    rows = [
        point_row(
            terms,
            point,
            [
                *(cells.estimate(rate(point, n)) for n in names),
                cells.limits(rate(point, names[-1])),
            ],
        )
        for point in found.points
    ]
    middle = [*(Column(COLUMNS[name]) for name in names), cells.INTERVAL]
    return cells.table(
        title, point_columns(terms, found.heading, middle), rows, [RATES_NOTE, *notes]
    )
