"""Groups' rates with their intervals: one to a line, or many in the order of their rank."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...analysis.study.points import Rate
from ...analysis.text import Text, Words
from ..terms import WITHHELD
from .canvas import GREY, NAVY, Canvas

MOST_LINES = 24
"""With more, a chart would leave too large a gap at the foot of a page."""
_WHOLE: Any = {"color": GREY, "linewidth": 0.9, "linestyle": (0, (4, 2))}


@dataclass(frozen=True, eq=False)
class Line:
    label: Words
    rate: Rate | None = None
    """None for a heading."""


def draw_intervals(
    canvas: Canvas, lines: Sequence[Line], unit: Words, scale: float, whole: float
) -> None:
    """``whole`` is the rate of all the children."""
    most = 0.42 * canvas.width
    labels = [canvas.fitted(own.label, most if own.rate else canvas.width / 1.2) for own in lines]
    left = max(canvas.inches(text) for text, own in zip(labels, lines, strict=True) if own.rate)
    indent = 0.12 * any(own.rate is None for own in lines)
    left = max(0.92 * left + indent + 0.15, 0.8)
    axes = canvas.axes(
        min(0.155, 3.2 / len(lines)) * len(lines) + 0.1,
        below=unit,
        left=left,
        legend=_legend(whole),
    )
    across = axes.get_yaxis_transform()
    inches = canvas.width - left - 0.2
    for row, (label, own) in enumerate(zip(labels, lines, strict=True)):
        style: Any = {"transform": across, "va": "center"}
        if own.rate is None:
            style |= {"color": NAVY, "weight": "bold", "bbox": {"fc": "white", "lw": 0, "pad": 1}}
        axes.text((-left + indent * bool(own.rate)) / inches, row, label, **style)
        if own.rate and own.rate.size == "withheld":
            axes.text(0.01, row + 0.15, WITHHELD, **style)
    _marks(axes, [own.rate or Rate() for own in lines], scale, upright=False)
    if not math.isnan(whole):
        axes.axvline(scale * whole, **_WHOLE, zorder=1.5)
    axes.set_ylim(len(lines) - 0.3, -0.7)
    axes.set_xlim(0, 1.04 * max(axes.dataLim.x1, 1))
    axes.set_yticks([])
    axes.grid(axis="x")
    canvas.numbered(axes.xaxis, 8)


def draw_ranks(canvas: Canvas, rates: Sequence[Rate], unit: Words, whole: float) -> None:
    below = Text("Rank, from the highest mortality")
    axes = canvas.axes(1.8, above=unit, below=below, legend=_legend(whole))
    _marks(axes, [Rate(), *rates], 1000, upright=True)
    axes.axhline(1000 * whole, **_WHOLE)
    axes.set_xlim(0.5 - 0.01 * len(rates), 0.5 + 1.01 * len(rates))
    axes.set_ylim(0, 1.04 * max(axes.dataLim.y1, 1))
    axes.grid(axis="y")
    canvas.numbered(axes.xaxis, 10, whole=True)
    canvas.numbered(axes.yaxis)


def _legend(whole: float) -> Any:  # noqa: ANN401
    mark = Line2D([], [], color=NAVY, marker="o", markersize=4.5, linewidth=1.2)
    legend = {mark: Text("Estimate and 95% interval")}
    return legend | ({} if math.isnan(whole) else {Line2D([], [], **_WHOLE): Text("All children")})


def _marks(axes: Axes, rates: Sequence[Rate], scale: float, upright: bool) -> None:
    """Each at its place in the list. Those of small samples are hollow."""
    places = np.array([i for i, rate in enumerate(rates) if rate.shown], dtype=int)
    value, lower, upper = (
        scale * np.array([getattr(rates[i], name) for i in places])
        for name in ("value", "lower", "upper")
    )
    crowded, small = len(rates) > 80, np.array([rates[i].size == "small" for i in places], bool)
    # One line with gaps makes a far smaller picture than a line for each.
    ends = np.repeat(places, 3), np.column_stack([lower, upper, np.nan * lower]).ravel()
    way = 1 if upright else -1
    axes.plot(*ends[::way], color="#8FA9C2" if crowded else NAVY, linewidth=0.6 if crowded else 1.2)
    dots: Any = {"color": NAVY, "marker": "o", "markersize": 2 if crowded else 4.5, "linestyle": ""}
    axes.plot(*(places[~small], value[~small])[::way], **dots)
    axes.plot(*(places[small], value[small])[::way], markerfacecolor="white", **dots)
