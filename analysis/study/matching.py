"""Finding the user's own censuses, surveys and registered years in IGME's database."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...inputs import InputError
from ...inputs.rates.igme.series import Series, named_series
from ...inputs.study.keys import SAME_SURVEY
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ...words.text import Text, joined
from .from_database import EXCLUDED_BY_IGME
from .points import Point, SourceResult
from .selection import may_be_one, preference

_SAME_CENSUS, _SAME_IF_NAMED = 1.0, 3.0
"""Years by which a file's date may lie outside those that the database gives."""


def named_in_database(source: SourceResult, every: Sequence[SourceResult]) -> SourceResult | None:
    """The series whose name the source's key ``survey`` gives."""
    if name := source.opened.keys.survey:
        for other in every:
            if other.found.series and other.found.series.is_called(name):
                return other
    return None


def set_beside_database(sources: Sequence[SourceResult]) -> list[SourceResult]:
    """The sources, each of the user's files with the series that it stands for."""
    every = [source.found.series for source in sources if source.found.series]
    kept = []
    for opened in dict.fromkeys(source.opened for source in sources):
        with in_study(opened.place):
            for title in opened.keys.keep:
                kept += named_series(setting("keep"), title, every)
    found = []
    for source in _each_registered_year_once(sources):
        if source.found.series or source.found.kind == "registered":
            found.append(source)
        else:
            series = _named(source, sources) or _of_same_date(source, sources, kept)
            found.append(replace(source, listed_as=series))
    return found


def _years_outside(source: SourceResult, series: Series) -> float:
    start, end = series.fieldwork
    return max(start - source.found.date, source.found.date - end, 0)


def _named(source: SourceResult, every: Sequence[SourceResult]) -> Series | None:
    """The series that the source names. In a file of several censuses, only the nearest has it."""
    other = named_in_database(source, every)
    if not other or not (series := other.found.series):
        return None
    of_file = [census for census in every if census.opened is source.opened]
    nearest = min(of_file, key=lambda census: _years_outside(census, series))
    if _years_outside(nearest, series) > _SAME_IF_NAMED or not may_be_one(nearest, other):
        cause = Text(
            'the database\'s "{title}" is of another date or kind than this source',
            title=series.title,
        )
        remedy = Text("Correct its name, its date or its kind")
        raise InputError(joined([source.opened.place, "survey"], ", "), cause, remedy)
    return series if source is nearest else None


def _of_same_date(
    source: SourceResult, every: Sequence[SourceResult], kept: Sequence[Series]
) -> Series | None:
    """The series of the source's date. One of the same programme is preferred, then the nearest."""
    leeway = _SAME_CENSUS if source.kind == "census" else SAME_SURVEY
    candidates = []
    for other in every:
        series = other.found.series
        if not series or series.form == "registered" or any(map(series.is_of_same_survey, kept)):
            continue
        outside = _years_outside(source, series)
        if outside <= leeway and may_be_one(source, other):
            other_programme = source.kind in ("dhs", "mics") and other.kind != source.kind
            other_method = other.found.kind != source.found.kind
            candidates.append(((other_programme, outside, other_method), series))
    if not candidates:
        return None
    _, best = min(candidates, key=lambda candidate: candidate[0])
    return best


def replaced_series(sources: Sequence[SourceResult]) -> dict[SourceResult, SourceResult]:
    """For each of the user's files that the trend counts in place of a series, that series."""
    found: dict[SourceResult, SourceResult] = {}
    for source in sorted(sources, key=preference):
        if source.found.series and source.repeats and not source.repeats.found.series:
            found.setdefault(source.repeats, source)
    return found


def loses_adjustment(file: SourceResult, replaced: SourceResult) -> bool:
    series = replaced.found.series
    return bool(series and series.adjustment and not file.found.ratios)


def database_notes(sources: Sequence[SourceResult]) -> Iterator[str]:
    for file, replaced in replaced_series(sources).items():
        assert replaced.found.series
        place, title = file.opened.place, replaced.found.series.title
        if not named_in_database(file, sources):
            yield Text(
                '{place}: it was taken for the database\'s "{title}", and is used in its place. '
                'To confirm that, give it survey = "{title}". To count both, give the database '
                'keep = ["{title}"].',
                place=place,
                title=title,
            )
        if loses_adjustment(file, replaced):
            yield Text(
                '{place}: IGME adjusts "{title}" for missing deaths, and this file is not '
                "adjusted. Give it the key ratios, or exclude it so that IGME's series is used.",
                place=place,
                title=title,
            )
    of_database = [source for source in sources if source.found.series]
    reasons = [point.left_out for source in of_database for point in source.found.points]
    if EXCLUDED_BY_IGME in reasons and None not in reasons:
        yield Text(
            "the database gives the trend nothing, as IGME excludes its estimates. To use them, "
            "write use_excluded = true under the database in a study file."
        )


def _each_registered_year_once(sources: Sequence[SourceResult]) -> list[SourceResult]:
    """The database's registers give only the years that the user's, and its better ones, do not."""
    taken: list[Point] = []

    def unless_taken(point: Point) -> Point:
        # Periods that only touch, as dates are rounded, do not overlap.
        overlaps = (
            abs(point.date - other.date) < (point.years + other.years) / 2 - 0.4 for other in taken
        )
        if point.left_out is None and any(overlaps):
            return replace(point, left_out=Text("Counted from another register"))
        return point

    found = {source: source for source in sources}
    registers = [source for source in sources if source.found.kind == "registered"]
    for source in sorted(registers, key=lambda source: (preference(source), -len(source.sound()))):
        if source.found.series:
            points = [unless_taken(point) for point in source.found.points]
            found[source] = replace(source, found=replace(source.found, points=points))
        taken += found[source].sound()
    return list(found.values())
