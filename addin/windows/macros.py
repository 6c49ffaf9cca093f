"""The macros: a report or a workbook from what is open in Excel, saved or not.

They copy the cells' values, and run the command line on the copy in a process of its own.
"""

import os
import subprocess
import sys
import tempfile
from itertools import count
from pathlib import Path
from typing import Any

from ...inputs.stored.names import PREFIX

_DATE_PROMPT = "Census date, such as 1973-12-08. Leave it empty if the table has a date column."
_TEXT = 2
"""The type of answer that Excel's InputBox is to return."""


def _report() -> None:
    """Make the report from the open sheet."""
    _make("report", ".pdf")


def _workbook() -> None:
    """Fill a workbook of live formulas from the open sheet."""
    _make("workbook", ".xlsx")


MACROS = {"CM_MAKE_REPORT": _report, "CM_MAKE_WORKBOOK": _workbook}


def _make(command: str, ending: str) -> None:
    import xlwings

    book: Any = xlwings.Book.caller()
    names = [name for name in book.names if name.name.rpartition("!")[2].startswith(PREFIX)]
    day = "" if names else book.app.api.InputBox(_DATE_PROMPT, "childmort", Type=_TEXT)
    if day is False:
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, Path(book.name).stem + ".xlsx")
        _copy_values(book.sheets if names else [book.sheets.active], names, copy)
        given = [command, f"./{copy.name}", *[f"--date={day}"] * bool(day.strip()), "-o"]
        target = _free_name(book, command, ending)
        done = _run([*given, str(target)], folder)
        if "needs the Pango library" in done.stderr:
            target = _free_name(book, command, ".html")
            done = _run([*given, str(target)], folder)
    book.app.alert(done.stderr.strip(), "childmort", mode="critical" if done.returncode else "info")
    if not done.returncode:
        _show(target)


def _copy_values(sheets: Any, names: list[Any], path: Path) -> None:  # noqa: ANN401
    """Each cell keeps its address, so that a message names the right one."""
    from openpyxl import Workbook
    from openpyxl.workbook.defined_name import DefinedName

    from ...workbooks import styles
    from ...workbooks.sheet import Sheet
    from ..declare import with_named_errors

    copy = Workbook()
    copy.remove(copy.worksheets[0])
    for sheet in sheets:
        used, own = sheet.used_range, Sheet(copy, sheet.name)
        rows = with_named_errors(used.options(ndim=2, err_to_str=True).value)
        for row, cells in enumerate(rows, used.row):
            for column, value in enumerate(cells, used.column):
                if value is not None:
                    own.put(row, column, value, styles.LABEL)  # pyright: ignore[reportArgumentType]
    for name in names:
        sheet_name, _, bare = name.name.rpartition("!")
        scope = copy[sheet_name.strip("'").replace("''", "'")] if sheet_name else copy
        scope.defined_names.add(DefinedName(bare, attr_text=name.refers_to.removeprefix("=")))
    copy.save(path)


def _free_name(book: Any, command: str, ending: str) -> Path:  # noqa: ANN401
    """Beside the workbook; in the home folder if it is unsaved, or has a web address."""
    own = Path(book.api.FullName)
    folder = own.parent if own.is_absolute() and own.parent.is_dir() else Path.home()
    names = (f"{own.stem} {command}{f' {n}' * (n > 1)}{ending}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def _run(arguments: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "childmort.cli", *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        check=False,
    )


def _show(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
