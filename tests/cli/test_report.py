import pytest

from childmort.reports import page
from support.pages import words
from support.studies import census_rows, falling, write_rows, write_study


@pytest.fixture(autouse=True)
def without_charts(monkeypatch):
    """They take most of the time, and have tests of their own."""
    monkeypatch.setattr(page, "drawn", lambda *_: b"<svg/>")


def regions(tmp_path, names):
    rows = [
        row for i, n in enumerate(names) for row in census_rows(falling(0.1 + i / 50), region=n)
    ]
    return rows, tmp_path / "census.csv"


def read(path, chapter=None):
    return words(path.read_text(encoding="utf-8"), chapter)


def test_one_bad_region_stops_no_other_and_shows_in_the_status(run, tmp_path):
    rows, path = regions(tmp_path, ["North", "Bad", "South"])
    rows[9]["children_dead"] = 10**9
    status, _, err = run(
        "report", write_rows(path, rows), "--date", 2010.5, "--by", "region", "-o", "out/{}.html"
    )
    assert status == 1
    assert "error: 'Bad': " in err
    assert "cell E11 (children_dead)" in err
    assert "wrote out/South.html (3 of 3)" in err.replace("\\", "/")
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [
        "North.html",
        "South.html",
    ]
    assert "was 140 per 1,000" in read(tmp_path / "out/South.html", "levels")


def test_a_studys_regions_get_safe_and_distinct_files(run, tmp_path):
    rows, path = regions(tmp_path, ["../Côte", "côte", "NUL", "Total"])
    write_rows(path, rows)
    study = write_study(tmp_path, 'file = "census.csv"\ndate = 2010.5', head='title = "Land"')
    assert run("report", study, "--by", "region", "-o", "r.html", "--lang", "es")[0] == 0
    assert sorted(file.name for file in tmp_path.glob("*.html")) == [
        "r-Côte.html",
        "r-NUL-2.html",
        "r-côte-2.html",
    ]
    assert "Land: ../Côte" in read(tmp_path / "r-Côte.html")


def test_a_terminal_gets_a_progress_bar(run, tmp_path, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    rows, path = regions(tmp_path, ["A"])
    assert "Reports" in run("report", write_rows(path, rows), "--by", "region", "-o", "{}.html")[2]


@pytest.mark.parametrize(
    ("column", "chapter"), [("province", "areas"), ("religion", "differentials")]
)
def test_a_data_file_and_one_name_give_one_report_of_the_groups(run, tmp_path, column, chapter):
    rows = [row for name in ("Ab", "Cd") for row in census_rows(0.1, **{column: name})]
    assert (
        run("report", write_rows(tmp_path / "a.csv", rows), "--by", column, "-o", "a.html")[0] == 0
    )
    assert "Cd" in read(tmp_path / "a.html", chapter)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--example costa-rica", "“1973 census” beside “Vital registration”"),
        ("--example gilbert-ellice", "“1973 census” beside “1968 census”"),
        ("--example gilbert-ellice --method brass", "Method: Brass."),
        ("--example colombia", "Trussell, changing fertility"),
        ("--example colombia --family north", "Method: Trussell, North."),
        ("--example panama-by-sex", "higher for boys"),
    ],
)
def test_examples(run, tmp_path, options, said):
    assert run("report", *options.split(), "-o", "a.html")[0] == 0
    assert said in read(tmp_path / "a.html")


@pytest.mark.parametrize("methods", ["", "feeney-worksheet feeney trussell palloni-heligman"])
def test_a_table_by_duration_gives_a_report_by_its_own_method(run, write, tmp_path, methods):
    rows = "0-4,2000,2000,150\n5-9,1800,4800,450\n10-14,1500,6200,680\n"
    path = write(f"years_married,women,children_born,children_dead\n{rows}")
    assert run("report", path, *(f"--method={m}" for m in methods.split()), "-o", "a.html")[0] == 0
    assert "Method: Duration of marriage, West." in read(tmp_path / "a.html", "levels")


@pytest.mark.parametrize(
    ("kind", "example", "said"),
    [
        ("first-birth", "simulated", "Time since first birth"),
        ("changing-fertility", "simulated", "Trussell, changing fertility"),
        ("cohort-life-table", "colombia", "Infant mortality was 81 per 1,000 among all"),
    ],
)
def test_other_workbooks_give_a_report(run, tmp_path, kind, example, said):
    assert run("workbook", "--example", example, "--kind", kind, "-o", "a.xlsx")[0] == 0
    assert run("report", "a.xlsx", "-o", "a.html")[0] == 0
    assert said in read(tmp_path / "a.html")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("study.toml --family north -o a.html", "Give families under its [[source]] in study.toml"),
        ("study.toml --lang de -o a.html", "Use en, fr, es or pt"),
        ("study.toml --by tribe -o a.html", "no source is given by 'tribe'"),
        ("study.toml --by a --by b -o out", "goes by one column"),
        ("--example panama --map study.toml -o a.html", "no source has areas"),
        ("-o a.html", "no file was given"),
    ],
)
def test_refusals_leave_no_file(refusal, tmp_path, options, said):
    write_study(tmp_path, 'example = "panama"')
    assert said in refusal("report", *options.split())
    assert [file.name for file in tmp_path.iterdir()] == ["study.toml"]


def test_one_file_is_taken_for_a_census_unless_the_option_says_otherwise(run, refusal, tmp_path):
    table = write_rows(tmp_path / "table.csv", census_rows(falling(0.1)))
    report = ("report", table, "--date", 2010.5, "-o", "report.html")
    assert "Give --kind census to confirm that, or --kind survey" in run(*report)[2]
    assert "“2010 census” gives 100" in read(tmp_path / "report.html", "findings")
    assert "--kind" not in run(*report, "--kind", "Survey")[2]
    assert "2010 survey (indirect)" in read(tmp_path / "report.html", "sources")
    assert "Use census, survey, dhs, mics or registration" in refusal(*report, "--kind", "panel")
