"""R's files. Those of births are invented; r/make.R wrote the others."""

import contextlib
import datetime
import gzip
import struct
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from childmort.inputs import InputError
from childmort.inputs.formats import r_data
from childmort.inputs.source import source_of

FILES = Path(__file__).with_name("r")
KINDS = gzip.decompress((FILES / "kinds.rds").read_bytes())


def columns_of(path, **options):
    file = source_of(path, **options).file
    return {column.name: column for column in file.read(range(len(file.names)))}


@pytest.mark.parametrize("name", ["births.rds", "births.rda"])
def test_births_give_the_rate_that_is_known_for_them(rows, name):
    latest = next(row for row in rows("direct", FILES / name) if row["indicator"] == "u5mr")
    assert round(1000 * latest["q"], 1) == 125.9


@pytest.mark.parametrize("name", ["kinds.rds", "kinds-version-2.rds"])
def test_each_kind_of_column_has_the_values_that_r_was_given(name):
    columns = columns_of(FILES / name)
    day = datetime.date
    assert {name: column.cells for name, column in columns.items()} == {
        "row": [1, 2, 3, 4],
        "labelled": ["yes", "no", None, 9],
        "factor": ["0", "2", None, "0"],
        "ordered": ["high", "low", "low", "high"],
        "whole": [1, None, 3, 4],
        "logical": [True, False, None, True],
        "text": ["Bié", "Uíge", None, "NA"],
        "deferred": ["10", None, "100000", "10"],
        "date": [day(2012, 3, 14), None, day(1969, 12, 31), day(2015, 1, 20)],
        "declared": ["one", None, None, 2],
        "nested": [None] * 4,
    }
    assert columns["labelled"].numbers()[:2].tolist() == [1, 0]
    assert columns["ordered"].ordered and columns["ordered"].values == ["low", "high"]


def test_one_of_several_data_frames_is_chosen_as_a_sheet_is():
    with pytest.raises(InputError, match=r"several data frames. Choose 'first', .* with --sheet"):
        columns_of(FILES / "several.rda")
    assert columns_of(FILES / "several.rda", sheet="second")["women"].cells == [91, 81]
    assert columns_of(FILES / "list.rds")["women"].cells == [90, 80]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("endless.rds", "declares more than the limit of 20,000,000"),
        ("vector.rds", "holds no data frame"),
        ("ascii.rds", "not in R's usual binary format"),
    ],
)
def test_what_cannot_serve_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        columns_of(FILES / name)


@pytest.mark.parametrize("kind", [13, 14, 16, 19], ids=["whole", "real", "text", "list"])
@pytest.mark.parametrize("length", [2**31 - 1, -1])
def test_a_vector_that_declares_a_huge_length_is_refused(write, kind, length):
    content = b"X\n" + struct.pack(">5i", 2, 0x40000, 0x20300, kind, length)
    with pytest.raises(InputError, match="declares"):
        columns_of(write(content))


def test_a_file_that_is_cut_off_anywhere_is_refused(write):
    for end in range(8, len(KINDS), 23):
        with pytest.raises(InputError, match="cut off"):
            columns_of(write(KINDS[:end]))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.integers(0, len(KINDS) - 1), st.integers(0, 255))
def test_a_damaged_file_is_read_or_refused(write, place, byte):
    with contextlib.suppress(InputError):
        columns = columns_of(write(KINDS[:place] + bytes([byte]) + KINDS[place + 1 :]))
        assert len({len(column.cells) for column in columns.values()}) == 1


def test_without_the_library_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setattr(r_data, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"write_dta.*pip install rdata"):
        columns_of(FILES / "births.rds")
