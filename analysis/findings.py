"""Which estimates a summary may rest on, and what they allow it to say."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..calc import Flag
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS
from .series import Series

FIRST_USABLE_GROUP = 2
"""25-29. The children of younger women are mostly first births to young mothers."""
FEWEST_BIRTHS = 250
"""Size is judged by births. Choosing by deaths would pick the unlucky groups of small areas."""
HARMLESS = Flag.NO_DATE | Flag.MEAN_AGE_FROM_PARITIES | Flag.FEW_DEATHS | Flag.FEW_CLUSTERS

_PREFERENCE = ("trussell", "palloni-heligman", "feeney", "feeney-worksheet")

Direction = Literal["fell", "rose", "unclear"]


@dataclass(frozen=True)
class Point:
    """One age group's estimate."""

    series: Series
    group: int
    years_before: float
    date: float
    q1: float
    q5: float
    lower: float
    upper: float

    @property
    def age_group(self) -> str:
        return self.series.estimates.age_groups[self.group]

    @property
    def few_deaths(self) -> bool:
        return Flag.FEW_DEATHS in self.series.flags(self.group)

    @property
    def family_range(self) -> list[float]:
        """The lowest and the highest q(5) of the families, if the method has any."""
        own = self.series.family_range
        return own.q5[:, self.group].tolist() if own else []

    def clearly_above(self, other: "Point") -> bool:
        """Whether the 95% interval of the difference, from the two intervals, lies above zero."""
        return self.q5 - other.q5 > math.hypot(self.q5 - self.lower, other.upper - other.q5)


@dataclass(frozen=True)
class Findings:
    latest: Point
    earliest: Point
    direction: Direction
    """From the earliest to the latest."""
    steady: bool
    """No step in between goes against the direction."""
    turn: Point | None
    """An estimate in between that lies clearly above both ends, or clearly below."""
    peers: Sequence[Point]
    """Every method's usable estimate from the same age group as the latest, that one included."""
    passed_over: Sequence[Series]
    """The preferred methods that have no usable estimate from that age group."""
    dissenters: Sequence[Series]
    """The methods that clearly show the opposite direction."""


def headline_group(series: Series) -> int | None:
    """The youngest mothers from 25 on with enough births, whatever became of those births."""
    return next((g for g in series.groups[:CHILDBEARING_GROUPS] if _is_eligible(series, g)), None)


def objections(all_series: Sequence[Series]) -> Flag:
    """The flags that stand against a headline. Empty where no age group has enough births."""
    group, flags = headline_group(all_series[0]), Flag(0)
    if group is not None:
        for series in all_series:
            flags |= series.flags(group)
    return flags & ~HARMLESS


def is_usable(series: Series, group: int) -> bool:
    """From mothers aged 25 to 49 with enough births, complete, and with no flag against it."""
    e = series.estimates
    complete = not np.isnan([e.q1[group], e.q5[group], e.years_before[group]]).any()
    return _is_eligible(series, group) and complete and not series.flags(group) & ~HARMLESS


def _is_eligible(series: Series, group: int) -> bool:
    births = series.table.counts.children_born[group] / series.design_effect
    return group >= FIRST_USABLE_GROUP and births >= FEWEST_BIRTHS


def findings(all_series: Sequence[Series]) -> Findings | None:
    """One table's findings, by the most preferred method that is usable for the headline group."""
    group = headline_group(all_series[0])
    ranked = sorted(all_series, key=lambda series: _PREFERENCE.index(series.method))
    usable = [_usable_points(s) for s in ranked if group is not None and is_usable(s, group)]
    if not usable:
        return None
    lead = usable[0]
    ends, direction = (lead[0], lead[-1]), _direction(lead)
    steps = [later.q5 - earlier.q5 for later, earlier in pairwise(lead)]
    turns = [
        point
        for point in lead[1:-1]
        if all(point.clearly_above(end) for end in ends)
        or all(end.clearly_above(point) for end in ends)
    ]
    return Findings(
        latest=lead[0],
        earliest=lead[-1],
        direction=direction,
        steady=all(step < 0 for step in steps) or all(step > 0 for step in steps),
        turn=max(turns, key=lambda point: abs(point.q5 - lead[0].q5), default=None),
        peers=[points[0] for points in usable],
        passed_over=ranked[: ranked.index(lead[0].series)],
        dissenters=[p[0].series for p in usable if {_direction(p), direction} == {"fell", "rose"}],
    )


def _usable_points(series: Series) -> list[Point]:
    """From the youngest mothers, whose estimate is the most recent."""
    e = series.estimates
    columns = (e.years_before, e.date, e.q1, e.q5, series.q5_lower, series.q5_upper)
    return [
        Point(series, group, *(float(column[group]) for column in columns))
        for group in series.groups
        if is_usable(series, group)
    ]


def _direction(points: Sequence[Point]) -> Direction:
    latest, earliest = points[0], points[-1]
    if earliest.clearly_above(latest):
        return "fell"
    return "rose" if latest.clearly_above(earliest) else "unclear"
