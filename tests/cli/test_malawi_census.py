"""Malawi's 2018 census tables, as the National Statistical Office publishes them."""

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader

from childmort.inputs import InputError, read_table
from support.forms import book, counts_of
from support.needs import need_pango, shared
from support.pages import words
from support.tables import column, csv_text

SUBTOTALS = ["Malawi", "Northern Region", "Central Region", "Southern Region"]


@pytest.fixture(scope="module")
def path():
    return shared("samples/malawi-2018-census.xlsx")


@pytest.fixture(scope="module")
def sheet(path):
    return list(
        openpyxl.load_workbook(path, data_only=True)["Table B1"].iter_rows(values_only=True)
    )


@pytest.fixture(scope="module")
def blocks(sheet):
    """Columns C to L, for ages 15 to 64. A block's name is two rows above its 15-19."""
    starts = [i for i, row in enumerate(sheet) if str(row[1]).strip() == "15-19"]
    return {
        sheet[i - 2][1].strip(): np.array(
            [[0 if cell == "-" else cell for cell in row[2:]] for row in sheet[i : i + 10]], float
        ).T
        for i in starts
    }


@pytest.mark.parametrize(("sex", "shift"), [(None, 0), ("male", 1), ("female", 2)])
def test_every_block_is_read_from_its_own_cells(path, blocks, sex, shift):
    dataset = read_table(path, sex=sex)
    assert [table.labels["District"] for table in dataset.tables] == list(blocks)
    assert len(blocks) == 32 + len(SUBTOTALS)
    expected = [block[[0, 1 + shift, 7 + shift]] for block in blocks.values()]
    np.testing.assert_array_equal(counts_of(dataset), expected)


@pytest.mark.parametrize("kind", ["xls", "ods", "csv"])
def test_it_reads_the_same_when_saved_otherwise(path, sheet, write, kind):
    cells = [["" if cell is None else cell for cell in row] for row in sheet]
    content = csv_text(cells[1:], cells[0], ";") if kind == "csv" else book(sheet, kind)
    np.testing.assert_array_equal(
        counts_of(read_table(write(content))), counts_of(read_table(path))
    )


def test_the_births_of_the_last_year_are_not_taken_for_children_ever_born(path):
    with pytest.raises(InputError, match="seems to count only some"):
        read_table(path, sheet="Table B2")


def test_estimate_gives_each_district_what_its_clean_table_gives(path, blocks, rows, write):
    found = rows("estimate", path, "--method", "trussell")
    ages = [f"{age}-{age + 4}" for age in range(15, 65, 5)]
    clean = write(csv_text(zip(ages, *blocks["Mulanje"][[0, 1, 4]], strict=True)))
    mulanje = [row for row in found if row["District"] == "Mulanje"]
    assert column(mulanje, "q5") == column(rows("estimate", clean, "--method", "trussell"), "q5")
    assert {*column(found, "District")} == {*blocks}


def test_the_report_counts_each_woman_once_and_ranks_the_districts(path, blocks, run, tmp_path):
    status, _, err = run("report", path, "--date", "2018-09-03", "-o", "malawi.html")
    assert status == 0, err
    page = (tmp_path / "malawi.html").read_text(encoding="utf-8")
    women, born = blocks["Malawi"][:2, 0]
    assert f"15–19 {women:,.0f} {born:,.0f}" in words(page)
    areas = words(page, "areas")
    assert "of the 32 areas" in areas
    assert [name for name in blocks if name not in areas] == SUBTOTALS


def test_the_index_counts_each_child_once(path, blocks, rows):
    found = {row["District"]: row for row in rows("index", path, "--by", "District")}
    assert found["Malawi"]["index"] == pytest.approx(1)
    assert found["Malawi"]["children_dead"] == blocks["Malawi"][7, :7].sum()


def test_no_text_is_printed_twice_or_lost_around_the_large_figures(path, run, tmp_path):
    need_pango()
    outlines = shared("samples/malawi-32-districts.geojson")
    options = ["--date", "2018-09-03", "--title", "Malawi", "--map", outlines]
    assert run("report", path, *options, "-o", "malawi.pdf")[0] == 0
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "malawi.pdf").pages)
    text = " ".join(text.split())
    assert text.count("Areas that are close in the ranking") == 1
    assert text.count("Each family of model life tables assumes") == 1
