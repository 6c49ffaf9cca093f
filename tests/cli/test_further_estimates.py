"""The further methods and options of estimate, and the commands trend, families and model."""

import numpy as np
import openpyxl
import pyreadstat
import pytest
from scipy import stats

from childmort import calc
from childmort.analysis import Correction, Settings, analyse, records
from childmort.calc.castilla.fertility import births_by_interval
from childmort.inputs import read_example, read_table
from support.needs import shared
from support.tables import BORN, DEAD, HEADER, ROWS, WOMEN, csv_text, dataset

DURATIONS = [["0-4", 1000, 900, 820], ["5-9", 900, 2340, 2080], ["10-14", 800, 3200, 2790]]
GILBERT = "--example", "gilbert-ellice"
SIMULATED = "--example", "simulated"


def column(rows, name):
    return [row[name] for row in rows]


def test_the_jackknife_matches_rs_survey_package(rows):
    found = rows("estimate", shared("samples/dhs-model-women.sav"), "--method", "trussell")
    # withReplicates on a JK1 design, of Trussell's West equations; and the clusters with births.
    se = [0.01664, 0.01205, 0.00878, 0.00945, 0.01182, 0.01606, 0.01095]
    t = stats.t.ppf(0.975, np.array([187, 213, 216, 212, 213, 197, 206]) - 1)
    q, upper = (np.array(column(found, name)) for name in ("qx", "qx_upper"))
    np.testing.assert_allclose(
        np.log(upper / (1 - upper) * (1 - q) / q) * q * (1 - q) / t, se, 0, 5e-6
    )
    assert set(column(found, "interval_method")) == {"jackknife"}


def test_a_design_effect_replaces_the_jackknife(run, rows):
    options = "estimate", *SIMULATED, "--method", "trussell", "--design-effect", 2
    assert set(column(rows(*options), "interval_method")) == {"binomial"}
    assert "replaces the jackknife" in run(*options)[2]


def test_the_steps_of_display_1_do_not_widen_the_jackknife(rows):
    found = rows("estimate", *SIMULATED, "--by", "region", "--form-rounding")
    widths = {}
    for row in (row for row in found if row["age_group"] in ("30-34", "45-49")):
        widths.setdefault(row["method"], []).append(np.log(row["q5_upper"] / row["q5_lower"]))
    np.testing.assert_allclose(widths["feeney-worksheet"], widths["feeney"], rtol=0.1)
    np.testing.assert_allclose(widths["palloni-heligman"], widths["trussell"], rtol=0.1)


def test_a_single_cluster_falls_back_on_the_binomial_and_is_flagged(run, rows, tmp_path):
    run("simulate", "--women", 1500, "--clusters", 2, "-o", "women.csv")
    found = rows("estimate", "women.csv", "--by", "cluster", "--method", "trussell")
    assert set(column(found, "interval_method")) == {"binomial"}
    assert all("few-clusters" in row["flags"] for row in found)


def test_all_methods_each_give_limits_around_their_estimates(rows):
    found = [
        r for r in rows("estimate", *SIMULATED, "--method", "all", "--decline", 0.01) if r["q5"]
    ]
    assert len(set(column(found, "method"))) == 8
    for row in found:
        assert (row["age_group"] is None) == (row["method"] in ("first-birth", "marriage"))
        for rate in ("qx", "q1", "q5"):
            assert row[f"{rate}_lower"] < row[rate] < row[f"{rate}_upper"]


def test_the_family_range_is_that_of_all_nine(rows):
    every = rows("estimate", "--example", "panama", "--family", "all")
    row = rows("estimate", "--example", "panama", "--method", "trussell")[4]
    own = [r["q1"] for r in every if r["age_group"] == "35-39" and "feeney" not in r["method"]]
    assert (len(own), row["q1_family_low"], row["q1_family_high"]) == (9, min(own), max(own))


def test_changing_fertility_from_two_files_is_that_from_one(rows, write):
    first = read_example("gilbert-ellice-1968").tables[0].counts
    cells = zip(
        first.age_groups,
        first.women,
        first.children_born,
        first.children_born - first.children_dead,
        strict=True,
    )
    files = (
        write(csv_text()),
        "--date",
        "1973-12-08",
        "--earlier",
        write(csv_text(cells), "old.csv"),
    )
    found = rows(
        "estimate", *files, "--earlier-date", "1968-12-05", "--method", "trussell-changing"
    )
    assert found == rows("estimate", *GILBERT, "--method", "trussell-changing")
    ratio = (553 / 2778) / (2819 / 2643)
    assert found[1]["qx"] == pytest.approx((1.1838 - 0.8901 * ratio) * (1 - 2516 / 2819))


