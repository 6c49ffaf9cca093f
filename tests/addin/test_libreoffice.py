"""The extension, installed by the command in a real LibreOffice."""

import contextlib
import json
import os
import signal
from datetime import date
from pathlib import Path

import pytest

from childmort import calc
from childmort.addin.demonstration import ALL_WELL, demonstration
from childmort.addin.examples import EXAMPLES
from childmort.addin.libreoffice.extension import stored_name
from childmort.addin.menu.commands import COMMANDS
from childmort.calc import trussell
from support.commands import command
from support.libreoffice import convert
from support.office import childmort, in_profile, installed_profile, running_calc
from support.tables import GILBERT, HEADER, ROWS
from support.workbooks import values


@pytest.fixture(scope="module")
def profile():
    with installed_profile() as profile:
        yield profile


def doctor(profile):
    done = childmort("addin", "doctor", "--profile", profile)
    return done.returncode, done.stdout


def test_the_demonstration_shows_every_function_working(profile, tmp_path):
    (tmp_path / "check.xlsx").write_bytes(demonstration(stored_name))
    assert ("Check", "A4") not in values(tmp_path / "check.xlsx")
    (path,) = convert([tmp_path / "check.xlsx"], tmp_path / "saved", profile=profile)
    cells = values(path)
    assert cells["Check", "A4"] == ALL_WELL
    shown = [value for (sheet, _), value in cells.items() if sheet == "Tables"]
    found = [value for value in shown if not isinstance(value, str)]
    tables = [example.result() for example in EXAMPLES if example.column]
    expected = [
        cell for rows in tables for row in rows for cell in row if not isinstance(cell, str)
    ]
    assert found == pytest.approx(expected, abs=1e-9)


def test_the_doctor_tells_a_working_profile_from_a_bare_one(profile, tmp_path):
    assert doctor(profile) == (0, f"ok       LibreOffice: {ALL_WELL}\n")
    status, said = doctor(tmp_path)
    assert (status, "does not have the functions" in said) == (1, True)


def test_the_doctor_finds_that_the_python_has_moved(profile):
    (path,) = profile.rglob("childmort.oxt/settings.json")
    original = path.read_text()
    path.write_text(json.dumps(json.loads(original) | {"command": ["/gone/python"]}))
    try:
        status, said = doctor(profile)
    finally:
        path.write_text(original)
    assert (status, "(/gone/python) does not answer" in said) == (1, True)


