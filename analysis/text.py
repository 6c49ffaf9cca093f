"""Sentences whose numbers are kept apart from their words, so that reports can translate them."""

import math
from collections.abc import Sequence
from datetime import date
from string import Formatter

from ..inputs.errors import listed
from ..inputs.parsing.dates import date_text
from .display import MISSING, fixed


class Text:
    """An English template, with its values. A value that is a ``str`` is the user's own text.

    A number's format is a count of decimal places; with ``k`` before it for a probability shown per
    1,000, or ``%`` for a share; or ``n`` for a count. A list's is ``and``, ``or`` or a separator.
    Before that, ``l`` starts each item in lower case, and ``L`` each but the first.

    >>> str(Text("{who:and}: {q:k1}, {up:%0} of {n:n}", who=["A", "B"], q=0.08825, up=0.3, n=1e3))
    'A and B: 88.3, 30% of 1,000'
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return Wording().say(self)


Words = Text | str


def joined(parts: Sequence[Words], separator: str = " ") -> Text:
    return Text(f"{{parts:{separator}}}", parts=parts)


class Wording(Formatter):
    """In English. Other languages override the methods but the first two."""

    def say(self, words: Words) -> str:
        if isinstance(words, str):
            return words
        return self.format(self.translated(words.template), **words.values)

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Text | str):
            return self.format_field([value], format_spec) if format_spec else self.say(value)
        if isinstance(value, Sequence):
            kept = {"l": 0, "L": 1}.get(format_spec[:1], len(value))
            items = [self.say(own) for own in value]
            items[kept:] = [item[:1].lower() + item[1:] for item in items[kept:]]
            return self.listed(items, format_spec.lstrip("lL"))
        if isinstance(value, date):
            return self.day(value)
        value = float(value)  # pyright: ignore[reportArgumentType]
        if math.isnan(value):
            return MISSING
        if format_spec == "g":
            return self.number(f"{value:g}")
        if format_spec == "n":
            return self.number(f"{value:,.0f}")
        scale = {"k": 1000, "%": 100}.get(format_spec[0], 1)
        digits = self.number(fixed(scale * value, int(format_spec[-1])))
        return self.percent(digits) if format_spec[0] == "%" else digits

    def translated(self, template: str) -> str:
        return template

    def number(self, english: str) -> str:
        return english

    def day(self, value: date) -> str:
        return date_text(None, value)

    def percent(self, digits: str) -> str:
        return f"{digits}%"

    def listed(self, items: Sequence[str], how: str) -> str:
        if how not in ("and", "or"):
            return how.join(items)
        return listed(items, how, most=len(items))
