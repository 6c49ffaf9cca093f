"""Each census and each survey counts once."""

from collections.abc import Sequence
from dataclasses import replace

from ...inputs.study.keys import SAME_SURVEY
from ...words.text import Text
from .points import SourceResult

_DETAIL = ("births", "counts", "rates", "women", "table", "database")
_FORMS = ("direct", "by age", "by first birth", "registered")
"""Of one survey's files, and then of its series, the trend takes the first that gives anything."""


def same_survey(one: SourceResult, other: SourceResult) -> bool:
    if "registered" in (one.found.kind, other.found.kind):
        return False
    if one.found.series or other.found.series:
        first, second = (source.found.series or source.listed_as for source in (one, other))
        return bool(first and second and first.is_of_same_survey(second))
    if one.opened is other.opened:
        return False
    name, other_name = one.opened.keys.survey, other.opened.keys.survey
    if name is not None and other_name is not None:
        return name == other_name
    return may_be_one(one, other) and abs(one.found.date - other.found.date) <= SAME_SURVEY


def may_be_one(one: SourceResult, other: SourceResult) -> bool:
    """A census is not a survey, and a DHS is not a MICS."""
    kinds = {one.kind, other.kind}
    if "census" in kinds and (one.is_survey or other.is_survey):
        return False
    return kinds != {"dhs", "mics"}


def counted_once(sources: Sequence[SourceResult]) -> tuple[list[SourceResult], list[str]]:
    """The sources in their order, with ``repeats`` set for each that the trend must not count.

    Also returns a warning for each file that was only presumed to be of another's survey.
    """
    counted: list[SourceResult] = []
    found, notes = {}, []
    for source in sorted(sources, key=preference):
        first = next((other for other in counted if same_survey(other, source)), None)
        found[source] = replace(source, repeats=first) if first else source
        if not first and (source.sound() or source.sound("imr")):
            counted.append(source)
        if not first or source.found.series:
            continue
        if None in (first.opened.keys.survey, source.opened.keys.survey):
            notes.append(
                Text(
                    "{place}: its date is that of {file}, so the trend takes them for one survey, "
                    "and counts that file alone. To say whether they are, give both the key "
                    "survey.",
                    place=source.opened.place,
                    file=first.opened.stamp.name,
                )
            )
    return [found[source] for source in sources], notes


def preference(source: SourceResult) -> tuple[int, int, bool]:
    """A key that sorts the sources of one survey, with the best first."""
    detail = _DETAIL.index(source.opened.holds)
    if series := source.found.series:
        return detail, _FORMS.index(series.form), not series.accepted
    return detail, 0, False
