"""A language's words, from its catalogue in templates/, and its numbers and lists, from Babel."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from importlib.resources import files

from babel import Locale
from babel.dates import format_date
from babel.lists import format_list
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from .text import Text, Wording, Words


def _spanish_link(how: str, last: str) -> str:
    """Spanish changes "y" to "e" before the sound of i, and "o" to "u" before that of o."""
    start = last.casefold().lstrip("'«")
    if how == "or":
        return "u" if re.match("h?[oó]", start) else "o"
    return "e" if re.match("[ií]|h[ií][^ae]", start) else "y"


@cache
def _catalogue(code: str) -> dict[object, str]:
    if code == "en":
        return {}
    with files("childmort.templates").joinpath(f"{code}.po").open("rb") as stream:
        return {entry.id: str(entry.string) for entry in read_po(stream) if entry.string}


class Language(Wording):
    def __init__(self, code: str) -> None:
        self.code = code
        self._locale = Locale(code)
        self._catalogue = _catalogue(code)
        marks = {".": get_decimal_symbol(self._locale), ",": get_group_symbol(self._locale)}
        self._marks = str.maketrans(marks | {"-": "−"})

    def say(self, words: Words) -> str:
        if not isinstance(words, Text):
            return words
        if self.code == "en" and "-" not in words:  # Only a minus sign would change.
            return str(words)
        return self.filled(self._catalogue.get(words.template, words.template), words.values)

    def number(self, english: str) -> str:
        return english.translate(self._marks)

    def day(self, value: date) -> str:
        return super().day(value) if self.code == "en" else format_date(value, "long", self._locale)

    def percent(self, digits: str) -> str:
        return digits + self._locale.percent_formats[None].suffix[0]

    def listed(self, items: Sequence[str], how: str) -> str:
        if self.code == "en":
            return super().listed(items, how)
        if self.code == "es" and len(items) > 1 and ("and" in how or how == "or"):
            return f"{', '.join(items[:-1])} {_spanish_link(how, items[-1])} {items[-1]}"
        if "and" in how or how == "or":
            return format_list(list(items), "or" if how == "or" else "standard", self._locale)
        if how in (", ", "; ") and any("," in item for item in items):
            how = "; "  # A comma would be lost among the decimal ones.
        if self.code == "fr" and how == "; ":
            how = "\u00a0; "  # French has a space before a semicolon.
        return how.join(items)
