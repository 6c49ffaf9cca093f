"""The command study."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as opt
from ..help import OUTPUT
from ..running import call
from ..terminal import Terminal

EXAMPLES = (
    "childmort study --example colombia -o study.toml",
    "childmort study census.csv births.dta -o study.toml",
)


def study(
    data: Annotated[
        list[Path] | None,
        Argument(metavar="FILE...", help="Census tables, survey files, rates, and IGME's files."),
    ] = None,
    example: opt.Example = None,
    country: opt.Country = None,
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            help="The new .toml file. Default: standard output.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
) -> None:
    """A study file to start from, for 'report'."""
    options, terminal = dict(locals()), Terminal()
    draft = call("study", options, terminal)
    if output is None:
        print(draft.to_text(), end="")
    terminal.finish(draft.warnings, output)
