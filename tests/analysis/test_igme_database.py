"""IGME's database as a study's source."""

import numpy as np
import pytest

from childmort.analysis import analyse_study, records
from childmort.inputs import InputError, read_study
from childmort.inputs.files import sheets
from support.igme_files import (
    DHS,
    GROUP,
    changed,
    direct,
    indirect,
    register,
    row,
    scaled,
    truth,
    write_database,
)
from support.pages import page_of, words
from support.studies import census_rows, falling, write_rows, write_study

MICS = "Multiple Indicator Cluster Survey"
USUAL = [*direct(DHS, 2015), *indirect("Census", 2010), *direct(MICS, 2006, "MICS")]
CENSUS = 'file = "census.csv"\nkind = "census"\ndate = 2010-12-30'
SURVEY = 'file = "survey.csv"\ndate = 2015.8'


@pytest.fixture
def study(tmp_path):
    write_rows(tmp_path / "census.csv", census_rows(falling(0.083)))
    write_rows(tmp_path / "survey.csv", [{"year": "2011-2015", "u5mr": 67, "u5mr_se": 4}])
    write_rows(tmp_path / "register.csv", [{"year": y, "imr": 50} for y in range(2010, 2015)])

    def study(rows, keys="", *others, name="igme.csv", **form):
        write_database(tmp_path / name, rows, **form)
        return analyse_study(read_study(write_study(tmp_path, f'file = "{name}"\n{keys}', *others)))

    return study


def counted(analysis):
    return {str(source.name): len(source.counted()) for source in analysis.sources}


def rates(source):
    return [1000 * point.rate("u5mr").value for point in source.counted()]


def test_each_series_is_a_source_with_the_errors_of_its_kind(study):
    others = [*indirect("Health Survey", 2003, "Others"), *direct("Fertility Survey", 1999, "WFS")]
    analysis = study([*USUAL, *others, *register("Registry", 2016, 2019)])
    assert [(str(s.name), s.error_kind, len(s.counted())) for s in analysis.sources] == [
        ("Registry", "accepted-register", 4),
        (f"{DHS} 2015", "dhs", 3),
        ("Census 2010", "census", 5),
        (f"{MICS} 2006", "mics", 3),
        ("Health Survey 2003 (indirect)", "survey-indirect", 5),
        ("Fertility Survey 1999", "other-histories", 3),
    ]
    band = analysis.trends["u5mr"].at(2005.5)
    assert band.lower < truth(2005.5) / 1000 < band.upper
    assert " ".join(records(analysis)[0]) == "indicator date years_before q lower upper flags"
    assert analysis.title == "Ruritania"


@pytest.mark.parametrize(
    "form",
    [{"comma": True}, {"comma": True, "delimiter": ";"}, {"name": "igme.xlsx"}],
    ids=["commas", "semicolons", "workbook"],
)
def test_the_form_of_the_file_changes_nothing(study, form):
    assert records(study(USUAL, **form)) == records(study(USUAL))


def test_a_large_workbook_is_read_the_quick_way_to_the_same_result(study, monkeypatch):
    monkeypatch.setattr(sheets, "_LARGE_BOOK", 0)
    monkeypatch.setattr("openpyxl.load_workbook", None)
    assert records(study(USUAL, name="igme.xlsx")) == records(study(USUAL))


def test_a_large_workbooks_errors_are_not_taken_for_empty_cells(study, monkeypatch):
    monkeypatch.setattr(sheets, "_LARGE_BOOK", 0)
    with pytest.raises(InputError, match="cell L4: '#DIV/0!' is not a rate"):
        study([*changed(USUAL[:1], Estimates="#DIV/0!"), *USUAL[1:]], name="igme.xlsx")


def test_single_years_are_taken_five_together(study):
    (source,) = study(direct(DHS, 2015, interval=1)).sources
    assert [point.label for point in source.counted()] == ["2010-2014", "2005-2009", "2000-2004"]
    latest = np.mean([truth(year + 0.5) for year in range(2010, 2015)])
    assert rates(source)[0] == pytest.approx(latest)
    assert source.counted()[0].rate("u5mr").error == pytest.approx(5 / 5**0.5 / latest)
    assert str(source.found.points[-1].left_out) == "Young mothers only"


