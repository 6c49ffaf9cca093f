"""Installing the extension in a LibreOffice, and trying it there."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ...inputs.errors import printable
from ...words.in_use import speaking
from ...words.text import Text, joined
from ..demonstration import ALL_WELL, FIRST_ROW, RESULT_COLUMN, VERDICT_ROW, demonstration
from ..findings import INSTALL, Finding
from .extension import EXTENSION_NAME, IDENTIFIER, extension, stored_name

_FOLDERS = (
    Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "LibreOffice", "program"),
    Path("/Applications/LibreOffice.app/Contents/MacOS"),
)
_SECONDS = 300
_PYTHON_SUPPORT = Text("LibreOffice needs its Python support (on Debian or Ubuntu, python3-uno)")
_ABSENT = Finding(
    Text("LibreOffice was not found"), Text("Install it, or put its program folder on the PATH")
)


def program(name: str) -> str | None:
    found = (shutil.which(name, path=folder) for folder in (None, *_FOLDERS))
    return next(filter(None, found), None)


def environment() -> dict[str, str]:
    """Return the environment in which to start LibreOffice.

    On Linux it takes the library of the first python3 on the PATH. In an activated virtual
    environment that is the wrong one, and LibreOffice then drops the extension or crashes.
    """
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform == "linux":
        variables["PATH"] = os.pathsep.join(["/usr/bin", variables.get("PATH", os.defpath)])
    return variables


def install(profile: Path | None) -> Iterator[Finding]:
    if not (unopkg := program("unopkg")):
        yield _ABSENT
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, EXTENSION_NAME)
        path.write_bytes(extension())
        failed, said = _run([unopkg, "add", "--force", str(path)], profile)
    if not failed:
        yield Finding(
            Text("The extension is installed. Restart LibreOffice from the desktop's menu")
        )
    elif " as root" in said:
        remedy = Text("Run this as the user who will use the functions, without sudo")
        yield Finding(Text("LibreOffice does not install a user's extension for root"), remedy)
    else:
        remedy = joined([Text("Close LibreOffice, and try again"), _PYTHON_SUPPORT], ". ")
        yield Finding(Text("LibreOffice refused the extension ({reason})", reason=said), remedy)


def uninstall(profile: Path | None) -> Iterator[Finding]:
    if not (unopkg := program("unopkg")):
        yield _ABSENT
        return
    failed, said = _run([unopkg, "remove", IDENTIFIER], profile)
    if not failed:
        yield Finding(Text("The extension is removed from LibreOffice"))
    elif IDENTIFIER in said:
        yield Finding(Text("The extension was not in LibreOffice"))
    else:
        remedy = Text("Close LibreOffice, and try again; or remove it under Tools > Extensions")
        yield Finding(
            Text("LibreOffice did not remove the extension ({reason})", reason=said), remedy
        )


def diagnose(profile: Path | None) -> Iterator[Finding]:
    """Let LibreOffice calculate the demonstration workbook, without opening a window."""
    if not (office := program("soffice")):
        yield _ABSENT
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "check.xlsx")
        with speaking("en"):  # Its verdict is read below.
            path.write_bytes(demonstration(stored_name))
        command = [office, "--headless", "--convert-to", "csv", "--outdir", folder, str(path)]
        _, said = _run(command, profile)
        if not (result := path.with_suffix(".csv")).exists():
            reason = said or Text("it may be running")
            cause = Text("LibreOffice did not open the trial workbook ({reason})", reason=reason)
            yield Finding(cause, Text("Close LibreOffice, and try again"))
            return
        rows = list(csv.reader(result.read_text("utf-8", errors="replace").splitlines()))
    if rows[VERDICT_ROW - 1][0] == ALL_WELL:
        yield Finding(f"LibreOffice: {ALL_WELL.removesuffix('.')}")
        return
    failing = [row for row in rows[FIRST_ROW - 1 :] if row[-1] != "OK"]
    first = failing[0][RESULT_COLUMN - 1]
    if "does not answer" in first:
        cause = f"The extension is installed, but {first.partition(': ')[2].partition('. Run')[0]}"
        yield Finding(cause, INSTALL)
    elif len(failing) == len(rows) - FIRST_ROW + 1:
        cause = Text("LibreOffice does not have the functions")
        yield Finding(cause, joined([INSTALL, _PYTHON_SUPPORT], ". "))
    else:
        yield Finding(f"In LibreOffice, {failing[0][0]} gives {first}", INSTALL)


def _run(command: list[str], profile: Path | None) -> tuple[bool, str]:
    """Return whether the command failed, and what it said."""
    if profile:
        command = [*command, f"-env:UserInstallation={profile.resolve().as_uri()}"]
    try:
        done = subprocess.run(
            command,
            env=environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return True, printable(str(error))
    lines = [line for line in (done.stderr + done.stdout).splitlines() if "javaldx" not in line]
    return done.returncode != 0, printable(" ".join(lines))[:300]
