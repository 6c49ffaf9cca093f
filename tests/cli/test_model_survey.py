"""The DHS Program's model survey, against other programs' results for it."""

import csv
import io

import numpy as np
import pyreadstat
import pytest

from support.needs import shared
from support.surveys import plain_dhs_rates

TEN_YEARS = ("--period-months", 120, "--periods", 1)


@pytest.fixture
def direct(run):
    def direct(*options):
        status, out, _ = run(
            "direct", shared("samples/dhs-model-births.dta"), "--format", "csv", *options
        )
        assert status == 0
        rows = list(csv.DictReader(io.StringIO(out)))
        return lambda name: 1000 * np.array([float(r[name] or "nan") for r in rows]).reshape(-1, 5)

    return direct


def printed(found, *values):
    np.testing.assert_allclose(found, values, rtol=0, atol=0.005)


def test_dhs_rates_60_months(direct):
    column = direct()
    printed(column("q")[0], 37.89, 50.65, 88.54, 67.54, 150.10)
    printed(column("se")[0], 3.44, 3.83, 5.17, 4.75, 6.66)


def test_dhs_rates_60_months_before_january_2010(direct):
    printed(direct("--period-end", "2010-01")("q")[0], 45.42, 81.09, 126.51, 73.74, 190.92)


def test_dhs_rates_120_months_by_residence(direct):
    column = direct(*TEN_YEARS, "--by", "v025")
    printed(column("q")[0], 49.58, 66.07, 115.66, 62.78, 171.18)
    printed(column("q")[1], 38.19, 65.68, 103.88, 75.10, 171.17)
    # From R's survey 4.1.1: withReplicates on a JK1 design of each place's clusters, mse = TRUE.
    np.testing.assert_allclose(column("se")[:, 4], [12.603574, 6.4441379], rtol=1e-7)


@pytest.mark.parametrize(("place", "se", "deleted"), [(1, 6.93, 30), (2, 5.48, 86)])
def test_the_subgroup_errors_of_dhs_rates_come_from_deleting_the_wrong_clusters(place, se, deleted):
    """Deleting the numbers 1 to k, and not the group's own k clusters, gives its figures."""
    frame = pyreadstat.read_dta(shared("samples/dhs-model-births.dta"))[0]
    frame = frame[frame.v025 == place].astype({"b7": float})
    k = frame.v021.nunique()
    q = [
        plain_dhs_rates(frame, frame.v008 - 120, frame.v008, frame.v005 * (frame.v021 != number))[4]
        for number in range(k + 1)
    ]
    printed([1000 * np.sqrt((k - 1) / k * ((np.array(q) - q[0]) ** 2).sum())], se)
    assert frame.v021[frame.v021 <= k].nunique() == deleted


def test_stratified_errors_are_those_of_the_r_package_survey(direct):
    """JKn with mse = TRUE, once stratum 25, which has one cluster, is joined to 26."""
    options = (*TEN_YEARS, "--stratified")
    found = [
        direct(*options)("se")[0, 4],
        direct(*options, "--by", "sex")("se")[0, 4],
        direct(*options, "--by", "v106")("se")[3, 4],
    ]
    np.testing.assert_allclose(found, [5.6584567, 7.3691494, 25.4509875], rtol=1e-7)


def test_demogsurv_person_time(direct):
    q5 = direct("--method", "person-time")("q")[:, 4]
    np.testing.assert_allclose(q5, [140.9, 193.8, 221.2], rtol=0, atol=0.05)


def test_the_womens_file_is_tabulated_with_its_weights(run):
    path = shared("samples/dhs-model-women.sav")
    _, out, _ = run("estimate", path, "--method", "trussell", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(out)))
    women = pyreadstat.read_sav(path)[0]
    sums = (
        women[["v201", "v206", "v207"]]
        .assign(n=1)
        .mul(women.v005, axis=0)
        .groupby(women.v013)
        .sum()
    )
    np.testing.assert_allclose([float(row["mean_parity"]) for row in rows], sums.v201 / sums.n)
    dead = [float(row["proportion_dead"]) for row in rows]
    np.testing.assert_allclose(dead, (sums.v206 + sums.v207) / sums.v201)
    assert 2015.45 < float(rows[0]["census_date"]) < 2015.8
