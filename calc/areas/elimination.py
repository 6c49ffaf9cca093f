"""Many sparse positive definite matrices of one pattern, factored together as L D L'.

The smoother needs parts of each inverse, which scipy's sparse solvers do not give. Here the
unknowns are eliminated in rounds. No two of a round are linked, so a round is a few operations on
whole arrays. The last axis of every array of values counts the matrices.
"""

from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints, floats

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_SMALLEST_CORE = 100
_DENSE_SHARE = 0.07
"""Once every unknown is linked to this share of the rest, they are factored as a dense core."""


@dataclass(frozen=True, eq=False)
class _Round:
    """Unknowns that are eliminated together. A link joins one of these pivots to a later one."""

    pivots: Ints
    diagonal: Ints
    """The pivots' places among the values."""
    links: Ints
    """The links' places among the values. Those of one pivot follow one another."""
    pivot_of: Ints
    """For each link, its pivot's position in ``pivots``."""
    far_end: Ints
    first: Ints
    second: Ints
    """Each pair of links of one pivot, once, and each link with itself."""
    between: Ints
    """For each pair, the place of the value that joins its two far ends."""
    changed: Ints
    """The distinct places of ``between``."""
    sum_by_changed: Any
    sum_by_first: Any
    sum_by_second: Any
    """It leaves out the pair of a link with itself."""
    sum_by_pivot: Any
    sum_by_far_end: Any


class Pattern:
    """The places of a symmetric matrix that may hold a value, and the order of elimination."""

    def __init__(self, size: int, rows: Ints, columns: Ints) -> None:
        self.size = size
        steps, self.core = _order(size, rows, columns)
        core_rows, core_columns = (self.core[side] for side in np.tril_indices(len(self.core)))
        keys = [self._key(np.arange(size), np.arange(size))]
        keys += [self._key(pivots[pivot_of], far_end) for pivots, pivot_of, far_end in steps]
        keys.append(self._key(core_rows, core_columns)[core_rows != core_columns])
        self._keys = np.sort(np.concatenate(keys))
        self.length = len(self._keys)
        self.rows_and_columns = np.divmod(self._keys, size)
        self.core_places = self.places(core_rows, core_columns)
        self.core_triangle = np.tri(len(self.core), dtype=bool)
        self.rounds = [self._round(*step) for step in steps]

    def places(self, rows: Ints, columns: Ints) -> Ints:
        """Where these elements stand in an array of values. An element and its mirror share one."""
        return np.searchsorted(self._keys, self._key(rows, columns))

    def _key(self, rows: Ints, columns: Ints) -> Ints:
        return np.maximum(rows, columns) * self.size + np.minimum(rows, columns)

    def _round(self, pivots: Ints, pivot_of: Ints, far_end: Ints) -> _Round:
        count = len(far_end)
        starts = np.searchsorted(pivot_of, pivot_of)
        partners = np.arange(count) - starts + 1
        first = np.repeat(np.arange(count), partners)
        second = np.arange(len(first)) - (np.cumsum(partners) - partners - starts)[first]
        between = self.places(far_end[first], far_end[second])
        changed, changed_of = np.unique(between, return_inverse=True)
        return _Round(
            pivots=pivots,
            diagonal=self.places(pivots, pivots),
            links=self.places(pivots[pivot_of], far_end),
            pivot_of=pivot_of,
            far_end=far_end,
            first=first,
            second=second,
            between=between,
            changed=changed,
            sum_by_changed=summing(changed_of, len(changed)),
            sum_by_first=summing(first, count),
            sum_by_second=summing(second, count, first != second),
            sum_by_pivot=summing(pivot_of, len(pivots)),
            sum_by_far_end=summing(far_end, self.size),
        )


def summing(groups: Ints, count: int, weights: ArrayLike = 1.0) -> "csc_array":
    """The sparse matrix that adds up the rows of an array by group."""
    from scipy.sparse import csc_array

    values = np.ones(len(groups)) * floats(weights)
    return csc_array((values, groups, np.arange(len(groups) + 1)), shape=(count, len(groups)))


