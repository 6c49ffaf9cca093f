"""Columns of dates, in whatever form, as century months."""

import datetime
import re
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats, only
from ...calc.dates import century_month, month_of
from ...words.numbers import MONTHS
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError
from ..formats.column import Column
from ..parsing.dates import DAY_NUMBERS, date_parts, numbered_day
from ..parsing.words import month_number, plain
from .by_role import Records
from .calendars import WORD, nepali_month

_YEARS = (1200, 2700)
"""Wide enough for the Afghan calendar and the Buddhist."""
_LAST_CENTURY_MONTH = 2500
_FORMS = Text("Use century months, dates such as 2015-06-30, or columns for the year and the month")
_STATA_MONTH = re.compile(r"(?<=\d{4})m(?=\d)")
_UNKNOWN = (np.nan, np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class Dates:
    month: Floats
    """Counted from January 1900 of the file's own calendar. NaN is not known."""
    day: Floats


def read_dates(records: Records, event: str, calendar: str | None) -> Dates | None:
    """The dates in the role EVENT_date, or in EVENT_year and EVENT_month, if the file has them."""
    if f"{event}_date" in records:
        column = records[f"{event}_date"]
        year, month, day = _from_numbers(column, event) or _from_text(records, column)
    elif f"{event}_year" in records:
        column, months = records[f"{event}_year"], records[f"{event}_month"]
        year, month = column.numbers(), months.numbers()
        named = months.each(month_number(word) or nepali_month(word) for word in months.words)
        month = np.where(np.isnan(month), named, month)
        months.refuse_unreadable(month, Text("a month"), Text("Use the numbers 1 to 12"))
        day = np.full(len(year), np.nan)
    else:
        return None
    if calendar == "ethiopian":  # Its 13th month has five or six days.
        month, day = np.where(month == 13, 12, month), np.where(month == 13, 31, day)
    known = (year >= _YEARS[0]) & (year <= _YEARS[1]) & (year % 1 == 0)
    known &= np.isin(month, range(1, 13))
    months = only(known, century_month(year, month))
    if event != "death":  # There, the living may have any filler.
        column.refuse_unreadable(months, Text("a date with a four-digit year and a month"), _FORMS)
    return Dates(months, only(known & (day >= 1) & (day <= 32), day))


def _from_numbers(column: Column, event: str) -> tuple[Floats, Floats, Floats] | None:
    """The bulk of the column tells how its numbers are meant."""
    numbers = column.numbers()
    stated = numbers[(numbers > 0) & ~np.isin(numbers, (9997, 9998, 9999, 999999, 99999999))]
    if len(stated) == 0 or len(stated) < np.sum(column.each(map(len, column.texts)) > 5) / 2:
        return None
    low, middle, high = np.quantile(stated, [0.01, 0.5, 0.99])
    no_day = np.full(len(numbers), np.nan)
    if middle > 10_000_000:
        return numbers // 10_000, numbers // 100 % 100, numbers % 100
    if middle > 100_000:
        return numbers // 100, numbers % 100, no_day
    if middle > 10_000:
        days = [numbered_day(n) if DAY_NUMBERS[0] <= n <= DAY_NUMBERS[1] else None for n in numbers]
        year, month, day = np.transpose([d.timetuple()[:3] if d else _UNKNOWN for d in days])
        return year, month, day
    if low > 1900 and high - low < 60:
        if (stated % 1).any():
            numbers = month_of(numbers)
        # The interviews of a Nepali survey can look like years, but births span too many months.
        elif event != "interview" and high <= datetime.date.today().year:
            ways = [surfaces.column(f"{event}_{part}") for part in ("year", "month")]
            remedy = Text("Give {what}", what=listed(ways))
            cause = Text("the column seems to hold years, without months")
            raise InputError(column.place(int(np.nanargmax(numbers))), cause, remedy)
    months = only((numbers >= 1) & (numbers <= _LAST_CENTURY_MONTH), numbers // 1 - 1)
    return 1900 + months // 12, months % 12 + 1, no_day


def _from_text(records: Records, column: Column) -> tuple[Floats, Floats, Floats]:
    dates = []
    day_first: bool | None = None
    for text in column.texts:
        match date_parts(_STATA_MONTH.sub("-", WORD.sub(_in_english, text))):
            case ("Ynn" | "YMn", [year, month, day]) | ("nMY", [day, month, year]):
                dates.append((year, month, day))
            case "MnY", [month, day, year]:
                dates.append((year, month, day))
            case ("Yn" | "YM", [year, month]) | ("MY" | "nY", [month, year]):
                dates.append((year, month, np.nan))
            case "nnY", [one, other, year]:
                day_first = _day_comes_first(records, column) if day_first is None else day_first
                dates.append((year, other, one) if day_first else (year, one, other))
            case _:
                dates.append(_UNKNOWN)
    year, month, day = map(column.each, zip(*dates, strict=True))
    return year, month, day


def _in_english(word: re.Match[str]) -> str:
    """A Nepali month as the English month of the same number. The calendar is settled later."""
    number = nepali_month(plain(word[0]))
    return MONTHS[number - 1] if number else word[0]


def _day_comes_first(records: Records, column: Column) -> bool:
    """A day past the 12th settles it: in the column itself, or else in another one of dates."""
    others = [records[role] for role in records.roles if role.endswith("_date")]
    for columns in ([column], others):
        parts = [date_parts(text) for dated in columns for text in dated.texts]
        pairs = [numbers[:2] for shape, numbers in parts if shape == "nnY"]
        first, second = (any(12 < pair[i] <= 32 for pair in pairs) for i in (0, 1))
        if first != second:
            return first
        if first:
            break
    cause = (
        Text("the dates mix day first and month first")
        if first
        else Text("a day cannot be told from a month")
    )
    raise InputError(column.place(0), cause, Text("Write the dates as 2015-06-30"))
