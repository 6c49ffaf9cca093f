"""How a message names a setting, so that it fits the place where the user reads it.

The same setting is an option on the command line, an argument in Python, a key in a study file
and an argument of a worksheet function. Each of these is a surface. A message never spells a
setting itself. It calls :func:`setting`, :func:`column` or :func:`command`, at the time when the
message is made, and the surface in use gives the words.

>>> Text("Give {a}, or {b}", a=setting("not_stated", "omit", "childless"), b=column("age"))
'Give --not-stated omit or childless, or --column age=NAME'
>>> with worded_for(Arguments()):
...     print(setting("not_stated", "omit", "childless"), column("age"), sep="; ")
not_stated="omit" or "childless"; column={"age": "NAME"}
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from ..words.text import Text, joined, listed
from .errors import SettingWords, printable

_COMMAND_LINE = Text("the command line")


@dataclass(frozen=True, kw_only=True)
class Surface:
    """The options of a command. The other surfaces change how things are spelt."""

    title: str = _COMMAND_LINE
    """What another surface calls this one, when it sends the user here."""
    settings: Collection[str] | None = None
    """The settings that it has, by its own names for them. With None, it has them all."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """Its own names, where they are not the usual ones."""
    others: Callable[[], Iterable["Surface"]] = tuple
    """Where to send the user for a setting that this surface lacks, the nearest first."""

    def has(self, name: str) -> bool:
        return self.settings is None or self.renamed.get(name, name) in self.settings

    def words_for(self, name: str, values: Sequence[str]) -> str:
        return self.spell(self.renamed.get(name, name), values)

    def spell(self, name: str, values: Sequence[str]) -> str:
        if name == "file":
            return listed(values, "or") if values else "FILE"
        option = "-o" if name == "output" else "--" + name.removesuffix("_").replace("_", "-")
        return joined([option, listed(values, "or")]) if values else option

    def spell_column(self, role: str, header: str) -> str:
        if re.fullmatch(r"\w+", header):
            return f"--column {role}={header}"
        if '"' in header:
            return f"--column '{role}={header}'"
        return f'--column "{role}={header}"'

    def spell_command(self, name: str, settings: Mapping[str, str]) -> str:
        options = [Surface().spell(key, [value]) for key, value in settings.items()]
        return f"'{' '.join(['childmort', name, *options])}'"


class Arguments(Surface):
    """The arguments of a function in Python."""

    def spell(self, name: str, values: Sequence[str]) -> str:
        if not values:
            return f"`{name}`"
        return joined([name, listed([as_literal(value) for value in values], "or")], "=")

    def spell_column(self, role: str, header: str) -> str:
        return f'column={{"{role}": {in_quotes(header)}}}'

    def spell_command(self, name: str, settings: Mapping[str, str]) -> str:
        arguments = [self.spell(key, [value]) for key, value in settings.items()]
        return f"childmort.{name.replace('-', '_')}({', '.join(['...', *arguments])})"


def in_quotes(text: str) -> str:
    """The text as a string that both Python and TOML read."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def as_literal(value: str) -> str:
    """A number, or a value that has its quotes already, stays as it is."""
    if re.fullmatch(r"'.*'|\".*\"|-?\d+(\.\d+)?", value):
        return value
    return in_quotes(value)


_SURFACE: ContextVar[Surface] = ContextVar("surface", default=Surface())  # noqa: B039


def surface_in_use() -> Surface:
    return _SURFACE.get()


@contextmanager
def worded_for(surface: Surface) -> Iterator[None]:
    """Messages that are made in this block are for that surface."""
    token = _SURFACE.set(surface)
    try:
        yield
    finally:
        _SURFACE.reset(token)


def renaming(**names: str) -> AbstractContextManager[None]:
    """In this block other settings stand for the usual ones, as for an earlier census's date."""
    surface = surface_in_use()
    own_names = {usual: surface.renamed.get(name, name) for usual, name in names.items()}
    return worded_for(replace(surface, renamed={**surface.renamed, **own_names}))


def offered(name: str) -> bool:
    """Whether the user has this setting where she is. Advice that she can do without asks this."""
    return surface_in_use().has(name)


def setting(name: str, *values: str) -> SettingWords:
    """The words for a setting, by its name in Python, with any values that the user may give it.

    A setting that this surface lacks is named together with a surface that has it.
    """
    surface = surface_in_use()
    if surface.has(name):
        words = SettingWords("{words}", words=surface.words_for(name, values))
    else:
        other = next((other for other in surface.others() if other.has(name)), Surface())
        words = SettingWords(
            "{words}",
            words=Text(
                "{setting} (in {place})", setting=other.words_for(name, values), place=other.title
            ),
        )
    words.name = name
    return words


def column(role: str, header: str = "NAME") -> str:
    """The words that give a role to the column with this header."""
    return surface_in_use().spell_column(role, printable(header))


def command(name: str, **settings: str) -> str:
    """The words for another command, such as ``direct``, with any settings that it needs."""
    return surface_in_use().spell_command(name, settings)
