"""Keeps the page before a tall figure from being more than half blank.

A figure that does not fit waits for the next page. So the last half page before a tall figure is
kept in one piece. If that piece fits where it falls, it fills at least half of that page. If not,
it leaves less than half of that page blank, and fills half of the next. This holds wherever the
pages break, so it needs no trial layout, and serves WeasyPrint and browsers alike.
"""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..words.language import Language
from .document import Block, Chapter, Column, Figure, Heading, Paragraph, Table
from .widths import NUMERIC, TEXT_AREAS, widths_of

# Lengths are in points, and follow templates/report.css.
_TYPE, _TABLE_TYPE, _NOTE_TYPE = 9.5, 8.36, 7.79
_LINE, _TABLE_LINE = 1.42, 1.3
"""The heights of lines, over the size of their type."""
_AFTER_PARAGRAPH, _AROUND_BLOCK, _AFTER_CAPTION, _HEADING = 5.7, 11.0, 3.8, 32.0
_RULE = 0.4
_PROSE_LETTER, _NAME_LETTER, _BOLD_LETTER = 0.445, 0.48, 0.5
"""The mean widths of letters in Helvetica, in ems."""
_SPARE = 20.0
"""It allows for a line more than was judged, in a legend or elsewhere."""
_FEWEST = 2
"""No fewer lines or rows stand at the top or the foot of a page."""


@dataclass(frozen=True)
class _Slice:
    """A part of a block, which starts where a page may break."""

    height: float
    joined: str
    """The CSS that forbids a break before it."""
    parted: str = ""
    """The CSS that allows one."""
    header: float = 0
    """The height of what is repeated above it at the top of a page."""


def break_rules(chapter: Chapter, language: Language, paper: str) -> Iterator[str]:
    """Yield the CSS that keeps half a page together before each of the chapter's tall figures."""
    width, height = TEXT_AREAS[paper]
    ruler = _Ruler(language, width)
    for place, block in enumerate(chapter.blocks):
        if isinstance(block, Figure) and ruler.figure_height(block) > height / 2:
            room = 0 if block.alone else height - ruler.figure_height(block) - _SPARE
            yield from _half_page(_slices_before(chapter, place, ruler), height, room)


def _half_page(backwards: Iterator[_Slice], page: float, room: float) -> list[str]:
    """Choose where the piece starts, so that the larger of its two possible gaps is least.

    The figure leaves ``room`` on its page. An end that fits there may be parted from the rest.
    """
    rules, joined, kept, least_gap = [], [], 0.0, page
    for part in backwards:
        kept += part.height
        gap = max(kept, page - kept - part.header)
        if gap < least_gap:
            rules, least_gap = [*joined, part.parted], gap
        if kept > page / 2:
            break
        if kept + part.header > room:
            joined.append(part.joined)
    return [rule for rule in rules if rule]


def _slices_before(chapter: Chapter, end: int, ruler: "_Ruler") -> Iterator[_Slice]:
    for place in reversed(range(end)):
        # The chapter's title is its first child.
        yield from reversed(ruler.slices(chapter.blocks[place], f"#{chapter.key}", place + 2))