class TestTyping:
    @pytest.fixture(scope="class")
    @staticmethod
    def sheet(profile):
        with running_calc(profile) as sheet:
            sheet.fill("A1:D8", [HEADER, *ROWS])
            sheet.type_in("F1:F2", ["=DATE(1973;12;8)", "=1/0"])
            yield sheet

    def typed(self, sheet, formula):
        sheet.type_in("H1", [formula])
        return sheet.read("H1")[0][0]

    def test_formulas_give_what_calc_does(self, sheet):
        e = calc.trussell(GILBERT, family="north", date=calc.decimal_year(date(1973, 12, 8)))
        step = '=CM_TRUSSELL_K(A5;(C2/B2)/(C3/B3);(C3/B3)/(C4/B4);"north")'
        assert self.typed(sheet, step) == pytest.approx(e.multiplier[3], abs=1e-12)
        sheet.type_array("J1:K8", f'={stored_name("CM_TRUSSELL")}(A1:D8;F1;"north";;;"date, q5")')
        header, *rows = sheet.read("J1:K8")
        assert header == ["date", "q5"]
        assert rows == [pytest.approx(pair, abs=1e-12) for pair in zip(e.date, e.q5, strict=True)]

    def test_an_empty_cell_is_left_out_and_whole_columns_will_do(self, sheet):
        formula = '=INDEX(CM_TRUSSELL(A:D;F9;F9;F9;F9;"q5");5;1)'
        assert self.typed(sheet, formula) == pytest.approx(calc.trussell(GILBERT).q5[3])
        sheet.type_in("H1", [""])

    def test_an_error_is_never_a_number_and_bad_input_is_named(self, sheet):
        for formula in ("=CM_LOGIT(F2)", "=CM_MEAN_AGE(F1:F5)"):
            sheet.type_in("H1", [formula])
            assert sheet.shown("H1").startswith(("#", "Err:"))
        assert "probability: 0 is out of range" in self.typed(sheet, "=CM_LOGIT(F9)")

    def test_a_date_cell_is_read_in_the_workbooks_own_system(self, sheet):
        sheet.count_days_from(1904, 1, 1)
        try:
            assert self.typed(sheet, "=DATE(1973;12;8)") == 27006 - 1462
            year = self.typed(sheet, "=CM_DECIMAL_DATE(DATE(1973;12;8))")
        finally:
            sheet.count_days_from(1899, 12, 30)
        assert year == pytest.approx(1973 + 341.5 / 365)

    def workers(self, sheet):
        return [pid for pid, line in sheet.processes().items() if "libreoffice.worker" in line]

    def test_it_recovers_when_its_worker_dies(self, sheet):
        self.typed(sheet, "=CM_LOGIT(0.1)")
        (first,) = self.workers(sheet)
        os.kill(first, signal.SIGKILL)
        assert self.typed(sheet, "=CM_LOGIT(0.5)") == 0
        (second,) = self.workers(sheet)
        assert second != first

    def test_it_opens_no_network_port(self, sheet):
        self.typed(sheet, "=CM_LOGIT(0.2)")
        opened = set()
        for pid in sheet.processes():
            for path in Path(f"/proc/{pid}/fd").iterdir():
                with contextlib.suppress(FileNotFoundError):
                    opened.add(str(path.readlink()))
        tables = [Path("/proc/net", name) for name in ("tcp", "tcp6", "udp", "udp6")]
        lines = [
            line
            for table in tables
            if table.exists()
            for line in table.read_text().splitlines()[1:]
        ]
        assert self.workers(sheet)
        assert any(name.startswith("socket:") for name in opened)  # The test's own named pipe.
        assert not opened & {f"socket:[{line.split()[9]}]" for line in lines}

    def test_formulas_survive_saving(self, sheet, tmp_path):
        self.typed(sheet, "=CM_INVERSE_LOGIT(G1)")
        sheet.reopen((tmp_path / "saved.ods").as_uri())
        sheet.fill("G1", [[-0.8673]])
        assert sheet.read("H1") == [[pytest.approx(0.15, abs=1e-4)]]


class TestMenu:
    """With no screen, LibreOffice closes each box at once, and cancels each question."""

    @pytest.fixture(scope="class")
    @staticmethod
    def calc(profile):
        with running_calc(profile) as calc:
            yield calc

    def click(self, calc, title):
        (url,) = [url for url, shown in calc.menu_titles().items() if shown == title]
        return calc.click(url)

    def test_it_has_the_ribbons_commands(self, calc):
        titles = list(calc.menu_titles().values())
        assert titles == [str(each.label) for each in COMMANDS.values()]

    def test_the_example_comes_with_its_estimates(self, calc):
        for _ in range(2):
            self.click(calc, "Insert an example")
            header, *rows = calc.read_active("G4:J11")
            found = [row[header.index("q5")] for row in rows]
            assert found == pytest.approx(trussell(GILBERT).q5)

    def test_a_new_workbook_and_the_check_open_untitled(self, calc):
        assert self.click(calc, "New workbook").startswith("Untitled")
        assert calc.read_active("A16") == [["15-19"]]
        assert self.click(calc, "Check the installation").startswith("Untitled")
        assert calc.read_active("A4") == [[ALL_WELL]]

    def test_one_of_our_workbooks_is_estimated_with_its_unsaved_counts(self, calc, tmp_path):
        command("workbook", "--example", "panama", "--family", "north", "-o", tmp_path / "a.xlsx")
        calc.open_file((tmp_path / "a.xlsx").as_uri())
        calc.fill("B16", [[3333]])
        assert self.click(calc, "Estimate the selection") == "a workbook.xlsx"
        made = values(tmp_path / "a workbook.xlsx")
        assert (made["Input", "B16"], made["Input", "B7"].lower()) == (3333, "north")


def test_uninstalling_takes_the_functions_away(profile):
    """This is last, since the others need them."""
    for said in ("is removed", "was not in"):
        done = in_profile("uninstall", profile)
        assert (done.returncode, said in done.stdout) == (0, True), done.stdout
    assert "does not have the functions" in doctor(profile)[1]
