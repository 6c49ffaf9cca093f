"""The chart of a study: its trend through all the sources, with the band."""

from matplotlib.axes import Axes

from ...calc import Flag
from ..charts.canvas import NAVY
from .frame import LegendEntry, add_legend, label_time_axes, say_empty
from .rows import (
    INDICATOR_OF_RATE,
    Rows,
    flagged,
    numbers,
    per_1000,
    rate_label,
    read_rate,
    time_column,
)


def plot_study(rows: Rows, ax: Axes, rate: str = "q5") -> None:
    """Draw the trend and its band. The extrapolated years are dotted. ``rate`` is "q1" or "q5"."""
    rate = read_rate(rate)
    rows = [row for row in rows if row["indicator"] == INDICATOR_OF_RATE[rate]]
    time = time_column(rows)
    if rows:
        _draw_trend(rows, ax, time)
    else:
        say_empty(ax)
    label_time_axes(ax, time, rate_label(rate))


def _draw_trend(rows: Rows, ax: Axes, time: str) -> None:
    times, values = numbers(rows, time), per_1000(rows, "q")
    lower, upper = per_1000(rows, "lower"), per_1000(rows, "upper")
    covered = int((~flagged(rows, Flag.EXTRAPOLATED)).sum())
    marker = "o" if covered == 1 else ""
    (trend,) = ax.plot(times[:covered], values[:covered], color=NAVY, linewidth=2, marker=marker)
    entries: list[LegendEntry] = [(trend, "Trend")]
    if covered < len(rows):
        beyond = slice(max(covered - 1, 0), None)  # It starts where the solid line ends.
        (dotted,) = ax.plot(times[beyond], values[beyond], color=NAVY, linewidth=2, linestyle=":")
        entries.append((dotted, "Extrapolation"))
    if len(rows) > 1:
        band = ax.fill_between(times, lower, upper, color=NAVY, alpha=0.15, linewidth=0)
    else:
        band = ax.vlines(times, lower, upper, NAVY, alpha=0.15, linewidth=8)
    add_legend(ax, [*entries, (band, "95% band")])
