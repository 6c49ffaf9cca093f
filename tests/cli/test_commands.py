import csv
import io
import json
import subprocess
import sys

import pytest

from support.tables import HEADER, ROWS, changed, csv_text

PROMISED = "sex method family age_group mean_parity proportion_dead x qx years_before date q1 q5 "
PROMISED += "flags q5_lower q5_upper q1to5 level e0 census_date"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_csv_has_the_promised_columns_and_feeneys_figures(run, write):
    options = "--method", "feeney-worksheet", "--form-rounding", "--format", "csv"
    status, out, err = run("estimate", write(csv_text()), "--date", "8 December 1973", *options)
    rows = rows_of(out)
    assert (status, err.count("\n")) == (0, 1)
    assert err.startswith("read ")
    assert list(rows[0])[: len(PROMISED.split())] == PROMISED.split()
    assert (rows[0]["q1"], rows[0]["flags"]) == ("", "young-mothers")
    assert (rows[1]["q1"], rows[1]["date"], rows[1]["flags"]) == ("0.088", "1971.6", "")


def test_json_by_the_files_ending(run, tmp_path):
    options = "--method", "trussell", "--family", "north", "--convert", "logit"
    assert run("estimate", "--example", "malawi", *options, "-o", "out.json")[:2] == (0, "")
    assert json.loads((tmp_path / "out.json").read_text())[2]["q5"] == pytest.approx(
        0.1396, abs=5e-5
    )


def test_the_table_shows_deaths_per_1000(run):
    status, out, err = run("estimate", "--example", "costa-rica")
    assert status == 0
    assert " 1969.2  57.9 " in out.partition("Feeney 1980")[2]
    assert err.startswith("warning: mean-age-from-parities")


def test_options_reach_the_methods(run, write):
    def first(*options):
        return rows_of(run("estimate", write(csv_text()), "--format", "csv", *options)[1])[0]

    life_table = write(csv_text(enumerate([100, 90, 89, 88, 87, 86]), ["age", "lx"]), "lx.csv")
    assert first("--method", "feeney", "--standard", life_table)["family"] == "own-standard"
    assert (
        first("--method", "palloni-heligman", "--mean-age", 27)["flags"] == "young-mothers;no-date"
    )
    both, girls = first("--method", "trussell"), first("--method", "trussell", "--sex", "female")
    assert (girls["sex"], girls["qx"]) == ("female", both["qx"])
    assert girls["q5"] != both["q5"]
    wide = first("--method", "trussell", "--design-effect", 2)
    assert float(wide["q5_upper"]) > float(both["q5_upper"])


def test_by_columns_come_first_and_labels_stay_text(run, write):
    rows = [[label, *row] for label in ("=1+1", "-3", "@home") for row in ROWS]
    out = run(
        "estimate", write(csv_text(rows, ["area", *HEADER])), "--by", "area", "--format", "csv"
    )[1]
    assert out.startswith("area,sex,")
    assert {row["area"] for row in rows_of(out)} == {"'=1+1", "-3", "'@home"}


@pytest.mark.parametrize(
    ("command", "output"), [("estimate", "o.csv"), ("workbook", "o.xlsx"), ("report", "o.pdf")]
)
def test_bad_input_gives_one_message_and_harms_no_file(run, write, command, output):
    earlier = write("earlier work", output)
    status, out, err = run(command, write(csv_text(changed(2, 3, 9999))), "-o", earlier)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "cell D4" in err
    assert earlier.read_text() == "earlier work"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("estimate", "no file was given"),
        ("estimate absent.csv", "cannot be opened"),
        ("estimate census.csv -o census.csv", "also the input"),
        ("estimate census.csv --example panama", "one or the other"),
        ("estimate --example narnia", "costa-rica"),
        ("estimate census.csv --by district", "no column is named 'district'. Leave out --by"),
        ("estimate census.csv --method sullivan", "'sullivan' is not known"),
        ("estimate census.csv --column women", "ROLE=NAME"),
        ("estimate census.csv --column wives=x", "not a role"),
        ("estimate census.csv -o absent/o.csv", "cannot be written"),
        ("estimate census.csv -o o.pdf", "childmort report"),
        ("workbook census.csv -o o.xls", ".xlsx"),
        ("workbook --by district -o o.xlsx", "no file was given"),
        ("workbook census.csv --family all -o o.xlsx", "one family"),
        ("report census.csv -o o.doc", ".pdf, .docx or .html"),
    ],
)
def test_mistakes_in_the_command(run, write, arguments, message):
    path = write(csv_text())
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert message in err
    assert list(path.parent.iterdir()) == [path]
    assert path.read_text() == csv_text()


def test_examples_are_listed(run):
    names = {line.split()[0] for line in run("examples")[1].splitlines()}
    assert names >= {"gilbert-ellice", "costa-rica", "malaysia", "colombia", "panama", "malawi"}


def test_estimate_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "childmort.cli", "estimate"]
    done = subprocess.run(
        [*command, "--example", "panama"], capture_output=True, text=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    heavy = "scipy matplotlib openpyxl jinja2 weasyprint xlwings duckdb pyreadstat"
    assert not loaded & {*heavy.split(), "pandas", "childmort.analysis.direct"}
