"""The zip for Windows, installed by its own installer under Wine: python3 tasks.py wine"""

import json
import re
import shutil
import subprocess
import sys
from zipfile import ZipFile

import pandas
import pyreadstat
import pytest

from childmort.addin.examples import EXAMPLES
from childmort.addin.windows.server import DATES_1900, DATES_1904
from childmort.words.in_use import LANGUAGES
from support.commands import command
from support.near import near
from support.needs import ROOT
from support.pages import words
from support.wine import Wine, embeddable_python
from support.workbooks import values

THROUGH_SERVER = """
import json, sys
from pathlib import Path
from childmort.addin.windows.server import connect

call = connect(Path(sys.executable), Path(sys.executable).parent)
calls = json.loads(Path("calls.json").read_text())
print(json.dumps([call(name, *arguments) for name, *arguments in calls]))
"""


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wine")
    tool = [sys.executable, ROOT / "tools/windows_zip.py", embeddable_python(folder / "python.zip")]
    subprocess.run([*tool, "-o", folder / "childmort.zip"], check=True)
    wine = Wine(folder / "prefix")
    try:
        extracted = wine.drive / "Téléchargements & co (1)"
        with ZipFile(folder / "childmort.zip") as archive:
            archive.extractall(extracted)
        wine.installing = wine.run("cmd", "/c", "Install.cmd", folder=extracted)
        shutil.move(extracted / "blank-workbooks", wine.drive)
        shutil.rmtree(extracted)
        wine.installed = wine.home / "AppData/Local/childmort"
        wine.python = wine.installed / "python/python.exe"
        wine.addin = wine.home / "AppData/Roaming/Microsoft/Excel/XLSTART/childmort.xlam"
        wine.work = wine.home / "Données"
        wine.work.mkdir()
        yield wine
    finally:
        wine.stop()


def childmort(wine, *arguments):
    return wine.run(wine.python, "-m", "childmort.cli", *arguments, folder=wine.work)


def test_the_installer_ends_with_a_call_through_the_real_server(wine):
    status, said, errors = wine.installing
    assert status == 0, said + errors
    assert "CM_LOGIT(0.15) gives -0.8673" in said
    assert wine.addin.is_file()
    assert not list(wine.installed.rglob("xlwings/pro"))
    said = wine.run("cmd", "/c", "childmort.cmd", "--version", folder=wine.installed)[1]
    assert said.startswith("childmort ")


@pytest.fixture(scope="module")
def files(wine):
    command("simulate", "--table", "births", "--women", 1500, "-o", wine.work / "births.csv")
    command("simulate", "--women", 1500, "-o", wine.work / "women.xlsx")
    births = pandas.read_csv(wine.work / "births.csv")
    pyreadstat.write_dta(births, wine.work / "births.dta")
    pyreadstat.write_sav(births, wine.work / "births.sav")
    command("simulate", "--women", 300_000, "-o", wine.work / "census.csv")


@pytest.mark.parametrize(
    "line",
    [
        "estimate --example costa-rica --method all",
        "estimate women.xlsx --date 2020.5",
        "estimate census.csv --date 2020.5 --by region",
        "estimate women.xlsx --date 2020.5 --method maternal-age-cohort --log-quadratic a",
        "direct births.csv",
        "direct births.dta",
        "direct births.sav",
        "index --example simulated --regress education",
        "trend --example gilbert-ellice",
        "model --marriage-age 19.6 --tfr 6",
        "check --example colombia",
    ],
)
def test_a_command_gives_the_numbers_of_this_system(wine, files, monkeypatch, line):
    monkeypatch.chdir(wine.work)
    status, out, errors = childmort(wine, *line.split(), "--format", "json")
    assert status == 0, errors
    expected = json.loads(command(*line.split(), "--format", "json"))
    for there, here in zip(json.loads(out), expected, strict=True):
        if here.get("approach") == "least-squares":
            # The fitted line may differ by 1e-12, like any number here. Its limits come from
            # fitting again after a thousandth of a standard error in each of seven age groups,
            # which magnifies that by 2 fits * 1000 * sqrt(7) * 1.96, or ten thousand.
            for limit in ("q1_lower", "q1_upper", "q5_lower", "q5_upper"):
                assert there.pop(limit) == near(here.pop(limit), 1e-8)
        assert there == near(here)


