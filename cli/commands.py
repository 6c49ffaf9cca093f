"""The commands. Workbooks and reports are imported on use, so that the others start quickly."""

from typing import Annotated

import typer
from typer import Option

from ..analysis import Correction, Settings, analyse, records
from ..analysis.indirect.stored import stored_settings
from ..analysis.version import product_version
from ..inputs import read_coefficients
from ..inputs.examples import EXAMPLES
from . import options as opt
from .addin_commands import addin
from .estimate_text import estimate_table
from .families_command import families
from .formats import aligned
from .index_commands import family_size, index
from .loading import Given, given_settings, protect
from .model_command import model
from .output import table_output
from .report_commands import report, study
from .simulate_command import simulate
from .survey_commands import check, direct
from .trend_command import trend
from .workbook_command import workbook

app = typer.Typer(
    help="Estimate infant and child mortality from censuses and surveys.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"childmort {product_version()}")
        raise typer.Exit


@app.callback()
def _before(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def estimate(
    file: opt.File = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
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
        float | None, Option(metavar="NUMBER", help="For brass-decline: the logit's yearly fall.")
    ] = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    coefficients: opt.CoefficientsFile = None,
    correct: Annotated[
        bool, Option("--correct", help="Add estimates corrected for the risks of young mothers.")
    ] = False,
    marriage_age: opt.MarriageAge = None,
    tfr: opt.Tfr = None,
    pace: opt.Pace = None,
    correct_under: Annotated[
        int | None, Option(metavar="AGE", help="The mothers to correct. Default: 25.")
    ] = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """Dated estimates from children ever born and surviving."""
    protect(output, file, standard, earlier, coefficients)
    out = table_output("estimate", output, output_format)
    wanted = {"marriage_age": marriage_age, "tfr": tfr, "pace": pace, "under": correct_under}
    wanted = {name: value for name, value in wanted.items() if value is not None}
    chosen = given_settings(
        method, family, convert, mean_age, form_rounding, standard, design_effect
    )
    chosen |= {
        "decline": decline,
        "coefficients": read_coefficients(coefficients) if coefficients else None,
        "correction": Correction(**wanted) if correct or wanted else None,  # pyright: ignore
    }
    given = Given(
        file,
        example,
        by,
        date,
        sex,
        decimal,
        calendar,
        column,
        sheet,
        encoding,
        not_stated,
        not method,
    )
    groupings = Settings(methods=method or (), decline=decline).groupings
    dataset = given.with_earlier(earlier, earlier_date, earlier_sheet, groupings)
    analysis = analyse(dataset, stored_settings(dataset, **chosen))
    out.write(lambda: records(analysis), lambda: estimate_table(analysis), analysis.warnings)


for command in (direct, check, trend, families, index, family_size, model, simulate, workbook):
    app.command()(command)
app.command()(study)
app.command()(report)
app.add_typer(addin, name="addin")


@app.command()
def examples() -> None:
    """List the bundled tables, for --example NAME."""
    rows = []
    for name, own in EXAMPLES.items():
        rows.append([name, f"{own.title}, {own.description}", own.source])
        if own.births_source:
            rows.append([name, "The same, with ages at death, for 'direct'", own.births_source])
    print("\n".join(aligned([["Name", "Data", "Source"], *rows], left=(0, 1, 2))))
