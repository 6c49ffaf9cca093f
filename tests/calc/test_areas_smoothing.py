"""The smoother of small areas, against brute force and against known truths."""

import numpy as np
import pytest

from childmort.calc import smooth_areas
from childmort.calc.areas.elimination import Factors, Pattern
from childmort.calc.areas.rates import area_changes, scaled_rates
from support.areas import sampler, trials
from support.areas.censuses import malawi, peru

DEATHS, EXPECTED = np.array([0, 3, 14, 9, 2, 22]), np.array([4.0, 6, 8, 10, 7, 15])
REGIONS, NEIGHBOURS = np.array([0, 0, 1, 1, 2, 2]), np.array([(0, 1), (1, 2), (3, 4)])
"""The map has two parts and an island."""


@pytest.fixture(scope="module")
def six():
    return smooth_areas(DEATHS, EXPECTED, parents=[REGIONS], neighbours=NEIGHBOURS)


def test_it_agrees_with_weighted_draws_from_the_prior(six):
    ratios, weights = sampler.weighted_draws(DEATHS, EXPECTED, REGIONS, NEIGHBOURS, 600_000)
    limits = np.quantile(ratios, [0.025, 0.975], axis=0, weights=weights, method="inverted_cdf")
    width = limits[1] - limits[0]
    assert (abs(six.ratio - weights @ ratios) < 0.02 * width).all()
    assert (abs([six.lower, six.upper] - limits) < 0.04 * width).all()
    assert six.chance_above == pytest.approx(weights @ (ratios > 1), abs=0.02)
    ranks = (-ratios).argsort().argsort() + 1
    for rank, chance in [(six.rank_lower, 0.025), (six.rank_upper, 0.975)]:
        assert (weights @ (ranks < rank) < chance + 0.01).all()
        assert (weights @ (ranks <= rank) > chance - 0.01).all()


@pytest.mark.parametrize("side", [4, 30])
def test_the_sparse_algebra_agrees_with_the_dense(side):
    """The larger lattice has a dense core."""
    random, size, (one, other) = np.random.default_rng(0), side**2, trials.lattice(side).T
    one, other = np.append(one, one[:-side]), np.append(other, other[side:])
    one, other = one[one != other], other[one != other]
    dense = np.zeros((2, size, size))
    dense[:, one, other] = -random.random((2, len(one)))
    dense += dense.transpose(0, 2, 1)
    dense += np.eye(size) * (0.1 - dense.sum(axis=1))[:, None]
    pattern = Pattern(size, one, other)
    assert bool(len(pattern.core)) == (side == 30)
    rows, columns = pattern.rows_and_columns
    factors, inverse = Factors(pattern, dense[:, rows, columns].T), np.linalg.inv(dense)
    right = random.random((size, 2))
    np.testing.assert_allclose(factors.log_determinant, np.linalg.slogdet(dense)[1])
    np.testing.assert_allclose(factors.inverse(), inverse[:, rows, columns].T)
    np.testing.assert_allclose(factors.solve(right), np.einsum("mij,jm->im", inverse, right))
    root = factors.correlated(np.ones(size, dtype=int), np.eye(size))
    np.testing.assert_allclose(root @ root.T, inverse[1], atol=1e-10)


def test_the_ratios_average_to_one_and_repeat_in_any_order(six):
    assert six.ratio @ EXPECTED == pytest.approx(EXPECTED.sum())
    assert six.rank.tolist() == [6, 4, 1, 3, 5, 2]
    again = smooth_areas(DEATHS, EXPECTED, parents=[REGIONS], neighbours=NEIGHBOURS)
    np.testing.assert_array_equal(again.with_limits, six.with_limits)
    back = smooth_areas(
        DEATHS[::-1], EXPECTED[::-1], parents=[REGIONS[::-1]], neighbours=5 - NEIGHBOURS
    )
    np.testing.assert_allclose(back.ratio[::-1], six.ratio, rtol=1e-6)
    np.testing.assert_allclose(back.with_limits[:, ::-1], six.with_limits, atol=0.04)


def test_two_large_areas_keep_their_ratios_and_their_binomial_limits():
    """The first has a quarter of the deaths, and its ratio is twice its share of them."""
    found = smooth_areas([1e6, 3e6], [1, 1], children=[1e7, 1e7], design_effect=2)
    reach = 1.96 * 2 * np.sqrt(0.25 * 0.75 / 4e6 * 2 * 0.8)
    assert found.ratio == pytest.approx([0.5, 1.5], rel=1e-5)
    assert (found.upper - found.lower) / 2 == pytest.approx([reach, reach], rel=0.03)
    assert found.rank_lower.tolist() == found.rank_upper.tolist() == [2, 1]


