"""Watches the messages that a test causes, for English that can no longer be translated.

A value of a Text that is a plain str should be the user's own text, or a library's. If it holds
words of the product's source instead, a sentence was not marked, or an f-string has flattened it.
"""

import re
from functools import cache

from childmort.api.audience import Audience
from childmort.api.results import Document
from childmort.inputs import InputError
from childmort.inputs.examples import EXAMPLES
from childmort.words.text import Text
from support.unmarked import guarded_files, phrases, reads_as_english

_QUOTED = re.compile(r"""(?<!\w)'.*?'(?!\w)|"[^"]*"|“[^”]*”""")


def watch(monkeypatch):
    """Return a list, which gets the words of each error, warning and account of reading."""
    messages = []

    def after(owner, name, words_of):
        method = getattr(owner, name)

        def watched(self, *arguments, **keywords):
            method(self, *arguments, **keywords)
            messages.extend(words_of(self, *arguments))

        monkeypatch.setattr(owner, name, watched)

    after(InputError, "__init__", lambda error, *_: [error.place, error.cause, error.remedy])
    after(Document, "__init__", lambda document, *_: document.warnings)
    after(Audience, "hear", lambda _, account: [account])
    return messages


def untranslatable(messages):
    """The parts of the messages that are the product's English, and are not a Text."""
    unquoted = {part: _QUOTED.sub("''", part) for part in _plain_parts(messages)}
    return [
        part
        for part, words in unquoted.items()
        if reads_as_english(words) and any(phrase in words for phrase in _phrases_of_source())
    ]


def _plain_parts(value):
    if isinstance(value, Text):
        yield from _plain_parts(list(value.values.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _plain_parts(item)
    elif isinstance(value, str | Exception):
        yield str(value)


@cache
def _phrases_of_source():
    """A reference to a publication stays in English."""
    references = {example.source for example in EXAMPLES.values()}
    return {phrase for path in guarded_files() for phrase in phrases(path)} - references
