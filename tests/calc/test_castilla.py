"""Fernandez Castilla's tables in full. The long ones are read from the thesis itself."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from childmort import calc
from childmort.calc import Nuptiality, Reproduction
from childmort.calc.castilla.fertility import births_by_interval
from childmort.calc.castilla.nuptiality import PATTERNS, with_mean_age
from support.further import model
from support.needs import shared

# A row for each interval of two years, and a column for each birth order.
TABLE_3_1 = """
      0.500
     0.2188 0.2813
     0.1094 0.2188 0.1719
     0.0602 0.1477 0.1805 0.1117
     0.0355 0.0985 0.1477 0.1422 0.0762
     0.0222 0.0667 0.1128 0.1333 0.1111 0.0540
     0.0145 0.0462 0.0846 0.1128 0.1154 0.0872
     0.0099 0.0327 0.0635 0.0916 0.1058 0.0981
     0.0069 0.0237 0.0479 0.0733 0.0917 0.0960
     0.0050 0.0175 0.0366 0.0584 0.0774 0.0877
"""

# The factors for the ages 15-19 to 35-39, at each of three paces. There is a row for each of three
# levels of fertility, within each of the three patterns of marriage.
TABLE_6_1 = """
     0.883 0.953 0.983 0.970 0.971 0.871 0.961 1.003 1.020 1.007 0.852 0.960 1.023 1.048 1.026
     0.826 0.898 0.933 0.939 0.973 0.821 0.912 0.958 0.986 0.990 0.815 0.922 0.987 1.018 1.014
     0.765 0.838 0.884 0.925 0.971 0.768 0.855 0.914 0.960 0.980 0.769 0.875 0.947 0.994 1.004
     0.802 0.923 1.048 1.044 1.001 0.801 0.925 0.998 1.030 1.012 0.795 0.933 1.018 1.052 1.030
     0.745 0.858 0.981 0.997 0.985 0.754 0.875 0.954 0.999 1.003 0.753 0.886 0.976 1.020 1.019
     0.713 0.833 0.954 0.981 0.985 0.725 0.851 0.956 0.989 1.001 0.727 0.863 0.957 1.009 1.016
     0.793 0.951 1.138 1.172 1.070 0.785 0.946 1.075 1.111 1.050 0.774 0.950 1.058 1.089 1.058
     0.751 0.903 1.074 1.122 1.055 0.746 0.902 1.026 1.071 1.038 0.739 0.909 1.016 1.059 1.043
     0.725 0.878 1.040 1.094 1.043 0.722 0.881 0.998 1.055 1.033 0.718 0.890 0.994 1.048 1.037
