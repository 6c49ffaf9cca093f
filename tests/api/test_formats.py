"""Text that is written by columns is what the standard library writes row by row."""

import csv
import io
import json

import numpy as np

from childmort.analysis.blocks import as_blocks, as_records, objects
from childmort.api.text.formats import as_csv, csv_pieces, json_pieces, semicolon_csv_pieces

ROWS = [
    {"name": 'Côte "d", 100%s', "50%": 1, "zero": 0.0},
    {"name": "two\nlines", "50%": 1.0, "zero": -0.0},
    {"name": "", "50%": None, "zero": None},
]


def by_library(rows):
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([rows[0], *(row.values() for row in rows)])
    return stream.getvalue()


def test_numbers_of_every_size_have_the_digits_that_python_gives():
    random = np.random.default_rng(1)
    values = random.uniform(-1, 1, 5000) * 10.0 ** random.integers(-8, 19, 5000)
    edges = [0.0, -0.0, np.nan, 1e-4, 1e15, 1e16, 1976.7, 5e-324, *2.0 ** np.arange(-20, 60)]
    values = np.concatenate([values, edges, np.nextafter(edges, 0)])
    block = {"name": objects(["a"] * len(values)), "value": values, "other": values[::-1]}
    rows = as_records(block)
    expected = by_library(rows)
    assert "".join(csv_pieces([block])) == expected
    with_commas = expected.replace(",", ";").replace(".", ",")
    assert "".join(semicolon_csv_pieces([block])) == "\ufeff" + with_commas
    assert "".join(json_pieces([block])) == json.dumps(rows, indent=1) + "\n"


def test_text_is_quoted_and_equal_numbers_keep_their_own_forms():
    assert as_csv(ROWS) == by_library(ROWS)


def test_json_may_have_no_rows_or_rows_with_other_columns():
    for rows in ([], [*ROWS, {"other": 2}, *ROWS]):
        expected = json.dumps(rows, indent=1, ensure_ascii=False) + "\n"
        assert "".join(json_pieces(as_blocks(rows))) == expected
