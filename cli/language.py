"""The option --lang, which every command has, and mistakes of usage in that language."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import Annotated, Any

from typer import BadParameter, Option

from ..inputs.errors import InputError, choose, printable, quoted
from ..inputs.surfaces import setting
from ..words.in_use import LANGUAGES, VARIABLE, language_in_use
from ..words.text import Text, listed

_Lang = Annotated[
    str | None,
    Option(
        "--lang",
        metavar="CODE",
        help=f"The language of messages: en, fr, es or pt. Default: {VARIABLE}, else en.",
    ),
]
_UsageError: Any = BadParameter.__base__
"""Typer has no public name for it."""


def language_asked(words: Sequence[str]) -> str | None:
    """It is looked for before the command line is parsed, since parsing it may fail."""
    asked = ""
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word == "--lang":
            asked = following
        elif word.startswith("--lang="):
            asked = word.removeprefix("--lang=")
    asked = asked.strip().lower()
    return asked if asked in LANGUAGES else None


def with_lang(command: Callable[..., None]) -> Callable[..., None]:
    """A command that writes a document in a language has the option already, as a setting."""
    signature = inspect.signature(command)
    if "lang" in signature.parameters:
        return command

    @wraps(command, assigned=("__name__", "__doc__"))
    def run(*, lang: str | None, **options: object) -> None:
        if lang is not None:
            choose(setting("lang"), lang, LANGUAGES)
        command(**options)

    lang = inspect.Parameter("lang", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Lang)
    parameters = [*signature.parameters.values(), lang]
    vars(run)["__signature__"] = signature.replace(parameters=parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


@contextmanager
def usage_in_language(command: str) -> Iterator[None]:
    """Typer speaks English alone. In another language, its errors are replaced by ours."""
    try:
        yield
    except _UsageError as error:
        if language_in_use() == "en" or not (cause := _cause_of(error)):
            raise
        remedy = Text("For help, run '{command} --help'", command=command)
        if similar := getattr(error, "possibilities", None):
            remedy = Text("Perhaps you meant {options}", options=listed(sorted(similar), "or"))
        raise InputError(command, cause, remedy) from None


def _cause_of(error: Any) -> Text | None:  # noqa: ANN401
    kind = type(error).__name__
    if kind == "MissingParameter":
        return Text("{option} is missing", option=error.param.opts[0])
    if kind == "NoSuchOption":
        return Text("there is no option {option}", option=printable(error.option_name))
    if kind == "BadOptionUsage" and "requires" in error.message:
        return Text("{option} needs a value", option=error.option_name)
    if kind == "BadParameter" and "valid int" in error.message:
        return Text("{option} needs a whole number", option=error.param.opts[0])
    if kind == "BadParameter" and re.search("valid (float|number)", error.message):
        return Text("{option} needs a number, such as 2.5", option=error.param.opts[0])
    if error.message.startswith("Got unexpected extra argument"):
        extra = error.message.partition(" (")[2].removesuffix(")")
        return Text("{words} was not expected", words=quoted(extra))
    if error.message.startswith("No such command"):
        return Text("there is no such command")
    return None
