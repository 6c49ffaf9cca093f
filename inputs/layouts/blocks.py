"""One block of rows for each area: under a heading, or beside a label that is given once."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..errors import InputError, quoted
from ..parsing.ages import is_no_age, span_of
from ..parsing.meanings import meaning_of
from ..parsing.numbers import is_number
from ..parsing.phrases import header_of, is_age_header, is_date_header, is_sex_header
from .frame import Frame, Spot, is_note
from .naming import TOTAL, are_usual_parts, label_name, labels_of
from .nested import with_ages_in_each_row

_CONTINUED = re.compile(
    r"\W*\b(continued|cont|suite|continuacion|continuação|continuación)\W*$", re.I
)

_Row = Sequence[Spot]


def with_blocks(frame: Frame) -> Frame:
    """Each row with the labels of its block, in columns of their own."""
    frame = _filled_down(with_ages_in_each_row(_without_repeated_headers(frame)))
    return _under_headings(frame) if _has_repeats(frame, _label_columns(frame)) else frame


def _without_repeated_headers(frame: Frame) -> Frame:
    """Each page may repeat the headers. Other headers start another table, which is not ours."""
    grid, rows, other = frame.grid, [], None
    counted = [c for c in range(len(frame.headers)) if frame.holds_numbers(c)]
    headers = {tuple(grid.text(row, column) for column in counted) for row in frame.band}
    for row in frame.rows:
        texts = tuple(row[column].text for column in counted)
        if span_of(row[frame.ages].text):
            if other:
                cause = "another table starts here, under other headers"
                raise InputError(
                    grid.place(*other[1:]), cause, "Give each a sheet or file of its own"
                )
        elif any(texts) and texts in headers:
            # Its own first cell may name the block.
            if not is_age_header(row[frame.ages].text):
                rows.append(
                    [cell._replace(value=None) if cell.column in counted else cell for cell in row]
                )
            continue
        elif sum(bool(header_of(text).tags) for text in texts if not is_number(text)) > 1:
            other = row[counted[0]]
        rows.append(row)
    return replace(frame, rows=rows)


def _label_columns(frame: Frame) -> list[int]:
    return [
        column
        for column in range(len(frame.headers))
        if column != frame.ages
        and 3 * len(frame.values(column)) <= len(frame.aged)
        and not (frame.holds_numbers(column) and meaning_of(frame.headers[column]).role)
    ]


def _has_repeats(frame: Frame, labels: Sequence[int]) -> bool:
    keys = {tuple(row[c].text for c in (frame.ages, *labels)) for row in frame.aged}
    return len(keys) < len(frame.aged)


def _filled_down(frame: Frame) -> Frame:
    """A label in merged cells stands in the first of its rows alone."""
    sparse = [
        column
        for column in range(len(frame.headers))
        if (column < frame.ages or _is_date_or_sex(frame.name(column)))
        and 2 * sum(bool(row[column].text) for row in frame.aged) < len(frame.aged)
        and any(row[column].text and not is_note(row[column].text) for row in frame.rows)
    ]
    if not sparse:
        return frame
    rows, current = [], dict.fromkeys(sparse)
    for row in frame.rows:
        for place, column in enumerate(sparse):
            if row[column].text and not is_note(row[column].text):
                inner = [c for c in sparse[place + 1 :] if not _is_date_or_sex(frame.name(c))]
                current |= {c: row[c]._replace(value=TOTAL) for c in inner} | {column: row[column]}
        if row[frame.ages].text:
            rows.append([current.get(cell.column) or cell for cell in row])
        elif any(cell.text for cell in row if cell.column not in sparse) and not _is_total_row(
            frame, row, sparse
        ):
            rows.append(row)
    filled = replace(frame, rows=rows)
    dense = [column for column in _label_columns(filled) if column not in sparse]
    if not _has_repeats(filled, dense):
        return filled
    headers, parts = list(frame.headers), [c for c in sparse if len(filled.values(c)) > 1]
    corner = frame.name(frame.ages)
    for column in parts:
        taken = [own[0] for own in headers if own]
        headers[column] = headers[column] or (label_name(corner, filled.values(column), taken),)
    return replace(filled, headers=headers, parts=(*frame.parts, *parts))


def _is_total_row(frame: Frame, row: _Row, sparse: Sequence[int]) -> bool:
    """A block's name may share its row with the totals of all ages."""
    return any(row[column].text and not is_note(row[column].text) for column in sparse)


