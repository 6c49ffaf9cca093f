import numpy as np
import pytest

from childmort.analysis import Settings, analyse, analyse_study, records
from childmort.analysis.study.parts import Parts
from childmort.analysis.study.run import of_analysis
from childmort.calc.trends.source_errors import source_errors
from childmort.inputs import InputError, Study, read_study, read_table
from childmort.inputs.study.keys import SourceKeys, StudyKeys
from support.commands import command, command_rows
from support.needs import shared
from support.studies import census_rows, districts, falling, survey_files, write_rows, write_study

BIRTHS, WOMEN = 'file = "s-births.csv"', 'file = "s-women.csv"'
CENSUS = 'file = "census.csv"\ndate = 2010.5'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    survey_files(folder, "s", 4000, q5=0.12)
    write_rows(folder / "census.csv", census_rows(falling(0.15)))
    write_rows(folder / "rates.csv", [{"year": y, "imr": 80} for y in range(2000, 2010)])
    return folder


@pytest.fixture
def study(folder):
    return lambda *sources, head="": analyse_study(
        read_study(write_study(folder, *sources, head=head))
    )


def example(name, tmp_path):
    command("study", "--example", name, "-o", tmp_path / "study.toml")
    return analyse_study(read_study(tmp_path / "study.toml"))


def used(source):
    return [point.label for point in source.counted()]


def groups(analysis, *names):
    (breakdown,) = [found for found in analysis.breakdowns if found.names == names]
    return {", ".join(group.labels): group for group in breakdown.groups}


def test_the_trend_of_a_census_known_to_be_good_is_that_which_made_it(study):
    analysis = study(CENSUS + "\nerror = 0.06")
    trend = analysis.trends["u5mr"]
    assert used(analysis.sources[0]) == ["25-29", "30-34", "35-39", "40-44", "45-49"]
    assert trend.at(2010.5 - 4.4).value == pytest.approx(0.15, rel=0.01)
    assert trend.overall.reduction.value == pytest.approx(0.03, abs=0.002)
    beyond = [row["date"] for row in records(analysis) if row["flags"] == "extrapolated"]
    assert set(beyond) == {2007.5, 2008.5, 2009.5, 2010.5}


def test_the_trend_of_any_other_census_allows_for_the_usual_bias(study):
    usual, trend = source_errors()["census"], study(CENSUS).trends["u5mr"]
    level = np.log(falling(0.15)[2:] / 0.1).mean()
    bias = usual.bias + usual.bias_by_level * level + usual.bias_per_year * (9 - 8)
    assert trend.at(2010.5 - 9).value == pytest.approx(0.15 * np.exp(0.03 * 4.62 - bias), rel=0.003)
    assert trend.overall.reduction.value == pytest.approx(0.03 - usual.bias_per_year, abs=0.002)


@pytest.mark.parametrize(
    ("sources", "kinds", "warned"),
    [
        ([CENSUS], ["census"], True),
        ([CENSUS + '\nkind = "census"'], ["census"], False),
        ([CENSUS + '\nkind = "dhs"'], ["survey-indirect"], False),
        ([WOMEN], ["survey-indirect"], False),
        ([BIRTHS + '\nkind = "mics"', 'example = "panama"'], ["mics", "survey-indirect"], False),
        ([BIRTHS, CENSUS.replace("2010", "2020")], ["other-histories", "survey-indirect"], False),
        (['file = "rates.csv"', 'example = "malawi"'], ["register", "census"], False),
    ],
)
def test_the_kind_of_a_source_is_stated_or_comes_from_what_it_holds(study, sources, kinds, warned):
    analysis = study(*sources)
    assert [source.error_kind for source in analysis.sources] == kinds
    assert any('Give kind = "census" to confirm' in note for note in analysis.warnings) == warned


def test_young_mothers_move_the_trend_only_once_corrected(study, folder):
    write_rows(folder / "young.csv", census_rows(falling(0.15) * [1.6, 1.3, 1, 1, 1, 1, 1]))
    young = CENSUS.replace("census.csv", "young.csv")
    assert records(study(young)) == records(study(CENSUS))
    corrected = study(young + "\ncorrect = true").sources[0]
    (row,) = [
        row
        for row in command_rows(
            "estimate", folder / "young.csv", "--method", "trussell", "--correct"
        )
        if row["age_group"] == "20-24"
    ]
    assert used(corrected)[:2] == ["20-24", "25-29"]
    assert corrected.counted()[0].rate("u5mr").value == pytest.approx(row["q5_corrected"])


