"""The function report."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ...analysis.study.result import StudyAnalysis
from ...analysis.study.run import analyse_study
from ...calc.lifetables.log_quadratic import PATTERNS
from ...inputs.errors import InputError, choose
from ...inputs.examples import EXAMPLES, example_study
from ...inputs.source import Data
from ...inputs.study.file import parse_study, read_kind, read_study
from ...inputs.study.keys import PAPERS, VERSION, MapKeys, SourceKeys, Study, StudyKeys, written
from ...inputs.study.surface import setting_of
from ...inputs.surfaces import setting
from ...reports.output import format_warnings, read_engine, report_format, write_report
from ...words.in_use import LANGUAGES
from ...words.text import Text
from ..arguments import Date, File, Names, Pairs, names, only_with, outlines_of_areas
from ..audience import audience
from ..calling import files_read, public
from ..given import GivenData
from ..outputs import REPORT_ENDINGS, protect
from ..regional_reports import is_for_many, write_each_region
from ..results import Result, record_origin
from ..text.study import study_text


@public
def report(
    data: Data | None = None,
    *,
    output: File | None = None,
    example: str | None = None,
    title: str | None = None,
    lang: str | None = None,
    paper: str | None = None,
    pdf_engine: str | None = None,
    export: File | None = None,
    map: File | None = None,
    outline: Pairs | None = None,
    by: Names | None = None,
    kind: str | None = None,
    country: str | None = None,
    date: Date | None = None,
    method: Names | None = None,
    family: Names | None = None,
    sex: str | None = None,
    convert: str | None = None,
    mean_age: float | None = None,
    form_rounding: bool = False,
    standard: Data | None = None,
    design_effect: float | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
    log_quadratic: str | None = None,
) -> Result:
    """A country report of levels, trends and differentials, as PDF, for Word, or as HTML.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        A study file (.toml), or one table, survey file or workbook.
    output : path, optional
        The .pdf, .docx or .html file to write. Without it, call ``save`` on the result. With `by`
        it may also be a folder, or a name with {} in it.
    title : str, optional
        The country or population, for the cover.
    lang : {"en", "fr", "es", "pt"}, optional
        The report's language. Default: the study's, else CHILDMORT_LANG, else English.
    paper : {"a4", "letter"}, optional
        Default: the study's, or A4.
    pdf_engine : {"auto", "weasyprint", "browser"}, optional
        The program that lays out a PDF. Default: the first that works.
    export : path, optional
        A folder in which the tables (.xlsx) and figures (SVG, PNG) are also written.
    map : path, optional
        The areas' outlines, as GeoJSON.
    outline : mapping, optional
        The outlines of areas that are not named on the map, as for `areas`.
    by : str or list of str, optional
        With a study file, or with a folder as `output`, there is one report for each value of
        this column. Otherwise one report ranks the values.
    kind : {"census", "survey", "dhs", "mics", "registration"}, optional
        What the data are, which sets their errors. Default: judged from the columns.
    country : str, optional
        Its code or name in the files of the UN's group for child mortality estimation (IGME).
    method, family, convert, mean_age, form_rounding, standard, design_effect : optional
        The methods' settings, as for `estimate`. A study file sets them for each source.
    example, date, sex, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.
    log_quadratic : str, optional
        A pattern, as for `estimate`. If no source measures neonatal mortality, the report models
        it from under-five mortality, and marks it as modelled. Default: the study's, or none.

    Returns
    -------
    Result
        The report's trend, with a row for each rate and year. Where there is a report for each
        region, a row for each of them, with its file or its error.

    Examples
    --------
    >>> import childmort
    >>> result = childmort.report(example="gilbert-ellice", lang="fr", output="rapport.html")
    >>> list(result.to_frame().columns)
    ['indicator', 'date', 'years_before', 'q', 'lower', 'upper', 'flags']
    """
    arguments = dict(locals())
    given, parts = GivenData.among(arguments), tuple(names(by))
    path = None if output is None else Path(output)
    study_file = _study_file(data)
    one_for_each = bool(parts) and bool(study_file or (path and is_for_many(path)))
    if path and not one_for_each:
        report_format(path)
    appearance = {
        "title": title,
        "export": None if export is None else Path(export),
        "language": lang and choose(setting("lang"), lang, LANGUAGES),
        "paper": paper and choose(setting("paper"), paper, PAPERS),
        "pdf_engine": read_engine(pdf_engine),
    }

    reading, methods = _reading_keys(given, arguments), _method_keys(arguments)
    if study_file:
        study = _from_file(study_file, reading | methods)
    elif one_for_each:
        study = _from_settings(given, reading, methods)
    elif map is not None and parts:
        study = _from_settings(given, {**reading, "areas": parts}, methods)
    else:
        study = _from_settings(given, reading, methods, by=parts)
    in_memory = {
        name: arguments[name]
        for name in ("data", "with_", "standard")
        if _in_memory(arguments[name])
    }
    study = replace(study, in_memory=in_memory)
    if map is not None:
        outlines = MapKeys(file=str(Path(map).absolute()))
        study = replace(study, keys=replace(study.keys, map=outlines))
    if log_quadratic is not None:
        pattern = choose(setting("log_quadratic"), log_quadratic, tuple(PATTERNS))
        study = replace(study, keys=replace(study.keys, log_quadratic=pattern))
    only_with("map", study.keys.map, outline=outline)
    placed = {**study.keys.outlines, **outlines_of_areas(outline)}
    study = replace(study, keys=replace(study.keys, outlines=placed))

    inputs = [*files_read(arguments), *study.files.values()]
    if one_for_each:
        return write_each_region(study, parts, path, inputs, appearance)
    protect(path, inputs)
    analysis = analyse_study(study)
    write = partial(_write, analysis, appearance)
    from_writing = write(path) if path else []
    result = Result(
        "report",
        title=title or str(analysis.title),
        rows=analysis.records,
        text=partial(study_text, analysis),
        warnings=[*analysis.warnings, *from_writing],
        chart="plot_study",
        writers=dict.fromkeys(REPORT_ENDINGS, write),
    )
    record_origin(result, inputs)
    return result


def _write(analysis: StudyAnalysis, appearance: Mapping[str, Any], path: Path) -> list[str]:
    engine = write_report(analysis, path, **appearance)
    if engine:
        audience().laid_out_by(engine)
    return format_warnings(analysis.study, path)


def _in_memory(data: Data | None) -> bool:
    return data is not None and not isinstance(data, str | PathLike)


def _study_file(data: Data | None) -> Path | None:
    if isinstance(data, str | PathLike) and Path(data).suffix.lower() == ".toml":
        return Path(data)
    return None


def _reading_keys(given: GivenData, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of a source that say how it is read, as far as the settings give them."""
    date, second = given.date, arguments["with_"]
    if second is not None:
        second = "with_" if _in_memory(second) else str(Path(second))
    return SourceKeys(
        kind=read_kind(arguments["kind"]),
        country=arguments["country"],
        date=date.strftime("%Y-%m-%d") if isinstance(date, datetime.date) else date,
        sheet=given.sheet,
        with_=second,
        with_sheet=given.with_sheet,
        ignore=tuple(names(given.ignore)),
        decimal=given.decimal,
        calendar=given.calendar,
        sex=given.sex,
        columns=given.headers_by_role(),
        encoding=given.encoding,
        not_stated=given.not_stated,
    ).given()


