from dataclasses import replace

import numpy as np
import pytest

from childmort.calc.trends.periods import Periods, lengthened
from childmort.calc.trends.source_errors import COMMON_LEVEL, Sourced, SourceError, observations

CENSUS = SourceError(
    method="indirect",
    bias=-0.1,
    bias_per_year=-0.01,
    level=0.2,
    per_year=0.02,
    scatter=0.03,
    correlation=0.6,
    fading=0.05,
)


def seen(errors, collected, dates):
    """One estimate of 100 per 1,000 from each source."""
    ones = np.ones(len(dates))
    estimates = Sourced(
        q=0.1 * ones, date=np.array(dates), years=ones, sampling=0 * ones,
        modelled=np.full(len(dates), False), source=np.arange(len(dates)),
    )  # fmt: skip
    return observations(estimates, errors, np.array(collected))


def test_an_estimate_is_freed_of_the_bias_of_its_years_before():
    found = seen([CENSUS] * 2, [2010, 2010], [2002, 1997])
    assert found.q == pytest.approx(0.1 * np.exp([0.1, 0.15]))


def test_the_covariances_are_those_of_the_manual():
    survey = replace(CENSUS, method="direct", level=0.05)
    found = seen([CENSUS, CENSUS, survey], [2010, 2000, 2010], [1997, 1990, 2002])
    censuses = 0.6 * 0.95**10 * (0.2**2 + 0.02 * 5 * 0.02 * 2)
    expected = [[0.04 + 0.1**2, censuses, 0], [censuses, 0.04 + 0.04**2, 0], [0, 0, 0.05**2]]
    assert found.of_sources @ found.of_sources.T == pytest.approx(np.array(expected))
    assert found.shared @ found.shared.T == pytest.approx(np.full((3, 3), COMMON_LEVEL**2))


def test_the_level_of_mortality_counts_only_within_the_range_of_real_sources():
    usual = replace(CENSUS, power=-0.5, bias_by_level=0.06)
    assert usual.at_mortality(0.05).bias == pytest.approx(-0.1 - 0.06 * np.log(2))
    assert usual.at_mortality(0.05, sources=3).bias == pytest.approx(-0.1 - 0.02 * np.log(2))
    assert usual.at_mortality(0.001) == usual.at_mortality(0.015)


def test_the_usual_miss_is_the_median_of_simulated_ones():
    spreads = np.array([0.2, 0.02 * 4, 0.03, COMMON_LEVEL])
    misses = -0.06 + np.random.default_rng(0).normal(size=(400_000, 4)) @ spreads
    assert CENSUS.usual_miss(4) == pytest.approx(np.median(np.abs(misses)), rel=0.01)


def test_periods_are_not_joined_across_a_gap_or_a_change_of_verdict():
    ones, accepted = np.ones(6), np.array([True, True, False, False, False, False])
    dates = np.array([2019.5, 2018.5, 2017.5, 2016.5, 2010.5, 2009.5])
    short = Periods(date=dates, years=ones, q=0.1 * ones, error=ones, accepted=accepted)
    assert lengthened(short).date.tolist() == [2019, 2017, 2010]
