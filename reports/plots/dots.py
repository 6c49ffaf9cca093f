"""Charts with one dot for each group: named if they are few, and in order of rank if not."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...calc.arrays import Bools, Floats
from ..charts.canvas import NAVY
from ..charts.intervals import MOST_LINES
from .frame import (
    REFERENCE_LINE,
    LegendEntry,
    add_legend,
    hollow_entry,
    interval_strokes,
    label_axes,
    name_rows,
    say_empty,
    start_at_zero,
    whole_numbers_on_x,
)

_DOT: dict[str, Any] = {"color": NAVY, "marker": "o", "linestyle": "", "zorder": 3}
_RAW: dict[str, Any] = {"color": "0.55", "marker": "x", "ms": 4, "linestyle": "", "zorder": 4}


@dataclass(frozen=True, eq=False, kw_only=True)
class Dots:
    names: Sequence[str]
    values: Floats
    lower: Floats
    upper: Floats
    raw: Floats | None = None
    """The values before smoothing, if the dots are smoothed."""
    hollow: Bools
    hollow_means: str = ""
    most_named: int = MOST_LINES
    names_label: str = "Group"
    values_label: str
    reference: float | None = None
    """The value that means no difference, which gets a line. Rates have none, and start at 0."""


def draw_dots(ax: Axes, dots: Dots) -> None:
    known = ~np.isnan(dots.values)
    if len(dots.names) > dots.most_named:
        _draw_by_rank(ax, dots, known)
    else:
        _draw_by_name(ax, dots, known)
    if not known.any():
        say_empty(ax)
    entries: list[LegendEntry] = []
    if np.isfinite(dots.lower).any():
        entries.append((Line2D([], [], color=NAVY, marker="o"), "Estimate and 95% interval"))
    if dots.raw is not None:
        entries.append((Line2D([], [], **_RAW), "Before smoothing"))
    if dots.hollow[known].any():
        entries.append(hollow_entry(dots.hollow_means))
    add_legend(ax, entries)


def _draw_by_name(ax: Axes, dots: Dots, known: Bools) -> None:
    places = np.arange(len(dots.names), dtype=np.float64)
    filled, hollow = known & ~dots.hollow, known & dots.hollow
    heights, ends = interval_strokes(places, dots.lower, dots.upper)
    ax.plot(ends, heights, color=NAVY, linewidth=1.2)
    if dots.raw is not None:
        ax.plot(dots.raw, places, **_RAW)
    ax.plot(dots.values[filled], places[filled], **_DOT)
    ax.plot(dots.values[hollow], places[hollow], markerfacecolor="white", **_DOT)
    if dots.reference is None:
        ax.update_datalim([(0, 0)], updatey=False)
        ax.autoscale_view()
        ax.set_xlim(left=0)
    else:
        ax.axvline(dots.reference, **REFERENCE_LINE)
    label_axes(ax, dots.values_label, dots.names_label)
    if dots.names:
        name_rows(ax, dots.names)


def _draw_by_rank(ax: Axes, dots: Dots, known: Bools) -> None:
    order = np.argsort(-dots.values, kind="stable")[: known.sum()]
    ranks = np.arange(1, len(order) + 1, dtype=np.float64)
    values, hollow = dots.values[order], dots.hollow[order]
    strokes = interval_strokes(ranks, dots.lower[order], dots.upper[order])
    ax.plot(*strokes, color=NAVY, linewidth=0.6, alpha=0.5)
    if dots.raw is not None:
        ax.plot(ranks, dots.raw[order], **_RAW)
    ax.plot(ranks[~hollow], values[~hollow], markersize=3, **_DOT)
    ax.plot(ranks[hollow], values[hollow], markersize=3, markerfacecolor="white", **_DOT)
    if dots.reference is None:
        start_at_zero(ax)
    else:
        ax.axhline(dots.reference, **REFERENCE_LINE)
    label_axes(ax, f"Rank among {len(order):,}, from the highest", dots.values_label)
    whole_numbers_on_x(ax)
