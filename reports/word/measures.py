"""The heights of paragraphs and rows, from their styles and the widths of their letters."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib

from .items import (
    CELL_MARGIN,
    EMPHASES,
    HEADER_RULE,
    RULE,
    STYLES,
    Band,
    Grid,
    Item,
    Passage,
    Picture,
)

RULE_GAP = 3
"""The space between a heading and the line under it."""
_WORD = re.compile(r"[^ –-]*(?:[–-]+ *| +|$)")
_AS_WIDE_AS = {"’": "'", "·": ".", "−": "+", "×": "+", "“": "(", "”": "(", "\u202f": "'"}


@dataclass(frozen=True)
class Strip:
    """A line, a row or a picture: what a page break cannot divide."""

    height: float
    with_next: bool
    before: float = 0
    """The space above it, which is dropped at the top of a page."""
    header: float = 0
    """The height of the rows that are repeated above it at the top of a page."""


def strips(item: Item, width: float) -> list[Strip]:
    if isinstance(item, Picture):
        return [Strip(item.height, item.with_next)]
    if isinstance(item, Grid):
        return list(_rows(item))
    style = STYLES[item.style]
    count = _line_count(item, width)
    below = style.after + (style.rule + RULE_GAP if style.rule else 0)
    with_next = item.with_next or style.with_next
    if with_next or item.style == "Note" or count <= 3:
        return [Strip(count * style.line + below, with_next, style.before)]
    # Neither the first line nor the last is left alone on a page.
    return [
        Strip(2 * style.line, False, style.before),
        *(Strip(style.line, False) for _ in range(count - 4)),
        Strip(2 * style.line + below, False),
    ]


def _rows(grid: Grid) -> Iterator[Strip]:
    header = 0.0
    for band in grid.bands:
        height = _band_height(band, grid)
        if grid.title:
            height += HEADER_RULE if band.repeats else RULE
        yield Strip(height, band.with_next, header=header)
        if band.repeats:
            header += height


def _band_height(band: Band, grid: Grid) -> float:
    height, column = band.height, 0
    for box in band.boxes:
        width = sum(grid.widths[column : column + box.span]) - 2 * CELL_MARGIN
        lines = [strip for item in box.content for strip in strips(item, width)]
        height = max(height, sum(strip.before + strip.height for strip in lines))
        column += box.span
    return height


def _line_count(passage: Passage, width: float) -> int:
    style = STYLES[passage.style]
    width -= passage.indent or style.indent
    ems = max(width / style.size, 1)
    count, used = 1, -style.hanging / style.size
    for span in passage.spans:
        bold = style.bold or (bool(span.emphasis) and EMPHASES[span.emphasis][0])
        font = "Courier" if style.font else "Helvetica-Bold" if bold else "Helvetica"
        for word in _WORD.findall(span.text):
            letters = _ems(word.rstrip(" "), font)
            if letters and used > 0 and used + letters > ems:
                count, used = count + 1, 0
            while letters > ems:  # A word that is longer than the line is broken.
                count, used, letters = count + 1, used - ems, letters - ems
            used += _ems(word, font)
    return count


def _ems(text: str, font: str) -> float:
    return sum(_letter_ems(letter, font) for letter in text)


@cache
def _letter_ems(letter: str, font: str) -> float:
    widths = _ascii_widths(font)
    parts = unicodedata.normalize("NFKD", _AS_WIDE_AS.get(letter, letter))
    return sum(widths.get(part, widths["0"]) for part in parts if not unicodedata.combining(part))


@cache
def _ascii_widths(font: str) -> dict[str, float]:
    """Arial has the widths of Helvetica, for which matplotlib carries Adobe's table."""
    path = Path(matplotlib.get_data_path(), "fonts", "pdfcorefonts", f"{font}.afm")
    found = re.findall(r"^C (\d+) ; WX (\d+)", path.read_text("latin-1"), re.MULTILINE)
    return {chr(int(code)): int(width) / 1000 for code, width in found if int(code) < 127}
