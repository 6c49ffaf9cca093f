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
    """Those of ``one`` that ``other`` reaches, the earliest first."""
    beside: Sequence[float]
    """``other`` at their dates."""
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
    """Two tabulations of one survey's birth histories are no check on each other.

    A database has too many pairs to show. Its series are set against the user's files alone.
    """
    sources = [source for source in sources if not (source.found.series and source.repeats)]
    ranked = sorted(sources, key=lambda s: (_SPARSEST_FIRST.index(s.found.kind), -s.found.date))
    pairs = [
        (one, other)
        for one, other in combinations(ranked, 2)
        if not (one.found.series and other.found.series)
        and not (other.repeats and other.found.kind == "direct")
        and not (one.found.kind == "direct" and (one.repeats or same_survey(one, other)))
    ]
    return [found for pair in pairs if (found := _compared(*pair))]


def _compared(one: SourceResult, other: SourceResult) -> Comparison | None:
    """By under-five mortality, unless one of the two measures only infant mortality."""
    measured = all(any(not p.rate("u5mr").modelled for p in s.sound()) for s in (one, other))
    name = "u5mr" if measured else "imr"
    mine, theirs = (source.sound(name)[::-1] for source in (one, other))
    if not (mine and theirs and (found := overlap(_dated(one, name), _dated(other, name)))):
        return None
    points, ratios = [mine[i] for i in found.places], (found.ratio, found.widening)
    both = (Rate(*own.tolist()) for own in ratios)
    return Comparison(one, other, name, points, found.other.tolist(), *both)


def _dated(source: SourceResult, name: str) -> Dated:
    """A yearly register has no sampling error, but its years still scatter."""
    points = source.sound(name)[::-1]
    date, q, error = floats([(p.date, p.rate(name).value, p.rate(name).error) for p in points]).T
    return Dated(date, q, np.hypot(error, source.error().scatter))