def test_one_survey_counts_once_unless_the_study_says_there_are_two(study):
    alone, both = study(BIRTHS), study(WOMEN, BIRTHS)
    assert records(both) == records(alone)
    assert "takes them for one survey" in both.warnings[-1]
    assert [(c.one.found.kind, c.other.found.kind) for c in both.comparisons] == [
        ("indirect", "direct")
    ]
    apart = study(WOMEN + '\nsurvey = "a"', BIRTHS + '\nsurvey = "b"')
    assert all(map(used, apart.sources))


def test_a_census_in_the_year_of_a_survey_is_its_own_source(study):
    census = 'file = "census.csv"\ndate = 2020.5\nkind = "census"'
    assert all(map(used, study(BIRTHS, census).sources))


def test_a_surveys_women_count_where_its_births_are_excluded(study):
    births, women = study(BIRTHS + '\n[[source.exclude]]\nreason = "Lost"', WOMEN).sources
    assert (used(births), len(used(women))) == ([], 5)


@pytest.mark.parametrize(
    ("source", "exclusion", "left"),
    [
        (CENSUS, 'ages = "40-49"', ["25-29", "30-34", "35-39"]),
        (CENSUS, 'years = "1990-2000"', ["25-29", "30-34", "35-39"]),
        (BIRTHS, 'periods = "5-14"', ["0-4"]),
        ('file = "rates.csv"', 'years = "2000-2007"', ["2009", "2008"]),
    ],
)
def test_exclusions(study, source, exclusion, left):
    assert (
        used(study(f'{source}\n[[source.exclude]]\n{exclusion}\nreason = "Why"').sources[0]) == left
    )


def test_registered_rates_are_raised_for_completeness_and_brought_to_age_five(study):
    (source,) = study('file = "rates.csv"\ncompleteness = 0.8').sources
    rates = source.found.points[0].rates
    assert rates["imr"].value == pytest.approx(0.1)
    model = command_rows("families", "--q1", 0.1, "--q5", rates["u5mr"].value)
    assert next(row["model_q1"] for row in model if row["family"] == "west") == pytest.approx(0.1)


def test_infant_mortality_never_exceeds_under_five(study, folder):
    write_rows(folder / "a.csv", [{"year": y, "imr": 90} for y in range(2000, 2010)])
    write_rows(folder / "b.csv", [{"year": y, "nnmr": 99} for y in range(2000, 2010)])
    trends = study('file = "a.csv"', 'file = "b.csv"').trends
    assert trends["nnmr"].at(2005.5).value == trends["imr"].at(2005.5).value


def test_differentials_are_those_of_the_commands(study, folder):
    options = ["--by", "residence", "--period-months", 120, "--periods", 1, "--reference", "urban"]
    rural = command_rows("direct", folder / "s-births.csv", *options)[4]
    group = groups(study(BIRTHS), "residence")["rural"]
    assert (group.rates["u5mr"].value, group.ratio.lower) == pytest.approx(
        (rural["q"], rural["ratio_lower"])
    )
    rural = command_rows("index", folder / "s-women.csv", "--by", "residence", "--ages", "25-39")[0]
    rate = groups(study(WOMEN), "residence")["rural"].rates["u5mr"]
    assert (rate.value, rate.upper) == pytest.approx((rural["q5"], rural["q5_upper"]))


def test_a_programs_tables_by_group_keep_their_weights(study, folder):
    parted = of_analysis(analyse(read_table(folder / "s-women.csv", by=["residence"]), Settings()))
    whole = study(WOMEN)
    assert [r["upper"] for r in records(parted)] == pytest.approx(
        [r["upper"] for r in records(whole)]
    )
    assert groups(parted, "residence")["rural"].ratio == groups(whole, "residence")["rural"].ratio


def test_the_study_chooses_the_breakdowns_and_their_references(study):
    analysis = study(BIRTHS + '\nbreakdowns = ["residence"]\nreferences = { residence = "Rural" }')
    assert [breakdown.names for breakdown in analysis.breakdowns] == [("residence",)]
    assert groups(analysis, "residence")["urban"].standing == "below"


