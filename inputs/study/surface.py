"""How messages name the keys of a study file, and the place in the file that is at fault."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields

from ...words.text import Text, joined, listed
from ..errors import InputError, SettingWords
from ..grid import place_in
from ..surfaces import Surface, as_literal, in_quotes, offered, setting, surface_in_use, worded_for
from .keys import SourceKeys, StudyKeys, written

_RENAMED = {
    "method": "methods",
    "family": "families",
    "column": "columns",
    "by": "areas",
    "reference": "references",
    "outline": "outlines",
    "map_property": "map.property",
}
"""The keys whose names differ from those of their settings."""
_TYPES = {key.name: key.type for table in (StudyKeys, SourceKeys) for key in fields(table)}


@dataclass(frozen=True, kw_only=True)
class _StudySurface(Surface):
    """The keys of a study file. A key with a value is TOML that the user can paste."""

    outside: Surface
    """The surface from which the study file is run."""

    def spell(self, name: str, values: Sequence[str]) -> str:
        if not values:
            return written(name)
        if _TYPES[name] == Mapping[str, str]:
            pairs = [_unquoted(value).partition("=") for value in values]
            spelt = [f"{name}.{_as_key(key)} = {in_quotes(text)}" for key, _, text in pairs]
            return listed(spelt, "or")
        choices = listed([_as_toml(name, value) for value in values], "or")
        return joined([written(name), choices], " = ")

    def spell_column(self, role: str, header: str) -> str:
        return f"columns.{role} = {in_quotes(header)}"

    def spell_command(self, name: str, settings: Mapping[str, str]) -> str:
        return self.outside.spell_command(name, settings)


def _as_key(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z0-9_-]+", text) else in_quotes(text)


def _as_toml(key: str, value: str) -> str:
    """The value as the type that this key takes."""
    value, wanted = _unquoted(value), _TYPES[key]
    if wanted in (bool, bool | None, int | None, float | None):
        return value
    if wanted == tuple[float, ...]:
        return f"[{value}]"
    if wanted == tuple[str, ...] or key == "breakdowns":
        return f"[{in_quotes(value)}]"
    if key == "date":
        return as_literal(value)
    return in_quotes(value)


def _unquoted(value: str) -> str:
    if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        return value[1:-1]
    return value


def study_surface() -> Surface:
    """The keys of a study file. For other settings, it sends the user to the surface in use now."""
    outside = surface_in_use()
    return _StudySurface(
        title=Text("a study file"),
        settings={*_TYPES, "map.property"},
        renamed=_RENAMED,
        others=lambda: (outside, *outside.others()),
        outside=outside,
    )


@contextmanager
def in_study(place: str) -> Iterator[None]:
    """In this block, messages speak of keys, and errors name this place in the study file.

    The place is empty for a study that was made from a command's settings. Nothing changes then.
    """
    if not place:
        yield
        return
    try:
        with worded_for(study_surface()):
            yield
    except InputError as error:
        if error.setting:
            within = place_in(place, error.place)
        else:
            within = Text("{name}: {span}", name=place, span=error.place)
        raise InputError(within, error.cause, error.remedy) from None


def setting_of(key: str) -> SettingWords:
    """The words for the setting that a source's key stands for.

    >>> setting_of("methods").name, setting_of("mean_age").name
    ('method', 'mean_age')
    """
    names = {renamed: name for name, renamed in _RENAMED.items()}
    return setting(names.get(key, key))


def part_of_setting(name: str, part: str | int) -> SettingWords:
    """The place of a key within a setting, or of one of its numbered entries.

    >>> with worded_for(study_surface()):
    ...     part_of_setting("exclude", "ages"), part_of_setting("exclude", 2)
    ('exclude, ages', 'exclude 2')
    """
    separator = " " if isinstance(part, int) else ", "
    words = SettingWords("{words}", words=joined([setting(name), str(part)], separator))
    words.name = name
    return words


def breakdowns_setting() -> SettingWords:
    """The setting with which the user asks for a report's groups."""
    return setting("breakdowns" if offered("breakdowns") else "by")
