"""One block of rows for each area: under a heading, or beside a label that is given once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...words.text import Text
from ..errors import InputError, quoted
from ..parsing.ages import is_no_age, span_of
from ..parsing.meanings import meaning_of
from ..parsing.numbers import is_number, possible_numbers
from ..parsing.phrases import header_of, is_age_header, is_date_header, is_sex_header
from ..parsing.roles import COUNT_ROLES
from ..parsing.vocabulary import CONTINUED
from ..parsing.words import plain
from .frame import Frame, Spot, is_note
from .levels import Headings, Sizes
from .naming import TOTAL, are_usual_parts, label_name, labels_of
from .nested import with_ages_in_each_row
from .statistics import with_one_row_for_statistics

_CONTINUED = re.compile(rf"\b({CONTINUED})\W*$")
_Row = Sequence[Spot]


class _Block(NamedTuple):
    headings: list[Spot]
    rows: list[_Row]


def with_blocks(frame: Frame) -> Frame:
    """Give each row the labels of its block, in columns of their own."""
    frame = with_one_row_for_statistics(_without_repeated_headers(frame))
    frame = _filled_down(with_ages_in_each_row(frame))
    return _under_headings(frame) if _has_repeats(frame, _label_columns(frame)) else frame


def _without_repeated_headers(frame: Frame) -> Frame:
    """Each page may repeat the headers. Other headers start another table, which is not ours."""
    if len(frame.aged) == len(frame.rows):
        return frame
    grid, rows, other = frame.grid, [], None
    counted = [c for c in range(len(frame.headers)) if frame.holds_numbers(c)]
    headers = {tuple(grid.text(row, column) for column in counted) for row in frame.band}
    for row in frame.rows:
        if frame.has_age(row):
            if other:
                cause = Text("another table starts here, under other headers")
                remedy = Text("Give each a sheet or file of its own")
                raise InputError(grid.place(other.row, other.column), cause, remedy)
            rows.append(row)
            continue
        texts = tuple(row[column].text for column in counted)
        if any(texts) and texts in headers:
            # Its own first cell may name the block.
            if not is_age_header(row[frame.ages].text):
                rows.append(
                    [cell.holding(None) if cell.column in counted else cell for cell in row]
                )
            continue
        if sum(bool(header_of(text).tags) for text in texts if not is_number(text)) > 1:
            other = row[counted[0]]
        rows.append(row)
    return replace(frame, rows=rows)


def _label_columns(frame: Frame) -> list[int]:
    return [
        column
        for column in range(len(frame.headers))
        if column != frame.ages
        and not (frame.holds_numbers(column) and meaning_of(frame.headers[column]).role)
        and 3 * len(frame.values(column)) <= len(frame.aged)
    ]


def _has_repeats(frame: Frame, labels: Sequence[int]) -> bool:
    keys = set(zip(*map(frame.texts, (frame.ages, *labels)), strict=True))
    return len(keys) < len(frame.aged)


def _filled_down(frame: Frame) -> Frame:
    """A label in merged cells stands in the first of its rows alone."""
    sparse = [
        column
        for column in range(len(frame.headers))
        if (column < frame.ages or _is_date_or_sex(frame.name(column)))
        and 2 * sum(map(bool, frame.texts(column))) < len(frame.aged)
        and any(_is_label(row[column]) for row in frame.rows)
    ]
    if not sparse:
        return frame
    for column in sparse:
        frame = _with_labels_on_top(frame, column)
    rows, current = [], {}
    for row in frame.rows:
        labelled = [column for column in sparse if _is_label(row[column])]
        for column in labelled:
            current[column] = row[column]
            # A new region starts with its total, until a district is named.
            for inner in sparse:
                if inner > column and not _is_date_or_sex(frame.name(inner)):
                    current[inner] = row[inner].holding(TOTAL)
        if row[frame.ages].text:
            rows.append([current.get(cell.column, cell) for cell in row])
        # A block's name may share its row with the totals of all ages, which are dropped.
        elif not labelled and any(cell.text for cell in row if cell.column not in sparse):
            rows.append(row)
    filled = replace(frame, rows=rows)
    dense = [column for column in _label_columns(filled) if column not in sparse]
    if not _has_repeats(filled, dense):
        return filled
    parts = [column for column in sparse if len(filled.values(column)) > 1]
    for column in parts:
        if not filled.headers[column]:
            headers = list(filled.headers)
            headers[column] = _header_for(filled, filled.values(column))
            filled = replace(filled, headers=headers)
    return replace(filled, parts=(*frame.parts, *parts))


def _with_labels_on_top(frame: Frame, column: int) -> Frame:
    """A label that is centred beside its block, in cells that are not merged, goes to its top."""
    blocks: list[list[int]] = [[]]
    seen: set[str] = set()
    for place, row in enumerate(frame.rows):
        if not frame.has_age(row):
            if _is_label(row[column]) and row[frame.ages].text:
                return frame
            continue
        if row[frame.ages].text in seen:
            blocks.append([])
            seen = set()
        seen.add(row[frame.ages].text)
        blocks[-1].append(place)
    labelled = [[place for place in block if frame.rows[place][column].text] for block in blocks]
    if any(len(places) != 1 for places in labelled) or labelled[0][0] == blocks[0][0]:
        return frame
    rows = [list(row) for row in frame.rows]
    for (top, *_), (middle,) in zip(blocks, labelled, strict=True):
        rows[top][column], rows[middle][column] = rows[middle][column], rows[top][column]
    return replace(frame, rows=rows)


def _is_label(cell: Spot) -> bool:
    return bool(cell.text) and not is_note(cell.text)


def _header_for(frame: Frame, labels: Sequence[str]) -> tuple[str]:
    return (label_name(frame.name(frame.ages), labels, frame.top_headers),)


def _is_date_or_sex(header: str) -> bool:
    return is_date_header(header) or is_sex_header(header)


def _heading(frame: Frame, row: _Row) -> Spot | None:
    cell = row[frame.ages] if row[frame.ages].text else next((c for c in row if c.text), None)
    if (
        cell is None
        or span_of(cell.text)
        or is_note(cell.text)
        or _CONTINUED.search(plain(cell.text))
    ):
        return None
    if cell.text.startswith("AREA # "):  # REDATAM's code, with the name beside it.
        return next((other for other in row if other.text and other is not cell), cell)
    worded = header_of(cell.text).year or (
        any(map(str.isalpha, cell.text)) and not is_number(cell.text)
    )
    # A mistyped age is no heading.
    return cell if worded and not re.search(r"\b\d\d ?\D{1,3} ?\d\d\b", cell.text) else None


def _under_headings(frame: Frame) -> Frame:
    blocks = [_Block([], [])]
    for row in frame.rows:
        cell = _heading(frame, row)
        if cell and (not is_no_age(cell.text) or _heads_a_block(frame, row, blocks[-1])):
            if any(map(frame.has_age, blocks[-1].rows)):
                blocks.append(_Block([], []))
            blocks[-1].headings.append(cell)
        else:
            blocks[-1].rows.append(row)
    closing, left_out = [], []
    if not any(map(frame.has_age, blocks[-1].rows)):
        closing, left_out = blocks.pop()
    if len(blocks) < 2:
        return frame
    headings = [block.headings for block in blocks]
    if not headings[0]:
        headings = _with_first_heading(frame, headings, closing)
        if closing and closing[0] in headings[-1]:
            closing = closing[1:]
    labels = labels_of(headings, _sizes(frame, headings, blocks))

    # Headings that give no label are kept as rows, so that they are listed as left out.
    by_row = {row[frame.ages].row: row for row in frame.rows}
    used = {cell.row for cells in labels for cell in cells}
    unused = [by_row.get(cell.row) for cells in headings for cell in cells if cell.row not in used]
    left_out += [row for row in unused if row and not any(is_number(cell.value) for cell in row)]
    left_out += [by_row[cell.row] for cell in closing]

    width = len(frame.headers)
    for level in zip(*labels, strict=True):
        header = _header_for(frame, [cell.text for cell in level])
        frame = replace(frame, headers=[*frame.headers, header])
    rows = [
        [*row, *cells] for block, cells in zip(blocks, labels, strict=True) for row in block.rows
    ]
    rows += [[*row, *(row[0].holding(None) for _ in labels[0])] for row in left_out]
    return replace(frame, rows=rows, parts=(*frame.parts, *range(width, len(frame.headers))))


def _sizes(frame: Frame, headings: Headings, blocks: Sequence[_Block]) -> Sizes:
    """The first count under each heading: from the heading's own row, or else from its ages."""
    meanings = enumerate(meaning_of(stack) for stack in frame.headers)
    column = next((c for c, meaning in meanings if meaning.role in COUNT_ROLES), None)
    if column is None:
        return {}

    def count(row: _Row) -> float:
        return max(possible_numbers(row[column].value), default=0)

    sizes = {
        cells[-1].row: sum(count(row) for row in block.rows if frame.has_age(row))
        for cells, block in zip(headings, blocks, strict=True)
    }
    named = (row for row in frame.rows if not frame.has_age(row) and count(row))
    return sizes | {row[column].row: count(row) for row in named}


