"""Each census, each survey and each year of registration counts once."""

from collections.abc import Sequence
from dataclasses import replace

from ...inputs.igme.series import Series
from ...inputs.study.keys import SAME_SURVEY
from ..text import Text
from .points import Point, SourceResult

_DETAIL = ("births", "counts", "rates", "women", "table", "database")
_FORMS = ("direct", "by age", "by first birth", "registered")
"""Of one survey's files, and then of its series, the trend takes the first that gives anything."""
_SAME_CENSUS = 1.0
"""Years by which the date of a census may lie outside the year that the database gives it."""


def same_survey(one: SourceResult, other: SourceResult) -> bool:
    if "registered" in (one.found.kind, other.found.kind):
        return False
    if one.found.series or other.found.series:
        first, second = (source.found.series or source.listed_as for source in (one, other))
        return bool(first and second and first.is_of_same_survey(second))
    if one.opened is other.opened:
        return False
    a, b = one.opened.keys, other.opened.keys
    if a.survey is not None and b.survey is not None:
        return a.survey == b.survey
    return _may_be_one(one, other) and abs(one.found.date - other.found.date) <= SAME_SURVEY


def _may_be_one(one: SourceResult, other: SourceResult) -> bool:
    """A census is not a survey, and a DHS is not a MICS."""
    kinds = {one.kind, other.kind}
    if "census" in kinds and (one.is_survey or other.is_survey):
        return False
    return kinds != {"dhs", "mics"}


def counted_once(sources: Sequence[SourceResult]) -> tuple[list[SourceResult], list[str]]:
    """In their order, with notes on the files that were only presumed to be of one survey."""
    counted: list[SourceResult] = []
    found, notes = {}, []
    for source in sorted(sources, key=_preference):
        first = next((own for own in counted if same_survey(own, source)), None)
        found[source] = replace(source, repeats=first) if first else source
        if not first and (source.sound() or source.sound("imr")):
            counted.append(source)
        if not first or source.found.series:
            continue
        if None in (first.opened.keys.survey, source.opened.keys.survey):
            notes.append(
                f"{source.opened.place}: its date is that of {first.opened.stamp.name}, so the "
                "trend takes them for one survey, and counts that file alone. To say whether "
                "they are, give both the key survey."
            )
    return [found[source] for source in sources], notes


def _preference(source: SourceResult) -> tuple[int, int, bool]:
    place, series = _DETAIL.index(source.opened.holds), source.found.series
    return (place, _FORMS.index(series.form), not series.accepted) if series else (place, 0, False)


def set_beside_database(sources: Sequence[SourceResult]) -> tuple[list[SourceResult], list[str]]:
    """Finds the user's own files in IGME's database, with notes on those found by date alone."""
    database = [source for source in sources if source.found.series]
    found, notes = [], []
    for source in _each_registered_year_once(sources):
        if source.found.series or source.found.kind == "registered":
            found.append(source)
            continue
        named = _named(source, database)
        presumed = None if named else _of_same_date(source, database)
        found.append(replace(source, listed_as=named or presumed))
        if presumed and not source.excluded:
            notes.append(
                f'{source.opened.place}: it was taken for the database\'s "{presumed.title}", and '
                f'is used in its place. To confirm that, give it survey = "{presumed.title}". To '
                "count both, give it and the database the key survey, with two other names."
            )
    return found, notes


def _named(source: SourceResult, database: Sequence[SourceResult]) -> Series | None:
    name = source.opened.keys.survey
    every = (other.found.series for other in database)
    return next((series for series in every if series and name and series.is_called(name)), None)


def _of_same_date(source: SourceResult, database: Sequence[SourceResult]) -> Series | None:
    """One of the same programme if there is any, and then the nearest."""
    leeway = _SAME_CENSUS if source.kind == "census" else SAME_SURVEY
    candidates = []
    for other in database:
        series, names = other.found.series, {s.opened.keys.survey for s in (source, other)}
        told_apart = None not in names and len(names) > 1
        if not series or series.form == "registered" or told_apart:
            continue
        start, end = series.fieldwork
        outside = max(start - source.found.date, source.found.date - end, 0)
        if outside <= leeway and _may_be_one(source, other):
            unlike = (source.kind in ("dhs", "mics") and other.kind != source.kind, outside)
            candidates.append(((*unlike, other.found.kind != source.found.kind), series))
    return min(candidates, key=lambda pair: pair[0])[1] if candidates else None


def _each_registered_year_once(sources: Sequence[SourceResult]) -> list[SourceResult]:
    """The database's registers give only the years that the user's, and its better ones, do not."""
    taken: list[Point] = []

    def unless_taken(point: Point) -> Point:
        # Periods that only touch, as dates are rounded, do not overlap.
        overlaps = (abs(point.date - p.date) < (point.years + p.years) / 2 - 0.4 for p in taken)
        if point.left_out is None and any(overlaps):
            return replace(point, left_out=Text("Counted from another register"))
        return point

    found = {source: source for source in sources}
    registers = [source for source in sources if source.found.kind == "registered"]
    for source in sorted(registers, key=lambda s: (_preference(s), -len(s.sound()))):
        if source.found.series:
            points = [unless_taken(point) for point in source.found.points]
            found[source] = replace(source, found=replace(source.found, points=points))
        taken += found[source].sound()
    return list(found.values())
