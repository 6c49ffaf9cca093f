"""Every table of calc, cell by cell, against its source. None of these tests needs ../shared.

The papers' tables are given here as they are printed. The longer ones are in reference/.
"""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

from childmort.calc import data
from childmort.calc.castilla import fertility, model, nuptiality, risks, stopping
from childmort.calc.direct.forms import PERIOD_AGES
from childmort.calc.direct.methods import METHODS
from childmort.calc.direct.results import INDICATORS
from childmort.calc.indirect import durations, feeney_1980, linear_trends
from childmort.calc.lifetables import models
from childmort.calc.trends import targets
from support import needs

REFERENCE = Path(__file__).with_name("reference")
REFERENCE_FILES = {
    "trussell": "trussell-age.csv",
    "palloni-heligman": "palloni-heligman.csv",
    "first-birth": "time-since-first-birth.csv",
    "maternal-age-cohort": "maternal-age-cohort.csv",
    "coale-demeny": "coale-demeny.csv",
    "un-life-tables": "un-model-life-tables.csv",
    "standard-logits": "standard-logits.csv",
    "log-quadratic": "log-quadratic.csv",
    "log-quadratic-k": "log-quadratic-k.csv",
}
FITTED = ("source-errors", "log-quadratic-errors")

# Feeney (1980), table 1: the age x, then l(x) to l(x + 4).
BRASS_GENERAL = """
         0 10000  8499  8070  7876  7762
         5  7691  7634  7590  7554  7526
        10  7502  7475  7448  7422  7394
        15  7363  7323  7280  7233  7183
        20  7130  7073  7013  6951  6889
        25  6826  6766  6705  6645  6585
        30  6525  6465  6406  6345  6285
        35  6223  6160  6097  6032  5966
        40  5898  5829  5759  5687  5612
        45  5535  5455  5373  5287  5198
        50  5106  5009  4909  4805  4697
        55  4585  4470  4351  4227  4099
        60  3965  3823  3676  3524  3369
        65  3210  3049  2886  2719  2551
        70  2380  2202  2023  1846  1671
        75  1500  1335  1177  1027   888
        80   760
"""

# Feeney (1976), Display 1: the lowest and the highest ratio, and the displacement.
DISPLAY_1 = """
     063 110 +10
     111 167  +9
     168 230  +8
     231 293  +7
     294 353  +6
     354 409  +5
     410 461  +4
     462 508  +3
     509 552  +2
     553 593  +1
     594 630   0
     631 665  -1
     666 697  -2
     698 728  -3
"""

# Feeney (1976), Display 2: the infant mortality rate, and the years before the census.
DISPLAY_2 = """
    20-24   (-44.7 + 30.5M)Q - 2.6   11.8 - 0.325M - 0.17Q
    25-29   (294 + 14.9M)Q - 2.9   16.5 - 0.424M + 0.16Q
    30-34   (357 + 10.4M)Q - 2.8   20.6 - 0.494M + 0.77Q
    35-39   (362 + 9.77M)Q - 7.8   24.9 - 0.556M + 0.80Q
    40-44   (282 + 11.0M)Q - 8.5   30.1 - 0.633M + 0.87Q
    45-49   (216 + 11.1M)Q - 7.5   33.4 - 0.641M + 1.58Q
"""

# Somoza (1980), table 5.7: a and b of panel (a), then a and b of panel (b).
CHANGING_FERTILITY = """
    20-24  1.1838  -0.8901   1.3999   5.9156
    25-29  1.1776  -0.3828   1.1637   6.4668
    30-34  1.2757  -0.3939  -0.4262  10.1371
"""

# Fernandez Castilla (1985), table 2.1: the mother's age, then the birth orders 1 to 10.
CONCENTRATION = """
    15-19   3   6   8   9  10  10
    20-24   3   5   6   7   9  10  10  10
    25-29   2   3   4   5   6   7   8   9  10  10
    30-34   1   2   3   4   5   5   6   7   8   9
    35-39   1   2   3   3   4   4   4   5   5   5
    40-44   1   2   2   2   3   3   3   3   3   3
    45-49   1   2   2   2   3   3   3   3   3   3
"""

# Fernandez Castilla (1985), section 6.2: total fertility, then S(1) to S(13).
STOPPING_RULES = """
     7.00  .94  .90  .87  .82  .74  .66  .56  .47  .38  .28  .18  .11  .05
     6.00  .92  .88  .82  .75  .68  .59  .48  .35  .22  .13  .07  .05  .03
     5.00  .90  .86  .79  .70  .56  .43  .30  .21  .12  .06  .03  .02  .01
     4.00  .89  .79  .66  .53  .42  .28  .18  .13  .06  .03 .015 .008 .004
"""

