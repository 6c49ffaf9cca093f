"""A workbook as input.

Those in format-1/ have a sheet of fixed values, and only Malaysia's has names for its cells.
Never write them anew.
"""

from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904, to_excel

from childmort.analysis import analyse, records
from childmort.inputs import read_table
from support.commands import command
from support.libreoffice import convert
from support.tables import HEADER, ROWS, csv_text
from support.workbooks import edited, values

STORED = Path(__file__).with_name("format-1")
COUNTS = {
    f"{c}{16 + i}": n for i, row in enumerate(ROWS) for c, n in zip("BCD", row[1:], strict=True)
}
TYPED = {"B4": "=Kiribati", "B5": date(1973, 12, 8), "B6": "male", "B7": "north", "B8": "chilean"}
TYPED |= {"B9": "logit", "B10": 28.5, "B11": "yes", **COUNTS}
OPTIONS = ["--date", "1973-12-08", "--sex", "male", "--family", "north", "--family", "chilean"]
OPTIONS += ["--convert", "logit", "--mean-age", "28.5", "--form-rounding"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("round-trip")
    command("workbook", "-o", folder / "blank.xlsx")
    (folder / "census.csv").write_text(csv_text())
    convert([edited(folder / "blank.xlsx", folder / "typed.xlsx", TYPED)], folder / "saved")
    return folder


@pytest.fixture
def typed(folder):
    return folder / "saved" / "typed.xlsx"


def test_what_was_typed_and_saved_by_libreoffice_is_read_with_its_settings(
    folder, typed, rows, run
):
    assert rows("estimate", typed) == rows("estimate", folder / "census.csv", *OPTIONS)
    assert "warning" not in run("estimate", typed)[2]
    assert records(analyse(read_table(typed)))[-1]["family"] == "chilean"


def test_the_report_takes_its_title_and_settings(typed, run, tmp_path):
    assert run("report", typed, "-o", "a.html")[0] == 0
    page = (tmp_path / "a.html").read_text()
    assert all(text in page for text in ("=Kiribati", "Trussell, North", "8 December 1973"))


def test_options_come_before_its_settings(folder, typed, rows):
    options = [
        "--method",
        "trussell",
        "--family",
        "east",
        "--convert",
        "interpolate",
        "--date",
        "1980.5",
    ]
    assert rows("estimate", typed, *options) == rows(
        "estimate", folder / "census.csv", *options, "--sex", "male"
    )
    assert {row["family"] for row in rows("estimate", typed, "--family", "east")} >= {
        "east",
        "chilean",
    }
    assert {row["family"] for row in rows("estimate", typed, "--method", "brass")} == {
        "brass-general"
    }


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("costa-rica", "--family north --convert logit --mean-age 27.5"),
        ("gilbert-ellice", "--form-rounding"),
    ],
)
def test_format_1_opens_whole(rows, run, name, options):
    original = ["--example", name, *options.split()]
    assert rows("estimate", STORED / f"{name}.xlsx") == rows("estimate", *original)
    status, out, err = run("estimate", STORED / f"{name}.xlsx")
    account, _, warnings = err.partition("\n")
    assert account.endswith("the input cells of a workbook of estimates.")
    assert (status, out, warnings) == run("estimate", *original)
    assert run("families", STORED / f"{name}.xlsx")[0] == 0
    assert run("workbook", STORED / f"{name}.xlsx", "-o", "again.xlsx")[0] == 0
    assert rows("estimate", "again.xlsx") == rows("estimate", *original)


def test_older_ages_are_dropped_with_a_warning_once_the_counts_change(run, tmp_path):
    edited(STORED / "costa-rica.xlsx", tmp_path / "a.xlsx", {"B16": 111_000})
    _, out, err = run("estimate", "a.xlsx")
    assert "50-54" not in out
    assert "ages 50 and over were left out" in err


def test_several_populations_keep_their_labels(rows, run, write, tmp_path, refusal):
    table = [[name, *row] for name in ("North", '"North, islands"') for row in ROWS]
    run("workbook", write(csv_text(table, ["area", *HEADER])), "--by", "area", "-o", "a.xlsx")
    assert {row["population"] for row in rows("estimate", "a.xlsx")} == {"North", "North, islands"}
    edited(tmp_path / "a.xlsx", tmp_path / "b.xlsx", {("Input (2)", "B7"): "east"})
    assert "'Input (2)', cell B7" in refusal("estimate", "b.xlsx")
    assert "east" in {row["family"] for row in rows("estimate", "b.xlsx", "--sheet", "input (2)")}


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"D18": 10**6}, "sheet 'Input', cell D18 (children_surviving): more children"),
        ({"C22": None}, "cell C22 (children_born): the count is missing"),
        ({"B7": "pacific"}, "cell B7: 'pacific' is not known"),
        ({"B10": 270}, "cell B10: '270' cannot be used"),
        ({"B5": "last May"}, "cell B5 (date): 'last May' is not a date"),
        ({"B28": 900, "C28": 5000, "D28": 4000}, "cell B28: these counts lie below"),
        (dict.fromkeys(COUNTS), "no counts yet"),
    ],
)
def test_a_mistake_is_named_by_its_cell(typed, refusal, tmp_path, cells, message):
    assert message in refusal("estimate", edited(typed, tmp_path / "a.xlsx", cells))


