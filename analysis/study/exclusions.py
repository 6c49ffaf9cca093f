"""The estimates that a study itself excludes."""

from collections.abc import Sequence
from dataclasses import replace

from ...calc.indirect.survivorship import AGE_GROUPS
from ...inputs import InputError
from ...inputs.errors import quoted
from ...inputs.parsing.dates import years_of
from ...inputs.rates.igme.series import named_series
from ...inputs.study.keys import Exclusion
from ...inputs.study.surface import part_of_setting
from ...words.text import Text, listed
from ..choices import groups_within
from .points import Estimated, Kind, Point


def concerned(every: Sequence[Estimated], exclusion: Exclusion) -> list[Estimated]:
    """Among the censuses or the series of one file, those that the exclusion is about."""
    series = [found.series for found in every if found.series]
    if not series:
        if exclusion.series is not None:
            cause = Text("only IGME's database has them")
            raise InputError(part_of_setting("exclude", "series"), cause, Text("Leave it out"))
        return list(every)
    if exclusion.periods is not None:
        cause = Text("the database's estimates are not given so")
        raise InputError(part_of_setting("exclude", "periods"), cause, Text("Use years"))
    if exclusion.series is not None:
        named = named_series(part_of_setting("exclude", "series"), exclusion.series, series)
        every = [found for found in every if found.series in named]
    if exclusion.ages is not None:
        return [found for found in every if found.series and found.series.form == "by age"]
    return list(every)


def excluding(found: Estimated, exclusion: Exclusion) -> Estimated | None:
    """The estimates with the excluded ones marked, or None if the exclusion meets none of them."""
    met = list(found.points)
    if exclusion.ages is not None:
        labels = _labels_within(found, "ages", exclusion.ages, kind="indirect")
        met = [point for point in met if point.label in labels]
    if exclusion.periods is not None:
        labels = _labels_within(found, "periods", exclusion.periods, kind="direct")
        met = [point for point in met if point.label in labels]
    if exclusion.years is not None:
        start, end = _years(exclusion.years)
        met = [point for point in met if start <= point.date < end]
    if not met:
        return None
    excluded = {point.label for point in met}

    def marked(points: Sequence[Point]) -> list[Point]:
        return [_as_excluded(point) if point.label in excluded else point for point in points]

    return found.with_each_run(marked)


def _as_excluded(point: Point) -> Point:
    return replace(point, left_out=Text("Excluded"), excluded=True)


def _years(given: str | int) -> tuple[float, float]:
    if not (years := years_of(str(given))):
        place = part_of_setting("exclude", "years")
        raise InputError(
            place,
            Text("{value} are not years", value=quoted(given)),
            Text('Write "1950" or "1930-1950"'),
        )
    return years


def _labels_within(found: Estimated, key: str, span: str, kind: Kind) -> Sequence[str]:
    """The labels that the span of this key covers. The key is only for estimates of this kind."""
    place = part_of_setting("exclude", key)
    if found.kind != kind:
        remedy = Text("Use ages for indirect estimates, periods for direct, or years")
        raise InputError(place, Text("this source's estimates are not given so"), remedy)
    # A series of the database may lack some of the ages that are excluded.
    labels = AGE_GROUPS if found.series else [point.label for point in found.points]
    if span in labels:
        return [span]
    if len(labels) > 1 and all(label.count("-") == 1 for label in labels):
        return groups_within(place, span, sorted(labels, key=lambda label: (len(label), label)))
    remedy = Text("Give {choices}", choices=listed([*map(quoted, labels)], "or"))
    raise InputError(place, Text("{value} is not one of them", value=quoted(span)), remedy)