@pytest.mark.parametrize(
    "listing",
    ["Total A B C D", "A B C D ABCD", "ABCD AB A B CD C D", "A B AB C D CD", "ABCD AC BD A B C D"],
)
def test_totals_among_the_areas_are_neither_added_nor_ranked(tmp_path, listing):
    parts = {
        n: census_rows(falling(q), size)
        for n, q, size in zip("ABCD", (0.1, 0.08, 0.13, 0.07), (1, 2.3, 4.1, 1.7), strict=True)
    }
    counts = ("women", "children_born", "children_dead")
    rows = []
    for name in listing.split():
        tables = [parts[letter] for letter in name.replace("Total", "ABCD")]
        for of_age in zip(*tables, strict=True):
            sums = {count: sum(row[count] for row in of_age) for count in counts}
            rows.append(of_age[0] | sums | {"area": name})
    write_rows(tmp_path / "census.csv", rows)
    analysis = analyse_study(read_study(write_study(tmp_path, CENSUS + '\nareas = "area"')))
    assert analysis.sources[0].found.tables[0].counts.women[0] == sum(
        p[0]["women"] for p in parts.values()
    )
    assert [group.labels for group in analysis.areas[0].groups] == [(name,) for name in "ABCD"]


def test_an_area_that_may_be_the_total_is_named(tmp_path):
    rows = [row for n in (20, 1, 2.2, 3.7, 4.1) for row in census_rows(0.1, n, area=f"A{n}")]
    write_rows(tmp_path / "census.csv", rows)
    analysis = analyse_study(read_study(write_study(tmp_path, CENSUS + '\nareas = "area"')))
    assert "'A20' is as large as all the other tables" in analysis.notes[0]


def test_exclusions_reach_the_differentials(study):
    indirect = study(WOMEN + '\n[[source.exclude]]\nages = "35-49"\nreason = "Miscoded"')
    assert {breakdown.ages for breakdown in indirect.breakdowns} == {"25-34"}
    direct = study(BIRTHS + '\n[[source.exclude]]\nperiods = "0-4"\nreason = "Displaced"')
    assert not direct.breakdowns
    assert "would rest on years that are excluded" in direct.warnings[-1]
    assert study(BIRTHS + '\n[[source.exclude]]\nperiods = "10-14"\nreason = "Old"').breakdowns


def test_regions_are_ranked_against_all_children_whatever_their_reference(study):
    usual = study(BIRTHS)
    named = study(BIRTHS + '\nreferences = { region = "east" }')
    assert groups(named, "region")["east"].is_reference
    assert [g.ratio for g in named.areas[0].groups] == [g.ratio for g in usual.areas[0].groups]


def test_a_small_register_is_not_inflated_by_dropping_its_years_without_deaths(study, folder):
    rows = [
        {"year": 2000 + n, "births": 300, "infant_deaths": (0, 1, 0, 2)[n % 4]} for n in range(24)
    ]
    write_rows(folder / "small.csv", rows)
    assert study('file = "small.csv"').trends["imr"].at(2012).value == pytest.approx(
        18 / 7200, rel=0.02
    )


def test_a_rate_from_a_model_joins_the_years_that_measure_it(study, folder):
    rows = [{"year": 2000 + n, "imr": 50, "u5mr": 110 if n < 8 else ""} for n in range(10)]
    write_rows(folder / "gaps.csv", rows)
    assert study('file = "gaps.csv"').trends["u5mr"].at(2009.5).value == pytest.approx(0.11)


def test_keys_that_change_nothing_are_named(study):
    notes = study(CENSUS, head='until = 1990\nlabels = { Nort = "N" }').warnings[-2:]
    assert "'Nort'" in notes[0]
    assert "until" in notes[1]


def test_districts_of_one_name_in_two_regions_stay_apart(tmp_path):
    places = [("N", "Central"), ("N", "A"), ("N", "B"), ("S", "Central"), ("S", "C"), ("S", "D")]
    rows = [row for r, d in places for row in census_rows(0.1, region=r, district=d)]
    write_rows(tmp_path / "census.csv", rows)
    analysis = analyse_study(read_study(write_study(tmp_path, CENSUS + '\nareas = "district"')))
    assert [group.labels for group in analysis.areas[0].groups] == places
    with pytest.raises(InputError, match="areas in 'N' and 'S' share this name"):
        Parts(analysis.study, "district").analysed("Central")
    joined = write_study(tmp_path, CENSUS + '\nareas = "district"', head='labels = { N = "S" }')
    with pytest.raises(InputError, match="labels cannot join"):
        Parts(read_study(joined), "region")


