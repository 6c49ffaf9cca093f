"""A map's outlines in inches on the page, and the room in and around them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from matplotlib.path import Path

from ...calc.arrays import Floats
from ...inputs.maps import Polygon

_DOTS_PER_INCH = 250
_TRIED_ACROSS, _TRIED_UP = 15, 21
"""A label is tried at so many places in each direction."""


class Shapes:
    """Each shape is a list of polygons. All the points are kept in one array, for speed.

    They are fitted into the given inches. Degrees of longitude are narrowed by their latitude.
    """

    def __init__(self, shapes: Sequence[Sequence[Polygon]], width: float, height: float) -> None:
        rings, shape_of_ring, is_hole = [], [], []
        for number, polygons in enumerate(shapes):
            for polygon in polygons:
                rings += polygon
                shape_of_ring += [number] * len(polygon)
                is_hole += [place > 0 for place in range(len(polygon))]
        points = _projected(np.concatenate(rings))
        points *= ([width, height] / np.maximum(points.max(axis=0), 1e-9)).min()
        self.width, self.height = map(float, points.max(axis=0))
        ring = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])

        # Points that no printer could tell apart are dropped.
        dots = np.round(points * _DOTS_PER_INCH)
        kept = np.append(True, np.diff(dots, axis=0).any(axis=1) | (np.diff(ring) > 0))
        points, ring = points[kept], ring[kept]

        # Each ring ends where it starts, and holes run against their outline.
        ends = np.cumsum(np.bincount(ring))
        starts = np.append(0, ends[:-1])
        points = np.insert(points, ends, points[starts], axis=0)
        ring = np.insert(ring, ends, ring[starts])
        starts, ends = starts + np.arange(len(rings)), ends + np.arange(len(rings))
        x, y = points.T
        twice_areas = np.bincount(
            ring[1:], (x[:-1] * y[1:] - x[1:] * y[:-1]) * (np.diff(ring) == 0)
        )
        turned = ((twice_areas > 0) == np.array(is_hole))[ring]
        order = np.arange(len(ring))
        self._points = points[np.where(turned, (starts + ends)[ring] - order, order)]
        self._codes = np.full(len(ring), Path.LINETO)
        self._codes[starts], self._codes[ends] = Path.MOVETO, Path.CLOSEPOLY
        self._shape = np.array(shape_of_ring)[ring]

    @property
    def point_count(self) -> int:
        return len(self._points)

    def path(self, numbers: Sequence[int]) -> Path:
        chosen = np.isin(self._shape, numbers)
        return Path(self._points[chosen], self._codes[chosen])

    def roomiest(self, number: int, size: tuple[float, float]) -> tuple[Floats, float]:
        """Return the best centre inside the shape for a box, and how many times the box fits."""
        sides = self._sides[self._shape_of_side == number]
        low, high = sides.min(axis=(0, 1)), sides.max(axis=(0, 1))
        across = np.linspace(low[0], high[0], _TRIED_ACROSS + 2)[1:-1]
        inside = []
        for y in np.linspace(low[1], high[1], _TRIED_UP + 2)[1:-1]:
            crossings = _crossings(sides, y)
            middles = (crossings[::2] + crossings[1::2]) / 2
            within = across[np.searchsorted(crossings, across) % 2 == 1]
            inside += [(x, y) for x in (*middles, *within)]
        if not inside:
            return (low + high) / 2, 0
        centres = np.array(inside)
        edge = np.linspace(sides[:, 0], sides[:, 1], 2 + 400 // len(sides))[1:].reshape(-1, 2)
        edge = edge[:: 1 + len(edge) // 600]
        room = np.maximum(
            np.abs(centres[:, :1] - edge[:, 0]) / size[0],
            np.abs(centres[:, 1:] - edge[:, 1]) / size[1],
        ).min(axis=1)
        roomy = np.flatnonzero(room >= 0.95 * room.max())
        best = roomy[np.linalg.norm(centres[roomy] - centres.mean(axis=0), axis=1).argmin()]
        return centres[best], 2 * float(room[best])

    def reach(self, bottom: float, top: float) -> tuple[float, float] | None:
        """Return how far the land reaches to the left and right between these heights."""
        x, y = self._points.T
        cuts = [_crossings(self._sides, level) for level in (bottom, top)]
        found = np.concatenate([x[(bottom <= y) & (y <= top)], *cuts])
        return (float(found.min()), float(found.max())) if len(found) else None

    @cached_property
    def _sides(self) -> Floats:
        pairs = np.stack([self._points[:-1], self._points[1:]], axis=1)
        return pairs[self._codes[1:] != Path.MOVETO]

    @cached_property
    def _shape_of_side(self) -> np.ndarray:
        return self._shape[self._codes != Path.MOVETO]


def _projected(points: Floats) -> Floats:
    x, y = points.T
    if np.abs(x).max() <= 360 and np.abs(y).max() <= 90:
        if np.ptp(x % 360) < np.ptp(x) - 1:  # The country lies across the 180th meridian.
            x = x % 360
        x = x * np.cos(np.radians((y.min() + y.max()) / 2))
    return np.column_stack([x - x.min(), y - y.min()])


def _crossings(sides: Floats, level: float) -> Floats:
    """Return where the sides cross a level line, from left to right."""
    crossing = sides[(sides[:, 0, 1] > level) != (sides[:, 1, 1] > level)]
    (x0, x1), (y0, y1) = crossing.T
    return np.sort(x0 + (level - y0) / (y1 - y0) * (x1 - x0))
