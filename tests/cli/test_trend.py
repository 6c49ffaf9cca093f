"""The commands trend and families, and the methods that need two censuses."""

import numpy as np
import openpyxl
import pyreadstat
import pytest

from childmort.inputs import read_example
from support.needs import shared
from support.tables import HEADER, ROWS, column, csv_text

GILBERT = "--example", "gilbert-ellice"


def test_changing_fertility_from_two_files_is_that_from_one(rows, write):
    first = read_example("gilbert-ellice-1968").tables[0].counts
    cells = zip(
        first.age_groups,
        first.women,
        first.children_born,
        first.children_born - first.children_dead,
        strict=True,
    )
    files = (
        write(csv_text()),
        "--date",
        "1973-12-08",
        "--earlier",
        write(csv_text(cells), "old.csv"),
    )
    found = rows(
        "estimate", *files, "--earlier-date", "1968-12-05", "--method", "trussell-changing"
    )
    assert found == rows("estimate", *GILBERT, "--method", "trussell-changing")
    ratio = (553 / 2778) / (2819 / 2643)
    assert found[1]["qx"] == pytest.approx((1.1838 - 0.8901 * ratio) * (1 - 2516 / 2819))


def test_changing_fertility_from_a_births_file(rows):
    path = shared("samples/dhs-model-births.dta")
    births = pyreadstat.read_dta(path)[0].query("v013 == 3")
    months = births.v008 - births.b3
    ratio = np.average((months > 60) + 0.5 * (months == 60), weights=births.v005)
    row = rows("estimate", path, "--method", "trussell-changing")[2]
    assert row["qx"] == pytest.approx(
        (1.1776 - 0.3828 * ratio) * np.average(births.b5 == 0, weights=births.v005)
    )
    assert (row["mean_parity"], row["interval_method"]) == (None, "jackknife")


def test_trend_gives_feeneys_levels_and_marks_extrapolation(rows):
    options = (
        "--method",
        "feeney-worksheet",
        "--form-rounding",
        "--at",
        1968.9,
        "--at",
        1980.0,
        "--over",
        "1965-69",
    )
    found = [row for row in rows("trend", *GILBERT, *options) if row["approach"] == "successive"]
    at, late, over = (row for row in found if row["measure"].startswith("level-"))
    # He has 97.4 and 102.6, from a level rounded to 117 and dated 1963.6 in place of 1963.5.
    assert (at["q1"], over["q1"]) == pytest.approx((0.0974, 0.1026), abs=0.0006)
    assert (over["start"], over["end"], over["flags"], late["flags"]) == (
        1965,
        1970,
        None,
        "extrapolated",
    )
    # By hand: Display 2's slope in Q for ages 20-24, times the binomial error of each census.
    slopes, q, born = (
        (-44.7 + 30.5 * np.array([86 / 3, 88 / 3])) / 1000,
        np.array([354 / 2659, 303 / 2819]),
        np.array([2659, 2819]),
    )
    se = np.sqrt(slopes**2 @ (q * (1 - q) / born)) / 5.1
    assert found[0]["q1_upper"] - found[0]["q1"] == pytest.approx(1.96 * se, rel=1e-3)


def test_families_are_ranked_and_each_gives_its_estimates(rows):
    # West, level 13, both sexes.
    found = rows("families", "--example", "panama", "--q1", 129.1, "--q5", 191.19)
    assert (found[0]["family"], found[0]["rank"], len(found)) == ("west", 1, 63)
    assert found[3]["q5"] == pytest.approx(0.0718, abs=5e-5)
    assert (
        column(rows("families", "--q1", 0.1291, "--q5", 0.19119), "family")
        == column(found, "family")[::7]
    )


def test_a_census_is_not_compared_with_itself(rows, refusal, tmp_path):
    book, dates = openpyxl.Workbook(), ("--date", 1973.9, "--earlier-date", 1968.9)
    for name, factor in (("old", 0.98), ("new", 1)):
        sheet = book.create_sheet(name)
        for row in [HEADER, *([*counts[:3], factor * counts[3]] for counts in ROWS)]:
            sheet.append(row)
    book.save(tmp_path / "two.xlsx")
    options = "trend", "two.xlsx", "--sheet", "new", *dates, "--earlier-sheet"
    assert rows(*options, "old")[0]["q1"] > 0
    assert "the same counts" in refusal(*options, "new")


def test_censuses_of_different_women_are_doubted(run, write):
    married = write(csv_text([["15-19", 900, 464, 400], *ROWS[1:]]), "old.csv")
    files = write(csv_text()), "--date", 1973.9, "--earlier", married, "--earlier-date", 1968.9
    assert "very unequally" in run("estimate", *files, "--method", "trussell-changing")[2]
    assert "unequally" not in run("estimate", *GILBERT, "--method", "trussell-changing")[2]


def test_a_trend_names_the_ages_that_it_has_and_keeps_feeneys_flags(rows, write):
    low = [[age, women, born, born * 0.98] for age, women, born, _ in ROWS[:4]]
    files = (
        write(csv_text(low)),
        "--date",
        1983.9,
        "--earlier",
        write(csv_text(ROWS[:4]), "old.csv"),
    )
    found = rows("trend", *files, "--earlier-date", 1973.9)
    assert column(found, "age_group")[:5] == ["20-24", "25-29", "30-34", "20-34", "25-34"]
    assert (found[-1]["age_group"], found[-1]["flags"]) == ("25-34", "outside-method-range")
