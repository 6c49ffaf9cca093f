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

    The format of a number is its count of decimal places. With ``k`` before the count, it is a
    probability, shown per 1,000. With ``%`` before the count, it is a share. The format ``n`` is
    for a count, and ``g`` shows as many digits as the number needs.

    The format of a list is ``and``, ``or`` or a separator. With ``l`` before that, each item starts
    in lower case. With ``L``, each item but the first does.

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
    """Says a text in English. Another language overrides ``translated`` and those after it."""

    def say(self, words: Words) -> str:
        if isinstance(words, str):
            return words
        return self.format(self.translated(words.template), **words.values)

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Text | str):
            return self._format_list([value], format_spec) if format_spec else self.say(value)
        if isinstance(value, Sequence):
            return self._format_list(value, format_spec)
        if isinstance(value, date):
            return self.day(value)
        return self._format_number(float(value), format_spec)  # pyright: ignore[reportArgumentType]

    def _format_list(self, values: Sequence[Words], format_spec: str) -> str:
        items = [self.say(value) for value in values]
        if format_spec.startswith(("l", "L")):
            first = 0 if format_spec.startswith("l") else 1
            items[first:] = [item[:1].lower() + item[1:] for item in items[first:]]
        return self.listed(items, format_spec.lstrip("lL"))

    def _format_number(self, value: float, format_spec: str) -> str:
        if math.isnan(value):
            return MISSING
        if format_spec == "g":
            return self.number(f"{value:g}")
        if format_spec == "n":
            return self.number(f"{value:,.0f}")
        places = int(format_spec[-1])
        if format_spec.startswith("k"):
            return self.number(fixed(1000 * value, places))
        if format_spec.startswith("%"):
            return self.percent(self.number(fixed(100 * value, places)))
        return self.number(fixed(value, places))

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
