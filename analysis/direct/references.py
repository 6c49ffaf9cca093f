"""Finding the group with which each group is compared."""

from collections.abc import Sequence

from ...inputs import BirthData, InputError
from ...inputs.births.traits import trait_named
from ...inputs.errors import quoted
from ...inputs.parsing.headers import header_key
from ...inputs.surfaces import setting
from ...words.text import Text, listed


def reference_groups(data: BirthData, requests: Sequence[str]) -> list[int | None]:
    """The index of each group's reference, or None if the data lack it.

    A reference has the values that are asked for, and in the other columns the same values as the
    group itself. Without requests, the list is empty.
    """
    if not requests:
        return []
    if not data.by:
        cause = Text("there are no groups to compare")
        raise InputError(
            setting("reference"), cause, Text("Give {setting} too", setting=setting("by"))
        )
    asked_for: dict[int, str] = {}
    for request in requests:
        position, label = _requested(data, request)
        if asked_for.setdefault(position, label) != label:
            cause = Text("{value} is given two", value=quoted(data.by[position]))
            remedy = Text("Give at most one for each column of {setting}", setting=setting("by"))
            raise InputError(setting("reference"), cause, remedy)
    index_of = {labels: group for group, labels in enumerate(data.labels)}
    references = []
    for labels in data.labels:
        wanted = tuple(asked_for.get(position, label) for position, label in enumerate(labels))
        references.append(index_of.get(wanted))
    return references


def _requested(data: BirthData, request: str) -> tuple[int, str]:
    """The position of the column, and the label, that "LABEL" or "COLUMN=LABEL" names."""
    every = list(dict.fromkeys(pair for labels in data.labels for pair in enumerate(labels)))
    name, _, value = (part.strip() for part in request.partition("="))
    names = {header_key(name), trait_named(name)}
    in_any_case = [
        (position, label)
        for position, label in every
        if label.casefold() == request.strip().casefold()
        or (header_key(data.by[position]) in names and label.casefold() == value.casefold())
    ]
    exact = [(position, label) for position, label in in_any_case if label in (request, value)]
    matches = exact or in_any_case
    if len(matches) != 1:
        cause = Text("{value} names no group", value=quoted(request))
        if matches:
            cause = Text("{value} names several groups", value=quoted(request))
        choices = [
            quoted(f"{data.by[position]}={label}") for position, label in sorted(matches or every)
        ]
        raise InputError(
            setting("reference"), cause, Text("Give {choices}", choices=listed(choices, "or"))
        )
    return matches[0]