def _heads_a_block(frame: Frame, row: _Row, current: _Block) -> bool:
    """A row named Total or Not stated is a heading if ages follow it, and no name comes before."""
    if current.headings and not any(map(frame.has_age, current.rows)):
        return not any(is_number(cell.value) for cell in row)
    below = row[frame.ages].row + 1
    label = frame.grid.text(below, frame.ages) if below < len(frame.grid.rows) else ""
    seen = {before[frame.ages].text for before in current.rows}
    return bool(span_of(label)) and (not current.headings or label in seen)


def _with_first_heading(
    frame: Frame, headings: list[list[Spot]], last: Sequence[Spot]
) -> list[list[Spot]]:
    """The first block has no heading below the headers. The names may close their blocks."""
    grid = frame.grid
    if last and sum(map(is_number, grid.rows[last[0].row])) > 1:
        return [cells[:1] for cells in (*headings[1:], list(last))]
    like, start = headings[1][-1], frame.band.start
    first = frame.aged[0][frame.ages].row
    second = next(row[frame.ages].row for row in frame.aged if row[frame.ages].row > like.row)
    row = first - (second - like.row)
    # Each block has the headers, and its name as far above its first age as the second's is.
    if (
        0 <= row < frame.band.stop
        and (text := grid.text(row, like.column))
        and not is_age_header(text)
    ):
        return [[Spot(text, row, like.column)], *headings[1:]]
    if are_usual_parts(cells[-1].text for cells in headings[1:]) and len(headings) > 2:
        return [[frame.aged[0][frame.ages].holding(TOTAL)], *headings[1:]]
    above = [c for c in range(len(grid.rows[start - 1])) if start and grid.text(start - 1, c)]
    if above == [like.column] and not header_of(text := grid.text(start - 1, like.column)).tags:
        return [[Spot(text, start - 1, like.column)], *headings[1:]]
    cause = Text(
        "the first block of ages has no name, though the next is {text}", text=quoted(like.text)
    )
    place = grid.place(max(first, start), frame.ages)
    raise InputError(place, cause, Text("Put its name in a row above it"))
