"""Which outlines of a map share a border, even where the two sides have different vertices."""

from collections.abc import Sequence

import numpy as np

from ..calc.arrays import Floats, Ints

_STEPS = 40
"""Borders are sampled about so many times across an outline."""
_FEWEST_STEPS = 3
"""Outlines that run together for fewer steps than this meet only at a corner."""
_MOST_SAMPLES = 1500
"""A long and winding border is sampled more thinly, which bounds the work for each outline."""


def neighbours(outlines: Sequence[Sequence[Floats]]) -> Ints:
    """The pairs of outlines that share a border. Each outline is given as all its rings.

    Points are set at even steps along each border. Two outlines are neighbours if several points
    of one lie on the other's border, or nearly, so that slivers between them do no harm.

    >>> square = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
    >>> neighbours([[square], [square + [1, 0.3]], [square + [-1, 1]]]).tolist()
    [[0, 1]]
    """
    from scipy.spatial import KDTree

    rings = [ring for outline in outlines for ring in outline]
    sizes = np.array([len(ring) for ring in rings])
    owner = np.repeat(np.repeat(np.arange(len(outlines)), [*map(len, outlines)]), sizes)
    start = np.concatenate(rings)
    following = np.arange(1, len(start) + 1)
    following[np.cumsum(sizes) - 1] -= sizes
    along = start[following] - start
    length = np.hypot(*along.T)
    first = np.searchsorted(owner, np.arange(len(outlines)))
    across = (np.maximum.reduceat(start, first) - np.minimum.reduceat(start, first)).max(axis=1)
    step = np.maximum(across / _STEPS, np.bincount(owner, length) / _MOST_SAMPLES)

    travelled = np.cumsum(length / np.where(step > 0, step, 1)[owner])
    marks = np.arange(0.5, travelled[-1])
    edge = np.searchsorted(travelled, marks)
    direction = along[edge] / length[edge, None]
    whose, reach = owner[edge], step[owner[edge]]
    points = start[edge] + along[edge] - direction * ((travelled[edge] - marks) * reach)[:, None]
    if len(points) < 2:
        return np.zeros((0, 2), dtype=np.int64)

    # A point is set against the piece of border around each of its nearest points. A large outline
    # has few points, and so each of its points finds a small neighbour, and not the reverse.
    nearest = np.asarray(KDTree(points, balanced_tree=False).query(points, min(4, len(points)))[1])
    point, column = np.nonzero(whose[nearest] != whose[:, None])
    other = nearest[point, column]
    gap = points[other] - points[point]
    beside = np.abs(gap[:, 0] * direction[point, 1] - gap[:, 1] * direction[point, 0])
    parallel = np.abs((direction[point] * direction[other]).sum(axis=1))
    close = (beside <= 0.5 * np.minimum(reach[point], reach[other])) & (parallel > 0.5)
    close &= np.hypot(*gap.T) <= reach[point]
    point, other = point[close], other[close]
    count = len(outlines)
    point, other = np.divmod(np.unique(point * count + whose[other]), count)
    pair = np.minimum(whose[point], other) * count + np.maximum(whose[point], other)
    pairs, which = np.unique(pair, return_inverse=True)
    steps = np.bincount(which, reach[point] / np.minimum(reach[point], step[other]))
    return np.column_stack(np.divmod(pairs[steps >= _FEWEST_STEPS], count))
