"""Surveys that count their months in another calendar."""

import datetime
import re
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats, Ints, members
from ...calc.dates import century_month, year_and_month
from ...words.text import Text
from ..errors import InputError, choose, remark
from ..parsing.vocabulary import NEPALI_MONTHS
from ..parsing.words import plain
from ..surfaces import offered, setting
from .by_role import Records

CALENDARS = {"gregorian": 0, "nepali": -681, "ethiopian": 92, "afghan": 255}
"""Added to a century month, each gives the Gregorian month that overlaps it most.

Surveys count from the start of one century or another, so whole centuries are settled apart.
"""
_DHS_COUNTRIES = {"np": "nepali", "et": "ethiopian", "af": "afghan"}
_DHS_SURVEY = re.compile(r"(?!na$)[a-z]{2}\d?")
"""A country and a phase. NA is an empty cell."""
WORD = re.compile(r"[^\s\d,./()-]+")
"""A word of a date, in any script."""
_CENTURY = 1200
_FIRST_SURVEYS = 1970
_MOST_SLIPS = 0.02
"""The share of interviews that may be misdated into the future."""
_LONGEST_FIELDWORK = 36


@dataclass(frozen=True)
class Calendar:
    shift: int | None
    """Months to add to the file's dates. None if its calendar is not known."""
    notes: tuple[str, ...] = ()
    likely: str | None = None
    """The calendar that the dates seem to be in, if it is not known."""


def calendar_name(given: str | None) -> str | None:
    return None if given is None else choose(setting("calendar"), given, list(CALENDARS))


def this_month() -> float:
    today = datetime.date.today()
    return century_month(today.year, today.month)


def settle_calendar(records: Records, interviewed: Floats, given: str | None) -> Calendar:
    """Without ``given``, the dates are Gregorian unless the file shows that they cannot be."""
    if np.isnan(interviewed).all():
        return Calendar(0)
    middle, source = float(np.nanmedian(interviewed)), records.source
    year = year_and_month(middle)[0]
    words = [word for column in records.roles.get("survey", ()) for word in column.words]
    codes = filter(_DHS_SURVEY.fullmatch, words)
    usual = {_DHS_COUNTRIES.get(code[:2], "gregorian") for code in codes}
    future = (interviewed > this_month()).sum() / (~np.isnan(interviewed)).sum()
    if given != "gregorian" and (len(usual) > 1 or _MOST_SLIPS < future < 1 - _MOST_SLIPS):
        doubt = Text("it seems to pool surveys in different calendars")
        if future:
            doubt = Text(
                "it seems to pool surveys in different calendars, and {share:%0} of the "
                "interviews seem to lie in the future",
                share=future,
            )
        if given:
            raise InputError(source, doubt, Text("Give each survey its own file"))
        note = Text(
            "{source}: {doubt}. Rates by years before the survey hold; for dates, part the file.",
            source=source,
            doubt=doubt,
        )
        return Calendar(None, (note,))
    if given is None and middle > this_month() and _names_nepali_months(records):
        note = Text(
            "{source}: the months have Nepali names, so the dates were read in that calendar.",
            source=source,
        )
        return Calendar(settle_calendar(records, interviewed, "nepali").shift, (note,))
    if given not in (None, "gregorian"):
        shift = CALENDARS[given]
        shift += int((this_month() - middle - shift) // _CENTURY) * _CENTURY
        if (moved := year_and_month(middle + shift)[0]) < _FIRST_SURVEYS:
            cause = Text(
                "in the {given} calendar, the interviews of {source} would fall in {moved}",
                given=given,
                source=source,
                moved=moved,
            )
            raise InputError(
                setting("calendar"), cause, Text("Leave it out, or name the survey's own")
            )
        return Calendar(shift)

    advice = setting("calendar", *_DHS_COUNTRIES.values())
    if middle > this_month():
        doubt = Text("the interviews seem to lie in the future, in {year}", year=year)
        likely = "nepali"
    elif year < 1900:
        doubt = Text("the interviews seem to lie in {year}", year=year)
        likely = "afghan"
    elif given is None and usual - {"gregorian"}:
        (likely,) = usual
        doubt = Text(
            "the interviews are dated {year}, and this country's surveys use the {likely} calendar",
            year=year,
            likely=likely,
        )
        advice = Text(
            "{setting}, or else {other}",
            setting=setting("calendar", likely),
            other=setting("calendar", "gregorian"),
        )
    elif year < _FIRST_SURVEYS:
        remedy = Text("Check the dates")
        if offered("calendar"):
            remedy = Text("Check the dates and {setting}", setting=setting("calendar"))
        return Calendar(
            0,
            (
                Text(
                    "{source}: the interviews are dated {year}. {remedy}.",
                    source=source,
                    year=year,
                    remedy=remedy,
                ),
            ),
        )
    else:
        return Calendar(0)
    if given:
        return Calendar(0, (remark(source, doubt),))
    note = Text(
        "{source}: {doubt}. Rates by years before the survey hold; for dates, give {advice}.",
        source=source,
        doubt=doubt,
        advice=advice,
    )
    return Calendar(None, (note,), likely)


def nepali_month(word: str) -> int | None:
    """The month that a name in plain letters stands for, in one of its many spellings.

    >>> [nepali_month(word) for word in ("baisakh", "baisak", "phalgun", "march")]
    [1, 1, 11, None]
    """
    return _NEPALI_MONTHS.get(_sound_of(word))


def _sound_of(word: str) -> str:
    """The spellings differ most in their h, and in f or ph."""
    return word.replace("ph", "f").replace("h", "").replace("aa", "a")


_NEPALI_MONTHS = {
    _sound_of(plain(name)): number
    for number, names in enumerate(NEPALI_MONTHS, 1)
    for name in names.split()
}


def _names_nepali_months(records: Records) -> bool:
    dated = [role for role in records.roles if role.endswith(("_month", "_date"))]
    texts = (text for role in dated for column in records.roles[role] for text in column.words)
    return any(nepali_month(word) for text in texts for word in WORD.findall(text))


def spans_surveys(interviewed: Floats, groups: Ints) -> bool:
    """Whether the interviews of any group lie too far apart to be of one survey."""
    return any(
        np.ptp(np.quantile(interviewed[rows], [0.01, 0.99])) > _LONGEST_FIELDWORK
        for rows in members(groups, groups.max() + 1)
        if len(rows)
    )


def several_surveys() -> str:
    """The doubt to give if :func:`spans_surveys`."""
    if offered("by"):
        return Text(
            "the interviews span more than three years. If the file holds several surveys, part "
            "them with {setting}",
            setting=setting("by"),
        )
    return Text(
        "the interviews span more than three years. If the file holds several surveys, part them "
        "first"
    )
