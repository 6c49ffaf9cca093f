"""Reading and checking a study file."""

import json
import tomllib
from collections.abc import Sequence
from dataclasses import fields, replace
from difflib import get_close_matches
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import Any, cast, get_args

from ..errors import InputError, choose, listed, printable, quoted
from ..files.opening import content_of
from ..files.text import decoded
from ..parsing.dates import YEARS
from ..surfaces import command, setting
from .keys import (
    LANGUAGES,
    PAPERS,
    VERSION,
    Exclusion,
    MapKeys,
    ReferenceKeys,
    SourceKeys,
    SourceKind,
    Study,
    StudyKeys,
)

_TABLES = {"": StudyKeys, "source": SourceKeys, "exclude": Exclusion, "map": MapKeys}
_TABLES["reference"] = ReferenceKeys
_KINDS = {
    "string": 'text in quotes, such as "1973"',
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "bool": "true or false",
    "tuple": 'a list, such as ["one", "two"]',
    "dict": 'a table, such as { women = "Mujeres" }',
}
_RANGES = {"per": (1, 100_000), "completeness": (0.3, 1), "error": (0.005, 1)}


def read_study(path: str | PathLike[str]) -> Study:
    """Read and check a study file. Its data files are read by ``analyse_study``.

    Raises :class:`InputError`, which names the key.
    """
    path = Path(path)
    content = content_of(path)
    text, _, notes = decoded(str(path), content)
    if notes:
        raise InputError(str(path), "a study file must be UTF-8", "Save it so")
    study = Study(parse_study(text, str(path)), str(path), path.parent, sha256(content).hexdigest())
    for key, own in study.files.items():
        if not (_is(own, "is_file") or (key.endswith(", file") and _is(own, "is_dir"))):
            cause = f"there is no file {printable(str(own))}"
            raise InputError(f"{path}, {key}", cause, "Give its path from the study file's folder")
    if (folder := study.keys.templates) is not None and not _is(study.path(folder), "is_dir"):
        remedy = "Give its path from the study file's folder"
        raise InputError(f"{path}, templates", f"there is no folder {quoted(folder)}", remedy)
    return study


def _is(path: Path, test: str) -> bool:
    try:
        return getattr(path, test)()
    except OSError:
        return False


def parse_study(text: str, place: str) -> StudyKeys:
    from pydantic import TypeAdapter, ValidationError

    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        remedy = "Put text in quotes, and write / for \\ in paths"
        raise InputError(place, f"this is not valid TOML: {error}", remedy) from None
    if isinstance(version := content.get("version"), int) and version != VERSION:
        remedy = "Upgrade childmort" if version > VERSION else f"Write version = {VERSION}"
        raise InputError(f"{place}, version", f"this release reads version {VERSION}", remedy)
    try:
        # By way of JSON, which makes dates text and lets the types be checked strictly.
        keys = TypeAdapter(StudyKeys).validate_json(json.dumps(content, default=str), strict=True)
    except ValidationError as error:
        # A misspelt key explains a missing one.
        first = min(error.errors(), key=lambda own: not own["type"].startswith("unexpected"))
        raise _refusal(place, first, content) from None
    return _checked(keys, place)


def _refusal(place: str, error: Any, content: Any) -> InputError:  # noqa: ANN401
    kind, path = error["type"], []
    for step in error["loc"]:  # Past the file's own keys, the steps name the types that were tried.
        inside = isinstance(content, dict) and step in content
        if not (inside or (isinstance(content, list) and isinstance(step, int))):
            path += [step] * (kind == "missing")
            break
        path.append(step)
        content = content[step]
    names = [step for step in path if isinstance(step, str)]
    where = place + "".join(
        f" {s + 1}" if isinstance(s, int) else f", {printable(s)}" for s in path
    )
    if kind.startswith("unexpected"):
        known = [own.name for own in fields(_TABLES[["", *names][-2]])]
        near = get_close_matches(names[-1], known, 1)
        remedy = f"Did you mean {near[0]}? If not, remove it" if near else f"Use {_either(known)}"
        if len(names) > 1 and names[-1] in {own.name for own in fields(StudyKeys)}:
            remedy = "Move it to the top of the file, above the first heading in brackets"
        return InputError(where, "there is no such key", remedy)
    if kind == "missing":
        remedies = {"version": f"Start the file with version = {VERSION}"}
        remedies["source"] = f"Add a [[source]] for each file, or start with {command('study')}"
        return InputError(where, "this key is missing", remedies.get(names[-1], "Add it"))
    wanted = error.get("ctx", {}).get("expected") or _KINDS.get(kind.partition("_")[0])
    if names[-1] in _TABLES:
        heading = ".".join(names)
        is_single = heading in ("map", "reference")
        wanted = f"its keys under {f'[{heading}]' if is_single else f'[[{heading}]]'}"
    return InputError(where, f"{quoted(error['input'])} cannot be used", f"Give {wanted}")


def _either(names: Sequence[str]) -> str:
    return listed(names, "or", len(names))


def _checked(keys: StudyKeys, place: str) -> StudyKeys:
    if not keys.source:
        raise InputError(f"{place}, source", "there is none", "Add a [[source]] for each file")
    if keys.until is not None and not YEARS[0] <= keys.until <= YEARS[1]:
        raise InputError(f"{place}, until", f"{keys.until} is not a year", "Give one such as 2030")
    for number, source in enumerate(keys.source, 1):
        own = f"{place}, source {number}"
        if (source.file is None) == (source.example is None):
            raise InputError(f"{own}, file", "a source needs one file", "Give file, or example")
        for key, (lowest, highest) in _RANGES.items():
            if (value := getattr(source, key)) is not None and not lowest <= value <= highest:
                remedy = f"Give {lowest:g} to {highest:g}"
                raise InputError(f"{own}, {key}", f"{value:g} is out of range", remedy)
        for count, exclusion in enumerate(source.exclude, 1):
            if not exclusion.reason.strip():
                remedy = "Say why: the report prints it"
                raise InputError(f"{own}, exclude {count}, reason", "it is empty", remedy)
    language = choose(f"{place}, language", keys.language, LANGUAGES)
    return replace(keys, language=language, paper=choose(f"{place}, paper", keys.paper, PAPERS))


def read_kind(given: str | None) -> SourceKind | None:
    """As an option or an argument gives it."""
    return (
        None
        if given is None
        else cast(SourceKind, choose(setting("kind"), given, get_args(SourceKind)))
    )
