"""Checks of the settings that several methods share."""

import math
from collections.abc import Sequence

from ..inputs.errors import InputError, choose, quoted


def chosen(option: str, given: Sequence[str], choices: Sequence[str]) -> tuple[str, ...]:
    given = [given] if isinstance(given, str) else given
    return tuple(dict.fromkeys(choose(option, value, choices) for value in given))


def groups_within(option: str, span: str, labels: Sequence[str]) -> Sequence[str]:
    """The groups from the first age of ``span`` to its last.

    >>> groups_within("--ages", "20-29", ["15-19", "20-24", "25-29"])
    ['20-24', '25-29']
    """
    starts, ends = zip(*(label.split("-") for label in labels), strict=True)
    start, _, end = (part.strip() for part in span.replace("–", "-").partition("-"))
    if start not in starts or end not in ends or starts.index(start) > ends.index(end):
        remedy = f"Give whole groups, such as {starts[1]}-{ends[-1]}"
        raise InputError(option, f"{quoted(span)} is not a run of groups", remedy)
    return labels[starts.index(start) : ends.index(end) + 1]


def require_between(option: str, value: float | None, lowest: float, highest: float) -> None:
    if value is not None and not lowest <= value <= highest:
        raise InputError(option, f"{value:g} is out of range", f"Give {lowest:g} to {highest:g}")


def require_design_effect(design_effect: float) -> None:
    if not 0 < design_effect < math.inf:
        remedy = "Give 1 for a census or a simple random sample, and more for a cluster sample"
        raise InputError("--design-effect", "it must be above zero", remedy)


def design_effect_note(clustered: bool, design_effect: float) -> list[str]:
    note = "--design-effect replaces the jackknife over the file's own clusters."
    return [note] * (clustered and design_effect != 1)
