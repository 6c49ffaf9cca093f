"""The language in which messages are shown. English needs no library and no catalogue."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .text import ENGLISH, Wording, Words

LANGUAGES = ("en", "fr", "es", "pt")
VARIABLE = "CHILDMORT_LANG"

_CHOSEN: ContextVar[str | None] = ContextVar("language", default=None)


def language_of_environment() -> str | None:
    """The variable may name a country too, as in pt_BR. Any other language counts as none."""
    code = os.environ.get(VARIABLE, "").strip()[:2].lower()
    return code if code in LANGUAGES else None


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


def wording_of(code: str) -> Wording:
    if code == "en":
        return ENGLISH
    from .language import Language

    return Language(code)


def shown(message: Words) -> str:
    """The message in the language in use. Call it only where a person is about to read it."""
    return str(wording_of(language_in_use()).say(message))