def test_missing_standard_errors_get_the_stated_defaults(study):
    analysis = study([*indirect("Census", 2010), *indirect("Health Survey", 2003, "Others")])
    errors = [source.counted()[0].rate("u5mr").error for source in analysis.sources]
    assert errors == pytest.approx([0.01, 0.1])
    assert "1% of the rate for a census, and 10% for a survey" in words(page_of(analysis))


def test_a_survey_counts_once_by_its_birth_histories(study):
    durations = ["0-4", "5-9", "10-14", "15-19", "20-24", "25-29"]
    by_first_birth = [
        cells | {GROUP: duration, "Indirect.method.based.on.TSFB": 1.0}
        for cells, duration in zip(indirect(DHS, 2015, "DHS"), durations, strict=True)
    ]
    renamed = indirect("Household part", 2015, "DHS")
    rows = [*by_first_birth, *indirect(DHS, 2015, "DHS"), *renamed, *direct(DHS, 2015)]
    analysis = study(changed(rows, DataCatalogID=7))
    assert sorted(counted(analysis).values()) == [0, 0, 0, 3]
    assert records(analysis) == records(study(direct(DHS, 2015)))
    assert study(by_first_birth).sources[0].counted()[0].label == "5-9"


def test_a_series_that_stands_twice_counts_once_as_igme_takes_it(study):
    rejected = changed(scaled(indirect("Census", 2010), 2), Inclusion=0)
    twice = study([*rejected, *indirect("Census", 2010)], "use_excluded = true")
    assert records(twice) == records(study(indirect("Census", 2010)))


def test_what_igme_excludes_is_shown_and_used_only_on_request(study):
    rows = [*direct(DHS, 2015), *changed(scaled(indirect("Census", 2010), 0.5), Inclusion=0)]
    analysis = study(rows)
    assert records(analysis) == records(study(direct(DHS, 2015)))
    assert "Census 2010 Indirect estimates Excluded by UN IGME" in words(page_of(analysis))
    assert counted(study(rows, "use_excluded = true"))["Census 2010"] == 5
    assert "use_excluded = true" in study(rows[4:]).warnings[-1]


@pytest.mark.parametrize(
    ("keys", "factor", "said"),
    [("", 1.1, "the adjusted one is taken"), ("adjusted = false", 1, "the original is taken")],
)
def test_an_adjusted_series_or_its_original_counts_but_never_both(study, keys, factor, said):
    original = direct(DHS, 2015)
    raised = changed(scaled(original, 1.1), Series_Name=f"{DHS} (MM adjusted)")
    rows = [*changed(original, Inclusion=0), *changed(raised, Standard_Error_of_Estimates="")]
    analysis = study(rows, keys)
    (source,) = analysis.sources
    assert rates(source)[0] == pytest.approx(factor * truth(2012.5), abs=0.01)
    assert source.counted()[0].rate("u5mr").error == pytest.approx(5 / truth(2012.5))
    assert said in words(page_of(analysis), "sources")


def test_rows_that_cannot_be_used_are_counted(study):
    deaths = row("Census", 2010, "Household Deaths", "Census", 2010)
    others = [*changed(USUAL[:3], Sex="Male"), *changed(USUAL[:1], Indicator="Infant Mortality")]
    analysis = study([*USUAL, deaths, deaths, *others, *changed(USUAL[:1], Estimates="")])
    assert records(analysis) == records(study(USUAL))
    assert analysis.notes == [
        "igme.csv: left out these rows for Ruritania (RUR): 2 of the type 'Household Deaths', 3 "
        "for the sex 'Male', 1 of 'Infant Mortality' and 1 with no rate or no date."
    ]


def test_the_users_own_census_is_used_in_place_of_the_databases(study):
    analysis = study(USUAL, "", CENSUS)
    without = [cells for cells in USUAL if cells["Series.Name"] != "Census"]
    expected = [row["upper"] for row in records(study(without, "", CENSUS))]
    assert [row["upper"] for row in records(analysis)] == pytest.approx(expected)
    assert (
        "also has “2010 census”, as “Census 2010”. The trend uses the authors’ own file"
        in words(page_of(analysis), "sources")
    )


