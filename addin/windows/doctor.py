"""Why the functions fail in Excel on Windows. Each step is taken as the add-in's VBA takes it."""

import ntpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import xlwings

from ...analysis.version import product_version
from ..findings import Finding, finding, import_trouble, last_words
from ..functions import FUNCTIONS
from . import server, vba
from . import settings as conf
from .xlam import VERSION, Addin, read_addin

INSTALL = "Close Excel, and run 'childmort addin install', or Install.cmd of the zip"
_THROUGH_XLWINGS = "Close Excel, and run 'childmort addin install --through-xlwings'"
_DLL_REMEDY = (
    "Run Install.cmd of the zip; or else 'pip install --force-reinstall xlwings', and then "
    "'childmort addin install'"
)
_FROM_THE_INTERNET = re.compile(rb"ZoneId=[34]")


def diagnose(through_server: bool = True) -> Iterator[Finding]:
    path = conf.startup_folder() / conf.ADDIN_NAME
    if not path.is_file():
        yield Finding(f"{path.name} is not in {path.parent}", INSTALL)
        return
    for other in sorted(set(path.parent.glob("childmort*.xlam")) - {path}):
        yield Finding(f"Excel also opens a second copy, {other}", "Delete it")
    if _is_blocked(path):
        yield Finding(f"{path.name} is marked as downloaded, so Excel may block it", INSTALL)
    addin = read_addin(path)
    if addin is None or not _functions_in(addin):
        yield Finding(f"{path.name} is damaged, or has no functions in it", INSTALL)
    elif addin.settings:
        yield from _standing_alone(addin, through_server)
    else:
        yield from _through_xlwings(addin, through_server)


def _standing_alone(addin: Addin, through_server: bool) -> Iterator[Finding]:
    is_current = addin.settings.get(VERSION) == product_version() and all(
        addin.modules.get(name, "").strip() == source.strip()
        for name, source in vba.vba_modules().items()
    )
    yield finding(
        is_current,
        f"{conf.ADDIN_NAME} has all {len(FUNCTIONS)} functions, and is up to date",
        f"{conf.ADDIN_NAME} is of another version of childmort or of xlwings",
        INSTALL,
    )
    interpreter, dll_folder = (
        Path(ntpath.expandvars(addin.settings.get(key, "")))
        for key in (conf.INTERPRETER, vba.DLL_FOLDER)
    )
    dlls = re.findall(r'Lib "(xlwings[^"]+)"', addin.modules.get("xlwings", ""))
    yield from _python(interpreter, [dll_folder], dlls, INSTALL, through_server and is_current)


def _through_xlwings(addin: Addin, through_server: bool) -> Iterator[Finding]:
    installed = conf.startup_folder() / conf.XLWINGS_ADDIN
    settings = conf.read_settings()
    yield finding(
        set(FUNCTIONS) <= _functions_in(addin),
        f"{conf.ADDIN_NAME} has all {len(FUNCTIONS)} functions, and works through xlwings' add-in",
        f"{conf.ADDIN_NAME} is of another version of childmort, and lacks some functions",
        _THROUGH_XLWINGS,
    )
    if not installed.is_file():
        yield Finding(f"xlwings' add-in is not in {installed.parent}", _THROUGH_XLWINGS)
    elif installed.read_bytes() != conf.xlwings_addin().read_bytes():
        yield Finding("xlwings' add-in is not that of this Python's xlwings", _THROUGH_XLWINGS)
    elif _is_blocked(installed):
        yield Finding("xlwings' add-in is marked as downloaded", _THROUGH_XLWINGS)
    if settings.get(conf.WORKBOOK_ON_PATH, "").lower() != "false":
        cause = "xlwings would run Python files that lie beside any opened workbook"
        yield Finding(cause, _THROUGH_XLWINGS)
    interpreter = _interpreter_of_xlwings(settings)
    if interpreter is None:
        cause = "xlwings names no interpreter, so it starts any Python it finds"
        yield Finding(cause, _THROUGH_XLWINGS)
        return
    folders = [interpreter.parent, interpreter.parent.parent]
    dlls = server.dll_names(xlwings.__version__)
    yield from _python(interpreter, folders, dlls, _THROUGH_XLWINGS, through_server)


def _interpreter_of_xlwings(settings: dict[str, str]) -> Path | None:
    given = ntpath.expandvars(settings.get(conf.INTERPRETER) or settings.get("INTERPRETER", ""))
    if given not in ("", "python", "pythonw"):
        return Path(given)
    conda, name = settings.get("CONDA PATH"), settings.get("CONDA ENV")
    if not conda or not name:
        return None
    return Path(conda, "python.exe") if name == "base" else Path(conda, "envs", name, "python.exe")


def _python(
    interpreter: Path, folders: list[Path], dlls: list[str], remedy: str, through_server: bool
) -> Iterator[Finding]:
    if not interpreter.is_file():
        yield Finding(f"The add-in's Python, {interpreter}, has been moved or removed", remedy)
        return
    if any(part.casefold().startswith("onedrive") for part in interpreter.parts):
        cause = f"{interpreter} is under OneDrive, which may take its files off this computer"
        yield Finding(cause, "Install Python and childmort in a folder that is not synced")
    trouble = import_trouble(str(interpreter), server.FUNCTIONS_MODULE)
    yield finding(not trouble, f"{interpreter} has childmort", trouble, remedy)
    holding = [each for each in folders if all((each / name).is_file() for name in dlls)]
    if not holding:
        names, places = " or ".join(sorted(set(dlls))), " or ".join(map(str, folders))
        yield Finding(f"{names} is not in {places}, where the add-in looks", _DLL_REMEDY)
        return
    yield Finding(f"xlwings' DLLs are in {holding[0]}")
    if through_server and not trouble:
        yield _trial(interpreter, holding[0])


def _trial(interpreter: Path, dll_folder: Path) -> Finding:
    name, argument = server.TRIAL_FUNCTION, server.TRIAL_ARGUMENT
    ((expected,),) = FUNCTIONS[name](argument)
    said = _server_says(interpreter, dll_folder)
    return finding(
        said[:12] == str(expected)[:12],
        f"Through xlwings' server, {name}({argument}) gives {said}",
        f"Through xlwings' server, {name}({argument}) does not give {expected} ({said})",
        f"{INSTALL}. If that does not help, ask your IT staff to let Excel start {interpreter}",
    )


def _server_says(interpreter: Path, dll_folder: Path) -> str:
    command = [sys.executable, "-P", "-m", server.__name__, str(interpreter), str(dll_folder)]
    return last_words(command)[1]


def _functions_in(addin: Addin) -> set[str]:
    source = "\n".join(addin.modules.values())
    return set(re.findall(r"^(?:Public )?Function (CM_\w+)", source, re.M))


def _is_blocked(path: Path) -> bool:
    """Windows keeps the mark in a second stream of the file."""
    try:
        return bool(_FROM_THE_INTERNET.search(Path(f"{path}:Zone.Identifier").read_bytes()))
    except OSError:
        return False
