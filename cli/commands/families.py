"""The command families."""

from typing import Annotated

from typer import Option

from .. import options as opt
from ..help import METHODS
from ..running import run_table_command

EXAMPLES = ("childmort families --q1 60 --q5 90", "childmort families --example malawi")
_RATE = "A direct or registered {} rate, per 1,000 or as a probability."


def families(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    q1: Annotated[
        float | None, Option(metavar="RATE", help=_RATE.format("infant"), rich_help_panel=METHODS)
    ] = None,
    q5: Annotated[
        float | None,
        Option(metavar="RATE", help=_RATE.format("under-five"), rich_help_panel=METHODS),
    ] = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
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
    """Rank the nine families of life tables, and show how far the choice moves the estimates."""
    run_table_command("families", locals())
