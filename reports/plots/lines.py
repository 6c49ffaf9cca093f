"""Charts of lines: one for each population, and for each method or other variant within it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...calc.arrays import Bools, Floats
from ..charts.canvas import GREY, NAVY, look
from .frame import (
    LegendEntry,
    add_legend,
    hollow_entry,
    interval_entry,
    interval_strokes,
    say_empty,
)

MOST_NAMED = 12
"""A legend names at most so many populations, or so many variants."""
MOST_WITH_INTERVALS = 4
"""The intervals of more lines would hide one another."""
_MOST_COLOURS = 7
_THIN = {"linestyle": "-", "linewidth": 0.5, "markersize": 2, "alpha": 0.4}

Style = dict[str, Any]


@dataclass(frozen=True, eq=False, kw_only=True)
class Line:
    """A point whose x or y is NaN is not drawn, and leaves a gap in the line."""

    population: str = ""
    variant: str = ""
    """What tells it from the population's other lines, such as the method."""
    x: Floats
    y: Floats
    limits: tuple[Floats, Floats] | None = None
    hollow: Bools | None = None
    path: tuple[Floats, Floats] | None = None
    """The x and y of the line, if it does not simply join the points."""

    @property
    def drawn(self) -> Bools:
        return ~np.isnan(self.x + self.y)


def draw_lines(ax: Axes, lines: Sequence[Line], hollow_means: str = "") -> None:
    """Draw the lines and their legend."""
    lines = [line for line in lines if line.drawn.any()]
    if not lines:
        say_empty(ax)
        return
    styles, entries, title = _styles_and_legend(lines)
    with_limits = [line for line in lines if line.limits and np.isfinite(line.limits).any()]
    with_intervals = with_limits if len(lines) <= MOST_WITH_INTERVALS else []
    for line, style in zip(lines, styles, strict=True):
        _draw_line(ax, line, style)
        if line.limits and line in with_intervals:
            lower, upper = (limit[line.drawn] for limit in line.limits)
            strokes = interval_strokes(line.x[line.drawn], lower, upper)
            ax.plot(*strokes, color=style["color"], marker="_", linewidth=0.9, alpha=0.6)
    if with_intervals:
        entries.append(interval_entry())
    if any(line.hollow is not None and line.hollow[line.drawn].any() for line in lines):
        entries.append(hollow_entry(hollow_means))
    add_legend(ax, entries, title)


def _draw_line(ax: Axes, line: Line, style: Style) -> None:
    hollow = line.drawn & (False if line.hollow is None else line.hollow)
    filled = line.drawn & ~hollow
    stroke: Style = style | {"marker": ""}
    dots: Style = style | {"linestyle": "", "zorder": 3}
    ax.plot(*(line.path or (line.x, line.y)), **stroke)
    ax.plot(line.x[filled], line.y[filled], **dots)
    if hollow.any():
        ax.plot(line.x[hollow], line.y[hollow], markerfacecolor="white", **dots)


def _styles_and_legend(lines: Sequence[Line]) -> tuple[list[Style], list[LegendEntry], str | None]:
    """Each line's style, and the entries and the title of a legend that stays short."""
    populations = list(dict.fromkeys(line.population for line in lines))
    variants = list(dict.fromkeys(line.variant for line in lines))
    if len(lines) <= MOST_NAMED and 1 in (len(populations), len(variants)):
        styles = [look(place) for place in range(len(lines))]
        if len(populations) == 1:
            names = [": ".join(filter(None, [line.population, line.variant])) for line in lines]
            return styles, _entries(styles, names), None
        return styles, _entries(styles, populations), variants[0] or None

    if len(variants) > MOST_NAMED:
        style = {"color": NAVY, "marker": "o"} | _THIN
        entries = _entries([style], [f"{len(lines):,} lines, too many to name"])
        return [style for _ in lines], entries, None

    variant_styles = {name: look(place) for place, name in enumerate(variants)}
    if len(populations) <= _MOST_COLOURS:
        # The colour tells the population, and the marker tells the variant.
        colours = {name: {"color": look(place)["color"]} for place, name in enumerate(populations)}
        styles = [variant_styles[line.variant] | colours[line.population] for line in lines]
        entries = _entries([colour | {"linewidth": 3} for colour in colours.values()], populations)
        entries += _entries(
            [style | {"color": GREY} for style in variant_styles.values()], variants
        )
        return styles, entries, None

    styles = [variant_styles[line.variant] | _THIN for line in lines]
    keys = [style | {"linestyle": "-"} for style in variant_styles.values()]
    entries = _entries(keys, [name or "One group" for name in variants])
    return styles, entries, f"A line for each of {len(populations):,} groups"


def _entries(styles: Sequence[Style], names: Sequence[str]) -> list[LegendEntry]:
    return [
        (Line2D([], [], **style), name) for style, name in zip(styles, names, strict=True) if name
    ]