def test_changing_fertility_from_a_births_file(rows):
    path = shared("samples/dhs-model-births.dta")
    own = pyreadstat.read_dta(path)[0].query("v013 == 3")
    months = own.v008 - own.b3
    ratio = np.average((months > 60) + 0.5 * (months == 60), weights=own.v005)
    row = rows("estimate", path, "--method", "trussell-changing")[2]
    assert row["qx"] == pytest.approx(
        (1.1776 - 0.3828 * ratio) * np.average(own.b5 == 0, weights=own.v005)
    )
    assert (row["mean_parity"], row["interval_method"]) == (None, "jackknife")


def test_first_births_are_tabulated_from_a_dhs_file(rows):
    path = shared("samples/dhs-model-women.sav")
    own = pyreadstat.read_sav(path)[0].query("60 <= v008 - v211 < 120")
    row = rows("estimate", path, "--method", "first-birth")[1]
    assert (row["duration_group"], row["age_group"]) == ("5-9", None)
    assert row["mean_parity"] == pytest.approx(np.average(own.v201, weights=own.v005))
    assert row["proportion_dead"] == pytest.approx(
        (own.v206 + own.v207) @ own.v005 / (own.v201 @ own.v005)
    )


def test_a_table_by_duration_gets_its_own_method(run, rows, write):
    others = [["25+", 10, 60, 50], ["Never married", 500, 4, 4], ["Total", 3210, 6504, 5744]]
    path = write(csv_text(DURATIONS + others, ["years_married", *HEADER[1:]]))
    assert column(rows("estimate", path), "method") == ["marriage"] * 3
    assert "derived-multipliers" in run("estimate", path)[2]
    named = write(csv_text(DURATIONS, ["Durée", *HEADER[1:]]), "named.csv")
    assert rows("estimate", named, "--column", "years_married=Durée") == rows("estimate", path)


def test_beside_ages_a_duration_is_a_label(rows, write):
    path = write(csv_text([[*row, "0-4"] for row in ROWS], [*HEADER, "years_married"]))
    assert (
        column(
            rows("estimate", path, "--by", "years_married", "--method", "trussell"), "years_married"
        )
        == ["0-4"] * 7
    )


@pytest.mark.parametrize(
    "command",
    [
        ("check",),
        ("trend", "--date", 2000),
        ("workbook", "-o", "a.xlsx"),
        ("report", "-o", "a.html"),
        ("estimate", "--method", "trussell"),
        ("estimate", "--mean-age", 27),
        ("estimate", "--correct"),
        ("model",),
        ("families",),
    ],
)
def test_what_needs_ages_refuses_a_table_by_duration(refusal, write, command):
    path = write(csv_text(DURATIONS, ["years_married", *HEADER[1:]]))
    assert refusal(command[0], path, *command[1:]).startswith("error: ")


def test_a_coefficient_file_overrides_the_model(rows, refusal, write):
    path = write(csv_text(DURATIONS, ["years_married", *HEADER[1:]]))
    own = "family;years_married;a;b;c;e;f;g\nWest;5-9;1,125;-0,25;0;3;0;0\n"
    row = rows("estimate", path, "--date", 2000.5, "--coefficients", write(own, "k.csv"))[1]
    assert row["qx"] == pytest.approx((1.125 - 0.25 * 0.9 / 2.6) * 260 / 2340)
    assert (row["years_before"], row["flags"]) == (3, None)
    assert "cell D2" in refusal(
        "estimate", path, "--coefficients", write(own.replace("-0,25", "x"), "k.csv")
    )


