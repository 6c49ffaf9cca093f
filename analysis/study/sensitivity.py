"""The trend again, under other choices of method, family and sources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from .points import Point, Run, SourceResult
from .selection import counted_once
from .trend import Trend, counted_points, trends_of

_RATES = ("u5mr", "imr")


@dataclass(frozen=True, eq=False)
class Variant:
    change: Run | SourceResult
    """The method of every indirect estimate, or the source that is left out."""
    trends: Mapping[str, Trend]


def variants(sources: Sequence[SourceResult]) -> list[Variant]:
    counted = {source: own for source, own in counted_points(sources).items() if source.sound()}
    found = []
    for run in dict.fromkeys(run for source in counted for run in source.found.rivals):
        if all(source.found.run == run for source in counted if source.found.rivals):
            continue
        points = {s: _by(run, s) if s.found.rivals else own for s, own in counted.items()}
        found.append(Variant(run, trends_of(points, _RATES)))
    for source in counted:
        rest = [replace(own, repeats=None) for own in sources if own is not source]
        found.append(Variant(source, trends_of(counted_points(counted_once(rest)[0]), _RATES)))
    return [variant for variant in found if "u5mr" in variant.trends]


def _by(run: Run, source: SourceResult) -> list[Point]:
    """With the sampling errors of the source's own points, which may be a jackknife's."""
    own, points = {point.label: point for point in source.sound()}, []
    for point in source.found.rivals.get(run, ()):
        if point.label in own and point.left_out is None:
            rates = {}
            for name, rate in own[point.label].rates.items():
                value = point.rate(name).value
                scale = value / rate.value
                rates[name] = replace(
                    rate, value=value, lower=rate.lower * scale, upper=rate.upper * scale
                )
            points.append(replace(point, rates=rates))
    return points
