"""A long table's rows, joined in bands of five for WeasyPrint.

WeasyPrint takes its time for each cell and for each line of text, however short. A band is one
row of the page's table, and each of its cells holds a line for each of the five rows. Two columns
of numbers share a cell, where spaces keep them apart. With no more than two, a number stays under
its heading even in a font of other widths.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from ..words.language import Language
from .document import Row, Table
from .widths import NUMERIC, Widths

LONG = 400
"""A table with more rows than this is printed in bands."""
_ROWS_IN_BAND = 5


@dataclass(frozen=True)
class BandCell:
    text: str
    style: str
    span: int


@dataclass(frozen=True)
class Band:
    style: ClassVar = "band"
    cells: Sequence[BandCell]


def banded_sections(table: Table, widths: Widths, language: Language) -> list[list[Row | Band]]:
    """Return the table's sections, with the plain rows joined into bands.

    The lines of a band never wrap, so that they stay level. A row whose words need a second line
    therefore stands alone.
    """
    wordy = [i for i, column in enumerate(table.columns) if column.style not in NUMERIC]
    shared = _places_of_cells(table)

    def can_join(row: Row) -> bool:
        return not row.style and all(
            widths.fits_one_line(language.say(row.cells[i].text), i) for i in wordy
        )

    def line(row: Row, places: Sequence[int]) -> str:
        first, *others = (language.say(row.cells[place].text) for place in places)
        return first + "".join(map(widths.filled, others, places[1:]))

    def band(rows: Sequence[Row]) -> Band:
        cells = []
        for places in shared:
            text = "\n".join(line(row, places) for row in rows).rstrip("\n")
            cells.append(BandCell(text, table.columns[places[0]].style, len(places)))
        return Band(cells)

    def banded(rows: Sequence[Row]) -> Iterator[Row | Band]:
        waiting: list[Row] = []
        for row in rows:
            joins = can_join(row)
            if waiting and (not joins or len(waiting) == _ROWS_IN_BAND):
                yield band(waiting)
                waiting = []
            if joins:
                waiting.append(row)
            else:
                yield row
        if waiting:
            yield band(waiting)

    return [list(banded(rows)) for rows in table.sections]


def _places_of_cells(table: Table) -> list[list[int]]:
    """The columns of each cell of a band: a pair of neighbours that hold numbers, or one alone."""
    cells: list[list[int]] = []
    awaits_partner = False
    for place, column in enumerate(table.columns):
        is_numeric = column.style in NUMERIC
        if is_numeric and awaits_partner:
            cells[-1].append(place)
            awaits_partner = False
        else:
            cells.append([place])
            awaits_partner = is_numeric
    return cells
