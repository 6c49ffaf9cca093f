import csv
import io
import json

import numpy as np
import pytest
from openpyxl import load_workbook

from support.surveys import dhs_births, dhs_women, plain_dhs_rates, saved

DIRECT = "period date indicator q se lower upper exposed flags method years_before"
CONTRASTS = "ratio ratio_lower ratio_upper difference difference_lower difference_upper"
LIFE_TABLE = "period date age_from age_to deaths exposure years_lived rate survival lx q se lower "
LIFE_TABLE += "upper exposed flags method years_before"


@pytest.fixture
def births(tmp_path):
    return saved(dhs_births(), tmp_path / "births.dta", {"v025": {1: "=urban", 2: "rural"}})


@pytest.fixture
def rows(run, births):
    def rows(*options):
        status, out, _ = run("direct", births, "--format", "json", *options)
        assert status == 0
        return json.loads(out)

    return rows


def test_the_promised_columns(rows):
    assert list(rows()[0]) == DIRECT.split()
    assert [row["indicator"] for row in rows()[:5]] == ["nnmr", "pnnmr", "imr", "cmr", "u5mr"]
    contrasted = rows("--by", "sex", "--reference", "male")[0]
    assert list(contrasted) == ["sex", *DIRECT.split(), *CONTRASTS.split()]
    assert list(rows("--life-table")[0]) == LIFE_TABLE.split()


@pytest.mark.parametrize(
    ("options", "periods"),
    [
        ("", "0-4,5-9,10-14"),
        ("--period-months 12 --periods 2", "0,1"),
        ("--period-months 18 --periods 2", "0-17 months,18-35 months"),
        ("--period-end 2010-01 --periods 2", "2005-2009,2000-2004"),
        ("--period-end 2010-04 --periods 1", "2005-04 to 2010-03"),
        ("--calendar-years", ",".join(map(str, range(2014, 2004, -1)))),
        ("--calendar-years --period-months 60 --periods 2", "2010-2014,2005-2009"),
        ("--method cohort", "all"),
        ("--by birth_cohort", "all"),
    ],
)
def test_periods_are_named(rows, options, periods):
    assert ",".join(dict.fromkeys(row["period"] for row in rows(*options.split()))) == periods


def test_a_single_calendar_year(rows):
    found = [row for row in rows("--calendar-years") if row["period"] == "2010"]
    expected = plain_dhs_rates(dhs_births(), 1321, 1333, whole=False)
    np.testing.assert_allclose([row["q"] for row in found], expected)
    assert found[0]["date"] == 2010.5


def test_in_a_crossing_the_reference_keeps_the_other_column(rows):
    found = rows("--by", "v025", "--by", "sex", "--reference", "SEX=Male", "--periods", 1)
    u5mr = {(row["v025"], row["sex"]): row for row in found if row["indicator"] == "u5mr"}
    girls, boys = u5mr["rural", "female"], u5mr["rural", "male"]
    assert girls["ratio"] == pytest.approx(girls["q"] / boys["q"])
    assert boys["ratio"] is None


def test_one_sex_and_young_mothers(rows):
    b = dhs_births().query("b4 == 2 and b3 - v011 < 35 * 12")
    found = rows("--sex", "female", "--mothers-under", 35, "--periods", 1)
    np.testing.assert_allclose([r["q"] for r in found], plain_dhs_rates(b, b.v008 - 60, b.v008))
    assert found[0]["sex"] == "female"


def test_the_table_shows_deaths_per_1000_and_how_the_errors_were_found(run, births):
    b = dhs_births()
    status, out, err = run("direct", births, "--periods", 1)
    assert (status, err.count("\n")) == (0, 1)
    assert 'birth_date from "b3"' in err
    assert f"{1000 * plain_dhs_rates(b, b.v008 - 60, b.v008)[4]:.1f}" in out.split("U5MR")[1]
    assert "weighted by v005" in out
    assert "jackknife over 40 clusters" in out


def test_flags_are_explained_and_labels_stay_text(run, births, tmp_path):
    status, _, err = run("direct", births, "--by", "v025", "-o", "out.csv")
    first = next(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    assert (status, first["v025"]) == (0, "'=urban")
    assert "warning: very-small-sample: " in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--method trussell", "dhs, person-time, lexis or cohort"),
        ("--period-months 6", "12 or more"),
        ("--periods 0", "one or more"),
        ("--period-end 2010", "YYYY-MM"),
        ("--period-end 2024-01", "around 2015-0"),
        ("--calendar-years --period-end 2010-06", "whole years"),
        ("--reference rural", "Give --by too"),
        ("--by v025 --reference town", "'v025=rural'"),
        ("--by v022 --by v106 --reference 1", "several groups"),
        ("--by sex --reference male --life-table", "Leave out --life-table"),
        ("--design-effect 2", "already allows"),
        ("-o births.dta", "also the input"),
        ("-o out.pdf", "writes text"),
    ],
)
def test_bad_options(run, births, options, message):
    before = births.read_bytes()
    status, out, err = run("direct", births, *options.split())
    assert (status, out, births.read_bytes()) == (2, "", before)
    assert message in err


def test_counts_refuse_what_needs_records(run):
    status, _, err = run("direct", "--example", "colombia", "--method", "dhs")
    assert (status, "only the cohort method" in err) == (2, True)
    assert "Use colombia" in run("direct", "--example", "panama")[2]


def test_check_reads_every_kind_of_file(run, births, tmp_path):
    women = saved(dhs_women(), tmp_path / "women.sav")
    for source, made in (
        (births, "displacement"),
        (women, "sex-ratio"),
        ("--example=panama", "parities"),
    ):
        status, out, _ = run("check", source, "--format", "csv")
        rows = {row["check"]: row for row in csv.DictReader(io.StringIO(out))}
        assert status == 0
        assert list(rows[made]) == ["check", "expected", "value", "figure", "verdict", "meaning"]
        assert rows[made]["figure"]
        assert " ".join(rows[made]["meaning"].split()[:5]) in run("check", source)[1]


def test_a_womens_file_feeds_the_workbook_and_the_report(run, tmp_path):
    women = dhs_women().query("v012 < 50")
    path = saved(women, tmp_path / "women.sav")
    assert run("workbook", path, "-o", "a.xlsx")[0] == run("report", path, "-o", "a.html")[0] == 0
    sheet = load_workbook(tmp_path / "a.xlsx")["Input"]
    assert sum(sheet[f"B{row}"].value for row in range(16, 23)) == pytest.approx(len(women))
    assert "women.sav" in (tmp_path / "a.html").read_text(encoding="utf-8")
