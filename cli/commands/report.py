"""The command report."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ...inputs.errors import quoted
from ...words.text import Text, listed
from .. import options as opt
from ..help import DATA, OUTPUT
from ..running import call
from ..terminal import Terminal, say_error

EXAMPLES = (
    "childmort report --example costa-rica --lang es -o informe.html",
    "childmort report study.toml -o report.pdf",
)
_BY = (
    "With -o FOLDER, or with a study file, one report for each value. With a data file and -o "
    "OUT.pdf, one report that ranks them. Only then can you repeat it."
)
_OUTPUT = "The .pdf, .docx or .html file. With --by also a folder, or a name with {} in it."
_KIND = (
    "What the one data file is, which sets its errors: census, survey, dhs, mics or registration. "
    "Default: a survey if it has birth histories, clusters, or DHS or MICS variables; registration "
    "if it has rates; otherwise a census."
)
_ENGINE = "weasyprint, browser (Edge, Chrome or Chromium), or auto (default): the first that works."
_LANG = (
    "The language of the report and the messages: en, fr, es or pt. Default: the study's, else "
    "CHILDMORT_LANG, else en."
)
_SOME_FAILED, _ALL_FAILED = 1, 2


def report(
    output: Annotated[Path, Option("-o", "--output", help=_OUTPUT, rich_help_panel=OUTPUT)],
    data: Annotated[
        Path | None,
        Argument(
            metavar="FILE", help="A study file (.toml), or one table, survey file or workbook."
        ),
    ] = None,
    example: opt.Example = None,
    title: Annotated[
        str | None,
        Option(
            metavar="TEXT", help="The country or population, for the cover.", rich_help_panel=OUTPUT
        ),
    ] = None,
    lang: Annotated[
        str | None,
        Option(metavar="CODE", help=_LANG, rich_help_panel=OUTPUT),
    ] = None,
    paper: Annotated[
        str | None, Option(metavar="SIZE", help="a4 (default) or letter.", rich_help_panel=OUTPUT)
    ] = None,
    pdf_engine: Annotated[
        str | None, Option(metavar="NAME", help=_ENGINE, rich_help_panel=OUTPUT)
    ] = None,
    export: Annotated[
        Path | None,
        Option(
            metavar="FOLDER",
            help="Also write the tables (.xlsx) and figures (SVG, PNG) here.",
            rich_help_panel=OUTPUT,
        ),
    ] = None,
    map: Annotated[
        Path | None,
        Option(
            "--map", metavar="FILE", help="The areas' outlines, as GeoJSON.", rich_help_panel=OUTPUT
        ),
    ] = None,
    outline: opt.Outline = None,
    by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help=_BY, rich_help_panel=DATA)
    ] = None,
    kind: Annotated[
        str | None, Option("--kind", metavar="KIND", help=_KIND, rich_help_panel=DATA)
    ] = None,
    country: opt.Country = None,
    date: opt.Date = None,
    method: opt.Methods = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = None,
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
    """A country report of levels, trends and differentials, as PDF, for Word, or as HTML."""
    options, terminal = dict(locals()), Terminal()
    result = call("report", options, terminal)
    if not terminal.regions:
        terminal.finish(result.warnings, output, export)
        return
    terminal.show_engine()
    count = len(terminal.regions)
    failed = [quoted(region.region) for region in terminal.regions if region.error]
    if failed:
        say_error(
            Text(
                "no report for {failed} of {count}: {names}.",
                failed=len(failed),
                count=count,
                names=listed(failed),
            )
        )
        raise Exit(_SOME_FAILED if len(failed) < count else _ALL_FAILED)
