"""The ages at death that a file states, in whichever columns, as months and as days."""

import numpy as np

from ...calc.arrays import Floats, only
from ...words.text import Text
from ..errors import quoted
from ..formats.column import Column
from ..parsing.programmes import MICS
from ..records.by_role import Records
from .units import check_unit_codes, holds_codes, months_and_days, read_code, read_unit_and_number

OLDEST_DEATH = 600
"""In months. Anything above is a code for an age that was not stated."""
_CODES = (77, 88, 97, 98, 99, 444, 555)
"""Each is a code too, where it is far more common than the months around it."""
_DHS_FIRST_MONTH, _MICS_FIRST_MONTH = 29, 30
"""The last day of the first month of life, for an age in one code and for one in two columns."""


def stated_ages(records: Records, decimal: str | None, notes: list[str]) -> tuple[Floats, Floats]:
    """Completed months, and days where those are told. Each column fills the gaps of the others."""
    found = []
    if "age_at_death" in records:
        found.append(_from_months(records.source, records["age_at_death"], decimal, notes))
    if "age_at_death_days" in records:
        days = records["age_at_death_days"].numbers(decimal)
        days = only((days >= 0) & ~np.isin(days, (998, 999, 9998, 9999)), days)
        found.append((_months(days), days))
    if "age_at_death_code" in records:
        found.append(months_and_days(*read_code(records["age_at_death_code"]), _DHS_FIRST_MONTH))
    if "age_at_death_unit" in records:
        units = records["age_at_death_unit"]
        unit, number = read_unit_and_number(units, records["age_at_death_number"], decimal)
        if not found and units.name.casefold() not in MICS.columns["age_at_death_unit"]:
            notes += check_unit_codes(records.source, units, number)
        found.append(months_and_days(unit, number, _MICS_FIRST_MONTH))
    age = days = np.full(len(records.first.codes), np.nan)
    for more_months, more_days in found:
        age = np.where(np.isnan(age) & (more_months <= OLDEST_DEATH), more_months, age)
        days = np.where(np.isnan(days), more_days, days)
    return age, days


def _from_months(
    source: str, column: Column, decimal: str | None, notes: list[str]
) -> tuple[Floats, Floats]:
    if holds_codes(column):
        notes.append(
            Text(
                "{source}: each cell of {name} was read as a unit and a number. In a code, 1 is "
                "days, 2 is months and 3 is years, so 203 is three months.",
                source=source,
                name=quoted(column.name),
            )
        )
        return months_and_days(*read_code(column), _DHS_FIRST_MONTH)
    age = np.floor(column.numbers(decimal))
    for code in _CODES:
        around = [m for m in range(code - 3, code + 4) if m % 12 and m not in _CODES]
        if (age == code).sum() > 3 * max((age == months).sum() for months in around) + 4:
            notes.append(
                Text(
                    "{source}: {code} in {name} was read as not stated.",
                    source=source,
                    code=code,
                    name=column.name,
                )
            )
            age = only(age != code, age)
    return only(age >= 0, age), np.full(len(age), np.nan)


def _months(days: Floats) -> Floats:
    """Ages told in months or years and turned into days must come back as they were told.

    >>> _months(np.array([29, 30, 91, 364, 365, 1825])).tolist()
    [0.0, 1.0, 3.0, 11.0, 12.0, 60.0]
    >>> _months(np.array([60, 360, 365, 1800])).tolist()
    [2.0, 12.0, 12.0, 60.0]
    """
    in_thirties = days % 30 == 0
    if 2 * in_thirties[days > 0].sum() <= (days >= 30).sum():
        in_thirties[:] = False
    return np.where(in_thirties, days / 30, (days + 0.5) * 12 // 365)
