"""The commands report and study. The reports are imported on use, so that others start quickly."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..analysis import analyse_study
from ..inputs import InputError, Study, read_study
from ..inputs.errors import choose
from ..inputs.examples import EXAMPLES, example_study
from ..inputs.files.saving import save
from ..inputs.study.file import parse_study, read_kind
from ..inputs.study.keys import LANGUAGES, PAPERS, VERSION, MapKeys, Names, SourceKeys, StudyKeys
from ..inputs.study.starter import starter
from ..inputs.study.surface import setting_of
from . import options as opt
from .batch import is_batch, write_batch
from .loading import Given, protect
from .output import finish, show_engine

_BY = (
    "With -o FOLDER, or with a study file, one report for each value. With a data file and -o "
    "OUT.pdf, one report that ranks them. Repeatable for that."
)
_OUTPUT = "The .pdf or .html file to write. With --by also a folder, or a name with {} in it."
_KIND = (
    "What the one data file is, which sets its errors: census, survey, dhs, mics or registration. "
    "Default: a survey if it has birth histories, clusters, or DHS or MICS variables; registration "
    "if it has rates; otherwise a census."
)
_ENGINE = "weasyprint, browser (Edge, Chrome or Chromium), or auto (default): the first that works."
Country = Annotated[
    str | None,
    Option("--country", metavar="NAME", help="Its code or name, in the UN's (IGME's) files."),
]


def report(
    output: Annotated[Path, Option("-o", "--output", help=_OUTPUT)],
    file: Annotated[
        Path | None,
        Argument(
            metavar="FILE", help="A study file (.toml), or one table, survey file or workbook."
        ),
    ] = None,
    example: opt.Example = None,
    title: Annotated[
        str | None, Option(metavar="TEXT", help="The country or population, for the cover.")
    ] = None,
    lang: Annotated[str | None, Option(metavar="CODE", help="en (default), fr, es or pt.")] = None,
    paper: Annotated[str | None, Option(metavar="SIZE", help="a4 (default) or letter.")] = None,
    pdf_engine: Annotated[str | None, Option(metavar="NAME", help=_ENGINE)] = None,
    export: Annotated[
        Path | None,
        Option(metavar="FOLDER", help="Also write the tables (.xlsx) and figures (SVG, PNG) here."),
    ] = None,
    geojson: Annotated[
        Path | None, Option("--map", metavar="FILE", help="The areas' outlines, as GeoJSON.")
    ] = None,
    by: Annotated[list[str] | None, Option(metavar="COLUMN", help=_BY)] = None,
    kind: Annotated[str | None, Option("--kind", metavar="KIND", help=_KIND)] = None,
    country: Country = None,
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
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """A country report of levels, trends and differentials, as PDF or as one HTML file."""
    from ..reports import write_report
    from ..reports.output import read_engine, report_format

    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    reading = SourceKeys(
        kind=read_kind(kind),
        country=country,
        date=date,
        sheet=sheet,
        decimal=decimal,
        calendar=calendar,
        sex=sex,
        columns=given.columns,
        encoding=encoding,
        not_stated=not_stated,
    ).given()
    methods = SourceKeys(
        methods=tuple(method or ()),
        families=tuple(family or ()),
        convert=convert,
        mean_age=mean_age,
        form_rounding=form_rounding,
        standard=standard and str(standard.absolute()),
        design_effect=design_effect,
    ).given()
    is_study = file is not None and file.suffix.lower() == ".toml"
    batch = bool(by) and (is_study or is_batch(output))
    if not batch:
        report_format(output)
    looks: dict[str, Any] = {"title": title, "export": export}
    looks["language"] = lang and choose("--lang", lang, LANGUAGES)
    looks["paper"] = paper and choose("--paper", paper, PAPERS)
    looks["pdf_engine"] = read_engine(pdf_engine)
    if file and is_study:
        own = _from_file(file, reading | methods)
    else:
        parting = tuple(by or ()) * (not batch)
        reading |= {"areas": parting} if parting and geojson else {}
        own = _from_options(given, reading, methods, () if geojson else parting)
    if geojson:
        own = replace(own, keys=replace(own.keys, map=MapKeys(file=str(geojson.absolute()))))
    inputs = [file, *own.files.values()]
    if by and batch:
        write_batch(own, by, output, inputs, looks)
        return
    protect(output, *inputs)
    analysis = analyse_study(own)
    engine = write_report(analysis, output, **looks)
    finish(analysis.warnings, None)
    show_engine(engine)
    finish((), output)
    finish((), export)


def _from_file(path: Path, options: dict[str, Any]) -> Study:
    for key in options:
        remedy = f"Give {key} under its [[source]] in {path.name}"
        raise InputError(setting_of(key), "a study file sets this for each source", remedy)
    return read_study(path)


def _from_options(
    given: Given, reading: dict[str, Any], methods: dict[str, Any], by: Names
) -> Study:
    """An example with a study of its own is that study, unless its table is read in another way."""
    if given.file is None and given.example is None:
        raise InputError("FILE", "no file was given", "Name a file, or try --example colombia")
    text = None if given.example is None else example_study(given.example)
    if text is None or reading or by:
        keys = SourceKeys(
            file=given.file and str(given.file), example=given.example, **reading, **methods
        )
        return Study(StudyKeys(version=VERSION, source=(keys,)), by=by)
    keys = parse_study(text, "--example")
    if methods:
        methods = {"methods": (), "decline": None, "earlier_parity": (), **methods}
    sources = tuple(
        replace(own, **methods) if own.example in EXAMPLES else own for own in keys.source
    )
    return Study(replace(keys, source=sources), bundled=True)


def study(
    files: Annotated[
        list[Path] | None,
        Argument(metavar="FILE...", help="Census tables, survey files, rates, and IGME's files."),
    ] = None,
    example: opt.Example = None,
    country: Country = None,
    output: Annotated[
        Path | None, Option("-o", "--output", help="The new .toml file. Default: standard output.")
    ] = None,
) -> None:
    """A study file to start from, for 'report'."""
    opt.exclusive({"FILE": files or None, "--example": example})
    if output and output.suffix.lower() != ".toml":
        raise InputError(str(output), "a study file is TOML", "End its name with .toml")
    if output and output.exists():
        raise InputError(str(output), "it exists, and may hold your edits", "Give -o another name")
    if example is not None:
        example = choose("--example", example, list(EXAMPLES))
        plain = f'version = {VERSION}\n\n[[source]]\nexample = "{example}"\n'
        text, warnings = example_study(example) or plain, []
    elif files:
        text, warnings = starter(files, output.parent if output else Path(), country)
    else:
        raise InputError("FILE", "no file was given", "Name some, or try --example colombia")
    if output:
        save(output, text.encode())
    else:
        print(text, end="")
    finish(warnings, output)
