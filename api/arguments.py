"""The forms that arguments may have, and the rules on which of them go together."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from os import PathLike
from typing import Any

import numpy as np

from ..inputs.errors import InputError, quoted
from ..inputs.surfaces import setting
from ..words.text import Text

File = str | PathLike[str]
Date = str | float | datetime.date
Names = str | Sequence[str]
"""One name or several. On the command line the option is repeated."""
Pairs = Mapping[str, Any] | str | Sequence[str]
"""A mapping, or the texts NAME=VALUE that the command line takes."""

_PLAIN_TYPES = {
    bool: ((bool, np.bool_), Text("Give True or False")),
    int: (Integral, Text("Give a whole number")),
    float: (Real, Text("Give a number")),
    str: (str, Text("Give text, in quotes")),
}


def require_type(name: str, value: object, annotation: object) -> None:
    """Python does not check annotations, and would take ``correct="no"`` for true."""
    for plain_type, (accepted, remedy) in _PLAIN_TYPES.items():
        if annotation not in (plain_type, plain_type | None):
            continue
        if value is None and annotation is not plain_type:
            return
        is_truth_for_number = isinstance(value, bool) and plain_type is not bool
        if is_truth_for_number or not isinstance(value, accepted):
            cause = Text(
                "{value}, of type {type}, cannot be used",
                value=quoted(value),
                type=type(value).__name__,
            )
            raise InputError(setting(name), cause, remedy)


def several(given: object) -> list[Any]:
    """The values of a setting that may be given once, many times or not at all."""
    if given is None:
        return []
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [given]


def names(given: Names | None) -> list[str]:
    return [str(name) for name in several(given)]


def pairs(given: Pairs | None) -> list[str]:
    """As texts NAME=VALUE."""
    if isinstance(given, Mapping):
        return [f"{name}={value}" for name, value in given.items()]
    return names(given)


def outlines_of_areas(given: Pairs | None) -> dict[str, str]:
    """The setting ``outline``: the name of each area's outline."""
    if isinstance(given, Mapping):
        return {str(area): str(outline) for area, outline in given.items()}
    placed = {}
    for pair in names(given):
        area, _, outline = (part.strip() for part in pair.partition("="))
        if not (area and outline):
            cause = Text("{value} does not name an area and its outline", value=quoted(pair))
            raise InputError(setting("outline"), cause, Text("Write AREA=OUTLINE"))
        placed[area] = outline
    return placed


def is_given(value: object) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 0
    return value is not None and value is not False


def exclusive(**settings: object) -> None:
    """Refuse more than one of these settings."""
    given = [name for name, value in settings.items() if is_given(value)]
    if len(given) > 1:
        cause = Text("it does not go with {setting}", setting=setting(given[0]))
        raise InputError(setting(given[1]), cause, Text("Give one or the other"))


def only_with(needed: str, its_value: object, /, **settings: object) -> None:
    """Refuse these settings, unless the one that they need is given too."""
    for name, value in settings.items():
        if is_given(value) and not is_given(its_value):
            remedy = Text("Give {setting} too, or leave it out", setting=setting(needed))
            raise InputError(
                setting(name), Text("it goes with {setting}", setting=setting(needed)), remedy
            )
