"""The command estimate."""

from typing import Annotated

from typer import Option

from .. import options as opt
from ..help import METHODS
from ..running import run_table_command

EXAMPLES = (
    "childmort estimate --example costa-rica",
    "childmort estimate census.csv --date 1973-12-08 --method trussell -o estimates.csv",
)


def estimate(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    date: opt.Date = None,
    method: opt.Methods = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = None,
    decline: Annotated[
        float | None,
        Option(
            metavar="NUMBER",
            help="For brass-decline: the logit's yearly fall.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    coefficients: opt.CoefficientsFile = None,
    correct: Annotated[
        bool,
        Option(
            "--correct",
            help="Add estimates corrected for the risks of young mothers.",
            rich_help_panel=opt.MODEL,
        ),
    ] = False,
    marriage_age: opt.MarriageAge = None,
    tfr: opt.Tfr = None,
    pace: opt.Pace = None,
    correct_under: Annotated[
        int | None,
        Option(
            metavar="AGE", help="The mothers to correct. Default: 25.", rich_help_panel=opt.MODEL
        ),
    ] = None,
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
    log_quadratic: opt.LogQuadratic = None,
) -> None:
    """Dated estimates from children ever born and surviving."""
    run_table_command("estimate", locals())
