"""Makes room for a sheet's words, which are longer in one language than in another."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from .styles import Style

_NARROW, _WIDE = "iíîjlfrtI .,:;’'()/-\u00a0", "mwMW%"
_MARGIN, _INDENT = 0.9, 1.3
"""Like the columns' widths, these are counted in digits of 11-point Calibri."""


class Label(NamedTuple):
    row: int
    column: int
    span: int
    style: Style
    words: str


def make_room(ws: Worksheet, labels: Iterable[Label], taken: Iterable[tuple[int, int]]) -> None:
    """Widen the columns and heighten the rows that would cut a label off. Nothing shrinks.

    ``taken`` has the row and the column of every cell that is not empty.
    """
    labels, taken = sorted(labels, key=lambda label: label.span), set(taken)
    last_column = max((column for _, column in taken), default=1)
    fitted = set()
    for label in labels:
        if label.style.wrap:
            columns = range(label.column, label.column + label.span)
            longest = max(label.words.split(" "), key=lambda word: _width(word, label.style))
            _widen(ws, columns, _width(longest, label.style) + _margin(label.style))
        elif columns := _columns_in_reach(label, taken, last_column):
            need = columns, label.words, label.style
            if need not in fitted:  # The same check stands in every row.
                fitted.add(need)
                _widen(ws, columns, _width(label.words, label.style) + _margin(label.style))
    for label in labels:
        if label.style.wrap:
            _heighten(ws, label)


def _heighten(ws: Worksheet, label: Label) -> None:
    """Spreadsheet programs cannot be counted on to fit a row to several lines."""
    room = _room(ws, range(label.column, label.column + label.span)) - _margin(label.style)
    lines = _lines(label.words, label.style, room)
    if lines > 1 or label.span > 1:
        row = ws.row_dimensions[label.row]
        row.height = max(row.height or 0, math.ceil(4 + 1.35 * label.style.size * lines))


def _columns_in_reach(label: Label, taken: set[tuple[int, int]], last_column: int) -> range:
    """A line runs on over empty cells. If nothing stops it, it needs no columns."""
    if label.span > 1 or label.style.align != "left":
        return range(label.column, label.column + label.span)
    for column in range(label.column + 1, last_column + 1):
        if (label.row, column) in taken:
            return range(label.column, column)
    return range(label.column, last_column + 1) if label.column < last_column else range(0)


def _room(ws: Worksheet, columns: range) -> float:
    return sum(ws.column_dimensions[get_column_letter(column)].width for column in columns)


def _widen(ws: Worksheet, columns: range, needed: float) -> None:
    lacking = needed - _room(ws, columns)
    if lacking > 0:
        share = math.ceil(10 * lacking / len(columns)) / 10
        for column in columns:
            ws.column_dimensions[get_column_letter(column)].width += share


def _margin(style: Style) -> float:
    return _MARGIN + (_INDENT if style.align == "left" else 0)


def _width(words: str, style: Style) -> float:
    return _digits(words) * style.size / 11 * (1.04 if style.bold else 1)


def _digits(words: str) -> float:
    """The width in digits. It errs on the wide side."""
    width = 0.0
    for letter in words:
        if letter in _NARROW:
            width += 0.6
        elif letter in _WIDE:
            width += 1.7
        else:
            width += 1.25 if letter.isupper() else 1.05
    return width


def _lines(words: str, style: Style, room: float) -> int:
    lines, line = 1, ""
    for word in words.split(" "):
        if line and _width(line + word, style) > room:
            lines, line = lines + 1, ""
        line += f"{word} "
    return lines
