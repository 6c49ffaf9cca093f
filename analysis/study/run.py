"""Runs a study once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ...inputs import Dataset, InputError
from ...inputs.errors import listed, printable, quoted
from ...inputs.maps import read_outlines
from ...inputs.parsing.sexes import CHILDREN
from ...inputs.study.keys import VERSION, SourceKind, Study, StudyKeys
from ...inputs.study.opening import Opened, open_source, opened_dataset
from ...inputs.study.stamps import stamps_of
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ..indirect.run import Analysis
from ..indirect.settings import Settings
from ..text import Text
from .comparisons import comparisons
from .differentials import differentials
from .kinds import described, kind_notes, own_words
from .matching import database_notes, set_beside_database
from .points import SourceResult
from .reference import reference_of
from .result import StudyAnalysis
from .selection import counted_once
from .sources import results_of
from .trend import counted_points, trends_of


def analyse_study(study: Study) -> StudyAnalysis:
    """Read a study's sources, and work out all that its report shows.

    Raises :class:`InputError`, which names the source and the key.
    """
    return analyse_sources(study, open_sources(study))


def of_analysis(analysis: Analysis, kind: SourceKind | None = None) -> StudyAnalysis:
    """Tables that a program has read and analysed, as a study with one source."""
    opened = opened_dataset(analysis.dataset, kind)
    study = Study(StudyKeys(version=VERSION, source=(opened.keys,)))
    return analyse_sources(study, [opened], analysis.settings)


def open_sources(study: Study) -> list[Opened]:
    found = []
    for index, keys in enumerate(study.keys.source):
        with in_study(place := study.source_place(index)):
            found.append(open_source(study, keys))
        found[-1].place, found[-1].renamed = place, study.keys.labels
    return found


def analyse_sources(
    study: Study, opened: Sequence[Opened], settings: Settings | None = None, part: str = ""
) -> StudyAnalysis:
    sources: list[SourceResult] = []
    for own in opened:
        with in_study(own.place):
            sources += results_of(study, own, settings)
    _require_alike(study, sources)
    sources, presumed = counted_once(set_beside_database(described(study, sources)))
    found = differentials(sources)
    data = [source.evidence.data for source in sources]
    titles = [Text(own.title) for own in opened if own.title]
    titles += [printable(own.title) for own in data if isinstance(own, Dataset) and own.title]
    warnings = [*(note for source in sources for note in source.found.warnings), *found.warnings]
    warnings += kind_notes(sources)
    warnings = list(dict.fromkeys(warnings))
    titles += [own.country.name for own in opened if own.country]
    analysis = StudyAnalysis(
        study=study,
        title=own_words(study, study.keys.title) or next(iter(titles), ""),
        part=part,
        sources=sources,
        trends=trends_of(counted_points(sources)),
        reference=None if part else reference_of(study, sources),
        comparisons=comparisons(sources),
        breakdowns=found.breakdowns,
        areas=found.areas,
        stamps=stamps_of(study, [source.stamp for source in opened]),
        notes=list(dict.fromkeys(note for own in data for note in own.warnings)),
        warnings=[*warnings, *presumed, *database_notes(sources)],
    )
    return _with_map(replace(analysis, warnings=[*analysis.warnings, *_idle_keys(analysis)]))


def _idle_keys(analysis: StudyAnalysis) -> Iterator[str]:
    keys, place = analysis.study.keys, analysis.study.place
    if analysis.part:
        return
    shown = (*analysis.breakdowns, *analysis.areas)
    known = {name for own in shown for g in own.groups for name in (*own.names, *g.labels)}
    if idle := [quoted(label) for label in keys.labels if label not in known]:
        yield f"{place}, labels: no group in this report is named {listed(idle, 'or')}."
    if keys.until and all(analysis.until < trend.last for trend in analysis.trends.values()):
        yield f"{place}, until: the estimates go beyond {keys.until}, and are all shown."


def _require_alike(study: Study, sources: Sequence[SourceResult]) -> None:
    if all(source.excluded for source in sources):
        raise InputError(study.place, "every source is excluded", "Keep one at least")
    countries = [source.opened.country for source in sources if source.opened.country]
    for source in sources:
        with in_study(source.opened.place):
            if (country := source.opened.country) and country.code != countries[0].code:
                cause = f"it is {country}, and an earlier source's is {countries[0]}"
                raise InputError(setting("country"), cause, "Write a study for each country")
            if not source.dated and (len(sources) > 1 or study.keys.until):
                raise InputError(
                    setting("date"), "the file does not tell it", "Give the day of the census"
                )
            if source.found.date > date.today().year + 1 and source.opened.keys.date:
                raise InputError(setting("date"), "it lies in the future", "Correct it")
            if source.found.sex != sources[0].found.sex:
                own, first = (CHILDREN[s.found.sex] for s in (source, sources[0]))
                cause = f"this source counts {own}, and the first {first}"
                raise InputError(setting("sex"), cause, "Make them alike")


def _with_map(analysis: StudyAnalysis) -> StudyAnalysis:
    study, keys = analysis.study, analysis.study.keys.map
    if keys is None or (analysis.part and not analysis.areas):
        return analysis
    with in_study(f"{study.place}, map" if study.place else ""):
        if not analysis.areas:
            raise InputError(
                keys.file,
                "no source has areas to show",
                f"Name the column of the areas with {setting('by')}",
            )
        names = {analysis.area_name(g): g.labels for g in analysis.areas[0].groups}
        outlines = read_outlines(study.path(keys.file), keys.property, names)
    outlines = replace(outlines, others=[]) if analysis.part else outlines
    return replace(analysis, outlines=outlines, warnings=[*analysis.warnings, *outlines.warnings])
