"""The command family-size."""

from .. import options as opt
from ..running import run_table_command

EXAMPLES = ("childmort family-size --example simulated",)


def family_size(
    data: opt.File = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    by: opt.By = None,
    design_effect: opt.DesignEffect = None,
    date: opt.Date = None,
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
    """Relative risks by family size, from women's records or a table with family_size."""
    run_table_command("family_size", locals())
