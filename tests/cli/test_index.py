import numpy as np
import pytest
from scipy import stats

from childmort.analysis import analyse_index
from childmort.inputs import InputError, read_example
from support.needs import shared
from support.tables import HEADER, ROWS, changed, csv_text

SIMULATED = "--example", "simulated"


def test_the_index_and_its_errors_match_rs_survey_package(rows):
    found = rows("index", shared("samples/dhs-model-women.sav"), "--by", "v025", "--level", 13)
    # svyratio on a JK1 design: the index, its standard error and its degrees of freedom.
    expected = (0.9242063770, 0.0753235357, 79), (1.0466191674, 0.0366291058, 136)
    for row, (index, se, freedom) in zip(found, expected, strict=True):
        assert row["index"] == pytest.approx(index) == row["children_dead"] / row["expected_dead"]
        assert row["upper"] == pytest.approx(
            index * np.exp(stats.t.ppf(0.975, freedom) * se / index)
        )
        assert row["q5"] == pytest.approx(0.19119 * index)


@pytest.mark.parametrize(
    ("weight", "coefficients", "errors"),
    [
        (
            "expected",
            [
                1.2385624905,
                -0.0548557804,
                -0.1322315668,
                -0.3855386566,
                -0.0332784032,
                -0.064891423,
            ],
            [0.0968255348, 0.0538896682, 0.0657271534, 0.12702668, 0.076328371, 0.021269432],
        ),
        (
            "births",
            [1.238916842, -0.0557263243, -0.1434435648, -0.4073985132, -0.0411876926, -0.063601651],
            [0.0978750674, 0.0547998978, 0.064197633, 0.1294261877, 0.076387498, 0.0213170271],
        ),
    ],
)
def test_the_regression_matches_rs_svyglm(rows, weight, coefficients, errors):
    terms = (
        "--regress",
        "v106",
        "--regress",
        "v025",
        "--slope",
        "v190",
        "--regression-weight",
        weight,
    )
    found = rows("index", shared("samples/dhs-model-women.sav"), "--level", 13, *terms)
    estimated = [row for row in found if row["se"]]
    assert [row["coefficient"] for row in estimated] == pytest.approx(coefficients)
    assert [row["se"] for row in estimated] == pytest.approx(errors)


def test_women_groups_and_a_regression_agree(rows):
    none, some = rows("index", *SIMULATED, "--by", "education")
    women = [
        r
        for r in rows("index", *SIMULATED, "--by", "education", "--per-woman")
        if r["education"] == "no schooling"
    ]
    assert sum(r["weight"] * r["expected_dead"] for r in women) == pytest.approx(
        none["expected_dead"]
    )
    reference = "--reference", "Education=Some schooling"
    constant, effect, _ = rows("index", *SIMULATED, "--regress", "education", *reference)
    assert constant["coefficient"] == pytest.approx(some["index"])
    assert effect["coefficient"] == pytest.approx(none["index"] - some["index"])
    assert none["children_dead"] + some["children_dead"] == pytest.approx(
        none["expected_dead"] + some["expected_dead"]
    )


@pytest.mark.parametrize("way", ["age", "marriage", "first-birth"])
def test_the_index_recovers_a_simulated_ratio_of_risks(run, rows, way):
    run(
        "simulate",
        "--women",
        30_000,
        "--set",
        "unschooled_risk=2",
        "--set",
        "q5=0.06",
        "-o",
        "w.csv",
    )
    none, some = rows("index", "w.csv", "--by", "education", "--grouped-by", way)
    # Hazards in the ratio 2 give probabilities in the ratio 2 - q.
    error = np.hypot(*(np.log(row["upper"] / row["index"]) for row in (none, some)))
    assert abs(np.log(none["index"] / some["index"] / (2 - some["q5"]))) < error


def test_tables_share_one_standard(rows, write):
    halved = [[age, women, born, (born + alive) / 2, "town"] for age, women, born, alive in ROWS]
    path = write(csv_text([*([*row, "country"] for row in ROWS), *halved], [*HEADER, "area"]))
    country, town = rows("index", path, "--by", "area", "--ages", "20-49")
    assert (country["index"], town["index"]) == pytest.approx((4 / 3, 2 / 3))
    assert country["children_dead"] == sum(born - alive for _, _, born, alive in ROWS[1:])


