"""The deaths, expected deaths and design effects of small areas."""

import numpy as np
import pytest

from childmort.calc import Births, Survivorship, Windows, direct_rates, trussell
from childmort.calc.areas.deaths import Mothers, deaths_in_histories, deaths_in_tables
from childmort.inputs import read_example
from support.areas import fertility, trials

PANAMA = read_example("panama").tables[0].counts
COUNTS = np.array([PANAMA.women, PANAMA.children_born, PANAMA.children_dead])


def tables_of(*areas, grouped_by="age"):
    return Survivorship(*np.stack(areas, axis=1), grouped_by=grouped_by)


@pytest.mark.parametrize("grouped_by", ["age", "first-birth", "marriage"])
def test_areas_of_one_fertility_have_the_ratios_of_their_proportions_dead(grouped_by):
    counts = COUNTS if grouped_by == "age" else COUNTS[:, 1:6]
    found = deaths_in_tables(
        tables_of(counts * [[1], [1], [0.5]], counts * [[1], [1], [1.5]], grouped_by=grouped_by)
    )
    assert found.deaths / found.expected == pytest.approx([0.5, 1.5])


def test_the_whole_has_the_rate_of_the_mortality_index(rows):
    (index,) = rows("index", "--example", "panama", "--ages", "25-39")
    found = deaths_in_tables(tables_of(COUNTS / 4, COUNTS * 3 / 4))
    assert found.q5 == pytest.approx([index["q5"], index["q5_lower"], index["q5_upper"]], rel=1e-4)
    assert found.years_before == pytest.approx(index["years_before"], rel=1e-4)


def test_a_large_area_has_its_own_multipliers_and_a_thin_one_has_the_wholes():
    later = COUNTS.copy()
    later[1:, :2] *= [0.5, 0.8]
    found = deaths_in_tables(
        tables_of(1000 * COUNTS, 1000 * later, later / 1000), counted=np.arange(7) == 2
    )
    usual, large, thin = found.deaths / found.expected
    estimates = trussell(tables_of(COUNTS, later)).qx[:, 2]
    assert large / usual == pytest.approx(estimates[1] / estimates[0], rel=1e-3)
    assert thin == pytest.approx(1, abs=0.003)
    assert large > 1.01


def test_later_childbearing_is_not_taken_for_lower_mortality():
    found, pooled = fertility.ratios("Marriage at 23, where mortality is constant", "25-39")
    assert found == pytest.approx(1, abs=0.01)
    assert pooled < 0.98


def test_empty_odd_and_incomplete_tables_get_their_expected_deaths():
    odd, incomplete = COUNTS.copy(), COUNTS.copy()
    odd[1:, 1], incomplete[2, 3] = 0, np.nan
    found = deaths_in_tables(tables_of(100 * COUNTS, odd, incomplete, 0 * COUNTS))
    assert found.deaths[2] == COUNTS[2, [2, 4]].sum()
    assert found.expected == pytest.approx(found.deaths, rel=0.1)
    assert found.expected.sum() == pytest.approx(found.deaths.sum())


@pytest.mark.parametrize("copies", [1, 3])
def test_the_design_effect_is_that_of_the_weights_times_that_of_the_clusters(copies):
    """Each cluster repeats one child's fate. The second area's children stand for ten each."""
    area, dead = np.arange(4000) % 2, (np.random.default_rng(0).random(4000) < 0.1) * 1.0
    weight, one = 1.0 + 9 * area, np.ones(4000)
    sums = np.zeros((3, 2, 7))
    sums[..., 3] = [np.bincount(area, copies * weight * values) for values in (one, one, dead)]
    mothers = Mothers(area, np.full(4000, 3), one, dead, weight, copies, np.arange(4000))
    found = deaths_in_tables(Survivorship(*sums), mothers=mothers, design_effect=2)
    assert found.design_effect == pytest.approx([2 * copies, 20 * copies], rel=0.01)


def test_birth_histories_give_a_ratio_of_q5_and_not_of_hazards():
    random, size = np.random.default_rng(0), 200_000
    area, months_ago = np.arange(size) % 2, random.integers(0, 200, size)
    age = np.floor(60 * random.random(size) ** 4)
    dead = (random.random(size) < 0.1 + 0.2 * area) & (age <= months_ago)
    births = Births(1440 - months_ago, 1440, np.where(dead, age, np.nan), cluster=months_ago)
    found = deaths_in_histories(births, area, areas=3)
    assert found.deaths[:2] / found.expected[:2] == pytest.approx([0.5, 1.5], abs=0.015)
    assert found.expected[2] == 0
    whole = direct_rates(births, Windows(months=120, count=1)).indicators
    assert found.q5[0] == whole.q[0, 0, -1] == pytest.approx(0.2, rel=0.02)


@pytest.mark.parametrize("source", ["women", "histories"])
def test_the_design_effect_gives_the_true_variance_of_a_clustered_sample(source):
    errors = []
    for seed in range(20):
        counts, risks = trials.cluster_sample(source, seed)
        mean = counts.expected * risks * counts.deaths.sum() / (counts.expected @ risks)
        variance = counts.design_effect * mean * (1 - counts.deaths.sum() / counts.children.sum())
        errors.append((counts.deaths - mean) / np.sqrt(variance))
    assert counts.cluster_effect > 1.5
    assert np.std(errors) == pytest.approx(1, abs=0.06)
