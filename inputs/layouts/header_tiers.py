"""Finding a published table by its ages, and the tiers of merged headers above them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Literal, NamedTuple

from ...words.text import Text
from ..errors import InputError
from ..grid import Grid, cell_text
from ..parsing.ages import OPEN, is_no_age, span_of
from ..parsing.headers import header_key
from ..parsing.numbers import is_number
from ..parsing.phrases import header_of, is_age_header
from ..parsing.vocabulary import TITLE, VARIABLE
from ..parsing.words import plain
from .frame import CORNER, Frame, framed, is_note

_MOST_TIERS = 6
_TITLE = re.compile(rf"({TITLE})\b", re.IGNORECASE)

_Stack = tuple[str, ...]
_RowKind = Literal["empty", "title", "counts", "headers", "lone header"]


class _Fit(NamedTuple):
    """How much a row or a column looks like that of the ages. The first fields count most."""

    has_ages: bool = False
    is_named: bool = False
    groups: int = 0
    has_header: bool = False


def find_frame(grid: Grid, age_header: str) -> Frame | None:
    """The table whose ages run down or across. ``age_header`` is the user's, if she gave one."""
    corner = [[cell_text(cell) for cell in row[:CORNER]] for row in grid.rows[:CORNER]]
    down = [_fit(line, header_key(age_header)) for line in zip_longest(*corner, fillvalue="")]
    across = [_fit(line, header_key(age_header)) for line in corner]
    best = max([*down, *across], default=_Fit())
    if not best.has_ages:
        return None
    turned = best not in down
    top = across.index(best) if turned else _first_age(corner, down.index(best))
    variables = [text for row in corner[:top] for text in row if re.match(VARIABLE, plain(text))]
    grid, ages = _turned(grid, corner, across.index(best)) if turned else (grid, down.index(best))
    first = next(row for row in range(len(grid.rows)) if span_of(grid.text(row, ages)))
    band = _header_rows(grid, ages, first)
    stacks = _stacks(grid, band, ages)
    if turned:
        stacks = _under_headings(grid, stacks, ages, first)
    if len(variables) == 1:
        counted = re.split(r"[-:] ", variables[0], maxsplit=1)[1]
        stacks = [
            (counted, *stack) if c > ages and stack else stack for c, stack in enumerate(stacks)
        ]
    return replace(framed(grid, stacks, ages, band), turned=turned)


def _first_age(corner: Sequence[Sequence[str]], ages: int) -> int:
    return next(r for r, row in enumerate(corner) if ages < len(row) and span_of(row[ages]))


def _fit(line: Sequence[str], age_key: str) -> _Fit:
    spans = {span for text in line if (span := span_of(text)) and 15 <= span[0] < 50}
    groups = sum(first < last < OPEN for first, last in spans)
    is_named = bool(age_key) and age_key in map(header_key, line)
    has_header = is_named or any(map(is_age_header, line))
    has_first_years = {(age, age) for age in (15, 20, 25, 30)} <= spans and _counts_up(line)
    has_ages = bool(groups or has_first_years or (spans and has_header))
    return _Fit(has_ages, is_named, min(groups, 7), has_header)


def _counts_up(line: Sequence[str]) -> bool:
    """Ages follow one another, unlike a column of small counts that happens to have 15 and 20."""
    numbers = [span[0] for span in map(span_of, line) if span]
    steps = [abs(later - earlier) for earlier, later in pairwise(numbers) if later != earlier]
    return 2 * sum(step in (1, 5) for step in steps) > len(steps)


def _turned(grid: Grid, corner: Sequence[Sequence[str]], ages: int) -> tuple[Grid, int]:
    """The grid with its rows as columns, and the column of the ages. Titles are left out.

    Where the ages come several times, the rows just above them may name their areas.
    """
    spans, top = [*filter(None, map(span_of, corner[ages]))], ages
    while len(set(spans)) < len(spans) and top and sum(map(bool, corner[top - 1][1:])) > 1:
        top -= 1
    turned = replace(
        grid,
        rows=list(zip_longest(*grid.rows[top:])),
        kind="sheet" if grid.kind == "text" else grid.kind,
        addresses=lambda row, column: grid.address(column + top, row),
        lines=grid.column_name,
    )
    return turned, ages - top


def _header_rows(grid: Grid, ages: int, first: int) -> range:
    """The rows of headers above the first age, without titles, headings and rows of totals."""
    kinds = [_row_kind(grid, row, ages) for row in range(first)]
    bottom = next((row for row in reversed(range(first)) if kinds[row] == "headers"), first - 1)
    top = bottom
    while top > max(0, bottom - _MOST_TIERS):
        # A thin empty row may part the tiers, if the ages' own header is still to come.
        is_gap = (
            kinds[top - 2 : top] == ["headers", "empty"]
            and not any(grid.text(row, ages) for row in range(top, bottom + 1))
            and any(is_age_header(grid.text(row, ages)) for row in range(top))
        )
        if not is_gap and kinds[top - 1] not in ("headers", "lone header"):
            break
        top -= 1
    return range(max(top, 0), bottom + 1)


