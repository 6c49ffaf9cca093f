"""The trend beside IGME's estimates. `tasks.py errors` has the full cross-validation."""

import json

import numpy as np
import pytest

from childmort.analysis import analyse_study
from childmort.calc.trends.source_errors import source_errors
from childmort.inputs import read_study
from support.needs import shared
from support.pages import page_of, words
from support.real_countries import cases, fitting, neonatal, scores
from support.studies import write_study

IGME_2014 = 0.0602
"""For Malawi, in the 2024 edition."""


@pytest.fixture(scope="module")
def tried():
    return scores.trials(cases.countries(), source_errors())


def summary(tried, name):
    return scores.summary([trial for trial in tried if trial.input == name])


@pytest.mark.parametrize("name", [cases.ALL, cases.CENSUSES, *cases.ALONE.values()])
def test_the_band_holds_igmes_estimate_neither_too_seldom_nor_too_often(tried, name):
    found = summary(tried, name)
    assert 0.9 <= found["held"] <= 0.97
    assert 0.9 <= found["headline held"] <= 0.97
    assert found["reduction held"] >= 0.9


def test_the_trend_is_near_and_the_band_of_one_census_no_wider_than_it_must_be(tried):
    assert summary(tried, cases.ALL)["error"] <= 0.075
    assert summary(tried, "One census")["half-width"] <= 0.55


def test_a_survey_that_the_trend_has_not_seen_lies_in_its_interval():
    *_, in_interval = np.transpose(scores.predictions(cases.countries(), source_errors()))
    assert len(in_interval) > 100
    assert in_interval.mean() >= 0.9


def test_the_modelled_neonatal_band_holds_where_the_models_error_was_not_measured():
    tried = []
    for fold in range(5):
        unseen = cases.countries()[fold::5]
        tried += neonatal.trials(unseen, source_errors(), [cases.ALONE["census"]])
    found = scores.summary([trial for title, trial in tried if title != neonatal.BY_PART])
    assert found["cases"] > 100
    assert 0.9 <= found["held"] <= 0.97


def test_the_data_file_is_what_the_fitting_gives():
    fresh, stored = fitting.of_kind(cases.countries(), "mics"), source_errors()["mics"]
    for name in ("bias", "bias_per_year", "bias_by_level", "level", "scatter"):
        assert getattr(fresh, name) == pytest.approx(getattr(stored, name), abs=1e-3)


def file_key(name):
    return f"file = {json.dumps(str(shared(name)))}"


def test_malawis_census_alone_and_with_the_database(tmp_path):
    census = file_key("samples/malawi-2018-census.xlsx") + '\nkind = "census"\ndate = 2018-09-03'
    alone = analyse_study(read_study(write_study(tmp_path, census))).trends["u5mr"].at(2014.5)
    assert alone.lower < IGME_2014 < alone.upper

    database = file_key("countries/igme-observations.csv") + '\ncountry = "MWI"'
    head = "[reference]\n" + file_key("countries/igme-estimates-as-published.xlsx")
    analysis = analyse_study(read_study(write_study(tmp_path, census, database, head=head)))
    (year,) = [year for year in analysis.beside_reference["u5mr"] if year.date == 2014.5]
    assert year.theirs.value == pytest.approx(IGME_2014, abs=5e-5)
    assert year.ours.value == pytest.approx(IGME_2014, rel=0.12)
    assert "“2018 census”, as “Census 2018”" in words(page_of(analysis), "sources")


def test_malawis_hiv_ratios_are_read(tmp_path):
    (tmp_path / "dhs.csv").write_text("year,u5mr,u5mr_se\n1995,100,5\n")
    ratios = json.dumps(str(shared("countries/hiv-ratios-malawi-2004.csv")))
    source = f'file = "dhs.csv"\nkind = "dhs"\ndate = 2004.9\nratios = {ratios}'
    (point,) = analyse_study(read_study(write_study(tmp_path, source))).sources[0].counted()
    assert 0.1 / point.rate("u5mr").value == pytest.approx(0.929, abs=0.001)
