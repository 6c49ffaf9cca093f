"""A first study file, from what some data files turn out to hold."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...calc.dates import month_start
from ...words.in_use import language_in_use
from ...words.text import Text, listed
from ..births.data import Histories
from ..births.wide import as_births
from ..dataset import Dataset
from ..errors import InputError, message_of
from ..files.opening import opened
from ..rates.igme.database import is_database, read_database
from ..rates.igme.estimates import holds_estimates, read_reference
from ..readers import births_unless_women
from ..records.calendars import CALENDARS
from ..source import Source, source_of
from ..surfaces import command, setting, worded_for
from .keys import SAME_SURVEY, VERSION, SourceKeys, Study, StudyKeys
from .opening import Opened, open_source
from .stamps import Stamp
from .surface import study_surface

_HEAD = [
    f"version = {VERSION}",
    'title = ""  # The country',
    'office = ""  # Who publishes the report',
    'language = "{language}"  # Or fr, es, pt',
    'paper = "a4"  # Or letter',
    '# logo = "logo.png"',
]
_KIND = '# kind = "census"  # Or survey. The trend allows a census larger errors.'
_EXCLUSIONS = {
    "births": 'periods = "10-14"',
    "rates": 'years = "1990-1994"',
    "database": 'series = "Census 1998"',
    "counts": 'years = "1950-1959"',
}


@dataclass(eq=False)
class _Entry:
    """One data file, with the lines that the study file will have about it."""

    path: Path
    holds: str = ""
    date: float | None = None
    lines: list[str] = field(default_factory=list)


def starter(
    paths: Sequence[Path], folder: Path, country: str | None = None
) -> tuple[str, list[str]]:
    """The text of a study file in ``folder``, and warnings on what the user must still fill in."""
    entries, warnings = [], []
    map_path = None
    for path in paths:
        if not path.is_dir():
            with opened(path):
                pass  # This refuses a file that cannot be read.
        if path.suffix.lower() in (".geojson", ".json"):
            map_path = path
            continue
        entry = _Entry(path)
        entries.append(entry)
        try:
            with worded_for(study_surface()):
                warnings += _examine(entry, country)
        except InputError as error:
            warnings.append(message_of(error))
            entry.lines.append(f"# To mend: {error.cause}. {error.remedy}.")

    references = [entry for entry in entries if entry.holds == "reference"]
    sources = [entry for entry in entries if entry.holds != "reference"]
    if not sources:
        cause = Text("none holds a census or a survey")
        raise InputError(setting("file"), cause, Text("Name the data files too"))
    if country and not references and all(entry.holds != "database" for entry in sources):
        raise InputError(
            setting("country"), Text("none of the files is IGME's"), Text("Leave it out")
        )
    for entry in references[:-1]:
        warnings.append(
            Text(
                "{name} was left out, because a study has only one [reference].",
                name=entry.path.name,
            )
        )

    heading = f"# A study for childmort. To make its report, give this file to {command('report')}."
    blocks = [[heading, *(line.format(language=language_in_use()) for line in _HEAD)]]
    if map_path:
        blocks.append(["[map]", f"file = {_quoted(map_path, folder)}"])
    if references:
        last = references[-1]
        blocks.append(["[reference]", f"file = {_quoted(last.path, folder)}", *last.lines])
    blocks += [_source_lines(entry, sources, folder) for entry in sources]
    return "\n\n".join("\n".join(lines) for lines in blocks) + "\n", warnings


def _source_lines(entry: _Entry, sources: Sequence[_Entry], folder: Path) -> list[str]:
    lines = ["[[source]]", f"file = {_quoted(entry.path, folder)}"]
    if entry.holds != "database":
        lines.append('# name = ""')
    lines += entry.lines
    of_survey = [other for other in sources if _one_survey(other, entry)]
    if len(of_survey) > 1:
        lines.append(f'survey = "{of_survey[0].date:.1f}"  # The sources of one survey count once')
    excluded = _EXCLUSIONS.get(entry.holds, 'ages = "45-49"')
    return [*lines, "# [[source.exclude]]", f"# {excluded}", '# reason = ""']


def _quoted(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # A path on another drive stays as it is.
        path = Path(os.path.relpath(path.absolute(), folder.absolute()))
    return json.dumps(path.as_posix(), ensure_ascii=False)


def _one_survey(one: _Entry, other: _Entry) -> bool:
    records = {one.holds, other.holds} <= {"births", "women"}
    return records and bool(one.date and other.date and abs(one.date - other.date) <= SAME_SURVEY)


def _examine(entry: _Entry, country: str | None) -> list[str]:
    """Fill in the entry from what its file holds, and return any warnings."""
    file = source_of(entry.path)
    if is_database(file) or holds_estimates(file):
        return _examine_igme(entry, file, country)
    keys = SourceKeys(file=str(entry.path))
    study = Study(StudyKeys(version=VERSION, source=(keys,)))
    source = Opened(keys, births_unless_women(file), Stamp(file.name), ())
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
        if not (data.clustered or source.usual_kind):
            entry.lines.append(_KIND)
        entry.lines.append('# methods = ["trussell", "feeney"]  # The first goes into the trend')
        entry.lines.append('# families = ["west"]')
    if evidence.topics:
        entry.lines.append(f"# breakdowns = {json.dumps(list(evidence.topics))}")
    if source.holds == "women" and as_births(file):
        entry.lines.append('# For its birth histories, add it again with methods = ["dhs"]')
    if entry.date:
        return []
    if isinstance(data, Histories):
        return _ask_for_calendar(entry, data)
    entry.lines.append('# date = "1973-12-08"  # Needed: the file does not tell it')
    return [Text("{name} does not tell its date. Give it in the study file.", name=entry.path.name)]


def _ask_for_calendar(entry: _Entry, data: Histories) -> list[str]:
    """Birth histories always have dates, but these may be in another calendar."""
    name = entry.path.name
    if data.likely_calendar is None:
        entry.lines.append("# To mend: give each survey its own file, and its calendar.")
        return [
            Text(
                "{name} seems to pool surveys in different calendars. Give each its own file.",
                name=name,
            )
        ]
    others = listed([other for other in CALENDARS if other != data.likely_calendar], "or")
    entry.lines.append(f'# calendar = "{data.likely_calendar}"  # Needed. Or {others}')
    return [Text("{name} does not tell its calendar. Give it in the study file.", name=name)]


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
            warnings.append(message_of(error))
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