"""


def passage(start, end):
    text = shared("papers/fernandez-castilla-1985.txt").read_text(encoding="utf-8")
    return text[text.index(start) : text.index(end, text.index(start))]


def panels(text):
    """Three tables of family size by age group."""
    rows = [cells for cells in map(str.split, text.splitlines()) if len(cells) == 8]
    return np.array([r[1:] for r in rows if r[0].isdigit()], dtype=float).reshape(3, 10, 7)


def misses(result, printed):
    """The cells, as (table, size, age group), that are off by more than their last digit."""
    found = result.exposure_by_size, result.standard_by_size, result.simulated_by_size
    computed = np.nan_to_num(found).swapaxes(1, 2)[:, :10]
    wrong = np.abs(computed - printed) > np.array([0.01, 0.001, 0.001])[:, None, None]
    return [tuple(cell) for cell in np.argwhere(wrong).tolist()]


def test_table_3_1():
    # His own recursion gives .0959 for the sixth births of the ninth interval.
    lines = TABLE_3_1.replace("0.0960", "0.0959").strip().splitlines()
    assert len(lines) == 10
    for line, computed in zip(lines, births_by_interval(3.5, 3.5), strict=False):
        printed = np.array(line.split(), dtype=float)
        np.testing.assert_allclose(computed[: len(printed)], printed, 0, 1e-4)


def test_the_two_distributions_are_scipys():
    n, r = np.ogrid[1:21, 1:16]
    by_order = stats.betabinom.pmf(r, n, 4.2, 1.9) * r / n
    np.testing.assert_allclose(births_by_interval(4.2, 1.9), by_order, atol=1e-14)
    waits = stats.nbinom(7.5, 0.48)
    np.testing.assert_allclose(PATTERNS[1].marriages, waits.pmf(range(40)))
    assert (PATTERNS[1].mean_age, PATTERNS[1].variance) == pytest.approx(
        (11.5 + waits.mean(), waits.var())
    )


def test_table_6_1_but_for_four_cells():
    printed = np.array(TABLE_6_1.split(), dtype=float).reshape(27, 5)
    levels = (7, 6, 5), (6, 5, 4), (6, 5, 4)
    computed = [
        model(a, pattern, tfr).factor[:5]
        for pattern, tfrs in zip(PATTERNS, levels, strict=True)
        for tfr in tfrs
        for a in (6, 4.5, 3)
    ]
    off = np.abs(computed - printed)
    assert np.argwhere(off > 0.003).tolist() == [[3, 4], [6, 4], [16, 2], [18, 4]]
    assert off.max() < 0.021


@pytest.mark.parametrize(
    ("run", "unlike"),
    [
        (1, [(2, 2, 0)]),
        (2, [(1, 3, 1)]),
        (3, [(2, 1, 3), (2, 2, 5)]),
        (4, [(1, 3, 1), (2, 1, 1)]),
        (5, [(2, 1, 0)]),
        (6, [(0, 3, 6), (1, 3, 1), (2, 6, 5), (2, 7, 3)]),
        (7, [(0, 0, 6), (0, 3, 3), (2, 0, 1)]),
    ],
)
def test_the_legible_runs_of_appendix_2(run, unlike):
    # Of each run's 210 cells, those listed differ as a misread digit would: .735 for .785.
    text = re.split(r"(?=A=\d)", passage("# APPENDIX 2", "# APPENDIX 3"))[run]
    a, _, g, h, onset = map(float, re.findall(r"=\s*([\d.]+)", text)[:5])
    assert misses(model(a, Nuptiality(g, h, int(onset)), 5), panels(text)) == unlike


def table_7_1(panel):
    text = passage("Table 7.1: Mean time", "Mean time-exposures were calculated from birth")
    return panels(re.split(r"[ABC]\. Fertility", text)[panel])[[0, 2, 1]]


def test_table_7_1_a_has_the_stopping_rule_of_six_children():
    assert misses(model(3.5, Nuptiality(0.56, 5.5, 11), 6), table_7_1(1)) == []


@pytest.mark.parametrize(
    ("panel", "a", "nuptiality", "unlike"),
    [(2, 3.5, Nuptiality(0.6, 8, 12), [(0, 1, 4), (0, 9, 6)]), (3, 6, Nuptiality(0.4, 4, 14), [])],
)
def test_table_7_1_b_and_c_follow_from_stopping_rules_that_are_not_printed(
    panel, a, nuptiality, unlike
):
    # A family size's 21 cells depend on one unknown, S(n + 1) / S(n), which is read from one cell.
    printed, tried = table_7_1(panel), np.linspace(0.4, 1, 61)

    def result(going_on):
        return calc.castilla_model(Reproduction(a, 7 - a, nuptiality, np.cumprod([1, *going_on])))

    exposures = np.array([result([share] * 14).exposure_by_size[5, :10] for share in tried])
    going_on = [
        np.interp(-cell, -exposure, tried)
        for cell, exposure in zip(printed[0, :, 5], exposures.T, strict=True)
    ]
    assert misses(result([*going_on, 0.5, 0.5, 0.5, 0.5]), printed) == unlike


@pytest.mark.parametrize("country", ["A. Bolivia", "B. Guatemala"])
def test_table_7_4(country):
    lines = passage(
        f"<b>{country}", "Table 7.4 (cont" if "A." in country else "The differentials"
    ).splitlines()
    cells = [line.split("\t") for line in lines]
    overall = np.array(next(row for row in cells if row[0] == "D1")[1:], dtype=float)
    sizes = np.array([[float(c or "nan") for c in row[1:]] for row in cells if row[0].isdigit()])
    # The thesis prints no counts. A last, huge row gives all children the printed proportion.
    born = np.vstack([~np.isnan(sizes[:10]), np.full(7, 1e9)])
    risks = calc.family_size_risks(born, born * np.vstack([np.nan_to_num(sizes[:10]), overall]))
    np.testing.assert_allclose(risks.relative_risk[:10], sizes[10:], 0, 0.0051)


def test_every_way_of_fitting_recovers_the_pace():
    fit = calc.fit_pace(5000 * births_by_interval(4, 3)[:8, :5] * calc.stopping_rule(5)[:5])
    np.testing.assert_allclose([*fit.by_ratio, *fit.by_regression], 4 / 7)


def test_nuptiality_is_recovered_from_a_sample_of_marriages():
    ages = 12 + stats.nbinom(8.7, 0.46).rvs(200_000, random_state=1)
    fitted = calc.fit_nuptiality(*np.unique(ages, return_counts=True))
    assert (fitted.g, fitted.h, fitted.onset) == pytest.approx((0.46, 7.7, 12), rel=0.02)


def test_a_mean_age_of_table_6_1_gives_its_pattern():
    for pattern in PATTERNS:
        assert vars(with_mean_age(pattern.mean_age)) == pytest.approx(vars(pattern))


@given(st.floats(14, 30), st.floats(1.5, 9), st.floats(0.2, 0.95))
def test_any_allowed_population_has_its_factors(marriage_age, tfr, pace):
    reproduction = calc.fit_reproduction(marriage_age=marriage_age, tfr=tfr, pace=pace)
    factor = calc.castilla_model(reproduction).factor
    assert (reproduction.nuptiality.mean_age, reproduction.tfr) == pytest.approx(
        (marriage_age, tfr)
    )
    assert ((factor > 0.6) & (factor < 1.3)).all()
    assert factor[5] == pytest.approx(1)
