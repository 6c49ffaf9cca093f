"""Rates over time: the trends, the estimates behind them, and the methods side by side."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...analysis.study.neonatal import MODELLED, Curve, rate_of
from ...analysis.study.points import Point
from ...analysis.study.result import StudyAnalysis
from ...calc.trends.targets import TARGETS
from ...words.text import Text, Words
from ..terms import PER_1000, RATES, Terms
from .canvas import GREY, NAVY, WIDE, Canvas, look

_BAND = {"color": NAVY, "alpha": 0.15, "linewidth": 0}
_BEYOND = (0, (1, 1.6))
_RATE_LOOKS = {
    "u5mr": {"color": NAVY, "marker": "o"},
    "imr": {"color": "#D55E00", "marker": "s"},
    "nnmr": {"color": "#009E73", "marker": "^"},
    MODELLED: {"color": "#009E73", "marker": "^", "markerfacecolor": "white", "dashes": (3, 1.2)},
}
_REFERENCE: Any = {"color": "#D55E00", "linewidth": 1.5, "linestyle": (0, (4, 1.5)), "zorder": 4}
_MANY = 15


@dataclass(frozen=True, eq=False)
class Plotted:
    name: Words
    points: Sequence[Point]
    counted: bool = True
    """A series that is not counted in the trend has only hollow points."""
    place: int = 0
    """Which look it has, so that a source keeps its own in every chart."""
    of_database: bool = False
    """A series of the database is drawn lightly, with the name and the look of all its kind."""


def draw_trends(canvas: Canvas, analysis: StudyAnalysis, height: float) -> None:
    """Draw each rate's trend and band, over the years that the estimates cover."""
    looks: dict[str, Any] = {n: _RATE_LOOKS[n] | {"markersize": 5} for n in analysis.curves}
    legend: Any = {Line2D([], [], **style): RATES[name] for name, style in looks.items()}
    axes = _axes(canvas, analysis, height if canvas.width == WIDE else 2, legend)
    terms = Terms(analysis)
    for name, trend in analysis.curves.items():
        _trend(axes, terms, trend, trend.first, trend.last, markevery=[0, -1], **looks[name])
    _frame(canvas, axes, analysis)


def draw_beside(canvas: Canvas, analysis: StudyAnalysis, name: str) -> None:
    """Draw the trend and IGME's estimate, over the years that both cover."""
    years = analysis.beside_reference[name]
    thin = _REFERENCE | {"linewidth": 0.7}
    legend: Any = {
        (Patch(**_BAND), Line2D([], [], color=NAVY, linewidth=2)): _band_name(name),
        Line2D([], [], **_REFERENCE): Text("UN IGME"),
        Line2D([], [], **thin): Text("90% bounds"),
    }
    axes = _axes(canvas, analysis, 1.95, legend)
    dates = [year.date for year in years]
    _trend(axes, Terms(analysis), analysis.curves[name], dates[0], dates[-1], color=NAVY)
    marker = "_" if len(years) == 1 else ""
    for figure, style in (("value", _REFERENCE), ("lower", thin), ("upper", thin)):
        deaths = [1000 * getattr(year.theirs, figure) for year in years]
        axes.plot(dates, deaths, marker=marker, **style)
    _frame(canvas, axes, analysis)


def draw_estimates(
    canvas: Canvas,
    analysis: StudyAnalysis,
    name: str,
    series: Sequence[Plotted],
    with_trend: bool,
    since: float = -math.inf,
) -> None:
    trend = analysis.curves.get(name) if with_trend else None
    series = [replace(s, points=[p for p in s.points if p.date >= since]) for s in series]
    series = [
        plotted for plotted in series if any(_placed(point, name) for point in plotted.points)
    ]
    crowded = any(plotted.of_database for plotted in series)
    looks = [_look(plotted, crowded) for plotted in series]
    legend = _legend(series, looks, name)
    target = with_trend and rate_of(name) in TARGETS and analysis.sex == "both"
    target_look: Any = {"color": GREY, "linewidth": 0.8, "linestyle": (0, (6, 3))}
    if trend:
        legend[Patch(**_BAND), Line2D([], [], color=NAVY, linewidth=2)] = _band_name(name)
        if analysis.until > trend.last:
            beyond = Line2D([], [], color=NAVY, linewidth=2, linestyle=_BEYOND)
            legend[beyond] = Text("Extrapolation")
    if target:
        legend[Line2D([], [], **target_look)] = Text("SDG target")
    axes = _axes(canvas, analysis, 2.7 if crowded else 1.95, legend)
    terms = Terms(analysis)
    if trend:
        _trend(axes, terms, trend, max(trend.first, since), trend.last, color=NAVY)
        if analysis.until > trend.last:
            _trend(axes, terms, trend, trend.last, analysis.until, color=NAVY, linestyle=_BEYOND)
    for plotted, style in zip(series, looks, strict=True):
        _points(axes, terms, name, plotted, style)
    _frame(canvas, axes, analysis)
    if target:
        axes.set_ylim(0, max(axes.get_ylim()[1], 1100 * TARGETS[rate_of(name)]))
        axes.axhline(1000 * TARGETS[rate_of(name)], **target_look)


