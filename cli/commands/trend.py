"""The command trend."""

from typing import Annotated

from typer import Option

from .. import options as opt
from ..help import METHODS, OUTPUT
from ..running import run_table_command

EXAMPLES = (
    "childmort trend --example gilbert-ellice --at 1965-07-01",
    "childmort trend census.csv --date 1973 --earlier 1968.csv --earlier-date 1968",
)


def trend(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    at: Annotated[
        list[str] | None,
        Option(metavar="DATE", help="The level at this date. Repeatable.", rich_help_panel=OUTPUT),
    ] = None,
    over: Annotated[
        list[str] | None,
        Option(
            metavar="YEARS",
            help="The mean level over whole years: 1965-1969. Repeatable.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
    ages: Annotated[
        str | None,
        Option(
            metavar="SPAN",
            help="The ages to which each census's line is fitted. Default: 25-49.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="The estimates to compare: feeney (default), feeney-worksheet, trussell, "
            "palloni-heligman, brass or maternal-age-cohort. Repeatable.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    date: opt.Date = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = None,
    by: opt.By = None,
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
    """The level and rate of decline, from one census or from successive ones."""
    run_table_command("trend", locals())
