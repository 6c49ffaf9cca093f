"""The usual reasons why the functions fail in Excel on Windows."""

import os
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from ..findings import INSTALL, Finding, finding, import_trouble
from . import settings as conf
from .udfs import ADDIN_NAME, MODULE

_REFERENCE = (
    "If Excel says 'Sub or Function not defined' or 'Object required': in the VBA editor, tick "
    "xlwings under Tools > References"
)


def diagnose() -> Iterator[Finding]:
    folder, settings = conf.startup_folder(), conf.read_settings()
    yield finding(
        find_spec("win32com"), "pywin32 is installed", "pywin32 is missing", "pip install pywin32"
    )
    installed = folder / "xlwings.xlam"
    if not installed.is_file():
        yield Finding(f"xlwings' add-in is not in {folder}", INSTALL)
    else:
        same = installed.read_bytes() == conf.xlwings_addin().read_bytes()
        stale = "xlwings' add-in is not that of this Python's xlwings"
        yield finding(same, "xlwings' add-in matches its package", stale, INSTALL)
    yield from _interpreter(settings)
    yield finding(
        (folder / ADDIN_NAME).is_file(),
        f"{ADDIN_NAME} is in Excel's start-up folder. {_REFERENCE}",
        f"{ADDIN_NAME} is not in {folder}, so only workbooks that hold the VBA have the functions",
        INSTALL,
    )
    for path in (Path(sys.executable), Path(__file__)):
        if any(part.casefold().startswith("onedrive") for part in path.parts):
            cause = f"{path} is under OneDrive, where Excel often fails to find modules"
            yield Finding(cause, "Install Python and childmort in a folder that is not synced")
            break


def _interpreter(settings: dict[str, str]) -> Iterator[Finding]:
    given = os.path.expandvars(settings.get(conf.INTERPRETER) or settings.get("INTERPRETER", ""))
    if given in ("", "python", "pythonw"):
        conda, name = settings.get("CONDA PATH"), settings.get("CONDA ENV")
        if not (conda and name):
            yield Finding("xlwings names no interpreter, so it starts any Python it finds", INSTALL)
            return
        given = str(Path(conda, *(() if name == "base" else ("envs", name)), "python.exe"))
    trouble = import_trouble(given, MODULE)
    good, bad = f"xlwings' interpreter, {given}, has childmort", f"xlwings' interpreter: {trouble}"
    yield finding(not trouble, good, bad, INSTALL)
