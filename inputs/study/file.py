"""Reading and checking a study file."""

import json
import tomllib
from collections.abc import Callable
from dataclasses import replace
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import cast, get_args

from ...calc.lifetables.log_quadratic import PATTERNS
from ...words.in_use import LANGUAGES
from ...words.text import Text
from ..errors import InputError, choose, printable, quoted
from ..files.opening import content_of
from ..files.text import decoded
from ..parsing.dates import YEARS
from ..surfaces import setting
from .key_errors import key_error
from .keys import PAPERS, VERSION, SourceKeys, SourceKind, Study, StudyKeys

_RANGES = {"per": (1, 100_000), "completeness": (0.3, 1), "error": (0.005, 1)}


def read_study(path: str | PathLike[str]) -> Study:
    r"""Read and check a study file.

    The data files that it names must exist, but they are only read by ``analyse_study``.

    Parameters
    ----------
    path
        A TOML file. The paths in it start from its folder.

    Returns
    -------
    Study
        The study, for ``analyse_study``.

    Raises
    ------
    InputError
        If a key is unknown, missing or wrong. The message names the key.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from childmort.inputs import InputError, read_study
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "study.toml")
    ...     _ = path.write_text('version = 1\n[[source]]\nexample = "panama"\nmethod = "brass"')
    ...     try:
    ...         study = read_study(path)
    ...     except InputError as error:
    ...         print(error.remedy)
    Did you mean methods? If not, remove it
    """
    path = Path(path)
    content = content_of(path)
    text, _, notes = decoded(str(path), content)
    if notes:
        raise InputError(str(path), Text("a study file must be UTF-8"), Text("Save it so"))
    study = Study(
        keys=parse_study(text, str(path)),
        place=str(path),
        folder=path.parent,
        checksum=sha256(content).hexdigest(),
    )
    _require_files(study)
    return study


def _require_files(study: Study) -> None:
    remedy = Text("Give its path from the study file's folder")
    for key, path in study.files.items():
        may_be_folder = key.endswith(", file")
        if not (_exists(path.is_file) or (may_be_folder and _exists(path.is_dir))):
            cause = Text("there is no file {path}", path=printable(str(path)))
            raise InputError(f"{study.place}, {key}", cause, remedy)
    templates = study.keys.templates
    if templates is not None and not _exists(study.path(templates).is_dir):
        cause = Text("there is no folder {templates}", templates=quoted(templates))
        raise InputError(f"{study.place}, templates", cause, remedy)


def _exists(test: Callable[[], bool]) -> bool:
    """A path that the system refuses to look at, as when it is too long, does not exist."""
    try:
        return test()
    except OSError:
        return False


def parse_study(text: str, place: str) -> StudyKeys:
    """The checked keys of this text. Messages call it by ``place``."""
    from pydantic import TypeAdapter, ValidationError

    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        remedy = Text("Put text in quotes, and write / for \\ in paths")
        raise InputError(
            place, Text("this is not valid TOML: {error}", error=error), remedy
        ) from None
    if isinstance(version := content.get("version"), int) and version != VERSION:
        remedy = (
            Text("Upgrade childmort")
            if version > VERSION
            else Text("Write version = {version}", version=VERSION)
        )
        raise InputError(
            f"{place}, version",
            Text("this release reads version {version}", version=VERSION),
            remedy,
        )
    try:
        # Going through JSON turns dates into text, and lets the types be checked strictly.
        keys = TypeAdapter(StudyKeys).validate_json(json.dumps(content, default=str), strict=True)
    except ValidationError as error:
        raise key_error(place, error.errors(), content) from None
    return _checked(keys, place)


def _checked(keys: StudyKeys, place: str) -> StudyKeys:
    if not keys.source:
        raise InputError(
            f"{place}, source", Text("there is none"), Text("Add a [[source]] for each file")
        )
    if keys.until is not None and not YEARS[0] <= keys.until <= YEARS[1]:
        raise InputError(
            f"{place}, until",
            Text("{value} is not a year", value=keys.until),
            Text("Give one such as 2030"),
        )
    for number, source in enumerate(keys.source, 1):
        _check_source(source, f"{place}, source {number}")
    if keys.log_quadratic is not None:
        pattern = choose(f"{place}, log_quadratic", keys.log_quadratic, tuple(PATTERNS))
        keys = replace(keys, log_quadratic=pattern)
    return replace(
        keys,
        language=None
        if keys.language is None
        else choose(f"{place}, language", keys.language, LANGUAGES),
        paper=choose(f"{place}, paper", keys.paper, PAPERS),
    )


def _check_source(source: SourceKeys, place: str) -> None:
    if (source.file is None) == (source.example is None):
        raise InputError(
            f"{place}, file", Text("a source needs one file"), Text("Give file, or example")
        )
    for key, (lowest, highest) in _RANGES.items():
        value = getattr(source, key)
        if value is not None and not lowest <= value <= highest:
            # TOML has only the decimal point, in any language.
            remedy = Text("Give {lowest} to {highest}", lowest=lowest, highest=highest)
            raise InputError(
                f"{place}, {key}", Text("{value} is out of range", value=f"{value:g}"), remedy
            )
    for number, exclusion in enumerate(source.exclude, 1):
        if not exclusion.reason.strip():
            remedy = Text("Say why: the report prints it")
            raise InputError(f"{place}, exclude {number}, reason", Text("it is empty"), remedy)


def read_kind(given: str | None) -> SourceKind | None:
    """The kind of a source, as a command's setting gives it."""
    if given is None:
        return None
    return cast(SourceKind, choose(setting("kind"), given, get_args(SourceKind)))
