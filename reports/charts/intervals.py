"""Groups' rates with their intervals, one to a line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...analysis.study.points import Rate
from ...words.text import Text, Words
from ..terms import WITHHELD
from .canvas import GREY, NAVY, Canvas

MOST_LINES = 24
"""With more, a chart would leave too large a gap at the foot of a page."""
WHOLE_LINE: Any = {"color": GREY, "linewidth": 0.9, "linestyle": (0, (4, 2))}


@dataclass(frozen=True, eq=False)
class Line:
    label: Words
    rate: Rate | None = None
    """A line without a rate is a heading."""


def draw_intervals(
    canvas: Canvas, lines: Sequence[Line], unit: Words, scale: float, whole: float
) -> None:
    """``whole`` is the rate of all the children."""
    most = 0.42 * canvas.width
    labels = [
        canvas.fitted(line.label, most if line.rate else canvas.width / 1.2) for line in lines
    ]
    left = max(canvas.inches(text) for text, line in zip(labels, lines, strict=True) if line.rate)
    indent = 0.12 if any(line.rate is None for line in lines) else 0
    left = max(0.92 * left + indent + 0.15, 0.8)
    axes = canvas.axes(
        min(0.155, 3.2 / len(lines)) * len(lines) + 0.1,
        below=unit,
        left=left,
        legend=_legend(whole),
    )
    across = axes.get_yaxis_transform()
    inches = canvas.width - left - 0.2
    for row, (label, line) in enumerate(zip(labels, lines, strict=True)):
        style: Any = {"transform": across, "va": "center"}
        if line.rate is None:
            style |= {"color": NAVY, "weight": "bold", "bbox": {"fc": "white", "lw": 0, "pad": 1}}
        start = indent - left if line.rate else -left
        axes.text(start / inches, row, label, **style)
        if line.rate and line.rate.size == "withheld":
            axes.text(0.01, row + 0.15, WITHHELD, **style)
    _marks(axes, [line.rate or Rate() for line in lines], scale)
    if not math.isnan(whole):
        axes.axvline(scale * whole, **WHOLE_LINE, zorder=1.5)
    axes.set_ylim(len(lines) - 0.3, -0.7)
    axes.set_xlim(0, 1.04 * max(axes.dataLim.x1, 1))
    axes.set_yticks([])
    axes.grid(axis="x")
    canvas.numbered(axes.xaxis, 8)


def _legend(whole: float) -> Any:  # noqa: ANN401
    mark = Line2D([], [], color=NAVY, marker="o", markersize=4.5, linewidth=1.2)
    legend = {mark: Text("Estimate and 95% interval")}
    if not math.isnan(whole):
        legend[Line2D([], [], **WHOLE_LINE)] = Text("All children")
    return legend


def _marks(axes: Axes, rates: Sequence[Rate], scale: float) -> None:
    """Draw each rate at its place in the list. The rates of small samples are hollow."""
    places = np.array([i for i, rate in enumerate(rates) if rate.shown], dtype=int)
    value, lower, upper = (
        scale * np.array([getattr(rates[i], name) for i in places])
        for name in ("value", "lower", "upper")
    )
    small = np.array([rates[i].size == "small" for i in places], bool)
    # One line with gaps makes a far smaller picture than a line for each.
    ends = np.column_stack([lower, upper, np.nan * lower]).ravel()
    axes.plot(ends, np.repeat(places, 3), color=NAVY, linewidth=1.2)
    dots: Any = {"color": NAVY, "marker": "o", "markersize": 4.5, "linestyle": ""}
    axes.plot(value[~small], places[~small], **dots)
    axes.plot(value[small], places[small], markerfacecolor="white", **dots)
