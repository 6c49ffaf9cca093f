import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from childmort.calc import Flag, Standard, Survivorship, data, feeney
from childmort.calc.indirect.linear_trends import Cohorts, intersections
from childmort.calc.indirect.polynomial import onsets_from_ratios
from childmort.calc.lifetables.logits import brass_general
from childmort.inputs import read_example
from support.published import TABLE_3
from support.tables import BORN, DEAD, GILBERT, WOMEN, with_parities, with_proportions

BRASS = data.numbers("brass-general", ["lx"])[:, 0] / 10_000
ANOTHER = np.array([1.0, *(0.93 - 0.012 * math.log(x) - 0.0008 * x for x in range(1, 61))])


# The paper's equations once more, one number at a time, with scipy's quadrature and solver.
def parity(age, s):
    def fertility_by_share_older(a):
        return (a - s) * (s + 33 - a) ** 2 * min(1, (age + 5 - a) / 5)

    end = min(age + 5, s + 33)
    kink = [age] if s < age < end else None
    return quad(fertility_by_share_older, s, end, points=kink)[0] if end > s else 0


def proportion_dead(age, s, at_census, decline, standard):
    def logit(p):
        return 0.5 * math.log((1 - p) / p)

    def lived(x, year):
        alpha = logit(1 - at_census - decline * (year - 0.5)) - logit(standard[1])
        end = 1 / (1 + math.exp(2 * (alpha + logit(standard[x + 1]))))
        if x == 0:
            return 0.3 + 0.7 * end
        return (end + 1 / (1 + math.exp(2 * (alpha + logit(standard[x]))))) / 2

    dead = 0
    for t in range(1, math.ceil(age + 5 - s) + 1):
        alive = lived(0, t) * math.prod(lived(i, t - i) / lived(i - 1, t - i) for i in range(1, t))
        dead += (1 - alive) * (parity(age - t + 1, s) - parity(age - t, s)) / parity(age, s)
    return dead


@pytest.mark.parametrize("lx", [BRASS, ANOTHER], ids=["brass", "another"])
def test_recovers_a_known_linear_trend(lx):
    s, at_census, decline, ages = 15.4, 0.06, 0.002, range(15, 55, 5)
    born = np.array([parity(age, s) for age in ages]) / 16_000
    dead = born * [proportion_dead(age, s, at_census, decline, lx) for age in ages]
    e = feeney(Survivorship(1, born, dead), standard=Standard(range(len(lx)), lx))
    np.testing.assert_allclose(e.onsets, s, atol=1e-7)
    np.testing.assert_allclose(e.q1, at_census + decline * e.years_before, rtol=0.002)
    odds = (e.q5 / (1 - e.q5)) / (e.q1 / (1 - e.q1))
    np.testing.assert_allclose(odds, (1 / lx[5] - 1) / (1 / lx[1] - 1))


def test_the_solution_set_agrees_with_scipy():
    e, group = feeney(GILBERT), 3

    def gap(rate, decline):
        return proportion_dead(30, float(e.onset), rate, decline, BRASS) - e.proportion_dead[group]

    expected = [brentq(gap, 1e-6, 0.5, (r / 1000,), xtol=1e-14) for r in range(6)]
    np.testing.assert_allclose(e.rates_at_census[group], expected, atol=1e-10)
    years = [(expected[i] - expected[j]) / (j - i) * 1000 for j in range(6) for i in range(j)]
    assert e.years_before[group] == pytest.approx(np.mean(years))
    assert e.years_spread[group] == pytest.approx(np.ptp(years) / 2 / np.mean(years), rel=1e-4)


@pytest.mark.parametrize(
    ("group", "dead", "printed"),
    [
        (0, 5, [1.73, 1.47, 1.23, 1.01, 0.80, 0.62]),
        (2, 5, [5.35, 4.92, 4.50, 4.10, 3.71, 3.34]),
        (5, 15, [13.65, 13.01, 12.37, 11.75, 11.13, 10.53]),
        (6, 25, [17.10, 16.45, 15.80, 15.13, 14.46, 13.79]),
    ],
)
def test_table_3_years_before_the_census(group, dead, printed):
    e = feeney(Survivorship(np.full((6, 7), 100), 100, dead), onset=range(13, 19))
    np.testing.assert_allclose(e.years_before[:, group], printed, atol=0.01)


