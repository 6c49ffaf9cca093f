"""What a Word document is made of, in the report's language. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass

NAVY, PALE, GREY, TEAL, WHITE = "12436D", "EEF3F8", "555555", "28A197", "FFFFFF"
MM = 72 / 25.4
SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 51.0, 62.0, 54.0
CELL_MARGIN = 4.0
RULE, HEADER_RULE = 0.5, 0.75
"""The thickness of the line under a row, and under a row of headers."""


@dataclass(frozen=True)
class Paper:
    width: float
    height: float

    @property
    def text_width(self) -> float:
        return self.width - 2 * SIDE_MARGIN

    @property
    def text_height(self) -> float:
        return self.height - TOP_MARGIN - BOTTOM_MARGIN


PAPER_SIZES = {"a4": Paper(595.3, 841.9), "letter": Paper(612, 792)}


@dataclass(frozen=True)
class Style:
    size: float
    line: float
    """The least height of a line. A picture that is pasted into the line makes it higher."""
    before: float = 0
    after: float = 0
    bold: bool = False
    colour: str = ""
    font: str = ""
    align: str = ""
    indent: float = 0
    hanging: float = 0
    with_next: bool = False
    level: int | None = None
    """Its level among the headings, from 0."""
    rule: float = 0
    """The thickness of a line under it."""
    lists_pages: bool = False


STYLES = {
    # The names in lower case are Word's own, which it shows in its user's language.
    "Normal": Style(9.5, 13.5),
    "Body Text": Style(9.5, 13.5, before=7),
    "heading 1": Style(
        16, 20, before=20, bold=True, colour=NAVY, with_next=True, level=0, rule=1.5
    ),
    "heading 2": Style(11.5, 14, before=14, bold=True, colour=NAVY, with_next=True, level=1),
    "TOC Heading": Style(16, 20, before=20, bold=True, colour=NAVY, with_next=True, rule=1.5),
    "toc 1": Style(9.5, 13, before=3, bold=True, colour=NAVY, lists_pages=True),
    "toc 2": Style(9.5, 13, indent=12, lists_pages=True),
    "List Name": Style(9.5, 13.5, before=10, bold=True, colour=NAVY, with_next=True),
    "table of figures": Style(8.5, 11.5, lists_pages=True),
    "caption": Style(9.5, 13, before=12, after=4, with_next=True),
    "Picture": Style(9.5, 13.5, align="center"),
    "Note": Style(8, 10.5, before=4, colour=GREY),
    "Bibliography": Style(8.5, 12, before=3, indent=14, hanging=14),
    "Table Text": Style(8, 10.5, before=1.5, after=2),
    "Table Number": Style(8, 10.5, before=1.5, after=2, align="right"),
    "Table Code": Style(7.5, 10.5, before=1.5, after=2, font="Courier New"),
    "Table Heading": Style(8, 10, before=2, after=3, bold=True, colour=NAVY),
    "Table Section": Style(8, 10.5, before=4, after=2, bold=True, colour=NAVY),
    "Card Name": Style(9.5, 13, before=7, bold=True, colour=NAVY, indent=7),
    "Card Value": Style(26, 31, bold=True, colour=NAVY, indent=7),
    "Card Text": Style(8.5, 12, indent=7),
    "Gap": Style(4, 8),
    "Cover Office": Style(14, 18, before=8, bold=True, colour=NAVY),
    "Cover Subject": Style(21, 26, after=6, colour=WHITE, indent=28),
    "Title": Style(38, 44, bold=True, colour=WHITE, indent=28),
    "Long Title": Style(23, 28, bold=True, colour=WHITE, indent=28),
    "Subtitle": Style(14, 18, before=16, colour=WHITE, indent=28),
    "Cover Edition": Style(12, 16, before=30, colour=NAVY),
    "header": Style(8, 10, colour=GREY),
    "footer": Style(8, 10, colour=GREY),
}
EMPHASES = {"Strong": (True, ""), "Lead": (True, NAVY), "Muted": (False, GREY)}
"""The styles of words inside a paragraph: whether each is bold, and its colour."""


@dataclass(frozen=True)
class Span:
    text: str
    emphasis: str = ""
    field: str = ""
    """The instruction by which Word can work the text out again."""


@dataclass(eq=False)
class Passage:
    """A paragraph of Word's: a heading, a caption, running text or the text of a cell."""

    style: str
    spans: Sequence[Span] = ()
    with_next: bool = False
    new_page: bool = False
    align: str = ""
    indent: float = 0
    language: str = ""
    """It is given only if it is not the report's language."""
    mark: str = ""
    """The number or letter of a chapter. Word counts these itself."""
    bookmark: str = ""
    target: "Passage | None" = None
    """The heading or caption that a line of the contents leads to."""
    opens: str = ""
    """The instruction of a field of several lines that starts here, as the contents are."""
    closes: bool = False

    @property
    def text(self) -> str:
        return "".join(span.text for span in self.spans)


@dataclass(eq=False)
class Picture:
    png: bytes
    width: float
    height: float
    alternative: str
    with_next: bool = False
    align: str = ""
    large: bool = False
    """It is meant to fill a page, so it rather waits for one than shrinks."""

    def scale(self, factor: float) -> None:
        self.width *= factor
        self.height *= factor


@dataclass(frozen=True)
class Box:
    """A cell of a table."""

    content: Sequence[Passage | Picture]
    span: int = 1
    shade: str = ""
    vertical: str = ""
    rule: tuple[str, float] | None = None
    """The colour and thickness of the line under it, if that is not the table's usual line."""


@dataclass(frozen=True)
class Band:
    """A row of a table. It is never split between two pages."""

    boxes: Sequence[Box]
    with_next: bool = False
    repeats: bool = False
    height: float = 0


@dataclass(frozen=True, eq=False)
class Grid:
    widths: Sequence[float]
    bands: Sequence[Band]
    title: str = ""
    """Only a table of data has one. The others merely arrange the cover and the cards."""


Item = Passage | Picture | Grid
Piece = list[Item]
"""The items that one block becomes."""
