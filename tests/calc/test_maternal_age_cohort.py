import numpy as np
import pytest

from childmort import calc
from childmort.calc import Flag, Survivorship, maternal_age_cohort
from childmort.calc.indirect import maternal_age_cohort as method
from childmort.calc.lifetables.models import model_tables
from childmort.inputs import read_example
from support.tables import BORN, DEAD, GILBERT, WOMEN

PANAMA = read_example("panama").tables[0].counts
# What the R package u5mr gives for Panama, with no country effect.
U5MR_RATES = [0.08504, 0.05923, 0.06962, 0.07455, 0.09241, 0.09748, 0.10682]
U5MR_YEARS = [1.37, 3.33, 5.99, 8.45, 11.48, 14.80, 18.20]


def test_panamas_rates_are_those_of_u5mr():
    e = maternal_age_cohort(PANAMA)
    np.testing.assert_allclose(e.q5, U5MR_RATES, atol=5e-6)
    assert e.x == (5,) * 7
    np.testing.assert_array_equal(e.qx, e.q5)


def test_panamas_years_are_those_of_u5mr_but_for_the_unit_of_the_dead(monkeypatch):
    per_1000 = maternal_age_cohort(PANAMA).years_before
    monkeypatch.setattr(method, "DEAD_PER", 1)
    as_proportion = maternal_age_cohort(PANAMA).years_before
    np.testing.assert_allclose(as_proportion, U5MR_YEARS, atol=0.005)
    # At ages 40-44 the coefficient of the dead is -0.002121.
    expected = -0.002121 * 999 * PANAMA.proportion_dead[5]
    assert per_1000[5] - as_proportion[5] == pytest.approx(expected)


@pytest.mark.parametrize("family", ["north", "south", "east"])
def test_the_family_changes_infant_mortality_and_not_q5_or_its_date(family):
    west, other = maternal_age_cohort(GILBERT), maternal_age_cohort(GILBERT, family=family)
    np.testing.assert_array_equal([other.q5, other.years_before], [west.q5, west.years_before])
    q1, q5 = model_tables(family, "both").qx[::-1, [0, 3]].T
    np.testing.assert_allclose(other.q1, np.interp(other.q5, q5, q1))


@pytest.mark.parametrize(("sex", "share"), [("male", 1.05 / 2.05), ("female", 1 / 2.05)])
def test_one_sex_with_the_mortality_of_both_gets_the_estimate_of_both(sex, share):
    one = maternal_age_cohort(Survivorship(WOMEN, share * BORN, share * DEAD), sex=sex)
    both = maternal_age_cohort(GILBERT)
    np.testing.assert_allclose([one.q5, one.years_before], [both.q5, both.years_before])


def test_a_group_without_deaths_has_a_rate_of_zero_and_an_upper_limit():
    table = Survivorship(WOMEN, BORN, np.where(np.arange(7) == 2, 0, DEAD))
    lower, upper = calc.q5_interval(maternal_age_cohort, table)
    assert maternal_age_cohort(table).q5[2] == 0
    assert lower[2] == pytest.approx(0, abs=1e-12)
    assert upper[2] > 0.0001


def test_low_mortality_is_outside_the_range_for_mothers_under_25_only():
    e = maternal_age_cohort(Survivorship(WOMEN, BORN, BORN * 0.02))
    assert np.flatnonzero(e.flags & Flag.OUTSIDE_METHOD_RANGE).tolist() == [0, 1]


def test_women_by_duration_are_refused():
    with pytest.raises(ValueError, match="needs women by age"):
        maternal_age_cohort(Survivorship(WOMEN[:4], BORN[:4], DEAD[:4], grouped_by="marriage"))
