"""How far each kind of source errs, beyond chance. All figures are of the logarithm of the rate.

docs/methods/combined-trend.md says which were fitted to real countries, and how. The others are
judgements.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, mean_of_known, only, ratio
from ..data import records
from ..indirect.intervals import Z
from ..roots import find_roots
from .pooled import SOURCE_SCALES, Observations

USUAL_YEARS, USUAL_LEVEL = 8, 0.1
"""A kind's figures are for estimates of so many years back, and for this under-five mortality."""
LEVELS = (0.015, 0.3)
"""Few real sources lie beyond these, so one that does gets the errors of the nearer."""
COMMON_LEVEL = 0.05
"""Shared by all sources, so that no number of them ends it. IGME's estimates have it too."""
_MEAN_SQUARE_SCALE = sum(chance * scale**2 for scale, chance in SOURCE_SCALES.items())
MODEL_LEVEL, MODEL_PER_YEAR = 0.12, 0.004
"""Of a rate whose age pattern comes from a model life table: q(1) from q(5), or the reverse."""


@dataclass(frozen=True, kw_only=True)
class SourceError:
    """The biases are means, below zero for estimates that run low. The rest are deviations."""

    method: str
    """Direct, indirect or registered. The sources of one method tend to err alike."""
    bias: float = 0.0
    bias_per_year: float = 0.0
    """For each year further back."""
    bias_by_level: float = 0.0
    """For each unit of the logarithm of under-five mortality."""
    level: float
    """Shared by all the source's estimates."""
    per_year: float
    """Shared too, for each year that an estimate lies further back or less far."""
    scatter: float
    """Of each estimate by itself."""
    power: float = 0.0
    """The deviations go with under-five mortality to this power."""
    correlation: float = 0.0
    """Of ``level`` and of ``per_year``, between two sources of one method and one date."""
    fading: float = 0.0
    """The correlation falls by this share for each year between the two."""

    def at_mortality(self, under_five: float, sources: int = 1) -> "SourceError":
        """For a source whose own estimates lie around this probability, in a trend of so many.

        The bias goes with the level because a very low estimate is more often a mistake. That
        tells of the country once, however many sources it has, so they share it between them.

        The trend allows for a source far worse than usual by enlarging all the errors at once.
        Among many sources, a few are such and the rest are not. So there, each source has the
        mean of the variances of the good and the bad.

        >>> usual = SourceError(method="direct", level=0.1, per_year=0, scatter=0, power=-0.5)
        >>> round(usual.at_mortality(0.025).level, 9)
        0.2
        """
        relative = min(max(under_five, LEVELS[0]), LEVELS[1]) / USUAL_LEVEL
        factor = relative**self.power
        among_many = math.sqrt(_MEAN_SQUARE_SCALE - (_MEAN_SQUARE_SCALE - 1) / sources)
        return replace(
            self,
            bias=self.bias + self.bias_by_level * math.log(relative) / sources,
            level=factor * among_many * self.level,
            per_year=factor * among_many * self.per_year,
            scatter=factor * self.scatter,
            bias_by_level=0.0,
            power=0.0,
        )

    def with_known_level(self, level: float) -> "SourceError":
        """For a source whose quality is known, so that what is usual for its kind is no guide.

        Over the usual years, its error of pace adds up to no more than that of its level.
        """
        per_year = min(self.per_year, level / USUAL_YEARS)
        return SourceError(method=self.method, level=level, per_year=per_year, scatter=self.scatter)

    def bias_at(self, years_before: float) -> float:
        return self.bias + self.bias_per_year * (years_before - USUAL_YEARS)

    def deviation_at(self, years_before: float) -> float:
        """Of one estimate, with all that it shares."""
        parts = self.level, self.per_year * (years_before - USUAL_YEARS), self.scatter
        return math.hypot(*parts, COMMON_LEVEL)

    def usual_miss(self, years_before: float) -> float:
        """Half of the estimates lie further than this from the truth, on either side.

        >>> error = SourceError(method="direct", level=0.03, per_year=0, scatter=0)
        >>> round(error.usual_miss(0) / math.hypot(0.03, COMMON_LEVEL), 4)
        0.6745
        """
        from scipy.special import ndtr

        bias, deviation = self.bias_at(years_before), self.deviation_at(years_before)

        def more_than_half(miss: Floats) -> Floats:
            return ndtr((miss - bias) / deviation) - ndtr((-miss - bias) / deviation) - 0.5

        return float(find_roots(more_than_half, 0, abs(bias) + deviation))


@cache
def source_errors() -> Mapping[str, SourceError]:
    """By the kind of source."""
    found = {}
    for row in records("source-errors"):
        figures = {
            name: float(text) for name, text in row.items() if name not in ("kind", "method")
        }
        found[row["kind"]] = SourceError(method=row["method"], **figures)
    return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Sourced:
    """The estimates of several sources, with an element for each."""

    q: Floats
    date: Floats
    years: Floats
    sampling: Floats
    modelled: Bools
    source: Ints
    """Its source's place in the lists that go with these."""


def observations(
    estimates: Sourced, errors: Sequence[SourceError], collected: Floats
) -> Observations:
    """Freed of their biases, and with their errors. ``collected`` is each source's date."""

    def each(name: str) -> Floats:
        return floats([getattr(error, name) for error in errors])[estimates.source]

    years_before = collected[estimates.source] - estimates.date
    further_back = years_before - USUAL_YEARS
    correlated = _correlating(errors, collected)[estimates.source]
    sizes = [each("level"), each("per_year") * further_back]
    shared = [
        np.full(len(years_before), COMMON_LEVEL),
        MODEL_LEVEL * estimates.modelled,
        MODEL_PER_YEAR * estimates.modelled * years_before,
    ]
    bias = each("bias") + each("bias_per_year") * further_back
    return Observations(
        q=np.minimum(estimates.q / np.exp(bias), 0.999),
        date=estimates.date,
        years=estimates.years,
        sampling=estimates.sampling,
        scatter=each("scatter"),
        shared=np.column_stack(shared),
        of_sources=np.column_stack([correlated * size[:, None] for size in sizes]),
    )


def _correlating(errors: Sequence[SourceError], collected: Floats) -> Floats:
    """The matrix that makes the sources' errors out of independent ones."""
    methods = np.array([error.method for error in errors])
    roots = np.sqrt([error.correlation for error in errors])
    lasting = floats([1 - error.fading for error in errors])
    left = lasting ** np.abs(collected[:, None] - collected)
    correlations = (methods[:, None] == methods) * np.outer(roots, roots) * left
    np.fill_diagonal(correlations, 1)
    return floats(np.linalg.cholesky(correlations))


def relative_error(q: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Floats:
    """The standard error of the logarithm, from whichever of the 95% limits exist."""
    sides = np.stack([ratio(q, lower), ratio(upper, q)], axis=-1)
    return mean_of_known(np.log(only(sides > 0, sides))) / Z
