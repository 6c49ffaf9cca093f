"""The command areas."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .. import options as opt
from ..help import DATA, METHODS
from ..running import run_table_command

EXAMPLES = ("childmort areas --example simulated --by region",)


def areas(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    by: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN",
            help="The column that names the areas. Repeatable, the widest first.",
            rich_help_panel=DATA,
        ),
    ] = None,
    map: Annotated[
        Path | None,
        Option(
            "--map",
            metavar="FILE",
            help="The areas' outlines, as GeoJSON, which tell their neighbours.",
            rich_help_panel=DATA,
        ),
    ] = None,
    map_property: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="The property that holds the names. Default: the best match.",
            rich_help_panel=DATA,
        ),
    ] = None,
    outline: opt.Outline = None,
    family: Annotated[
        str | None,
        Option(
            metavar="NAME", help="west (default), north, south or east.", rich_help_panel=METHODS
        ),
    ] = None,
    ages: Annotated[
        str | None,
        Option(
            metavar="SPAN",
            help="The ages of the mothers who count. Default: 25-39.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    design_effect: opt.DesignEffect = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    with_: opt.With = None,
    with_sheet: opt.WithSheet = None,
    ignore: opt.Ignore = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """Under-five mortality of small areas, smoothed, with limits and ranks."""
    run_table_command("areas", locals())
