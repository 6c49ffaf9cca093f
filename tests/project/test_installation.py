"""The product, installed away from the checkout. Libraries are borrowed, so no network is used."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from support.needs import ROOT, lacking, need_pango

FOLDERS = [
    "addin",
    "analysis",
    "api",
    "calc",
    "cli",
    "inputs",
    "reports",
    "templates",
    "words",
    "workbooks",
]
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for name in [*FOLDERS, "toplevel"]:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    return source


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, source, folder=folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def git_url(source):
    git = shutil.which("git") or lacking("git")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run(git, *command, folder=source)
    return f"git+{source.as_uri()}"


def test_the_wheel_holds_every_module_and_data_file_and_nothing_else(source, wheel):
    files = [path for name in FOLDERS for path in (source / name).rglob("*") if path.is_file()]
    packed = {name for name in ZipFile(wheel).namelist() if ".dist-info/" not in name}
    in_folders = {f"childmort/{path.relative_to(source).as_posix()}" for path in files}
    at_the_top = {f"childmort/{path.name}" for path in (source / "toplevel").iterdir()}
    assert packed == in_folders | at_the_top


@pytest.mark.parametrize("origin", ["wheel", "git_url", "source"])
def test_the_main_job_runs_once_installed(origin, request, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    home = tmp_path / "venv"
    venv.create(home)
    scripts = home / ("Scripts" if os.name == "nt" else "bin")
    python, childmort = (shutil.which("python", path=scripts), scripts / "childmort")
    site = run(python, "-c", "import sysconfig as s; print(s.get_path('purelib'))", folder=tmp_path)
    (Path(site.strip()) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    install = ["-m", "pip", "install", "--ignore-installed", *OFFLINE]
    if origin == "source":
        install.append("--editable")
    run(python, *install, request.getfixturevalue(origin), folder=tmp_path)
    where = run(python, "-c", "import childmort.calc as c; print(c.__file__)", folder=tmp_path)
    home_of_code = request.getfixturevalue("source") if origin == "source" else site.strip()
    assert where.startswith(str(home_of_code))

    program = "import childmort as c; print(c.__version__, c.estimate(example='panama'))"
    version, result = run(python, "-c", program, folder=tmp_path).split(maxsplit=1)
    assert result.startswith("<childmort estimate: Panama")
    assert run(python, "-m", "childmort", "--version", folder=tmp_path) == f"childmort {version}\n"
    if origin == "source":
        return

    example = ["--example", "costa-rica"]
    assert "57.9" in run(childmort, "estimate", *example, folder=tmp_path)
    run(childmort, "workbook", *example, "-o", "a.xlsx", folder=tmp_path)
    assert load_workbook(tmp_path / "a.xlsx")["Input"]["B16"].value == 111_317
    need_pango()
    run(childmort, "report", *example, "-o", "a.pdf", folder=tmp_path)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
