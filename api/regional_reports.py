"""One report for each region. One that fails does not stop the others."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..analysis.rows import Record
from ..analysis.study.parts import Parts
from ..inputs.errors import InputError, message_of, quoted
from ..inputs.files.saving import make_folder
from ..inputs.study.keys import Study
from ..inputs.surfaces import setting
from ..reports.output import format_warnings, report_format, write_report
from ..words.text import Text
from .audience import RegionalReport, audience
from .outputs import protect
from .results import Result
from .text.formats import as_csv

_LONGEST_NAME = 60
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
"""Names that Windows keeps for itself."""


def is_for_many(output: Path) -> bool:
    """Whether it is a folder, or a name with a place for each region's."""
    return "{}" in str(output) or output.is_dir() or not output.suffix


def write_each_region(
    study: Study,
    by: Sequence[str],
    output: Path | None,
    inputs: Sequence[Path],
    appearance: Mapping[str, Any],
) -> Result:
    """``appearance`` holds the keywords of ``write_report``."""
    if len(by) > 1:
        raise InputError(
            setting("by"), Text("a batch of reports goes by one column"), Text("Give one")
        )
    if output is None:
        cause = Text("with a study file, it gives a report for each value")
        raise InputError(
            setting("by"), cause, Text("Give a folder as {setting}", setting=setting("output"))
        )
    pattern = _pattern(output)
    report_format(Path(pattern))
    regions, reports = Parts(study, by[0]), []
    count = len(regions.names)
    with audience().progress(Text("Reports")) as show_progress:
        for region, stem in zip(regions.names, _file_names(regions.names), strict=True):
            path = Path(pattern.replace("{}", stem))
            export = appearance["export"] / stem if appearance["export"] else None
            try:
                protect(path, inputs)
                analysis = regions.analysed(region)
                make_folder(path.parent)
                engine = write_report(analysis, path, **{**appearance, "export": export})
            except InputError as error:
                reports.append(RegionalReport(region=region, path=path, error=error))
            else:
                warnings = [*analysis.warnings, *format_warnings(study, path)]
                reports.append(RegionalReport(region=region, path=path, warnings=warnings))
                if engine:
                    audience().laid_out_by(engine)
            audience().region_done(reports[-1], len(reports), count)
            show_progress(len(reports) / count)
    return _result(reports)


def _result(reports: Sequence[RegionalReport]) -> Result:
    rows: list[Record] = []
    warnings = []
    for report in reports:
        name = quoted(report.region)
        if report.error:
            error = message_of(report.error)
            rows.append({"region": report.region, "file": None, "error": str(error)})
            warnings.append(Text("{name} has no report: {error}", name=name, error=error))
        else:
            rows.append({"region": report.region, "file": str(report.path), "error": None})
            warnings += [
                Text("{name}: {span}", name=name, span=warning) for warning in report.warnings
            ]
    text = partial(as_csv, rows)
    return Result("report", title="by region", rows=rows.copy, text=text, warnings=warnings)


def _pattern(output: Path) -> str:
    if "{}" in str(output):
        return str(output)
    if is_for_many(output):
        return str(output / "{}.pdf")
    return str(output.with_stem(f"{output.stem}-{{}}"))


def _file_names(regions: Sequence[str]) -> Iterator[str]:
    """Safe on every system, and distinct even where case is not."""
    taken = set()
    for region in regions:
        stem = re.sub(r"\W+", "-", region)[:_LONGEST_NAME].strip("-") or "area"
        name, number = stem, 1
        while name.casefold() in taken or _DEVICES.fullmatch(name.casefold()):
            number += 1
            name = f"{stem}-{number}"
        taken.add(name.casefold())
        yield name