@pytest.mark.parametrize("expected", [[0, 0, 0], [1, 2, 0]])
def test_with_no_deaths_at_all_the_areas_are_alike(expected):
    found = smooth_areas([0, 0, 0], expected)
    assert np.isnan(found.ratio_raw).all()
    assert found.ratio == pytest.approx([1, 1, 1])
    assert (found.lower < 0.8).all() and (found.upper > 1.2).all()
    assert (found.rank_lower == 1).all() and (found.rank_upper == 3).all()


@pytest.mark.parametrize("structure", ["parents", "outlines"])
def test_an_area_with_no_births_takes_after_its_parent_or_its_outline(structure):
    groups = np.repeat([0, 1, 2], 5)
    deaths, expected = np.repeat([500.0, 1000, 1500], 5), np.full(15, 1000.0)
    deaths[::5] = expected[::5] = 0
    given = {"parents": [groups]} if structure == "parents" else {"outlines": groups}
    found = smooth_areas(deaths, expected, **given)
    assert found.ratio[::5] == pytest.approx([0.5, 1, 1.5], rel=0.03)


def test_an_area_off_the_map_is_an_island(six):
    found = smooth_areas(
        DEATHS, EXPECTED, parents=[REGIONS], neighbours=NEIGHBOURS, outlines=[0, 1, 2, 3, 4, -1]
    )
    np.testing.assert_array_equal(found.ratio, six.ratio)


def test_a_thousand_areas_recover_their_spreads():
    random, parents = np.random.default_rng(0), np.arange(1000) // 10
    risks = np.exp(random.normal(0, 0.2, 1000) + random.normal(0, 0.3, 100)[parents])
    trial = trials.counted_areas(risks, random, parents=[parents])
    spreads = trial.found.spreads
    assert spreads["areas"][1] < 0.2 < spreads["areas"][2] < 0.25
    assert 0.2 < spreads["parents 1"][1] < 0.3 < spreads["parents 1"][2]
    assert 0.92 < trials.scores([trial])["covered"] < 0.98


def test_one_true_outlier_is_not_flattened():
    found = [trials.simulated("times 3", seed) for seed in range(5)]
    assert trials.scores(found, [trials.OUTLIER])["covered"] >= 0.8
    assert trials.scores(found, [trials.OUTLIER])["mean"] > 2.5
    assert trials.scores(found)["gain"] > 0.6


def test_the_map_helps_where_differences_are_spatial():
    without, with_map = (
        trials.scores([trials.simulated("spatial", seed, on_map=on_map) for seed in range(4)])
        for on_map in (False, True)
    )
    assert with_map["smoothed"] < 0.9 * without["smoothed"]
    assert with_map["covered"] > 0.9


@pytest.mark.parametrize(
    ("census", "one_in", "structure"),
    [(malawi, 1000, {"regions": True, "on_map": True}), (peru, 100, {})],
)
def test_a_thinned_census_is_recovered(census, one_in, structure):
    """The task ``areas`` does this many more times."""
    found = trials.scores(
        [trials.thinned_census(census, one_in, s, **structure) for s in range(12)]
    )
    assert found["gain"] > 0.3
    assert 0.9 < found["covered"] < 0.98


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"deaths": [1], "expected": [1]}, "two areas or more"),
        ({"deaths": [1, np.nan]}, "deaths is negative or unknown"),
        ({"expected": [1, 0]}, "none are expected"),
        ({"design_effect": 0}, "not a positive number"),
        ({"children": [1, 1]}, "more deaths than children"),
        ({"parents": ["a", "b"]}, "a label for each area"),
        ({"neighbours": [(0, 2)]}, "not one of the areas"),
    ],
)
def test_impossible_arguments_are_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        smooth_areas(**{"deaths": [1, 2], "expected": [1, 1]} | arguments)


def test_scaled_rates_average_to_the_whole_and_may_carry_its_error(six):
    rates = scaled_rates(six.with_limits, [0.05, 0.04, 0.06], with_its_error=True)
    assert rates[0] @ six.share == pytest.approx(0.05)
    # On the log scale, reaches of 0.3 and 0.4 make 0.5, and those of 0.5 and 1.2 make 1.3.
    ratio, whole = 2 * np.exp([[0], [-0.3], [0.5]]), 0.05 * np.exp([0, -0.4, 1.2])
    alone, carried = (scaled_rates(ratio, whole, with_its_error=e)[:, 0] for e in (False, True))
    assert alone == pytest.approx(0.1 * np.exp([0, -0.3, 0.5]))
    assert carried == pytest.approx(0.1 * np.exp([0, -0.5, 1.3]))


def test_the_limits_of_a_change_hold_the_true_change():
    random = np.random.default_rng(0)
    first, second = (
        trials.counted_areas(np.exp(random.normal(0, 0.3, 700)), random) for _ in range(2)
    )
    change, lower, upper = area_changes(
        first.found.with_limits, second.found.with_limits, [0.7] * 3
    )
    truth = 0.7 * second.truth / first.truth
    assert np.median(change / truth) == pytest.approx(1, abs=0.03)
    assert 0.92 < np.mean((lower < truth) & (truth < upper)) < 0.98
