"""--template: an office's own workbook, filled through its names."""

import re
from datetime import datetime
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.workbook.defined_name import DefinedName

from childmort import calc
from support.libreoffice import convert
from support.tables import BORN, DEAD, GILBERT, HEADER, ROWS, csv_text
from support.workbooks import values

pytestmark = pytest.mark.filterwarnings("ignore:Sparkline Group")

EXAMPLE = ("--example", "gilbert-ellice-1973")
NAMES = {
    "childmort_population": "$A$1:$C$1",
    "childmort_census_date": "$B$2",
    "childmort_women": "$B$5:$H$5",
    "ChildMort_Children_Born": "$B$6:$H$6",
    "childmort_children_dead": "$B$7:$H$7",
    "childmort_trussell_q5": "$K$20:$K$26",
    "childmort_trussell_flags": "$J$20:$J$26",
}
SPARKLINES = (
    b'<extLst><ext uri="{05C60535-1F16-4fd2-B633-F4F36F0B64E0}" xmlns:x14="http://schemas.microsoft'
    b'.com/office/spreadsheetml/2009/9/main"><x14:sparklineGroups/></ext></extLst></worksheet>'
)


@pytest.fixture
def template(tmp_path):
    """The template has a stale result, and parts that openpyxl would not save."""

    def template(names=NAMES, cells=None, name="own.xlsx"):
        book = Workbook()
        sheet = book.active
        sheet.title = "Bureau d'état"
        sheet.merge_cells("A1:C1")
        sheet["B2"].number_format = "dd/mm/yyyy"
        for address, value in {"A6": "Nés", "B9": "=B7/B6", "Z6": "note", **(cells or {})}.items():
            sheet[address] = value
        for defined_name, address in names.items():
            book.defined_names.add(
                DefinedName(defined_name, attr_text=f"'Bureau d''état'!{address}")
            )
        book.save(tmp_path / "plain.xlsx")
        with ZipFile(tmp_path / "plain.xlsx") as old, ZipFile(tmp_path / name, "w") as new:
            for part in old.namelist():
                content = re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>7</v>", old.read(part))
                new.writestr(part, content.replace(b"</worksheet>", SPARKLINES))
            new.writestr("customXml/item1.xml", "<theirs/>")
        return tmp_path / name

    return template


def cells_of(path):
    return {address: value for (_, address), value in values(path).items()}


def test_it_is_filled_and_keeps_all_else(template, run, tmp_path):
    path = template()
    before = path.read_bytes()
    assert cells_of(path)["B9"] == 7
    status, _, err = run(
        "workbook", *EXAMPLE, "--family", "north", "--template", path, "-o", "a.xlsx"
    )
    assert (status, path.read_bytes()) == (0, before)
    assert "its formulas (1) and charts show their new results only once" in err
    cells = cells_of(tmp_path / "a.xlsx")
    assert (cells["A1"], cells["B2"]) == ("Gilbert and Ellice Islands", datetime(1973, 12, 8))
    assert [cells[f"{letter}6"] for letter in "ABCDEFGHZ"] == ["Nés", *BORN, "note"]
    q5 = calc.trussell(GILBERT, family="north").q5
    assert [cells[f"K{row}"] for row in range(20, 27)] == pytest.approx(q5, abs=1e-15)
    assert (cells["J20"], "B9" in cells) == ("young-mothers", False)
    with ZipFile(path) as old, ZipFile(tmp_path / "a.xlsx") as new:
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
        assert sorted(changed) == ["xl/workbook.xml", "xl/worksheets/sheet1.xml"]
        assert b"<x14:sparklineGroups/>" in new.read("xl/worksheets/sheet1.xml")


def test_libreoffice_works_out_its_formulas_and_the_copy_is_input(template, run, rows, tmp_path):
    run("workbook", *EXAMPLE, "--template", template(), "-o", "a.xlsx")
    (saved,) = convert([tmp_path / "a.xlsx"], tmp_path / "saved", recalculate=False)
    assert cells_of(saved)["B9"] == pytest.approx(DEAD[0] / BORN[0])
    assert rows("estimate", saved) == rows("estimate", *EXAMPLE)


