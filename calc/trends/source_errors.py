"""How far each kind of source errs, beyond chance. All figures are of the logarithm of the rate.

docs/combined-trend.md says which were fitted to real countries, and how, and which are judgements.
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
from .pooled import Observations

USUAL_YEARS, USUAL_LEVEL = 8, 0.1
"""A kind's figures are for estimates of so many years back, and for this under-five mortality."""
LEVELS = (0.015, 0.3)
"""Few real sources lie beyond these, so one that does gets the errors of the nearer."""
FADING = 30
"""Years over which the correlation between two sources' errors falls by the factor e."""
COMMON_PER_YEAR = 0.004
"""Shared by all sources, for each year between an estimate and the collection of its data."""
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
    """Of ``level``, between two sources of one method and one date."""
    method_level: float = 0.0
    """Shared by all the sources of the method, so that no number of them ends it."""
    common_level: float = 0.0
    """Likewise shared by all sources."""

    def at_mortality(self, under_five: float) -> "SourceError":
        """For a source whose own estimates lie around this probability.

        >>> usual = SourceError(method="direct", level=0.1, per_year=0, scatter=0, power=-0.5)
        >>> round(usual.at_mortality(0.025).level, 9)
        0.2
        """
        relative = min(max(under_five, LEVELS[0]), LEVELS[1]) / USUAL_LEVEL
        factor = relative**self.power
        return replace(
            self,
            bias=self.bias + self.bias_by_level * math.log(relative),
            level=factor * self.level,
            per_year=factor * self.per_year,
            scatter=factor * self.scatter,
            method_level=factor * self.method_level,
            bias_by_level=0.0,
            power=0.0,
        )

    def with_known_level(self, level: float) -> "SourceError":
        """For a source whose quality is known, so that what is usual for its kind is no guide."""
        return replace(self.unbiased(), level=level, correlation=0.0, method_level=0.0)

    def unbiased(self) -> "SourceError":
        return replace(self, bias=0.0, bias_per_year=0.0, bias_by_level=0.0)

    def bias_at(self, years_before: float) -> float:
        return self.bias + self.bias_per_year * (years_before - USUAL_YEARS)

    def deviation_at(self, years_before: float) -> float:
        """Of one estimate, with all that it shares."""
        own = self.level, self.per_year * (years_before - USUAL_YEARS), self.scatter
        shared = self.method_level, self.common_level, COMMON_PER_YEAR * years_before
        return math.hypot(*own, *shared)

    def usual_miss(self, years_before: float) -> float:
        """Half of the estimates lie further than this from the truth, on either side.

        >>> error = SourceError(method="direct", level=0.2, per_year=0, scatter=0)
        >>> round(error.usual_miss(0) / 0.2, 3)
        0.683
        """
        from scipy.stats import foldnorm

        deviation = self.deviation_at(years_before)
        return float(foldnorm.median(abs(self.bias_at(years_before)) / deviation, scale=deviation))


@cache
def source_errors() -> Mapping[str, SourceError]:
    """By the kind of source."""
    found = {}
    for row in records("source-errors"):
        figures = {name: float(text) for name, text in row.items() if name not in ("kind", "method")}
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
    member = estimates.source[:, None] == np.arange(len(errors))
    methods = np.array([error.method for error in errors])
    of_method = methods[estimates.source, None] == np.unique(methods)
    level = member * each("level")[:, None] @ _correlating(errors, collected)
    shared = [
        of_method * each("method_level")[:, None],
        each("common_level"),
        COMMON_PER_YEAR * years_before,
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
        own=np.column_stack([level, member * (each("per_year") * further_back)[:, None]]),
    )


def _correlating(errors: Sequence[SourceError], collected: Floats) -> Floats:
    """The matrix that makes the sources' errors of level out of independent ones."""
    methods = np.array([error.method for error in errors])
    roots = np.sqrt([error.correlation for error in errors])
    fading = np.exp(-np.abs(collected[:, None] - collected) / FADING)
    correlations = (methods[:, None] == methods) * np.outer(roots, roots) * fading
    np.fill_diagonal(correlations, 1)
    return floats(np.linalg.cholesky(correlations))


def relative_error(q: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Floats:
    """The standard error of the logarithm, from whichever of the 95% limits exist."""
    sides = np.stack([ratio(q, lower), ratio(upper, q)], axis=-1)
    return mean_of_known(np.log(only(sides > 0, sides))) / Z
