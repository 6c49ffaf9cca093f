"""The chart of the checks of quality: the verdict of each."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis.checks.catalogue import NOT_CHECKED
from ..charts.canvas import look
from .frame import LegendEntry, add_legend, label_axes, name_rows
from .rows import Row, Rows, populations

_VERDICT_COLOURS = {
    "plausible": "#0072B2",
    "inconclusive": "#E6B84F",
    "doubtful": "#A63D00",
    NOT_CHECKED: "#DDDDDD",
}
_MOST_MARKED = 6


def plot_checks(rows: Rows, ax: Axes) -> None:
    """Mark the verdict of each check. For many groups, draw how many have each verdict."""
    checks = list(dict.fromkeys(row["check"] for row in rows))
    groups = populations(rows, "check")
    if len(groups) <= _MOST_MARKED:
        _mark_verdicts(ax, checks, groups)
    else:
        _count_verdicts(ax, checks, rows, len(groups))
    name_rows(ax, checks)


def _mark_verdicts(
    ax: Axes, checks: Sequence[str], groups: Sequence[tuple[str, list[Row]]]
) -> None:
    verdicts = list(_VERDICT_COLOURS)
    entries: list[LegendEntry] = []
    for place, (name, group) in enumerate(groups):
        shift = 0.13 * (place - (len(groups) - 1) / 2)  # The groups' marks stand side by side.
        style: dict[str, Any] = look(place) | {"linestyle": "", "markersize": 6}
        (marks,) = ax.plot(
            [verdicts.index(row["verdict"]) + shift for row in group],
            [checks.index(row["check"]) for row in group],
            **style,
        )
        if name:
            entries.append((marks, name))
    ax.set_xticks(range(len(verdicts)), verdicts)
    ax.set_xlim(-0.5, len(verdicts) - 0.5)
    label_axes(ax, "Verdict", "Check")
    add_legend(ax, entries)


def _count_verdicts(ax: Axes, checks: Sequence[str], rows: Rows, group_count: int) -> None:
    counts = Counter((row["check"], row["verdict"]) for row in rows)
    left = np.zeros(len(checks))
    entries: list[LegendEntry] = []
    for verdict, colour in _VERDICT_COLOURS.items():
        widths = np.array([counts[check, verdict] for check in checks])
        bars = ax.barh(range(len(checks)), widths, left=left, color=colour)
        entries.append((bars[0], verdict))
        left = left + widths
    ax.set_xlim(0, 1.45 * group_count)  # The legend needs room beside the bars.
    ticks = MaxNLocator(5, integer=True).tick_values(0, group_count)
    ax.set_xticks([tick for tick in ticks if tick <= group_count])
    label_axes(ax, "Number of groups", "Check")
    add_legend(ax, entries)
