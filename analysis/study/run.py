"""Runs a study once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ...inputs import Dataset, InputError
from ...inputs.errors import printable, quoted
from ...inputs.maps import Outlines, among, read_outlines
from ...inputs.parsing.sexes import CHILDREN
from ...inputs.study.keys import VERSION, SourceKind, Study, StudyKeys
from ...inputs.study.opening import Opened, open_source, opened_dataset
from ...inputs.study.stamps import stamps_of
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ...words.text import Text, Words, joined, listed
from ..indirect.run import Analysis
from ..indirect.settings import Settings
from .areas import MEASURE, CountedAreas, smoothed_areas, with_changes
from .comparisons import comparisons
from .differentials import differentials
from .kinds import described, kind_notes, own_words
from .matching import database_notes, set_beside_database
from .neonatal import lack_of_model, modelled_neonatal, range_words
from .points import SourceResult
from .reference import reference_of
from .result import StudyAnalysis
from .selection import counted_once
from .sources import results_of
from .trend import counted_points, trends_of


def analyse_study(study: Study) -> StudyAnalysis:
    r"""Read a study's sources, and work out all that its report shows.

    Parameters
    ----------
    study
        A study file, as ``read_study`` returns it.

    Returns
    -------
    StudyAnalysis
        The result, for ``write_report``. :func:`records` gives its yearly trends, with the columns
        ``indicator``, ``date``, ``years_before``, ``q``, ``lower``, ``upper`` and ``flags``.

    Raises
    ------
    InputError
        If a source cannot be used. The message names the source and the key.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from childmort.analysis import analyse_study, records
    >>> from childmort.inputs import read_study
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "study.toml")
    ...     _ = path.write_text('version = 1\n[[source]]\nexample = "gilbert-ellice"')
    ...     analysis = analyse_study(read_study(path))
    >>> [(row["indicator"], row["date"], row["flags"]) for row in records(analysis)[15:17]]
    [('u5mr', 1969.5, ''), ('u5mr', 1970.5, 'extrapolated')]
    """
    return analyse_sources(study, open_sources(study))


def of_analysis(analysis: Analysis, kind: SourceKind | None = None) -> StudyAnalysis:
    """Tables that a program has read and analysed, as a study with one source."""
    opened = opened_dataset(analysis.dataset, kind)
    pattern = analysis.settings.log_quadratic
    study = Study(StudyKeys(version=VERSION, log_quadratic=pattern, source=(opened.keys,)))
    # The model's flag must not keep an estimate of under-five mortality out of the trend.
    return analyse_sources(study, [opened], replace(analysis.settings, log_quadratic=None))


def open_sources(study: Study) -> list[Opened]:
    every = []
    for index, keys in enumerate(study.keys.source):
        place = study.source_place(index)
        with in_study(place):
            opened = open_source(study, keys)
        opened.place = place
        opened.renamed = study.keys.labels
        every.append(opened)
    return every


def analyse_sources(
    study: Study, files: Sequence[Opened], settings: Settings | None = None, part: str = ""
) -> StudyAnalysis:
    """Analyse these sources of the study. ``part`` names the region that they are narrowed to."""
    sources: list[SourceResult] = []
    for opened in files:
        with in_study(opened.place):
            sources += results_of(study, opened, settings)
    _require_alike(study, sources)
    sources = described(study, sources)
    sources = set_beside_database(sources)
    sources, presumed = counted_once(sources)
    by_group = differentials(sources)

    warnings = [warning for source in sources for warning in source.found.warnings]
    warnings += [*by_group.warnings, *kind_notes(sources)]
    notes = [note for source in sources for note in source.evidence.data.warnings]
    trends = trends_of(counted_points(sources))
    analysis = StudyAnalysis(
        study=study,
        title=_title(study, files, sources),
        part=part,
        sources=sources,
        trends=trends,
        neonatal=modelled_neonatal(study.keys.log_quadratic, trends, sources),
        reference=None if part else reference_of(study, sources),
        comparisons=comparisons(sources),
        breakdowns=by_group.breakdowns,
        areas=[],
        stamps=stamps_of(study, [opened.stamp for opened in files]),
        notes=list(dict.fromkeys(notes)),
        warnings=[*dict.fromkeys(warnings), *presumed, *database_notes(sources)],
    )
    analysis = _with_areas(analysis, by_group.areas)
    warnings = [*analysis.warnings, *_model_warnings(analysis), *_idle_keys(analysis)]
    return replace(analysis, warnings=warnings)


def _title(study: Study, files: Sequence[Opened], sources: Sequence[SourceResult]) -> Words:
    """The title of the study, or else of an example or a table, or else the country's name."""
    if title := own_words(study, study.keys.title):
        return title
    for opened in files:
        if opened.title:
            return Text(opened.title)
    for source in sources:
        data = source.evidence.data
        if isinstance(data, Dataset) and data.title:
            return printable(data.title)
    return next((opened.country.name for opened in files if opened.country), "")


