"""xlwings' settings file, and where Excel looks for add-ins."""

import csv
import io
import locale
import os
import sys
from collections.abc import Mapping
from pathlib import Path

from .udfs import MODULE

INTERPRETER, MODULES = "INTERPRETER_WIN", "UDF MODULES"


def settings_path() -> Path:
    return Path.home() / ".xlwings" / "xlwings.conf"


def startup_folder() -> Path:
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART")


def xlwings_addin() -> Path:
    import xlwings

    return Path(xlwings.__file__).parent / "addin" / "xlwings.xlam"


def read_settings() -> dict[str, str]:
    if not settings_path().is_file():
        return {}
    lines = settings_path().read_text(locale.getencoding(), errors="replace").splitlines()
    return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) > 1}


def for_one_folder() -> dict[str, str]:
    """UDF Modules would hide the modules of other workbooks, so it is never set for them all."""
    return {INTERPRETER: sys.executable, MODULES: MODULE}


def settings_file(settings: Mapping[str, str]) -> bytes:
    """VBA reads it in the system's code page."""
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_ALL).writerows(settings.items())
    return stream.getvalue().encode(locale.getencoding(), errors="replace")