def _method_keys(arguments: Mapping[str, Any]) -> dict[str, Any]:
    standard = arguments["standard"]
    if _in_memory(standard):
        standard = "standard"
    elif standard is not None:
        standard = str(Path(standard).absolute())
    return SourceKeys(
        methods=tuple(names(arguments["method"])),
        families=tuple(names(arguments["family"])),
        convert=arguments["convert"],
        mean_age=arguments["mean_age"],
        form_rounding=arguments["form_rounding"],
        standard=standard,
        design_effect=arguments["design_effect"],
    ).given()


def _from_file(path: Path, keys_given: Mapping[str, Any]) -> Study:
    if keys_given:
        key = next(iter(keys_given))
        remedy = Text(
            "Give {value} under its [[source]] in {name}", value=written(key), name=path.name
        )
        raise InputError(setting_of(key), Text("a study file sets this for each source"), remedy)
    return read_study(path)


def _from_settings(
    given: GivenData, reading: dict[str, Any], methods: dict[str, Any], by: tuple[str, ...] = ()
) -> Study:
    """An example with a study of its own is that study, unless its table is read in another way."""
    given.require_some("colombia")
    text = None if given.example is None else example_study(given.example)
    if text is None or reading or by:
        file = None
        if given.data is not None:
            file = str(Path(given.data)) if isinstance(given.data, str | PathLike) else "data"
        source = SourceKeys(file=file, example=given.example, **reading, **methods)
        return Study(StudyKeys(version=VERSION, source=(source,)), by=by)
    keys = parse_study(text, setting("example"))
    if methods:
        methods = {"methods": (), "decline": None, "earlier_parity": (), **methods}
    sources = tuple(
        replace(source, **methods) if source.example in EXAMPLES else source
        for source in keys.source
    )
    return Study(replace(keys, source=sources), bundled=True)
