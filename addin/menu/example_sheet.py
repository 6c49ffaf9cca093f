"""The sheet that the command Insert an example adds."""

from ...words.text import Text
from ...workbooks.xlsx import styles
from ...workbooks.xlsx.book import Book
from ...workbooks.xlsx.sheet import Ref
from ..demonstration import write_array_formula
from ..examples import DATA
from ..functions import FUNCTIONS

FUNCTION = "CM_TRUSSELL"
TABLE = Ref("", 4, 1, rows=8, columns=5).address

_HEADERS = (
    Text("Age group"),
    Text("Women"),
    Text("Children born"),
    Text("Children surviving"),
    Text("Date"),
)
"""In English, the headers are the names that the manual uses."""
_DATE = 1973.94
_COLUMNS = "years_before, q1, q5, flags"
"""None is a header of input, so that the whole sheet can still be read as one table."""


def example_sheet(stored_name: str) -> bytes:
    """A workbook of that one sheet. ``stored_name`` is the function's."""
    book = Book()
    sheet = book.sheet(Text("Example"))
    note = Text(
        "The census of the Gilbert and Ellice Islands, 1973, from Feeney (1976). Beside it, one "
        "formula gives infant (q1) and under-five (q5) mortality, as probabilities."
    )
    sheet.begin(sheet.name, note, [15, 10, 20, 21, 10, 4, 14, 10, 10, 18])
    header, *rows = DATA["census_1973"][1]()
    table = [[*header, "date"], *([*row, _DATE] for row in rows)]
    if book.wording.code != "en":
        table[0] = [sheet.say(text) for text in _HEADERS]
    sheet.headers(4, [str(text) for text in table[0]])
    for row, values in enumerate(table[1:], 5):
        for column, value in enumerate(values, 1):
            assert isinstance(value, str | float)
            look = styles.LABEL if isinstance(value, str) else styles.VALUE
            sheet.put(row, column, value, look)
    result = FUNCTIONS[FUNCTION](table, None, None, None, None, _COLUMNS)
    write_array_formula(
        sheet, Ref(sheet.name, 4, 7), f'{stored_name}({TABLE},,,,,"{_COLUMNS}")', result
    )
    return book.content()