@dataclass(frozen=True)
class _Ruler:
    """It judges the heights of blocks in print from their text."""

    language: Language
    width: float

    def slices(self, block: Block, parent: str, child: int) -> list[_Slice]:
        def element(tag: str) -> str:
            return f"{parent} > {tag}:nth-child({child})"

        if isinstance(block, Paragraph):
            return self._paragraph(block, element("p"))
        if isinstance(block, Table):
            return self._table(block, element("div"))
        if isinstance(block, Figure):
            return [_Slice(self.figure_height(block), _joined(element("figure")))]
        if isinstance(block, Heading):
            return [_Slice(_HEADING, _joined(element("h3")))]
        return []

    def figure_height(self, figure: Figure) -> float:
        return self._caption(figure) + 72 * figure.height + self._notes(figure)

    def _paragraph(self, paragraph: Paragraph, element: str) -> list[_Slice]:
        text = " ".join(map(self.language.say, [paragraph.lead, *paragraph.sentences]))
        count, line = _line_count(text, self.width / _TYPE), _LINE * _TYPE
        # Each slice is known by the number of lines from its start to the paragraph's end.
        starts = [count, *range(count - _FEWEST, _FEWEST - 1, -1)]
        found = []
        for start, end in zip(starts, [*starts[1:], 0], strict=True):
            height = (start - end) * line + (0 if end else _AFTER_PARAGRAPH)
            if start == count:
                whole = f"{element} {{ break-inside: avoid; }}"
                found.append(_Slice(height, f"{whole} {_joined(element)}", whole))
            else:
                found.append(_Slice(height, "", f"{element} {{ widows: {start}; }}"))
        return found

    def _table(self, table: Table, element: str) -> list[_Slice]:
        widths = widths_of(table, self.language)
        size = _TABLE_TYPE * widths.type_size
        rooms = [share / 100 * self.width / size - 1 for share in widths.shares]
        line, say = _TABLE_LINE * size, self.language.say
        header = self._header(table.columns, rooms, size)
        divisible = f"{element}, {element} tbody {{ break-inside: auto; }}"
        found = [_Slice(self._caption(table) + header, _joined(element), _parted(element))]
        wordy = [i for i, column in enumerate(table.columns) if column.style not in NUMERIC]
        heights, elements = [], []
        for section, rows in enumerate(table.sections, 1):
            for number, row in enumerate(rows, 1):
                texts = {} if row.style == "heading" else {i: say(row.cells[i].text) for i in wordy}
                counts = [
                    _line_count(text, rooms[i], _NAME_LETTER)
                    for i, text in texts.items()
                    if not widths.fits_one_line(text, i)
                ]
                heights.append(max(counts, default=1) * line + 0.44 * size + _RULE)
                elements.append(f"{element} tbody:nth-of-type({section}) tr:nth-child({number})")
        heights[-1] += self._notes(table)
        for place, (height, row) in enumerate(zip(heights, elements, strict=True)):
            above = table.rows[max(place - _FEWEST, 0) : place]
            if _FEWEST <= place <= len(heights) - _FEWEST and all(
                earlier.style != "heading" for earlier in above
            ):
                found.append(_Slice(height, _joined(row), divisible, header))
            else:  # The style sheet already joins this row to the one before.
                found[-1] = replace(found[-1], height=found[-1].height + height)
        return found

    def _header(self, columns: Sequence[Column], rooms: Sequence[float], size: float) -> float:
        say = self.language.say
        titles = zip(columns, rooms, strict=True)
        counts = [
            max(_line_count(say(column.title), room, _BOLD_LETTER) for column, room in titles)
        ]
        if any(column.above for column in columns):
            counts.append(1)
        return sum((1.2 * count + 0.7) * size + _RULE for count in counts)

    def _caption(self, block: Table | Figure) -> float:
        """It includes the space above the block. Its number takes about five ems."""
        count = _line_count(self.language.say(block.title), self.width / _TYPE - 5)
        return _AROUND_BLOCK + count * _LINE * _TYPE + _AFTER_CAPTION

    def _notes(self, block: Table | Figure) -> float:
        if not block.notes:
            return 0
        text = " ".join(map(self.language.say, block.notes))
        return (0.4 + _LINE * _line_count(text, self.width / _NOTE_TYPE)) * _NOTE_TYPE


def _joined(element: str) -> str:
    return f"{element} {{ break-before: avoid; }}"


def _parted(element: str) -> str:
    return f"{element} {{ break-before: auto; }}"


def _line_count(text: str, ems: float, letter: float = _PROSE_LETTER) -> int:
    return len(textwrap.wrap(text, max(int(ems / letter), 1), break_long_words=False)) or 1
