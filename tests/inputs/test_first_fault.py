"""Whole columns are checked at once, and the fault reported is still the first in the file."""

import pytest

from childmort.inputs import InputError, read_table
from support.tables import HEADER, ROWS, changed, csv_text


@pytest.mark.parametrize(
    ("early", "late", "message"),
    [
        ((3, "x"), (1, "y"), r"D3 .*'x' is not a count"),
        ((1, 1), (3, 99999), r"B3 .*1 women cannot have borne 2819"),
        ((3, 99999), (1, 1), r"D3 .*more children are surviving"),
    ],
)
def test_an_earlier_row_comes_before_an_earlier_column_or_check(write, early, late, message):
    rows = changed(1, *early)
    rows[5][late[0]] = late[1]
    with pytest.raises(InputError, match=message):
        read_table(write(csv_text(rows)))


def test_an_earlier_table_comes_before_an_earlier_row(write):
    hills, coast = ([[name, *row] for row in ROWS] for name in ("Hills", "Coast"))
    path = write(csv_text([*hills, *coast, coast[2], hills[3]], ["district", *HEADER]))
    with pytest.raises(InputError, match="30-34 is repeated in 'Hills', after cell B5"):
        read_table(path, by=["district"])
