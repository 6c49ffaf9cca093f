"""The command inspect."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .. import options as opt
from ..running import run_table_command

EXAMPLES = ("childmort inspect census.csv",)


def inspect(
    data: Annotated[
        Path | None, Argument(metavar="FILE", help="Any table, workbook or file of records.")
    ] = None,
    format: opt.Format = None,
    output: opt.Output = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    encoding: opt.Encoding = None,
) -> None:
    """What a file holds, which columns would be used, and a command that reads it."""
    run_table_command("inspect", locals())