def test_a_workbook_and_a_report_are_those_of_this_system(wine, tmp_path):
    for name, line in (("a.xlsx", "workbook --lang fr"), ("a.html", "report --lang fr")):
        arguments = [*line.split(), "--example", "costa-rica", "-o"]
        status, _, errors = childmort(wine, *arguments, name)
        assert status == 0, errors
        command(*arguments, tmp_path / name)
    assert values(wine.work / "a.xlsx") == near(values(tmp_path / "a.xlsx"))
    there, here = (words((f / "a.html").read_text("utf-8")) for f in (wine.work, tmp_path))
    assert there == here


@pytest.mark.parametrize(
    ("language", "cause"),
    [("fr", "le fichier"), ("es", "el archivo"), ("pt", "o arquivo")],
)
def test_an_error_is_in_the_users_language(wine, language, cause):
    status, _, errors = childmort(wine, "estimate", "absent.csv", "--lang", language)
    assert status == 2, errors
    assert cause in errors


def test_the_zip_has_the_blank_workbooks_in_each_language(wine):
    english = {path.name for path in (ROOT / "blank-workbooks").glob("*.xlsx")}
    assert "estimates.xlsx" in english
    for language in LANGUAGES:
        folder = wine.drive / "blank-workbooks" / ("" if language == "en" else language)
        assert {path.name for path in folder.glob("*.xlsx")} == english


def test_with_no_browser_the_report_offers_html(wine):
    status, _, errors = childmort(wine, "report", "--example", "panama", "-o", "a.pdf")
    assert (status, "as a.html" in errors, "Traceback" in errors) == (2, True, False)


def test_every_function_gives_its_numbers_through_the_real_server(wine):
    calls = [[example.name, *example.values(), DATES_1900] for example in EXAMPLES]
    calls.append(["CM_DECIMAL_DATE", 27006.0 - 1462, DATES_1904])
    (wine.work / "calls.json").write_text(json.dumps(calls))
    (wine.work / "through.py").write_text(THROUGH_SERVER)
    status, out, errors = wine.run(wine.python, "through.py", folder=wine.work)
    assert status == 0, errors
    *results, day_of_1904_system = json.loads(out)
    for example, found in zip(EXAMPLES, results, strict=True):
        rows = found if example.column else [[found]]
        assert rows == near(example.result()), example.name
    assert day_of_1904_system == pytest.approx(1973 + 341.5 / 365)


@pytest.mark.parametrize(
    ("lost", "problem"),
    [
        ("xlwings64-*.dll", r"xlwings64-\S+ is not in"),
        ("Lib/site-packages/win32/win32event.pyd", r"cannot import|does not give"),
        ("Lib/site-packages/win32/win32profile.pyd", r"server, CM_LOGIT\(0.15\) does not give"),
    ],
)
def test_the_doctor_finds_a_lost_file(wine, lost, problem):
    (path,) = wine.python.parent.glob(lost)
    aside = path.rename(wine.drive / "aside")
    try:
        status, said, errors = childmort(wine, "addin", "doctor", "--for", "excel")
    finally:
        aside.rename(path)
    assert status == 1, errors
    assert re.search(f"^PROBLEM.*({problem})", said, re.M), said + errors


def test_the_fallback_writes_a_path_that_vba_can_read(wine):
    said = childmort(wine, "addin", "install", "--through-xlwings")[1]
    settings = (wine.home / ".xlwings/xlwings.conf").read_text("cp1252")
    (interpreter,) = re.findall(r'"INTERPRETER_WIN","(.*)"', settings)
    assert wine.run(interpreter, "-c", "import childmort.calc")[0] == 0
    assert "Excel did not start" in said
    assert "Trust" not in said


def test_uninstalling_leaves_only_the_users_files(wine):
    (wine.installed / "mine.txt").write_text("mine")
    status, said, errors = wine.run("cmd", "/c", "Uninstall.cmd", folder=wine.installed)
    assert status == 0, said + errors
    assert [path.name for path in wine.installed.iterdir()] == ["mine.txt"]
    assert not wine.addin.exists()
