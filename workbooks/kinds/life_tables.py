"""The workbooks of Somoza's (1980) life tables, with a sheet for each group and period."""

import numpy as np

from ...analysis import DirectSettings
from ...calc.dates import century_month, month_start, year_and_month
from ...calc.direct.forms import COHORT_AGES, PERIOD_AGES, counts_by_age, counts_by_cohort
from ...inputs import BirthData, InputError
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.errors import printable
from ...inputs.stored.choices import word_for
from ...inputs.surfaces import command, setting
from ...words.in_use import language_in_use, shown
from ...words.text import Text
from ..sheets.cohort import write_cohort
from ..sheets.period import Period, write_period
from ..xlsx.book import Book
from ..xlsx.sheet import Sheet

MOST_SHEETS = 300
_PERIODS, _YEARS = 3, 5
"""Each group gets so many periods, of so many years."""


def cohort_book(data: BirthData | None) -> Book:
    book = Book("cohort-life-table")
    if data is None:
        no_counts = np.full(len(COHORT_AGES), np.nan)
        write_cohort(
            book.sheet(Text("Life table")), "", COHORT_AGES, dead=no_counts, alive=no_counts
        )
        return book
    for group, sheet in enumerate(_sheets(book, data, 1)):
        if isinstance(data, AgeCounts):
            counts = data.counts.ages, data.counts.dead[group], data.counts.alive[group]
        else:
            assert isinstance(data, Histories)
            counts = COHORT_AGES, *counts_by_age(data.births, data.groups == group)
        write_cohort(sheet, _name(data, group), *counts)
    return book


def period_book(data: BirthData | None, period_end: str | None = None) -> Book:
    book = Book("period-life-table")
    if data is None:
        write_period(
            book.sheet(Text("Life table")), "", None, np.full((4, len(PERIOD_AGES) - 1), np.nan)
        )
        return book
    if not isinstance(data, Histories):
        cause = Text("counts by age do not tell in which period a child died")
        raise InputError(data.source, cause, Text("Give a file with a row for each birth"))
    end = _last_january(data, period_end)
    sheets = iter(_sheets(book, data, _PERIODS))
    survey = float(month_start(_first_interviews(data) + 0.5))
    for group in range(len(data.labels)):
        for stop in range(end, end - 12 * _YEARS * _PERIODS, -12 * _YEARS):
            last = year_and_month(stop)[0] - 1
            counts = counts_by_cohort(data.births, data.groups == group, stop - 12 * _YEARS, stop)
            period = Period(last - _YEARS + 1, last, survey)
            write_period(next(sheets), _name(data, group), period, counts)
    return book


def _first_interviews(data: Histories) -> float:
    """Return the month of the first interviews, which a few mistyped dates cannot move."""
    return float(np.quantile(data.births.interviewed, 0.01, method="lower"))


def _last_january(data: Histories, period_end: str | None) -> int:
    """The form needs every cohort followed to the end of its age segment, which takes a year."""
    data.require_calendar(setting("kind"))
    year = year_and_month(_first_interviews(data) - 12)[0]
    if period_end is None:
        return int(century_month(year, 1))
    end = DirectSettings(period_end=period_end).end or 0
    if end % 12 != 1 or end > century_month(year, 1):
        cause = Text("this form needs whole years, which end a year or more before the interviews")
        lexis = command("direct", method="lexis")
        remedy = Text(
            "Give {year}-01 or an earlier January, or use {lexis}", year=year, lexis=lexis
        )
        raise InputError(setting("period_end"), cause, remedy)
    return end


def _sheets(book: Book, data: BirthData, each: int) -> list[Sheet]:
    count = each * len(data.labels)
    if count > MOST_SHEETS:
        cause = Text(
            "it needs {count:n} sheets, and this workbook takes {most}",
            count=count,
            most=MOST_SHEETS,
        )
        raise InputError(
            data.source, cause, Text("Give fewer groups, or use {direct}", direct=command("direct"))
        )
    if count == 1:
        return [book.sheet(Text("Life table"))]
    return [book.sheet(Text("Life table"), number) for number in range(1, count + 1)]


def _name(data: BirthData, group: int) -> str:
    parts = [shown(data.title) or data.source]
    if data.sex != "both":
        parts.append(word_for(data.sex, language_in_use()))
    return printable(", ".join([*parts, *data.labels[group]]))
