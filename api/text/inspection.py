"""What a file holds as text to read, with commands to copy."""

import os
import re
import shlex
import textwrap
from collections.abc import Mapping, Sequence

from ...analysis.rows import Record
from ...inputs.errors import printable
from ...inputs.parsing.headers import header_key
from ...inputs.surfaces import Surface
from ...words.in_use import shown
from ...words.text import Text
from .formats import heading

_BARE = re.compile(r"[\w./:+=-]+", re.ASCII)
_READ_BY_A_SHELL = re.compile(r'["$`!%\\]')
"""What cmd or a POSIX shell acts on even between double quotes."""
_BETWEEN_COLUMNS = re.compile(r'\s?; (?=(?:[^"]*"[^"]*")*[^"]*$)')
"""A semicolon that is not inside a header's quotes."""
_LABELS = {
    "found": Text("Found"),
    "programme": Text("Programme"),
    "columns": Text("Columns"),
    "command": Text("Command"),
    "problem": Text("Cannot use"),
    "advice": Text("Advice"),
}


def command_line(command: str, file: str, settings: Mapping[str, Sequence[str]]) -> str:
    words = ["childmort", command, f"./{file}" if file.startswith("-") and file != "-" else file]
    for name, values in settings.items():
        for value in values:
            option = Surface().spell(name, ())
            words += [option, _plainer(value) if name in ("by", "column") else value]
    return " ".join(map(_for_any_shell, words))


def _plainer(header: str) -> str:
    """A header without the signs that a shell reads, if it still names the same column."""
    plainer = " ".join(_READ_BY_A_SHELL.sub(" ", header).split())
    return plainer if header_key(plainer) == header_key(header) else header


def _for_any_shell(word: str) -> str:
    """Double quotes serve in cmd and in a POSIX shell. Where they cannot, this system's do."""
    if _BARE.fullmatch(word):
        return word
    if os.name != "nt" and set(_READ_BY_A_SHELL.findall(word)) - {"%"}:
        return shlex.quote(word)
    return '"' + word.replace('"', '""') + '"'


def inspection_text(title: str, rows: Sequence[Record]) -> str:
    lines = []
    for row in rows:
        place = title
        if row["sheet"]:
            place = Text(
                "{source}, sheet {sheet}", source=title, sheet=printable(str(row["sheet"]))
            )
        lines += heading(shown(place))
        lines += [*_wrapped(row, "found"), *_wrapped(row, "programme")]
        margin = _margin("columns")
        for account in filter(None, _BETWEEN_COLUMNS.split(_said(row, "columns"))):
            lines.append(margin + account)
            margin = " " * len(margin)
        if row["command"]:
            lines.append(_margin("command") + str(row["command"]))
        lines += [*_wrapped(row, "advice"), *_wrapped(row, "problem"), ""]
    if not any(row["command"] for row in rows):
        lines.append(shown(Text("As it stands, this file cannot give estimates.")))
    return "\n".join(lines).rstrip("\n") + "\n"


def _said(row: Record, name: str) -> str:
    words = row[name]
    return shown(words) if isinstance(words, str) else ""


def _margin(name: str) -> str:
    width = 2 + max(len(shown(label)) for label in _LABELS.values())
    return shown(_LABELS[name]).ljust(width)


def _wrapped(row: Record, name: str) -> list[str]:
    margin = _margin(name)
    return textwrap.wrap(
        _said(row, name),
        99,
        initial_indent=margin,
        subsequent_indent=" " * len(margin),
        break_on_hyphens=False,
        break_long_words=False,
    )
