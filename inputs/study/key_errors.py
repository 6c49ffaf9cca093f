"""Plain messages for the faults that pydantic finds in a study file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields
from difflib import get_close_matches
from typing import Any

from ...words.text import Text, listed
from ..errors import InputError, printable, quoted
from ..surfaces import command
from .keys import (
    VERSION,
    Exclusion,
    MapKeys,
    ReferenceKeys,
    SourceKeys,
    StudyKeys,
    written,
)

_Fault = Mapping[str, Any]
"""One of pydantic's errors."""
_TABLES = {
    "source": SourceKeys,
    "exclude": Exclusion,
    "map": MapKeys,
    "reference": ReferenceKeys,
}
_TYPES = {
    "string": Text('text in quotes, such as "1973"'),
    "int": Text("a whole number"),
    "float": Text("a number"),
    "finite": Text("a number"),
    "bool": listed(["true", "false"], "or"),
    "tuple": Text('a list, such as ["one", "two"]'),
    "dict": Text("a table, such as {example}", example='{ women = "Mujeres" }'),
}
"""What to give, by the first word of the type of pydantic's error."""


def key_error(place: str, faults: Sequence[_Fault], content: object) -> InputError:
    """The error for the first fault. An unknown key comes first, as it explains a missing one."""
    unknown = [fault for fault in faults if fault["type"].startswith("unexpected")]
    fault = (unknown or faults)[0]
    steps = _steps_in_file(fault, content)
    names = [step for step in steps if isinstance(step, str)]
    for step in steps:
        place += f" {step + 1}" if isinstance(step, int) else f", {printable(step)}"
    if unknown:
        return InputError(place, Text("there is no such key"), _remedy_for_unknown(names))
    if fault["type"] == "missing":
        return InputError(place, Text("this key is missing"), _remedy_for_missing(names[-1]))
    cause = Text("{value} cannot be used", value=quoted(fault["input"]))
    return InputError(place, cause, Text("Give {what}", what=_what_is_wanted(fault, names)))


def _steps_in_file(fault: _Fault, content: Any) -> list[str | int]:  # noqa: ANN401
    """The keys and the positions in lists that lead to the fault."""
    steps = []
    for step in fault["loc"]:
        is_key = isinstance(content, dict) and step in content
        is_position = isinstance(content, list) and isinstance(step, int)
        if not (is_key or is_position):
            # This step is a missing key, or else the name of a type that pydantic tried.
            if fault["type"] == "missing":
                steps.append(step)
            break
        steps.append(step)
        content = content[step]
    return steps


def _remedy_for_unknown(names: Sequence[str]) -> str:
    *headings, name = names
    known = [key.name for key in fields(StudyKeys)]
    if headings:
        if name in known:
            return Text("Move it to the top of the file, above the first heading in brackets")
        known = [written(key.name) for key in fields(_TABLES[headings[-1]])]
    if near := get_close_matches(name, known, 1):
        return Text("Did you mean {key}? If not, remove it", key=near[0])
    return Text("Use {choices}", choices=listed(known, "or", most=len(known)))


def _remedy_for_missing(name: str) -> str:
    if name == "version":
        return Text("Start the file with version = {version}", version=VERSION)
    if name == "source":
        return Text(
            "Add a [[source]] for each file, or start with {command}", command=command("study")
        )
    return Text("Add it")


def _what_is_wanted(fault: _Fault, names: Sequence[str]) -> str:
    if names[-1] in _TABLES:
        heading = ".".join(names)
        heading = f"[{heading}]" if heading in ("map", "reference") else f"[[{heading}]]"
        return Text("its keys under {heading}", heading=heading)
    if choices := re.findall(r"'[^']*'", fault.get("ctx", {}).get("expected", "")):
        return listed(choices, "or")
    return _TYPES.get(fault["type"].partition("_")[0], Text("a value of another type"))
