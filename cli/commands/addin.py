"""The commands under addin. Their work is imported on use, so that the others start quickly."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from ...addin.findings import Finding
from ...inputs.errors import InputError, choose
from ...words.text import Text
from ..help import Commands, add_command
from ..terminal import Terminal

addin = typer.Typer(
    cls=Commands,
    help="Worksheet functions for Excel and LibreOffice.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Work = Callable[[], Iterable[Finding]]
Program = Annotated[
    str | None,
    Option("--for", metavar="NAME", help="excel or libreoffice. Default: each that is here."),
]
Profile = Annotated[
    Path | None, Option(metavar="DIR", help="A LibreOffice profile other than your own.")
]


def build(
    output: Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder to write.")],
) -> None:
    """Write every program's files, with a workbook that checks each function."""
    from ...addin.build import build

    Terminal().finish([], *build(output))


def install(
    program: Program = None,
    profile: Profile = None,
    through_xlwings: Annotated[
        bool,
        Option(
            "--through-xlwings",
            help="The fallback for Excel: set up xlwings' own add-in, and have Excel make ours.",
        ),
    ] = False,
) -> None:
    """Install the functions and commands in Excel on Windows, and in LibreOffice."""
    from ...addin.libreoffice import office
    from ...addin.windows.fallback import install_through_xlwings
    from ...addin.windows.install import install

    if through_xlwings and _programs(program or "excel") != ["excel"]:
        raise InputError("--through-xlwings", Text("it is for Excel alone"), Text("Leave it out"))
    in_excel = install_through_xlwings if through_xlwings else install
    _run_and_show(
        "excel" if through_xlwings else program, in_excel, partial(office.install, profile)
    )


def uninstall(program: Program = None, profile: Profile = None) -> None:
    """Take them out again. Your workbooks are not touched."""
    from ...addin.libreoffice import office
    from ...addin.windows.install import uninstall

    _run_and_show(program, uninstall, partial(office.uninstall, profile))


def doctor(program: Program = None, profile: Profile = None) -> None:
    """Find out why the functions do not work. The exit status is 1 if something is wrong."""
    from ...addin.libreoffice import office
    from ...addin.windows.doctor import diagnose

    _run_and_show(program, diagnose, partial(office.diagnose, profile))


def _on_windows() -> bool:
    return sys.platform == "win32"


def _programs(wanted: str | None) -> list[str]:
    from ...addin.libreoffice.office import program
    from ...addin.windows.settings import startup_folder

    elsewhere = Text(
        "For Excel on the Mac or the web, run 'childmort addin build -o DIR', and follow "
        "its README.txt to xlwings Lite"
    )
    if wanted is not None:
        wanted = choose("--for", wanted, ("excel", "libreoffice"))
        if wanted == "excel" and not _on_windows():
            raise InputError(
                "--for excel", Text("these functions need Excel on Windows"), elsewhere
            )
        return [wanted]
    excel = _on_windows() and (startup_folder().parent.exists() or not program("soffice"))
    found = ["excel"] if excel else []
    if program("soffice"):
        found.append("libreoffice")
    if not found:
        raise InputError(
            "addin", Text("neither Excel on Windows nor LibreOffice is here"), elsewhere
        )
    return found


def _run_and_show(wanted: str | None, in_excel: Work, in_libreoffice: Work) -> None:
    problems = 0
    for program in _programs(wanted):
        for found in in_excel() if program == "excel" else in_libreoffice():
            problems += bool(found.remedy)
            print(("PROBLEM  " if found.remedy else "ok       ") + str(found), flush=True)
    raise typer.Exit(int(problems > 0))


add_command(addin, build, ["childmort addin build -o addin-files"])
add_command(addin, install, ["childmort addin install", "childmort addin install --for excel"])
add_command(addin, uninstall, ["childmort addin uninstall --for libreoffice"])
add_command(addin, doctor, ["childmort addin doctor"])