def _band_name(name: str) -> Text:
    return Text("Modelled rate and 95% band") if name == MODELLED else Text("Trend and 95% band")


def _look(plotted: Plotted, crowded: bool) -> dict[str, Any]:
    """Among a database's series, the user's own stand out in black."""
    usual = look(plotted.place)
    if plotted.of_database:
        light = {"linestyle": "-", "linewidth": 0.6, "markeredgewidth": 0.6, "markersize": 3.2}
        return usual | light
    if crowded:
        usual |= {"color": "black", "linewidth": 1.2, "markersize": 5.2, "zorder": 5}
    return usual | {"markersize": 3.2} if len(plotted.points) > _MANY else usual


def _legend(series: Sequence[Plotted], looks: Sequence[Any], name: str) -> dict[Any, Words]:
    """Series that share a name have one entry, which is hollow if none of them is used."""
    used = {
        plotted.name for plotted in series if any(_used(plotted, p, name) for p in plotted.points)
    }
    by_name = {plotted.name: style for plotted, style in zip(series, looks, strict=True)}
    return {
        Line2D([], [], **style, markerfacecolor=None if title in used else "white"): title
        for title, style in by_name.items()
    }


def _used(series: Plotted, point: Point, name: str) -> bool:
    return series.counted and point.has(name)


def _placed(point: Point, name: str) -> bool:
    return point.rate(name).shown and not math.isnan(point.date)


def _axes(
    canvas: Canvas, analysis: StudyAnalysis, height: float, legend: Mapping[Any, Words]
) -> Axes:
    below = "" if analysis.dated else Text("Years before the census or survey")
    return canvas.axes(height, above=PER_1000, below=below, legend=legend)


def _trend(axes: Axes, terms: Terms, trend: Curve, start: float, end: float, **style: Any) -> None:  # noqa: ANN401
    dates = np.arange(start, end + 0.5)
    band = trend.band(dates)
    times = [terms.time(date) for date in dates]
    shade: Any = _BAND | {"color": style["color"], "alpha": 0.07 if "linestyle" in style else 0.15}
    if len(dates) > 1:
        axes.fill_between(times, 1000 * band.lower, 1000 * band.upper, **shade)
    else:
        axes.vlines(times, 1000 * band.lower, 1000 * band.upper, **shade | {"linewidth": 8})
    axes.plot(times, 1000 * band.value, linewidth=2, **style)


def _points(axes: Axes, terms: Terms, name: str, series: Plotted, style: dict[str, Any]) -> None:
    points = [point for point in series.points if _placed(point, name)]
    times = np.array([terms.time(point.date) for point in points])
    deaths = np.array([1000 * point.rate(name).value for point in points])
    used = np.array([_used(series, point, name) for point in points])
    line: Any = style | {"marker": ""}
    dots: Any = {"zorder": 3} | style | {"linestyle": "", "clip_on": False}
    hollow: Any = dots | {"markerfacecolor": "white"}
    if series.of_database:
        # What is not used fades back, and lies under all that is.
        axes.plot(times, deaths, **line, alpha=0.25, zorder=1.5)
        axes.plot(times, np.where(used, deaths, np.nan), **line)
        hollow |= {"alpha": 0.55, "zorder": 1.6}
    else:
        axes.plot(times, deaths, **line)
    axes.plot(times[~used], deaths[~used], **hollow)
    axes.plot(times[used], deaths[used], **dots)


def _frame(canvas: Canvas, axes: Axes, analysis: StudyAnalysis) -> None:
    box = axes.dataLim
    margin = max(0.025 * box.width, 0.6, (5 - box.width) / 2)
    axes.set_xlim(box.x0 - margin, box.x1 + margin)
    if not analysis.dated:
        axes.invert_xaxis()  # The years before the census count down to the right.
    highest = max(np.max(line.get_ydata(), initial=0) for line in axes.lines)  # pyright: ignore
    # A band that is extrapolated far would flatten all the rest.
    axes.set_ylim(0, 1.06 * max(min(box.y1, 2 * highest), 1))
    axes.grid(axis="y")
    canvas.numbered(axes.xaxis, 9, whole=True)
    canvas.numbered(axes.yaxis)