def test_a_later_format_is_refused(typed, refusal, tmp_path):
    book = load_workbook(typed)
    book.defined_names["childmort_format"].attr_text = "2"
    book.save(tmp_path / "a.xlsx")
    assert "Upgrade childmort" in refusal("estimate", "a.xlsx")


def test_cells_that_moved_without_names_are_not_misread(refusal, tmp_path):
    book = load_workbook(STORED / "costa-rica.xlsx")
    book["Input"].insert_rows(3)
    book.save(tmp_path / "a.xlsx")
    assert "rows or columns were added" in refusal("estimate", "a.xlsx")


@pytest.mark.parametrize("mac", [False, True])
def test_a_date_is_read_by_its_number_whatever_its_format(folder, rows, tmp_path, mac):
    book = load_workbook(folder / "typed.xlsx")
    book.epoch = CALENDAR_MAC_1904 if mac else book.epoch
    day = to_excel(datetime(1973, 12, 8), book.epoch)
    for value, shown, expected in [(1973.93, "d-m-yyyy", 1973.93), (day, "General", 1973.9356)]:
        book["Input"]["B5"].value, book["Input"]["B5"].number_format = value, shown
        book.save(tmp_path / "a.xlsx")
        assert rows("estimate", "a.xlsx")[0]["census_date"] == pytest.approx(expected, abs=1e-4)


def test_labels_in_csv_stay_text_in_libreoffice(run, write, tmp_path):
    labels = ["=1+1", "+1+1", "-1+1", "@SUM(1)"]
    table = [[label, *row] for label in labels for row in ROWS]
    run("estimate", write(csv_text(table, ["=2+2", *HEADER])), "--by", "=2+2", "-o", "a.csv")
    (path,) = convert([tmp_path / "a.csv"], tmp_path / "saved")
    assert not values(path, formulas=True)
    shown = {cell.value.lstrip("'") for cell in load_workbook(path).active["A"]}
    assert shown == {"=2+2", *labels}


def test_a_renamed_input_sheet_keeps_its_older_ages(rows, tmp_path):
    book = load_workbook(STORED / "malaysia-own-standard.xlsx")
    book["Input"].title = "Datos"
    for name in book["Datos"].defined_names.values():
        name.attr_text = name.attr_text.replace("Input", "Datos")
    book.save(tmp_path / "b.xlsx")
    assert rows("estimate", "b.xlsx") == rows("estimate", "--example", "malaysia")


def test_older_ages_are_read_from_the_input_sheet_even_without_names(run, rows, tmp_path):
    run("workbook", "--example", "costa-rica", "-o", "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    book["Input"].defined_names.clear()
    book.save(tmp_path / "b.xlsx")
    assert rows("estimate", "b.xlsx") == rows("estimate", "--example", "costa-rica")


def test_a_warning_recalls_the_users_own_standard(run, write):
    standard = write("age,lx\n0,1000\n1,930\n2,921\n3,916\n4,913\n5,911\n30,880\n")
    run("workbook", "--example", "malaysia", "--standard", standard, "-o", "a.xlsx")
    for path in ("a.xlsx", STORED / "malaysia-own-standard.xlsx"):
        assert "does not hold your own life table" in run("estimate", path)[2]


def test_sex_picks_among_the_sets_or_replaces_the_one_setting(typed, run, rows):
    by_sex = ("--example", "panama-by-sex")
    run("workbook", *by_sex, "-o", "a.xlsx")
    for sex in ("female", "both"):
        assert rows("estimate", "a.xlsx", "--sex", sex) == rows("estimate", *by_sex, "--sex", sex)
    _, out, err = run("estimate", typed, "--sex", "female")
    assert ("girls" in out, "--sex female replaces male" in err) == (True, True)


@pytest.mark.parametrize("kind", ["first-birth", "index", "estimates"])
def test_the_kind_is_known_without_its_constants_and_clusters_are_missed(run, tmp_path, kind):
    run("workbook", "--example", "simulated", "--kind", kind, "-o", "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    del book.defined_names["childmort_kind"], book.defined_names["childmort_format"]
    book.save(tmp_path / "b.xlsx")
    _, out, err = run("estimate", "b.xlsx")
    assert out == run("estimate", "a.xlsx")[1] != ""
    assert "was filled from a cluster sample" in err
