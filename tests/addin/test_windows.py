"""Installing and diagnosing, with a home folder of the test's own and no Excel."""

import sys
from pathlib import Path
from unittest import mock

import pytest
import xlwings
from openpyxl import load_workbook
from pyopenvba import ExcelFile

from childmort.addin.windows import doctor, settings, vba
from childmort.addin.windows.server import dll_names
from childmort.addin.windows.setup import copy_python
from childmort.addin.windows.udfs import vba_module
from childmort.addin.windows.xlam import read_addin
from childmort.inputs import InputError

INSTALL, DOCTOR = ("addin", "install", "--for", "excel"), ("addin", "doctor", "--for", "excel")
FALLBACK = (*INSTALL, "--through-xlwings")
DLL_32, DLL_64 = dll_names(xlwings.__version__)
HERS = b'"SHOW CONSOLE","True"\r\n"UDF MODULES","mine"\r\n"INTERPRETER_WIN","C:\\old.exe"\r\n'


@pytest.fixture
def home(tmp_path, monkeypatch):
    """No code page holds its Python's path. Wine tries the real server and the imports."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setattr("childmort.cli.commands.addin._on_windows", lambda: True)
    monkeypatch.setattr(xlwings, "App", mock.Mock(side_effect=OSError("no Excel")))
    monkeypatch.setattr(doctor, "_server_says", lambda *_: "-0.86730052769")
    monkeypatch.setattr(doctor, "import_trouble", lambda *_: "")
    python = tmp_path / "Ọlá 陳" / "python.exe"
    python.parent.mkdir()
    for name in (python.name, DLL_32, DLL_64):
        python.with_name(name).touch()
    monkeypatch.setattr(sys, "executable", str(python))
    settings.settings_path().parent.mkdir()
    settings.startup_folder().mkdir(parents=True)
    return tmp_path


def addin_path():
    return settings.startup_folder() / "childmort.xlam"


def started_by_excel():
    return sorted(path.name for path in settings.startup_folder().iterdir())


def as_excel_makes_it(path, source=None):
    path.unlink(missing_ok=True)
    with ExcelFile.create_new(path) as book:
        book.set_module("Module1", source or vba_module().partition("\r\n")[2])
        book.save()
    return path.read_bytes()


def set_up_as_released(earlier=None):
    """These are the files that release b431583 leaves."""
    as_excel_makes_it(addin_path())
    (settings.startup_folder() / "xlwings.xlam").write_bytes(settings.xlwings_addin().read_bytes())
    settings.settings_path().write_bytes(earlier or b'"INTERPRETER_WIN","C:\\python.exe"\r\n')
    if earlier:
        settings.earlier_settings_path().write_bytes(earlier)


@pytest.fixture
def excel_makes_it(home, monkeypatch):
    made = as_excel_makes_it(home / "made.xlam")
    monkeypatch.setattr("childmort.addin.windows.fallback._made_by_excel", lambda path: made)
    monkeypatch.setattr("locale.getencoding", lambda: "utf-8")


def problems(run):
    status, said, _ = run(*DOCTOR)
    found = [line for line in said.splitlines() if line.startswith("PROBLEM")]
    assert status == bool(found)
    return found


def test_build_writes_every_programs_files(run, tmp_path):
    status, _, said = run("addin", "build", "-o", "a/b")
    written = {path.name for path in (tmp_path / "a/b").rglob("*.*")}
    assert status == 0
    assert {"childmort.xlam", "childmort.bas", "check.xlsx", "main.py", "childmort.oxt"} < written
    readme = (tmp_path / "a/b/README.txt").read_text()
    assert all(name in readme for name in written - {"README.txt"})
    conf = (tmp_path / "a/b/excel-windows/xlwings.conf").read_text()
    assert sys.executable in conf
    assert '"ADD_WORKBOOK_TO_PYTHONPATH","false"' in conf
    check = load_workbook(tmp_path / "a/b/excel-windows/check.xlsx")["Check"]
    assert check["C13"].value == f"={check['A13'].value[1:]}" == "=CM_LOGIT(0.15)"
    assert check["D13"].value == pytest.approx(-0.8673, abs=5e-5)
    assert said.count("wrote") == 13


@pytest.mark.skipif(sys.platform == "win32", reason="this is Windows")
def test_elsewhere_excel_is_sent_to_xlwings_lite(refusal):
    assert "xlwings Lite" in refusal(*INSTALL)


def test_installing_and_uninstalling_leave_the_users_xlwings_alone(run, home):
    settings.settings_path().write_bytes(HERS)
    (settings.startup_folder() / "xlwings.xlam").write_bytes(b"hers")
    assert [run(*INSTALL)[0] for _ in range(2)] == [0, 0]
    assert read_addin(addin_path()).settings["INTERPRETER_WIN"] == sys.executable
    assert problems(run) == []
    assert [run("addin", "uninstall", "--for", "excel")[0] for _ in range(2)] == [0, 0]
    assert started_by_excel() == ["xlwings.xlam"]
    assert (settings.startup_folder() / "xlwings.xlam").read_bytes() == b"hers"
    assert [path.read_bytes() for path in (home / ".xlwings").iterdir()] == [HERS]
    xlwings.App.assert_not_called()


def test_installing_over_the_released_set_up_leaves_one_add_in(run, home):
    set_up_as_released()
    assert "set-aside-by-childmort" in run(*INSTALL)[1]
    assert started_by_excel() == ["childmort.xlam"]
    aside = sorted(path.name for path in (home / ".xlwings").rglob("*.*"))
    assert (aside, settings.read_settings()) == (["xlwings.conf", "xlwings.xlam"], {})
    assert problems(run) == []


def test_an_xlwings_that_was_there_before_the_released_set_up_stays(run, home):
    set_up_as_released(HERS)
    assert "xlwings.before-childmort" in run(*INSTALL)[1]
    assert started_by_excel() == ["childmort.xlam", "xlwings.xlam"]
    assert settings.settings_path().read_bytes() == HERS


def test_the_dlls_are_found_where_pip_put_them(run, home, monkeypatch):
    (home / "user").mkdir()
    files = []
    for name in (DLL_32, DLL_64):
        moved = Path(sys.executable).with_name(name).rename(home / "user" / name)
        files.append(mock.Mock(**{"locate.return_value": moved}))
        files[-1].name = name
    monkeypatch.setattr("importlib.metadata.files", lambda name: files)
    run(*INSTALL)
    assert Path(read_addin(addin_path()).settings["DLL FOLDER"]) == (home / "user").resolve()
    assert problems(run) == []


def older_vba(patch):
    modules = vba.vba_modules()
    modules["childmortFunctions"] = modules["childmortFunctions"].replace("CM_TREND", "CM_OLD")
    patch.setattr(vba, "vba_modules", lambda: modules)


@pytest.mark.parametrize(
    "make_older",
    [
        older_vba,
        lambda patch: patch.setattr("childmort.addin.windows.xlam.product_version", lambda: "0.0"),
    ],
)
def test_the_doctor_finds_a_stale_add_in(run, home, monkeypatch, make_older):
    with monkeypatch.context() as patch:
        make_older(patch)
        run(*INSTALL)
    (problem,) = problems(run)
    assert "another version" in problem
    run(*INSTALL)
    assert problems(run) == []


def mark_as_downloaded(path):
    Path(f"{path}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3\n")


@pytest.mark.parametrize(
    ("plant", "said"),
    [
        (lambda: addin_path().unlink(), "childmort.xlam is not in"),
        (lambda: addin_path().write_bytes(b""), "is damaged"),
        (lambda: addin_path().write_bytes(addin_path().read_bytes()[:9000]), "is damaged"),
        (lambda: as_excel_makes_it(addin_path(), "Sub Other()\r\nEnd Sub\r\n"), "no functions"),
        (lambda: mark_as_downloaded(addin_path()), "marked as downloaded"),
        (lambda: addin_path().with_name("childmort (1).xlam").touch(), "a second copy"),
        (lambda: Path(sys.executable).unlink(), "has been moved or removed"),
        (lambda: Path(sys.executable).with_name(DLL_64).unlink(), f"{DLL_64} is not in"),
        (lambda: Path(sys.executable).with_name(DLL_32).unlink(), DLL_32),
    ],
)
def test_the_doctor_finds_a_planted_fault(run, home, plant, said):
    run(*INSTALL)
    plant()
    (problem,) = problems(run)
    assert said in problem


def test_the_doctor_finds_a_python_that_does_not_run(run, home, monkeypatch):
    from childmort.addin.findings import import_trouble

    monkeypatch.setattr(doctor, "import_trouble", import_trouble)
    run(*INSTALL)
    (problem,) = problems(run)
    assert "cannot import childmort (it cannot be started" in problem


@pytest.mark.parametrize("answer", ["OSError: Python process exited", "0.8673005276940532", ""])
def test_the_doctor_wants_the_right_number_from_the_server(run, home, monkeypatch, answer):
    monkeypatch.setattr(doctor, "_server_says", lambda *_: answer)
    run(*INSTALL)
    (problem,) = problems(run)
    assert "CM_LOGIT(0.15) does not give -0.8673" in problem


def test_the_doctor_finds_a_python_under_onedrive(run, home, monkeypatch):
    folder = Path(sys.executable).parent.rename(home / "OneDrive - Office")
    monkeypatch.setattr(sys, "executable", str(folder / "python.exe"))
    run(*INSTALL)
    (problem,) = problems(run)
    assert "under OneDrive" in problem


def test_the_fallback_keeps_other_settings(run, excel_makes_it):
    settings.settings_path().write_bytes(HERS)
    assert [run(*FALLBACK)[0] for _ in range(2)] == [0, 0]
    assert settings.read_settings() == {
        "SHOW CONSOLE": "True",
        "UDF MODULES": "mine",
        "INTERPRETER_WIN": sys.executable,
        "ADD_WORKBOOK_TO_PYTHONPATH": "false",
    }
    assert settings.earlier_settings_path().read_bytes() == HERS
    assert problems(run) == []


def test_uninstalling_undoes_the_fallback(run, excel_makes_it):
    assert [run(*FALLBACK)[0] for _ in range(2)] == [0, 0]
    run("addin", "uninstall", "--for", "excel")
    assert (started_by_excel(), settings.read_settings()) == ([], {})


@pytest.mark.parametrize("tries", [1, 2])
def test_uninstalling_undoes_a_fallback_that_failed(run, home, monkeypatch, tries):
    monkeypatch.setattr("locale.getencoding", lambda: "utf-8")
    assert {run(*FALLBACK)[0] for _ in range(tries)} == {1}
    run("addin", "uninstall", "--for", "excel")
    assert (started_by_excel(), settings.read_settings()) == ([], {})


def test_the_fallback_refuses_a_path_that_would_be_written_wrong(refusal, home, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "cp1252")
    monkeypatch.setattr(settings, "_short_name", str)
    assert "Leave out --through-xlwings" in refusal(*FALLBACK)
    assert (started_by_excel(), settings.read_settings()) == ([], {})


@pytest.mark.parametrize("step", ["starting", "the project", "importing"])
def test_the_fallback_blames_the_trust_center_only_for_its_own_step(run, home, monkeypatch, step):
    monkeypatch.setattr("locale.getencoding", lambda: "utf-8")
    if step != "starting":
        monkeypatch.setattr(xlwings, "App", mock.MagicMock())
        monkeypatch.setattr(xlwings, "import_udfs", mock.Mock(side_effect=OSError("refused")))
        xlwings.App.return_value.__exit__.return_value = False
    if step == "the project":
        xlwings.App().__enter__().api.Workbooks.Open.return_value = object()
    status, said, _ = run(*FALLBACK)
    assert (status, "Trust Center" in said) == (1, step == "the project")


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"INTERPRETER_WIN": "/gone/python"}, "has been moved or removed"),
        ({"INTERPRETER_WIN": ""}, "names no interpreter"),
        ({"INTERPRETER_WIN": "python", "CONDA PATH": "/c", "CONDA ENV": "e"}, "envs"),
        ({"ADD_WORKBOOK_TO_PYTHONPATH": "True"}, "beside any opened workbook"),
    ],
)
def test_the_doctor_reads_the_fallbacks_settings(run, excel_makes_it, changes, said):
    run(*FALLBACK)
    settings.settings_path().write_bytes(settings.settings_file(settings.read_settings() | changes))
    (problem,) = problems(run)
    assert said in problem


def test_the_doctor_finds_the_fallbacks_stale_xlwings_and_lost_dll(run, excel_makes_it):
    run(*FALLBACK)
    (settings.startup_folder() / "xlwings.xlam").write_bytes(b"older")
    Path(sys.executable).with_name(DLL_64).unlink()
    stale, lost = problems(run)
    assert ("not that of this Python's" in stale, DLL_64 in lost) == (True, True)


@pytest.fixture
def extracted(tmp_path):
    (tmp_path / "zip/python").mkdir(parents=True)
    for name in ("python/python.exe", "childmort.cmd", "Check.cmd", "Uninstall.cmd", "README.txt"):
        (tmp_path / "zip" / name).write_text("new")
    (tmp_path / "home/python").mkdir(parents=True)
    for name in ("python/old.py", "mine.txt"):
        (tmp_path / "home" / name).write_text("old")
    return tmp_path / "zip/python", tmp_path / "home/python"


def files_in(folder):
    return {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}


def test_the_zips_installer_replaces_its_python_and_nothing_else(extracted):
    source, target = extracted
    copy_python(source, target)
    copy_python(target, target)
    assert files_in(target.parent) == files_in(source.parent) | {"mine.txt": "old"}


def test_the_zips_installer_keeps_a_python_that_is_in_use(extracted, monkeypatch):
    source, target = extracted
    monkeypatch.setattr(Path, "rename", mock.Mock(side_effect=PermissionError(13, "in use")))
    with pytest.raises(InputError, match="Close Excel"):
        copy_python(source, target)
    assert files_in(target.parent) == {"old.py": "old", "mine.txt": "old"}
