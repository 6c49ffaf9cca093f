"""Installing, diagnosing and the macros, with a home folder of the test's own and no Excel."""

import sys
from datetime import datetime
from types import SimpleNamespace
from unittest import mock

import pytest
import xlwings
from openpyxl import load_workbook
from pypdf import PdfReader

from childmort.addin.windows import settings
from support.commands import command
from support.excel import SPILL
from support.needs import need_pango
from support.tables import HEADER, ROWS, changed


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setattr("childmort.cli.addin_commands._on_windows", lambda: True)
    monkeypatch.setattr(xlwings, "App", mock.Mock(side_effect=OSError("no Excel")))
    (tmp_path / ".xlwings").mkdir()
    return tmp_path


def test_build_writes_every_programs_files(run, tmp_path):
    status, _, said = run("addin", "build", "-o", "a/b")
    written = {path.name for path in (tmp_path / "a/b").rglob("*.*")}
    assert status == 0
    assert {"childmort.bas", "xlwings.conf", "check.xlsx", "main.py", "childmort.oxt"} < written
    readme = (tmp_path / "a/b/README.txt").read_text()
    assert all(name in readme for name in written - {"README.txt"})
    assert sys.executable in (tmp_path / "a/b/excel-windows/xlwings.conf").read_text()
    check = load_workbook(tmp_path / "a/b/excel-windows/check.xlsx")["Check"]
    assert check["C13"].value == f"={check['A13'].value[1:]}" == "=CM_LOGIT(0.15)"
    assert check["D13"].value == pytest.approx(-0.8673, abs=5e-5)
    assert said.count("wrote") == 12


def test_elsewhere_excel_is_sent_to_xlwings_lite(refusal):
    assert "xlwings Lite" in refusal("addin", "install", "--for", "excel")


def test_install_keeps_other_settings_and_says_what_it_could_not_do(run, home):
    before = '"SHOW CONSOLE","True"\r\n"UDF MODULES","mine"\r\n"INTERPRETER_WIN","C:\\old.exe"\r\n'
    settings.settings_path().write_bytes(before.encode())
    for _ in range(2):
        status, said, _ = run("addin", "install", "--for", "excel")
    assert (status, "Trust access to the VBA project" in said) == (1, True)
    assert settings.read_settings() == {
        "SHOW CONSOLE": "True",
        "UDF MODULES": "mine",
        "INTERPRETER_WIN": sys.executable,
    }
    assert (home / ".xlwings/xlwings.before-childmort").read_bytes() == before.encode()
    assert (home / "Roaming/Microsoft/Excel/XLSTART/xlwings.xlam").read_bytes()[:2] == b"PK"


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({}, ""),
        ({"INTERPRETER_WIN": "/gone/python"}, "/gone/python cannot be started"),
        ({"INTERPRETER_WIN": ""}, "names no interpreter"),
        ({"INTERPRETER_WIN": "python", "CONDA PATH": "/c", "CONDA ENV": "e"}, "envs"),
    ],
)
def test_the_doctor_names_the_trouble(run, home, monkeypatch, changes, problem):
    monkeypatch.setattr("childmort.addin.windows.doctor.find_spec", lambda name: True)
    monkeypatch.setattr("childmort.addin.windows.install._made_by_excel", lambda path: b"PK")
    assert run("addin", "install", "--for", "excel")[0] == 0
    settings.settings_path().write_bytes(settings.settings_file(settings.read_settings() | changes))
    status, said, _ = run("addin", "doctor", "--for", "excel")
    problems = [line for line in said.splitlines() if line.startswith("PROBLEM")]
    assert status == len(problems) == bool(problem)
    assert problem in "".join(problems)


def test_the_doctor_finds_a_stale_add_in_and_onedrive(run, home, monkeypatch):
    run("addin", "install", "--for", "excel")
    (settings.startup_folder() / "xlwings.xlam").write_bytes(b"older")
    monkeypatch.setattr(sys, "executable", str(home / "OneDrive - Office" / "python"))
    said = run("addin", "doctor", "--for", "excel")[1]
    for trouble in ("not that of this Python's", "under OneDrive", "childmort.xlam is not in"):
        assert trouble in said


def open_book(path, sheets, names=(), answer="", corner=(1, 1)):
    """What the macros use of xlwings' object model."""

    def sheet(name, rows):
        def options(ndim, err_to_str):
            return SimpleNamespace(value=rows)

        used = SimpleNamespace(row=corner[0], column=corner[1], options=options)
        return SimpleNamespace(name=name, used_range=used)

    book = mock.Mock(names=[SimpleNamespace(name=n, refers_to=f"={to}") for n, to in names])
    book.name, book.api.FullName = path.name, str(path)
    book.sheets = type("Sheets", (list,), {})(sheet(*own) for own in sheets.items())
    book.sheets.active = book.sheets[0]
    book.app.api.InputBox.return_value = answer
    return book


@pytest.fixture
def macro(call, monkeypatch):
    def macro(name, book):
        monkeypatch.setattr(xlwings.Book, "caller", lambda: book)
        call(name)
        return book.app.alert.call_args and book.app.alert.call_args.args[0]

    return macro


def test_a_macro_fills_a_workbook_from_the_open_sheet_and_overwrites_nothing(macro, tmp_path):
    (tmp_path / "-census workbook.xlsx").write_text("mine")
    table = [[*HEADER, "date"], *([*row, datetime(1973, 12, 8)] for row in ROWS)]
    said = macro("CM_MAKE_WORKBOOK", open_book(tmp_path / "-census.xlsm", {"Mine": table}))
    assert "wrote" in said
    made = load_workbook(tmp_path / "-census workbook 2.xlsx")["Input"]
    assert (made["C22"].value, made["B5"].value) == (7592, 27006)
    assert (tmp_path / "-census workbook.xlsx").read_text() == "mine"


def test_a_macro_names_the_cell_of_a_mistake_and_can_be_cancelled(macro, tmp_path):
    sheets = {"Mine": [HEADER, *changed(1, 2, SPILL)]}
    book = open_book(tmp_path / "a.xlsx", sheets, answer="1973.9", corner=(3, 2))
    assert "'Mine', cell D5 (children_born): the cell holds a spread" in macro(
        "CM_MAKE_REPORT", book
    )
    assert macro("CM_MAKE_REPORT", open_book(tmp_path / "a.xlsx", sheets, answer=False)) is None
    assert not list(tmp_path.iterdir())


def test_a_macro_makes_the_report_of_one_of_our_workbooks_with_its_settings(macro, tmp_path):
    need_pango()
    command(
        "workbook", "--example", "gilbert-ellice", "--family", "north", "-o", tmp_path / "a.xlsx"
    )
    real = load_workbook(tmp_path / "a.xlsx", data_only=True)
    names = [(name, own.attr_text) for name, own in real.defined_names.items()]
    for sheet in real:
        names += [(f"'{sheet.title}'!{n}", own.attr_text) for n, own in sheet.defined_names.items()]
    sheets = {sheet.title: [list(row) for row in sheet.values] for sheet in real}
    assert "wrote" in macro("CM_MAKE_REPORT", open_book(tmp_path / "a.xlsx", sheets, names))
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a report.pdf").pages)
    assert "Trussell, North" in text
    assert "5 December 1968" in text
