"""A table's headers and rows, as cells that remember where the user has them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from ..errors import InputError
from ..grid import Grid, cell_text
from ..parsing.ages import OPEN, is_no_age, span_of
from ..parsing.headers import header_key
from ..parsing.numbers import is_number
from ..parsing.phrases import header_of, is_age_header

CORNER = 200
"""The rows and columns in which a table must start."""
_DEEPEST = 6
"""Rows of headers."""
_TITLE = re.compile(r"(table|tableau|tabla|cuadro|tabela|quadro|annex\w*|anexo)\b", re.IGNORECASE)
_NOTE = re.compile(r"(sources?|notes?|notas?|fuentes?|fontes?)\b|[*†¹²³]|\(?\d[)/] ", re.IGNORECASE)


class Spot(NamedTuple):
    value: object
    row: int
    column: int

    @property
    def text(self) -> str:
        return cell_text(self.value)


@dataclass(frozen=True, eq=False)
class Frame:
    grid: Grid
    """The user's cells, turned if the ages run across."""
    headers: Sequence[tuple[str, ...]]
    """For each column, from the top."""
    rows: Sequence[Sequence[Spot]]
    ages: int
    """The column of the age groups."""
    band: range
    """The rows of the headers."""
    parts: tuple[int, ...] = ()
    """The columns of labels that the layout itself shows to part tables."""
    turned: bool = False
    """Whether the ages run across the user's table."""

    @cached_property
    def aged(self) -> list[Sequence[Spot]]:
        """The rows that have an age."""
        return [row for row in self.rows if span_of(row[self.ages].text)]

    def name(self, column: int) -> str:
        return " / ".join(self.headers[column])

    def values(self, column: int) -> list[str]:
        return list(dict.fromkeys(row[column].text for row in self.aged))

    def holds_numbers(self, column: int) -> bool:
        cells = [row[column] for row in self.aged[:CORNER]]
        return column != self.ages and 2 * sum(is_number(cell.value) for cell in cells) > len(cells)


def is_note(text: str) -> bool:
    return bool(_NOTE.match(text))


def framed(grid: Grid, headers: Sequence[tuple[str, ...]], ages: int, band: range) -> Frame:
    width, rows = len(headers), []
    for row in range(band.stop, len(grid.rows)):
        cells = grid.rows[row]
        if any(map(cell_text, cells)):
            rows.append([Spot(grid.value(row, column), row, column) for column in range(width)])
            if grid.kind == "text" and len(cells) > width and span_of(grid.text(row, ages)):
                _refuse_spilled_cells(grid, row, width)
    return Frame(grid, headers, rows, ages, band)


def _refuse_spilled_cells(grid: Grid, row: int, width: int) -> None:
    """In a text file, 2,980 without quotes pushes every later count one column on."""
    for column in range(width, len(grid.rows[row])):
        if grid.text(row, column):
            remedy = "Remove separators inside numbers, or give the column a header"
            raise InputError(grid.place(row, column), "the cell has no header above it", remedy)


def find_frame(grid: Grid, named: Mapping[str, str]) -> Frame | None:
    """By its ages, which may run down or across. None if it has none."""
    corner = [[cell_text(cell) for cell in row[:CORNER]] for row in grid.rows[:CORNER]]
    own = header_key(named.get("age_group", ""))
    down, across = (
        max(((*_fit(line, own), -i) for i, line in enumerate(lines)), default=(0,))
        for lines in (zip_longest(*corner, fillvalue=""), corner)
    )
    if not max(down, across)[0]:
        return None
    turned = across[:-1] > down[:-1]
    grid, ages = _turned(grid, corner, -across[-1]) if turned else (grid, -down[-1])
    first = next(row for row in range(len(grid.rows)) if _starts(grid, row, ages))
    band = _band(grid, ages, first)
    stacks = _stacks(grid, band, ages)
    if turned:
        stacks = _under_headings(grid, stacks, ages, first)
    return replace(framed(grid, stacks, ages, band), turned=turned)


def _fit(line: Sequence[str], named: str) -> tuple[int, bool, int, bool]:
    """How much a row or a column looks like that of the ages."""
    spans = {span for text in line if (span := span_of(text)) and 15 <= span[0] < 50}
    groups = sum(first < last < OPEN for first, last in spans)
    is_named = bool(named) and named in map(header_key, line)
    headed = is_named or any(map(is_age_header, line))
    run = {(age, age) for age in (15, 20, 25, 30)} <= spans
    return bool(groups or run or (spans and headed)), is_named, min(groups, 7), headed


def _starts(grid: Grid, row: int, ages: int) -> bool:
    return bool(span_of(grid.text(row, ages)))


