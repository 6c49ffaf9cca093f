"""The columns of a plain table that say whom a row counts, such as the district."""

from collections.abc import Sequence
from itertools import islice, pairwise

from ...words.text import joined
from ..errors import quoted
from ..parsing.ages import span_of
from ..parsing.numbers import is_number
from ..surfaces import in_quotes, setting
from .frame import CORNER
from .layout import Layout


def aged_rows(layout: Layout) -> list[int]:
    body = range(layout.first_row, len(layout.grid.rows))
    labels = layout.grid.texts(body, layout.columns["age_group"])
    return [row for row, label in zip(body, labels, strict=True) if span_of(label)]


def label_columns(layout: Layout, rows: Sequence[int]) -> list[int]:
    """The columns of names, and then those of codes. A code stays the same for several rows."""
    names, codes = [], []
    for column, header in enumerate(layout.headers):
        if column in layout.columns.values():
            continue
        texts = layout.grid.texts(rows, column)
        values = filter(None, dict.fromkeys(texts))
        some = list(islice(values, CORNER))
        if header in layout.parts or 2 * sum(map(is_number, some)) < len(some):
            names.append(column)
        elif all(texts) and 3 * sum(a != b for a, b in pairwise(texts)) < len(texts):
            codes.append(column)
    return [*names, *codes]


def columns_to_part_by(layout: Layout) -> list[int]:
    """The labels that the user must name, so that no table has an age twice. None, if none do."""
    grid, rows = layout.grid, aged_rows(layout)
    given = [
        layout.columns[role] for role in ("age_group", "date", "sex") if role in layout.columns
    ]
    given += [column for column, header in enumerate(layout.headers) if header in layout.parts]

    def distinct(columns: Sequence[int]) -> int:
        return len(set(zip(*(grid.texts(rows, c) for c in (*given, *columns)), strict=True)))

    chosen, reached = [], distinct([])
    for column in label_columns(layout, rows) if reached < len(rows) else ():
        if layout.headers[column] and (more := distinct([*chosen, column])) > reached:
            chosen.append(column)
            reached = more
    return chosen if reached == len(rows) else []


def parting_settings(layout: Layout, columns: Sequence[int]) -> str:
    """The settings that part the table by these columns, with their headers in full."""
    headers = [layout.headers[column] for column in columns]
    shown = [
        quoted(h) if quoted(h).strip("'") == h and "'" not in h else in_quotes(h) for h in headers
    ]
    return joined(setting("by", header) for header in shown)
