"""The widths of a table's columns in print, judged from its text.

Left to the page, they would take a second measuring of every cell, and might overrun the margin.
"""

import re

import numpy as np

from .document import Table
from .language import Language

# Widths are in ems of the table's type.
_PAGE = 59.0
"""The width of the text on A4."""
_PADDING = 1.15
"""The two margins of a cell together."""
_TEXT_PADDING = 0.7
"""Every column but those of plain numbers would like so much more."""
_LONGEST_WORD, _LEAST_TEXT = 11.0, 8.0
_BOLD = 1.08
"""Bold type is so many times as wide."""
NUMERIC = ("number", "interval")
"""The styles of the columns that never wrap."""
_NARROW = re.compile(r"[ijlftrI.,;:()'’ \u00a0\u202f-]")
_WIDE = re.compile(r"[A-HJ-Zmw%…]")
_UNMEASURED = re.compile(r"[^ -\u024f\u1e00-\u1eff\u2010-\u2026\u202f\u2212]")
"""Only the widths of Latin letters, digits and punctuation are known."""
_BREAK = re.compile(r" |(?<=-)")


def column_shares(table: Table, language: Language) -> list[float]:
    """Return each column's share of the page, in per cent.

    A column gets what its longest word or number needs, and then a share of the rest.
    """
    least, most = np.transpose([_needs(table, i, language) for i in range(len(table.columns))])
    spare, wanted = _PAGE - least.sum(), most - least
    widths = most if most.sum() <= _PAGE else least + max(spare, 0) * wanted / max(wanted.sum(), 1)
    return (100 * widths / widths.sum()).round(2).tolist()


def fits_one_line(text: str, share: float) -> bool:
    """Whether the text surely needs no second line in a column with this share of the page."""
    return not _UNMEASURED.search(text) and _ems(text) + _PADDING <= _PAGE * share / 100


def _needs(table: Table, place: int, language: Language) -> tuple[float, float]:
    """Return the least width that the column can have, and the most that it can use."""
    column = table.columns[place]
    rows = [row for row in table.rows if row.style != "heading"]
    texts = {language.say(row.cells[place].text) for row in rows}
    weight = _BOLD if any(row.style == "strong" for row in rows) else 1
    title = language.say(column.title)
    body = weight * max(map(_ems, texts), default=0)
    least = body
    if column.style not in NUMERIC:
        words = weight * max(map(_longest_word, texts), default=0) + 0.4
        least = max(words, min(body, _LEAST_TEXT))
    if column.style == "code":
        body *= 1.1
    least = max(least, _BOLD * _longest_word(title))
    most = max(least, body, _BOLD * _ems(title)) + _PADDING
    if column.style != "number":
        most += _TEXT_PADDING
    return least + _PADDING, most


def _longest_word(text: str) -> float:
    return min(max(map(_ems, _BREAK.split(text))), _LONGEST_WORD)


def _ems(text: str) -> float:
    """Estimate the width of the text in Helvetica."""
    return 0.56 * len(text) - 0.26 * len(_NARROW.findall(text)) + 0.2 * len(_WIDE.findall(text))