# Fernandez Castilla (1985), appendix 1, lines 28 to 31: l(0) to l(40).
THESIS_STANDARD = """
       1.0 .8499 .8070 .7876 .7762 .7691 .7642 .7601 .7564 .7532
     .7502 .7477 .7452 .7425 .7396 .7362 .7328 .7287 .7241 .7188
     .7130 .7069 .7005 .6943 .6884 .6826 .6764 .6703 .6643 .6584
     .6525 .6466 .6405 .6345 .6284 .6223 .6160 .6097 .6032 .5966
     .5898
"""


def cells(printed):
    return [line.split() for line in printed.strip().splitlines()]


def numbers(printed):
    return [[float(cell) for cell in row] for row in cells(printed)]


def rows_of(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def brass_general():
    survivors = [lx for row in numbers(BRASS_GENERAL) for lx in row[1:]]
    return ["age", "lx"], list(enumerate(survivors))


def display_1():
    return ["lowest", "highest", "displacement"], numbers(DISPLAY_1)


def display_2():
    rows = []
    for line in DISPLAY_2.strip().splitlines():
        age_group, formulas = line.split(maxsplit=1)
        rows.append([age_group, *re.findall(r"-?[\d.]+", formulas.replace("- ", "-"))])
    return ["age_group", *"abcefg"], rows


def changing_fertility():
    return ["family", "age_group", *"abef"], [["west", *row] for row in cells(CHANGING_FERTILITY)]


def concentration():
    """The table's empty cells, and the orders 11 to 14, follow appendix 1, lines 325 to 355."""
    *printed, ages_45_to_49 = (row[1:] for row in cells(CONCENTRATION))
    assert ages_45_to_49 == printed[-1]  # So one row serves from age 40 on.
    higher_orders = {
        0: [10] * 8,
        20: [10] * 6,
        25: [10] * 4,
        30: [10, 11, 12, 13],
        35: [6] * 4,
        40: [5] * 4,
    }
    rows = [
        [from_age, *row, *higher_orders[from_age]]
        for from_age, row in zip(higher_orders, printed, strict=True)
    ]
    return ["from_age", *map(str, range(1, 15))], rows


def stopping_rules():
    """S(14) and S(15) are those of appendix 2. It has none for seven children: ours are assumed."""
    last_two = {7: [0.03, 0.01], 6: [0.02, 0.01], 5: [0.006, 0.004], 4: [0.002, 0.001]}
    rows = [row + last_two[row[0]] for row in sorted(numbers(STOPPING_RULES))]
    return ["tfr", *map(str, range(1, 16))], rows


def thesis_standard():
    """The ages under one year are those of appendix 1, lines 287 to 294."""
    by_month = {12 * age: lx for age, lx in enumerate(THESIS_STANDARD.split())}
    by_month |= {1: 0.93, 3: 0.91, 6: 0.886}
    return ["months", "lx"], sorted(by_month.items())


PRINTED_TABLES = {
    "brass-general": brass_general,
    "feeney-display-1": display_1,
    "feeney-display-2": display_2,
    "changing-fertility": changing_fertility,
    "castilla-concentration": concentration,
    "castilla-stopping": stopping_rules,
    "castilla-standard": thesis_standard,
}


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def test_no_data_file_lacks_a_test():
    names = {path.stem for path in Path(data.__file__).parent.glob("*.csv")}
    assert names == {*REFERENCE_FILES, *PRINTED_TABLES, *FITTED}


@pytest.mark.parametrize("name", REFERENCE_FILES)
def test_a_data_file_is_its_reference_copy(name):
    reference = (REFERENCE / REFERENCE_FILES[name]).read_text(encoding="utf-8")
    assert list(data.records(name)) == rows_of(reference)
    if needs.SHARED.is_dir():
        original = needs.shared(f"reference/{REFERENCE_FILES[name]}")
        assert rows_of(reference) == rows_of(original.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PRINTED_TABLES)
def test_a_data_file_is_the_papers_table(name):
    header, rows = PRINTED_TABLES[name]()
    printed = [dict(zip(header, map(number_or_text, row), strict=True)) for row in rows]
    stored = [
        {column: number_or_text(cell) for column, cell in row.items()} for row in data.records(name)
    ]
    assert stored == printed


@pytest.mark.parametrize("name", FITTED)
def test_the_errors_are_as_the_fit_wrote_them(name):
    fitted = rows_of((REFERENCE / f"{name}.csv").read_text(encoding="utf-8"))
    assert list(data.records(name)) == fitted, "run: python3 tasks.py errors"


def test_the_relative_risks_are_equations_2_4_to_2_6_of_the_thesis():
    # Above the tenth order and the tenth category: appendix 1, lines 317 and 363.
    mother_age, r = np.array([[17.0], [22], [27], [32], [37], [42]]), np.arange(1, 15)
    y, c = (mother_age - 12) / 5, np.array(concentration()[1], dtype=float)[:, 1:]
    by_age, by_order, by_concentration = risks.relative_risks(mother_age, r)
    np.testing.assert_allclose(by_age, 1.96 - 0.8109 * y + 0.1725 * y**2 - 0.00944 * y**3)
    curve = 1.247 - 0.312 * r + 0.0817 * r**2 - 0.0045 * r**3
    np.testing.assert_allclose(by_order, np.where(r <= 10, curve, 1.90))
    curve = 1.18 - 0.31636 * c + 0.07967 * c**2 - 0.003973 * c**3
    np.testing.assert_allclose(by_concentration, np.where(c <= 10, curve, 2.1))


@pytest.mark.parametrize(("age", "fading", "printed"), [(1, 0.75, 0.0324), (2, 0.50, 0.0132)])
def test_the_half_years_of_the_thesis(age, fading, printed):
    # Appendix 1, lines 407 and 399: the chance of dying within half a year of a birthday.
    child = np.array(27.0), np.array(3)
    _, by_order, by_concentration = risks.relative_risks(*child)
    risk = (1 + fading * (by_order - 1)) * (1 + fading * (by_concentration - 1))
    at_birthday, later = risks.survival(np.array([age, age + 0.5]), *child)
    assert 1 - later / at_birthday == pytest.approx(printed * risk)


def test_the_patterns_of_marriage_and_fertility_are_those_of_section_6_2_of_the_thesis():
    patterns = nuptiality.PATTERNS
    assert [(pattern.g, pattern.h) for pattern in patterns] == [(0.54, 6), (0.48, 6.5), (0.46, 7.7)]
    assert [pattern.onset for pattern in patterns] == [11, 11, 12]
    assert stopping.PUBLISHED_FERTILITY == (4, 7)
    slow, fast = model.PUBLISHED_PACE
    assert [round(pace, 3) for pace in (slow, model.MIDDLE_PACE, fast)] == [0.429, 0.643, 0.857]
    assert fertility.A_PLUS_B == 7


def test_women_are_weighted_as_in_the_thesis():
    # Appendix 1, line 27: the weights of the five single ages within an age group.
    weights = np.exp(-model._GROWTH * np.arange(5))
    assert weights.round(5).tolist() == [1.0, 0.98020, 0.96079, 0.94176, 0.92312]


def test_each_age_group_speaks_for_the_age_x_of_manual_x():
    rows = rows_of((REFERENCE / "trussell-age.csv").read_text(encoding="utf-8"))
    assert list(models.AGES) == [int(row["x"]) for row in rows if row["family"] == "west"]


def test_each_duration_of_marriage_speaks_for_the_age_x_of_preston_and_haines():
    assert durations.MARRIAGE_AGES == (2, 3, 5, 10, 15)


def test_feeney_1980_has_the_papers_six_trends_and_the_span_of_its_table_3():
    assert (linear_trends.TRENDS, linear_trends.STEEPEST_DECLINE) == (6, 0.005)
    assert feeney_1980.TABULATED_ONSETS == (13, 18)
    assert feeney_1980.TABULATED_PROPORTIONS == (0.05, 0.30)


@pytest.mark.parametrize(
    ("method", "months"),
    [
        ("dhs", (0, 1, 3, 6, 12, 24, 36, 48, 60)),  # The R package DHS.rates.
        ("person-time", (0, 1, 3, 5, 12, 24, 36, 48, 60)),  # The R package demogsurv.
        ("cohort", (0, 1, 3, 6, 12, 24, 60, 120)),  # Somoza (1980), table I.1.
    ],
)
def test_the_age_segments_of_the_direct_methods(method, months):
    assert METHODS[method].ages == months


def test_the_lexis_method_has_somozas_segments_to_age_2_and_then_those_of_dhs():
    assert PERIOD_AGES == (0, 1, 3, 6, 12, 24)
    assert METHODS["lexis"].ages == METHODS["dhs"].ages


def test_the_ages_of_the_five_indicators():
    months = {"nnmr": (0, 1), "pnnmr": (1, 12), "imr": (0, 12), "cmr": (12, 60), "u5mr": (0, 60)}
    assert months == INDICATORS


def test_target_3_2_of_the_sustainable_development_goals():
    assert targets.TARGETS == {"u5mr": 25 / 1000, "nnmr": 12 / 1000}
    assert targets.TARGET_DATE == 2030.5
