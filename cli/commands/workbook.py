"""The command workbook."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ...inputs.stored.names import KINDS
from ...words.text import listed
from .. import options as opt
from ..help import METHODS, OUTPUT
from ..running import call
from ..terminal import Terminal

EXAMPLES = (
    "childmort workbook --example costa-rica -o costa-rica.xlsx",
    "childmort workbook --kind districts --lang fr -o vierge.xlsx",
)


def workbook(
    output: Annotated[
        Path, Option("-o", "--output", help="The .xlsx file to write.", rich_help_panel=OUTPUT)
    ],
    data: opt.File = None,
    example: opt.Example = None,
    kind: Annotated[
        str, Option(metavar="NAME", help=f"{listed(KINDS, 'or')}.", rich_help_panel=OUTPUT)
    ] = KINDS[0],
    template: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="A workbook of your own, whose named cells are filled.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
    lang: Annotated[
        str | None,
        Option(
            metavar="CODE",
            help="The language of the workbook and the messages: en, fr, es or pt. Default: "
            "CHILDMORT_LANG, else en.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
    date: opt.Date = None,
    family: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help=f"{opt.FAMILIES} You can give one of each.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    level: Annotated[
        float | None,
        Option(
            metavar="NUMBER",
            help="The level of the index's standard. Default: fitted to the data.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    ages: Annotated[
        str | None,
        Option(
            metavar="SPAN",
            help="The ages that the index counts. Default: 15-49.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    design_effect: opt.DesignEffect = None,
    period_end: Annotated[
        str | None,
        Option(
            metavar="YYYY-01",
            help="The January at whose start the period life tables end.",
            rich_help_panel=METHODS,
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
) -> None:
    """A workbook in which every step is a formula. Without FILE it is blank."""
    options, terminal = dict(locals()), Terminal()
    terminal.finish(call("workbook", options, terminal).warnings, output)
