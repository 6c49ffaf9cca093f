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
from .formats import heading

_INDENT = 12
_BARE = re.compile(r"[\w./:+=-]+", re.ASCII)
_READ_BY_A_SHELL = re.compile(r'["$`!%\\]')
"""What cmd or a POSIX shell acts on even between double quotes."""
_BETWEEN_COLUMNS = re.compile(r'; (?=(?:[^"]*"[^"]*")*[^"]*$)')
"""A semicolon that is not inside a header's quotes."""
_LABELS = {"found": "Found", "programme": "Programme", "problem": "Cannot use", "advice": "Advice"}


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
        lines += heading(
            f"{title}, sheet {printable(str(row['sheet']))}" if row["sheet"] else title
        )
        lines += [*_wrapped(row, "found"), *_wrapped(row, "programme")]
        margin = "Columns"
        for account in filter(None, _BETWEEN_COLUMNS.split(str(row["columns"] or ""))):
            lines.append(margin.ljust(_INDENT) + account)
            margin = ""
        if row["command"]:
            lines.append("Command".ljust(_INDENT) + str(row["command"]))
        lines += [*_wrapped(row, "advice"), *_wrapped(row, "problem"), ""]
    if not any(row["command"] for row in rows):
        lines.append("As it stands, this file cannot give estimates.")
    return "\n".join(lines).rstrip("\n") + "\n"


def _wrapped(row: Record, name: str) -> list[str]:
    return textwrap.wrap(
        str(row[name] or ""),
        99,
        initial_indent=_LABELS[name].ljust(_INDENT),
        subsequent_indent=" " * _INDENT,
        break_on_hyphens=False,
        break_long_words=False,
    )