def _row_kind(grid: Grid, row: int, ages: int) -> _RowKind:
    cells = {c: text for c in range(len(grid.rows[row])) if (text := grid.text(row, c))}
    if not cells:
        return "empty"
    texts = list(cells.values())
    # A header may start with the same word, as 'Table name' does.
    is_header = len(texts) > 3 and not re.search(r"\d", texts[0]) and not is_number(texts[1])
    if _TITLE.match(texts[0]) and not is_header:
        return "title"
    label = cells.get(ages, "")
    beside = [text for column, text in cells.items() if column > ages]
    if not beside:  # The ages may be in the last column.
        beside = [text for column, text in cells.items() if column != ages][1:]
    if _are_counts(label, beside, len(cells)):
        return "counts"
    if len(cells) > 1:
        # A block's name may have a remark beside it.
        has_known_words = any(header_of(text).tags for text in cells.values())
        is_remark = len(beside) == 1 and bool(label) and not has_known_words
        return "headers" if beside and not is_remark else "title"
    if label:
        return "lone header" if is_age_header(label) else "title"
    is_title = not beside or len(beside[0].split()) > 9 or "age" in header_of(beside[0]).tags
    return "title" if is_title else "lone header"


def _are_counts(label: str, beside: Sequence[str], filled: int) -> bool:
    """Numbers can be headers too: years, or numbers of children."""
    numbers = [header_of(text) for text in beside if is_number(text)]
    if numbers and len(numbers) == len(beside) and label.strip("()") in ("1", "2"):
        return True  # The publisher has numbered the columns.
    classes = {header.children for header in numbers}
    starts_from_none = "0" in classes or len(numbers) < filled
    has_first_three = {"0", "1", "2"} <= classes or {"1", "2", "3"} <= classes
    are_classes = has_first_three and "" not in classes and starts_from_none
    are_years = all(header.year for header in numbers)
    is_numeric = 2 * len(numbers) > len(beside) or is_no_age(label)
    return is_numeric and not are_classes and not are_years


def _stacks(grid: Grid, band: range, ages: int) -> list[_Stack]:
    """A merged header stands in its first cell, and reaches to the next one in its row or above."""
    filled = (c for row in band for c in range(len(grid.rows[row])) if grid.text(row, c))
    width = max([ages, *filled]) + 1
    written = [[grid.text(row, column) for row in band] for column in range(width)]
    _move_centred_headers(written)
    stacks = [list(texts) for texts in written]
    for column in range(1, width):
        depth = next((tier for tier, text in enumerate(written[column]) if text), 0)
        if column - 1 != ages and any(stacks[column - 1][depth:]):
            stacks[column][:depth] = stacks[column - 1][:depth]
    return [_unwrapped(stacks, column) for column in range(width)]


def _move_centred_headers(stacks: Sequence[list[str]]) -> None:
    """Where the lowest headers repeat in sets, the one above each set goes to its first column."""
    lowest = [header_key(stack[-1]) if stack else "" for stack in stacks]
    for period in range(2, len(lowest) // 2 + 1):
        start = len(lowest) - period
        while start and lowest[start - 1] and lowest[start - 1] == lowest[start - 1 + period]:
            start -= 1
        sets = [stacks[c : c + period] for c in range(start, len(stacks), period)]
        if len(sets) < 2 or len(sets[-1]) < period:
            continue
        for tier in range(len(stacks[0]) - 1):
            if all(sum(bool(stack[tier]) for stack in members) == 1 for members in sets):
                for members in sets:
                    name = "".join(stack[tier] for stack in members)
                    for stack in members:
                        stack[tier] = name if stack is members[0] else ""


def _unwrapped(stacks: Sequence[Sequence[str]], column: int) -> _Stack:
    """A header that spans no other column runs on into the one below it."""
    stack = stacks[column]
    neighbours = [stacks[c] for c in (column - 1, column + 1) if 0 <= c < len(stacks)]
    shared = 0
    while shared < len(stack) - 1 and any(
        neighbour[: shared + 1] == stack[: shared + 1] for neighbour in neighbours
    ):
        shared += 1
    return tuple(filter(None, [*stack[:shared], " ".join(filter(None, stack[shared:]))]))


def _under_headings(grid: Grid, stacks: list[_Stack], ages: int, first: int) -> list[_Stack]:
    """Where the ages run across, a row with no counts heads those that follow it."""
    near_top = range(first, min(first + CORNER, len(grid.rows)))
    rows = [row for row in near_top if span_of(grid.text(row, ages))]
    heading = () if any(map(is_age_header, stacks[ages])) else stacks[ages]
    found = list(stacks)
    for column in range(ages + 1, len(stacks)):
        texts = [grid.text(row, column) for row in rows]
        repeats = texts == [grid.text(row, ages) for row in rows]
        if not repeats and any(map(is_number, texts)):
            found[column] = (*heading, *stacks[column])
            continue
        if not repeats and sum(bool(span_of(text)) for text in texts) > 2:
            cause = Text("these ages do not stand below those of the first table")
            raise InputError(grid.place(rows[0], column), cause, Text("Give all the same columns"))
        name, found[column] = " ".join(stacks[column]), ()
        if name and not (is_note(name) or is_age_header(name) or (is_no_age(name) and repeats)):
            heading = stacks[column]
    return found
