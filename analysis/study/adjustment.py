"""A source's rates, divided by the user's ratios for their years."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...calc.trends.periods import mean_over
from ...inputs import InputError
from ...inputs.study.ratios import Ratios
from ...inputs.surfaces import setting
from ...words.text import Text
from .points import UNDATED, Estimated, Point

_LEEWAY = 1.0
"""Years by which an estimate may lie beyond the ratios, and take the nearest."""


def ratio_of(point: Point, ratios: Ratios) -> float:
    """The mean ratio over the point's period. A year beyond the ratios takes the nearest."""
    if math.isnan(point.date):
        return 1.0
    return mean_over(point.date, point.years, ratios.date, ratios.ratio)


def adjusted(found: Estimated, ratios: Ratios) -> Estimated:
    if found.date == UNDATED:
        remedy = Text("Give the day of the census or survey")
        raise InputError(setting("date"), Text("the ratios need it"), remedy)
    first, last = ratios.date[0] - _LEEWAY, ratios.date[-1] + _LEEWAY
    for point in found.points:
        if point.left_out is None and not first <= point.date <= last:
            cause = Text(
                "{file} has no ratio for {year:0}, the year of an estimate",
                file=ratios.source,
                year=point.date // 1,
            )
            remedy = Text("Add that year, with 1 if it needs no change")
            raise InputError(setting("ratios"), cause, remedy)

    def divided(points: Sequence[Point]) -> list[Point]:
        return [point.scaled(1 / ratio_of(point, ratios)) for point in points]

    return replace(found.with_each_run(divided), ratios=ratios)