def test_equal_areas_seem_to_differ_no_more_often_than_chance_allows(tmp_path):
    rng = np.random.default_rng(2)
    rows = [row for n in range(400) for row in census_rows(0.05, 0.1, rng, area=f"A{n}")]
    write_rows(tmp_path / "census.csv", rows)
    (areas,) = analyse_study(read_study(write_study(tmp_path, CENSUS + '\nareas = "area"'))).areas
    assert areas.source_rate.value == pytest.approx(0.05, rel=0.02)
    assert np.mean([g.standing != "unclear" for g in areas.groups]) < 0.05


def test_a_region_is_analysed_as_a_file_of_its_own_would_be(tmp_path, folder):
    lines = (folder / "s-births.csv").read_text().splitlines()
    (tmp_path / "east.csv").write_text(
        "\n".join([lines[0], *(line for line in lines if ",east," in line)])
    )
    alone = analyse_study(read_study(write_study(tmp_path, 'file = "east.csv"')))
    part = Parts(read_study(write_study(folder, BIRTHS, CENSUS)), "region").analysed("east")
    assert records(part) == records(alone)
    assert "left out census.csv" in part.notes[0]


def test_a_regions_report_ranks_its_own_districts(tmp_path):
    districts(tmp_path, 9)
    source = 'file = "districts.csv"\ndate = 2010.5\nareas = "district"'
    north = Parts(read_study(write_study(tmp_path, source)), "region").analysed("North")
    assert [g.labels[0] for g in north.areas[0].groups] == [
        "District 7",
        "District 8",
        "District 9",
    ]


def test_colombia_gives_somozas_figures(tmp_path):
    analysis = example("colombia", tmp_path)
    cohorts, five_year, periods, individual, _ = analysis.sources

    def rates(points, name):
        return [1000 * point.rate(name).value for point in points]

    assert rates(cohorts.found.points, "u5mr") == pytest.approx([160.9, 119.0, 103.7], abs=0.2)
    # Tables 4.4 and 4.9.
    assert rates(five_year.found.points, "pnnmr") == pytest.approx(
        [33.2, 34.8, 41.9, 55.2, 53.5], abs=0.05
    )
    assert rates(periods.found.points, "imr") == pytest.approx([66.2, 67.9, 78.2, 99.3])
    # Tables 4.7 and 4.13.
    crossed = groups(analysis, "birth_order", "mother_age")
    assert 1000 * crossed["2-3, <20"].rates["imr"].value == pytest.approx(121, abs=0.5)
    assert groups(analysis, "residence")["rural"].table[120].value == pytest.approx(
        0.1553, abs=2e-4
    )
    # Tables 5.4 and 5.5 (b).
    by_method = {run[0]: points for run, points in individual.found.by_run.items()}
    assert rates(by_method["feeney"][2:], "imr") == pytest.approx(
        [64.6, 63.2, 76, 77.7, 84.4], abs=0.7
    )
    assert rates(by_method["trussell-changing"][3:4], "u5mr") == pytest.approx([99], abs=0.5)
    assert [bool(used(source)) for source in analysis.sources] == [True, False, False, False, False]


def test_feeneys_censuses_stand_to_registration_as_he_found(tmp_path_factory):
    costa_rica, malaysia = (
        example(name, tmp_path_factory.mktemp(name)) for name in ("costa-rica", "malaysia")
    )
    assert not costa_rica.comparisons[0].clashes
    assert malaysia.comparisons[0].verdict == "disagree"
    assert malaysia.comparisons[0].ratio.upper < 1


def test_the_gilbert_and_ellice_censuses_are_compared(tmp_path):
    (comparison,) = example("gilbert-ellice", tmp_path).comparisons
    assert (str(comparison.one.name), str(comparison.other.name)) == ("1973 census", "1968 census")


