"""A report as chapters of blocks, in no language yet. Pages and exports are both made from it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, ClassVar

from ..words.text import Words

if TYPE_CHECKING:
    from .charts.canvas import Canvas


@dataclass(frozen=True, eq=False)
class Heading:
    kind: ClassVar = "heading"
    title: Words


@dataclass(frozen=True, eq=False)
class Paragraph:
    kind: ClassVar = "paragraph"
    sentences: Sequence[Words]
    lead: Words = ""
    """These words stand in bold before the sentences."""
    style: str = ""
    language: str = ""
    """It is given only if it is not the report's language."""


@dataclass(frozen=True, eq=False)
class Card:
    name: Words
    value: Words
    lines: Sequence[Words]


@dataclass(frozen=True, eq=False)
class Cards:
    kind: ClassVar = "cards"
    cards: Sequence[Card]


@dataclass(frozen=True, eq=False)
class Cell:
    text: Words
    numbers: Sequence[float] = ()
    """An export gets these. They are unrounded, in the unit that is shown. An interval has two."""
    pattern: str = ""
    """The format in which a spreadsheet shows the numbers."""


@dataclass(frozen=True, eq=False)
class Column:
    title: Words
    style: str = "number"
    """One of number, interval, word, label, text and code. Only the last three wrap."""
    above: Words = ""
    """A heading that it shares with its neighbours."""


@dataclass(frozen=True, eq=False)
class Row:
    cells: Sequence[Cell]
    style: str = ""
    """Empty, muted, strong or heading. A heading has one cell, which lies across the table."""


@dataclass(frozen=True, eq=False)
class Table:
    kind: ClassVar = "table"
    title: Words
    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[Words] = ()

    @property
    def sections(self) -> list[Sequence[Row]]:
        """The rows, parted before each heading."""
        starts = {0, *(i for i, row in enumerate(self.rows) if row.style == "heading")}
        return [self.rows[a:b] for a, b in pairwise([*sorted(starts), len(self.rows)])]


@dataclass(frozen=True, eq=False)
class Figure:
    kind: ClassVar = "figure"
    title: Words
    draw: "Callable[[Canvas], None]"
    alternative: Words
    """What it shows, for those who cannot see it."""
    notes: Sequence[Words] = ()
    large: bool = False
    """It may fill a page. In Word, what follows it may come first, to fill the page before."""
    alone: bool = False
    """It leaves too little of its page for a table to go on there."""
    height: float = 0
    """About how many inches it takes. It is needed only if that may be half a page or more."""


Block = Heading | Paragraph | Cards | Table | Figure


@dataclass(frozen=True, eq=False)
class Chapter:
    key: str
    title: Words
    blocks: Sequence[Block]


def numbered(chapters: Sequence[Chapter]) -> Iterator[tuple[Table | Figure, int]]:
    """Tables and figures are each counted through the whole report."""
    counts = {"table": 0, "figure": 0}
    for block in (block for chapter in chapters for block in chapter.blocks):
        if isinstance(block, Table | Figure):
            counts[block.kind] += 1
            yield block, counts[block.kind]
