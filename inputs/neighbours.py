"""Which outlines of a map share a border, even where the two sides have different vertices."""

from collections.abc import Sequence

import numpy as np

from ..calc.arrays import Floats, Ints

_STEPS = 24
"""Borders are sampled about so many times across an outline."""
_FEWEST_STEPS = 5
"""Outlines that run together for fewer steps than this meet only at a corner."""
_MOST_SAMPLES = 1500
"""A long and winding border is sampled more thinly, which bounds the work for each outline."""
_NEAREST = 4


def neighbours(outlines: Sequence[Sequence[Floats]]) -> Ints:
    """The pairs of outlines that share a border. Each outline is given as all its rings.

    They do if they have an edge in common, or if several points along the border of one lie on the
    other's border, or so near that only a sliver lies between them.

    >>> square = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
    >>> neighbours([[square], [square + [1, 0.3]], [square + [-1, 1]]]).tolist()
    [[0, 1]]
    """
    borders = _Borders(outlines)
    found = [borders.with_one_edge, borders.side_by_side(), borders.beside_larger()]
    return np.unique(np.sort(np.concatenate(found), axis=1), axis=0)


class _Borders:
    """All the edges of a map, and points at even steps along them. A place is x + iy."""

    def __init__(self, outlines: Sequence[Sequence[Floats]]) -> None:
        rings = [ring for outline in outlines for ring in outline]
        sizes, self.count = np.array([len(ring) for ring in rings]), len(outlines)
        self.owner = np.repeat(np.repeat(np.arange(self.count), [*map(len, outlines)]), sizes)
        vertices = np.concatenate(rings)
        following = np.arange(1, len(vertices) + 1)
        following[np.cumsum(sizes) - 1] -= sizes
        self.start = vertices[:, 0] + 1j * vertices[:, 1]
        self.end = self.start[following]
        self.length = np.abs(self.end - self.start)

        first = np.searchsorted(self.owner, np.arange(self.count))
        across = np.maximum.reduceat(vertices, first) - np.minimum.reduceat(vertices, first)
        perimeter = np.bincount(self.owner, self.length)
        step = np.maximum(across.max(axis=1) / _STEPS, perimeter / _MOST_SAMPLES)
        self.step = np.where(step > 0, step, 1)
        common = self._common_edges()
        self.with_one_edge = self.owner[common]
        steps = self.length / self.step[self.owner]
        steps[common] = 0  # The neighbour across these edges is known, so they need no points.
        travelled = np.cumsum(steps)
        marks = np.arange(0.5, travelled[-1])
        # These have an element for each point.
        self.edge = edge = np.searchsorted(travelled, marks)
        self.whose = self.owner[edge]
        self.reach = self.step[self.whose]
        self.direction = (self.end - self.start)[edge] / self.length[edge]
        self.points = self.end[edge] - self.direction * (travelled[edge] - marks) * self.reach

    def _common_edges(self) -> Ints:
        """The pairs of edges that are the same in two outlines."""
        edges = np.flatnonzero(self.length > 0)
        middles = self.start + self.end
        edges = edges[np.lexsort((middles.real[edges], middles.imag[edges]))]
        one, other = edges[:-1], edges[1:]
        same = (middles[one] == middles[other]) & (self.owner[one] != self.owner[other])
        return np.column_stack([one[same], other[same]])

    def side_by_side(self) -> Ints:
        """Each point is set against the nearest points of other outlines."""
        every = np.arange(len(self.points))
        point, other = self._nearest(every, every)
        gap = (self.points[other] - self.points[point]) / self.direction[point]
        sliver = np.minimum(self.reach[point], self.reach[other]) / 4
        close = (np.abs(gap.imag) <= sliver) & (
            np.abs(gap.real) <= self.reach[point] / 2 + sliver / 4
        )
        return self._running_together(point[close], other[close])

    def beside_larger(self) -> Ints:
        """A small outline may lie between two points of a large one, so its edges are tried."""
        scale = np.floor(np.log2(self.reach))
        points, others = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.int64)]
        for larger in np.unique(scale)[1:]:
            point, other = self._nearest(
                np.flatnonzero(scale < larger - 1), np.flatnonzero(scale == larger)
            )
            gap = (self.points[point] - self.start[self.edge[other]]) / self.direction[other]
            close = np.abs(gap.imag) <= self.reach[point] / 2
            close &= (gap.real > 0) & (gap.real < self.length[self.edge[other]])
            points.append(point[close])
            others.append(other[close])
        return self._running_together(np.concatenate(points), np.concatenate(others))

    def _nearest(self, some: Ints, among: Ints) -> tuple[Ints, Ints]:
        """Pairs of near points, on borders of two outlines that run about the same way."""
        from scipy.spatial import KDTree

        if not len(some):
            return some, some
        places = np.column_stack([self.points.real, self.points.imag])
        tree = KDTree(places[among], balanced_tree=False)
        _, found = tree.query(places[some], _NEAREST, distance_upper_bound=self.reach[among].max())
        row, column = np.nonzero(np.asarray(found) < len(among))
        point, other = some[row], among[np.asarray(found)[row, column]]
        apart = self.whose[point] != self.whose[other]
        point, other = point[apart], other[apart]
        parallel = np.abs((self.direction[point] / self.direction[other]).real) > 0.5
        return point[parallel], other[parallel]

    def _running_together(self, point: Ints, other: Ints) -> Ints:
        """The outlines that have enough steps in common. Each point counts once for each."""
        count = self.count
        met = np.sort(point * count + self.whose[other])
        point, outline = np.divmod(met[np.diff(met, prepend=-1) > 0], count)
        whose = self.whose[point]
        pair = np.minimum(whose, outline) * count + np.maximum(whose, outline)
        pairs, which = np.unique(pair, return_inverse=True)
        steps = np.bincount(
            which, np.clip(self.reach[point] / self.step[outline], 1, 2), len(pairs)
        )
        return np.column_stack(np.divmod(pairs[steps >= _FEWEST_STEPS], count))
