"""An age at death as the mother told it: a number of days, of months or of years."""

import re
from copy import copy

import numpy as np

from ...calc.arrays import Floats, only
from ...words.text import Text
from .. import surfaces
from ..errors import InputError, quoted
from ..formats.column import Column
from ..formats.record_file import SAMPLE
from ..parsing.headers import header_key
from ..parsing.roles import DEATH
from ..parsing.words import plain
from ..source import Source

HOUR, DAY, WEEK, MONTH, YEAR = 1 / 24, 1.0, 7.0, 365 / 12, 365.0
"""A unit is kept as its length in days."""
_UNIT_WORDS = {
    HOUR: r"hours?|heures?|horas?",
    DAY: r"days?|jours?|dias?|d|j",
    WEEK: r"weeks?|semaines?|semanas?|w",
    MONTH: r"months?|mois|mes|meses|m",
    YEAR: r"years?|ans?|annees?|anos?|y|a",
}
_UNIT_HEADER = re.compile(r"(?<![a-z])(unit|unite|unidad|unidade)s?(?![a-z])|[\d_]u$|unit$")
_NO_NUMBER = (97, 98, 99)
_FEWEST_DEATHS = 20
_NEARBY = 2
"""A column of units without a telling header lies within so many columns of its numbers."""


def units_of(column: Column) -> Floats:
    """Each record's unit, by its word, or else by the codes 1, 2 and 3 of DHS and MICS."""
    if _has_words(column):
        return column.each(map(_unit_in, column.words))
    return _unit_of_code(column.numbers())


def read_unit_and_number(
    unit_column: Column, number_column: Column, decimal: str | None
) -> tuple[Floats, Floats]:
    number = number_column.numbers(decimal)
    stated = (number >= 0) & (number < 997) & ~np.isin(number, _NO_NUMBER)
    return units_of(unit_column), only(stated, number)


def check_unit_codes(source: str, column: Column, number: Floats) -> list[str]:
    """Refuse codes that cannot be those of DHS and MICS. Otherwise say that they were read so."""
    if _has_words(column):
        return []
    codes = only(~np.isnan(number), column.numbers())
    has_more_units = np.isin(codes, (4, 5)).sum() > 0.02 * (codes > 0).sum()
    if has_more_units or _has_zeros(number[codes == 2]) or _has_zeros(number[codes == 3]):
        cause = Text(
            "the codes of {name} are not 1 for days, 2 for months, 3 for years",
            name=quoted(column.name),
        )
        raise InputError(
            source, cause, Text("Write each unit as a word: hours, days, months or years")
        )
    return [
        Text(
            "{source}: in {name}, 1 was read as days, 2 as months and 3 as years.",
            source=source,
            name=quoted(column.name),
        )
    ]


