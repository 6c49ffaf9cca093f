"""The ribbon's commands and the macros, through xlwings' call path, with a stand-in for Excel."""

import os
import sys
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
import xlwings
from openpyxl import load_workbook
from pypdf import PdfReader

from childmort.addin.functions import FUNCTIONS
from support.commands import command
from support.excel import RIBBON, SPILL
from support.needs import need_pango
from support.pages import words
from support.tables import HEADER, ROWS, changed

ENGLISH, FRENCH, SPANISH, PORTUGUESE = 0x0809, 0x080C, 0x280A, 0x0416
DATED = [[*HEADER, "date"], *([*row, datetime(1973, 12, 8)] for row in ROWS)]


def excel_with(path, sheets, names=(), answers=(), corner=(1, 1), selected=((1, 1, 1, 1),)):
    """What the commands use of Excel. An area is its first row and column, and its size."""

    def sheet(name, rows):
        def options(ndim, err_to_str):
            return SimpleNamespace(value=rows)

        used = SimpleNamespace(row=corner[0], column=corner[1], options=options)
        return SimpleNamespace(name=name, used_range=used)

    app = mock.MagicMock()
    book = app.books.active
    book.names = [SimpleNamespace(name=name, refers_to=f"={cells}") for name, cells in names]
    book.api.FullName = str(path)
    book.sheets = type("Sheets", (list,), {})(sheet(*each) for each in sheets.items())
    book.sheets.active = book.sheets[0]
    app.api.ActiveSheet.Type = -4167
    app.api.ActiveWindow.RangeSelection.Areas = [
        mock.Mock(Row=row, Column=column, **{"Rows.Count": height, "Columns.Count": width})
        for row, column, height, width in selected
    ]
    app.api.InputBox.side_effect = list(answers)
    return app


@pytest.fixture
def click(udfs, call, monkeypatch):
    """Gives the texts of the message boxes. A name in capitals is a macro."""
    monkeypatch.setattr("childmort.addin.windows.host.subprocess", mock.Mock())

    def click(name, app, locale=ENGLISH):
        app.api.LanguageSettings.LanguageID = {2: locale}.get
        monkeypatch.setattr(xlwings.Book, "caller", lambda: SimpleNamespace(app=app))
        if name.isupper():
            call(name)
        else:
            udfs.real.call_udf(RIBBON, "run_command", (name,))
        return " ".join(box.args[0] for box in app.alert.call_args_list)

    return click


def shown_outside_excel():
    (line,) = sys.modules["childmort.addin.windows.host"].subprocess.Popen.call_args.args
    return Path(line.split('"')[1])


def test_a_macro_fills_a_workbook_from_the_open_sheet_and_overwrites_nothing(click, tmp_path):
    (tmp_path / "-census workbook.xlsx").write_text("mine")
    app = excel_with(
        tmp_path / "-census.xlsm", {"Mine": DATED}, answers=[""], selected=[(2, 2, 2, 2)]
    )
    assert "wrote" in click("CM_MAKE_WORKBOOK", app)
    app.api.Workbooks.Open.assert_called_once_with(str(tmp_path / "-census workbook 2.xlsx"))
    made = load_workbook(tmp_path / "-census workbook 2.xlsx")["Input"]
    assert (made["C22"].value, made["B5"].value) == (7592, 27006)
    assert (tmp_path / "-census workbook.xlsx").read_text() == "mine"


def test_a_mistake_is_named_by_its_cell_and_a_question_can_be_cancelled(click, tmp_path):
    sheets = {"Mine": [HEADER, *changed(1, 2, SPILL)]}
    app = excel_with(tmp_path / "a.xlsx", sheets, answers=["1973.9", "", "en"], corner=(3, 2))
    said = click("CM_MAKE_REPORT", app)
    assert "'Mine', cell D5 (children_born): the cell holds a spread" in said
    for answers in ([False], ["1973.9", "Mali", False]):
        assert click("report", excel_with(tmp_path / "a.xlsx", sheets, answers=answers)) == ""
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "selected",
    [[(10, 1, 8, 4)], [(11, 1, 7, 4)], [(10, 1, 8, 2), (10, 3, 8, 2)]],
    ids=["with headers", "without", "two areas"],
)
def test_only_the_selection_is_estimated(click, tmp_path, selected):
    other = [[age, women, born, born] for age, women, born, _ in ROWS]
    sheets = {"Two": [HEADER, *other, [None] * 4, HEADER, *ROWS]}
    app = excel_with(tmp_path / "a.xlsx", sheets, answers=["1973-12-08"], selected=selected)
    assert "wrote" in click("estimate", app)
    made = load_workbook(tmp_path / "a workbook.xlsx")["Input"]
    assert [made[f"D{row}"].value for row in range(16, 23)] == [row[3] for row in ROWS]


