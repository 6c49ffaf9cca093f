"""The commands. Workbooks and reports are imported on use, so that the others start quickly."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from ..analysis import Settings, analyse
from ..analysis.version import product_version
from ..inputs import InputError, read_standard
from ..inputs.errors import choose
from ..inputs.examples import EXAMPLES
from ..inputs.saving import save
from . import options as opt
from .formats import FORMATS, aligned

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
    output_format: Annotated[
        str | None,
        Option("--format", metavar="NAME", help="table, csv or json. Default: by -o, else table."),
    ] = None,
    output: Annotated[Path | None, Option("-o", "--output", help="Write to a file.")] = None,
    date: opt.Date = None,
    method: opt.Methods = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = "interpolate",
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = 1.0,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
) -> None:
    """Dated estimates from children ever born and surviving."""
    opt.protect(output, file, standard)
    suffix = output.suffix.lower().lstrip(".") if output else ""
    if suffix in ("xlsx", "pdf", "html"):
        command = "workbook" if suffix == "xlsx" else "report"
        raise InputError(str(output), "estimate writes text", f"Use 'childmort {command}'")
    by_suffix = suffix if suffix in FORMATS else "table"
    write = FORMATS[choose("--format", output_format or by_suffix, list(FORMATS))]
    settings = _settings(method, family, convert, mean_age, form_rounding, standard, design_effect)
    dataset = opt.load(
        file, example, by=by, date=date, sex=sex, decimal=decimal, column=column, sheet=sheet
    )
    analysis = analyse(dataset, settings)
    if output:
        save(output, write(analysis).encode())
    else:
        print(write(analysis), end="", flush=True)
    _finish(analysis.warnings, output)


@app.command()
def workbook(
    output: Annotated[Path, Option("-o", "--output", help="The .xlsx file to write.")],
    file: opt.File = None,
    example: opt.Example = None,
    date: opt.Date = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = "interpolate",
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
) -> None:
    """A workbook in which every step is a formula; blank without FILE."""
    from ..workbooks import write_workbook
    from ..workbooks.book import blank_dataset

    opt.protect(output, file, standard)
    settings = _settings(None, family, convert, mean_age, form_rounding, standard)
    blank = file is None and example is None
    if blank and not (by or column or sheet or decimal or standard):
        dataset = blank_dataset(date, sex)
    else:
        dataset = opt.load(
            file, example, by=by, date=date, sex=sex, decimal=decimal, column=column, sheet=sheet
        )
    analysis = analyse(dataset, settings)
    write_workbook(analysis, output)
    _finish(dataset.warnings if blank else analysis.warnings, output)


@app.command()
def report(
    output: Annotated[Path, Option("-o", "--output", help="The .pdf or .html file to write.")],
    file: opt.File = None,
    example: opt.Example = None,
    title: Annotated[
        str | None, Option(metavar="TEXT", help="The country or population, for the heading.")
    ] = None,
    date: opt.Date = None,
    method: opt.Methods = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = "interpolate",
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = 1.0,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
) -> None:
    """A report of levels and trends, as PDF or as one HTML file."""
    from ..reports import write_report

    opt.protect(output, file, standard)
    settings = _settings(method, family, convert, mean_age, form_rounding, standard, design_effect)
    dataset = opt.load(
        file, example, by=by, date=date, sex=sex, decimal=decimal, column=column, sheet=sheet
    )
    analysis = analyse(dataset, settings)
    write_report(analysis, output, title=title)
    _finish(analysis.warnings, output)


@app.command()
def examples() -> None:
    """List the bundled tables, for --example NAME."""
    rows = [[name, f"{e.title}, {e.description}", e.source] for name, e in EXAMPLES.items()]
    print("\n".join(aligned([["Name", "Data", "Source"], *rows], left=(0, 1, 2))))


def _settings(
    method: list[str] | None,
    family: list[str] | None,
    convert: str,
    mean_age: float | None,
    form_rounding: bool,
    standard: Path | None,
    design_effect: float = 1.0,
) -> Settings:
    return Settings(
        methods=method or (),
        families=family or (),
        convert=convert,
        mean_age=mean_age,
        form_rounding=form_rounding,
        standard=read_standard(standard) if standard else None,
        design_effect=design_effect,
    )


def _finish(warnings: Iterable[str], output: Path | None) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if output:
        print(f"wrote {output}", file=sys.stderr)
