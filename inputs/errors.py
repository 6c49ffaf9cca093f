"""The one exception that a user's mistake raises."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..words.in_use import shown
from ..words.text import Text, Words, listed

_CORRECT_IT = Text("Correct it")


class SettingWords(Text):
    """The words for a setting, such as ``--mean-age``, which remember the setting's name."""

    name: str


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, the cause and the remedy.

    Attributes
    ----------
    place
        The file, cell, column or setting that is at fault.
    cause
        What is wrong there.
    remedy
        What to do about it.
    setting
        If the place is a setting, its name in Python, such as ``"mean_age"``. Otherwise None.

    Examples
    --------
    >>> from childmort.inputs import InputError, read_example
    >>> try:
    ...     read_example("atlantis")
    ... except InputError as error:
    ...     print(error.setting, error.cause, sep=": ")
    example: 'atlantis' is not known
    """

    def __init__(self, place: str, cause: str, remedy: str) -> None:
        super().__init__(place, cause, remedy)
        self.place, self.cause, self.remedy = place, cause, remedy
        self.setting = place.name if isinstance(place, SettingWords) else None

    def __str__(self) -> str:
        return shown(message_of(self))


def message_of(error: Exception) -> Words:
    """What an error says, in a form that can still be translated."""
    if isinstance(error, InputError):
        return Text(
            "{place}: {cause}. {remedy}.", place=error.place, cause=error.cause, remedy=error.remedy
        )
    if len(error.args) == 1 and isinstance(error.args[0], Text):
        return error.args[0]
    return str(error)


def remark(place: str, cause: str) -> Text:
    """A warning or an account about a place. The cause has no full stop."""
    return Text("{place}: {cause}.", place=place, cause=cause)


def or_else(one: str, other: str) -> Text:
    """Two remedies in one sentence."""
    return Text("{one}, or {other}", one=one, other=other)


@contextmanager
def blaming(place: str, remedy: str = _CORRECT_IT) -> Iterator[None]:
    """Turns calc's refusal of a value into an error that names where the user gave it."""
    try:
        yield
    except InputError:
        raise
    except ValueError as error:
        raise InputError(place, message_of(error), remedy) from None


def choose(place: str, value: object, choices: Sequence[str]) -> str:
    """One of the choices, however it was capitalised or spaced."""
    choice = "-".join(str(value).lower().replace("_", " ").split())
    if choice not in choices:
        cause = Text("{value} is not known", value=quoted(value))
        raise InputError(place, cause, Text("Use {choices}", choices=listed(choices, "or")))
    return choice


def quoted(value: object) -> str:
    """A user's text inside a message: short, on one line, and harmless in a terminal."""
    text = printable(str(value))
    return f"'{text[:37]}...'" if len(text) > 40 else f"'{text}'"


def printable(text: str) -> str:
    """The text on one line, with single spaces and no control characters."""
    text = " ".join(text.split())
    if text.isprintable():
        return text
    # Persian and the Indic scripts spell with the zero-width joiners.
    return "".join(c for c in text if c.isprintable() or c in "\u200c\u200d").strip()
