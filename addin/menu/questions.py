"""What the commands ask of the user."""

import re

from ...inputs import InputError
from ...inputs.parsing.dates import read_date
from ...words.in_use import LANGUAGES
from ...words.text import Text
from .host import Host

_OPTION = re.compile(r"""(?<![\w-])--[a-z-]+(?: '[^']*'| "[^"]*")?""")
_WORD = re.compile(r"""'([^']*)'(?!\S)|"([^"]*)"|(\S+)""")
"""Unlike a shell, this keeps apostrophes and the backslashes of a path."""
_LANGUAGE_NAMES = "en = English, fr = français, es = español, pt = português"


class Cancelled(Exception):
    """The user has closed a question."""


def ask(host: Host, question: Text, default: str = "") -> tuple[str, list[str]]:
    """The answer, and any options of the command line that were typed after it."""
    typed = host.ask(host.language.say(question), default)
    if typed is None:
        raise Cancelled
    answer, dashes, rest = f" {typed}".partition(" --")
    words = _WORD.findall(dashes + rest)
    return answer.strip(), ["".join(word) for word in words]


def ask_date(host: Host) -> list[str]:
    question = Text(
        "Date of the census or survey, such as 1973-12-08. Leave it empty if the table has a date "
        "column."
    )
    day = ""
    while True:
        day, options = ask(host, question, day)
        if not day:
            return options
        try:
            read_date("date", day)
        except InputError as error:
            host.tell(str(error), failed=True)
        else:
            return [f"--date={day}", *options]


def ask_title(host: Host) -> list[str]:
    title, options = ask(host, Text("Name of the country or population, for the cover"))
    return [f"--title={title}", *options] if title else options


def ask_language(host: Host) -> list[str]:
    question = Text("Language of the report: {languages}", languages=_LANGUAGE_NAMES)
    while True:
        answer, options = ask(host, question, host.language.code)
        code = answer[:2].lower().replace("po", "pt")
        if code in LANGUAGES:
            return [f"--lang={code}", *options]


def ask_remedy(host: Host, error: str) -> list[str]:
    """A message may name an option as its remedy, and here there is no command line to type on."""
    suggested = _OPTION.findall(error.partition(". ")[2])
    if suggested:
        question = Text("To try again, type the option that the message named.")
        if options := ask(host, question, suggested[0])[1]:
            return options
    raise Cancelled


def with_hint(host: Host, message: str) -> str:
    if not _OPTION.search(message):
        return message
    hint = Text("To give an option, run the command again and type it after any answer.")
    return f"{message}\n\n{host.language.say(hint)}"