def test_the_remedies_of_the_warning_on_a_presumed_twin_work(study):
    assert 'give it survey = "Census 2010"' in study(USUAL, "", CENSUS).warnings[-1]
    confirmed = study(USUAL, "", CENSUS + '\nsurvey = "Census 2010"')
    assert counted(confirmed)["Census 2010"] == 0
    assert not [note for note in confirmed.warnings if "taken for" in note]
    assert 'keep = ["Census 2010"]' in study(USUAL, "", CENSUS).warnings[-1]
    both = counted(study(USUAL, 'keep = ["Census 2010"]', CENSUS, SURVEY + '\nkind = "dhs"'))
    assert (both["Census 2010"], both["2010 census"], both[f"{DHS} 2015"]) == (5, 5, 0)


def test_a_file_that_gives_nothing_is_not_said_to_replace_a_series(study):
    analysis = study(USUAL, "", CENSUS + '\n[[source.exclude]]\nages = "25-49"\nreason = "x"')
    assert counted(analysis)["Census 2010"] == 5
    assert not [note for note in analysis.warnings if "in its place" in note]


def test_a_table_named_as_a_survey_of_the_database_is_one(study):
    table = f'file = "census.csv"\ndate = 2015.5\nsurvey = "{DHS} 2015"'
    analysis = study(USUAL, "", table)
    assert analysis.own_sources[0].error_kind == "survey-indirect"
    assert counted(analysis)[f"{DHS} 2015"] == 0


@pytest.mark.parametrize("source", [CENSUS.replace("2010", "2020"), SURVEY + '\nkind = "dhs"'])
def test_a_name_of_another_date_or_kind_is_refused(study, source):
    with pytest.raises(InputError, match=r"source 2, survey: .* another date or kind"):
        study([*USUAL, *indirect("Census", 2014)], "", source + '\nsurvey = "Census 2014"')


def test_a_file_that_replaces_an_adjusted_series_is_said_to_lack_the_adjustment(study):
    analysis = study(direct(f"{DHS} (MM adjusted)", 2015), "", SURVEY + '\nkind = "dhs"')
    assert "this file is not adjusted. Give it the key ratios" in analysis.warnings[-1]
    assert "That file lacks the adjustment" in words(page_of(analysis), "sources")


def test_rounds_of_a_survey_that_share_a_number_count_apart_unless_they_overlap(study):
    rounds = changed(
        [*indirect("Panel", 2006, "Others"), *indirect("Panel", 2007, "Others")], DataCatalogID=1
    )
    assert list(counted(study(rounds)).values()) == [5, 5]
    overlapping = [*changed(rounds[:6], Series_Year="2005-2008"), *rounds[6:]]
    assert list(counted(study(overlapping)).values()) == [5, 0]


@pytest.mark.parametrize(
    ("source", "replaced"),
    [
        (SURVEY + '\nkind = "dhs"', [f"{DHS} 2015"]),
        (SURVEY + '\nkind = "mics"', [f"{MICS} 2016"]),
        (SURVEY + '\nkind = "survey"\nsurvey = "mine"', [f"{DHS} 2015"]),
        (SURVEY + '\nkind = "census"', []),
        (SURVEY.replace("2015.8", "2019") + '\nkind = "dhs"', []),
        (CENSUS + '\n[[source.exclude]]\nreason = "Lost"', []),
    ],
)
def test_a_file_replaces_only_its_own_survey(study, source, replaced):
    analysis = study([*USUAL, *direct(MICS, 2016, "MICS")], "", source)
    assert [str(s.name) for s in analysis.database_sources if not s.counted()] == replaced


def test_a_year_of_registration_counts_once(study):
    rows = [*register("Yearbook", 2000, 2004), *register("Ministry", 2003, 2012)]
    found = counted(study(rows, "", 'file = "register.csv"'))
    assert found == {"Ministry": 7, "Yearbook": 3, "Vital registration": 5}


def test_a_small_register_keeps_its_years_without_deaths(study):
    rows = register("Registry", 2000, 2009)
    rows = [cells | {"Estimates": 20.0 if n % 5 else 0.0} for n, cells in enumerate(rows)]
    assert rates(study(rows).sources[0]) == pytest.approx([16, 16])


