"""Several tables on one sheet, side by side or one below the other, each with its own ages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from ...words.text import Text
from ..grid import Grid, cell_text, column_letters, place_in
from ..parsing.ages import OPEN, span_of
from ..parsing.meanings import meaning_of
from ..parsing.numbers import is_number
from ..parsing.phrases import is_age_header
from .frame import CORNER

_FEWEST_AGES = 4


def tables_on(grid: Grid) -> list[Grid]:
    """A grid for each table, whose cells keep their addresses. One table gives the grid itself."""
    corner = [[cell_text(cell) for cell in row[:CORNER]] for row in grid.rows[:CORNER]]
    columns = list(zip_longest(*corner, fillvalue=""))
    ages = [column for column, texts in enumerate(columns) if _holds_ages(texts)]
    if not ages:
        return [grid]
    starts = [start for pair in pairwise(ages) if (start := _start_between(columns, *pair))]
    if starts:
        edges = [0, *starts, max(map(len, grid.rows))]
        return [_columns_of(grid, start, stop) for start, stop in pairwise(edges)]
    if starts := list(_first_rows_of_later_tables(grid, ages[0])):
        edges = [0, *starts, len(grid.rows)]
        return [_rows_of(grid, start, stop) for start, stop in pairwise(edges)]
    return [grid]


def _holds_ages(texts: Sequence[str]) -> bool:
    spans = {span for text in texts if (span := span_of(text)) and 15 <= span[0] < 50}
    if sum(first < last < OPEN for first, last in spans) >= _FEWEST_AGES:
        return True
    is_headed = any(is_age_header(text) and not meaning_of([text]).role for text in texts[:10])
    return is_headed and {(age, age) for age in (15, 20, 25, 30)} <= spans


def _start_between(columns: Sequence[Sequence[str]], left: int, right: int) -> int | None:
    """The right table starts after an empty column, or else after the left one's last counts."""
    rows = [row for row, text in enumerate(columns[left]) if span_of(text)]
    between = range(left + 1, right)
    counted = [c for c in between if 2 * sum(is_number(columns[c][r]) for r in rows) > len(rows)]
    if not counted:
        return None
    empty = [column for column in between if column > counted[0] and not any(columns[column])]
    return (empty or counted)[-1] + 1


def _first_rows_of_later_tables(grid: Grid, ages: int) -> Iterator[int]:
    """Headers that name other counts start a table. Each page may repeat those of its own."""
    known: set[tuple[str, ...]] = set()
    after_counts, has_counts = 0, False
    for row, cells in enumerate(grid.rows):
        label = grid.text(row, ages)
        if span_of(label):
            after_counts, has_counts = row + 1, True
            continue
        texts = [cell_text(cell) for cell in cells[ages + 1 :]]
        words = tuple(text for text in texts if text and not is_number(text))
        if not words:
            if any(texts) and not is_age_header(label) and row == after_counts:
                after_counts = row + 1  # A row of totals closes the table above.
            continue
        named = sum(bool(meaning_of([word]).role) for word in words)
        if has_counts and words not in known and (named > 1 or (named and is_age_header(label))):
            yield after_counts
            known, has_counts = set(), False
        if not has_counts:
            known.add(words)


def _columns_of(grid: Grid, start: int, stop: int) -> Grid:
    part = Text(
        "columns {first} to {last}", first=column_letters(start), last=column_letters(stop - 1)
    )
    rows = [[*[None] * start, *cells[start:stop]] for cells in grid.rows]
    return replace(
        grid, source=place_in(grid.source, part), parted_from=grid.source, part=part, rows=rows
    )


def _rows_of(grid: Grid, start: int, stop: int) -> Grid:
    part = Text("rows {first} to {last}", first=start + 1, last=stop)
    return replace(
        grid,
        source=place_in(grid.source, part),
        parted_from=grid.source,
        part=part,
        rows=grid.rows[start:stop],
        addresses=lambda row, column: grid.address(start + row, column),
        lines=lambda row: grid.row_name(start + row),
    )
