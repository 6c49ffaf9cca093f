"""The language in which messages are shown. English needs no library and no catalogue."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from .text import ENGLISH, Text, Wording, Words, listed

LANGUAGES = ("en", "fr", "es", "pt")
VARIABLE = "CHILDMORT_LANG"

_CHOSEN: ContextVar[str | None] = ContextVar("language", default=None)
_WRONG_VALUES_TOLD: set[str] = set()


def language_of_environment() -> str | None:
    """The variable may name a country too, as in pt_BR. Any other language counts as none."""
    code = re.split(r"[-_.]", _variable().lower())[0]
    return code if code in LANGUAGES else None


def _variable() -> str:
    return os.environ.get(VARIABLE, "").strip()


def warnings_about_variable() -> list[Text]:
    """A value that names none of the languages is told once in a process."""
    value = _variable()
    if not value or language_of_environment() or value in _WRONG_VALUES_TOLD:
        return []
    _WRONG_VALUES_TOLD.add(value)
    return [
        Text(
            "{variable} is {value}, which is not known, and was not used. Set it to {choices}.",
            variable=VARIABLE,
            value=repr(value),
            choices=listed(LANGUAGES, "or"),
        )
    ]


def language_in_use() -> str:
    return _CHOSEN.get() or language_of_environment() or "en"


@contextmanager
def speaking(code: str | None) -> Iterator[None]:
    """Messages that are shown in this block are in that language. None changes nothing."""
    token = _CHOSEN.set(code or _CHOSEN.get())
    try:
        yield
    finally:
        _CHOSEN.reset(token)


@cache
def wording_of(code: str) -> Wording:
    if code == "en":
        return ENGLISH
    try:
        from .language import Language
    except ImportError:  # xlwings Lite has no Babel.
        return ENGLISH
    return Language(code)


def shown(message: Words) -> str:
    """The message in the language in use. Call it only where a person is about to read it."""
    return str(wording_of(language_in_use()).say(message))