def test_an_option_that_a_message_names_can_be_given(click, tmp_path):
    table = [["district", *HEADER], *([name, *row] for name in "AB" for row in ROWS)]
    app = excel_with(tmp_path / "a.xlsx", {"Mine": table}, answers=["2000.5", "--by 'district'"])
    assert "is repeated" in click("estimate", app)
    assert app.api.InputBox.call_args.args[2] == "--by 'district'"
    assert "Input (2)" in load_workbook(tmp_path / "a workbook.xlsx").sheetnames


def one_of_ours(path):
    """Its sheets and names."""
    command("workbook", "--example", "gilbert-ellice-1973", "--family", "north", "-o", path)
    real = load_workbook(path, data_only=True)
    names = [(name, cells.attr_text) for name, cells in real.defined_names.items()]
    for sheet in real:
        names += [(f"'{sheet.title}'!{n}", c.attr_text) for n, c in sheet.defined_names.items()]
    return {sheet.title: [list(row) for row in sheet.values] for sheet in real}, names


@pytest.mark.parametrize(("answers", "surviving"), [(["1"], 411), (["?", "2", "2001.5"], 438)])
def test_on_a_sheet_added_to_one_of_our_workbooks_it_asks_which_is_meant(
    click, tmp_path, answers, surviving
):
    sheets, names = one_of_ours(tmp_path / "a.xlsx")
    sheets = {"Mine": [HEADER, *changed(0, 3, 438)]} | sheets
    app = excel_with(tmp_path / "a.xlsx", sheets, names, answers, selected=[(1, 1, 8, 4)])
    assert "wrote" in click("estimate", app)
    assert app.api.InputBox.call_args_list[0].args[2] == "2"
    assert load_workbook(tmp_path / "a workbook.xlsx")["Input"]["D16"].value == surviving


def test_a_doubtful_date_is_asked_again_and_python_beside_the_workbook_is_not_run(click, tmp_path):
    (tmp_path / "typer.py").write_text("raise SystemExit('run')")
    answers = ["08/12/1973", "1973-12-08"]
    said = click("estimate", excel_with(tmp_path / "a.xlsx", {"A": [HEADER, *ROWS]}, (), answers))
    assert "day first or month first" in said
    assert load_workbook(tmp_path / "a workbook.xlsx")["Input"]["B5"].value == 27006


def test_the_report_of_one_of_our_workbooks_has_its_settings_and_the_language(click, tmp_path):
    need_pango()
    path = tmp_path / "a.xlsx"
    sheets, names = one_of_ours(path)
    app = excel_with(path, sheets, names, answers=["Deutsch", "Français"], selected=[(1, 1, 3, 3)])
    assert "écrit" in click("report", app)
    assert shown_outside_excel() == tmp_path / "a report.pdf"
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a report.pdf").pages)
    assert "Trussell, Nord" in text
    assert "8 décembre 1973" in text


def test_where_no_pdf_can_be_made_the_report_is_html(click, tmp_path, monkeypatch):
    (tmp_path / "weasyprint.py").write_text('raise OSError("no libpango-1.0-0")')
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("CHILDMORT_BROWSER", sys.executable)
    answers = ["", "Côte d'Ivoire", "português --kind survey --export l'annexe"]
    said = click("report", excel_with(tmp_path / "a.xlsx", {"Mine": DATED}, answers=answers))
    assert "não imprimiu o relatório" in said
    assert "censo" not in said
    assert (tmp_path / "l'annexe" / "tables.xlsx").exists()
    page = words(shown_outside_excel().read_text(encoding="utf-8"))
    assert ("Mortalidade" in page, "Côte d'Ivoire" in page) == (True, True)


