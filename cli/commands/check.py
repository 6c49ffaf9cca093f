"""The command check."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .. import options as opt
from ..running import run_table_command

EXAMPLES = ("childmort check --example colombia", "childmort check census.csv --date 1973-12-08")


def check(
    data: Annotated[
        Path | None, Argument(metavar="FILE", help="Any file that 'direct' or 'estimate' reads.")
    ] = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    by: opt.By = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    calendar: opt.Calendar = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    with_: opt.With = None,
    with_sheet: opt.WithSheet = None,
    ignore: opt.Ignore = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
) -> None:
    """Checks of the data's quality, and what each means for the estimates."""
    run_table_command("check", locals())