def _is_date_or_sex(header: str) -> bool:
    return is_date_header(header) or is_sex_header(header)


def _heading(frame: Frame, row: _Row) -> Spot | None:
    cell = row[frame.ages] if row[frame.ages].text else next((c for c in row if c.text), None)
    if cell is None or span_of(cell.text) or is_note(cell.text) or _CONTINUED.search(cell.text):
        return None
    if cell.text.startswith("AREA # "):  # REDATAM's code, with the name beside it.
        return next((own for own in row if own.text and own is not cell), cell)
    worded = header_of(cell.text).year or (
        any(map(str.isalpha, cell.text)) and not is_number(cell.text)
    )
    # A mistyped age is no heading.
    return cell if worded and not re.search(r"\b\d\d ?\D{1,3} ?\d\d\b", cell.text) else None


def _under_headings(frame: Frame) -> Frame:
    blocks: list[tuple[list[Spot], list[_Row]]] = [([], [])]
    for row in frame.rows:
        cell = _heading(frame, row)
        if cell and not (is_no_age(cell.text) and not _heads_a_block(frame, row, blocks)):
            if any(span_of(own[frame.ages].text) for own in blocks[-1][1]):
                blocks.append(([], []))
            blocks[-1][0].append(cell)
        else:
            blocks[-1][1].append(row)
    by_row = {row[frame.ages].row: row for row in frame.rows}
    names, rest = [], []
    if not any(span_of(row[frame.ages].text) for row in blocks[-1][1]):
        names, rest = blocks.pop()
    if len(blocks) < 2:
        return frame
    headings = [own for own, _ in blocks]
    if not headings[0]:
        headings = _mended(frame, headings, names)
        names = names[1:] if names and names[0] in headings[-1] else names
    labels = labels_of(headings)
    used = {cell.row for own in labels for cell in own}
    unused = [by_row.get(cell.row, ()) for own in headings for cell in own if cell.row not in used]
    rest += [row for row in unused if row and not any(is_number(cell.value) for cell in row)]
    rest += [by_row[cell.row] for cell in names]
    headers = list(frame.headers)
    for level in zip(*labels, strict=True):
        taken = [own[0] for own in headers if own]
        headers.append((label_name(frame.name(frame.ages), [c.text for c in level], taken),))
    rows = [[*row, *own] for (_, block), own in zip(blocks, labels, strict=True) for row in block]
    rows += [[*row, *(row[0]._replace(value=None) for _ in labels[0])] for row in rest]
    parts = (*frame.parts, *range(len(frame.headers), len(headers)))
    return replace(frame, headers=headers, rows=rows, parts=parts)


def _heads_a_block(
    frame: Frame, row: _Row, blocks: Sequence[tuple[list[Spot], list[_Row]]]
) -> bool:
    """A row named Total or Not stated is a heading if ages follow it, and no name comes before."""
    own, rows = blocks[-1]
    if own and not any(span_of(before[frame.ages].text) for before in rows):
        return not any(is_number(cell.value) for cell in row)
    below = row[frame.ages].row + 1
    label = frame.grid.text(below, frame.ages) if below < len(frame.grid.rows) else ""
    seen = {before[frame.ages].text for before in rows}
    return bool(span_of(label)) and (not own or label in seen)


def _mended(frame: Frame, headings: list[list[Spot]], last: Sequence[Spot]) -> list[list[Spot]]:
    """The first block has no heading below the headers. The names may close their blocks."""
    grid = frame.grid
    if last and sum(map(is_number, grid.rows[last[0].row])) > 1:
        return [own[:1] for own in (*headings[1:], list(last))]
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
    if are_usual_parts(own[-1].text for own in headings[1:]) and len(headings) > 2:
        return [[frame.aged[0][frame.ages]._replace(value=TOTAL)], *headings[1:]]
    above = [c for c in range(len(grid.rows[start - 1])) if start and grid.text(start - 1, c)]
    if above == [like.column] and not header_of(text := grid.text(start - 1, like.column)).tags:
        return [[Spot(text, start - 1, like.column)], *headings[1:]]
    cause = f"the first block of ages has no name, though the next is {quoted(like.text)}"
    place = grid.place(max(first, start), frame.ages)
    raise InputError(place, cause, "Put its name in a row above it")
