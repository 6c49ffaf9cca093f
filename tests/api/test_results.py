"""Showing and saving what the functions return."""

import json
import pickle
import tomllib

import pandas as pd
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import childmort
from support.commands import command, command_rows
from support.needs import need_pango

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")

COUNTS = """age_group,women,children_born,children_dead
15-19,2695,557,40
20-24,2095,2633,130
25-29,1828,4757,312
30-34,1605,6085,435
35-39,1362,6722,636
"""


@pytest.fixture
def census(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return pd.read_csv(write(COUNTS))


def formulas(path):
    cells = (cell for sheet in load_workbook(path) for row in sheet.iter_rows() for cell in row)
    return sum(cell.data_type == "f" for cell in cells)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("a.csv", None), ("a.json", None), ("a.txt", None), ("a.csv", "csv-semicolon")],
)
def test_a_table_is_saved_as_the_command_writes_it(name, wanted, census, tmp_path):
    childmort.estimate("census.csv", date=1976.7).save(name, wanted)
    options = ["--format", wanted] if wanted else []
    command("estimate", "census.csv", "--date", "1976.7", "-o", f"theirs-{name}", *options)
    assert (tmp_path / name).read_bytes() == (tmp_path / f"theirs-{name}").read_bytes()


def test_estimates_are_saved_as_a_live_workbook_with_their_settings(census):
    result = childmort.estimate(census, date=1976.7, method="trussell", family="south")
    result.save("census.xlsx")
    assert formulas("census.xlsx") > 100
    again = childmort.estimate("census.xlsx", method="trussell").to_frame()
    assert set(again.family) == {"south"}
    assert again.q5.tolist() == pytest.approx(result.to_frame().q5.tolist())


def test_what_a_workbook_cannot_show_is_saved_as_values_with_a_warning(census):
    result = childmort.estimate(census, date=1976.7, family="all")
    with pytest.warns(childmort.ChildmortWarning, match="plain values"):
        result.save("all.xlsx")
    assert formulas("all.xlsx") == 0
    assert pd.read_excel("all.xlsx", engine="openpyxl").shape == result.to_frame().shape


def test_estimates_are_saved_as_a_report(census):
    need_pango()
    childmort.estimate(census, date=1976.7, method="trussell", family="south").save("report.pdf")
    text = " ".join(page.extract_text() for page in PdfReader("report.pdf").pages)
    assert "Trussell" in text and "South" in text


def test_a_file_that_was_read_is_never_written_over(census, tmp_path):
    result = childmort.estimate("census.csv")
    with pytest.raises(childmort.InputError, match="also the input"):
        result.save(tmp_path / "census.csv")
    assert (tmp_path / "census.csv").read_text() == COUNTS


def test_labels_stay_text_in_a_notebook(census):
    label = "<script>alert(1)</script>"
    page = childmort.estimate(census.assign(area=label), by="area")._repr_html_()
    assert "<script>" not in page and "&lt;script&gt;" in page


def test_a_result_can_be_sent_to_another_process(census):
    result = childmort.estimate(census, date=1976.7)
    assert pickle.loads(pickle.dumps(result)).to_records() == result.to_records()


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_warnings_can_be_pickled_as_any_text_can(census, protocol):
    warnings = childmort.estimate(census).warnings
    assert warnings
    assert pickle.loads(pickle.dumps(warnings, protocol)) == warnings


def test_the_rows_of_examples_hold_plain_text():
    """Libraries such as PyYAML refuse a subclass of str."""
    rows = childmort.examples().to_records()
    assert {type(cell) for row in rows for cell in row.values()} == {str}


def test_a_saved_report_says_which_function_has_the_setting_that_it_advises(census, tmp_path):
    result = childmort.estimate(census, date=1976.7, method="trussell")
    advice = r'kind="census" \(in childmort\.report\(\)\)'
    with pytest.warns(childmort.ChildmortWarning, match=advice):
        result.save(tmp_path / "report.html")


def test_the_chart_shows_the_rate_that_is_asked_for(census):
    from matplotlib import pyplot

    result = childmort.estimate(census, date=1976.7, method="trussell")
    axes = result.plot(rate="q1")
    drawn = {round(y, 6) for line in axes.lines for y in line.get_ydata()}
    pyplot.close(axes.figure)
    assert {round(1000 * q, 6) for q in result.to_frame().q1} <= drawn


def test_a_report_of_a_frame_has_the_trend_of_its_file(census, tmp_path):
    result = childmort.report(census, date=1976.7, title="Panama", output="frame.html")
    assert result.to_records() == childmort.report("census.csv", date=1976.7).to_records()
    result.save("again.html")
    assert (tmp_path / "again.html").read_text("utf-8") == (tmp_path / "frame.html").read_text(
        "utf-8"
    )
    result.save("trend.json")
    assert json.loads((tmp_path / "trend.json").read_text()) == result.to_records()
    assert "U5MR" in result.to_text()


def test_a_batch_of_reports_tells_which_region_failed(census, tmp_path):
    regions = pd.concat([census.assign(region="North"), census.assign(region="South", women=-1)])
    with pytest.warns(childmort.ChildmortWarning, match="'South' has no report"):
        result = childmort.report(regions, date=1976.7, by="region", output="{}.html")
    north, south = result.to_records()
    assert (north["file"], north["error"], south["file"]) == ("North.html", None, None)
    assert [path.name for path in tmp_path.glob("*.html")] == ["North.html"]


def test_a_workbook_can_be_saved_twice(census):
    book = childmort.workbook(census, date=1976.7, kind="districts", output="first.xlsx")
    book.save("second.xlsx")
    assert command_rows("estimate", "first.xlsx") == command_rows("estimate", "second.xlsx")
    assert formulas("second.xlsx") == formulas("first.xlsx") > 0


def test_a_study_file_finds_its_sources_from_where_it_is_saved(census, tmp_path):
    (tmp_path / "studies").mkdir()
    draft = childmort.study("census.csv")
    draft.save("studies/study.toml")
    saved = tomllib.loads((tmp_path / "studies/study.toml").read_text("utf-8"))
    assert saved["source"][0]["file"] == "../census.csv"
    with pytest.raises(childmort.InputError, match="may hold your edits"):
        draft.save("studies/study.toml")
    with pytest.raises(childmort.InputError, match="Save the data in a file"):
        childmort.study(census)


def test_a_name_that_tells_no_format_is_refused(census, tmp_path):
    with pytest.raises(childmort.InputError, match="savefig"):
        childmort.estimate(census).save("chart.png")
    assert not (tmp_path / "chart.png").exists()
