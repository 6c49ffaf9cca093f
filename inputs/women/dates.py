"""The date of the census or survey, for each group of women."""

from collections.abc import Sequence

import numpy as np

from ...calc.arrays import Floats, Ints, ratio
from ...calc.dates import month_start
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted, remark
from ..formats.column import Column
from ..grid import with_remark
from ..parsing.dates import CensusDate, read_date
from ..reading import Reading
from ..records.by_role import Records
from ..records.calendars import calendar_name, settle_calendar, several_surveys, spans_surveys
from ..records.surveys import Surveys
from ..surfaces import offered, setting
from .answers import Answers

_CENSUS_YEARS = np.arange(1700, 2200)


def group_dates(
    records: Records,
    reading: Reading,
    answers: Answers,
    *,
    interviews: Floats | None,
    surveys: Surveys,
    group: Ints,
    notes: list[str],
) -> Sequence[CensusDate | None]:
    """Each group's date: the mean of its interviews, or of all if they are of one survey."""
    count = group.max() + 1
    given = None if reading.date is None else read_date(setting("date"), reading.date)
    if given or "date" in records:
        dates = [given] * count
        if "date" in records:
            column = records["date"].of(np.flatnonzero(answers.used))
            dates = _from_column(records.source, column, group, given)
        notes += dict.fromkeys(date.note for date in dates if date and date.note)
        return dates
    if interviews is None:
        return [None] * count
    months = interviews[answers.used]
    calendar = settle_calendar(records, months, calendar_name(reading.calendar))
    notes += calendar.notes
    dated = ~np.isnan(months)
    if calendar.shift is None or not dated.any():
        return [None] * count
    years = month_start(months + calendar.shift + 0.5)
    weight = np.where(dated, answers.weight * answers.frequency, 0)
    if not surveys.number.any():
        if not spans_surveys(months[dated], np.zeros_like(group[dated])):
            return [CensusDate(float(np.nansum(years * weight) / weight.sum()))] * count
        if spans_surveys(months[dated], group[dated]):
            notes.append(remark(records.source, several_surveys()))
    means = ratio(np.bincount(group, np.nan_to_num(years) * weight), np.bincount(group, weight))
    return [None if np.isnan(mean) else CensusDate(float(mean)) for mean in means]


def _from_column(
    source: str, column: Column, group: Ints, given: CensusDate | None
) -> list[CensusDate]:
    """Among several censuses, the ``given`` date is for the one in whose year it falls."""
    count, values = group.max() + 1, len(column.values)
    years = column.summary().numbers()
    are_censuses = np.isin(years, _CENSUS_YEARS).all() and np.ptp(years) > 1
    if given and not are_censuses:
        return [given] * count
    pairs = np.flatnonzero(np.bincount(group * values + column.codes))
    if len(pairs) > count:
        shown = listed([*map(quoted, column.texts)], most=3)
        cause = Text("{name} holds several dates: {value}", name=quoted(column.name), value=shown)
        remedy = Text(
            "Give {setting}, or {column}",
            setting=setting("date"),
            column=surfaces.column("interview_date", column.name),
        )
        if are_censuses:
            cause = Text(
                "{name} shows that several censuses are pooled: {value}",
                name=quoted(column.name),
                value=shown,
            )
            remedy = Text("Give each census its own file")
            if offered("by"):
                remedy = Text(
                    "Part them with {setting}, or give each its own file",
                    setting=setting("by", column.name),
                )
        raise InputError(source, cause, remedy)
    dates = [read_date(with_remark(source, column.name), value) for value in column.values]
    if given:
        dates = [given if int(given.year) == int(date.year) else date for date in dates]
    return [dates[code] for code in pairs % values]
