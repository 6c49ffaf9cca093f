"""The jackknife by subtraction, against deleting the records and starting again."""

import numpy as np
import pytest
from scipy import stats

from childmort.calc import Flag, Windows, cohort_rates, direct_rates
from support.surveys import as_births, dhs_births, plain_dhs_rates

FRAME, TEN_YEARS = dhs_births(), Windows(months=120, count=1)


def rates(weight):
    return plain_dhs_rates(FRAME, FRAME.v008 - 120, FRAME.v008, weight)


def recomputed(statistic, clusters):
    full, k = statistic(FRAME.v005), len(clusters)
    replicates = np.array([statistic(FRAME.v005 * (FRAME.v021 != cluster)) for cluster in clusters])
    return np.sqrt((k - 1) / k * ((replicates - full) ** 2).sum(axis=0))


def recomputed_in_strata(statistic):
    variance = 0
    for stratum, clusters in FRAME.groupby("v022").v021.unique().items():
        for cluster in clusters:
            factor = np.where(FRAME.v022 == stratum, len(clusters) / (len(clusters) - 1), 1)
            replicate = statistic(FRAME.v005 * factor * (FRAME.v021 != cluster))
            variance += (
                (len(clusters) - 1) / len(clusters) * (replicate - statistic(FRAME.v005)) ** 2
            )
    return np.sqrt(variance)


def test_a_group_is_jackknifed_over_its_own_clusters():
    result = direct_rates(as_births(FRAME), TEN_YEARS, groups=FRAME.v025 - 1).indicators
    urban = FRAME.v025 == 1
    clusters = FRAME.v021[urban].unique()
    se = recomputed(lambda weight: rates(weight * urban), clusters)
    np.testing.assert_allclose(result.se[0, 0], se, rtol=1e-9)
    q = rates(FRAME.v005 * urban)
    reach = stats.t.ppf(0.975, len(clusters) - 1) * se / (q * (1 - q))
    np.testing.assert_allclose(result.upper[0, 0], stats.logistic.cdf(np.log(q / (1 - q)) + reach))


@pytest.mark.parametrize("at_once", [1, 2, 3])
def test_windows_are_the_same_in_one_pass_or_several(monkeypatch, at_once):
    monkeypatch.setattr("childmort.calc.direct.rates._MOST_AT_ONCE", at_once * len(FRAME))
    found = direct_rates(as_births(FRAME)).indicators
    for window in range(3):
        stop = FRAME.v008 - 60 * window
        expected = plain_dhs_rates(FRAME, stop - 60, stop, whole=window == 0)
        np.testing.assert_allclose(found.q[0, window], expected, rtol=1e-9)


def test_contrasts_allow_for_clusters_that_hold_both_groups():
    boys = FRAME.b4 == 1
    found = direct_rates(as_births(FRAME), TEN_YEARS, groups=FRAME.b4 - 1, references=[0, 0])
    c, t = found.contrasts, stats.t.ppf(0.975, 39)
    difference = recomputed(lambda w: rates(w * ~boys) - rates(w * boys), range(1, 41))
    ratio = recomputed(lambda w: rates(w * ~boys) / rates(w * boys), range(1, 41))
    np.testing.assert_allclose((c.difference_upper - c.difference)[1, 0], t * difference)
    np.testing.assert_allclose(np.log(c.ratio_upper / c.ratio)[1, 0] * c.ratio[1, 0], t * ratio)
    np.testing.assert_allclose(c.ratio[1, 0], rates(FRAME.v005 * ~boys) / rates(FRAME.v005 * boys))
    assert np.isnan(c.ratio[0]).all()


def test_strata_count_the_clusters_that_lack_the_group():
    urban = FRAME.v025 == 1
    found = direct_rates(
        as_births(FRAME), TEN_YEARS, groups=FRAME.v025 - 1, references=[0, 0], stratified=True
    )
    urban_se = recomputed_in_strata(lambda weight: rates(weight * urban))
    np.testing.assert_allclose(found.indicators.se[0, 0], urban_se, rtol=1e-9)
    gap = recomputed_in_strata(lambda weight: rates(weight * ~urban) - rates(weight * urban))
    reach = (found.contrasts.difference_upper - found.contrasts.difference)[1, 0]
    np.testing.assert_allclose(reach, stats.t.ppf(0.975, 14 - 5) * gap)


def test_cluster_numbers_may_restart_in_each_stratum():
    restarted = as_births(FRAME, cluster=(FRAME.v021 - 1) // 5)
    np.testing.assert_allclose(
        direct_rates(restarted).indicators.se, direct_rates(as_births(FRAME)).indicators.se
    )


def test_counts_have_the_binomial_error_times_the_design_effect():
    se = cohort_rates([0, 12], [80, 0], [0, 920], design_effect=4).indicators.se[0, 0, 2]
    np.testing.assert_allclose(se, 2 * np.sqrt(0.08 * 0.92 / 999))


def test_one_cluster_gives_no_error():
    result = direct_rates(as_births(FRAME, cluster=1, stratum=1), TEN_YEARS).indicators
    assert np.isnan(result.se).all()
    assert (result.flags == Flag.FEW_CLUSTERS).all()
