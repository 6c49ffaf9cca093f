"""The simulator, and what docs/reference/validation.md concludes from it."""

import numpy as np
import pytest

from childmort import calc
from childmort.calc import Scenario
from childmort.calc.lifetables.models import model_tables
from support import age_cohort, bias, coverage, model_survey

pytestmark = pytest.mark.thorough


def test_a_seed_gives_one_survey():
    one, same, other = (calc.simulate(women=300, clusters=10, seed=seed) for seed in (4, 4, 5))
    np.testing.assert_array_equal(one.age_at_death, same.age_at_death)
    assert not np.array_equal(one.age, other.age)


def test_the_simulated_deaths_follow_the_chosen_life_table():
    qx = model_tables("north", "both").qx[11]
    survey = calc.simulate(Scenario(q5=qx[3], decline=0, pattern="north"), women=100_000)
    grown = survey.age_at_death[survey.years_ago > 10]
    found = [(grown < age).mean() for age in (1, 2, 3, 5, 10)]
    np.testing.assert_allclose(found, qx[:5], atol=3 * np.sqrt(0.25 * 0.75 / len(grown)))


def test_the_truth_is_what_the_children_go_through():
    scenario = bias.SCENARIOS["The example"]
    survey = calc.simulate(scenario, women=200_000, clusters=200_000)
    born_then = np.abs(survey.years_ago - 7) < 1.5
    died = np.average(
        survey.age_at_death[born_then] < 5, weights=survey.weight[survey.mother][born_then]
    )
    assert died == pytest.approx(
        calc.Truth(scenario).cohort(5, 7), abs=3 * 0.33 / born_then.sum() ** 0.5
    )


@pytest.mark.parametrize(
    ("scenario", "method"),
    [
        *(("West", m) for m in ("trussell", "trussell-changing", "first-birth", "marriage")),
        *(("Brass's pattern", m) for m in ("feeney", "feeney-worksheet", "brass", "brass-decline")),
        ("Falling fertility", "trussell-changing"),
        ("Falling fertility", "trussell-changing, 10 years"),
    ],
)
def test_a_method_is_within_4_per_cent_in_its_middle_groups_where_its_assumptions_hold(
    scenario, method
):
    assert np.abs(bias.bias(scenario, method)[2:4]).max() < 0.04


@pytest.mark.parametrize("scenario", ["Maternal risks", "Maternal risks, small families"])
def test_the_correction_helps_under_25_most_with_known_values_and_not_after_30(scenario):
    methods = "trussell", "trussell, corrected, fitted", "trussell, corrected, known"
    plain, fitted, known = (np.abs(bias.bias(scenario, method)) for method in methods)
    assert (fitted < plain)[:5].tolist() == [True, True, False, False, False]
    assert known[1] < fitted[1]
    assert (known > plain)[3:5].all()


def test_young_mothers_flatten_the_fitted_line():
    assert bias.slope_error("Maternal risks", 0) < bias.slope_error("Maternal risks", 2) < 0


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("Constant mortality", "`first-birth`"),
        ("Constant mortality", "`trussell`, binomial, no clustering"),
        ("Falling 2% a year", "`brass`"),
        ("Falling 2% a year", "`trussell`, of its own value"),
    ],
)
def test_intervals_cover_92_to_98_per_cent_over_all_groups(table, name):
    case = coverage.TABLES[table][name]
    assert 0.92 < np.nanmean([coverage.covers(case, seed) for seed in range(5001, 5151)]) < 0.98


def test_trussells_oldest_group_falls_short_under_a_decline():
    case = coverage.TABLES["Falling 2% a year"]["`trussell`"]
    assert np.mean([coverage.covers(case, seed)[6] for seed in range(5001, 5101)]) < 0.92


def test_the_model_surveys_gaps_are_those_known():
    # Known as +67%, +20% and 5.5%. The first rests on a short window, whose edges are not stated.
    gaps = model_survey.differences()["`trussell`"]
    assert (gaps[0], gaps[1]) == (pytest.approx(0.67, abs=0.04), pytest.approx(0.20, abs=0.005))
    assert np.abs(gaps[2:]).mean() == pytest.approx(0.055, abs=0.002)


def test_the_age_cohort_method_helps_young_mothers_except_at_low_mortality():
    def misses(name):
        return (np.abs(age_cohort.bias(name, e))[:2] for e in age_cohort.ESTIMATORS.values())

    trussell, cohort = misses("q(5) 100, maternal risks")
    assert (cohort < trussell / 2).all()
    trussell, cohort = misses("q(5) 25, maternal risks")
    assert (cohort > trussell).all()