def test_an_index_becomes_a_row_of_table_c_1(rows):
    (row,) = rows("index", "--value", 1.4, "--level", 13, "--base", 1.0088)
    assert [round(row["q5"], 3), round(row["q1"], 3), round(row["e0"], 1)] == [0.265, 0.177, 40.8]


def test_tables_made_from_records_are_not_pooled():
    with pytest.raises(InputError, match="read_women"):
        analyse_index(read_example("simulated"))


def test_risks_by_family_size_from_records_are_those_from_their_table(run, rows, write):
    found, women = rows("family-size", *SIMULATED), rows("simulate", "--like-example")
    cells = {(age, size): np.zeros(3) for size in range(11) for age in range(15, 50, 5)}
    for w in women:
        born = w["children_born"]
        cells[w["age"] // 5 * 5, min(born, 10)] += w["weight"] * np.array(
            [1, born, born - w["children_dead"]]
        )
    table = [[f"{age}-{age + 4}", *counts, size] for (age, size), counts in cells.items()]
    from_table = rows("family-size", write(csv_text(table, [*HEADER, "family_size"])))
    assert [r["relative_risk"] for r in found] == pytest.approx(
        [r["relative_risk"] for r in from_table], abs=1e-9
    )
    _, born, alive = cells[30, 4]
    _, all_born, all_alive = sum(cells[30, size] for size in range(11))
    row = next(r for r in found if (r["age_group"], r["family_size"]) == ("30-34", 4))
    assert row["relative_risk"] == pytest.approx((1 - alive / born) / (1 - all_alive / all_born))


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        (("--example", "panama", "--regress", "x"), "a row for each woman"),
        (("--example", "panama", "--grouped-by", "marriage"), "Leave out --grouped-by"),
        ((*SIMULATED, "--regress", "cluster", "--regress", "residence"), "Leave out one"),
        ((*SIMULATED, "--regress", "mother"), "--slope"),
        ((*SIMULATED, "--slope", "region"), "--regress"),
        ((*SIMULATED, "--regress", "region", "--reference", "region=x"), "'east', 'north'"),
        ((*SIMULATED, "--regress", "region", "--by", "residence"), "Leave out --by"),
        ((*SIMULATED, "--design-effect", 2), "Leave it out"),
        ((*SIMULATED, "--level", 30), "1 to 25"),
        (("--value", 1), "--level"),
    ],
)
def test_a_refusal_names_the_remedy(refusal, options, remedy):
    assert remedy in refusal("index", *options)


def test_a_category_in_one_cluster_has_no_error_and_flags_its_contrasts(run, rows):
    run("simulate", "--women", 2000, "--clusters", 4, "-o", "w.csv")
    found = rows("index", "w.csv", "--regress", "region")
    assert all(row["se"] is None and "few-clusters" in row["flags"] for row in found)
    assert all("few-clusters" in row["flags"] for row in rows("family-size", "w.csv"))
    assert all("few-clusters" in row["flags"] for row in rows("trend", "w.csv"))


def test_a_slope_refuses_a_code_for_not_stated(rows, refusal, write):
    women = rows("simulate", "--women", 600)
    names = ["age", "children_born", "children_dead"]
    table = [
        [*(w[name] for name in names), 99 if i % 30 == 0 else i % 12] for i, w in enumerate(women)
    ]
    path = write(csv_text(table, [*names, "school"]))
    assert "row 2 (school): '99'" in refusal("index", path, "--slope", "school")


def test_a_slip_in_a_table_is_flagged(rows, write):
    assert "out-of-line" in rows("index", write(csv_text(changed(3, 3, 3000))))[0]["flags"]


def test_separate_standards_are_said(run):
    assert "own fitted standard" in run("index", "--example", "gilbert-ellice")[2]
    assert not run("index", "--example", "gilbert-ellice", "--level", 13)[2]


def test_a_table_by_family_size_may_leave_out_empty_rows(rows, write):
    table = [[*row, "1-3"] for row in ROWS] + [["30-34", 100, 500, 300, "4+"]]
    row = rows("family-size", write(csv_text(table, [*HEADER, "family_size"])))[4]
    assert row["relative_risk"] == pytest.approx(0.4 / ((6935 - 5862 + 200) / 7435))
