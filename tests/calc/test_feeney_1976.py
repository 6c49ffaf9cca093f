from datetime import date, timedelta

import numpy as np
import pytest

from childmort.calc import Flag, Survivorship, decimal_year, feeney, feeney_worksheet
from childmort.calc.indirect.feeney_1976 import (
    HIGHEST_PROPORTION,
    LOWEST_PROPORTIONS,
    mean_age_from_parities,
)
from childmort.calc.indirect.polynomial import model_parity
from childmort.inputs import read_example
from support.tables import GILBERT, with_parities, with_proportions


@pytest.mark.parametrize(
    ("year", "ages", "mean_age"), [(1973, [29, 29, 30], 29.3), (1968, [29, 29, 28], 28.7)]
)
def test_tables_2_and_4_mean_age_at_childbearing(year, ages, mean_age):
    form = feeney_worksheet(read_example(f"gilbert-ellice-{year}").tables[0].counts, rounding=True)
    np.testing.assert_array_equal(form.mean_age_steps.mean_ages, [*ages, np.nan])
    assert form.mean_age == mean_age


def test_without_rounding_the_formulas_take_the_exact_figures():
    form, m, q = feeney_worksheet(GILBERT, date=1973.93), 88 / 3, (2819 - 2516) / 2819
    assert form.q1[1] == pytest.approx(((-44.7 + 30.5 * m) * q - 2.6) / 1000)
    assert form.date[1] == pytest.approx(1973.93 - (11.8 - 0.325 * m - 0.17 * q))
    assert np.isnan(form.q1[0])
    assert form.flags[0] == Flag.YOUNG_MOTHERS


@pytest.mark.parametrize(
    ("ratio", "age"),
    [(0.0624, np.nan), (0.063, 30), (0.1104, 30), (0.1105, 29), (0.728, 17), (0.7286, np.nan)],
)
def test_display_1_at_its_edges(ratio, age):
    steps = mean_age_from_parities(np.array([ratio, 1, 1, 1]))
    np.testing.assert_array_equal(steps.mean_ages[0], age)


def test_ratios_outside_display_1_are_left_out_and_ages_35_to_39_may_come_in():
    # 0.04 is out; 0.25 gives 25 + 7, 0.5 gives 30 + 3, and 0.667 gives 35 - 2.
    form = feeney_worksheet(with_parities([0.02, 0.5, 2, 4, 6, 6.5, 6.6]))
    assert form.mean_age == pytest.approx((32 + 33 + 33) / 3)


def test_no_ratio_in_display_1_gives_no_estimate():
    form = feeney_worksheet(with_parities([3, 3.1, 3.2, 3.3, 3.4, 3.5, 3.6]))
    assert np.isnan(form.q1).all()
    assert (form.flags[1:] & Flag.OUTSIDE_METHOD_RANGE).all()


def test_low_mortality_is_flagged_and_never_negative():
    form = feeney_worksheet(with_proportions(0.01, scale=10))
    assert (form.q1[1:4] > 0).all()
    assert np.isnan(form.q1[4:]).all()
    assert (form.flags[1:] & Flag.OUTSIDE_METHOD_RANGE).all()


@pytest.mark.parametrize("onset", [13, 15, 17, 18])
@pytest.mark.parametrize("dead", [np.nan_to_num(LOWEST_PROPORTIONS), 0.15, HIGHEST_PROPORTION])
def test_within_its_limits_the_form_is_within_a_tenth_of_the_solved_equations(onset, dead):
    born = 6 * model_parity(np.arange(15, 50, 5), onset)
    table = Survivorship(1, born, born * dead)
    np.testing.assert_allclose(feeney_worksheet(table).q1[1:], feeney(table).q1[1:], rtol=0.1)


LAST_DAYS = [
    (1, 18),
    (2, 24),
    (4, 1),
    (5, 8),
    (6, 13),
    (7, 20),
    (8, 25),
    (10, 1),
    (11, 6),
    (12, 13),
]


@pytest.mark.parametrize("year", [1968, 1973])
@pytest.mark.parametrize(("tenth", "last"), list(enumerate(LAST_DAYS)))
def test_display_3(year, tenth, last):
    day = date(year, *last)
    assert round(10 * (decimal_year(day) - year)) == tenth
    assert round(10 * (decimal_year(day + timedelta(1)) - year)) == tenth + 1
