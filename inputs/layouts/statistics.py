"""A row for each statistic, as SPSS's Means writes it, or as a sample's errors are published."""

from collections.abc import Sequence
from dataclasses import replace

from ...words.text import Text
from ..errors import InputError, quoted
from ..parsing.meanings import meaning_of
from ..parsing.numbers import possible_numbers
from ..parsing.vocabulary import STATISTICS
from ..parsing.words import plain
from .frame import CORNER, Frame, Spot

_STATISTIC_OF = {word: name for name, words in STATISTICS.items() for word in words}
_Rows = dict[str, Sequence[Spot]]
"""For each statistic, its row."""


def with_one_row_for_statistics(frame: Frame) -> Frame:
    """Each age gets one row, with a column for each statistic that is of use."""
    column = next((c for c in range(len(frame.headers)) if _names_statistics(frame, c)), None)
    if column is None:
        return _with_women_from_sizes(frame)
    if "Estimate" in _statistics_in(frame, column):
        return _estimates_alone(frame, column)
    runs: list[tuple[Sequence[Spot], _Rows]] = []
    first = ""
    for row in frame.rows:
        word = plain(row[column].text)
        first = first or (word if word in _STATISTIC_OF else "")
        if word == first or word not in _STATISTIC_OF or not runs:
            runs.append((row, {}))
        runs[-1][1].setdefault(_STATISTIC_OF.get(word, ""), row)
    present = {name for _, rows in runs for name in rows}
    useful = [name for name in ("Mean", "Sum", "N") if name in present]
    counts = range(column + 1, len(frame.headers))
    headers = [*frame.headers[:column]]
    for count in counts:
        stack = frame.headers[count]
        headers += [(*stack, name) for name in useful]
    rows = [
        [*start[:column], *(rows.get(name, start)[c] for c in counts for name in useful)]
        for start, rows in runs
    ]
    return _with_women_from_sizes(replace(frame, headers=headers, rows=rows))


def _statistics_in(frame: Frame, column: int) -> set[str | None]:
    words = {plain(row[column].text) for row in frame.rows[:CORNER]} - {""}
    return {_STATISTIC_OF.get(word) for word in words}


def _names_statistics(frame: Frame, column: int) -> bool:
    names = _statistics_in(frame, column)
    has_means = column > frame.ages and bool(names & {"Mean", "Sum"})
    return None not in names and len(names) > 1 and (has_means or "Estimate" in names)


def _estimates_alone(frame: Frame, column: int) -> Frame:
    """Without the rows of errors and limits. The statistic may be named once for its block."""
    rows, name = [], None
    for row in frame.rows:
        name = _STATISTIC_OF.get(plain(row[column].text), name)
        if name in (None, "Estimate"):
            rows.append(row)
    return replace(frame, rows=rows)


def _with_women_from_sizes(frame: Frame) -> Frame:
    """Beside the mean or the sum of children, N is the number of women who gave an answer."""
    names = [_STATISTIC_OF.get(plain(s[-1])) if len(s) > 1 else None for s in frame.headers]
    summed = {
        s[:-1] for s, name in zip(frame.headers, names, strict=True) if name in ("Mean", "Sum")
    }
    sizes = [
        column
        for column, stack in enumerate(frame.headers)
        if names[column] == "N" and stack[:-1] in summed and meaning_of(stack[:-1]).role
    ]
    meanings = [meaning_of(stack) for stack in frame.headers]
    if not sizes or any(meaning.role == "women" for meaning in meanings):
        return frame
    for row in frame.aged:
        for size in sizes[1:]:
            if {*possible_numbers(row[size].value)} != {*possible_numbers(row[sizes[0]].value)}:
                cause = Text(
                    "this N is not that of {header}", header=quoted(frame.headers[sizes[0]][-2])
                )
                remedy = Text(
                    "Tabulate the same women for both, with 0 survivors for the childless"
                )
                raise InputError(frame.grid.place(row[size].row, row[size].column), cause, remedy)
    headers = list(frame.headers)
    for column, name in enumerate(names):
        if name == "Other" or column in sizes:
            headers[column] = ("N",) if column == sizes[0] else ()
    return replace(frame, headers=headers)