def wives(years):
    survey = calc.simulate(women=1500, clusters=30)
    born = np.bincount(survey.mother, minlength=1500)
    dead = np.bincount(survey.mother, survey.age_at_death >= 0, 1500)
    cells = zip(survey.age // 1, born, dead, map(years, survey.years_married), strict=True)
    return csv_text(
        [row for row in cells if row[3] is not None],
        ["age", "children_born", "children_dead", "years_married"],
    )


def test_durations_in_years_or_groups_need_no_single_women(write):
    forms = (
        lambda y: "" if y != y else int(y),
        lambda y: None if y != y else int(y),
        lambda y: "never married" if y != y else f"{int(y) // 5 * 5}-{int(y) // 5 * 5 + 4}",
    )
    first, *rest = (
        read_table(write(wives(form)), grouped_by="marriage").tables[0].counts for form in forms
    )
    for other in rest:
        np.testing.assert_array_equal(
            [other.women, other.children_dead], [first.women, first.children_dead]
        )


@pytest.mark.parametrize(
    ("years", "cause"),
    [
        (lambda y: 0 if y != y else int(y), "stand for never"),
        (lambda y: 0 if y != y else int(y) // 5 + 1, "never reaches 10"),
    ],
)
def test_codes_are_not_taken_for_years_of_marriage(refusal, write, years, cause):
    assert cause in refusal("estimate", write(wives(years)), "--method", "marriage")


def test_the_correction_stands_beside_the_uncorrected_estimates(rows):
    options = "estimate", "--example", "panama", "--method", "trussell"
    plain = rows(*options)
    found = rows(*options, "--marriage-age", 19.625, "--tfr", 6, "--pace", 0.857)
    assert column(found, "q5") == column(plain, "q5")
    assert column(found, "factor") == [
        pytest.approx(0.802, abs=1e-3),
        pytest.approx(0.923, abs=1e-3),
        *[None] * 5,
    ]
    for row in found[:2]:
        assert row["qx_corrected"] == pytest.approx(row["factor"] * row["qx"])
        assert row["q5_corrected_lower"] < row["q5_corrected"] < row["q5_corrected_upper"]
    assert "outside-correction-range" in rows(*options, "--tfr", 2.5)[1]["flags"]


def test_boys_and_girls_are_corrected_for_the_fertility_of_both():
    settings, found = Settings(methods=["trussell"], correction=Correction()), []
    for sex, share in (("both", 1), ("male", 105 / 205), ("female", 100 / 205)):
        own = dataset(calc.Survivorship(WOMEN, share * BORN, share * DEAD), sex=sex)
        found.append(records(analyse(own, settings))[0]["factor"])
    assert found == pytest.approx([found[0]] * 3, rel=1e-4)


def test_trend_gives_feeneys_levels_and_marks_extrapolation(rows):
    options = (
        "--method",
        "feeney-worksheet",
        "--form-rounding",
        "--at",
        1968.9,
        "--at",
        1980.0,
        "--over",
        "1965-69",
    )
    found = [row for row in rows("trend", *GILBERT, *options) if row["approach"] == "successive"]
    at, late, over = (row for row in found if row["measure"].startswith("level-"))
    # He has 97.4 and 102.6, from a level rounded to 117 and dated 1963.6 in place of 1963.5.
    assert (at["q1"], over["q1"]) == pytest.approx((0.0974, 0.1026), abs=0.0006)
    assert (over["start"], over["end"], over["flags"], late["flags"]) == (
        1965,
        1970,
        None,
        "extrapolated",
    )
    # By hand: Display 2's slope in Q for ages 20-24, times the binomial error of each census.
    slopes, q, born = (
        (-44.7 + 30.5 * np.array([86 / 3, 88 / 3])) / 1000,
        np.array([354 / 2659, 303 / 2819]),
        np.array([2659, 2819]),
    )
    se = np.sqrt(slopes**2 @ (q * (1 - q) / born)) / 5.1
    assert found[0]["q1_upper"] - found[0]["q1"] == pytest.approx(1.96 * se, rel=1e-3)


def test_families_are_ranked_and_each_gives_its_estimates(rows):
    # West, level 13, both sexes.
    found = rows("families", "--example", "panama", "--q1", 129.1, "--q5", 191.19)
    assert (found[0]["family"], found[0]["rank"], len(found)) == ("west", 1, 63)
    assert found[3]["q5"] == pytest.approx(0.0718, abs=5e-5)
    assert (
        column(rows("families", "--q1", 0.1291, "--q5", 0.19119), "family")
        == column(found, "family")[::7]
    )


def test_model_gives_table_6_1(rows):
    found = rows("model", "--a", 6, "--b", 1, "--g", 0.48, "--h", 6.5, "--onset", 11, "--tfr", 6)
    assert column(found, "factor")[:5] == pytest.approx(
        [0.802, 0.923, 1.048, 1.044, 1.001], abs=0.001
    )
    assert (found[0]["age_group"], found[0]["flags"]) == ("15-19", None)


def test_model_says_what_it_assumed(run):
    assert run("model", "--tfr", 6)[2].count("was taken to be") == 2


def test_model_fits_marriages_and_births(rows, write):
    ages = write(
        csv_text(enumerate(stats.nbinom(7, 0.54).pmf(range(40)) * 1e4, 11), ["age", "marriages"])
    )
    cells = [
        (n + 1, r + 1, 1e4 * p) for (n, r), p in np.ndenumerate(births_by_interval(5, 2)[:6, :4])
    ]
    births = write(csv_text(cells, ["interval", "order", "births"]), "births.csv")
    row = rows("model", "--marriages", ages, "--births", births, "--tfr", 5)[0]
    assert [row[name] for name in "abgh"] == pytest.approx([5, 2, 0.54, 6], rel=1e-3)


@pytest.mark.parametrize(
    "command",
    [
        ("estimate", *SIMULATED, "--method", "all", "--correct"),
        ("trend", *GILBERT, "--at", 1965.5),
        ("trend", *SIMULATED, "--by", "residence"),
        ("families", "--example", "panama-by-sex"),
        ("families", "--q1", 3, "--q5", 4),
        ("model", "--example", "panama-by-sex"),
        *(("model", "--table", table) for table in ("sizes", "births", "marriages")),
        ("index", *GILBERT),
        ("index", *SIMULATED, "--per-woman"),
        ("index", *SIMULATED, "--regress", "region"),
        ("index", "--value", 0.8, "--level", 13),
        ("family-size", *SIMULATED, "--by", "residence"),
    ],
    ids=lambda command: " ".join(map(str, command)),
)
def test_the_table_on_screen_has_no_raw_values(run, command):
    status, out, _ = run(*command)
    assert status == 0
    assert len(out.splitlines()) > 5
    assert not {"None", "nan"} & set(out.split())


@pytest.mark.parametrize(
    ("command", "remedy"),
    [
        (("estimate", *GILBERT, "--method", "brass-decline"), "Give --decline"),
        (("estimate", *GILBERT, "--decline", 0.02), "--method brass-decline"),
        (("estimate", *GILBERT, "--method", "brass-decline", "--decline", 2), "0 to 0.1"),
        (("estimate", "--example", "panama", "--method", "trussell-changing"), "--earlier FILE"),
        (("estimate", *GILBERT, "--method", "marriage"), "years_married"),
        (("estimate", *GILBERT, "--tfr", "nan"), "1.5 to 9"),
        (("estimate", *GILBERT, "--correct-under", 22), "20, 25"),
        (("estimate", *GILBERT, "--earlier-date", 1960), "--earlier too"),
        (("report", *GILBERT, "--method", "brass", "-o", "a.html"), "childmort estimate"),
        (("trend", *GILBERT, "--over", "1969-1965"), "1965-1969"),
        (("trend", *GILBERT, "--ages", "22-40"), "whole groups"),
        (("trend", *GILBERT, "--method", "marriage"), "or brass"),
        (("families", "--q1", 90, "--q5", 60), "probabilities"),
        (("families", "--q1", 0.06, "--q5", 85), "per 1,000"),
        (("model", "--g", 0.5), "--h too"),
        (("model", "--g", 1.5, "--h", 3), "between 0 and 1"),
        (("model", "--a", 8), "above 0"),
        (("model", "--a", 4, "--pace", 0.5), "one or the other"),
        (("model", "--stopping-rule", "0.5,0.9"), "never rise"),
        (("model", "--marriage-age", 20, "--marriage-variance", 2), "variance must"),
        (("simulate", "--set", "q5=100"), "between"),
        (("simulate", "--women", 10), "no more clusters"),
    ],
)
def test_a_refusal_names_the_remedy(refusal, command, remedy):
    assert remedy in refusal(*command)


def test_simulate_writes_the_example_and_its_truth(run, rows):
    run("simulate", "--like-example", "-o", "women.csv")
    run("simulate", "--like-example", "--table", "births", "-o", "births.csv")
    assert rows("estimate", "women.csv", "--method", "brass") == rows(
        "estimate", *SIMULATED, "--method", "brass"
    )
    truth = rows("simulate", "--like-example", "--table", "truth")
    direct = [row for row in rows("direct", "births.csv") if row["indicator"] == "u5mr"]
    assert direct == [row for row in rows("direct", *SIMULATED) if row["indicator"] == "u5mr"]
    for row in direct:
        true = np.interp(-row["date"], -np.array(column(truth, "date")), column(truth, "q5"))
        assert abs(row["q"] - true) < 3 * row["se"]


def test_childless_wives_are_needed(rows, refusal, write):
    header, *lines = wives(lambda y: None if y != y else int(y)).splitlines()
    mothers = write("\n".join([header, *(line for line in lines if line.split(",")[1] != "0")]))
    assert "childless wives" in refusal("estimate", mothers, "--method", "marriage")
    table = csv_text([["0-4", 700, 900, 820], *DURATIONS[1:]], ["years_married", *HEADER[1:]])
    assert "unusual-parities" in rows("estimate", write(table))[0]["flags"]


def test_all_runs_what_mothers_or_births_alone_allow(run, rows, write):
    mothers = [w for w in rows("simulate", "--women", 2000) if w["children_born"]]
    path = write(csv_text([w.values() for w in mothers], mothers[0]))
    assert set(column(rows("estimate", path, "--method", "all"), "method")) == {"first-birth"}
    assert "no estimates by age" in run("estimate", path, "--method", "all")[2]
    run("simulate", "--women", 2000, "--table", "births", "-o", "births.csv")
    assert set(column(rows("estimate", "births.csv", "--method", "all"), "method")) == {
        "trussell-changing"
    }


def test_two_columns_named_stratum_are_passed_over(rows, write):
    names = ["age", "children_born", "children_dead"]
    table = [[*(w[name] for name in names), 1, 2] for w in rows("simulate", "--women", 600)]
    assert len(rows("estimate", write(csv_text(table, [*names, "stratum", "stratum"])))) == 28


def test_a_census_is_not_compared_with_itself(rows, refusal, tmp_path):
    book, dates = openpyxl.Workbook(), ("--date", 1973.9, "--earlier-date", 1968.9)
    for name, factor in (("old", 0.98), ("new", 1)):
        sheet = book.create_sheet(name)
        for row in [HEADER, *([*own[:3], factor * own[3]] for own in ROWS)]:
            sheet.append(row)
    book.save(tmp_path / "two.xlsx")
    options = "trend", "two.xlsx", "--sheet", "new", *dates, "--earlier-sheet"
    assert rows(*options, "old")[0]["q1"] > 0
    assert "the same counts" in refusal(*options, "new")


def test_censuses_of_different_women_are_doubted(run, write):
    married = write(csv_text([["15-19", 900, 464, 400], *ROWS[1:]]), "old.csv")
    files = write(csv_text()), "--date", 1973.9, "--earlier", married, "--earlier-date", 1968.9
    assert "very unequally" in run("estimate", *files, "--method", "trussell-changing")[2]
    assert "unequally" not in run("estimate", *GILBERT, "--method", "trussell-changing")[2]


def test_a_trend_names_the_ages_that_it_has_and_keeps_feeneys_flags(rows, write):
    low = [[age, women, born, born * 0.98] for age, women, born, _ in ROWS[:4]]
    files = (
        write(csv_text(low)),
        "--date",
        1983.9,
        "--earlier",
        write(csv_text(ROWS[:4]), "old.csv"),
    )
    found = rows("trend", *files, "--earlier-date", 1973.9)
    assert column(found, "age_group")[:5] == ["20-24", "25-29", "30-34", "20-34", "25-34"]
    assert (found[-1]["age_group"], found[-1]["flags"]) == ("25-34", "outside-method-range")


def test_coefficients_of_another_family_are_refused(refusal, write):
    own = write("family,years_married,a,b,c\nnorth,0-4,1,0,0\n", "k.csv")
    assert "--family north" in refusal(
        "estimate", *SIMULATED, "--method", "marriage", "--coefficients", own
    )