def _model_warnings(analysis: StudyAnalysis) -> Iterator[Text]:
    if not (pattern := analysis.study.keys.log_quadratic):
        return
    with in_study(analysis.study.place):
        name = setting("log_quadratic")
    if not analysis.neonatal:
        yield Text("{name}: {span}", name=name, span=lack_of_model(analysis.sources))
    elif analysis.beyond_model:
        yield Text("{name}: {span}", name=name, span=range_words(pattern))


def _idle_keys(analysis: StudyAnalysis) -> Iterator[str]:
    """A warning for each key of the study that changed nothing."""
    keys, place = analysis.study.keys, analysis.study.place
    if analysis.part:
        return
    known: set[str] = set()
    for shown in (*analysis.breakdowns, *analysis.areas):
        known.update(shown.names, *(group.labels for group in shown.groups))
    if idle := [quoted(label) for label in keys.labels if label not in known]:
        yield Text(
            "{place}, labels: no group in this report is named {names}.",
            place=place,
            names=listed(idle, "or"),
        )
    if keys.outlines and not keys.map:
        yield Text("{place}, outlines: the study has no map.", place=place)
    if keys.until and all(analysis.until < trend.last for trend in analysis.trends.values()):
        yield Text(
            "{place}, until: the estimates go beyond {year}, and are all shown.",
            place=place,
            year=keys.until,
        )


def _require_alike(study: Study, sources: Sequence[SourceResult]) -> None:
    """Refuse sources that cannot go into one trend."""
    if all(source.excluded for source in sources):
        raise InputError(study.place, Text("every source is excluded"), Text("Keep one at least"))
    countries = [source.opened.country for source in sources if source.opened.country]
    first_sex = sources[0].found.sex
    for source in sources:
        with in_study(source.opened.place):
            if (country := source.opened.country) and country.code != countries[0].code:
                cause = Text(
                    "it is {country}, and an earlier source's is {other}",
                    country=str(country),
                    other=str(countries[0]),
                )
                raise InputError(setting("country"), cause, Text("Write a study for each country"))
            if not source.dated and (len(sources) > 1 or study.keys.until):
                remedy = Text("Give the day of the census")
                raise InputError(setting("date"), Text("the file does not tell it"), remedy)
            if source.found.date > date.today().year + 1 and source.opened.keys.date:
                raise InputError(setting("date"), Text("it lies in the future"), Text("Correct it"))
            if (sex := source.found.sex) != first_sex:
                cause = Text(
                    "this source counts {children}, and the first {others}",
                    children=CHILDREN[sex],
                    others=CHILDREN[first_sex],
                )
                raise InputError(setting("sex"), cause, Text("Make them alike"))


def _with_areas(analysis: StudyAnalysis, counted: Sequence[CountedAreas]) -> StudyAnalysis:
    """The map is of the first areas. It also gives the neighbours of the same areas elsewhere."""
    trend = analysis.trends.get(MEASURE)
    shown = [[*map(analysis.name_of, areas.counts.labels)] for areas in counted]
    outlines = _outlines(analysis, counted)
    every = []
    for areas, names in zip(counted, shown, strict=True):
        is_mapped = set(names) == set(shown[0])
        every.append(smoothed_areas(areas, trend, outlines if is_mapped else None, names))
    every, warnings = with_changes(every, trend)
    if outlines:
        warnings += outlines.warnings
    warnings = [*analysis.warnings, *dict.fromkeys(warnings)]
    return replace(analysis, areas=every, outlines=outlines, warnings=warnings)


def _outlines(analysis: StudyAnalysis, counted: Sequence[CountedAreas]) -> Outlines | None:
    study, keys = analysis.study, analysis.study.keys.map
    if keys is None or (analysis.part and not counted):
        return None
    with in_study(joined([study.place, "map"], ", ") if study.place else ""):
        if not counted:
            remedy = Text("Name the column of the areas with {setting}", setting=setting("by"))
            raise InputError(keys.file, Text("no source has areas to show"), remedy)
        names = {analysis.name_of(labels): labels for labels in counted[0].counts.labels}
        placed = study.keys.outlines
        if analysis.part:
            placed = among(placed, names)
        outlines = read_outlines(study.path(keys.file), keys.property, names, placed)
    return replace(outlines, others=[]) if analysis.part else outlines
