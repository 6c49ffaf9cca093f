"""Checks of the settings that several methods share. A setting goes by its name in Python."""

import math
from collections.abc import Sequence

from ..inputs.errors import InputError, choose, quoted
from ..inputs.surfaces import setting
from ..words.text import Text


def chosen(name: str, given: Sequence[str], choices: Sequence[str]) -> tuple[str, ...]:
    """The values of a setting that takes several, each once and in its usual spelling."""
    if isinstance(given, str):
        given = [given]
    return tuple(dict.fromkeys(choose(setting(name), value, choices) for value in given))


def groups_within(place: str, span: str, labels: Sequence[str]) -> Sequence[str]:
    """The groups from the first age of ``span`` to its last. An error names ``place``.

    >>> groups_within(setting("ages"), "20-29", ["15-19", "20-24", "25-29"])
    ['20-24', '25-29']
    """
    starts, ends = zip(*(label.split("-") for label in labels), strict=True)
    start, _, end = (part.strip() for part in span.replace("–", "-").partition("-"))
    if start not in starts or end not in ends or starts.index(start) > ends.index(end):
        remedy = Text("Give whole groups, such as {span}", span=f"{starts[1]}-{ends[-1]}")
        raise InputError(place, Text("{value} is not a run of groups", value=quoted(span)), remedy)
    return labels[starts.index(start) : ends.index(end) + 1]


def require_between(name: str, value: float | None, lowest: float, highest: float) -> None:
    if value is not None and not lowest <= value <= highest:
        remedy = Text("Give {lowest:g} to {highest:g}", lowest=lowest, highest=highest)
        raise InputError(setting(name), Text("{value:g} is out of range", value=value), remedy)


def require_design_effect(design_effect: float) -> None:
    if not 0 < design_effect < math.inf:
        remedy = Text(
            "Give 1 for a census or a simple random sample, and more for a cluster sample"
        )
        raise InputError(setting("design_effect"), Text("it must be above zero"), remedy)


def design_effect_notes(clustered: bool, design_effect: float) -> list[str]:
    """A warning, if a design effect was given for a file that has clusters."""
    if clustered and design_effect != 1:
        return [
            Text(
                "{setting} replaces the jackknife over the file's own clusters.",
                setting=setting("design_effect"),
            )
        ]
    return []