def read_code(column: Column) -> tuple[Floats, Floats]:
    """The unit and the number in one cell: DHS's 203, its label "months: 3", or "3 months"."""
    code = column.numbers()
    unit, number = _unit_of_code(code // 100), code % 100
    worded = np.isnan(code)
    unit = np.where(worded, column.each(map(_unit_in, column.words)), unit)
    number = np.where(worded, column.each(map(_number_in, column.words)), number)
    return unit, only(~np.isnan(unit) & ~np.isin(number, _NO_NUMBER), number)


def holds_codes(column: Column) -> bool:
    """Whether a column that was given as months has a unit in nearly every cell."""
    unit, _ = read_code(column)
    numbers = column.numbers()
    in_months = (numbers >= 0) & (numbers < _NO_NUMBER[0])
    # The living may all have 0.
    if 2 * (numbers == 0).sum() > len(numbers):
        in_months &= numbers > 0
    return bool((unit == DAY).any() and in_months.sum() < 0.05 * (~np.isnan(unit)).sum())


def months_and_days(unit: Floats, number: Floats, longest_neonatal: int) -> tuple[Floats, Floats]:
    """Completed months, and the days of a death that was told in a unit shorter than a month.

    Days are asked for only in the first month, so they tell the month even without their number.
    DHS ends that month with day 29, and MICS with day 30.
    """
    days = only(unit < MONTH, np.floor(number * unit + 1e-9))
    months = np.floor(number * unit / MONTH + 1e-9)
    months = np.where(days > longest_neonatal, np.maximum(months, 1), months)
    return np.where((unit <= DAY) & np.isnan(number), 0, months), days


def with_units(source: Source) -> tuple[Source, list[str]]:
    """The source with the right roles, if what is given as the age at death needs a unit."""
    form = source.form(DEATH) or ()
    named, number = source.named, None
    if "age_at_death_unit" in named and "age_at_death" in named:
        return _renamed(source, named["age_at_death"], named["age_at_death_unit"]), []
    numbers = source.programme.columns.get("age_at_death_number", ()) if source.programme else ()
    if header_key(named.get("age_at_death", "")) in numbers:
        unit = source.header_of("age_at_death_unit")
        if not source.has(unit):
            cause = Text(
                "{name} is a number of days, of months or of years",
                name=quoted(named["age_at_death"]),
            )
            remedy = Text(
                "Name the column of its units with {column}",
                column=surfaces.column("age_at_death_unit"),
            )
            raise InputError(source.file.source, cause, remedy)
        return _with_note(source, named["age_at_death"], unit)
    if "age_at_death_number" in named and source.sample("age_at_death_unit") is None:
        number = source.sample("age_at_death_number")
    elif "age_at_death_unit" in named and source.sample("age_at_death_number") is None:
        if months := source.sample("age_at_death"):
            return _renamed(source, months.name, named["age_at_death_unit"]), []
    elif "age_at_death" in form and not _is_usual(source):
        number = source.sample("age_at_death")
    if number is None or not (unit := _unit_column(source, number)):
        return source, []
    return _with_note(source, number.name, unit)


def _with_note(source: Source, number: str, unit: str) -> tuple[Source, list[str]]:
    unit = source.file.names[source.find(unit)[0]]
    note = Text(
        "{source}: {number} was read as a number of the days, months or years in {unit}. To "
        "confirm it, give {column} and {other}.",
        source=source.file.source,
        number=quoted(number),
        unit=quoted(unit),
        column=surfaces.column("age_at_death_number", number),
        other=surfaces.column("age_at_death_unit", unit),
    )
    return _renamed(source, number, unit), [note]


def _is_usual(source: Source) -> bool:
    """Whether the age at death is in the column that the survey's programme has for months."""
    usual = source.programme.columns.get("age_at_death", ()) if source.programme else ()
    if "age_at_death" in source.named:
        return header_key(source.named["age_at_death"]) in usual
    return any(map(source.has, usual))


def _renamed(source: Source, number: str, unit: str) -> Source:
    renamed = copy(source)
    renamed.named = {role: name for role, name in source.named.items() if role != "age_at_death"}
    renamed.named |= {"age_at_death_number": number, "age_at_death_unit": unit}
    return renamed


def _unit_column(source: Source, sample: Column) -> str | None:
    """The header of the column that gives these numbers their units, if one does."""
    names, (place,) = source.file.names, source.find(sample.name)
    headed = [i for i, name in enumerate(names) if _UNIT_HEADER.search(header_key(plain(name)))]
    near = range(max(place - _NEARBY, 0), min(place + _NEARBY + 1, len(names)))
    others = sorted({*headed, *near} - {place}, key=lambda index: abs(index - place))
    others = [index for index in others if names[index]]
    enough = (sample.numbers() > 0).sum() >= _FEWEST_DEATHS
    places = sorted([place, *others])
    columns = dict(zip(places, source.file.read(places, SAMPLE if enough else None), strict=True))
    for index in others:
        unit, number = read_unit_and_number(columns[index], columns[place], None)
        told = ~np.isnan(unit) & ~np.isnan(number)
        if told.sum() < 0.8 * (number > 0).sum() or _are_months(unit[told], number[told]):
            continue
        only_for_the_dead = (~np.isnan(unit)).sum() <= 1.25 * told.sum()
        if _has_words(columns[index]) or (index in headed and only_for_the_dead):
            return names[index]
        longer = number[told & (unit > DAY)]
        has_pattern = len(longer) >= _FEWEST_DEATHS and (longer > 0).all()
        if only_for_the_dead and has_pattern and _is_like_days(number[told & (unit == DAY)]):
            return names[index]
    return None


def _are_months(unit: Floats, number: Floats) -> bool:
    """Whether the numbers have been turned into months already."""
    short, years = unit < MONTH, unit == YEAR
    as_told = (short & (number > 1)) | (years & (number < 12))
    return bool(as_told.sum() <= 0.2 * (short | years).sum())


def _is_like_days(number: Floats) -> bool:
    return bool((number == 0).any() and (number > 31).mean() < 0.02)


def _has_zeros(number: Floats) -> bool:
    """A mother tells no age as 0 months or 0 years."""
    return bool((number == 0).sum() > 0.03 * len(number) + 2)


def _has_words(column: Column) -> bool:
    return len(set(map(_unit_in, column.words)) - {None}) > 1 or (
        any(map(_unit_in, column.words)) and bool(np.isnan(column.numbers()).all())
    )


def _unit_of_code(code: Floats) -> Floats:
    return np.select([code == 1, code == 2, code == 3], [DAY, MONTH, YEAR], np.nan)


def _unit_in(text: str) -> float | None:
    """The one unit that a text names. A single letter counts only where it is the whole word."""
    words = re.findall(r"[a-z]+", text)
    if len(words) > 1:
        words = [word for word in words if len(word) > 1]
    found = {
        unit for unit, names in _UNIT_WORDS.items() for word in words if re.fullmatch(names, word)
    }
    return found.pop() if len(found) == 1 else None


def _number_in(text: str) -> float | None:
    if "day of birth" in text:
        return 0
    numbers = re.findall(r"\d+", text)
    return int(numbers[0]) if len(numbers) == 1 and len(numbers[0]) < 4 else None
