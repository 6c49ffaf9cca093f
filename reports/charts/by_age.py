"""The chance of dying by each age."""

from collections.abc import Mapping
from typing import Any

from matplotlib.lines import Line2D

from ...analysis.study.points import Point
from ...words.text import Text
from ..terms import PER_1000
from .canvas import Canvas, look


def draw_by_age(canvas: Canvas, curves: Mapping[Text, Point]) -> None:
    legend: Any = {Line2D([], [], **look(i)): name for i, name in enumerate(curves)}
    below = Text("Age of the child, in years")
    axes = canvas.axes(1.8, above=PER_1000, below=below, legend=legend if len(curves) > 1 else None)
    for i, point in enumerate(curves.values()):
        shown = {0: 0.0} | {age: rate.value for age, rate in point.table.items() if rate.shown}
        ages, deaths = [age / 12 for age in shown], [1000 * q for q in shown.values()]
        axes.plot(ages, deaths, clip_on=False, markevery=slice(1, None), **look(i))
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.06 * max(axes.dataLim.y1, 1))
    axes.grid(axis="y")
    canvas.numbered(axes.xaxis, 10, whole=True)
    canvas.numbered(axes.yaxis)
