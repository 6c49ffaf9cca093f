"""The command simulate."""

from dataclasses import fields
from typing import Annotated

from typer import Option

from ...calc import Scenario
from .. import options as opt
from ..help import OUTPUT
from ..running import run_table_command

EXAMPLES = (
    "childmort simulate --women 2000 --clusters 50 -o women.csv",
    "childmort simulate --table truth --set pattern=north",
)
_SETTINGS = [field.name for field in fields(Scenario)]


def simulate(
    format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="NAME",
            help="csv (default), csv-semicolon, json or xlsx.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
    output: opt.Output = None,
    table: Annotated[
        str,
        Option(metavar="NAME", help="women, births, or the truth by year.", rich_help_panel=OUTPUT),
    ] = "women",
    women: Annotated[
        int,
        Option(
            metavar="N", help="The number of women aged 15 to 49.", rich_help_panel="The survey"
        ),
    ] = 8000,
    clusters: Annotated[
        int, Option(metavar="N", help="The number of clusters.", rich_help_panel="The survey")
    ] = 200,
    seed: Annotated[
        int,
        Option(
            metavar="N",
            help="The same seed always gives the same survey.",
            rich_help_panel="The survey",
        ),
    ] = 1,
    set: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="NAME=VALUE",
            help=f"Change a setting: {', '.join(_SETTINGS)}. Repeatable.",
            rich_help_panel="The survey",
        ),
    ] = None,
    like_example: Annotated[
        bool,
        Option(
            "--like-example",
            help="Start from the scenario of --example simulated.",
            rich_help_panel="The survey",
        ),
    ] = False,
) -> None:
    """A simulated survey of women and their births, with a known mortality."""
    run_table_command("simulate", locals())
