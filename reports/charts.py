"""The trend chart, as SVG."""

import io
from collections import Counter
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..analysis.display import METHOD_COLOURS
from ..analysis.findings import is_usable
from ..analysis.series import Series

_MARKERS = {"feeney-worksheet": "^", "feeney": "D", "trussell": "o", "palloni-heligman": "s"}
_FAMILY_LINES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))
_PANELS = {"q5": "Under-five mortality", "q1": "Infant mortality"}
_LOOK: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "childmort",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.edgecolor": "#666666",
    "axes.formatter.useoffset": False,
    "ytick.left": False,
}


def trend_chart(all_series: Sequence[Series]) -> bytes:
    """Under-five and infant mortality over time. Estimates that are not usable are hollow."""
    with matplotlib.rc_context(_LOOK):
        legend_rows = -(-len(all_series) // 4)
        figure = Figure(figsize=(6.9, 3.5 + 0.2 * legend_rows))
        figure.set_layout_engine("constrained", wspace=0.06)
        looks = _looks(all_series)
        for position, (rate, title) in enumerate(_PANELS.items(), 1):
            axes = figure.add_subplot(1, 2, position)
            for series, look in zip(all_series, looks, strict=True):
                _draw(axes, series, rate, look)
            _frame(axes, title, all_series[0].table.date)
        figure.legend(
            [Line2D([], [], **look) for look in looks],
            [series.name for series in all_series],
            loc="outside lower center",
            ncols=4 if len(looks) <= 4 else 3,
            frameon=False,
            handlelength=2.4 if len(looks) <= 4 else 4,
        )
        stream = io.BytesIO()
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    # Laid out in the one font that matplotlib is sure to have; shown in the page's, a narrower one.
    return stream.getvalue().replace(b"'DejaVu Sans'", b"Helvetica, Arial, sans-serif")


def _looks(all_series: Sequence[Series]) -> list[dict[str, Any]]:
    families_so_far: Counter[str] = Counter()
    looks = []
    for series in all_series:
        looks.append(
            {
                "color": f"#{METHOD_COLOURS[series.method]}",
                "marker": _MARKERS[series.method],
                "markersize": 3.8 if series.method == "feeney" else 4.5,
                "linestyle": _FAMILY_LINES[families_so_far[series.method]],
                "linewidth": 1.1,
                "zorder": 4 if series.method == "trussell" else 3,
            }
        )
        families_so_far[series.method] += 1
    return looks


def _draw(axes: Axes, series: Series, rate: str, look: dict[str, Any]) -> None:
    e, groups = series.estimates, series.groups
    when = (e.years_before if series.table.date is None else e.date)[groups]
    deaths = 1000 * getattr(e, rate)[groups]
    usable = np.array([is_usable(series, group) for group in groups])
    line: dict[str, Any] = look | {"marker": "", "zorder": 2}
    axes.plot(when[1:], deaths[1:], **line)
    dots: dict[str, Any] = look | {"linestyle": ""}
    axes.plot(when[~usable], deaths[~usable], markerfacecolor="white", **dots)
    axes.plot(when[usable], deaths[usable], **dots)


def _frame(axes: Axes, title: str, census: float | None) -> None:
    axes.set_title(title, loc="left", fontweight="bold", fontsize=9.5, color="#12436D")
    axes.set_ylabel("Deaths per 1,000 births")
    axes.grid(axis="y", color="#E2E2E2", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    drawn = np.concatenate([np.asarray(line.get_xydata()).reshape(-1, 2) for line in axes.lines])
    drawn = drawn[~np.isnan(drawn).any(axis=1)]
    end = census or 0.0
    reach = np.abs(drawn[:, 0] - end).max(initial=5) + 1
    axes.set_xlim((reach, 0) if census is None else (end - reach, end + 0.5))
    axes.set_ylim(0, 1.08 * drawn[:, 1].max(initial=1))
    if census is None:
        axes.set_xlabel("Years before the census or survey")
    if not len(drawn):
        axes.text(0.5, 0.5, "No estimates", ha="center", transform=axes.transAxes)