@pytest.mark.parametrize("name", ["costa-rica", "malaysia"])
def test_spread_is_within_what_the_paper_reports(name):
    e = feeney(read_example(name).tables[0].counts)
    for spread in (e.rate_spread, e.years_spread):
        assert (spread[:7] <= 0.01).all()
        assert 0.005 < spread[-1] <= 0.0427


@pytest.mark.parametrize(("ratio", "years"), [(0.113, 3.9), (0.396, 8.6), (0.614, 13.4)])
def test_table_2(ratio, years):
    # The table gives the ratio for the stated displacement plus 0.05.
    assert 20 - onsets_from_ratios(np.array([ratio]))[0] == pytest.approx(years + 0.05, abs=0.015)


@pytest.mark.parametrize("percent", [15, 20, 25, 30])
def test_table_3_at_70_to_74_follows_more_closely_when_steep_trends_are_dropped(percent):
    declines = np.tile(np.arange(6) / 1000, (6, 1))
    cohorts = Cohorts(70, np.arange(13.0, 19), brass_general())
    at_census = cohorts.rates_at_census(np.full(6, percent / 100), declines)
    # Jumps in the table's years show that it keeps a trend only above about 5 at the census.
    rates, _ = intersections(np.where(at_census > 0.005, at_census, np.nan), declines)
    printed = np.array(TABLE_3["70-74", percent].split(), dtype=float)
    np.testing.assert_allclose(1000 * np.nanmean(rates, axis=-1), printed, atol=0.15)


@pytest.mark.parametrize("dead", [0.0001, 0.004, 0.02])
def test_low_mortality_scales_the_declines_and_is_flagged(dead):
    e = feeney(with_proportions(dead))
    assert (e.rates_at_census > 0).all()
    assert e.declines[-1, -1] < 0.005
    assert (np.diff(e.years_before) > 0).all()
    assert (e.flags & Flag.OUTSIDE_METHOD_RANGE).all()


def test_ages_beyond_a_short_standard_are_not_extrapolated():
    e = feeney(GILBERT, standard=Standard(range(21), BRASS[:21]))
    np.testing.assert_allclose(e.q1[:4], feeney(GILBERT).q1[:4])
    assert np.isnan(e.q1[4:]).all()
    assert (e.flags[4:] & Flag.OUTSIDE_LIFE_TABLE).all()


def test_an_abridged_standard_gives_nearly_the_same():
    ages = [0, 1, 2, 3, 4, *range(5, 81, 5)]
    e = feeney(GILBERT, standard=Standard(ages, BRASS[ages]))
    np.testing.assert_allclose(e.q1, feeney(GILBERT).q1, rtol=0.005)


@pytest.mark.parametrize(
    ("ages", "lx"),
    [
        ([0, 1, 5, 10, 15, 20], BRASS[:6]),
        (range(6), BRASS[:7]),
        (range(6), [1, 0.9, 0.91, 0.8, 0.7, 0.6]),
        (range(6), [1, 1, 0.9, 0.8, 0.7, 0.6]),
    ],
)
def test_impossible_standards_are_refused(ages, lx):
    with pytest.raises(ValueError, match="standard"):
        Standard(ages, lx)


def test_a_parity_that_falls_is_left_out_of_the_onset_and_flagged():
    e = feeney(with_parities([0.16, 1.1, 2.5, 2.4, 5, 6, 6.5]))
    assert e.onset == pytest.approx(e.onsets[:2].mean())
    assert (e.flags & Flag.UNUSUAL_PARITIES).all()


def test_many_tables_at_once_give_what_each_gives_alone():
    """They are solved on a series. Their mortality runs from far below its range to far above."""
    random = np.random.default_rng(3)
    born = BORN * random.uniform(0.85, 1.15, (40, 7))
    share = DEAD / BORN * np.geomspace(0.01, 3.5, 40)[:, None]
    together = feeney(Survivorship(WOMEN, born, born * share))
    alone = [feeney(Survivorship(WOMEN, b, b * d)) for b, d in zip(born, share, strict=True)]
    assert np.isfinite(together.q1).mean() > 0.9
    for name in ("q1", "years_before", "flags"):
        expected = [getattr(result, name) for result in alone]
        np.testing.assert_allclose(getattr(together, name), expected, rtol=1e-9)
