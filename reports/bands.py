"""A long table's rows, joined in bands of five for WeasyPrint.

WeasyPrint spends more time on a cell's box and border than on its text. A band is one row of
the page's table, and each of its cells holds a line for each of the five rows.
"""

from collections.abc import Iterator, Sequence

from .document import Cell, Row, Table
from .language import Language
from .widths import NUMERIC, Widths

LONG = 400
"""A table with more rows than this is printed in bands."""
_ROWS_IN_BAND = 5


def banded_sections(table: Table, widths: Widths, language: Language) -> list[list[Row]]:
    """Return the table's sections, with the plain rows joined into rows of the style "band".

    The lines of a band never wrap, so that they stay level. A row whose words need a second line
    therefore stands alone.
    """
    wordy = [i for i, column in enumerate(table.columns) if column.style not in NUMERIC]

    def can_join(row: Row) -> bool:
        return not row.style and all(
            widths.fits_one_line(language.say(row.cells[i].text), i) for i in wordy
        )

    def banded(rows: Sequence[Row]) -> Iterator[Row]:
        waiting: list[Row] = []
        for row in rows:
            joins = can_join(row)
            if waiting and (not joins or len(waiting) == _ROWS_IN_BAND):
                yield _band(waiting, language)
                waiting = []
            if joins:
                waiting.append(row)
            else:
                yield row
        if waiting:
            yield _band(waiting, language)

    return [list(banded(rows)) for rows in table.sections]


def _band(rows: Sequence[Row], language: Language) -> Row:
    columns = zip(*(row.cells for row in rows), strict=True)
    texts = ("\n".join(language.say(cell.text) for cell in cells) for cells in columns)
    return Row([Cell(text.rstrip("\n")) for text in texts], "band")
