"""Areas shaded by their mortality, from light to dark."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Patch, PathPatch
from matplotlib.patheffects import withStroke

from ...inputs.maps import Polygon
from ...words.text import Text, Words
from ..terms import PER_1000
from .canvas import WIDE, Canvas
from .map_labels import POINTS, Label, placed_labels
from .shapes import Shapes

MOST_LABELLED = 120
_MOST_CLASSES = 6
_TAIL = 0.05
"""At each end, this share of the areas may lie far beyond the classes' limits."""
_MOST_POINTS = 12_000
"""Outlines with more points are drawn in pixels, which a PDF takes in far less time."""
_AROUND_MAP = 1.0
"""The inches that the unit and the legend take."""
_BESIDE_MAP = 0.3
_SPECK = 0.05
"""An area that holds no square of so many inches gets a disc of its colour."""
_INK, _EDGE, _EDGE_ON_DARK = "#1A1A1A", "#555555", "#B8C6DA"
_NO_ESTIMATE: Any = {"facecolor": "white", "edgecolor": _EDGE, "hatch": "..."}
_UNCERTAIN: Any = {"facecolor": "none", "edgecolor": _EDGE, "hatch": "////"}


@dataclass(frozen=True, eq=False)
class Mapped:
    """One outline. Its rate is NaN if it has no estimate."""

    name: Words
    polygons: Sequence[Polygon]
    rate: float = math.nan
    uncertain: bool = False


def class_limits(rates: Sequence[float]) -> list[float]:
    """Return the round numbers that part the classes. The first and last classes are open."""
    low = np.quantile(rates, _TAIL, method="lower")
    high = np.quantile(rates, 1 - _TAIL, method="higher")
    # Classes finer than a twentieth of the rate would show differences that mean nothing.
    least_step = max(high / 20, 0.1)
    power = 10 ** math.floor(math.log10(least_step))
    step = next(
        step
        for step in (power * multiple for multiple in (1, 2, 5, 10, 20, 50))
        if step >= least_step and high // step - low // step < _MOST_CLASSES
    )
    last = max(int(high // step), 1)
    first = min(int(low // step) + 1, last)
    return [round(step * count, 6) for count in range(first, last + 1)]


def shades(count: int) -> np.ndarray:
    """ColorBrewer's yellow, green and blue. Each is darker than the last, so grey keeps them."""
    return colormaps["YlGnBu"](np.linspace(0.06, min(0.06 + 0.25 * (count - 1), 0.92), count))


def map_height(areas: Sequence[Mapped], most: float) -> float:
    """Return about how many inches the map takes on a page. A sample of its points tells that."""
    points = np.concatenate([polygon[0] for area in areas for polygon in area.polygons])
    sample = points[:: len(points) // _MOST_POINTS + 1]
    return Shapes([[[sample]]], WIDE - _BESIDE_MAP, most - _AROUND_MAP).height + _AROUND_MAP


def draw_map(canvas: Canvas, areas: Sequence[Mapped], height: float) -> None:
    """``height`` is the most that may be used."""
    rates = 1000 * np.array([area.rate for area in areas])
    known = ~np.isnan(rates)
    limits = class_limits(rates[known].tolist())
    classes = np.where(known, np.searchsorted(limits, rates, "right"), -1)
    colours = shades(len(limits) + 1)
    is_dark = colours[:, :3] @ [0.3, 0.59, 0.11] < 0.5
    uncertain = known & np.array([area.uncertain for area in areas])

    fills: dict[int, Any] = {
        place: {"facecolor": colour, "edgecolor": _EDGE_ON_DARK if is_dark[place] else _EDGE}
        for place, colour in enumerate(colours)
    }
    names = _class_names(limits)
    if not known.all():
        fills[-1] = _NO_ESTIMATE
        names.append(Text("No estimate"))
    keys = list(fills.values())
    if uncertain.any():
        keys.append(_UNCERTAIN)
        names.append(Text("Uncertain"))
    legend = {Patch(linewidth=0.4, **key): name for key, name in zip(keys, names, strict=True)}

    width = canvas.width - _BESIDE_MAP
    shapes = Shapes([area.polygons for area in areas], width, height - _AROUND_MAP)
    plot_height = max(shapes.height, 0.5)
    axes = canvas.axes(plot_height, above=PER_1000, left=0.1, legend=legend)
    left, right = (shapes.width - width) / 2, (shapes.width + width) / 2
    axes.set(xlim=(left, right), ylim=(0, plot_height))
    axes.set_axis_off()
    labelled = len(areas) <= MOST_LABELLED

    def fill(chosen: np.ndarray, style: dict[str, Any]) -> None:
        if chosen.any():
            path = shapes.path(np.flatnonzero(chosen).tolist())
            patch = PathPatch(path, clip_on=False, joinstyle="round", **style)
            patch.set_rasterized(shapes.point_count > _MOST_POINTS)
            axes.add_artist(patch)

    for place, style in fills.items():
        fill(classes == place, style | {"linewidth": 0.4 if labelled else 0.15})
    for dark, ink in ((True, "white"), (False, _EDGE)):
        fill(uncertain & (is_dark[classes] == dark), _UNCERTAIN | {"edgecolor": ink, "lw": 0})
    if not labelled:
        return
    texts = {}
    for number in map(int, np.flatnonzero(known)):
        texts[number] = canvas.fitted(areas[number].name, 2.2) + ("†" if uncertain[number] else "")
        (x, y), inches = shapes.roomiest(number, (1, 1))
        if inches < _SPECK:
            axes.plot(x, y, "o", ms=7.5, mfc=colours[classes[number]], mec=_EDGE, mew=0.4)
    for label in placed_labels(canvas, shapes, texts, left, right):
        place = classes[label.shape]
        backing = colours[place] if uncertain[label.shape] else "none"
        _write(axes, label, "white" if is_dark[place] else _INK, backing)


def _class_names(limits: Sequence[float]) -> list[Words]:
    return [
        Text("Under {limit:g}", limit=limits[0]),
        *(Text("{low:g}–{high:g}", low=low, high=high) for low, high in pairwise(limits)),
        Text("{limit:g} or more", limit=limits[-1]),
    ]


def _write(axes: Axes, label: Label, ink: str, backing: Any) -> None:  # noqa: ANN401
    """``ink`` shows on the area's colour. ``backing`` hides any hatching behind the name."""
    x, y = label.centre
    style: Any = {"size": POINTS, "va": "center_baseline"}
    if label.anchor is None:
        lines = label.text.split("\n")
        for number, line in enumerate(lines):
            above = ((len(lines) - 1) / 2 - number) * label.size[1] / len(lines) * 0.9
            box = {"fc": backing, "lw": 0, "pad": 0.5}
            axes.text(x, y + above, line, ha="center", color=ink, bbox=box, **style)
        return
    side = 1 if x > label.anchor[0] else -1
    end = x - side * label.size[0] / 2
    leader = np.transpose([label.anchor, (end, y)])
    outlined = [withStroke(linewidth=1.1, foreground="white", alpha=0.7)]
    axes.plot(*leader, "o-", color=_INK, lw=0.45, ms=1.4, markevery=[0], path_effects=outlined)
    axes.text(end + side * 0.03, y, label.text, ha="left" if side > 0 else "right", **style)
