"""Builds the zip for Windows: Python, childmort, its libraries, the add-in and an installer.

It runs on Linux or Windows, and fetches the libraries' wheels with pip.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from childmort.addin.windows.settings import ADDIN_NAME  # pyright: ignore[reportMissingImports]
from childmort.addin.windows.xlam import xlam  # pyright: ignore[reportMissingImports]
from childmort.words.in_use import LANGUAGES  # pyright: ignore[reportMissingImports]

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]

LEFT_OUT = {"weasyprint"}
"""It needs Pango. Edge prints the reports."""
UNUSED = (
    *("bin", "**/tests", "**/__pycache__", "**/*.pyi", "**/*.chm", "**/direct_url.json"),
    *("adodbapi", "isapi", "pythonwin", "win32/Demos", "win32/test", "win32com/test"),
    *("win32comext/mapi", "matplotlib/mpl-data/sample_data", "PIL/_avif.*", "*.whl", "share"),
    # Only the BSD part of xlwings may be passed on.
    *("xlwings/pro", "xlwings/xlwingslib.*"),
)
WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "extra": "",
}


def build(embeddable: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary, "childmort")
        python, libraries = folder / "python", folder / "python" / "Lib" / "site-packages"
        version = unpack_python(embeddable, python)
        install_libraries(libraries, version)
        install(libraries, version, ["--no-deps", str(our_wheel(Path(temporary)))])
        for dll in libraries.glob("*.dll"):
            dll.rename(python / dll.name)
        prune(libraries)
        (folder / ADDIN_NAME).write_bytes(xlam(for_zip=True))
        shutil.copytree(ROOT / "blank-workbooks", folder / "blank-workbooks")
        for path in Path(__file__).with_name("windows").iterdir():
            encoding = "ascii" if path.suffix == ".cmd" else "utf-8-sig"
            (folder / path.name).write_text(path.read_text("utf-8"), encoding, newline="\r\n")
        write_zip(folder, output)


def unpack_python(embeddable: Path, folder: Path) -> str:
    """Unpack Python into the folder, and return its version."""
    wanted = "Give python.org's 'Windows embeddable package (64-bit)' of Python 3.11 or later."
    try:
        with ZipFile(embeddable) as archive:
            archive.extractall(folder)
    except (OSError, BadZipFile) as error:
        sys.exit(f"{embeddable} cannot be unpacked ({error}). {wanted}")
    paths = next(folder.glob("python3*._pth"), None)
    if paths is None or int(paths.stem.removeprefix("python3")) < 11 or not is_64_bit(folder):
        sys.exit(f"{embeddable} is not such a Python. {wanted}")
    paths.write_text(f"{paths.stem}.zip\n.\nLib\\site-packages\nimport site\n")
    return f"3.{paths.stem.removeprefix('python3')}"


def is_64_bit(python: Path) -> bool:
    return b"PE\0\0\x64\x86" in (python / "python.exe").read_bytes()[:1024]


def install_libraries(libraries: Path, version: str) -> None:
    """Install every library that childmort needs on Windows.

    pip reads a requirement's condition for the system that it runs on. So the requirements that
    hold only on Windows are found here, and pip is run again with them.
    """
    wanted = for_windows(PROJECT["project"]["dependencies"], version)
    # The add-in is written with this Python's xlwings, and names its DLL.
    wanted["xlwings"] = f"xlwings=={metadata.version('xlwings')}"
    while True:
        install(libraries, version, list(wanted.values()))
        installed = list(metadata.distributions(path=[str(libraries)]))
        names = {canonicalize_name(each.name) for each in installed}
        needed = for_windows([line for each in installed for line in each.requires or ()], version)
        if needed.keys() <= names:
            return
        wanted |= {name: line for name, line in needed.items() if name not in names}
        shutil.rmtree(libraries)


def for_windows(lines: Sequence[str], version: str) -> dict[str, str]:
    system = WINDOWS | {"python_version": version, "python_full_version": f"{version}.0"}
    found = {}
    for requirement in map(Requirement, lines):
        name = canonicalize_name(requirement.name)
        if name not in LEFT_OUT and (not requirement.marker or requirement.marker.evaluate(system)):
            found[name] = f"{name}{requirement.specifier}"
    return found


def install(libraries: Path, version: str, arguments: Sequence[str]) -> None:
    target = ["--platform=win_amd64", f"--python-version={version}", f"--target={libraries}"]
    options = ["--only-binary=:all:", "--no-compile", "--no-warn-conflicts", "--upgrade"]
    subprocess.run([*PIP, "install", *target, *options, *arguments], check=True)


def our_wheel(temporary: Path) -> Path:
    """Build from a copy, since the checkout's build folder could bring in deleted files."""
    source = temporary / "source"
    for folder in PROJECT["tool"]["setuptools"]["package-dir"].values():
        shutil.copytree(ROOT / folder, source / folder)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([*PIP, "wheel", "--no-deps", f"--wheel-dir={temporary}", source], check=True)
    return next(temporary.glob("childmort-*.whl"))


def prune(libraries: Path) -> None:
    ours = re.compile("|".join(["root", *LANGUAGES]))
    locales = libraries.glob("babel/locale-data/*.dat")
    unused = [path for path in locales if not ours.fullmatch(path.stem)]
    for path in [*unused, *(path for pattern in UNUSED for path in libraries.glob(pattern))]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def write_zip(folder: Path, output: Path) -> None:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    output.parent.mkdir(parents=True, exist_ok=True)
    draft = output.with_suffix(".part")
    with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=9, strict_timestamps=False) as archive:
        for path in files:
            archive.write(path, path.relative_to(folder).as_posix())
    draft.replace(output)
    unpacked = sum(path.stat().st_size for path in files) / 1e6
    size = output.stat().st_size / 1e6
    print(f"wrote {output}: {size:.0f} MB; {unpacked:.0f} MB in {len(files):,} files unpacked")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("embeddable", type=Path, help="python.org's embeddable zip, for 64 bits")
    parser.add_argument("-o", type=Path, default=ROOT / "dist" / "childmort-windows.zip")
    arguments = parser.parse_args()
    build(arguments.embeddable, arguments.o)
