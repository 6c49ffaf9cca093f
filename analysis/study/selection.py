"""Which estimates count: the study's own exclusions, and each survey once."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...inputs import InputError
from ...inputs.errors import listed, quoted
from ...inputs.rates import years_of
from ...inputs.study.keys import SAME_SURVEY, Exclusion
from ..settings import groups_within
from ..text import Text
from .points import Estimated, Point, SourceResult

_DETAIL = ("births", "counts", "rates", "women", "table")
"""Of one survey's sources, the trend takes the first that gives anything."""


def excluding(found: Estimated, exclusion: Exclusion) -> Estimated | None:
    """None if the exclusion meets none of the source's estimates."""
    tests: list[Callable[[Point], bool]] = []
    labels = [point.label for point in found.points]
    for key, kind in (("ages", "indirect"), ("periods", "direct")):
        if (span := getattr(exclusion, key)) is not None:
            own = _labels_within(f"--exclude, {key}", span, labels, found.kind == kind)
            tests.append(lambda point, own=own: point.label in own)
    if exclusion.years is not None:
        if not (years := years_of(str(exclusion.years))):
            cause = f"{quoted(exclusion.years)} are not years"
            raise InputError("--exclude, years", cause, 'Write "1950" or "1930-1950"')
        tests.append(lambda point: years[0] <= point.date < years[1])
    met = {point.label for point in found.points if all(test(point) for test in tests)}

    def marked(points: Sequence[Point]) -> list[Point]:
        return [
            replace(p, left_out=Text("Excluded"), excluded=True) if p.label in met else p
            for p in points
        ]

    by_run, rivals = (
        {run: marked(points) for run, points in own.items()} for own in (found.by_run, found.rivals)
    )
    return (
        replace(found, points=marked(found.points), by_run=by_run, rivals=rivals) if met else None
    )


def _labels_within(key: str, span: str, labels: Sequence[str], applies: bool) -> Sequence[str]:
    if not applies:
        cause = "this source's estimates are not given so"
        raise InputError(
            key, cause, "Use ages for indirect estimates, periods for direct, or years"
        )
    if span in labels:
        return [span]
    if len(labels) > 1 and all(label.count("-") == 1 for label in labels):
        return groups_within(key, span, sorted(labels, key=lambda own: (len(own), own)))
    remedy = f"Give {listed([*map(quoted, labels)], 'or')}"
    raise InputError(key, f"{quoted(span)} is not one of them", remedy)


def same_survey(one: SourceResult, other: SourceResult) -> bool:
    a, b = one.opened.keys, other.opened.keys
    if one.opened is other.opened or "registered" in (one.found.kind, other.found.kind):
        return False
    if a.survey is not None and b.survey is not None:
        return a.survey == b.survey
    apart = {kind_of(one), kind_of(other)} == {"census", "survey"}
    return not apart and abs(one.found.date - other.found.date) <= SAME_SURVEY


def kind_of(source: SourceResult) -> str | None:
    """Census, survey or registration. None where a summary table does not say."""
    usual = {"direct": "survey", "registered": "registration"}.get(source.found.kind)
    return source.opened.keys.kind or usual or ("survey" if source.found.clustered else None)


def counted_once(sources: Sequence[SourceResult]) -> tuple[list[SourceResult], list[str]]:
    """In their order, with notes on the sources that were only presumed to be of one survey."""
    counted: list[SourceResult] = []
    found, notes = {}, []
    for source in sorted(sources, key=lambda own: _DETAIL.index(own.opened.holds)):
        first = next((own for own in counted if same_survey(own, source)), None)
        found[source] = replace(source, repeats=first) if first else source
        if not first and (source.sound() or source.sound("imr")):
            counted.append(source)
        elif first and None in (first.opened.keys.survey, source.opened.keys.survey):
            notes.append(
                f"{source.opened.place}: its date is that of {first.opened.stamp.name}, so the "
                "trend takes them for one survey, and counts that file alone. To say whether "
                "they are, give both the key survey."
            )
    return [found[source] for source in sources], notes