def _turned(grid: Grid, corner: Sequence[Sequence[str]], ages: int) -> tuple[Grid, int]:
    """Its rows as columns, and that of the ages. Titles are no part of it.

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


def _band(grid: Grid, ages: int, first: int) -> range:
    """The rows of headers above the first age, without titles, headings and rows of totals."""
    kinds = [_kind(grid, row, ages) for row in range(first)]
    bottom = next((row for row in reversed(range(first)) if kinds[row] == "headers"), first - 1)
    top = bottom
    while top > max(0, bottom - _DEEPEST):
        # A thin empty row may part the tiers, if the ages' own header is still to come.
        is_gap = (
            kinds[top - 2 : top] == ["headers", "empty"]
            and not any(grid.text(row, ages) for row in range(top, bottom + 1))
            and any(is_age_header(grid.text(row, ages)) for row in range(top))
        )
        if not is_gap and kinds[top - 1] not in ("headers", "lone"):
            break
        top -= 1
    return range(max(top, 0), bottom + 1)


def _kind(grid: Grid, row: int, ages: int) -> str:
    cells = {c: text for c in range(len(grid.rows[row])) if (text := grid.text(row, c))}
    own = [text for column, text in cells.items() if column > ages]
    own = own or [text for column, text in cells.items() if column != ages][1:]
    numbers = [header_of(text) for text in own if is_number(text)]
    classes = {header.children for header in numbers}
    from_none = "0" in classes or len(numbers) < len(cells)
    counted = not ({"1", "2", "3"} <= classes and "" not in classes and from_none)
    if not cells:
        return "empty"
    if _TITLE.match(next(iter(cells.values()))):
        return "title"
    numeric = 2 * len(numbers) > len(own) or is_no_age(cells.get(ages, ""))
    if numeric and counted and not all(header.year for header in numbers):
        return "counts"
    if numbers and len(numbers) == len(own) and cells.get(ages, "").strip("()") in ("1", "2"):
        return "counts"  # The columns' own numbers.
    if len(cells) > 1:
        # A block's name may have a remark beside it.
        remark = (
            len(own) == 1 and ages in cells and not any(header_of(t).tags for t in cells.values())
        )
        return "headers" if own and not remark else "title"
    is_title = not own or len(own[0].split()) > 9 or "age" in header_of(own[0]).tags
    return "title" if is_title and not (ages in cells and is_age_header(cells[ages])) else "lone"


def _stacks(grid: Grid, band: range, ages: int) -> list[tuple[str, ...]]:
    """A merged header stands in its first cell, and reaches to the next one in its row or above."""
    width = max(
        (c + 1 for r in band for c in range(len(grid.rows[r])) if grid.text(r, c)), default=0
    )
    width = max(width, ages + 1)
    own = [[grid.text(row, column) for row in band] for column in range(width)]
    _move_centred_headers(own)
    stacks = [list(texts) for texts in own]
    for column in range(1, width):
        depth = next((i for i, text in enumerate(own[column]) if text), 0)
        if column - 1 != ages and any(stacks[column - 1][depth:]):
            stacks[column][:depth] = stacks[column - 1][:depth]
    return [_unwrapped(stacks, column) for column in range(width)]


def _move_centred_headers(stacks: Sequence[list[str]]) -> None:
    """Where the lowest headers come round again, one above each round goes to its first column."""
    lowest = [header_key(stack[-1]) if stack else "" for stack in stacks]
    for period in range(2, len(lowest) // 2 + 1):
        start = len(lowest) - period
        while start and lowest[start - 1] and lowest[start - 1] == lowest[start - 1 + period]:
            start -= 1
        rounds = [stacks[c : c + period] for c in range(start, len(stacks), period)]
        if len(rounds) < 2 or len(rounds[-1]) < period:
            continue
        for tier in range(len(stacks[0]) - 1):
            if all(sum(bool(stack[tier]) for stack in own) == 1 for own in rounds):
                for own in rounds:
                    name = "".join(stack[tier] for stack in own)
                    for stack in own:
                        stack[tier] = name if stack is own[0] else ""


def _unwrapped(stacks: Sequence[Sequence[str]], column: int) -> tuple[str, ...]:
    """A header that spans no other column runs on into the one below it."""
    stack, beside = (
        stacks[column],
        [stacks[c] for c in (column - 1, column + 1) if 0 <= c < len(stacks)],
    )
    shared = 0
    while shared < len(stack) - 1 and any(o[: shared + 1] == stack[: shared + 1] for o in beside):
        shared += 1
    return tuple(filter(None, [*stack[:shared], " ".join(filter(None, stack[shared:]))]))


def _under_headings(
    grid: Grid, stacks: list[tuple[str, ...]], ages: int, first: int
) -> list[tuple[str, ...]]:
    """Where the ages run across, a row with no counts heads those that follow it."""
    rows = [r for r in range(first, min(first + CORNER, len(grid.rows))) if _starts(grid, r, ages)]
    heading = () if any(map(is_age_header, stacks[ages])) else stacks[ages]
    found = list(stacks)
    for column in range(ages + 1, len(stacks)):
        texts = [grid.text(row, column) for row in rows]
        repeats = texts == [grid.text(row, ages) for row in rows]
        if not repeats and any(map(is_number, texts)):
            found[column] = (*heading, *stacks[column])
            continue
        if not repeats and sum(bool(span_of(text)) for text in texts) > 2:
            cause = "these ages do not stand below those of the first table"
            raise InputError(grid.place(rows[0], column), cause, "Give all the same columns")
        name, found[column] = " ".join(stacks[column]), ()
        if name and not (is_note(name) or is_age_header(name) or (is_no_age(name) and repeats)):
            heading = stacks[column]
    return found
