"""The command model."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as opt
from ..help import OUTPUT
from ..running import run_table_command

EXAMPLES = (
    "childmort model --marriage-age 20 --tfr 5 --pace 0.6",
    "childmort model --example colombia --table sizes",
)


def _number(meaning: str) -> object:
    return Option(metavar="NUMBER", help=meaning, rich_help_panel=opt.MODEL)


def model(
    data: Annotated[
        Path | None, Argument(metavar="FILE", help="A table or women's file, to fit the parities.")
    ] = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    table: Annotated[
        str,
        Option(
            metavar="NAME",
            help="factors, sizes (by family size), births or marriages.",
            rich_help_panel=OUTPUT,
        ),
    ] = "factors",
    a: Annotated[
        float | None, _number("The first parameter of the beta distribution of fertility.")
    ] = None,
    b: Annotated[float | None, _number("Its second parameter. Default: a + b = 7.")] = None,
    g: Annotated[
        float | None,
        _number("The first parameter of the negative binomial distribution of marriage."),
    ] = None,
    h: Annotated[float | None, _number("Its second parameter.")] = None,
    onset: Annotated[
        int | None,
        Option(metavar="AGE", help="The age at which marriages start.", rich_help_panel=opt.MODEL),
    ] = None,
    tfr: opt.Tfr = None,
    pace: opt.Pace = None,
    marriage_age: opt.MarriageAge = None,
    marriage_variance: Annotated[
        float | None, _number("The variance of the age at first marriage.")
    ] = None,
    stopping_rule: Annotated[
        str | None,
        Option(
            metavar="SHARES",
            help="In place of --tfr, the shares who can go on to each birth: 0.9,0.86,0.79,...",
            rich_help_panel=opt.MODEL,
        ),
    ] = None,
    marriages: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Fit g and h to a file with the columns age and marriages.",
            rich_help_panel=opt.MODEL,
        ),
    ] = None,
    births: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Fit the pace to a file with the columns interval, order and births.",
            rich_help_panel=opt.MODEL,
        ),
    ] = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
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
    """Fernandez Castilla's model of marriage, births and risks, and its correction factors."""
    run_table_command("model", locals())
