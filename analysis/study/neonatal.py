"""Rates that the log-quadratic model gives a study. They are kept apart from the measured ones."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats, floats
from ...calc.lifetables.log_quadratic import model_error, q5_range, with_model_error
from ...calc.trends.pooled import Band
from ...words.text import Text, listed
from .points import Point, Rate, SourceResult, rate_from
from .trend import Trend

MODELLED = "nnmr_modelled"
"""Its name differs from the measured rate's, so that no table or program takes it for that."""


def rate_of(name: str) -> str:
    """The rate that a curve of this name estimates."""
    return "nnmr" if name == MODELLED else name


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelledNeonatal:
    """Neonatal mortality in each year of the trend of under-five mortality."""

    pattern: str
    sex: str
    error: float
    """The model's error, which the band has together with the trend's."""
    under_five: Trend
    within: Trend
    """The trend of infant mortality, if there is one, which it cannot exceed."""

    @property
    def first(self) -> float:
        return self.under_five.first

    @property
    def last(self) -> float:
        return self.under_five.last

    def band(self, dates: Floats) -> Band:
        q5, ceiling = (
            np.stack([band.value, band.lower, band.upper])
            for band in (self.under_five.band(dates), self.within.band(dates))
        )
        neonatal = with_model_error(q5, "neonatal", self.pattern, self.sex, self.error)
        return Band(*np.minimum(neonatal, ceiling))

    def at(self, date: float) -> Rate:
        return self.levels([date])[0]

    def levels(self, dates: Sequence[float]) -> list[Rate]:
        band = self.band(floats(dates))
        size = "small" if self.under_five.small else "ample"
        return [
            rate_from(values, size=size, modelled=True)
            for values in zip(band.value, band.lower, band.upper, strict=True)
        ]

    def flags(self, dates: Sequence[float]) -> list[Flag]:
        q5 = self.under_five.band(floats(dates)).value
        return [Flag(bits) for bits in calc.log_quadratic(q5, self.pattern).flags.tolist()]


Curve = Trend | ModelledNeonatal


def measuring(sources: Sequence[SourceResult]) -> list[SourceResult]:
    """The sources that have a neonatal rate, even if it is too weak for a trend."""
    return [
        source
        for source in sources
        if any(point.rate("nnmr").shown and not point.excluded for point in source.found.points)
    ]


def modelled_neonatal(
    pattern: str | None, trends: Mapping[str, Trend], sources: Sequence[SourceResult]
) -> ModelledNeonatal | None:
    """There is none if any source measures the rate, in whatever year."""
    if pattern is None or "u5mr" not in trends or measuring(sources):
        return None
    return ModelledNeonatal(
        pattern=pattern,
        sex=sources[0].found.sex,
        error=model_error("neonatal", pattern),
        under_five=trends["u5mr"],
        within=trends.get("imr", trends["u5mr"]),
    )


def lack_of_model(sources: Sequence[SourceResult]) -> Text:
    """Why a study that asks for the modelled rate has none."""
    if names := [Text("“{name}”", name=source.name) for source in measuring(sources)]:
        return Text(
            "the report has no modelled trend of neonatal mortality, because that rate is measured "
            "in {sources}.",
            sources=listed(names),
        )
    return Text("no neonatal rate is modelled, because under-five mortality has no trend.")


def range_words(pattern: str) -> Text:
    lowest, highest = q5_range(pattern)
    return Text(
        "At some dates, under-five mortality lies outside the range in which the log-quadratic "
        "model was checked, which is {lowest:k0} to {highest:k0} per 1,000. The modelled rates may "
        "then be further off than their intervals say.",
        lowest=lowest,
        highest=highest,
    )


def modelled_points(source: SourceResult, pattern: str) -> Iterator[Point]:
    """The source's points, with the model's neonatal and infant rates, and only its flag."""
    for point in source.found.points:
        q5 = point.rate("u5mr")
        limits = [q5.lower, q5.upper]
        rates = calc.log_quadratic(q5.value, pattern, sex=source.found.sex, limits=limits)
        yield Point(
            label=point.label,
            date=point.date,
            years=point.years,
            rates={
                "u5mr": q5,
                "imr": rate_from(rates.infant, size=q5.size, modelled=True),
                "nnmr": rate_from(rates.neonatal, size=q5.size, modelled=True),
            },
            flags=Flag(int(rates.flags)),
            left_out=point.left_out,
        )