def test_one_of_our_own_workbooks_can_be_the_template(run, rows):
    run("workbook", "-o", "ours.xlsx")
    run("workbook", *EXAMPLE, "--family", "east", "--template", "ours.xlsx", "-o", "a.xlsx")
    assert rows("estimate", "a.xlsx") == rows("estimate", *EXAMPLE, "--family", "east")


def test_a_label_stays_text_and_a_plain_cell_gets_a_decimal_year(template, run, write, tmp_path):
    census = write(csv_text([["=1+1<&", *row] for row in ROWS], ["area", *HEADER]))
    layout = template(NAMES | {"childmort_census_date": "$D$2"})
    run(
        "workbook",
        census,
        "--by",
        "area",
        "--date",
        "1973-12-08",
        "--template",
        layout,
        "-o",
        "a.xlsx",
    )
    sheet = load_workbook(tmp_path / "a.xlsx").active
    assert (sheet["A1"].value, sheet["A1"].data_type) == ("=1+1<&", "s")
    assert sheet["D2"].value == pytest.approx(1973.936, abs=5e-4)


def test_it_warns_of_what_is_lost(template, run):
    names = {name: cells for name, cells in NAMES.items() if "flags" not in name}
    layout = template(names, {"C5": "old"})
    _, _, err = run("workbook", "--example", "costa-rica", "--template", layout, "-o", "a.xlsx")
    assert "Bureau d'état!C5 was replaced" in err
    assert "childmort_women has room for 7 of 12 age groups" in err
    assert "without their flags" in err
    assert "childmort_family" not in err
    err = run("workbook", *EXAMPLE, "--sex", "male", "--template", layout, "-o", "a.xlsx")[2]
    assert "no cell named childmort_sex" in err


def test_a_decimal_year_in_a_date_cell_is_its_day(template, run, tmp_path):
    run("workbook", *EXAMPLE, "--date", "1973.936", "--template", template(), "-o", "a.xlsx")
    assert cells_of(tmp_path / "a.xlsx")["B2"] == datetime(1973, 12, 8)


def test_on_reading_a_misspelt_name_is_refused_and_a_sheets_own_setting_counts(
    template, run, rows, refusal, tmp_path
):
    run("workbook", *EXAMPLE, "--template", template(), "-o", "a.xlsx")
    for name in ("childmort_famly", "childmort_family"):
        book = load_workbook(tmp_path / "a.xlsx")
        book.active["E2"] = "north"
        book.active.defined_names.add(DefinedName(name, attr_text="'Bureau d''état'!$E$2"))
        book.save(tmp_path / f"{name}.xlsx")
    assert "should be childmort_family" in refusal("estimate", "childmort_famly.xlsx")
    assert rows("estimate", "childmort_family.xlsx") == rows(
        "estimate", *EXAMPLE, "--family", "north"
    )


@pytest.mark.parametrize(
    ("names", "cells", "message"),
    [
        ({}, {}, "no defined name that starts with childmort_"),
        ({"childmort_womens": "$A$3"}, {}, "childmort_women"),
        ({"childmort_women": "#REF!"}, {}, "not a block of its cells"),
        ({"childmort_women": "$A$3:$C$9"}, {}, "not a row or a column of 7 cells"),
        ({"childmort_trussell_q5": "$E$6:$E$11"}, {}, "from 15-19 to 45-49"),
        (NAMES | {"childmort_trussell_q1": "$K$20:$K$26"}, {}, "it has two names"),
        ({"childmort_women": "$A$1:$G$1"}, {}, "merged cells"),
        (NAMES, {"D7": "=1"}, "cell D7: the name childmort_children_dead covers a formula"),
    ],
)
def test_names_that_cannot_be_filled_are_refused(
    template, refusal, tmp_path, names, cells, message
):
    layout = template(names, cells)
    assert message in refusal("workbook", *EXAMPLE, "--template", layout, "-o", "a.xlsx")
    assert not (tmp_path / "a.xlsx").exists()


def test_the_original_is_never_the_output_and_one_table_is_needed(template, refusal):
    layout = template()
    assert "also the input" in refusal("workbook", *EXAMPLE, "--template", layout, "-o", layout)
    both = ("--example", "gilbert-ellice")
    assert "several tables" in refusal("workbook", *both, "--template", layout, "-o", "a.xlsx")
    with_macros = template(name="own.xlsm")
    assert ".xlsm" in refusal("workbook", *EXAMPLE, "--template", with_macros, "-o", "a.xlsx")