def test_with_no_workbook_open_the_box_says_so_in_the_language_of_excel(click, tmp_path):
    app = excel_with(tmp_path / "a.xlsx", {"Mine": DATED})
    app.api.ActiveWorkbook = None
    assert click("estimate", app, FRENCH).startswith("Ouvrez le classeur")


def test_an_error_of_excel_gives_a_box_and_no_traceback(click):
    app = mock.MagicMock()
    app.api.Workbooks.Add.side_effect = RuntimeError("Excel is busy")
    said = click("new", app)
    assert ("Excel is busy" in said, "Traceback" in said) == (True, False)


def test_a_new_workbook_and_the_check_open_untitled(click, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    app, opened = mock.MagicMock(), []

    def add(path):
        opened.append(load_workbook(path).sheetnames[0])
        return mock.DEFAULT

    app.api.Workbooks.Add.side_effect = add
    assert click("new", app) == ""
    assert "childmort.xlam is not in" in click("check", app)
    click("new", app, FRENCH)
    click("check", app, PORTUGUESE)
    assert opened == ["Input", "Check", "Saisie", "Verificação"]


def test_a_mistake_and_the_workbook_are_in_the_language_of_excel(click, tmp_path):
    table = [["district", *HEADER], *([name, *row] for name in "AB" for row in ROWS)]
    app = excel_with(tmp_path / "a.xlsx", {"Mine": table}, answers=["2000.5", "--by 'district'"])
    said = click("estimate", app, FRENCH)
    assert ("erreur" in said, "écrit" in said, "wrote" in said) == (True, True, False)
    assert app.api.InputBox.call_args.args[2] == "--by 'district'"
    assert "Saisie (2)" in load_workbook(tmp_path / "a classeur.xlsx").sheetnames


@pytest.mark.parametrize(
    ("locale", "women"), [(FRENCH, "Femmes"), (SPANISH, "Mujeres"), (PORTUGUESE, "Mulheres")]
)
def test_the_examples_headers_are_translated_and_still_understood(click, locale, women):
    app, added = mock.MagicMock(), []
    app.api.ActiveWorkbook.Sheets.Add.side_effect = lambda *given: added.append(
        load_workbook(given[3])
    )
    assert click("example", app, locale) == ""
    header, *rows = ([cell.value for cell in row] for row in added[0].active["A4:E11"])
    assert header[1] == women
    trussell = FUNCTIONS["CM_TRUSSELL"]
    assert trussell([header, *rows]) == trussell([[*HEADER, "date"], *rows])


def test_the_example_goes_on_a_new_sheet_that_can_be_estimated(click, tmp_path):
    app, added = mock.MagicMock(), []
    app.api.ActiveWorkbook.Sheets.Add.side_effect = lambda *given: added.append(
        load_workbook(given[3])
    )
    assert click("example", app) == ""
    app.api.ActiveSheet.Range.assert_called_once_with("A4:E11")
    (sheet,) = added[0]
    assert sheet["G4"].value.text.startswith("=CM_TRUSSELL(A4:E11,")
    cells = [list(row[:6]) for row in sheet.values]
    wanted = sheet["G4"].value.text.split('"')[1]
    result = FUNCTIONS["CM_TRUSSELL"](cells[3:], *[None] * 4, wanted)
    cells[3:] = [left + right for left, right in zip(cells[3:], result, strict=True)]
    for name, selected in (("table", (4, 1, 8, 5)), ("cell", (1, 1, 1, 1))):
        path = tmp_path / f"{name}.xlsx"
        said = click("estimate", excel_with(path, {"A": cells}, answers=[""], selected=[selected]))
        assert "wrote" in said
        made = load_workbook(tmp_path / f"{name} workbook.xlsx")["Input"]
        assert (made["B5"].value, made["D22"].value) == (1973.94, ROWS[-1][3])


def test_help_lists_the_commands_in_the_users_language_and_every_function(click):
    click("help", mock.MagicMock(), SPANISH)
    text = words(shown_outside_excel().read_text(encoding="utf-8"))
    assert "Insertar un ejemplo" in text
    assert all(declared.signature in text for declared in FUNCTIONS.values())
