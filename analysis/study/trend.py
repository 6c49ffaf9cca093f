"""One trend of each rate through all the sources, and what may be said of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ...calc.arrays import Floats, floats
from ...calc.indirect.intervals import Z
from ...calc.trends.pooled import Band, Observations, PooledTrend
from ...calc.trends.source_errors import Sourced, SourceError, observations
from .points import TREND_RATES, Point, Rate, SourceResult, fit_for, rate_from

Direction = Literal["fell", "rose", "unclear"]
SHORTEST_SPAN = 3
"""Over fewer years than this, no rate of reduction is given."""
RECENT = 10
"""The number of years over which the recent change is measured."""
_CONFLICT = 0.5
"""The sources conflict if the model's strain is above this."""
_WIDEST = 3
"""A figure is too vague to quote if its upper limit is so many times its lower limit."""
_FAR = 1.25
"""The trend lies far from an estimate if one is so many times the other."""


@dataclass(frozen=True)
class Change:
    start: float
    end: float
    reduction: Rate
    """The annual rate of reduction. It is negative if mortality rose."""

    @property
    def direction(self) -> Direction:
        if self.reduction.lower > 0:
            return "fell"
        return "rose" if self.reduction.upper < 0 else "unclear"


@dataclass(frozen=True, eq=False)
class Trend:
    """The trend of one rate. Its dates are the middles of years."""

    model: PooledTrend
    errors: Mapping[SourceResult, SourceError]
    """The errors that are allowed for each source behind it."""
    as_reported: Observations
    """The estimates behind it, with no allowance for their biases."""
    within: "Trend | None"
    """The trend of a rate that includes this one, and which it therefore cannot exceed."""
    small: bool
    """Whether every estimate behind it rests on a small sample or few deaths."""
    modelled: bool
    """Whether every one comes from another rate, by a model life table."""
    ends: Sequence[tuple[SourceResult, float, Rate]]
    """The earliest estimate and the latest, with their dates."""

    @property
    def first(self) -> float:
        return math.floor(self.model.start) + 0.5

    @property
    def last(self) -> float:
        """After this date, and before ``first``, the trend is an extrapolation."""
        return math.floor(self.model.end) + 0.5

    @property
    def conflicting(self) -> bool:
        return self.model.strain > _CONFLICT

    @property
    def vague(self) -> bool:
        """Whether conflict has made the band at either end too wide for a figure to be quoted."""
        ends = self.levels([self.first, self.last])
        return self.conflicting and any(end.upper > _WIDEST * end.lower for end in ends)

    @property
    def strays(self) -> list[tuple[SourceResult, float, Rate]]:
        """Those of ``ends`` from which the trend lies far, and further than chance would put it.

        One that a model gave is not the source's own, and counts only if all are such.
        """
        found = []
        for source, date, rate in dict.fromkeys(self.ends):
            if rate.modelled and not self.modelled:
                continue
            gap = abs(math.log(rate.value / self.at(date).value))
            if gap > max(math.log(_FAR), Z * rate.error):
                found.append((source, date, rate))
        return found

    def band(self, dates: Floats) -> Band:
        band = self.model.at(dates)
        if self.within is None:
            return band
        ceiling = self.within.band(dates)
        return Band(
            value=np.minimum(band.value, ceiling.value),
            lower=np.minimum(band.lower, ceiling.lower),
            upper=np.minimum(band.upper, ceiling.upper),
        )

    def at(self, date: float) -> Rate:
        return self.levels([date])[0]

    def levels(self, dates: Sequence[float]) -> list[Rate]:
        band = self.band(floats(dates))
        size = "small" if self.small else "ample"
        return [
            rate_from(values, size=size, modelled=self.modelled)
            for values in zip(band.value, band.lower, band.upper, strict=True)
        ]

    def change(self, start: float, end: float) -> Change:
        band = self.model.reduction(start, end)
        return Change(start, end, Rate(float(band.value), float(band.lower), float(band.upper)))

    @cached_property
    def allowance(self) -> tuple[float, float]:
        """The shares by which allowing for the sources' biases raises its first year and last."""
        ends = [self.first, self.last]
        first, last = self.model.at(ends).value / PooledTrend(self.as_reported).at(ends).value - 1
        return float(first), float(last)

    @property
    def from_censuses_alone(self) -> bool:
        return all(source.kind == "census" for source in self.errors)

    @cached_property
    def overall(self) -> Change | None:
        enough = self.model.end - self.model.start >= SHORTEST_SPAN
        return self.change(self.first, self.last) if enough else None

    @cached_property
    def recent(self) -> Change | None:
        """The change in the last ten years, if the trend has many years before them."""
        longer = self.last - self.first >= 1.5 * RECENT
        return self.change(self.last - RECENT, self.last) if longer else None

    @cached_property
    def turn(self) -> float | None:
        """A year that lies clearly above both ends, or clearly below."""
        years = np.arange(self.first, self.last + 1)
        values = self.model.at(years).value
        for year in years[[values.argmax(), values.argmin()]].tolist():
            if self.first < year < self.last:
                sides = self.change(self.first, year), self.change(year, self.last)
                if {side.direction for side in sides} == {"fell", "rose"}:
                    return year
        return None


def trends_of(
    points: Mapping[SourceResult, Sequence[Point]],
    rates: Sequence[str] = TREND_RATES,
    errors_by_kind: Mapping[str, SourceError] | None = None,
) -> dict[str, Trend]:
    """The trend of each rate that some of the points are fit to give."""
    trends: dict[str, Trend] = {}
    errors = errors_of(points, errors_by_kind)
    collected = floats([source.found.date for source in points])
    for name in rates:
        used = [(source, point) for source in points for point in fit_for(name, points[source])]
        if not used:
            continue
        estimates = sourced(points, name)
        seen = observations(estimates, list(errors.values()), collected)
        ends = used[estimates.date.argmin()], used[estimates.date.argmax()]
        trends[name] = Trend(
            model=PooledTrend(seen),
            errors={source: errors[source] for source, _ in used},
            as_reported=replace(seen, q=estimates.q),
            within=next(reversed(trends.values()), None),
            small=all(point.rate(name).size == "small" for _, point in used),
            modelled=bool(estimates.modelled.all()),
            ends=[(source, point.date, point.rate(name)) for source, point in ends],
        )
    return trends


def errors_of(
    points: Mapping[SourceResult, Sequence[Point]], by_kind: Mapping[str, SourceError] | None
) -> dict[SourceResult, SourceError]:
    among = sum(bool(fit_for("u5mr", of_source)) for of_source in points.values())
    return {source: source.error(max(among, 1), by_kind) for source in points}


def sourced(points: Mapping[SourceResult, Sequence[Point]], name: str) -> Sourced:
    """The points that are fit to give this rate, as arrays."""
    fit = [fit_for(name, of_source) for of_source in points.values()]
    used = [point for of_source in fit for point in of_source]
    return Sourced(
        q=floats([point.rate(name).value for point in used]),
        date=floats([point.date for point in used]),
        years=floats([point.years for point in used]),
        sampling=floats([point.rate(name).error for point in used]),
        modelled=np.array([point.rate(name).modelled for point in used]),
        source=np.repeat(np.arange(len(fit)), [len(of_source) for of_source in fit]),
    )


def counted_points(sources: Sequence[SourceResult]) -> dict[SourceResult, Sequence[Point]]:
    return {source: source.found.points for source in sources if not source.repeats}