def test_the_model_survey_gives_the_rates_of_dhs_rates(tmp_path):
    files = [shared(f"samples/dhs-model-{name}") for name in ("births.dta", "women.sav")]
    command("study", *files, "-o", tmp_path / "study.toml")
    analysis = analyse_study(read_study(tmp_path / "study.toml"))
    assert analysis.sources[0].counted()[0].rate("u5mr").value == pytest.approx(0.15010, abs=1e-5)
    assert groups(analysis, "residence")["rural"].rates["cmr"].value == pytest.approx(
        0.07510, abs=1e-5
    )
    assert len(analysis.breakdowns) == 9
    assert [source.error_kind for source in analysis.sources] == ["dhs", "survey-indirect"]
    assert analysis.sources[1].repeats is analysis.sources[0]


@pytest.mark.parametrize(
    ("sources", "said"),
    [
        ([CENSUS + '\nmethods = ["trussel"]'], "source 1, methods: 'trussel' is not known"),
        ([CENSUS, 'file = "census.csv"'], "source 2, date: the file does not tell it"),
        ([CENSUS + "\ncompleteness = 0.9"], "source 1, completeness: it does not apply"),
        ([BIRTHS + '\nfamilies = ["west"]'], "source 1, families: it does not apply"),
        ([CENSUS + '\nkind = "registration"'], "source 1, kind: census.csv has no column year"),
        ([CENSUS + '\nbreakdowns = ["sex"]'], "source 1, breakdowns: .* boys and girls"),
        ([BIRTHS + '\nbreakdowns = ["caste"]'], "source 1: .* no column is named 'caste'"),
        (
            [BIRTHS + '\nreferences = { sex = "x" }\nbreakdowns = ["sex"]'],
            "references, sex: no group",
        ),
        ([CENSUS + '\n[[source.exclude]]\nyears = 1900\nreason = "x"'], "exclude 1: it meets none"),
        ([CENSUS + '\n[[source.exclude]]\nages = "21-24"\nreason = "x"'], "exclude, ages: '21-24'"),
        ([CENSUS + '\n[[source.exclude]]\nreason = "x"'], "every source is excluded"),
        (
            [CENSUS, CENSUS.replace("2010", "2000") + '\nsex = "male"'],
            "source 2, sex: this source counts boys",
        ),
        ([BIRTHS + '\nreferences = { residense = "x" }'], "references, residense: this is not one"),
        ([BIRTHS + "\ndate = 2020.5"], "dates each interview itself. Leave it out.$"),
        ([CENSUS.replace("2010", "2091")], "date: it lies in the future"),
        (['file = "rates.csv"\nkind = "survey"'], "need their sampling errors"),
        ([CENSUS + '\ncolumns = { women = "Mujeres" }'], 'source 1: .*columns.women = "NAME"'),
    ],
)
def test_errors_name_the_source_and_the_key(study, sources, said):
    with pytest.raises(InputError, match=said) as error:
        study(*sources)
    assert "--" not in str(error.value)


def in_memory(data, **keys):
    return Study(StudyKeys(version=1, source=(SourceKeys(**keys),)), in_memory=data)


def as_columns(rows):
    return {name: [row[name] for row in rows] for name in rows[0]}


def test_data_in_memory_give_what_their_file_gives(study):
    census = as_columns(census_rows(falling(0.15)))
    held = in_memory({"frame": census}, file="frame", date=2010.5)
    assert records(analyse_study(held)) == records(study(CENSUS))
    assert held.files == {}


def test_data_in_memory_are_stamped_with_a_checksum_of_their_values():
    def stamps(q5):
        census = as_columns(census_rows(q5))
        return analyse_study(in_memory({"frame": census}, file="frame")).stamps

    (first,), (same,), (other,) = stamps(0.1), stamps(0.1), stamps(0.11)
    assert first.name == "frame"
    assert first.checksum == same.checksum != other.checksum


def test_a_standard_in_memory_gives_what_its_file_gives(study, folder):
    ages = [0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 35]
    table = [{"age": age, "lx": round(1 - 0.08 * age**0.3, 5)} for age in ages]
    write_rows(folder / "standard.csv", table)
    keys = {"example": "panama", "methods": ("brass",)}
    held = in_memory({"my table": as_columns(table)}, standard="my table", **keys)
    analysis = analyse_study(held)
    from_file = study('example = "panama"\nmethods = ["brass"]\nstandard = "standard.csv"')
    assert records(analysis) == records(from_file) != records(analyse_study(in_memory({}, **keys)))
    assert (analysis.stamps[-1].name, len(analysis.stamps[-1].checksum)) == ("my table", 64)
    assert held.files == {}
