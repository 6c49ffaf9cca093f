"""What all charts share: their size, look, legend and numbers, and their files."""

import io
import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...words.language import Language
from ...words.text import Words

NAVY, GREY, FAINT = "#12436D", "#555555", "#E2E2E2"
_COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#B87F00", "#3A9AD0", "#333333")
"""This is Okabe and Ito's palette for the colour-blind, with its two palest colours darkened."""
_MARKERS = "osD^vPX<>ph*"
_DASHES = ("-", (0, (4, 2)), (0, (1, 1.5)), (0, (5, 1.5, 1, 1.5)))
WIDE, NARROW = 6.85, 3.7
"""The widths of a page's text and of a telephone's screen, in inches."""
_POINTS, _LINE = 8.5, 0.19
_LOOK: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": _POINTS,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "childmort",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.edgecolor": "#666666",
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    "ytick.left": False,
}


def look(number: int) -> dict[str, Any]:
    """Return the style of the series with this place. Its marker tells it apart even in grey."""
    return {
        "color": _COLOURS[number % len(_COLOURS)],
        "marker": _MARKERS[number % len(_MARKERS)],
        "linestyle": _DASHES[number % len(_DASHES)],
        "markersize": 4.6,
        "linewidth": 0.9,
    }


class Canvas:
    """Margins come from measuring the text, which is much quicker than a layout engine."""

    def __init__(self, language: Language, width: float) -> None:
        self.language = language
        self.say = language.say
        self.width = width
        self.figure = Figure()

    def inches(self, text: str, points: float = _POINTS) -> float:
        font = FontProperties(family="DejaVu Sans", size=points)
        return text_to_path.get_text_width_height_descent(text, font, False)[0] / 72

    def fitted(self, words: Words, inches: float) -> str:
        """Return the text, cut short if it is too wide. The tables have it whole."""
        text = self.say(words)
        while self.inches(text) > inches and len(text) > 4:
            text = text[: min(int(len(text) * 0.95), len(text) - 2)].rstrip() + "…"
        return text

    def axes(
        self,
        height: float,
        *,
        above: Words = "",
        below: Words = "",
        left: float = 0.4,
        legend: Mapping[Any, Words] | None = None,
    ) -> Axes:
        """``height`` is of the plot alone. ``above`` and ``below`` name its axes."""
        names = [self.fitted(name, self.width - 0.6) for name in (legend or {}).values()]
        widths = [self.inches(name) + 0.5 for name in names] or [1]
        columns = len(widths) if sum(widths) <= self.width else int(self.width // max(widths))
        legend_height = _LINE * math.ceil(len(names) / columns) + 0.08 if names else 0
        bottom, top = legend_height + 0.26, 0.08
        if below:
            bottom += _LINE
        if above:
            top += 0.22
        figure_height = bottom + height + top
        self.figure.set_size_inches(self.width, figure_height)
        box = (
            left / self.width,
            bottom / figure_height,
            1 - (left + 0.2) / self.width,
            height / figure_height,
        )
        axes = self.figure.add_axes(box)
        if above:
            self.figure.text(
                0, 1 - 0.15 / figure_height, self.fitted(above, self.width), color=GREY
            )
        if below:
            place = (1 - 0.2 / self.width, (legend_height + 0.06) / figure_height)
            self.figure.text(*place, self.fitted(below, self.width), color=GREY, ha="right")
        if legend:
            # Matplotlib fills each column in turn, but people read along the rows.
            order = sorted(range(len(names)), key=lambda place: place % columns)
            self.figure.legend(
                [list(legend)[place] for place in order],
                [names[place] for place in order],
                loc="lower left",
                ncols=columns,
                frameon=False,
                borderaxespad=0,
                borderpad=0.2,
                columnspacing=1.2,
                handlelength=2.4,
                handletextpad=0.6,
            )
        return axes

    def numbered(self, axis: Axis, most: int = 6, whole: bool = False) -> None:
        steps: Sequence[float] = [1, 2, 5, 10]
        most = most if self.width == WIDE or axis.axis_name == "y" else min(most, 5)  # pyright: ignore
        axis.set_major_locator(MaxNLocator(most, steps=steps, integer=whole))
        axis.set_major_formatter(FuncFormatter(lambda v, _: self.language.number(f"{v:zg}")))


def drawn(
    draw: Callable[[Canvas], None], language: Language, width: float = WIDE, kind: str = "svg"
) -> bytes:
    stream = io.BytesIO()
    with matplotlib.rc_context(_LOOK), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas = Canvas(language, width)
        draw(canvas)
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        canvas.figure.savefig(stream, format=kind, dpi=200, metadata=metadata)
    if kind != "svg":
        return stream.getvalue()
    # Laid out in the one font that matplotlib is sure to have; shown in the page's, a narrower one.
    return stream.getvalue().replace(b"'DejaVu Sans'", b"Helvetica, Arial, sans-serif")
