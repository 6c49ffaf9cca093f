import numpy as np
import pytest
from scipy import stats

from childmort.calc.trends import pooled
from childmort.calc.trends.overlap import Dated, overlap
from childmort.calc.trends.pooled import Observations, PooledTrend

YEARS = np.arange(1990.0, 2021, 2)


def seen(q, sampling=0.03, bias=(0.05,), source=0, date=YEARS):
    ones = np.ones(len(date))
    member = (source * ones)[:, None] == np.arange(len(bias))
    return Observations(
        q=q * ones, date=date, years=0 * ones, sampling=sampling * ones, scatter=0.02 * ones,
        of_sources=member * np.array(bias), shared=0 * member,
    )  # fmt: skip


def test_without_bending_it_is_generalised_least_squares(monkeypatch):
    for name, size in (("_DRIFTS", 1e-9), ("SOURCE_SCALES", 1.0), ("POINT_SCALES", 1.0)):
        monkeypatch.setattr(pooled, name, {size: 1})
    monkeypatch.setattr(pooled, "_SLOPE_SPREAD", 30.0)
    monkeypatch.setattr(pooled, "_LEVEL_SPREAD", 300.0)
    rng, source = np.random.default_rng(0), np.arange(len(YEARS)) % 2
    q = 0.1 * np.exp(-0.03 * (YEARS - 1990) + rng.normal(0, 0.05, len(YEARS)))
    data = seen(q, rng.uniform(0.02, 0.1, len(YEARS)), (0.05, 0.1), source)

    weights = np.linalg.inv(
        np.diag(data.sampling**2 + 0.02**2) + data.of_sources @ data.of_sources.T
    )
    design = np.column_stack([np.ones(len(YEARS)), 2020 - YEARS])
    variance = np.linalg.inv(design.T @ weights @ design)
    fit = variance @ design.T @ weights @ np.log(q)
    level, pace = (
        stats.norm(fit[i], variance[i, i] ** 0.5).ppf([0.5, 0.025, 0.975]) for i in (0, 1)
    )

    trend = PooledTrend(data)
    assert list(vars(trend.at(2020)).values()) == pytest.approx(np.exp(level), rel=1e-4)
    assert list(vars(trend.reduction(1990, 2020)).values()) == pytest.approx(pace, abs=1e-5)


def test_it_follows_a_bend_that_the_data_show():
    truth = 0.2 * np.exp(-0.06 * np.maximum(YEARS - 2004, 0))
    band = PooledTrend(seen(truth, 0.01)).at(YEARS)
    assert band.value == pytest.approx(truth, rel=0.05)


def test_a_precise_source_outweighs_a_vague_one():
    date, source = np.tile(YEARS, 2), np.repeat([0, 1], len(YEARS))
    q = np.where(source, 0.12, 0.1)
    level = PooledTrend(seen(q, bias=(0.02, 0.2), source=source, date=date)).at(2005).value
    assert level == pytest.approx(0.1, rel=0.01)


def test_many_points_of_one_source_do_not_narrow_its_own_error():
    band = PooledTrend(seen(0.1, 0.001, (0.1,), date=np.linspace(1990, 2020, 100))).at(2005)
    assert np.log(band.upper / band.value) >= 1.96 * 0.1


def test_sources_that_contradict_each_other_widen_the_band():
    date, source = np.tile(YEARS, 2), np.repeat([0, 1], len(YEARS))
    agreeing, conflicting = (
        PooledTrend(seen(np.where(source, q, 0.1), bias=(0.05, 0.05), source=source, date=date))
        for q in (0.1, 0.2)
    )
    assert agreeing.strain < 0.1 < 0.9 < conflicting.strain
    assert conflicting.at(2005).lower < 0.1 < 0.2 < conflicting.at(2005).upper


def test_the_band_widens_beyond_the_data():
    band = PooledTrend(seen(0.1)).at([2020, 2025, 2035])
    assert (np.diff(band.upper / band.lower) > 0).all()


def test_an_overlap_has_the_limits_of_a_plain_calculation():
    one = Dated(np.array([2000.0, 2010]), np.array([0.12, 0.06]), np.array([0.03, 0.04]))
    other = Dated(np.array([2000.0, 2010]), np.array([0.1, 0.06]), np.array([0.05, 0.05]))
    found, error = overlap(one, other), np.sqrt(0.03**2 + 0.04**2 + 2 * 0.05**2)
    sides = stats.norm.ppf([0.5, 0.025, 0.975])
    assert found.ratio == pytest.approx(np.sqrt(1.2) * np.exp(sides * error / 2))
    assert found.widening == pytest.approx(np.exp(sides * error) / 1.2)
    assert overlap(one, Dated(other.date + 12, other.q, other.error)) is None
