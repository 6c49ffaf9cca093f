"""Census dates as people write them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ...calc import decimal_year
from ...words.numbers import MONTHS, day_text
from ...words.text import Text
from ..errors import InputError, quoted
from ..grid import cell_text
from .numbers import possible_numbers
from .vocabulary import CENSUS
from .words import month_number, plain

YEARS = (1800, 2100)
DAY_NUMBERS = (3000, 73_050)
"""A spreadsheet stores a day as a count from 1900: these are 1908 to 2099, and no decimal year."""

_REMEDY = Text("Write it as 1973-12-08, 8 December 1973 or 1973.93")
_MID_MONTH = 15
_PERIOD = re.compile(r"(\d{4})(?: ?[-–/] ?(\d{4}|\d\d))?")
_CENSUS_OF = re.compile(rf"(?:(?:{CENSUS}) (?:of |del? |du )?)?(.*?\d{{4}})(?: census)?")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
DAY_ZERO, DAY_ZERO_1904 = date(1899, 12, 30), date(1904, 1, 1)
"""The day that is numbered 0 in a workbook of the usual date system, and of the Mac's old one."""

_NUMBERING: ContextVar[tuple[date, list[date]] | None] = ContextVar("numbering", default=None)


@contextmanager
def days_counted_from(zero: date) -> Iterator[list[date]]:
    """For cells from a running spreadsheet. The list fills with what ``numbered_day`` reads."""
    days: list[date] = []
    token = _NUMBERING.set((zero, days))
    try:
        yield days
    finally:
        _NUMBERING.reset(token)


def day_zero() -> date:
    numbering = _NUMBERING.get()
    return numbering[0] if numbering else DAY_ZERO


def numbered_day(number: float) -> date:
    """The day with a spreadsheet's number, for a reader that gives no warning about it."""
    day = day_zero() + timedelta(days=int(number))
    if numbering := _NUMBERING.get():
        numbering[1].append(day)
    return day


@dataclass(frozen=True)
class CensusDate:
    year: float
    """In decimal years."""
    day: date | None = None
    note: str = ""
    """What was assumed in reading it."""

    @property
    def is_bare_year(self) -> bool:
        return self.day is None and bool(self.note) and self.year % 1 == 0


def read_date(place: str, value: object) -> CensusDate:
    if isinstance(value, str) and (match := _CENSUS_OF.fullmatch(plain(value))):
        value = match[1] if match[1] != match[0] else value
    text, numbers, note = cell_text(value), possible_numbers(value), ""
    if years := [number for number in numbers if YEARS[0] <= number <= YEARS[1]]:
        if text.isdecimal():
            note = Text(
                "{place}: {text} was read as the start of that year. Give the day, if known.",
                place=place,
                text=text,
            )
        elif isinstance(value, str) and re.fullmatch(r"\d{4}\.(0[1-9]|1[0-2])", text):
            note = Text(
                "{place}: {text} was read as a decimal year, not as a year and month.",
                place=place,
                text=text,
            )
        return CensusDate(years[0], note=note)
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
    elif re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and numbers[0] <= DAY_NUMBERS[1]:
        day = day_zero() + timedelta(days=int(numbers[0]))
        note = Text(
            "{place}: {text} was read as a spreadsheet's number for the day {day}.",
            place=place,
            text=text,
            day=day,
        )
    else:
        day = _calendar_day(place, text)
        if re.fullmatch(r"\d{4}\D\d\d", text):
            note = Text(
                "{place}: {text} was read as a year and month, and dated {day}.",
                place=place,
                text=text,
                day=day,
            )
    if not YEARS[0] <= day.year < YEARS[1]:
        raise InputError(
            place,
            Text(
                "{text} is not between {first} and {last}",
                text=quoted(text),
                first=YEARS[0],
                last=YEARS[1],
            ),
            _REMEDY,
        )
    return CensusDate(decimal_year(day), day, note)


def is_date(text: str) -> bool:
    try:
        return bool(read_date("", text))
    except InputError:
        return False


def date_text(year: float | None, day: date | None) -> str:
    if day:
        return day_text(day)
    return "" if year is None else f"{year:.2f}".removesuffix("0")


def date_parts(text: str) -> tuple[str, list[int]]:
    """A written date's shape and its numbers, if it has any.

    In the shape, Y is a year, n a day or a month's number, and M a month's name.

    >>> date_parts("8th Dec. 1973"), date_parts("08dec1973")
    (('nMY', [8, 12, 1973]), ('nMY', [8, 12, 1973]))
    """
    words = re.sub(r"[T ]\d{1,2}:\d\d.*$", "", text).casefold()
    words = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b| del?\b", "", words)
    parts = re.split(r"[-/., ]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", words)
    shape = "".join(map(_shape_of, parts))
    if "?" in shape:
        return shape, []
    return shape, [month_number(plain(part)) or int(part) for part in parts]


def _shape_of(part: str) -> str:
    if month_number(plain(part)):
        return "M"
    if part.isdecimal() and len(part) <= 2:
        return "n"
    return "Y" if part.isdecimal() and len(part) == 4 else "?"


def _calendar_day(place: str, text: str) -> date:
    # The United Nations write 8 XII 1973.
    words = [MONTHS[_ROMAN.index(w)] if w in _ROMAN else w for w in text.casefold().split(" ")]
    match date_parts(" ".join(words).upper()):
        case ("Ynn" | "YMn", [year, month, day]) | ("nMY", [day, month, year]):
            pass
        case "MnY", [month, day, year]:
            pass
        case ("Yn", [year, month]) | ("MY", [month, year]):
            day = _MID_MONTH
        case "nnY", [one, other, year]:
            month, day = sorted((one, other))
            if month != day and day <= 12:
                raise InputError(
                    place,
                    Text("{text} could be day first or month first", text=quoted(text)),
                    _REMEDY,
                )
        case _:
            raise InputError(place, Text("{text} is not a date", text=quoted(text)), _REMEDY)
    try:
        return date(year, month, day)
    except ValueError:
        raise InputError(
            place, Text("{text} is not in the calendar", text=quoted(text)), _REMEDY
        ) from None


def years_of(label: str) -> tuple[float, float] | None:
    """The start and the end of a period. A fiscal year starts in the middle of its first year.

    >>> years_of("1956-60"), years_of("1998-02"), years_of("2000/01"), years_of("15-19")
    ((1956, 1961), (1998, 2003), (2000.5, 2001.5), None)
    """
    if not (match := _PERIOD.fullmatch(label.strip())):
        return None
    first, last = int(match[1]), int(match[2] or match[1])
    if last < 100:
        last = first + (last - first) % 100
    if not YEARS[0] <= first <= last <= YEARS[1]:
        return None
    is_fiscal = "/" in label and last == first + 1
    return (first + 0.5, last + 0.5) if is_fiscal else (first, last + 1)
