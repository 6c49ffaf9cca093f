"""Which source gives each differential, and the areas."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...inputs import InputError
from ...inputs.errors import message_of, printable
from ...inputs.study.keys import Names
from ...inputs.study.surface import in_study
from ...inputs.study.topics import DEMOGRAPHIC, FAMILY_SIZE, TOPICS
from ...words.text import Text, joined, listed
from .areas import CountedAreas
from .breakdowns import breakdown, counted_areas
from .groups import MOST_GROUPS, Breakdown
from .points import SourceResult


@dataclass(frozen=True, eq=False)
class Differentials:
    breakdowns: Sequence[Breakdown]
    areas: Sequence[CountedAreas]
    warnings: Sequence[str]


def differentials(sources: Sequence[SourceResult]) -> Differentials:
    """All that the study names, and each usual topic from the latest source that allows it."""
    for source in sources:
        _require_references_used(source)
    ranked = sorted((source for source in sources if not source.excluded), key=_latest_first)
    breakdowns: list[Breakdown] = []
    areas: list[CountedAreas] = []
    warnings: list[str] = []

    def attempt(
        source: SourceResult, names: Names, *, as_areas: bool = False, named: bool = False
    ) -> None:
        """Add one breakdown. If it cannot be given, that is an error only if the study names it.

        In the report of one region, it is never more than a warning.
        """
        try:
            with in_study(source.opened.place):
                if as_areas and _are_places(names):
                    found = counted_areas(source, names)
                else:
                    found = breakdown(source, names, as_areas)
        except InputError as error:
            if named and not source.opened.is_part:
                raise
            warnings.append(
                Text("no estimates by {names:and}: {reason}", names=names, reason=message_of(error))
            )
            return
        if isinstance(found, CountedAreas):
            areas.append(found)
            warnings.extend(found.counts.warnings)
        elif found:
            breakdowns.append(found)

    for source in ranked:
        for names in source.opened.breakdowns:
            attempt(source, names, named=True)
        if source.opened.areas:
            attempt(source, source.opened.areas, as_areas=True, named=True)
    for source in ranked:
        for topic in _usual_topics(source):
            if all(found.names != (topic,) for found in breakdowns):
                attempt(source, (topic,))
    by_region = next((found for found in breakdowns if found.names == ("region",)), None)
    if by_region and not areas:
        attempt(by_region.source, by_region.names, as_areas=True)

    # A breakdown with many groups is ranked as areas are.
    large = [
        found
        for found in breakdowns
        if len(found.groups) > MOST_GROUPS and found.reference is None and _are_places(found.names)
    ]
    small = [found for found in breakdowns if found not in large]
    among_areas = {(found.source, found.names) for found in areas}
    for found in large:
        if (found.source, found.names) not in among_areas:
            attempt(found.source, found.names, as_areas=True)
    return Differentials(sorted(small, key=_place_in_report), areas, warnings)


def _are_places(names: Names) -> bool:
    """Groups by a trait of the child or of her birth are not smoothed as areas are."""
    return not {name.partition("=")[0] for name in names} & {
        "sex",
        FAMILY_SIZE,
        "birth_cohort",
        *DEMOGRAPHIC,
    }


def _latest_first(source: SourceResult) -> tuple[float, bool]:
    """Among the sources of one survey, the one that the trend counts comes first."""
    counted = source.repeats or source
    return -counted.found.date, source.repeats is not None


def _place_in_report(found: Breakdown) -> int:
    usual: list[Names] = [(topic,) for topic in TOPICS]
    return usual.index(found.names) if found.names in usual else len(usual)


def _usual_topics(source: SourceResult) -> Sequence[str]:
    """The topics that the source allows, unless the study names its breakdowns."""
    return source.evidence.topics if source.opened.keys.breakdowns is None else ()


def _require_references_used(source: SourceResult) -> None:
    opened = source.opened
    known = {*_usual_topics(source), *(names[0] for names in opened.breakdowns)}
    for name in opened.keys.references:
        if opened.columns.topic(name) not in known and not opened.is_part:
            place = joined([opened.place, "references", printable(name)], ", ")
            remedy = Text("Leave it out: areas are set against all children")
            if known:
                choices = listed(sorted(known), "or")
                remedy = Text("Use {choices}: areas are set against all children", choices=choices)
            raise InputError(place, Text("this is not one of the source's breakdowns"), remedy)
