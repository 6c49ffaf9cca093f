"""The command index."""

from typing import Annotated

from typer import Option

from .. import options as opt
from ..help import METHODS, OUTPUT
from ..running import run_table_command

EXAMPLES = (
    "childmort index --example simulated --by residence",
    "childmort index --value 1.2 --level 13",
)
Names = list[str] | None


def index(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    by: opt.By = None,
    grouped_by: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="How women are grouped: age (default), marriage or first-birth.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    level: Annotated[
        float | None,
        Option(
            metavar="NUMBER",
            help="The standard's level. Preston and Haines use 13. Default: fitted to the data.",
            rich_help_panel=METHODS,
        ),
    ] = None,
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
            help="The ages or durations to count. Default: 15-49 by age, 0-24 by duration.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    per_woman: Annotated[
        bool,
        Option(
            "--per-woman", help="Each mother's expected deaths and index.", rich_help_panel=OUTPUT
        ),
    ] = False,
    regress: Annotated[
        Names,
        Option(
            metavar="COLUMN",
            help="Regress the index on these categories. Repeatable.",
            rich_help_panel="The regression",
        ),
    ] = None,
    slope: Annotated[
        Names,
        Option(
            metavar="COLUMN",
            help="Regress the index on this number. Repeatable.",
            rich_help_panel="The regression",
        ),
    ] = None,
    reference: Annotated[
        Names,
        Option(
            metavar="COLUMN=VALUE",
            help="The category to compare with. Default: the first.",
            rich_help_panel="The regression",
        ),
    ] = None,
    regression_weight: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Each mother's weight: expected (her expected deaths; the default) or births.",
            rich_help_panel="The regression",
        ),
    ] = None,
    value: Annotated[
        list[float] | None,
        Option(
            metavar="INDEX",
            help="Turn an index into a life table, without FILE. Repeatable.",
            rich_help_panel="An index as a life table",
        ),
    ] = None,
    base: Annotated[
        float | None,
        Option(
            metavar="INDEX",
            help="The --value that stands for the standard. Default: 1.",
            rich_help_panel="An index as a life table",
        ),
    ] = None,
    coefficients: opt.CoefficientsFile = None,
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
    """The Preston-Haines mortality index: deaths over the deaths expected."""
    run_table_command("index", locals())
