"""A table in which each age is given once, and heads the rows of its parts."""

from collections.abc import Sequence
from dataclasses import replace

from ..parsing.ages import is_no_age, span_of
from ..parsing.numbers import is_number
from .frame import Frame, Spot
from .naming import TOTAL, label_name

_FEWEST_AGES = 4


def with_ages_in_each_row(frame: Frame) -> Frame:
    """Their names may stand below the age or beside it. Any other frame comes back as it is."""
    runs: list[list[list[Spot]]] = []
    for row in frame.rows:
        if span_of(row[frame.ages].text):
            runs.append([[*row]])
        elif runs:
            runs[-1].append([*row])
    if len(runs) < _FEWEST_AGES or len(runs[0]) < 2 or not _is_counted(runs[0][1]):
        return frame
    size, beside = len(runs[0]), not runs[0][1][frame.ages].text
    column = frame.ages + beside
    if column == len(frame.headers):
        return frame
    names = [row[column].text for row in runs[0][not beside :]]
    if not all(names) or any(map(is_number, names)) or any(len(run) != size for run in runs[:-1]):
        return frame
    if any([row[column].text for row in run[not beside : size]] != names for run in runs):
        return frame
    rows = []
    for run in runs:
        age = run[0][frame.ages]
        for place, row in enumerate(run[:size]):
            row += [] if beside else [row[column] if place else age._replace(value=TOTAL)]
            row[frame.ages] = row[frame.ages]._replace(value=age.value)
            rows += [row] * _is_counted(row[frame.ages + 1 :])
    # So that the totals and the notes around them are listed as left out.
    first = runs[0][0][frame.ages].row
    for row in (*(row for row in frame.rows if row[frame.ages].row < first), *runs[-1][size:]):
        if is_no_age(row[frame.ages].text) or not _is_counted(row):
            rows.append([*row, *[row[frame.ages]._replace(value=None)] * (not beside)])
    headers, part = list(frame.headers), column if beside else len(frame.headers)
    if not (beside and headers[part]):
        taken = [own[0] for own in headers if own]
        headers[part : part + 1] = [(label_name(frame.name(frame.ages), names, taken),)]
    return replace(frame, headers=headers, rows=rows, parts=(part,))


def _is_counted(row: Sequence[Spot]) -> bool:
    return any(is_number(cell.value) for cell in row)
