"""Runs a study once, into the one result that its report shows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ...inputs import Dataset, InputError
from ...inputs.dataset import CHILDREN
from ...inputs.errors import listed, printable, quoted
from ...inputs.maps import Outlines, read_outlines
from ...inputs.study.file import as_keys, in_study
from ...inputs.study.keys import VERSION, Study, StudyKeys
from ...inputs.study.opening import Opened, Stamp, open_source, opened_dataset, stamp
from ..rows import Record, number
from ..run import Analysis
from ..settings import Settings
from ..text import Text, Words
from .comparisons import Comparison, comparisons
from .differentials import differentials
from .groups import Breakdown, Group
from .points import SourceResult
from .selection import counted_once
from .sensitivity import Variant, variants
from .sources import own_words, results_of
from .trend import Change, Trend, counted_points, trends_of


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyAnalysis:
    """All that a report shows. Of its fields, only ``warnings`` is public."""

    study: Study
    title: Words
    part: str
    """The region, in a report of one."""
    sources: Sequence[SourceResult]
    trends: Mapping[str, Trend]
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
        """The change in under-five mortality that each source shows by itself."""
        each = {s: trends_of({s: s.found.points}, ["u5mr"]).get("u5mr") for s in self.sources}
        return {s: trend.overall for s, trend in each.items() if trend and trend.overall}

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
            for date, rate in zip(years, trend.levels(years), strict=True):
                when = {"date": date if self.dated else None}
                when["years_before"] = None if self.dated else self.sources[0].found.date - date
                limits = {"lower": number(rate.lower), "upper": number(rate.upper)}
                flags = "extrapolated" if date > trend.last else ""
                rows.append({"indicator": name, **when, "q": rate.value, **limits, "flags": flags})
        return rows


def analyse_study(study: Study) -> StudyAnalysis:
    """Read a study's sources, and work out all that its report shows.

    Raises :class:`InputError`, which names the source and the key.
    """
    return _analysed(study, _opened(study))


def of_analysis(analysis: Analysis) -> StudyAnalysis:
    """Tables that a program has read and analysed, as a study with one source."""
    opened = opened_dataset(analysis.dataset)
    study = Study(StudyKeys(version=VERSION, source=(opened.keys,)))
    return _analysed(study, [opened], analysis.settings)


class Parts:
    """A study's regions. Each is read and analysed by itself, so that a bad one harms no other."""

    def __init__(self, study: Study, by: str) -> None:
        self._study, self._by = study, by
        self._labels: dict[Opened, dict[str, str]] = {}
        for opened in _opened(study):
            with in_study(opened.place):
                renamed = study.keys.labels
                self._labels[opened] = {renamed.get(own, own): own for own in opened.labels(by)}
        self.names = list(dict.fromkeys(name for own in self._labels.values() for name in own))
        if not self.names:
            remedy = "Name a column of the data, or one of region, residence, education and wealth"
            raise InputError("--by", f"no source is given by {quoted(by)}", remedy)

    def analysed(self, name: str) -> StudyAnalysis:
        every = self._labels.items()
        within = [opened.within(self._by, own[name]) for opened, own in every if name in own]
        lacking = [opened.stamp.name for opened, own in every if name not in own]
        found = _analysed(self._study, within, part=printable(name))
        notes = [f"left out {listed(lacking)}, with no data for {quoted(name)}."] * bool(lacking)
        return replace(found, notes=[*notes, *found.notes], warnings=[*notes, *found.warnings])


def _opened(study: Study) -> list[Opened]:
    found = []
    for index, keys in enumerate(study.keys.source):
        with in_study(place := study.source_place(index)):
            found.append(open_source(study, keys))
        found[-1].place = place
    return found


def _analysed(
    study: Study, opened: Sequence[Opened], settings: Settings | None = None, part: str = ""
) -> StudyAnalysis:
    sources: list[SourceResult] = []
    for own in opened:
        with in_study(own.place):
            sources += results_of(study, own, settings)
    _require_alike(study, sources)
    sources, presumed = counted_once(list(_told_apart(sources)))
    found = differentials(sources, lenient=bool(part))
    data = [source.evidence.data for source in sources]
    titles = [Text(own.title) for own in opened if own.title]
    titles += [printable(own.title) for own in data if isinstance(own, Dataset) and own.title]
    warnings = [*(note for source in sources for note in source.found.warnings), *found.warnings]
    analysis = StudyAnalysis(
        study=study,
        title=own_words(study, study.keys.title) or next(iter(titles), ""),
        part=part,
        sources=sources,
        trends=trends_of(counted_points(sources)),
        comparisons=comparisons(sources),
        breakdowns=found.breakdowns,
        areas=found.areas,
        stamps=_stamps(study, opened),
        notes=list(dict.fromkeys(note for own in data for note in own.warnings)),
        warnings=[*dict.fromkeys(map(as_keys, warnings) if study.place else warnings), *presumed],
    )
    return _with_map(analysis)


def _stamps(study: Study, opened: Iterable[Opened]) -> list[Stamp]:
    names = [keys.standard for keys in study.keys.source] + [study.keys.map and study.keys.map.file]
    own = [Stamp(Path(study.place).name, study.checksum)] * bool(study.checksum)
    others = [stamp(study.path(name)) for name in names if name]
    return list(dict.fromkeys([*own, *(source.stamp for source in opened), *others]))


def _require_alike(study: Study, sources: Sequence[SourceResult]) -> None:
    if all(source.excluded for source in sources):
        raise InputError(study.place, "every source is excluded", "Keep one at least")
    for source in sources:
        with in_study(source.opened.place):
            if not source.dated and (len(sources) > 1 or study.keys.until):
                raise InputError(
                    "--date", "the file does not tell it", "Give the day of the census"
                )
            if source.found.sex != sources[0].found.sex:
                own, first = (CHILDREN[s.found.sex] for s in (source, sources[0]))
                cause = f"this source counts {own}, and the first {first}"
                raise InputError("--sex", cause, "Make them alike")


def _told_apart(sources: Sequence[SourceResult]) -> Iterator[SourceResult]:
    uses, seen = Counter(str(source.name) for source in sources), Counter[str]()
    for source in sources:
        seen[name := str(source.name)] += 1
        numbered = Text("{name} [{number:0}]", name=source.name, number=seen[name])
        yield replace(source, name=numbered) if uses[name] > 1 else source


def _with_map(analysis: StudyAnalysis) -> StudyAnalysis:
    study, keys = analysis.study, analysis.study.keys.map
    if keys is None or (analysis.part and not analysis.areas):
        return analysis
    with in_study(f"{study.place}, map" if study.place else ""):
        if not analysis.areas:
            raise InputError(keys.file, "no source has areas to show", "Give a source --by")
        names = [analysis.area_name(group) for group in analysis.areas[0].groups]
        outlines = read_outlines(study.path(keys.file), keys.property, names)
    outlines = replace(outlines, others=[]) if analysis.part else outlines
    return replace(analysis, outlines=outlines, warnings=[*analysis.warnings, *outlines.warnings])
