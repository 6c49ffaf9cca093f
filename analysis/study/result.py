"""The one result of a study, which its report shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...inputs.errors import printable
from ...inputs.maps import Outlines
from ...inputs.rates.igme.estimates import Reference
from ...inputs.study.keys import Study
from ...inputs.study.stamps import Stamp
from ...words.text import Words
from ..rows import Record, short_repr
from .areas import Areas
from .columns import year_rows
from .comparisons import Comparison
from .groups import Breakdown, Group
from .neonatal import MODELLED, Curve, ModelledNeonatal, rate_of
from .points import SourceResult
from .reference import Beside, side_by_side
from .sensitivity import Variant, variants
from .trend import Change, Trend, trends_of


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyAnalysis:
    r"""All that a report shows, as :func:`analyse_study` returns it.

    Give it to ``write_report``. :func:`records` gives its yearly trends as rows.

    Attributes
    ----------
    warnings : list of str
        What was assumed about the sources, and what in them is doubtful.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from childmort.analysis import analyse_study
    >>> from childmort.inputs import read_study
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "study.toml")
    ...     _ = path.write_text('version = 1\n[[source]]\nexample = "gilbert-ellice"')
    ...     analysis = analyse_study(read_study(path))
    >>> isinstance(analysis.warnings, list)
    True
    """

    study: Study
    title: Words
    part: str
    """The name of the region, if the report is of one region."""
    sources: Sequence[SourceResult]
    trends: Mapping[str, Trend]
    neonatal: ModelledNeonatal | None
    """The modelled neonatal rate, if the study asks for it and no source measures that rate."""
    reference: Reference | None
    """IGME's published estimates, which are shown beside the trends and never enter them."""
    comparisons: Sequence[Comparison]
    breakdowns: Sequence[Breakdown]
    areas: Sequence[Areas]
    """The smoothed areas of each source that has some, the latest first."""
    outlines: Outlines | None = None
    """The outlines of the first of ``areas``, for a map."""
    stamps: Sequence[Stamp]
    """The stamps of all that the numbers depend on."""
    notes: Sequence[str]
    """What was assumed in reading the data. The report prints these too."""
    warnings: Sequence[str]

    @property
    def curves(self) -> dict[str, Curve]:
        """The trends, and after them any modelled neonatal rate."""
        curves: dict[str, Curve] = dict(self.trends)
        if self.neonatal:
            curves[MODELLED] = self.neonatal
        return curves

    @cached_property
    def beyond_model(self) -> bool:
        """Whether the modelled neonatal rate is outside the model's range in any of its years."""
        return self.neonatal is not None and any(self.neonatal.flags(self.years(self.neonatal)))

    @cached_property
    def variants(self) -> list[Variant]:
        return variants(self.sources)

    @cached_property
    def alone(self) -> dict[SourceResult, Change]:
        """The change in under-five mortality that each of the user's files shows by itself."""
        changes = {}
        for source in self.own_sources:
            trend = trends_of({source: source.found.points}, ["u5mr"]).get("u5mr")
            if trend and trend.overall:
                changes[source] = trend.overall
        return changes

    @cached_property
    def beside_reference(self) -> dict[str, list[Beside]]:
        """The yearly figures of each rate that has both a trend and a published estimate."""
        published = self.reference.rates if self.reference else {}
        return {
            name: side_by_side(curve, published[rate_of(name)])
            for name, curve in self.curves.items()
            if rate_of(name) in published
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

    def years(self, trend: Curve) -> list[float]:
        """The middle of each year of the trend, with those of any extrapolation."""
        count = int(max(trend.last, self.until) - trend.first) + 1
        return [trend.first + step for step in range(count)]

    def label(self, text: str) -> str:
        return printable(self.study.keys.labels.get(text, text))

    def area_name(self, group: Group) -> str:
        return self.name_of(group.labels)

    def name_of(self, labels: Sequence[str]) -> str:
        return ", ".join(map(self.label, labels))

    def records(self) -> list[Record]:
        rows: list[Record] = []
        for name, curve in self.curves.items():
            rows += year_rows(name, curve, self.years(curve), self.sources[0])
        return rows

    def __repr__(self) -> str:
        return short_repr(self, str(self.title))
