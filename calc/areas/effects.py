"""The normal part of the model: a common level, and the effects of parents, place and area.

The areas' log ratios are seen through normal stand-ins for their counts. Arrays have a row for
each area, and a column for each set of spreads that is tried. The spreads are standard deviations:
first that of the areas' independent effects, then each level of parents, then the map.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from ..arrays import Floats, Ints
from .elimination import Factors, Pattern, summing

LEVEL_SPREAD = 1.0
"""The prior standard deviation of the common level. It cancels from the ratios."""


@dataclass(frozen=True, eq=False)
class StandIns:
    """For each area, exp(pull g - precision g^2 / 2) stands in for the likelihood of g."""

    precision: Floats
    pull: Floats

    def columns(self, chosen: Ints) -> "StandIns":
        return StandIns(self.precision[:, chosen], self.pull[:, chosen])

    def towards(self, other: "StandIns", share: float) -> "StandIns":
        precision = self.precision + share * (other.precision - self.precision)
        return StandIns(precision, self.pull + share * (other.pull - self.pull))


class Effects:
    """Which effects each area shares with others, and their prior precision at spreads of 1."""

    def __init__(
        self, areas: int, parents: Sequence[Ints], outlines: Ints | None, neighbours: Ints
    ) -> None:
        from scipy.sparse import csr_array

        kinds = [np.zeros(areas, dtype=np.intp), *parents]
        sizes = [int(kind.max()) + 1 for kind in kinds]
        if outlines is not None:
            kinds.append(outlines)
            sizes.append(int(max(outlines.max(), neighbours.max(initial=0))) + 1)
        starts = np.cumsum([0, *sizes])
        self.areas, self.sizes, size = areas, np.array(sizes), int(starts[-1])
        members = [kind + start for kind, start in zip(kinds, starts, strict=False)]
        self.members = np.array(members)
        """For each kind of effect, each area's effect of that kind."""
        self.by_effect = sum((summing(m, size) for m in members[1:]), summing(members[0], size))
        self.by_area = self.by_effect.T

        rows, columns = np.concatenate(list(combinations_with_replacement(members, 2)), axis=1)
        one, other = (neighbours + starts[-2]).T
        self.pattern = Pattern(size, np.append(rows, one), np.append(columns, other))
        cells = np.arange(len(rows)) % areas, self.pattern.places(rows, columns)
        shape = areas, self.pattern.length
        self.by_place = csr_array((np.ones(len(rows)), cells), shape=shape).T
        self.variance_of_sum = csr_array((np.where(rows == columns, 1.0, 2.0), cells), shape=shape)

        self.prior = np.zeros((self.pattern.length, len(sizes)))
        diagonal = self.pattern.places(np.arange(size), np.arange(size))
        self.prior[diagonal, np.repeat(np.arange(len(sizes)), sizes)] = 1
        if outlines is not None:
            links = self.pattern.places(one, other)
            self._link(neighbours, diagonal[starts[-2] :], links)

    def _link(self, neighbours: Ints, diagonal: Ints, links: Ints) -> None:
        """Give the map's effects the precision of a conditional autoregression.

        Each connected part of the map has a level of its own, so that an island needs no special
        rule. Each part is scaled to a typical variance of 1 about the mean of the whole map.
        """
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        count = len(diagonal)
        graph = csr_array((np.ones(len(neighbours)), tuple(neighbours.T)), shape=(count, count))
        part = connected_components(graph, directed=False)[1]
        part_size = np.bincount(part)[part]
        self.prior[diagonal, -1] = np.bincount(neighbours.ravel(), minlength=count) + 1 / part_size
        self.prior[links, -1] = -1
        inverse = Factors(self.pattern, self.prior.sum(axis=1, keepdims=True)).inverse()
        variance = inverse[diagonal, 0] - part_size / count
        scale = np.exp(np.bincount(part, np.log(variance))[part] / part_size)
        self.prior[diagonal, -1] *= scale
        self.prior[links, -1] *= scale[neighbours[:, 0]]


class NormalFit:
    """The exact posterior of the effects, given the spreads and the stand-ins."""

    def __init__(self, effects: Effects, spreads: Floats, stand_ins: StandIns) -> None:
        self.effects, self.spreads, self.stand_ins = effects, spreads, stand_ins
        self.independent = spreads[0] ** 2
        shared = np.vstack([np.full_like(spreads[0], LEVEL_SPREAD), spreads[1:]])
        # The independent effects are integrated out, which weakens each stand-in.
        self.kept = 1 / (1 + stand_ins.precision * self.independent)
        self.precision, self.pull = stand_ins.precision * self.kept, stand_ins.pull * self.kept
        values = effects.prior @ shared**-2.0 + effects.by_place @ self.precision
        self.factors = Factors(effects.pattern, values)
        self.effect_means = self.factors.solve(effects.by_effect @ self.pull)
        self.shared_mean = effects.by_area @ self.effect_means
        by_area = self.pull * (self.shared_mean + stand_ins.pull * self.independent)
        by_area += np.log(self.kept)
        self.log_evidence = (by_area.sum(axis=0) - self.factors.log_determinant) / 2
        self.log_evidence -= effects.sizes @ np.log(shared)

    @cached_property
    def _covariances(self) -> Floats:
        return self.factors.inverse()

    def without_each(self) -> tuple[Floats, Floats]:
        """The mean and variance of each area's log ratio, as the other areas predict it."""
        variance = self.effects.variance_of_sum @ self._covariances
        from_others = np.maximum(1 - self.precision * variance, 1e-12)
        mean = (self.shared_mean - variance * self.pull) / from_others
        return mean, variance / from_others + self.independent

    def slope_and_information(self) -> tuple[Floats, Floats]:
        """Of the log evidence in the logarithms of the spreads, for a fit with one column.

        The information is the average of the observed and the expected, which needs no trace.
        """
        effects, pattern = self.effects, self.effects.pattern
        precision, covariances = self.precision[:, 0], self._covariances[:, 0]
        means, variances = self.effect_means[:, 0], self.spreads[:, 0] ** 2
        residual = self.pull[:, 0] - precision * self.shared_mean[:, 0]
        unexplained = precision - precision**2 * (effects.variance_of_sum @ covariances)
        rows, columns = pattern.rows_and_columns
        products = (covariances + means[rows] * means[columns]) * np.where(rows == columns, 1, 2)
        # The common level comes first, and has no spread to fit. The independent effects go there.
        slope = products @ effects.prior / variances - effects.sizes
        slope[0] = variances[0] * (residual**2 - unexplained).sum()
        parts = means[effects.members]
        parts[0] = variances[0] * residual

        weighted = (parts * precision).T
        shared = effects.by_effect @ weighted
        return slope, 2 * (parts @ weighted - shared.T @ self.factors.solve(shared))

    def shared_deviations(self, columns: Ints, random: np.random.Generator) -> Floats:
        """From each of these columns, a joint draw of what the shared effects add to the errors."""
        noise = random.standard_normal((self.effects.pattern.size, len(columns)))
        shared = self.effects.by_area @ self.factors.correlated(columns, noise)
        return self.kept.take(columns, 1) * shared

    @property
    def shared_variance(self) -> Floats:
        """That of ``shared_deviations``."""
        return self.kept**2 * (self.effects.variance_of_sum @ self._covariances)
