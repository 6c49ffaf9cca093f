"""A compressed file gives what it would give unpacked."""

import bz2
import gzip
import lzma
import tempfile

import pandas as pd
import pyreadstat
import pytest

from childmort.inputs import InputError, read_table
from childmort.inputs.files import compression
from childmort.inputs.files.opening import MEGABYTE
from childmort.inputs.formats import detection
from support.forms import counts_of
from support.tables import BORN, DEAD, WOMEN, csv_text

PACKERS = [gzip.compress, bz2.compress, lzma.compress]
RECORDS = pd.DataFrame(
    {
        "age": [*range(15, 50)] * 40,
        "children_born": [0, 0, 1, 1, 2, 2, 3, 3] * 175,
        "children_dead": [0, 0, 0, 1] * 350,
    }
)
SUMS = [[[200] * 7, [300] * 7, [50] * 7]]


@pytest.fixture
def temporary(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("temporary")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.mark.parametrize("pack", PACKERS)
def test_a_table_is_read_and_leaves_no_copy(write, temporary, pack):
    dataset = read_table(write(pack(csv_text().encode()), "census.csv.gz"))
    assert counts_of(dataset).tolist() == [[[*WOMEN], [*BORN], [*DEAD]]]
    assert dataset.source == "census.csv.gz"
    assert not [*temporary.iterdir()]


@pytest.mark.parametrize("save", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_stata_and_spss_files_are_read_as_ipums_delivers_them(write, tmp_path, save):
    save(RECORDS, str(tmp_path / "plain"))
    path = write(gzip.compress((tmp_path / "plain").read_bytes()), "extract.gz")
    assert counts_of(read_table(path)).tolist() == SUMS


def test_a_whole_census_is_counted_from_one_file_or_from_parts(write, tmp_path, monkeypatch):
    monkeypatch.setattr(detection, "LARGE", 3_000)
    whole = write(gzip.compress(RECORDS.to_csv(index=False).encode()))
    (tmp_path / "parts").mkdir()
    RECORDS[:1000].to_csv(tmp_path / "parts/1.csv.gz", index=False)
    RECORDS[1000:1300].to_csv(tmp_path / "parts/2.csv", index=False)
    RECORDS[1300:].to_csv(tmp_path / "parts/3.csv.gz", index=False)
    assert counts_of(read_table(whole)).tolist() == SUMS
    assert counts_of(read_table(tmp_path / "parts")).tolist() == SUMS


@pytest.mark.parametrize("pack", PACKERS)
def test_a_cut_off_or_damaged_file_is_refused(write, temporary, pack):
    whole = pack(RECORDS.to_csv().encode())
    for content in (whole[:-5], whole[:200], whole[:200] + b"\xff\0\xff" + whole[203:]):
        with pytest.raises(InputError, match=r"census\.csv: this compressed file is cut off"):
            read_table(write(content))
    assert not [*temporary.iterdir()]


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(write, temporary):
    path = write(gzip.compress(b"0" * 10 * MEGABYTE) * 50)
    with pytest.raises(InputError, match=r"more than 100 MB, past the limit of 100 times"):
        read_table(path)
    assert not [*temporary.iterdir()]


def test_the_parts_of_a_folder_share_what_may_be_unpacked_freely(write, tmp_path, monkeypatch):
    monkeypatch.setattr(detection, "LARGEST_TABLE", 3 * MEGABYTE)
    for name in "ab":
        write(gzip.compress(b"0" * 2 * MEGABYTE), name)
    with pytest.raises(InputError, match="past the limit of 100 times"):
        read_table(tmp_path)


def test_the_limit_on_a_table_holds_for_what_is_unpacked(write, monkeypatch):
    monkeypatch.setattr(detection, "LARGE", 3_000)
    monkeypatch.setattr(compression, "LARGEST_TABLE", MEGABYTE)
    with pytest.raises(InputError, match="larger than the limit of 1 MB"):
        read_table(write(gzip.compress(csv_text().encode() + b"\n" * MEGABYTE)))