def _order(size: int, rows: Ints, columns: Ints) -> tuple[list[tuple[Ints, Ints, Ints]], Ints]:
    """Each round's pivots and links, and the core. Unknowns with few links go first."""
    from scipy.sparse import csr_array

    left = np.arange(size)
    ends = np.concatenate([rows, columns, left]), np.concatenate([columns, rows, left])
    graph: Any = csr_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(size, size))
    tie_break = np.random.default_rng(0).random(size)
    steps = []
    while len(left):
        degree = np.diff(graph.indptr)
        if len(left) > _SMALLEST_CORE and degree.min() > _DENSE_SHARE * len(left):
            break
        chosen = np.zeros(len(left), dtype=bool)
        free = degree <= 1.5 * degree.min() + 2
        while free.any():
            priority = np.where(free, degree + tie_break[left], np.inf)
            lowest_near = np.minimum.reduceat(priority[graph.indices], graph.indptr[:-1])
            chosen |= free & (priority == lowest_near)
            free &= ~(graph @ chosen)
        links = graph[chosen][:, ~chosen]
        links.sort_indices()
        pivots, left = left[chosen], left[~chosen]
        pivot_of = np.repeat(np.arange(len(pivots)), np.diff(links.indptr))
        steps.append((pivots, pivot_of, left[links.indices]))
        graph = graph[~chosen][:, ~chosen] + links.T.tocsr() @ links
    return steps, left


class Factors:
    """The factors of the matrices whose values are given, at the places of a pattern."""

    def __init__(self, pattern: Pattern, values: Floats) -> None:
        from scipy.linalg import cholesky

        self.pattern = pattern
        self.log_determinant = np.zeros(values.shape[1])
        self._rounds: list[tuple[_Round, Floats, Floats]] = []
        values = values.copy()
        for step in pattern.rounds:
            diagonal, links = values.take(step.diagonal, 0), values.take(step.links, 0)
            lower = links / diagonal.take(step.pivot_of, 0)
            products = lower.take(step.first, 0) * links.take(step.second, 0)
            values[step.changed] = values.take(step.changed, 0) - step.sum_by_changed @ products
            self.log_determinant += np.log(diagonal).sum(axis=0)
            self._rounds.append((step, diagonal, lower))
        self._cores: list[Floats] = []
        if len(pattern.core):
            for matrix, core_values in enumerate(values.take(pattern.core_places, 0).T):
                core = np.zeros(pattern.core_triangle.shape)
                core[pattern.core_triangle] = core_values
                self._cores.append(cholesky(core.T, overwrite_a=True, check_finite=False))
                self.log_determinant[matrix] += 2 * np.log(self._cores[-1].diagonal()).sum()

    def solve(self, right: Floats) -> Floats:
        """Each matrix's inverse, times its column of ``right``; or one matrix's, times them all."""
        from scipy.linalg import cho_solve

        found, core = right.copy(), self.pattern.core
        for step, _, lower in self._rounds:
            found -= step.sum_by_far_end @ (lower * found.take(step.pivots[step.pivot_of], 0))
        for column, upper in zip(found.T, cycle(self._cores)):
            column[core] = cho_solve((upper, False), column[core], check_finite=False)
        for step, diagonal, lower in reversed(self._rounds):
            later = step.sum_by_pivot @ (lower * found.take(step.far_end, 0))
            found[step.pivots] = found[step.pivots] / diagonal - later
        return found

    def inverse(self) -> Floats:
        """The inverses' values at the pattern's places, by Takahashi's recursion."""
        from scipy.linalg import get_lapack_funcs

        pattern = self.pattern
        found = np.zeros((pattern.length, len(self.log_determinant)))
        for matrix, upper in enumerate(self._cores):
            invert: Any = get_lapack_funcs("potri", (upper,))
            found[pattern.core_places, matrix] = invert(upper)[0].T[pattern.core_triangle]
        for step, diagonal, lower in reversed(self._rounds):
            between = found.take(step.between, 0)
            links = step.sum_by_first @ (between * lower.take(step.second, 0))
            links += step.sum_by_second @ (between * lower.take(step.first, 0))
            found[step.links] = -links
            found[step.diagonal] = 1 / diagonal + step.sum_by_pivot @ (lower * links)
        return found

    def correlated(self, matrices: Ints, noise: Floats) -> Floats:
        """Standard normal noise, changed so that each column's precision is one of the matrices."""
        from scipy.linalg import solve_triangular

        found, core = noise.copy(), self.pattern.core
        if self._cores:
            for matrix in np.unique(matrices):
                cells = np.ix_(core, matrices == matrix)
                found[cells] = solve_triangular(
                    self._cores[matrix], found[cells], check_finite=False
                )
        for step, diagonal, lower in reversed(self._rounds):
            later = step.sum_by_pivot @ (lower.take(matrices, 1) * found.take(step.far_end, 0))
            found[step.pivots] = found[step.pivots] / np.sqrt(diagonal).take(matrices, 1) - later
        return found
