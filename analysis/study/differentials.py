"""Which source gives each differential, and the areas."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...inputs import InputError
from ...inputs.errors import listed, printable
from ...inputs.study.keys import Names
from ...inputs.study.surface import in_study
from ...inputs.study.topics import TOPICS
from .breakdowns import breakdown
from .groups import MOST_GROUPS, Breakdown
from .points import SourceResult


@dataclass(frozen=True, eq=False)
class Differentials:
    breakdowns: Sequence[Breakdown]
    areas: Sequence[Breakdown]
    warnings: Sequence[str]


def differentials(sources: Sequence[SourceResult]) -> Differentials:
    """All that the study names, and each usual topic from the latest source that allows it.

    In a region's report, one that was named and cannot be given is only a warning.
    """
    found: list[Breakdown] = []
    areas: list[Breakdown] = []
    warnings: list[str] = []

    def add(to: list[Breakdown], source: SourceResult, names: Names, needed: bool) -> None:
        try:
            with in_study(source.opened.place):
                own = breakdown(source, names, to is areas)
        except InputError as error:
            if needed and not source.opened.is_part:
                raise
            warnings.append(f"no estimates by {' and '.join(names)}: {error}")
        else:
            to += filter(None, [own])

    for source in sources:
        _require_references_used(source)
    usable = [source for source in sources if not source.excluded]
    ranked = sorted(usable, key=lambda s: (-(s.repeats or s).found.date, s.repeats is not None))
    for source in ranked:
        for names in source.opened.breakdowns:
            add(found, source, names, needed=True)
        if source.opened.areas:
            add(areas, source, source.opened.areas, needed=True)
    for source in (own for own in ranked if own.opened.keys.breakdowns is None):
        for topic in source.evidence.topics:
            if (topic,) not in [own.names for own in found]:
                add(found, source, (topic,), needed=False)
    for own in [own for own in found if own.names == ("region",) and not areas][:1]:
        add(areas, own.source, own.names, needed=False)
    large = [own for own in found if len(own.groups) > MOST_GROUPS and own.reference is None]
    order: dict[Names, int] = {(topic,): place for place, topic in enumerate(TOPICS)}
    found = sorted(
        (b for b in found if b not in large), key=lambda b: order.get(b.names, len(order))
    )
    return Differentials(
        found, [*areas, *(b for b in large if not any(_alike(b, a) for a in areas))], warnings
    )


def _alike(one: Breakdown, other: Breakdown) -> bool:
    return (one.source, one.names) == (other.source, other.names)


def _require_references_used(source: SourceResult) -> None:
    opened = source.opened
    usual = source.evidence.topics if opened.keys.breakdowns is None else ()
    known = {*usual, *(names[0] for names in opened.breakdowns)}
    for name in opened.keys.references:
        if opened.columns.topic(name) not in known and not opened.is_part:
            remedy = (
                f"Use {listed(sorted(known), 'or') or 'none'}: areas are set against all children"
            )
            place = f"{opened.place}, references, {printable(name)}"
            raise InputError(place, "this is not one of the source's breakdowns", remedy)
