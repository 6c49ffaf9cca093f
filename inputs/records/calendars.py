"""Surveys that count their months in another calendar."""

import datetime
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats
from ...calc.dates import century_month, year_and_month
from ..errors import InputError, choose
from .roles import Records

CALENDARS = {"gregorian": 0, "nepali": -681, "ethiopian": 92, "afghan": 255}
"""Added to a century month, each gives the Gregorian month that overlaps it most.

Surveys count from the start of one century or another, so whole centuries are settled apart.
"""
_DHS_COUNTRIES = {"np": "nepali", "et": "ethiopian", "af": "afghan"}
_CENTURY = 1200
_FIRST_SURVEYS = 1970


@dataclass(frozen=True)
class Calendar:
    shift: int | None
    """Months to add to the file's dates. None if its calendar is not known."""
    notes: tuple[str, ...] = ()


def calendar_name(given: str | None) -> str | None:
    return None if given is None else choose("--calendar", given, list(CALENDARS))


def this_month() -> float:
    today = datetime.date.today()
    return century_month(today.year, today.month)


def settle_calendar(records: Records, interviewed: Floats, given: str | None) -> Calendar:
    """Without ``given``, the dates are Gregorian unless the file shows that they cannot be."""
    if np.isnan(interviewed).all():
        return Calendar(0)
    middle, source = float(np.nanmedian(interviewed)), records.source
    year = year_and_month(middle)[0]
    if given not in (None, "gregorian"):
        shift = CALENDARS[given]
        shift += int((this_month() - middle - shift) // _CENTURY) * _CENTURY
        if (moved := year_and_month(middle + shift)[0]) < _FIRST_SURVEYS:
            cause = f"in the {given} calendar, the interviews of {source} would fall in {moved}"
            raise InputError("--calendar", cause, "Leave it out, or name the survey's own")
        return Calendar(shift)

    country = records["survey"].words[0][:2] if "survey" in records else ""
    options = "--calendar nepali, ethiopian or afghan"
    if middle > this_month():
        doubt = f"the interviews seem to lie in the future, in {year}"
    elif year < 1900:
        doubt = f"the interviews seem to lie in {year}"
    elif given is None and country in _DHS_COUNTRIES:
        own = _DHS_COUNTRIES[country]
        doubt = (
            f"the interviews are dated {year}, and this country's surveys use the {own} calendar"
        )
        options = f"--calendar {own}, or else --calendar gregorian"
    else:
        early = f"{source}: the interviews are dated {year}. Check the dates and --calendar."
        return Calendar(0, (early,) * (year < _FIRST_SURVEYS))
    if given:
        return Calendar(0, (f"{source}: {doubt}.",))
    note = f"{source}: {doubt}. Rates by years before the survey hold; for dates, give {options}."
    return Calendar(None, (note,))
