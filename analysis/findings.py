"""Which estimates a summary may rest on, and what they allow it to say."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..calc import Flag
from .run import Series

_PREFERENCE = ("trussell", "palloni-heligman", "feeney", "feeney-worksheet")
_HARMLESS = Flag.NO_DATE | Flag.MEAN_AGE_FROM_PARITIES
FIRST_USABLE_GROUP = 2
"""25-29. The children of younger women are mostly first births to young mothers."""

Direction = Literal["fell", "rose", "unclear"]


@dataclass(frozen=True)
class Point:
    """One age group's estimate."""

    series: Series
    age_group: str
    years_before: float
    date: float
    q1: float
    q5: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Findings:
    latest: Point
    earliest: Point
    direction: Direction
    """From the earliest to the latest. It is unclear unless their intervals lie apart."""
    steady: bool
    """No step in between goes against the direction."""
    peers: Sequence[Point]
    """Every method's usable estimate from the same age group as the latest, that one included."""
    dissenters: Sequence[Series]
    """The methods that clearly show the opposite direction."""


def is_usable(series: Series, group: int) -> bool:
    """From mothers aged 25 to 49, complete, and with no flag against it."""
    estimates = series.estimates
    values = (estimates.q1[group], estimates.q5[group], estimates.years_before[group])
    flagged = series.flags(group) & ~_HARMLESS
    return group >= FIRST_USABLE_GROUP and not flagged and not np.isnan(values).any()


def findings(all_series: Sequence[Series]) -> Findings | None:
    """One table's findings, by the first of the methods that reach the youngest usable mothers."""
    ranked = sorted(all_series, key=lambda series: _PREFERENCE.index(series.method))
    usable = [points for series in ranked if (points := _usable_points(series))]
    if not usable:
        return None
    lead = min(usable, key=lambda points: points[0].age_group)
    direction = _direction(lead)
    steps = [later.q5 - earlier.q5 for later, earlier in pairwise(lead)]
    return Findings(
        latest=lead[0],
        earliest=lead[-1],
        direction=direction,
        steady=all(step < 0 for step in steps) or all(step > 0 for step in steps),
        peers=[p for points in usable for p in points if p.age_group == lead[0].age_group],
        dissenters=[p[0].series for p in usable if {_direction(p), direction} == {"fell", "rose"}],
    )


def _usable_points(series: Series) -> list[Point]:
    """The most recent first."""
    e = series.estimates
    columns = (e.years_before, e.date, e.q1, e.q5, series.q5_lower, series.q5_upper)
    points = [
        Point(series, e.age_groups[group], *(float(column[group]) for column in columns))
        for group in series.groups
        if is_usable(series, group)
    ]
    return sorted(points, key=lambda point: point.years_before)


def _direction(points: Sequence[Point]) -> Direction:
    latest, earliest = points[0], points[-1]
    if latest.upper < earliest.lower:
        return "fell"
    return "rose" if latest.lower > earliest.upper else "unclear"
