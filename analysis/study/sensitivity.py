"""The trend again, under other choices of method, family and sources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...inputs.study.opening import Opened
from .points import Point, Run, SourceResult
from .selection import counted_once
from .trend import Trend, counted_points, trends_of

_RATES = ("u5mr", "imr")
_RECENT = 5
"""A series that ends so many years before the latest estimate hardly moves the headline."""


@dataclass(frozen=True, eq=False)
class Variant:
    change: Run | SourceResult | Opened
    """The method of every indirect estimate, or the source or the database that is left out."""
    trends: Mapping[str, Trend]


def variants(sources: Sequence[SourceResult]) -> list[Variant]:
    counted = {
        source: points for source, points in counted_points(sources).items() if source.sound()
    }
    found = []
    for run in dict.fromkeys(run for source in counted for run in source.found.rivals):
        if all(source.found.run == run for source in counted if source.found.rivals):
            continue
        changed = {source: _points_by(run, source) for source in counted if source.found.rivals}
        found.append(Variant(run, trends_of(counted | changed, _RATES)))
    latest = max((source.sound()[0].date for source in counted), default=0)
    for source in counted:
        if not source.found.series or source.sound()[0].date > latest - _RECENT:
            found.append(Variant(source, _without([source], sources)))
    for database in dict.fromkeys(source.opened for source in counted if source.found.series):
        series = [source for source in sources if source.opened is database]
        found.append(Variant(database, _without(series, sources)))
    return [variant for variant in found if "u5mr" in variant.trends]


def _without(left_out: Sequence[SourceResult], sources: Sequence[SourceResult]) -> dict[str, Trend]:
    rest = [replace(source, repeats=None) for source in sources if source not in left_out]
    rest, _ = counted_once(rest)
    return trends_of(counted_points(rest), _RATES)


def _points_by(run: Run, source: SourceResult) -> list[Point]:
    """The points by another method. They keep the errors, which may come from a jackknife."""
    in_trend = {point.label: point for point in source.sound()}
    points = []
    for point in source.found.rivals.get(run, ()):
        if point.label in in_trend and point.left_out is None:
            rates = {
                name: rate.scaled(point.rate(name).value / rate.value)
                for name, rate in in_trend[point.label].rates.items()
            }
            points.append(replace(point, rates=rates))
    return points
