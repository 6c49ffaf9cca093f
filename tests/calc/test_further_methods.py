"""Brass's multipliers, changing fertility, durations, the fitted line and the families' ranking."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize

from childmort import calc
from childmort.calc import Coefficients, Flag, Survivorship, data
from childmort.calc.indirect.durations import MaritalFertility
from childmort.calc.indirect.polynomial import model_parity
from childmort.calc.indirect.survivorship import AGE_GROUPS, with_proportions
from childmort.calc.lifetables.models import FAMILIES, model_tables
from childmort.inputs import read_example
from support.tables import BORN, DEAD, GILBERT, WOMEN

COLOMBIA = read_example("colombia").tables[0].counts
EARLIER = [0.207, 1.292, 3.023, 4.4]


def by_duration(way, parities=(0.9, 2.6, 4.0, 5.0, 5.6)):
    born = 1000 * np.array(parities)
    return Survivorship(1000, born, born * np.linspace(0.09, 0.15, len(born)), grouped_by=way)


def test_brasss_dates_are_those_at_which_feeneys_trends_cross():
    table = with_proportions(GILBERT, np.array([0.15, 0.19, 0.21, 0.23, 0.25, 0.27, 0.29]))
    found = calc.brass(table)
    crossing = calc.feeney(table, onset=found.onset).years_before
    np.testing.assert_allclose(found.years_before, crossing, rtol=0.02)


def test_with_no_decline_the_variant_gives_the_level_of_constant_mortality():
    found = calc.brass(GILBERT, decline=0)
    np.testing.assert_allclose(
        found.q1, calc.feeney(GILBERT, onset=found.onset).rates_at_census[:, 0]
    )


def test_a_short_standard_leaves_the_older_groups_without_an_estimate():
    short = calc.Standard([0, 1, 2, 3, 4, 5, 15], [1000, 900, 880, 870, 865, 862, 850])
    found = calc.brass(GILBERT, standard=short)
    assert np.isnan(found.q5).tolist() == [False] * 3 + [True] * 4
    assert (found.flags[3:] & Flag.OUTSIDE_LIFE_TABLE).all()


def test_derived_multipliers_come_close_to_trussells_published_ones():
    published = calc.trussell_changing(COLOMBIA, EARLIER)
    blank = Coefficients(
        "age", {("west", group): {"a": np.nan, "e": np.nan} for group in AGE_GROUPS}
    )
    derived = calc.trussell_changing(COLOMBIA, EARLIER, coefficients=blank)
    assert (published.flags & Flag.DERIVED_MULTIPLIERS > 0).tolist() == [0, 0, 0, 0, 1]
    assert (derived.flags & Flag.DERIVED_MULTIPLIERS > 0).tolist() == [0, 1, 1, 1, 1]
    np.testing.assert_allclose(derived.multiplier, published.multiplier, rtol=0.02)
    np.testing.assert_allclose(derived.years_before, published.years_before, atol=1)


def test_births_five_years_earlier_do_as_well_as_an_earlier_census():
    earlier = COLOMBIA.women * np.array([0, *EARLIER, 0, 0])
    dated = Survivorship(np.nan, COLOMBIA.children_born, COLOMBIA.children_dead, earlier)
    for name in ("q5", "years_before", "flags"):
        found = [
            getattr(e, name)
            for e in (calc.trussell_changing(dated), calc.trussell_changing(COLOMBIA, EARLIER))
        ]
        np.testing.assert_allclose(*found)


def test_a_cohort_that_seems_to_lose_children_has_no_estimate():
    found = calc.trussell_changing(COLOMBIA, [0.2, 1.3, 4.2])
    assert np.isnan(found.q5).tolist() == [True, False, False, True, True]
    assert found.flags[3] & Flag.OUTSIDE_METHOD_RANGE
    assert found.flags[4] & Flag.NO_EARLIER_PARITY


@pytest.mark.parametrize("family", ["west", "north", "south", "east"])
def test_first_birth_is_the_published_regression(family):
    table = by_duration("first-birth", (1.4, 2.7, 3.9, 4.9, 5.5))
    found = calc.first_birth(table, family=family)
    rows = [row for row in data.records("first-birth") if row["family"] == family]
    for i, row in enumerate(rows):
        a, b, c, e, f, g = (float(row[letter]) for letter in "abcefg")
        assert found.qx[i] == pytest.approx(
            (a + b * 1.4 / 2.7 + c * 2.7 / 3.9) * table.proportion_dead[i]
        )
        assert found.years_before[i] == pytest.approx(e + f * 1.4 / 2.7 + g * 2.7 / 3.9)
    assert found.q5[1:4].tolist() == found.qx[1:4].tolist()
    assert not (found.flags & Flag.YOUNG_MOTHERS).any()


@pytest.mark.parametrize(("onset", "decline"), [(0.8, 0.05), (-1, 0.15), (2, 0), (1, -0.03)])
def test_the_marital_curve_is_recovered_from_parities_got_by_integration(onset, decline):
    def parity(duration):
        return integrate.quad(lambda d: np.exp(-decline * d), 0, max(duration - onset, 0))[0]

    means = [integrate.quad(parity, start, start + 5, points=[onset])[0] for start in (0, 5, 10)]
    curve = MaritalFertility.fitted(np.array([means[0] / means[1], means[1] / means[2]]))
    assert (curve.onset[0], curve.decline[0]) == pytest.approx((onset, decline), abs=1e-6)


def test_coefficients_override_the_derived_multipliers_where_given():
    table = by_duration("marriage")
    supplied = Coefficients("marriage", {("west", "5-9"): {"a": 1.1, "b": -0.26, "c": 0}})
    derived, mixed = (
        calc.marriage_duration(table),
        calc.marriage_duration(table, coefficients=supplied),
    )
    assert mixed.multiplier[1] == pytest.approx(1.1 - 0.26 * 0.9 / 2.6)
    assert np.delete(mixed.q5, 1).tolist() == np.delete(derived.q5, 1).tolist()
    assert mixed.years_before.tolist() == derived.years_before.tolist()
    assert (mixed.flags & Flag.DERIVED_MULTIPLIERS).all()


def test_own_multipliers_keep_the_published_dates():
    supplied = Coefficients("age", {("west", "25-29"): {"a": 1, "b": 0}})
    published, mixed = (
        calc.trussell_changing(COLOMBIA, EARLIER, coefficients=c) for c in (None, supplied)
    )
    assert (mixed.multiplier[2], mixed.years_before[2]) == (1, published.years_before[2])


def test_a_method_refuses_women_who_are_grouped_in_another_way():
    for method in (
        calc.feeney,
        calc.feeney_worksheet,
        calc.trussell,
        calc.brass,
        calc.fit_line,
        calc.first_birth,
    ):
        with pytest.raises(ValueError, match="needs women by"):
            method(by_duration("marriage"))
    with pytest.raises(ValueError, match="needs women by"):
        calc.marriage_duration(GILBERT)


@given(st.lists(st.floats(0, 9), min_size=5, max_size=5), st.floats(0, 1))
def test_an_estimate_that_does_not_exist_has_a_flag_that_says_why(parities, dead):
    reasons = (
        Flag.NO_BIRTHS
        | Flag.OUTSIDE_METHOD_RANGE
        | Flag.OUTSIDE_LIFE_TABLE
        | Flag.NO_EARLIER_PARITY
    )
    born = np.round(1000 * np.array(parities))
    age, first, married = (
        Survivorship(1000, born, born * dead, grouped_by=w)
        for w in ("age", "first-birth", "marriage")
    )
    for found in (
        calc.brass(age, decline=0.03),
        calc.trussell_changing(age, EARLIER),
        calc.trussell_changing(age, EARLIER, years_apart=10, family="south"),
        calc.first_birth(first),
        calc.marriage_duration(married),
    ):
        assert (found.flags[np.isnan(found.q5 + found.years_before)] & reasons).all()


def plain_proportion_dead(age, onset, at_census, decline):
    """Feeney's equation 3.2, child by child."""
    odds = calc.lifetables.logits.brass_general().odds

    def lived(x, years_ago):
        rate = at_census + decline * (years_ago + 0.5)
        start, end = 1 / (1 + rate / (1 - rate) * odds[[x, x + 1]])
        return (start + end) / 2 if x else 0.3 + 0.7 * end

    parity, dead = model_parity(age - np.arange(41), onset), 0
    for t in range(40):
        alive = lived(0, t) * np.prod(
            [lived(x, t - x) / lived(x - 1, t - x) for x in range(1, t + 1)]
        )
        dead += (parity[t] - parity[t + 1]) / parity[0] * (1 - alive)
    return dead


