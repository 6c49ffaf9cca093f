"""IGME's published estimates beside a study, and ratios that adjust a source."""

import re

import pytest

from childmort.analysis import analyse_study, records
from childmort.analysis.study.parts import Parts
from childmort.inputs import InputError, read_study
from support.igme_files import DHS, direct, truth, write_database, write_estimates
from support.pages import page_of, words
from support.studies import census_rows, falling, write_rows, write_study

DATABASE, REFERENCE = 'file = "igme.csv"', '[reference]\nfile = "un.xlsx"'
CENSUS = 'file = "census.csv"\nkind = "census"\ndate = 2010.5'
RATES = 'file = "rates.csv"\nkind = "dhs"\ndate = 2005'


@pytest.fixture
def study(tmp_path):
    write_database(tmp_path / "igme.csv", direct(DHS, 2015))
    write_estimates(tmp_path / "un.xlsx")
    write_rows(tmp_path / "census.csv", census_rows(falling(0.083), region="North"))
    periods = [{"year": years, "u5mr": 90, "u5mr_se": 5} for years in ("1995-1999", "2000-2004")]
    write_rows(tmp_path / "rates.csv", periods)
    return lambda *sources, head="": analyse_study(
        read_study(write_study(tmp_path, *sources, head=head))
    )


@pytest.mark.parametrize(
    ("factor", "said"),
    [
        (0.95, r"figure is \d+% higher. The usual errors of the sources can explain"),
        (2, r"figure is 4\d% lower. The gap is too large"),
    ],
)
def test_the_reference_is_told_and_never_pooled(study, tmp_path, factor, said):
    write_estimates(tmp_path / "un.xlsx", factor)
    analysis = study(DATABASE, head=REFERENCE)
    assert records(analysis) == records(study(DATABASE))
    page, theirs = page_of(analysis), factor * truth(2012.5)
    bounds = f"(90% bounds: {0.9 * theirs:.0f} to {1.1 * theirs:.0f})"
    assert f"around 2012 at {theirs:.0f} per 1,000 {bounds}" in words(page, "findings")
    assert re.search(said, words(page, "findings"))
    assert f"{theirs:.1f} {0.9 * theirs:.1f}–{1.1 * theirs:.1f}" in words(page, "trends")
    assert "published these estimates in 2025" in words(page, "trends")
    assert "un.xlsx" in words(page, "inputs")


def test_a_reference_for_infants_stands_beside_infant_mortality(study, tmp_path):
    write_estimates(tmp_path / "un.xlsx", title="Country-specific Infant mortality rate")
    assert list(study(DATABASE, head=REFERENCE).beside_reference) == ["imr"]


def test_a_reference_for_other_years_or_another_population_is_not_compared(study):
    head = REFERENCE + '\ncountry = "Ruritania"'
    old = study(CENSUS.replace("2010.5", "1970.5"), head=head)
    assert "cover none of the trend’s rates and years" in words(page_of(old), "trends")
    region = Parts(study(CENSUS, head=head).study, "region").analysed("North")
    assert "United Nations’ estimate" not in words(page_of(region))


@pytest.mark.parametrize(
    ("source", "head", "said"),
    [
        (CENSUS, REFERENCE, "reference, country: un.xlsx holds 2 countries"),
        (CENSUS, REFERENCE + '\ncountry = "Rurit"', r"nearest are: Ruritania \(RUR\)"),
        (DATABASE, REFERENCE + '\ncountry = "ELB"', "and the database's is Ruritania"),
        (CENSUS + '\nsex = "male"', REFERENCE, "for both sexes, and the study for one"),
        ('file = "census.csv"', REFERENCE, "has no date. Give it the key date"),
        (CENSUS, REFERENCE.replace("un.xlsx", "igme.csv"), "no sheet has IGME's estimates"),
        ('file = "un.xlsx"', "", r"source 1, file: .* not a source of data.* under \[reference\]"),
    ],
)
def test_a_reference_that_cannot_serve_is_refused(study, source, head, said):
    with pytest.raises(InputError, match=said):
        study(source, head=head)


def test_numbers_of_deaths_are_not_taken_for_rates(study, tmp_path):
    write_estimates(tmp_path / "un.xlsx", title="Country-specific under-five deaths")
    with pytest.raises(InputError, match="no sheet has IGME's estimates of a mortality rate"):
        study(DATABASE, head=REFERENCE)


def test_the_starter_recognises_the_reference(study, run):
    assert run("study", "igme.csv", "un.xlsx", "-o", "new.toml")[0] == 0
    assert analyse_study(read_study("new.toml")).reference.country.code == "RUR"


def test_the_starter_names_a_second_reference_that_it_leaves_out(study, run, tmp_path):
    write_estimates(tmp_path / "old.xlsx")
    _, text, err = run("study", "igme.csv", "old.xlsx", "un.xlsx")
    assert "old.xlsx was left out" in err
    assert text.count("[reference]") == 1


def test_rates_are_divided_by_the_mean_ratio_of_their_years(study, tmp_path):
    ratios = [{"year": year, "ratio": 0.9 + (year - 1997) / 100} for year in range(1990, 2010)]
    write_rows(tmp_path / "hiv.csv", ratios)
    analysis, plain = study(RATES + '\nratios = "hiv.csv"'), study(RATES)
    found = [point.rate("u5mr") for point in analysis.sources[0].counted()]
    assert [rate.value for rate in found] == pytest.approx([0.09 / 0.95, 0.09 / 0.9])
    assert found[0].error == pytest.approx(plain.sources[0].counted()[0].rate("u5mr").error)
    assert "in hiv.csv. For its estimates, these lie between 0.900 and 0.950" in words(
        page_of(analysis), "sources"
    )


def test_ratios_reach_every_method_of_a_census(study, tmp_path):
    write_rows(tmp_path / "hiv.csv", [{"year": year, "ratio": 0.8} for year in (1990, 2010)])
    raised, plain = (study(CENSUS + keys).sources[0].found for keys in ('\nratios = "hiv.csv"', ""))
    run = ("trussell", "north")
    assert raised.rivals[run][3].rate("imr").value == pytest.approx(
        plain.rivals[run][3].rate("imr").value / 0.8
    )


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            "year,ratio\n2001,0.9\n2004,0.9\n",
            "ratios: hiv.csv has no ratio for 1997.*Add that year",
        ),
        ("year,ratio\n1990,93\n", "cell B2: '93' is not a ratio"),
        ("year,ratio\n1990,0.9\n1990,0.8\n", "cell A3: the year is repeated"),
        ("year,factor\n1990,0.9\n", "no row has the headers 'year' and 'ratio'"),
    ],
)
def test_ratios_that_cannot_serve_are_refused(study, write, content, said):
    write(content, "hiv.csv")
    with pytest.raises(InputError, match=said):
        study(RATES + '\nratios = "hiv.csv"')
