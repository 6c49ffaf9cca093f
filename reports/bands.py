"""A long table's rows, joined in bands of five for WeasyPrint.

WeasyPrint takes its time for each cell and for each line of text, however short. A band is one
row of the page's table, and each of its cells holds a line for each of the five rows. Neighbouring
columns of numbers share a cell, where spaces keep them apart. That needs the widths of our font, so
it is not done in an office's own style, or on a computer that lacks the font.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

from matplotlib.font_manager import fontManager

from ..words.language import Language
from .document import Row, Table
from .widths import NUMERIC, Widths

LONG = 400
"""A table with more rows than this is printed in bands."""
_ROWS_IN_BAND = 5
_OUR_FONTS = ("Helvetica", "Arial", "Liberation Sans")


@dataclass(frozen=True)
class BandCell:
    text: str
    style: str
    span: int


@dataclass(frozen=True)
class Band:
    style: ClassVar = "band"
    cells: Sequence[BandCell]


def banded_sections(
    table: Table, widths: Widths, language: Language, *, paper: str, in_our_font: bool
) -> list[list[Row | Band]]:
    """Return the table's sections, with the plain rows joined into bands.

    The lines of a band never wrap, so that they stay level. A row whose words need a second line
    therefore stands alone.
    """
    wordy = [i for i, column in enumerate(table.columns) if column.style not in NUMERIC]
    shared = [[place] for place in range(len(table.columns))]
    if in_our_font:
        shared = _places_of_cells(table)

    def can_join(row: Row) -> bool:
        return not row.style and all(
            widths.fits_one_line(language.say(row.cells[i].text), i) for i in wordy
        )

    def line(row: Row, places: Sequence[int]) -> str:
        first, *others = (language.say(row.cells[place].text) for place in places)
        return first + "".join(
            widths.filled(text, place, paper)
            for text, place in zip(others, places[1:], strict=True)
        )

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
    """The columns of each cell of a band: all the neighbours that hold numbers, or one of words."""
    cells: list[list[int]] = []
    all_places = range(len(table.columns))
    for is_numeric, run in groupby(all_places, lambda place: table.columns[place].style in NUMERIC):
        if is_numeric:
            cells.append(list(run))
        else:
            cells += [[place] for place in run]
    return cells


def has_our_font() -> bool:
    """Whether this computer has one of the style sheet's fonts, which all have the same widths."""
    return any(font.name in _OUR_FONTS for font in fontManager.ttflist)