@pytest.mark.parametrize(("at_census", "decline"), [(0.06, 0.003), (0.12, -0.001)])
def test_the_fitted_line_is_the_one_that_made_the_data(at_census, decline):
    ages = np.arange(15, 50, 5)
    born = 6000 * model_parity(ages, 15.5)
    dead = born * [plain_proportion_dead(age, 15.5, at_census, decline) for age in ages]
    fit = calc.fit_line(Survivorship(1000, born, dead), date=2000, age_groups=AGE_GROUPS)
    assert (fit.line.at(2000), fit.line.decline, fit.misfit) == pytest.approx(
        (at_census, decline, 0), abs=1e-9
    )


def test_the_fitted_line_has_the_least_weighted_squares():
    onset = calc.feeney(GILBERT).onset

    def misses(line):
        fitted = [plain_proportion_dead(age, onset, *line) for age in range(25, 50, 5)]
        return np.sqrt(BORN[2:]) * (fitted - GILBERT.proportion_dead[2:])

    line = calc.fit_line(GILBERT).line
    assert (line.rate, line.decline) == pytest.approx(
        optimize.leastsq(misses, [0.1, 0])[0], rel=1e-5
    )


def test_there_is_no_line_where_it_would_reach_zero_or_rest_on_one_group():
    steep = np.array([0.001, 0.001, 0.002, 0.02, 0.08, 0.16, 0.25])
    both = Survivorship(WOMEN, BORN, [BORN * steep, DEAD])
    assert np.isnan(calc.fit_line(both).line.rate).tolist() == [True, False]
    assert np.isnan(calc.fit_line(GILBERT, age_groups=["30-34"]).line.rate)


def test_an_age_group_that_one_census_lacks_is_left_out_of_both():
    dates, rates = 2000 - np.arange(7) * 2.5, 0.1 + np.arange(7) * 0.01
    later = np.append(rates[:5] - 0.02, np.nan)
    found = calc.successive_censuses(dates, rates, dates + 5, later)
    assert (found.line.decline, found.line.at(2000)) == pytest.approx((0.004, 0.1))
    assert found.overlap[0] == pytest.approx(found.overlap[1])
    assert not calc.successive_censuses(dates, rates, dates + 30, later).paired.any()


@pytest.mark.parametrize("family", FAMILIES)
def test_a_model_table_ranks_its_own_family_first(family):
    q1, _, _, q5, *_ = model_tables(family, "female").qx[12]
    best = calc.rank_families(q1, q5, "female")[0]
    assert (best.family, best.gap) == (family, pytest.approx(0))
