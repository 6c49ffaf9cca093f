"""The one way to mark a sentence for translation."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from string import Formatter
from typing import Any, Self

from .numbers import MISSING, day_text, fixed


class Text(str):
    """A sentence in English, which remembers its template and its values.

    It is a ``str``, so programs read it as English. Where it is shown to a person, a ``Wording``
    says it again in her language. Anything that makes a new ``str`` of it, such as an f-string,
    ``+`` or ``join``, leaves the English alone. So a ``Text`` goes into another as a value.

    A value that is a plain ``str`` is the user's own text, and is never translated. A number
    without a format is spelt as in Python, as a row's number or a year should be.

    The format of a number is its count of decimal places. With ``k`` before the count, it is a
    probability, shown per 1,000. With ``%`` before the count, it is a share. The format ``n`` is
    for a count, and ``g`` shows as many digits as the number needs.

    The format of a list is ``and``, ``or`` or a separator. With ``l`` before that, each item starts
    in lower case. With ``L``, each item but the first does.

    >>> Text("{who:and}: {q:k1}, {up:%0} of {n:n}", who=["A", "B"], q=0.08825, up=0.3, n=1e3)
    'A and B: 88.3, 30% of 1,000'
    """

    __slots__ = ("template", "values")
    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        text = super().__new__(cls, ENGLISH.filled(template, values))
        text.template, text.values = template, values
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        return (self.template,), self.values

    def __getstate__(self) -> object:
        """The oldest protocols of pickle refuse a class with slots unless it has this method."""
        return super().__getstate__()


Words = Text | str


def joined(parts: Iterable[Words], separator: str = " ") -> Text:
    """As ``separator.join(parts)``."""
    return Text(f"{{parts:{separator}}}", parts=list(parts))


def listed(items: Sequence[Words], last: str = "and", most: int = 12) -> Text:
    """The items with commas between them, and "and" or "or" before the last."""
    shown = list(items[:most])
    if len(items) == most + 1:
        shown.append(Text("1 more"))
    elif len(items) > most:
        shown.append(Text("{count} more", count=len(items) - most))
    return joined(shown, last)


def replaced(words: Words, old: str, new: str) -> Words:
    """As ``words.replace(old, new)``, but only in the user's own text.

    >>> replaced(Text("{name} is empty", name="data/is.csv"), "data/is", "is").values
    {'name': 'is.csv'}
    """

    def within(value: object) -> object:
        if isinstance(value, list | tuple):
            return [within(item) for item in value]
        return replaced(value, old, new) if isinstance(value, str) else value

    if old not in words:
        return words
    if not isinstance(words, Text):
        return words.replace(old, new)
    return Text(words.template, **{name: within(value) for name, value in words.values.items()})


@cache
def _pieces(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


class Wording:
    """Says a text in English. Another language overrides ``say``, and ``number`` onwards."""

    code = "en"

    def say(self, words: Words) -> str:
        return words

    def filled(self, template: str, values: dict[str, Any]) -> str:
        said = ""
        for literal, name, form, _ in _pieces(template):
            said += literal
            if name:
                said += self._value(values[name], form or "")
        return said

    def _value(self, value: Any, form: str) -> str:  # noqa: ANN401
        if isinstance(value, str):
            return self._list([value], form) if form else self.say(value)
        if isinstance(value, list | tuple):
            return self._list(value, form)
        if isinstance(value, date):
            return self.day(value)
        return self._number(float(value), form) if form else str(value)

    def _list(self, values: Sequence[Words], form: str) -> str:
        items = [self.say(value) for value in values]
        if form.startswith(("l", "L")):
            first = 0 if form.startswith("l") else 1
            items[first:] = [item[:1].lower() + item[1:] for item in items[first:]]
        return self.listed(items, form.lstrip("lL"))

    def _number(self, value: float, form: str) -> str:
        if math.isnan(value):
            return MISSING
        if form == "g":
            return self.number(f"{value:g}")
        if form == "n":
            return self.number(f"{value:,.0f}")
        places = int(form[-1])
        if form.startswith("k"):
            return self.number(fixed(1000 * value, places))
        if form.startswith("%"):
            return self.percent(self.number(fixed(100 * value, places)))
        return self.number(fixed(value, places))

    def number(self, english: str) -> str:
        return english

    def day(self, value: date) -> str:
        return day_text(value)

    def percent(self, digits: str) -> str:
        return f"{digits}%"

    def listed(self, items: Sequence[str], how: str) -> str:
        if how not in ("and", "or"):
            return how.join(items)
        return f" {how} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


ENGLISH = Wording()
