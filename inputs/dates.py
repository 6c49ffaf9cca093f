"""Census dates as people write them."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ..calc import decimal_year
from .errors import InputError, quoted
from .grid import cell_text
from .numbers import possible_numbers

YEARS = (1800, 2100)
DAY_NUMBERS = (3000, 73_050)
"""A spreadsheet stores a day as a count from 1900: these are 1908 to 2099, and no decimal year."""
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_REMEDY = "Write it as 1973-12-08, 8 December 1973 or 1973.93"
_MID_MONTH = 15
_DAY_ZERO = date(1899, 12, 30)


@dataclass(frozen=True)
class CensusDate:
    year: float
    """In decimal years."""
    day: date | None = None
    note: str = ""
    """What was assumed in reading it."""


def read_date(place: str, value: object) -> CensusDate:
    text, numbers, note = cell_text(value), possible_numbers(value), ""
    if years := [number for number in numbers if YEARS[0] <= number <= YEARS[1]]:
        if text.isdecimal():
            note = f"{place}: {text} was read as the start of that year. Give the day, if known."
        elif isinstance(value, str) and re.fullmatch(r"\d{4}\.(0[1-9]|1[0-2])", text):
            note = f"{place}: {text} was read as a decimal year, not as a year and month."
        return CensusDate(years[0], note=note)
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
    elif re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and numbers[0] <= DAY_NUMBERS[1]:
        day = _DAY_ZERO + timedelta(days=int(numbers[0]))
        note = f"{place}: {text} was read as a spreadsheet's number for the day {day}."
    else:
        day = _calendar_day(place, text)
        if re.fullmatch(r"\d{4}\D\d\d", text):
            note = f"{place}: {text} was read as a year and month, and dated {day}."
    if not YEARS[0] <= day.year < YEARS[1]:
        raise InputError(place, f"{quoted(text)} is not between {YEARS[0]} and {YEARS[1]}", _REMEDY)
    return CensusDate(decimal_year(day), day, note)


def _calendar_day(place: str, text: str) -> date:
    without_time = re.sub(r"[T ]\d{1,2}:\d\d.*$", "", text)
    parts = re.split(r"[-/., ]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", without_time.casefold()))
    # Y for a year, n for a day or a month's number, M for a month's name.
    shape = "".join(
        "M" if _month(part) else {1: "n", 2: "n", 4: "Y"}.get(len(part) * part.isdecimal(), "?")
        for part in parts
    )
    numbers = [] if "?" in shape else [_month(part) or int(part) for part in parts]
    match shape, numbers:
        case ("Ynn" | "YMn", [year, month, day]) | ("nMY", [day, month, year]):
            pass
        case "MnY", [month, day, year]:
            pass
        case ("Yn", [year, month]) | ("MY", [month, year]):
            day = _MID_MONTH
        case "nnY", [one, other, year]:
            month, day = sorted((one, other))
            if month != day <= 12:
                raise InputError(
                    place, f"{quoted(text)} could be day first or month first", _REMEDY
                )
        case _:
            raise InputError(place, f"{quoted(text)} is not a date", _REMEDY)
    try:
        return date(year, month, day)
    except ValueError:
        raise InputError(place, f"{quoted(text)} is not in the calendar", _REMEDY) from None


def _month(word: str) -> int:
    """The month that an English name or its abbreviation stands for, or 0."""
    found = [i for i, name in enumerate(MONTHS, 1) if name.lower().startswith(word)]
    return found[0] if found and len(word) >= 3 else 0
