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
from ..files import opened
from .file import as_keys
from .keys import SAME_SURVEY, VERSION, SourceKeys, Study, StudyKeys
from .opening import Opened, open_source

_HEAD = f"""# A study for childmort. To make its report: childmort report THIS_FILE -o report.pdf
version = {VERSION}
title = ""  # The country
office = ""  # Who publishes the report
language = "en"  # Or fr, es, pt
paper = "a4"  # Or letter
# logo = "logo.png"
"""
_EXCLUSIONS = {
    "births": 'periods = "10-14"',
    "rates": 'years = "1990-1994"',
    "counts": 'years = "1950-1959"',
}


@dataclass
class _Entry:
    path: Path
    holds: str = ""
    date: float | None = None
    lines: list[str] = field(default_factory=list)


def starter(paths: Sequence[Path], folder: Path) -> tuple[str, list[str]]:
    """The text, with paths from ``folder``; and what the user must still fill in."""
    entries, warnings, maps = [], [], []
    for path in paths:
        with nullcontext() if path.is_dir() else opened(path):
            if path.suffix.lower() in (".geojson", ".json"):
                maps = [f"[map]\nfile = {_quoted(path, folder)}\n"]
                continue
        entries.append(entry := _Entry(path))
        try:
            warnings += _examine(entry)
        except InputError as error:
            warnings.append(as_keys(str(error)))
            entry.lines.append(f"# To mend: {as_keys(error.cause)}. {as_keys(error.remedy)}.")
    if not entries:
        raise InputError("FILE", "there is only a map", "Name the data files too")
    blocks = []
    for entry in entries:
        lines = ["[[source]]", f"file = {_quoted(entry.path, folder)}", '# name = ""', *entry.lines]
        twins = [own for own in entries if _one_survey(own, entry)]
        if len(twins) > 1:
            lines.append(f'survey = "{twins[0].date:.1f}"  # The sources of one survey count once')
        excluded = _EXCLUSIONS.get(entry.holds, 'ages = "45-49"')
        lines += ["# [[source.exclude]]", f"# {excluded}", '# reason = ""']
        blocks.append("\n".join(lines) + "\n")
    return "\n".join([_HEAD, *maps, *blocks]), warnings


def _quoted(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # On another drive, it stays as it is.
        path = Path(os.path.relpath(path.absolute(), folder.absolute()))
    return json.dumps(path.as_posix(), ensure_ascii=False)


def _one_survey(one: _Entry, other: _Entry) -> bool:
    records = {one.holds, other.holds} <= {"births", "women"}
    return records and bool(one.date and other.date and abs(one.date - other.date) <= SAME_SURVEY)


def _examine(entry: _Entry) -> list[str]:
    keys = SourceKeys(file=str(entry.path))
    study = Study(StudyKeys(version=VERSION, source=(keys,)))
    source = open_source(study, keys)
    entry.holds = source.holds
    if source.holds == "table" and (areas := _areas(study, source)):
        entry.lines.append(f"areas = {json.dumps(areas, ensure_ascii=False)}")
        source = open_source(study, replace(keys, areas=areas))
    evidence = source.read()[-1]
    data = evidence.data
    if source.holds == "rates":
        entry.lines += ['kind = "registration"  # Or survey', "per = 1000", "# completeness = 0.9"]
        return []
    if isinstance(data, Histories) and data.shift is not None:
        entry.date = month_start(float(np.median(data.births.interviewed)))
    if isinstance(data, Dataset):
        entry.date = data.tables[0].date
        entry.lines += ['# kind = "census"  # Or survey'] * (not data.clustered)
        entry.lines += ['# methods = ["trussell", "feeney"]  # The first goes into the trend']
        entry.lines += ['# families = ["west"]']
    if evidence.topics:
        entry.lines.append(f"# breakdowns = {json.dumps(list(evidence.topics))}")
    if entry.date:
        return []
    entry.lines.append('# date = "1973-12-08"  # Needed: the file does not tell it')
    return [f"{entry.path.name} does not tell its date. Give it in the study file."]


def _areas(study: Study, source: Opened) -> str | None:
    """The one column that parts a file's several tables, if they cannot be read without it."""
    if source.areas:
        return source.areas[0]
    for name in (None, *filter(None, source.headers)):
        with suppress(InputError):
            open_source(study, replace(source.keys, areas=name or ())).read()
            return name
    return None
