"""Each pair of sources, over the years that both cover."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from ...calc.arrays import floats
from ...calc.trends.overlap import Dated, overlap
from .points import Point, Rate, SourceResult
from .selection import same_survey

LARGE_GAP, LARGE_DRIFT = 1.1, 1.2
"""A ratio, or a change in it, beyond these is a disagreement if chance cannot explain it."""
_SPARSEST_FIRST = ("indirect", "direct", "registered")


@dataclass(frozen=True, eq=False)
class Comparison:
    one: SourceResult
    other: SourceResult
    indicator: str
    points: Sequence[Point]
    """The points of ``one`` that ``other`` reaches, the earliest first."""
    beside: Sequence[float]
    """The rates of ``other`` at their dates."""
    ratio: Rate
    widening: Rate

    @property
    def verdict(self) -> Literal["disagree", "diverge", "close", "unclear"]:
        """They diverge where their mean levels are alike, and their trends are not."""
        if _exceeds(self.ratio, LARGE_GAP):
            return "disagree"
        if _exceeds(self.widening, LARGE_DRIFT):
            return "diverge"
        return "unclear" if self.ratio.lower <= 1 <= self.ratio.upper else "close"

    @property
    def clashes(self) -> bool:
        return self.verdict in ("disagree", "diverge")


def _exceeds(ratio: Rate, factor: float) -> bool:
    return not (ratio.lower <= 1 <= ratio.upper or 1 / factor <= ratio.value <= factor)


def comparisons(sources: Sequence[SourceResult]) -> list[Comparison]:
    """A comparison for each pair of sources that overlap and can check each other."""
    sources = [source for source in sources if not (source.found.series and source.repeats)]
    ranked = sorted(
        sources, key=lambda source: (_SPARSEST_FIRST.index(source.found.kind), -source.found.date)
    )
    found = []
    for one, other in combinations(ranked, 2):
        if _worth_comparing(one, other) and (comparison := _compared(one, other)):
            found.append(comparison)
    return found


def _worth_comparing(one: SourceResult, other: SourceResult) -> bool:
    # A database has too many pairs to show, so its series are compared only with the user's files.
    if one.found.series and other.found.series:
        return False
    # Two tabulations of one survey's birth histories are no check on each other.
    if any(source.repeats and source.found.kind == "direct" for source in (one, other)):
        return False
    return not (one.found.kind == "direct" and same_survey(one, other))


def _compared(one: SourceResult, other: SourceResult) -> Comparison | None:
    """Compare under-five mortality, unless one of the two measures only infant mortality."""
    name = "u5mr" if _measures_under_five(one) and _measures_under_five(other) else "imr"
    points = one.sound(name)[::-1]
    if not points or not other.sound(name):
        return None
    common = overlap(_dated(one, name), _dated(other, name))
    if not common:
        return None
    return Comparison(
        one=one,
        other=other,
        indicator=name,
        points=[points[place] for place in common.places],
        beside=common.other.tolist(),
        ratio=Rate(*common.ratio.tolist()),
        widening=Rate(*common.widening.tolist()),
    )


def _measures_under_five(source: SourceResult) -> bool:
    return any(not point.rate("u5mr").modelled for point in source.sound())


def _dated(source: SourceResult, name: str) -> Dated:
    points = source.sound(name)[::-1]
    rates = [point.rate(name) for point in points]
    # A yearly register has no sampling error, but its years still scatter.
    error = np.hypot([rate.error for rate in rates], source.error().scatter)
    dates = floats([point.date for point in points])
    return Dated(dates, floats([rate.value for rate in rates]), error)
