import numpy as np
import pytest

from childmort import calc
from childmort.calc.indirect.feeney_1980 import feeney_nearby
from childmort.calc.lifetables.models import model_tables
from support.tables import BORN, DEAD, GILBERT


def test_deaths_that_follow_the_standard_give_an_index_of_one():
    pooled = calc.trussell(GILBERT)
    dead = BORN * model_tables("west", "both").qx[12] / pooled.multiplier
    standard = calc.index_standard(pooled, level=13)
    found = calc.mortality_index(standard, range(7), BORN, dead)
    assert (found.index, found.life_table.q5[0]) == pytest.approx((1, 0.19119))
    fitted = calc.index_standard(
        calc.trussell(calc.Survivorship(GILBERT.women, BORN, dead)), children_born=BORN
    )
    assert fitted.level == pytest.approx(13)


def test_a_group_with_no_deaths_has_an_upper_limit():
    standard = calc.index_standard(calc.trussell(GILBERT), level=13)
    found = calc.mortality_index(standard, [3] * 20, [2] * 20, [0] * 20, cluster=range(20))
    wilson = 1.96**2 / (40 + 1.96**2)
    assert (found.index, found.lower) == pytest.approx((0, 0))
    assert found.upper == pytest.approx(wilson / standard.expected[3], rel=1e-4)


def test_a_regression_refuses_a_term_that_repeats_others():
    with pytest.raises(ValueError, match="column 2"):
        calc.weighted_regression([1, 2, 3], [[1, 0, 1], [1, 1, 0], [1, 0, 1]], [1, 1, 1])


@pytest.mark.parametrize("clusters", [0, 60])
def test_the_limits_of_relative_risks_cover_the_truth(clusters):
    random, born = np.random.default_rng(1), np.array([[1200], [2400], [6000]])
    chance = np.array([[0.05], [0.08], [0.15]])
    true, held = chance / np.average(chance, weights=born), []
    born = np.tile(born // clusters, (clusters, 1, 1)) if clusters else born
    for _ in range(1000):
        found = calc.family_size_risks(born, random.binomial(born, chance))
        held.append((found.lower < true) & (true < found.upper))
    assert np.abs(np.mean(held, axis=0) - 0.95).max() < 0.025


def test_the_jackknife_is_that_of_deleting_each_cluster_by_hand():
    random = np.random.default_rng(2)
    women = random.poisson(GILBERT.women / 30, (30, 7))
    born = random.poisson(women * GILBERT.mean_parity)
    counts = np.array([women, born, random.binomial(born, DEAD / BORN)])
    whole = calc.feeney(calc.Survivorship(*counts.sum(axis=1))).q5
    without = [
        calc.feeney(calc.Survivorship(*np.delete(counts, i, 1).sum(axis=1))).q5 for i in range(30)
    ]
    se = np.sqrt(29 / 30 * ((without - whole) ** 2).sum(axis=0))
    lower, upper = calc.jackknife_limits(calc.feeney, calc.Survivorship(*counts)).q5
    odds = upper / (1 - upper) / (lower / (1 - lower))
    # 2.0452 is Student's t for 29 degrees of freedom.
    np.testing.assert_allclose(np.log(odds) / 2, 2.0452 * se / (whole * (1 - whole)), rtol=1e-4)
    nearby = calc.jackknife_limits(feeney_nearby, calc.Survivorship(*counts)).q5
    np.testing.assert_allclose(nearby, [lower, upper], rtol=1e-3)


def test_weights_do_not_add_to_the_sample_behind_an_index():
    standard = calc.index_standard(calc.trussell(GILBERT), level=13)
    light, heavy = (
        calc.mortality_index(standard, [3, 4], [70, 72], [7, 8], weight=weight, cluster=[1, 1])
        for weight in (1, 20)
    )
    assert (heavy.lower, heavy.upper) == pytest.approx((light.lower, light.upper))
