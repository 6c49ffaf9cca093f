"""How cells look."""

from dataclasses import astuple, dataclass, replace
from functools import cache, cached_property
from typing import Literal

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from ...inputs.parsing.dates import DAY_NUMBERS

NAVY, GREY, RED = "1F3A5F", "595959", "B3261E"
DAY_OR_YEAR = f"[<{DAY_NUMBERS[0]}]0.00;d mmmm yyyy"


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    align: Literal["left", "center", "right"] = "left"
    size: int = 10
    bold: bool = False
    colour: str = "000000"
    fill: str | None = None
    wrap: bool = False
    lines: Literal["none", "under", "box"] = "under"
    open: bool = False
    """Whether it can be typed in on a protected sheet."""

    def showing(self, number_format: str) -> "Style":
        return _showing(self, number_format)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A style is looked up for every cell."""
        return hash(astuple(self))


@cache
def _showing(style: Style, number_format: str) -> Style:
    return replace(style, number_format=number_format, align="right")


TITLE = Style(size=15, bold=True, colour=NAVY, lines="none")
SECTION = Style(size=11, bold=True, colour=NAVY, lines="none")
NOTE = Style(size=9, colour=GREY, wrap=True, lines="none")
HINT = Style(size=9, colour=GREY, wrap=True)
HEADER = Style(align="right", bold=True, colour="FFFFFF", fill=NAVY, wrap=True)
HEADER_LEFT = replace(HEADER, align="left")
LABEL = Style()
VALUE = Style(align="right")
RESULT = Style(align="right", bold=True, fill="E8EFF7")
INPUT = Style(align="right", colour="0000C0", fill="FFF6CC", lines="box", open=True)
LINK = Style(align="right", colour="0563C1")
STATUS = Style(bold=True, colour="1B6B3A", lines="none")
WARNING = Style(bold=True, colour=RED, lines="none")


@cache
def parts(style: Style) -> tuple[Font, PatternFill, Alignment, Border]:
    rule, box = Side("thin", color="D9D9D9"), Side("thin", color="BFA640")
    borders = {"none": Border(), "under": Border(bottom=rule), "box": Border(box, box, box, box)}
    indent = 1 if style.align == "left" else 0
    return (
        Font(name="Calibri", size=style.size, bold=style.bold, color=style.colour),
        PatternFill("solid", fgColor=style.fill) if style.fill else PatternFill(),
        Alignment(style.align, "center", wrap_text=style.wrap, indent=indent),
        borders[style.lines],
    )
