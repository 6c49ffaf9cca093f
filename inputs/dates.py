"""Census dates as people write them."""

import re
from dataclasses import dataclass
from datetime import date, datetime

from ..calc import decimal_year
from .errors import InputError, quoted
from .grid import cell_text

YEARS = (1800, 2100)
DAY_NUMBERS = (3000, 73_050)
"""A spreadsheet stores a day as a count from 1900: these are 1908 to 2099, and no decimal year."""
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_REMEDY = "Write it as 1973-12-08, 8 December 1973 or 1973.93"
_MID_MONTH = 15


@dataclass(frozen=True)
class CensusDate:
    year: float
    """In decimal years."""
    day: date | None = None
    note: str = ""
    """What was assumed in reading it."""


def read_date(place: str, value: object) -> CensusDate:
    text = cell_text(value)
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
        result = CensusDate(decimal_year(day), day)
    elif re.fullmatch(r"[0-9]{4}", text):
        note = f"{place}: {text} was read as the start of that year. Give the day, if it is known."
        result = CensusDate(float(text), note=note)
    elif re.fullmatch(r"[0-9]{4}[.,][0-9]+", text):
        result = CensusDate(float(text.replace(",", ".")))
    else:
        day = _calendar_day(place, text)
        result = CensusDate(decimal_year(day), day)
    if not YEARS[0] <= result.year <= YEARS[1]:
        raise InputError(place, f"{quoted(text)} is not between {YEARS[0]} and {YEARS[1]}", _REMEDY)
    return result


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
