"""The maternal age cohort method among the others, and in a study."""

import pytest

import childmort
from childmort.analysis import Correction, Settings, analyse, records
from childmort.inputs import InputError, read_example
from support.studies import census_rows, falling, write_rows
from support.workbooks import labelled, numbers, values

METHOD = "maternal-age-cohort"


def test_young_mothers_are_not_corrected_twice():
    with pytest.raises(InputError, match="belongs to the method"):
        Settings(methods=[METHOD], correction=Correction())
    settings = Settings(methods=["trussell", METHOD], correction=Correction())
    rows = records(analyse(read_example("panama"), settings))
    assert {row["method"] for row in rows} == {"trussell", METHOD}
    assert {row["method"] for row in rows if row["q5_corrected"]} == {"trussell"}


def test_a_report_sets_young_mothers_aside_and_says_what_is_left_out_and_borrowed(tmp_path):
    census = write_rows(tmp_path / "census.csv", census_rows(falling(0.1)))
    childmort.report(census, date=2020.5, kind="census", method=METHOD).save(
        tmp_path / "report.html"
    )
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in ("Maternal age cohort, West", "are left out", "are borrowed", "Rajaratnam"):
        assert words in page
    assert "Mothers under 25" in page
    assert "not corrected" not in page


def test_the_method_alone_is_saved_as_live_formulas(tmp_path):
    result = childmort.estimate(example="panama", method=METHOD, family="south")
    result.save(tmp_path / "a.xlsx")
    shown = labelled(values(tmp_path / "a.xlsx"), "Maternal age cohort", "Infant mortality, q(1)")
    assert numbers(shown) == pytest.approx(result.to_frame()["q1"].tolist())
    assert ("Maternal age cohort", "C5") in values(tmp_path / "a.xlsx", formulas=True)


def test_naming_all_the_released_methods_still_runs_those_that_the_data_allow():
    released = "feeney-worksheet feeney trussell palloni-heligman brass brass-decline "
    released += "trussell-changing first-birth marriage"
    rows = records(analyse(read_example("panama"), Settings(methods=released.split())))
    assert {row["method"] for row in rows} == {*released.split()[:5]}
