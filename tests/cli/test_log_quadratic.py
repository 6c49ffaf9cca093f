"""The setting that adds the log-quadratic model's rates to the indirect estimates."""

import math

import openpyxl
import pytest

import childmort

MALAWI = ("estimate", "--example", "malawi")
ADDED = ["log_quadratic"] + [
    f"{rate}_modelled{limit}" for rate in ("neonatal", "q1") for limit in ("", "_lower", "_upper")
]


def neonatal_in_model_a(q5):
    """With the coefficients of both sexes at 28 days."""
    h = math.log(q5)
    return math.exp(-2.296143 + 0.232502 * h - 0.085315 * h**2)


def test_the_new_columns_come_last_and_the_others_stay(rows):
    plain = rows(*MALAWI, "--method", "all")
    modelled = rows(*MALAWI, "--method", "all", "--log-quadratic", "B")
    for before, after in zip(plain, modelled, strict=True):
        assert list(after) == [*before, *ADDED]
        assert before.items() <= after.items()
        assert (after["q1_modelled"] is None) == (after["q5"] is None)


def test_each_rate_is_from_its_rows_q5_and_is_flagged_beyond_the_model(rows):
    every = rows(*MALAWI, "--method", "trussell", "--log-quadratic", "a")
    for row in every:
        assert row["neonatal_modelled"] == pytest.approx(neonatal_in_model_a(row["q5"]))
        assert ("outside-model-range" in str(row["flags"])) == (row["q5"] > 0.15)
    assert {row["q5"] > 0.15 for row in every} == {True, False}


def test_a_corrected_q5_is_used_where_there_is_one(rows):
    every = rows(*MALAWI, "--method", "trussell", "--log-quadratic", "a", "--correct")
    assert every[1]["q5_corrected"] != every[1]["q5"]
    for row in every:
        q5 = row["q5_corrected"] or row["q5"]
        assert row["neonatal_modelled"] == pytest.approx(neonatal_in_model_a(q5))


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
def test_a_workbook_says_that_it_has_no_formulas_for_the_model(tmp_path):
    result = childmort.estimate(example="malawi", log_quadratic="b")
    with pytest.warns(childmort.ChildmortWarning, match="no formulas for the log-quadratic"):
        result.save(tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets[0]
    assert any("neonatal_modelled" in row for row in sheet.values)


def test_an_unknown_pattern_is_refused_with_the_choices(refusal):
    assert "western-africa or south-asia" in refusal(*MALAWI, "--log-quadratic", "sahel")
