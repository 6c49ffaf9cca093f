"""What a table function finds, and the cells that show it."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..analysis.rows import Record
from ..inputs.errors import InputError, quoted
from ..inputs.parsing.headers import header_key
from ..words.text import Text
from .messages import LONGEST_TEXT, of_a_range, shortened

Value = str | float
Result = list[list[Value]]

SEE_WARNINGS = "see-warnings"
_ROUTINE = re.compile(r": left out rows? \d|was read as the start of that year|ends before ages")
"""A row of totals, a bare year or a short table raises no flag: formulas test for empty flags."""


@dataclass(frozen=True)
class Listed:
    rows: Sequence[Record]
    first: str
    """The first column after the labels of the groups."""
    warnings: Sequence[str] = ()
    from_reading: Sequence[str] = ()
    """Those of the warnings that no flag stands for."""

    @cached_property
    def doubted(self) -> bool:
        return not all(map(_ROUTINE.search, self.from_reading))

    def doubting(self, warning: str) -> "Listed":
        return replace(
            self, warnings=[*self.warnings, warning], from_reading=[*self.from_reading, warning]
        )


def as_cells(found: Listed, usual: Sequence[str], wanted: Sequence[str] | None) -> Result:
    keys = [header_key(name) for name in wanted or ()]
    if keys == ["warnings"]:
        texts = map(of_a_range, dict.fromkeys(found.warnings))
        lines = [line for text in texts for line in textwrap.wrap(text, LONGEST_TEXT)]
        return [["warnings"], *([line] for line in lines or ["None."])]
    every = list(found.rows[0])
    if keys == ["all"]:
        columns = every
    elif wanted:
        columns = [_named(name, every) for name in wanted]
    else:
        labels = every[: every.index(found.first)]
        parting = [n for n in ("census_date", "sex") if len({r.get(n) for r in found.rows}) > 1]
        columns = list(dict.fromkeys([*labels, *(n for n in parting if n not in usual), *usual]))
    return [[*columns], *([_cell(row, name, found) for name in columns] for row in found.rows)]


def _named(name: str, every: Sequence[str]) -> str:
    for column in every:
        if header_key(column) == header_key(name):
            return column
    raise InputError(
        "columns",
        Text("there is no column {value}", value=quoted(name)),
        Text('Give "all" to see them'),
    )


def _cell(row: Record, name: str, found: Listed) -> Value:
    value = row.get(name)
    if name == "flags" and found.doubted:
        value = ";".join(filter(None, [str(value), SEE_WARNINGS]))
    if isinstance(value, str):
        return shortened(str(value))
    return "" if value is None else float(value)
