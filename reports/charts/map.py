"""Areas shaded by their mortality, from light to dark."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from ...analysis.text import Text
from ...calc.arrays import Floats
from ...inputs.maps import Outlines, Polygon
from ..terms import PER_1000
from .canvas import Canvas

_SHADES = ("#EDF3FA", "#BCD3EA", "#7FAAD3", "#3D79B3", "#123E6B")
_NO_DATA: Any = {"facecolor": "white", "hatch": "////", "edgecolor": "#999999", "linewidth": 0.4}
_HEIGHT = 3.0
_DOTS_PER_INCH = 250
_MOST_NUMBERED = 60
_LABEL = 0.17
"""The room that a rank's number needs, in inches."""


def draw_map(canvas: Canvas, outlines: Outlines, ranked: Mapping[str, float]) -> None:
    """``ranked`` has the rate of each area that may be shown, the highest first."""
    steps = MaxNLocator(len(_SHADES) + 1, steps=[1, 2, 2.5, 5, 10])
    low, high = 1000 * min(ranked.values()), 1000 * max(ranked.values())
    edges = np.array(steps.tick_values(low, max(high, low + 1)))
    edges = edges[
        max(np.searchsorted(edges, low, "right") - 1, 0) : np.searchsorted(edges, high) + 1
    ]
    edges = edges if len(edges) > 1 else np.append(edges, edges[0] + 1)
    shades = np.linspace(0, len(_SHADES) - 1, len(edges) - 1)
    fills: list[Any] = [
        {"facecolor": _shade(place), "edgecolor": "#444444", "linewidth": 0.35} for place in shades
    ]
    legend: Any = {
        Patch(**fill): Text("{low:g}–{high:g}", low=a, high=b)
        for fill, (a, b) in zip(fills, pairwise(edges), strict=True)
    }
    blank, all_polygons = list(outlines.others), list(outlines.others)
    for name, polygons in outlines.areas.items():
        all_polygons += polygons
        if name not in ranked:
            blank += polygons
    if blank:
        legend[Patch(**_NO_DATA)] = Text("No estimate")
    projection = _Projection(all_polygons)
    width, height = projection.fit(canvas.width - 0.3, _HEIGHT)
    axes = canvas.axes(max(height, 0.5), above=PER_1000, left=0.1, legend=legend)
    axes.set_axis_off()
    axes.set_xlim((width - canvas.width + 0.3) / 2, (width + canvas.width - 0.3) / 2)
    axes.set_ylim(0, max(height, 0.5))
    _fill(axes, [projection(polygon) for polygon in blank], _NO_DATA)
    taken: list[Floats] = []
    for rank, (name, rate) in enumerate(ranked.items(), 1):
        band = int(np.clip(np.searchsorted(edges, 1000 * rate, "right") - 1, 0, len(fills) - 1))
        polygons = [projection(polygon) for polygon in outlines.areas.get(name, ())]
        _fill(axes, polygons, fills[band])
        place = _inside(polygons) if polygons and len(ranked) <= _MOST_NUMBERED else None
        if place is not None and all(np.abs(place - other).max() > _LABEL for other in taken):
            taken.append(place)
            colour = "white" if shades[band] > 2.5 else "black"
            axes.text(*place, str(rank), ha="center", va="center", size=7, color=colour)  # pyright: ignore


def _shade(place: float) -> tuple[float, ...]:
    channels = np.array([list(bytes.fromhex(shade[1:])) for shade in _SHADES]).T / 255
    return tuple(float(np.interp(place, range(len(_SHADES)), channel)) for channel in channels)


class _Projection:
    """Turns a map's units into inches. Degrees of longitude are narrowed by their latitude."""

    def __init__(self, polygons: Sequence[Polygon]) -> None:
        x, y = np.concatenate([polygon[0] for polygon in polygons]).T
        degrees = np.abs(x).max() <= 360 and np.abs(y).max() <= 90
        # A country may lie across the 180th meridian.
        self._wrapped = bool(degrees and np.ptp(x % 360) < np.ptp(x) - 1)
        x = x % 360 if self._wrapped else x
        self._corner = np.array([x.min(), y.min()])
        self._scale = np.array([np.cos(np.radians((y.min() + y.max()) / 2)) if degrees else 1, 1])
        self._size = np.maximum([np.ptp(x), np.ptp(y)] * self._scale, 1e-9)

    def fit(self, width: float, height: float) -> Floats:
        factor = ([width, height] / self._size).min()
        self._scale, self._size = self._scale * factor, self._size * factor
        return self._size

    def __call__(self, polygon: Polygon) -> Polygon:
        """Points that no printer could tell apart are dropped. Holes run against their outline."""
        rings = []
        for number, ring in enumerate(polygon):
            ring = np.column_stack([ring[:, 0] % 360, ring[:, 1]]) if self._wrapped else ring
            ring = np.round((ring - self._corner) * self._scale * _DOTS_PER_INCH) / _DOTS_PER_INCH
            ring = ring[np.append(True, np.diff(ring, axis=0).any(axis=1))]
            rings.append(ring if (_area(ring) > 0) == (number == 0) else ring[::-1])
        return rings


def _area(ring: Floats) -> float:
    x, y = ring.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def _fill(axes: Axes, polygons: Sequence[Polygon], style: Any) -> None:  # noqa: ANN401
    paths = [Path(np.vstack([r, r[:1]]), closed=True) for polygon in polygons for r in polygon]
    if paths:
        axes.add_artist(PathPatch(Path.make_compound_path(*paths), clip_on=False, **style))


def _inside(polygons: Sequence[Polygon]) -> Floats | None:
    """Return the point furthest from the edges of the largest part, if a number fits there."""
    outline, *holes = max(polygons, key=lambda polygon: _area(polygon[0]))
    steps = np.linspace(outline.min(axis=0), outline.max(axis=0), 15).T
    grid = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
    inside = Path(outline).contains_points(grid)
    for hole in holes:
        inside &= ~Path(hole).contains_points(grid)
    if not inside.any():
        return None
    sides = (np.linspace(r, np.roll(r, 1, axis=0), 2 + 200 // len(r)) for r in (outline, *holes))
    edges = np.vstack([points.reshape(-1, 2) for points in sides])
    room = np.linalg.norm(grid[inside, None] - edges, axis=-1).min(axis=1)
    return grid[inside][room.argmax()] if room.max() > _LABEL / 3 else None
