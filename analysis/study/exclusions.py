"""The estimates that a study itself excludes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...calc.indirect.survivorship import AGE_GROUPS
from ...inputs import InputError
from ...inputs.errors import listed, quoted
from ...inputs.parsing.dates import years_of
from ...inputs.rates.igme.series import named_series
from ...inputs.study.keys import Exclusion
from ...inputs.study.surface import part_of_setting
from ..choices import groups_within
from ..text import Text
from .points import Estimated, Point


def concerned(every: Sequence[Estimated], exclusion: Exclusion) -> list[Estimated]:
    """Of one file's censuses or series, those that the exclusion is about."""
    series = [found.series for found in every if found.series]
    if not series:
        if exclusion.series is not None:
            raise InputError(
                part_of_setting("exclude", "series"),
                "only IGME's database has them",
                "Leave it out",
            )
        return list(every)
    if exclusion.periods is not None:
        cause = "the database's estimates are not given so"
        raise InputError(part_of_setting("exclude", "periods"), cause, "Use years")
    if exclusion.series is not None:
        named = named_series(part_of_setting("exclude", "series"), exclusion.series, series)
        every = [found for found in every if found.series in named]
    if exclusion.ages is not None:
        return [found for found in every if found.series and found.series.form == "by age"]
    return list(every)


def excluding(found: Estimated, exclusion: Exclusion) -> Estimated | None:
    """None if the exclusion meets none of the source's estimates."""
    tests: list[Callable[[Point], bool]] = []
    labels = [point.label for point in found.points]
    if found.series:  # It may lack some of the ages that are excluded.
        labels = list(AGE_GROUPS)
    for key, kind in (("ages", "indirect"), ("periods", "direct")):
        if (span := getattr(exclusion, key)) is not None:
            own = _labels_within(part_of_setting("exclude", key), span, labels, found.kind == kind)
            tests.append(lambda point, own=own: point.label in own)
    if exclusion.years is not None:
        if not (years := years_of(str(exclusion.years))):
            cause = f"{quoted(exclusion.years)} are not years"
            raise InputError(
                part_of_setting("exclude", "years"), cause, 'Write "1950" or "1930-1950"'
            )
        tests.append(lambda point: years[0] <= point.date < years[1])
    met = {point.label for point in found.points if all(test(point) for test in tests)}

    def marked(points: Sequence[Point]) -> list[Point]:
        return [
            replace(p, left_out=Text("Excluded"), excluded=True) if p.label in met else p
            for p in points
        ]

    return found.with_each_run(marked) if met else None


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
