"""The widths of a table's columns in print, judged from its text.

Left to the page, they would take a second measuring of every cell, and might overrun the margin.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from ..words.language import Language
from .document import Table

TEXT_AREAS = {"a4": (493.2, 725.7), "letter": (509.9, 675.8)}
"""The width and the height of a page's text, in points, as templates/report.css sets them."""

# Widths are in ems of the table's type.
_PAGE = 59.0
"""The width of the text on A4."""
_PADDING = 1.15
"""The two margins of a cell together."""
_TEXT_PADDING = 0.7
"""Every column but those of plain numbers would like so much more."""
_LONGEST_WORD, _LEAST_TEXT = 11.0, 8.0
_SPACE = 0.278
_SMALLEST_TYPE = 0.8
_BOLD = 1.08
"""Bold type is so many times as wide."""
NUMERIC = ("number", "interval")
"""The styles of the columns that never wrap."""
_NARROW = re.compile(r"[ijlftrI.,;:()'’ \u00a0\u202f-]")
_WIDE = re.compile(r"[A-HJ-Zmw%…]")
_UNMEASURED = re.compile(r"[^ -\u024f\u1e00-\u1eff\u2010-\u2026\u202f\u2212]")
"""Only the widths of Latin letters, digits and punctuation are known."""
_ONE_DIGIT = str.maketrans("123456789", "0" * 9)
_BREAK = re.compile(r" |(?<=-)")


@dataclass(frozen=True)
class Widths:
    shares: list[float]
    """Each column's share of the page, in per cent."""
    type_size: float
    """The size of the table's type over the usual one. It is under 1 if the table is too wide."""

    def fits_one_line(self, text: str, place: int) -> bool:
        """Whether the text surely needs no second line in the column at this place."""
        return not _UNMEASURED.search(text) and _ems(text) + _PADDING <= self._room(place)

    def filled(self, number: str, place: int, paper: str) -> str:
        """A number or an interval, after as many spaces as fill the column at this place."""
        # A digit is as wide as two spaces, and a point or a bracket as one.
        taken = 2 * len(number) - len(_NARROW.findall(number))
        room = self._room(place) * TEXT_AREAS[paper][0] / TEXT_AREAS["a4"][0]
        return " " * max(round(room / _SPACE) - taken, 2) + number

    def _room(self, place: int) -> float:
        return _PAGE / self.type_size * self.shares[place] / 100


def column_shares(table: Table, language: Language) -> list[float]:
    return widths_of(table, language).shares


def widths_of(table: Table, language: Language) -> Widths:
    """A column gets what its longest word or number needs, and then a share of the rest."""
    least, most = np.transpose([_needs(table, i, language) for i in range(len(table.columns))])
    spare, wanted = _PAGE - least.sum(), most - least
    widths = most if most.sum() <= _PAGE else least + max(spare, 0) * wanted / max(wanted.sum(), 1)
    shares = (100 * widths / widths.sum()).round(2).tolist()
    if spare >= 0:
        return Widths(shares, 1.0)
    # It is rounded down with a little to spare, so that the longest text still fits.
    return Widths(shares, max(math.floor(99.5 * _PAGE / least.sum()) / 100, _SMALLEST_TYPE))


def _needs(table: Table, place: int, language: Language) -> tuple[float, float]:
    """Return the least width that the column can have, and the most that it can use."""
    column = table.columns[place]
    rows = [row for row in table.rows if row.style != "heading"]
    texts = {language.say(row.cells[place].text) for row in rows}
    weight = _BOLD if any(row.style == "strong" for row in rows) else 1
    title = language.say(column.title)
    if column.style in NUMERIC:  # All digits are as wide, so few of the texts need measuring.
        texts = {text.translate(_ONE_DIGIT) for text in texts}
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
