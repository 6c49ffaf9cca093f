"""A report or a workbook from what is open in the spreadsheet program.

The cells' values are copied, and the command line runs on the copy in a process of its own.
"""

import os
import subprocess
import sys
import tempfile
import textwrap
from contextlib import suppress
from itertools import count
from pathlib import Path

from ...words.in_use import VARIABLE, language_in_use, shown
from ...words.text import Text
from .cells import chosen_cells, save_values
from .host import Host, OpenBook
from .questions import Cancelled, ask_date, ask_language, ask_remedy, ask_title, with_hint

_LONGEST_LINE, _MOST_LINES = 300, 8
_NOUNS = {"workbook": Text("workbook"), "report": Text("report")}
"""They go into the name of the file that a command makes."""


def make_workbook(host: Host, selection: bool) -> None:
    with suppress(Cancelled):
        if book := chosen_cells(host, selection):
            _make(host, book, "workbook", ".xlsx", [] if book.names else ask_date(host))


def make_report(host: Host, selection: bool) -> None:
    """One of our workbooks has its own date and title."""
    with suppress(Cancelled):
        if book := chosen_cells(host, selection):
            options = [] if book.names else [*ask_date(host), *ask_title(host)]
            _make(host, book, "report", ".pdf", [*options, *ask_language(host)])


def _make(host: Host, book: OpenBook, command: str, ending: str, options: list[str]) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, book.path.stem + ".xlsx")
        save_values(book, copy)
        while True:
            target = _free_name(book.path, command, ending)
            done = _run([command, str(copy), *options, "-o", str(target)], target.parent)
            said = done.stderr.replace(f"{folder}{os.sep}", "").strip()
            if done.returncode == 0:
                host.tell(with_hint(host, _shortened(said)))
                host.show(target)
                return
            # Where no program can make a PDF, the error's last sentence names this file instead.
            before, html, _ = said.rpartition(str(target.with_suffix(".html")))
            if html and ending == ".pdf":
                host.tell(before.rpartition(". ")[0] + ".", failed=True)
                ending = ".html"
                continue
            host.tell(_shortened(said), failed=True)
            options = [*options, *ask_remedy(host, said)]


def _shortened(said: str) -> str:
    """A message box does not scroll. The last line, which names the file or the error, stays."""
    *lines, last = said.splitlines() or [""]
    kept = [textwrap.shorten(line, _LONGEST_LINE, placeholder="...") for line in lines]
    if len(kept) > _MOST_LINES:
        kept[_MOST_LINES:] = [
            shown(Text("... and {count} more such lines", count=len(lines) - _MOST_LINES))
        ]
    return "\n\n".join([*kept, last])


def _free_name(book: Path, command: str, ending: str) -> Path:
    """Beside the workbook; in the home folder if that is unsaved, on the web or read-only."""
    folder = book.parent if book.is_absolute() and _can_write_in(book.parent) else Path.home()
    suffixes = ("" if number == 1 else f" {number}" for number in count(1))
    paths = (
        folder / f"{book.stem} {shown(_NOUNS[command])}{suffix}{ending}" for suffix in suffixes
    )
    return next(path for path in paths if not path.exists())


def _can_write_in(folder: Path) -> bool:
    """Windows tells only by a trial."""
    trial = folder / f".childmort-{os.getpid()}.tmp"
    try:
        trial.touch()
        trial.unlink()
    except OSError:
        return False
    return True


def _run(arguments: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    """Paths in options start from the folder. -P keeps Python files there from being run."""
    return subprocess.run(
        [sys.executable, "-P", "-X", "utf8", "-m", "childmort.cli", *arguments],
        cwd=folder,
        env=os.environ | {VARIABLE: language_in_use()},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        check=False,
    )
