"""The checks as text to read."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from ...analysis.checks.catalogue import NOT_CHECKED
from ...analysis.rows import Record
from .formats import heading

_INDENT = 14


def check_text(title: str, rows: Sequence[Record]) -> str:
    headers, lines = list(rows[0]), []
    names = headers[: headers.index("check")]
    for labels, group in groupby(rows, lambda row: [str(row[name]) for name in names]):
        checks = list(group)
        lines += heading(", ".join([title, *labels]))
        for row in checks:
            if row["verdict"] != NOT_CHECKED:
                verdict = str(row["verdict"])
                verdict = verdict.upper() if verdict == "doubtful" else verdict
                lines += _wrapped(verdict, f"Expected: {_uncapitalised(row['expected'])}.")
                lines += [*_wrapped("", str(row["figure"])), *_wrapped("", str(row["meaning"])), ""]
        for row in checks:
            if row["verdict"] == NOT_CHECKED:
                lines += _wrapped("not checked", f"{row['expected']}. {row['meaning']}")
        lines.append("")
    lines.append(
        "Mortality is in deaths per 1,000. No single check proves the data right or wrong."
    )
    return "\n".join(lines) + "\n"


def _uncapitalised(text: object) -> str:
    return str(text)[0].lower() + str(text)[1:]


def _wrapped(margin: str, text: str) -> list[str]:
    indent = margin.ljust(_INDENT)
    return textwrap.wrap(
        text, 99, initial_indent=indent, subsequent_indent=" " * _INDENT, break_on_hyphens=False
    )
