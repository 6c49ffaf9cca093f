"""What surrounds the points of a chart: its axes, its grid and its legend."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ...calc.arrays import Floats
from ..charts.canvas import FAINT, GREY

LegendEntry = tuple[Artist, str]

AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
"""A user's label may hold dollar signs, which matplotlib would otherwise read as mathematics."""
REFERENCE_LINE: dict[str, Any] = {"color": GREY, "linewidth": 0.8, "linestyle": "--", "zorder": 1}

_LONGEST_LABEL = 60
_ENTRIES_IN_A_COLUMN = 6


def shortened(label: str) -> str:
    """A long label loses its middle, since labels often differ only at one end."""
    if len(label) <= _LONGEST_LABEL:
        return label
    half = _LONGEST_LABEL // 2
    return f"{label[:half]}…{label[1 - half :]}"


def label_axes(ax: Axes, x_label: str, y_label: str) -> None:
    ax.set_xlabel(x_label)
    ax.set_ylabel(y_label)
    ax.set_axisbelow(True)
    ax.grid(color=FAINT, linewidth=0.6)


def whole_numbers_on_x(ax: Axes) -> None:
    ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter("{x:g}")


def label_time_axes(ax: Axes, time_column: str, y_label: str) -> None:
    """Time runs to the right, whether it is a date or the years before the data were collected."""
    if time_column == "date":
        label_axes(ax, "Year", y_label)
    else:
        label_axes(ax, "Years before the census or survey", y_label)
        ax.xaxis.set_inverted(True)
    whole_numbers_on_x(ax)
    start_at_zero(ax)


def start_at_zero(ax: Axes) -> None:
    """The top of the axis stays automatic, so that the user can draw more on the same chart."""
    if ax.lines:
        ax.lines[-1].sticky_edges.y.append(0)
        ax.update_datalim([(0, 0)], updatex=False)
        ax.autoscale_view()


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Put a name beside each of the positions 0, 1, 2 and so on, from the top down."""
    labels = [shortened(name) for name in names]
    ax.set_yticks(range(len(names)), labels, fontsize="small", **AS_TEXT)
    ax.set_ylim(len(names) - 0.5, -0.5)


def interval_strokes(places: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The places and the values of one line with gaps, which draws all the intervals.

    A legend keeps clear of a line, as it does not of the strokes of ``Axes.vlines``.
    """
    gaps = np.full(len(places), np.nan)
    return np.repeat(places, 3), np.column_stack([lower, upper, gaps]).ravel()


def hollow_entry(meaning: str) -> LegendEntry:
    return Line2D([], [], color=GREY, marker="o", markerfacecolor="white", linestyle=""), meaning


def interval_entry() -> LegendEntry:
    return Line2D([], [], color=GREY, marker="|", markersize=10, linestyle=""), "95% interval"


def add_legend(ax: Axes, entries: Sequence[LegendEntry], title: str | None = None) -> None:
    if not entries:
        return
    longest = max(len(label) for _, label in entries)
    in_two_columns = len(entries) > _ENTRIES_IN_A_COLUMN and longest <= _LONGEST_LABEL // 2
    # matplotlib may leave out a label that starts with an underscore, so the texts are set later.
    legend = ax.legend(
        [handle for handle, _ in entries],
        ["?" for _ in entries],
        loc="best",
        ncols=2 if in_two_columns else 1,
        title=title,
        fontsize="small",
        title_fontsize="small",
    )
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=shortened(label), **AS_TEXT)


def say_empty(ax: Axes) -> None:
    message = "There are no values to draw."
    ax.text(0.5, 0.5, message, transform=ax.transAxes, ha="center", va="center", color=GREY)
