"""A first study file, from what some data files turn out to hold."""

import json
import os
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...calc.dates import month_start
from ..births.data import Histories
from ..dataset import Dataset
from ..errors import InputError
from ..files.opening import opened
from ..rates.igme.database import is_database, read_database
from ..rates.igme.estimates import holds_estimates, read_reference
from ..source import Source, source_of
from ..surfaces import command, setting, worded_for
from .keys import SAME_SURVEY, VERSION, SourceKeys, Study, StudyKeys
from .opening import Opened, Stamp, open_source
from .surface import study_surface

_HEAD = f"""version = {VERSION}
title = ""  # The country
office = ""  # Who publishes the report
language = "en"  # Or fr, es, pt
paper = "a4"  # Or letter
# logo = "logo.png"
"""
_KIND = '# kind = "census"  # Or survey. The trend allows a census larger errors.'
_EXCLUSIONS = {
    "births": 'periods = "10-14"',
    "rates": 'years = "1990-1994"',
    "database": 'series = "Census 1998"',
    "counts": 'years = "1950-1959"',
}


@dataclass(eq=False)
class _Entry:
    path: Path
    holds: str = ""
    date: float | None = None
    lines: list[str] = field(default_factory=list)


def starter(
    paths: Sequence[Path], folder: Path, country: str | None = None
) -> tuple[str, list[str]]:
    """The text, with paths from ``folder``; and what the user must still fill in."""
    entries, warnings, maps = [], [], []
    for path in paths:
        with nullcontext() if path.is_dir() else opened(path):
            if path.suffix.lower() in (".geojson", ".json"):
                maps = [f"[map]\nfile = {_quoted(path, folder)}\n"]
                continue
        entries.append(entry := _Entry(path))
        try:
            with worded_for(study_surface()):
                warnings += _examine(entry, country)
        except InputError as error:
            warnings.append(str(error))
            entry.lines.append(f"# To mend: {error.cause}. {error.remedy}.")
    references = [entry for entry in entries if entry.holds == "reference"]
    entries = [entry for entry in entries if entry not in references]
    if not entries:
        raise InputError(
            setting("file"), "none holds a census or a survey", "Name the data files too"
        )
    if country and not references and all(entry.holds != "database" for entry in entries):
        raise InputError(setting("country"), "none of the files is IGME's", "Leave it out")
    warnings += [
        f"{entry.path.name} was left out, because a study has only one [reference]."
        for entry in references[:-1]
    ]
    blocks = [
        "\n".join(["[reference]", f"file = {_quoted(entry.path, folder)}", *entry.lines, ""])
        for entry in references[-1:]
    ]
    for entry in entries:
        name = [] if entry.holds == "database" else ['# name = ""']
        lines = ["[[source]]", f"file = {_quoted(entry.path, folder)}", *name, *entry.lines]
        twins = [own for own in entries if _one_survey(own, entry)]
        if len(twins) > 1:
            lines.append(f'survey = "{twins[0].date:.1f}"  # The sources of one survey count once')
        excluded = _EXCLUSIONS.get(entry.holds, 'ages = "45-49"')
        lines += ["# [[source.exclude]]", f"# {excluded}", '# reason = ""']
        blocks.append("\n".join(lines) + "\n")
    heading = f"# A study for childmort. To make its report, give this file to {command('report')}."
    return "\n".join([heading, _HEAD, *maps, *blocks]), warnings


def _quoted(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # On another drive, it stays as it is.
        path = Path(os.path.relpath(path.absolute(), folder.absolute()))
    return json.dumps(path.as_posix(), ensure_ascii=False)


def _one_survey(one: _Entry, other: _Entry) -> bool:
    records = {one.holds, other.holds} <= {"births", "women"}
    return records and bool(one.date and other.date and abs(one.date - other.date) <= SAME_SURVEY)


def _examine(entry: _Entry, country: str | None) -> list[str]:
    file = source_of(entry.path)
    if is_database(file) or holds_estimates(file):
        return _examine_igme(entry, file, country)
    keys = SourceKeys(file=str(entry.path))
    study = Study(StudyKeys(version=VERSION, source=(keys,)))
    source = Opened(keys, file, Stamp(file.name), ())
    entry.holds = source.holds
    if source.holds == "table" and (areas := _areas(study, source)):
        entry.lines.append(f"areas = {json.dumps(areas, ensure_ascii=False)}")
        source = open_source(study, replace(keys, areas=areas))
    evidence = source.read()[-1]
    data = evidence.data
    if source.holds == "rates":
        entry.lines += [
            'kind = "registration"  # Or survey, dhs, mics',
            "per = 1000",
            "# completeness = 0.9",
        ]
        return []
    if isinstance(data, Histories) and data.shift is not None:
        entry.date = month_start(float(np.median(data.births.interviewed)))
    if isinstance(data, Dataset):
        entry.date = data.tables[0].date
        entry.lines += [] if data.clustered or source.usual_kind else [_KIND]
        entry.lines += ['# methods = ["trussell", "feeney"]  # The first goes into the trend']
        entry.lines += ['# families = ["west"]']
    if evidence.topics:
        entry.lines.append(f"# breakdowns = {json.dumps(list(evidence.topics))}")
    if entry.date:
        return []
    entry.lines.append('# date = "1973-12-08"  # Needed: the file does not tell it')
    return [f"{entry.path.name} does not tell its date. Give it in the study file."]


def _examine_igme(entry: _Entry, file: Source, wanted: str | None) -> list[str]:
    warnings = []
    try:
        if is_database(file):
            entry.holds = "database"
            country = read_database(file).country(wanted)
        else:
            entry.holds = "reference"
            country = read_reference(file.name, file.file.grids(), wanted).country
    except InputError as error:
        if error.setting != "country":
            raise
        if entry.holds == "reference" and wanted is None:
            entry.lines.append('# country = ""  # Needed, unless a source is IGME\'s database')
        else:
            entry.lines.append('# country = ""  # Needed: its code or its name')
            warnings.append(str(error))
    else:
        entry.lines.append(f"country = {json.dumps(country.code or country.name)}")
    if entry.holds == "database":
        entry.lines += [
            "# adjusted = false  # The series without IGME's adjustments, as for HIV",
            "# use_excluded = true  # Also the estimates that IGME excludes",
        ]
    return warnings


def _areas(study: Study, source: Opened) -> str | None:
    """The one column that parts a file's several tables, if they cannot be read without it."""
    if source.areas:
        return source.areas[0]
    for name in (None, *filter(None, source.headers)):
        with suppress(InputError):
            open_source(study, replace(source.keys, areas=name or ())).read()
            return name
    return None
