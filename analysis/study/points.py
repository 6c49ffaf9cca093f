"""What every kind of source is brought to: dated rates, and whether the trend may use them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import geometric_mean
from typing import Literal

from ...calc import Flag
from ...calc.direct.probabilities import SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ...calc.trends.source_errors import USUAL_LEVEL, SourceError, relative_error, source_errors
from ...inputs import Table
from ...inputs.rates.igme.series import Series
from ...inputs.study.evidence import Evidence
from ...inputs.study.keys import SourceKind
from ...inputs.study.opening import Opened
from ...inputs.study.ratios import Ratios
from ...words.text import Text, Words
from ..checks.verdicts import Outcome
from ..indirect.settings import Settings

TREND_RATES = ("u5mr", "imr", "nnmr")
Size = Literal["ample", "small", "withheld"]
Kind = Literal["direct", "indirect", "registered"]
Run = tuple[str, str]
"""A method and its family."""


@dataclass(frozen=True)
class Rate:
    """A probability or a ratio, with its 95% limits. NaN stands for a value that does not exist."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    size: Size = "ample"
    modelled: bool = False
    """Whether a model life table gave it from another rate."""

    @property
    def shown(self) -> bool:
        return not math.isnan(self.value) and self.size != "withheld"

    def scaled(self, factor: float) -> "Rate":
        """This probability and its limits, times the factor. None of them goes above 1."""
        value, lower, upper = (min(factor * q, 1.0) for q in (self.value, self.lower, self.upper))
        return replace(self, value=value, lower=lower, upper=upper)

    @cached_property
    def error(self) -> float:
        """The sampling error of its logarithm. A registered rate may have none."""
        error = float(relative_error(self.value, self.lower, self.upper))
        return 0.0 if math.isnan(error) else error


def rate_from(values: Iterable[float], *, size: Size = "ample", modelled: bool = False) -> Rate:
    """A rate from three values: the estimate, its lower limit and its upper limit."""
    value, lower, upper = map(float, values)
    return Rate(value, lower, upper, size, modelled)


def size_of(children: float, few_deaths: bool = False) -> Size:
    """How far a rate may be trusted.

    A rate is withheld only for having few children. If rates with few deaths were withheld, only
    the groups that had many deaths by chance would be shown.
    """
    if children < VERY_SMALL_SAMPLE:
        return "withheld"
    return "small" if children < SMALL_SAMPLE or few_deaths else "ample"


@dataclass(frozen=True, eq=False, kw_only=True)
class Point:
    label: str
    """The mothers' ages, the years before the survey, or the calendar years."""
    date: float
    years: float
    """The length of time that it averages."""
    rates: Mapping[str, Rate]
    flags: Flag = Flag(0)  # noqa: RUF009
    left_out: Text | None = None
    """Why the trend may not use it."""
    excluded: bool = False
    """Whether the reason is the study's own."""
    table: Mapping[int, Rate] = field(default_factory=dict)
    """The values of q(x) as they were measured, by the age in months."""

    def rate(self, indicator: str) -> Rate:
        return self.rates.get(indicator, Rate())

    def scaled(self, factor: float) -> "Point":
        rates = {name: rate.scaled(factor) for name, rate in self.rates.items()}
        table = {age: rate.scaled(factor) for age, rate in self.table.items()}
        return replace(self, rates=rates, table=table)

    def has(self, indicator: str) -> bool:
        """Whether the rate is fit for a trend."""
        rate = self.rate(indicator)
        return self.left_out is None and rate.shown and 0 < rate.value < 1


def fit_for(indicator: str, points: Sequence[Point]) -> list[Point]:
    """The points that may go into the trend of this rate.

    If one of them has no deaths, none may. The others would be those that had deaths by chance,
    and their trend would be too high.
    """
    rates = [point.rate(indicator) for point in points if point.left_out is None]
    if any(rate.shown and rate.value == 0 for rate in rates):
        return []
    return [point for point in points if point.has(indicator)]


