"""A report's tables and cards as Word's tables."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...words.language import Language
from ..document import Cards, Column, Row, Table
from ..page import column_spans
from ..widths import column_shares
from .items import HEADER_RULE, NAVY, PALE, Band, Box, Grid, Passage, Span

_STYLES = {"number": "Table Number", "interval": "Table Number", "code": "Table Code"}
_CARD_GAP, _AFTER_NUMBER = 11.0, 4.0


def table_grid(table: Table, language: Language, width: float) -> Grid:
    bands = list(_header(table.columns, language))
    for row, with_next in zip(table.rows, _rows_with_next(table), strict=True):
        bands.append(Band(list(_boxes(row, table.columns, language)), with_next))
    shares = column_shares(table, language)
    widths = [width * share / sum(shares) for share in shares]
    return Grid(widths, bands, language.say(table.title))


def cards_grid(cards: Cards, language: Language, width: float) -> Grid:
    card_width = (width + _CARD_GAP) / len(cards.cards) - _CARD_GAP
    boxes, widths = [], []
    for card in cards.cards:
        if boxes:
            boxes.append(Box([Passage("Gap")]))
            widths.append(_CARD_GAP)
        lines = [("Card Name", card.name), ("Card Value", card.value)]
        lines += [("Card Text", line) for line in card.lines]
        content = [Passage(style, [Span(language.say(words))]) for style, words in lines]
        boxes.append(Box([*content, Passage("Gap")], shade=PALE))
        widths.append(card_width)
    return Grid(widths, [Band(boxes)])


def _header(columns: Sequence[Column], language: Language) -> Iterator[Band]:
    def box(text: str, align: str, span: int, line_colour: str, indent: float = 0) -> Box:
        passage = Passage("Table Heading", [Span(text)], align=align, indent=indent)
        return Box([passage], span, PALE, "bottom", (line_colour, HEADER_RULE))

    above = [
        box(language.say(title), "center", span, NAVY if title else PALE)
        for title, span in column_spans(columns)
    ]
    if above:
        yield Band(above, with_next=True, repeats=True)
    titles = [
        box(language.say(column.title), "right" if _is_numeric(column) else "", 1, NAVY, indent)
        for column, indent in zip(columns, _indents(columns), strict=True)
    ]
    yield Band(titles, with_next=True, repeats=True)


def _is_numeric(column: Column) -> bool:
    return column.style in ("number", "interval")


def _indents(columns: Sequence[Column]) -> Iterator[float]:
    """Words that follow a number stand a little away from it."""
    yield 0
    for before, column in pairwise(columns):
        yield _AFTER_NUMBER if _is_numeric(before) and not _is_numeric(column) else 0


def _boxes(row: Row, columns: Sequence[Column], language: Language) -> Iterator[Box]:
    if row.style == "heading":
        yield Box([Passage("Table Section", [Span(language.say(row.cells[0].text))])], len(columns))
        return
    for cell, column, indent in zip(row.cells, columns, _indents(columns), strict=True):
        emphasis = ""
        if row.style == "strong":
            emphasis = "Strong"
        elif row.style == "muted" or column.style == "interval":
            emphasis = "Muted"
        style = _STYLES.get(column.style, "Table Text")
        yield Box([Passage(style, [Span(language.say(cell.text), emphasis)], indent=indent)])


def _rows_with_next(table: Table) -> Iterator[bool]:
    """A short table or section stays whole. A long one leaves no row or two alone on a page."""
    wordy = any(column.style in ("text", "code") for column in table.columns[1:2])
    whole_table = len(table.rows) <= (4 if wordy else 12)
    sections = table.sections
    for rows in sections:
        whole = whole_table or (len(rows) <= 9 and not wordy)
        for place in range(len(rows) - 1):
            yield whole or place < 2 or place == len(rows) - 2
        yield bool(table.notes) if rows is sections[-1] else whole_table
