"""The commands, in the order in which they are shown."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ...inputs import InputError
from ...words.in_use import shown, speaking
from ...words.text import Text
from ...workbooks import write_workbook
from ..demonstration import demonstration
from .example_sheet import FUNCTION, TABLE, example_sheet
from .help_page import help_page
from .host import Host
from .making import make_report, make_workbook


@dataclass(frozen=True)
class Command:
    label: Text
    meaning: Text
    picture: str
    """Its name among Office's own."""
    work: Callable[[Host], None]


def run(host: Host, work: Callable[[Host], None]) -> None:
    """Whatever goes wrong ends in a message box, never in a traceback."""
    with speaking(host.language.code):
        try:
            work(host)
        except InputError as error:
            host.tell(str(error), failed=True)
        except Exception as error:  # The spreadsheet program can refuse anything, in its own way.
            message = shown(Text("The command failed. Please report this message."))
            host.tell(f"{message}\n\n{error!r}"[:600], failed=True)


@contextmanager
def _temporary(name: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield Path(folder, name)


def _new_workbook(host: Host) -> None:
    with _temporary("estimates.xlsx") as path:
        write_workbook(None, path)
        host.show_untitled(path)


def _insert_example(host: Host) -> None:
    with _temporary("example.xlsx") as path:
        path.write_bytes(example_sheet(host.stored_name(FUNCTION)))
        host.add_sheet(path, selected=TABLE)


def _check(host: Host) -> None:
    """Then the workbook of checks has the spreadsheet program itself call every function."""
    if problems := [str(found) for found in host.findings() if found.remedy]:
        host.tell("\n\n".join(problems), failed=True)
    with _temporary("check.xlsx") as path:
        path.write_bytes(demonstration(host.stored_name))
        host.show_untitled(path)


def _help(host: Host) -> None:
    path = Path(tempfile.mkdtemp(prefix="childmort-"), "help.html")  # The browser needs it later.
    commands = [(command.label, command.meaning) for command in COMMANDS.values()]
    path.write_text(help_page(host.language, commands), encoding="utf-8")
    host.show(path)


COMMANDS = {
    "new": Command(
        Text("New workbook"),
        Text("Opens an empty workbook of estimates. Type your counts in its yellow cells."),
        "FileNew",
        _new_workbook,
    ),
    "estimate": Command(
        Text("Estimate the selection"),
        Text(
            "Makes a workbook of estimates from the selected table: age group, women, children "
            "born and children surviving. If one cell is selected, the whole sheet is read."
        ),
        "CalculateNow",
        partial(make_workbook, selection=True),
    ),
    "report": Command(
        Text("Make the report"),
        Text("Makes the PDF report from the selected table, or from a filled workbook."),
        "FileSaveAsPdfOrXps",
        partial(make_report, selection=True),
    ),
    "example": Command(
        Text("Insert an example"),
        Text("Adds a sheet with a census table and a formula that estimates from it."),
        "TableInsert",
        _insert_example,
    ),
    "check": Command(
        Text("Check the installation"),
        Text("Looks for faults, and opens a workbook that tries every function."),
        "AcceptInvitation",
        _check,
    ),
    "help": Command(
        Text("Help"),
        Text("Shows the commands and the functions. It needs no connection."),
        "Help",
        _help,
    ),
}