def unless_deathless(points: Sequence[Point]) -> list[Point]:
    """The points, marked as left out if :func:`fit_for` takes none of them for any rate."""
    if any(fit_for(name, points) for name in TREND_RATES):
        return list(points)
    return [replace(point, left_out=point.left_out or Text("Too few deaths")) for point in points]


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimated:
    """What one kind of source gives."""

    kind: Kind
    basis: Text
    """The kind of data, and its size."""
    heading: Text
    """What the points' labels are."""
    run: Run
    """The method that gave the points."""
    date: float
    """When the data were collected. It is ``UNDATED`` if that is not known."""
    points: Sequence[Point]
    by_run: Mapping[Run, Sequence[Point]] = field(default_factory=dict)
    """The points by each indirect method that was asked for."""
    rivals: Mapping[Run, Sequence[Point]] = field(default_factory=dict)
    """The points by every method and family for women by age, whether asked for or not."""
    tables: Sequence[Table] = ()
    settings: Settings = field(default_factory=Settings)
    checks: Mapping[str, Outcome] = field(default_factory=dict)
    clustered: bool = False
    warnings: Sequence[str] = ()
    sex: str = "both"
    series: Series | None = None
    """Its series, if it comes from IGME's database."""
    ratios: Ratios | None = None
    """The ratios by which its rates have been divided, if any."""

    def with_each_run(self, change: Callable[[Sequence[Point]], list[Point]]) -> "Estimated":
        """A copy in which the same change is made to the points of every method."""
        return replace(
            self,
            points=change(self.points),
            by_run={run: change(points) for run, points in self.by_run.items()},
            rivals={run: change(points) for run, points in self.rivals.items()},
        )


UNDATED = 0.5
"""A date that makes the middle of each year a whole number of years before the data."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SourceResult:
    """One census, survey or register of a study, with its estimates in ``found``."""

    name: Words
    opened: Opened
    evidence: Evidence
    found: Estimated
    kind: SourceKind | None
    """It can be None only until all the study's sources have been read."""
    kind_assumed: bool = False
    """Whether it is taken for a census only because nothing says what it is."""
    known_error: float | None = None
    """The error of its level, if the study gives that."""
    listed_as: Series | None = None
    """The series of IGME's database that is of the same census or survey as the user's file."""
    excluded: bool = False
    """Whether the study excludes all of it."""
    repeats: "SourceResult | None" = None
    """The source of the same survey that the trend counts in its place."""

    @property
    def dated(self) -> bool:
        return self.found.date != UNDATED

    @property
    def is_survey(self) -> bool:
        return self.kind in ("survey", "dhs", "mics")

    @property
    def error_kind(self) -> str:
        """Its row in calc's table of errors."""
        if self.found.kind == "registered":
            accepted = self.found.series and self.found.series.accepted
            return "accepted-register" if accepted else "register"
        if self.kind == "census":
            return "census"
        if self.found.kind == "indirect":
            return "survey-indirect"
        return self.kind if self.kind in ("dhs", "mics") else "other-histories"

    @cached_property
    def mortality(self) -> float:
        """The level of its own estimates of under-five mortality, on which its errors depend."""
        rates = [point.rate("u5mr").value for point in self.sound()]
        return geometric_mean(rates) if rates else USUAL_LEVEL

    def error(
        self, among: int = 1, by_kind: Mapping[str, SourceError] | None = None
    ) -> SourceError:
        """Its errors in a trend of so many sources, from calc's table or else from ``by_kind``."""
        usual = (by_kind or source_errors())[self.error_kind].at_mortality(self.mortality, among)
        return usual.with_known_level(self.known_error) if self.known_error else usual

    def sound(self, indicator: str = "u5mr") -> list[Point]:
        """The points that are fit for a trend, the latest first."""
        return sorted(fit_for(indicator, self.found.points), key=lambda point: -point.date)

    def counted(self, indicator: str = "u5mr") -> list[Point]:
        """The points that the trend uses."""
        return [] if self.repeats else self.sound(indicator)
