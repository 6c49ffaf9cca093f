"""A table in which each age is given once, and heads the rows of its parts."""

from collections.abc import Sequence
from dataclasses import replace

from ..parsing.ages import is_no_age
from ..parsing.numbers import is_number
from .frame import Frame, Spot
from .naming import TOTAL, label_name

_FEWEST_AGES = 4


def with_ages_in_each_row(frame: Frame) -> Frame:
    """The parts' names may stand below the age or beside it. Other frames come back as they are."""
    if len(frame.aged) == len(frame.rows):
        return frame
    runs: list[list[Sequence[Spot]]] = []
    for row in frame.rows:
        if frame.has_age(row):
            runs.append([row])
        elif runs:
            runs[-1].append(row)
    if len(runs) < _FEWEST_AGES or len(runs[0]) < 2 or not _is_counted(runs[0][1]):
        return frame
    size, beside = len(runs[0]), not runs[0][1][frame.ages].text
    column, first_named = (frame.ages + 1, 0) if beside else (frame.ages, 1)
    if column == len(frame.headers):
        return frame
    names = [row[column].text for row in runs[0][first_named:]]
    if not all(names) or any(map(is_number, names)) or any(len(run) != size for run in runs[:-1]):
        return frame
    if any([row[column].text for row in run[first_named:size]] != names for run in runs):
        return frame

    rows = []
    for run in runs:
        age = run[0][frame.ages]
        for place, row in enumerate(run[:size]):
            cells = list(row)
            if not beside:
                cells.append(row[column] if place else age.holding(TOTAL))
            cells[frame.ages] = row[frame.ages].holding(age.value)
            if _is_counted(cells[frame.ages + 1 :]):
                rows.append(cells)
    # The totals and the notes around the table are kept, so that they are listed as left out.
    above = [row for row in frame.rows if row[frame.ages].row < runs[0][0][frame.ages].row]
    for row in (*above, *runs[-1][size:]):
        if is_no_age(row[frame.ages].text) or not _is_counted(row):
            rows.append(row if beside else [*row, row[frame.ages].holding(None)])

    headers = list(frame.headers) if beside else [*frame.headers, ()]
    part = column if beside else len(frame.headers)
    if not headers[part]:
        headers[part] = (label_name(frame.name(frame.ages), names, frame.top_headers),)
    return replace(frame, headers=headers, rows=rows, parts=(part,))


def _is_counted(row: Sequence[Spot]) -> bool:
    return any(is_number(cell.value) for cell in row)
