"""The one result of a study, which its report shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...inputs.errors import printable
from ...inputs.maps import Outlines
from ...inputs.rates.igme.estimates import Reference
from ...inputs.study.keys import Study
from ...inputs.study.stamps import Stamp
from ..rows import Record, number
from ..text import Words
from .comparisons import Comparison
from .groups import Breakdown, Group
from .points import SourceResult
from .reference import Beside, side_by_side
from .sensitivity import Variant, variants
from .trend import Change, Trend, trends_of


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyAnalysis:
    """All that a report shows. Of its fields, only ``warnings`` is public."""

    study: Study
    title: Words
    part: str
    """The region, in a report of one."""
    sources: Sequence[SourceResult]
    trends: Mapping[str, Trend]
    reference: Reference | None
    """IGME's published estimates, which are shown beside the trends and never enter them."""
    comparisons: Sequence[Comparison]
    breakdowns: Sequence[Breakdown]
    areas: Sequence[Breakdown]
    outlines: Outlines | None = None
    """Of the first of ``areas``."""
    stamps: Sequence[Stamp]
    """Of all that the numbers depend on."""
    notes: Sequence[str]
    """What reading assumed, which the report prints too."""
    warnings: Sequence[str]

    @cached_property
    def variants(self) -> list[Variant]:
        return variants(self.sources)

    @cached_property
    def alone(self) -> dict[SourceResult, Change]:
        """The change in under-five mortality that each of the user's files shows by itself."""
        each = {s: trends_of({s: s.found.points}, ["u5mr"]).get("u5mr") for s in self.own_sources}
        return {s: trend.overall for s, trend in each.items() if trend and trend.overall}

    @cached_property
    def beside_reference(self) -> dict[str, list[Beside]]:
        """For each rate that has both a trend and a published estimate."""
        published = self.reference.rates if self.reference else {}
        return {
            name: side_by_side(trend, published[name])
            for name, trend in self.trends.items()
            if name in published
        }

    @property
    def own_sources(self) -> list[SourceResult]:
        return [source for source in self.sources if not source.found.series]

    @property
    def database_sources(self) -> list[SourceResult]:
        return [source for source in self.sources if source.found.series]

    @property
    def dated(self) -> bool:
        return self.sources[0].dated

    @property
    def sex(self) -> str:
        return self.sources[0].found.sex

    @property
    def until(self) -> float:
        """The middle of the last year to which trends are drawn."""
        collected = max(source.found.date for source in self.sources if not source.excluded)
        return (self.study.keys.until or collected // 1) + 0.5

    def years(self, trend: Trend) -> list[float]:
        """Their middles, with any extrapolation."""
        return [trend.first + n for n in range(int(max(trend.last, self.until) - trend.first) + 1)]

    def label(self, text: str) -> str:
        return printable(self.study.keys.labels.get(text, text))

    def area_name(self, group: Group) -> str:
        return ", ".join(map(self.label, group.labels))

    def records(self) -> list[Record]:
        rows: list[Record] = []
        for name, trend in self.trends.items():
            years = self.years(trend)
            for year, rate in zip(years, trend.levels(years), strict=True):
                when = {"date": year if self.dated else None}
                when["years_before"] = None if self.dated else self.sources[0].found.date - year
                limits = {"lower": number(rate.lower), "upper": number(rate.upper)}
                flags = "extrapolated" if year > trend.last else ""
                rows.append({"indicator": name, **when, "q": rate.value, **limits, "flags": flags})
        return rows
