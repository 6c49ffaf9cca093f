"""Intervals and choices of methods in estimate; what every further command shows and refuses."""

import numpy as np
import pytest
from scipy import stats

from support.needs import shared
from support.tables import column, csv_text

GILBERT = "--example", "gilbert-ellice"
SIMULATED = "--example", "simulated"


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
    assert len(set(column(found, "method"))) == 9
    for row in found:
        assert (row["age_group"] is None) == (row["method"] in ("first-birth", "marriage"))
        for rate in ("qx", "q1", "q5"):
            assert row[f"{rate}_lower"] < row[rate] < row[f"{rate}_upper"]


def test_the_family_range_is_that_of_all_nine(rows):
    every = rows("estimate", "--example", "panama", "--family", "all")
    row = rows("estimate", "--example", "panama", "--method", "trussell")[4]
    rates = [r["q1"] for r in every if r["age_group"] == "35-39" and "feeney" not in r["method"]]
    assert (len(rates), row["q1_family_low"], row["q1_family_high"]) == (9, min(rates), max(rates))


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
        (("estimate", "--example", "panama", "--method", "trussell-changing"), "with --earlier"),
        (("estimate", *GILBERT, "--method", "marriage"), "years_married"),
        (("estimate", *GILBERT, "--tfr", "nan"), "1.5 to 9"),
        (("estimate", *GILBERT, "--correct-under", 22), "20, 25"),
        (("estimate", *GILBERT, "--earlier-date", 1960), "--earlier too"),
        (("trend", *GILBERT, "--over", "1969-1965"), "1965-1969"),
        (("trend", *GILBERT, "--ages", "22-40"), "whole groups"),
        (("trend", *GILBERT, "--method", "marriage"), "brass or maternal-age-cohort"),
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
