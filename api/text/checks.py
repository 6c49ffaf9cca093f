"""The checks as text to read."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from ...analysis.checks.catalogue import NOT_CHECKED
from ...analysis.rows import Record
from ...words.in_use import shown
from ...words.text import Text
from .formats import heading

_VERDICTS = {
    "plausible": Text("plausible"),
    "inconclusive": Text("inconclusive"),
    "doubtful": Text("DOUBTFUL"),
    NOT_CHECKED: Text("not checked"),
}


def check_text(title: str, rows: Sequence[Record]) -> str:
    headers, lines = list(rows[0]), []
    names = headers[: headers.index("check")]
    for labels, group in groupby(rows, lambda row: [str(row[name]) for name in names]):
        checks = list(group)
        lines += heading(", ".join([title, *labels]))
        for row in checks:
            if row["verdict"] != NOT_CHECKED:
                expected = Text("Expected: {expected:l}.", expected=row["expected"])
                lines += _wrapped(expected, _VERDICTS[str(row["verdict"])])
                lines += [*_wrapped(row["figure"]), *_wrapped(row["meaning"]), ""]
        for row in checks:
            if row["verdict"] == NOT_CHECKED:
                said = Text(
                    "{expected}. {meaning}", expected=row["expected"], meaning=row["meaning"]
                )
                lines += _wrapped(said, _VERDICTS[NOT_CHECKED])
        lines.append("")
    footnote = Text(
        "Mortality is in deaths per 1,000. No single check proves the data right or wrong."
    )
    return "\n".join([*lines, shown(footnote)]) + "\n"


def _wrapped(words: object, margin: str = "") -> list[str]:
    assert isinstance(words, str)
    indent = 2 + max(len(shown(verdict)) for verdict in _VERDICTS.values())
    return textwrap.wrap(
        shown(words),
        99,
        initial_indent=shown(margin).ljust(indent),
        subsequent_indent=" " * indent,
        break_on_hyphens=False,
    )