@pytest.mark.parametrize(
    ("exclusion", "left"),
    [
        ('series = "census 2010"', [3, 0, 3]),
        ('ages = "40-49"', [3, 3, 3]),
        ('years = "1990-1999"', [3, 3, 1]),
        (f'series = "{DHS} 2015"\nyears = "2010-2014"', [2, 5, 3]),
    ],
)
def test_exclusions(study, exclusion, left):
    analysis = study(USUAL, f'[[source.exclude]]\n{exclusion}\nreason = "We doubt it"')
    assert list(counted(analysis).values()) == left
    assert "We doubt it" in words(page_of(analysis), "sources")


NAMES = {"COG": "Congo", "COD": "Democratic Republic of the Congo", "CIV": "Côte d'Ivoire"}
SEVERAL = [
    cells
    for number, (code, name) in enumerate(NAMES.items(), 1)
    for cells in changed(scaled(direct(DHS, 2015), number), Country_ISO=code, Country_Name=name)
]


@pytest.mark.parametrize(("country", "factor"), [("congo", 1), ("cod", 2), ("Cote d’Ivoire", 3)])
def test_a_country_is_chosen_by_its_code_or_its_whole_name(study, country, factor):
    (source,) = study(SEVERAL, f'country = "{country}"').sources
    assert rates(source)[0] == pytest.approx(factor * truth(2012.5))


@pytest.mark.parametrize(
    ("rows", "keys", "said"),
    [
        (SEVERAL, "", r"source 1, country: igme.csv holds 3 countries.* Congo \(COG\)"),
        (SEVERAL, 'country = "Kongo"', r"no country 'Kongo'.* nearest are: Congo \(COG\)"),
        (SEVERAL, 'country = "Republic"', r"nearest are: Democratic Republic of the Congo \(COD"),
        (USUAL, 'country = "MWI"', r"no country 'MWI'.* Ruritania \(RUR\)"),
        (USUAL, "date = 2010", "source 1, date: it does not apply to IGME's database"),
        (USUAL, 'sex = "male"', "none of the rows for Ruritania .*14 for the sex 'Total'"),
        (USUAL, 'keep = ["Census"]', 'source 1, keep: .* The nearest are "Census 2010"'),
        (USUAL * 4, "", "gives this estimate 4 times"),
        (changed(USUAL, Area_Name="North"), "", "database for the areas within countries"),
        (changed(USUAL, Inclusion="yes"), "", "cell O2: 'yes' is not 0 or 1"),
        (changed(USUAL, Estimates=1200), "", "cell L2: '1200' is not a rate per 1,000"),
        (changed(USUAL, Reference_Date=20125), "", "cell K2: '20125' is not a date"),
        (
            USUAL,
            '[[source.exclude]]\nseries = "Census 2011"\nreason = "x"',
            'exclude, series: .* The nearest are "Census 2010"',
        ),
    ],
)
def test_errors_name_the_place_and_a_remedy(study, rows, keys, said):
    with pytest.raises(InputError, match=said):
        study(rows, keys)


def test_two_countries_cannot_be_pooled(study):
    with pytest.raises(InputError, match=r"source 2, country: it is Congo \(COG\)"):
        study(SEVERAL, 'country = "COD"', 'file = "igme.csv"\ncountry = "COG"')


def test_the_same_database_twice_counts_once(study):
    rows = [*USUAL, *register("Registry", 2016, 2019)]
    once, twice = (
        [r["lower"] for r in records(study(rows, "", *more))]
        for more in ([], ['file = "igme.csv"'])
    )
    assert twice == pytest.approx(once)


def test_the_commands_take_the_database(run, refusal, tmp_path):
    write_database(tmp_path / "igme.csv", SEVERAL)
    assert "holds 3 countries" in run("study", "igme.csv", "-o", "gaps.toml")[2]
    assert run("study", "igme.csv", "--country", "Congo", "-o", "study.toml")[0] == 0
    assert analyse_study(read_study("study.toml")).title == "Congo"
    assert "--country" in refusal("report", "igme.csv", "-o", "report.html")
    by_region = ("report", "igme.csv", "--country", "COG", "--by", "region", "-o", "report.html")
    assert "--by: igme.csv is for whole countries" in refusal(*by_region)
    assert run("report", "igme.csv", "--country", "COG", "-o", "report.html")[0] == 0
