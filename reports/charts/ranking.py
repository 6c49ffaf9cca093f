"""Areas by name in the order of their mortality, each with its interval and its raw figure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...analysis.study.points import Rate
from ...words.text import Text, Words
from ..terms import PER_1000
from .canvas import GREY, NAVY, Canvas
from .intervals import WHOLE_LINE

_ROW, _TALLEST_ROW = 0.15, 0.19
_AROUND_ROWS = 1.0
"""The inches that the axes' numbers, their name and the legend take."""
_SMOOTHED: Any = {"color": NAVY, "marker": "o", "markersize": 3.8, "linewidth": 1.3}
_RAW: Any = {"color": "#D55E00", "marker": "o", "markersize": 7, "fillstyle": "none", "ls": ""}
_FURTHEST_RAW = 1.5
"""The axis reaches a raw figure only if it is within so many times the highest limit."""


@dataclass(frozen=True, eq=False)
class Ranked:
    name: Words
    rank: int
    rate: Rate
    raw: float


def rows_that_fit(height: float) -> int:
    return int((height - _AROUND_ROWS) / _ROW)


def ranking_height(row_count: int, most: float) -> float:
    return min(_TALLEST_ROW * row_count + _AROUND_ROWS, most)


def axis_end(rows: Sequence[Ranked]) -> float:
    """Return the end of an axis that serves all these rows, on however many pages."""
    highest = np.nanmax([(row.rate.value, row.rate.upper) for row in rows])
    raw = np.nanmax([0, *(row.raw for row in rows)])
    return max(1.04 * float(np.clip(raw, highest, _FURTHEST_RAW * highest)), 0.001)


def draw_ranking(
    canvas: Canvas, rows: Sequence[Ranked | Words], whole: float, end: float, height: float
) -> None:
    """A row of words stands for areas left out. ``height`` is the most that may be used."""
    areas = {place: row for place, row in enumerate(rows) if isinstance(row, Ranked)}
    names = [canvas.fitted(area.name, 0.36 * canvas.width) for area in areas.values()]
    ranks = [canvas.say(Text("{value:n}", value=area.rank)) for area in areas.values()]
    indent = canvas.inches(ranks[-1])
    left = indent + 0.92 * max(map(canvas.inches, names)) + 0.2
    value, lower, upper, raw = 1000 * np.transpose(
        [(area.rate.value, area.rate.lower, area.rate.upper, area.raw) for area in areas.values()]
    )
    beyond = raw > 1000 * end
    legend = {
        Line2D([], [], **_SMOOTHED): Text("Smoothed, with 95% interval"),
        Line2D([], [], **_RAW): Text("Raw"),
        Line2D([], [], **WHOLE_LINE): Text("All children"),
    }
    if beyond.any():
        legend[Line2D([], [], **_RAW | {"marker": ">"})] = Text("Raw, beyond the scale")
    plot_height = ranking_height(len(rows), height) - _AROUND_ROWS
    axes = canvas.axes(plot_height, below=PER_1000, left=left, legend=legend)
    axes.set(xlim=(0, 1000 * end), ylim=(len(rows) - 0.5, -0.5), yticks=[])
    axes.grid(axis="x")
    canvas.numbered(axes.xaxis, 8)

    inches = canvas.width - left - 0.2
    style: Any = {"transform": axes.get_yaxis_transform(), "va": "center_baseline"}
    for place, rank, name in zip(areas, ranks, names, strict=True):
        axes.text((indent - left) / inches, place, rank, ha="right", color=GREY, **style)
        axes.text((indent + 0.08 - left) / inches, place, name, **style)
    for place, row in enumerate(rows):
        if isinstance(row, Text):
            words = canvas.fitted(row, canvas.width - 0.3)
            backing = {"fc": "white", "lw": 0, "pad": 2}
            axes.text(-left / inches, place, words, color=GREY, bbox=backing, **style)
    places = np.array(list(areas))
    _stripes(axes, places[places % 2 == 0], -left / inches)
    axes.axvline(1000 * whole, **WHOLE_LINE)
    axes.plot(raw[~beyond], places[~beyond], clip_on=False, **_RAW)
    at_end = np.full(beyond.sum(), 1000 * end)
    axes.plot(at_end, places[beyond], clip_on=False, **_RAW | {"marker": ">"})
    # One line with gaps makes a far smaller picture than a line for each.
    ends = np.column_stack([lower, upper, np.nan * lower]).ravel()
    axes.plot(ends, np.repeat(places, 3), **_SMOOTHED | {"marker": ""})
    axes.plot(value, places, **_SMOOTHED | {"linestyle": ""})


def _stripes(axes: Axes, places: np.ndarray, start: float) -> None:
    """They lead the eye from a name to its marks."""
    for place in places:
        axes.axhspan(
            place - 0.5, place + 0.5, start, 1, color="#F1F5F9", lw=0, zorder=0, clip_on=False
        )
