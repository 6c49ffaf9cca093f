"""Estimates by time since first birth, and by duration of marriage."""

import numpy as np
import pyreadstat
import pytest

from childmort import calc
from childmort.inputs import read_table
from support.needs import shared
from support.tables import HEADER, ROWS, column, csv_text

DURATIONS = [["0-4", 1000, 900, 820], ["5-9", 900, 2340, 2080], ["10-14", 800, 3200, 2790]]
SIMULATED = "--example", "simulated"


def test_first_births_are_tabulated_from_a_dhs_file(rows):
    path = shared("samples/dhs-model-women.sav")
    mothers = pyreadstat.read_sav(path)[0].query("60 <= v008 - v211 < 120")
    row = rows("estimate", path, "--method", "first-birth")[1]
    assert (row["duration_group"], row["age_group"]) == ("5-9", None)
    assert row["mean_parity"] == pytest.approx(np.average(mothers.v201, weights=mothers.v005))
    assert row["proportion_dead"] == pytest.approx(
        (mothers.v206 + mothers.v207) @ mothers.v005 / (mothers.v201 @ mothers.v005)
    )


def test_a_table_by_duration_gets_its_own_method(run, rows, write):
    others = [["25+", 10, 60, 50], ["Never married", 500, 4, 4], ["Total", 3210, 6504, 5744]]
    path = write(csv_text(DURATIONS + others, ["years_married", *HEADER[1:]]))
    assert column(rows("estimate", path), "method") == ["marriage"] * 3
    assert "derived-multipliers" in run("estimate", path)[2]
    named = write(csv_text(DURATIONS, ["Durée", *HEADER[1:]]), "named.csv")
    assert rows("estimate", named, "--column", "years_married=Durée") == rows("estimate", path)


def test_beside_ages_a_duration_is_a_label(rows, write):
    path = write(csv_text([[*row, "0-4"] for row in ROWS], [*HEADER, "years_married"]))
    assert (
        column(
            rows("estimate", path, "--by", "years_married", "--method", "trussell"), "years_married"
        )
        == ["0-4"] * 7
    )


@pytest.mark.parametrize(
    "command",
    [
        ("check",),
        ("trend", "--date", 2000),
        ("workbook", "-o", "a.xlsx"),
        ("estimate", "--method", "trussell"),
        ("estimate", "--mean-age", 27),
        ("estimate", "--correct"),
        ("model",),
        ("families",),
    ],
)
def test_what_needs_ages_refuses_a_table_by_duration(refusal, write, command):
    path = write(csv_text(DURATIONS, ["years_married", *HEADER[1:]]))
    assert refusal(command[0], path, *command[1:]).startswith("error: ")


def test_a_coefficient_file_overrides_the_model(rows, refusal, write):
    path = write(csv_text(DURATIONS, ["years_married", *HEADER[1:]]))
    coefficients = "family;years_married;a;b;c;e;f;g\nWest;5-9;1,125;-0,25;0;3;0;0\n"
    row = rows("estimate", path, "--date", 2000.5, "--coefficients", write(coefficients, "k.csv"))[
        1
    ]
    assert row["qx"] == pytest.approx((1.125 - 0.25 * 0.9 / 2.6) * 260 / 2340)
    assert (row["years_before"], row["flags"]) == (3, None)
    assert "cell D2" in refusal(
        "estimate", path, "--coefficients", write(coefficients.replace("-0,25", "x"), "k.csv")
    )


def wives(years):
    survey = calc.simulate(women=1500, clusters=30)
    born = np.bincount(survey.mother, minlength=1500)
    dead = np.bincount(survey.mother, survey.age_at_death >= 0, 1500)
    cells = zip(survey.age // 1, born, dead, map(years, survey.years_married), strict=True)
    return csv_text(
        [row for row in cells if row[3] is not None],
        ["age", "children_born", "children_dead", "years_married"],
    )


def test_durations_in_years_or_groups_need_no_single_women(write):
    forms = (
        lambda y: "" if y != y else int(y),
        lambda y: None if y != y else int(y),
        lambda y: "never married" if y != y else f"{int(y) // 5 * 5}-{int(y) // 5 * 5 + 4}",
    )
    first, *rest = (
        read_table(write(wives(form)), grouped_by="marriage").tables[0].counts for form in forms
    )
    for other in rest:
        np.testing.assert_array_equal(
            [other.women, other.children_dead], [first.women, first.children_dead]
        )


@pytest.mark.parametrize(
    ("years", "cause"),
    [
        (lambda y: 0 if y != y else int(y), "stand for never"),
        (lambda y: 0 if y != y else int(y) // 5 + 1, "never reaches 10"),
    ],
)
def test_codes_are_not_taken_for_years_of_marriage(refusal, write, years, cause):
    assert cause in refusal("estimate", write(wives(years)), "--method", "marriage")


def test_childless_wives_are_needed(rows, refusal, write):
    header, *lines = wives(lambda y: None if y != y else int(y)).splitlines()
    mothers = write("\n".join([header, *(line for line in lines if line.split(",")[1] != "0")]))
    assert "childless wives" in refusal("estimate", mothers, "--method", "marriage")
    table = csv_text([["0-4", 700, 900, 820], *DURATIONS[1:]], ["years_married", *HEADER[1:]])
    assert "unusual-parities" in rows("estimate", write(table))[0]["flags"]


def test_coefficients_of_another_family_are_refused(refusal, write):
    coefficients = write("family,years_married,a,b,c\nnorth,0-4,1,0,0\n", "k.csv")
    assert "--family north" in refusal(
        "estimate", *SIMULATED, "--method", "marriage", "--coefficients", coefficients
    )
