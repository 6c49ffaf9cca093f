"""IGME's database of observations, to one country's series."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....words.text import Text, joined, listed
from ...errors import InputError, quoted
from ...parsing.ages import span_of
from ...parsing.dates import years_of
from ...parsing.named_columns import NamedColumns, header_row, named_columns
from ...parsing.numbers import small_number
from ...parsing.words import plain
from ...source import Source
from .cells import DOWNLOAD_AGAIN, date_in, rate_in
from .countries import Country, choose_country, rows_by_country
from .series import Form, Observation, Series

_MARKS = ("series_name", "reference_date", "estimates")
_NEEDED = (*_MARKS, "country_name", "series_year", "series_type", "series_category", "inclusion")
_ERROR = "standard_error_of_estimates"
_ADJUSTED = re.compile(r" ?\((MM|NN) adjusted\)", re.IGNORECASE)
_UNDER_FIVE = re.compile(r"under.?(five|5) mortality.*|u5mr")
_SEXES = {"both": "total", "male": "male", "female": "female"}
_FORMS: dict[str, Form] = {"direct": "direct", "indirect": "by age", "vr": "registered"}
_VERDICTS = {"1": True, "true": True, "0": False, "false": False}
_MOST_VERSIONS = 3
"""A few series stand twice, by two life tables. Many more would be groups of the population."""

Rows = list[tuple[NamedColumns, int]]


@dataclass(frozen=True, eq=False)
class Database:
    """The rows of each country, which are read only when it is chosen."""

    source: Source
    rows: dict[Country, Rows]

    def country(self, wanted: str | None) -> Country:
        return choose_country(self.source.name, wanted, list(self.rows))

    def series(self, country: Country, sex: str = "both", adjusted: bool = True) -> list[Series]:
        """The country's series, the latest first.

        With ``adjusted``, IGME's adjusted series replace their originals.
        """
        usable: Rows = []
        unusable = Counter[str]()
        for table, row in self.rows[country]:
            if reason := _why_unusable(table, row, sex):
                unusable[reason] += 1
            else:
                usable.append((table, row))
        counts = listed([joined([str(count), reason]) for reason, count in unusable.items()])
        if not usable:
            cause = Text(
                "none of the rows for {country} can be used ({counts})",
                country=str(country),
                counts=counts,
            )
            remedy = Text("Give the database of under-five mortality, or leave this source out")
            raise InputError(self.source.name, cause, remedy)
        notes = list(usable[0][0].grid.notes)
        if unusable:
            notes.append(
                Text(
                    "{name}: left out these rows for {country}: {counts}.",
                    name=self.source.name,
                    country=str(country),
                    counts=counts,
                )
            )
        found = [_series(rows, sex) for rows in _by_series(usable)]
        found = [replace(series, warnings=self.source.short(notes)) for series in found]
        return sorted(_one_version(found, adjusted), key=lambda series: -series.fieldwork[1])


def is_database(source: Source) -> bool:
    return source.has_header_row(_MARKS)


def read_database(source: Source) -> Database:
    rows: dict[Country, Rows] = {}
    for grid in source.file.grids():
        if header_row(grid, _MARKS) is None:
            continue
        table = named_columns(grid, _NEEDED, DOWNLOAD_AGAIN)
        if "area_name" in table.places:
            cause = Text("this is IGME's database for the areas within countries")
            raise InputError(grid.source, cause, Text("Give its database for whole countries"))
        for country, numbers in rows_by_country(table, "country_iso").items():
            rows.setdefault(country, []).extend((table, row) for row in numbers)
    return Database(source, rows)


def _why_unusable(table: NamedColumns, row: int, sex: str) -> str:
    indicator, kind = table.text(row, "indicator"), table.text(row, "series_type")
    if indicator and not _UNDER_FIVE.fullmatch(plain(indicator)):
        return Text("of {indicator}", indicator=quoted(indicator))
    if (plain(table.text(row, "sex")) or "total") != _SEXES[sex]:
        return Text("for the sex {value}", value=quoted(table.text(row, "sex") or "Total"))
    if plain(kind) not in _FORMS:
        return Text("of the type {kind}", kind=quoted(kind))
    date, q = _date(table, row), _rate(table, row, "estimates")
    return Text("with no rate or no date") if math.isnan(date + q) else ""


def _date(table: NamedColumns, row: int) -> float:
    return date_in(table.grid, row, table.places["reference_date"])


def _rate(table: NamedColumns, row: int, header: str) -> float:
    return rate_in(table.grid, row, table.places[header])


def _form(table: NamedColumns, row: int) -> Form:
    form = _FORMS[plain(table.text(row, "series_type"))]
    by_first_birth = _VERDICTS.get(table.code(row, "indirect_method_based_on_tsfb").lower())
    return "by first birth" if form == "by age" and by_first_birth else form


def _group(table: NamedColumns, row: int) -> tuple[int, int] | None:
    """One column, with a long header, serves for ages, durations and periods."""
    for header in table.places:
        if header.startswith(("years_preceding", "time_since_first", "age_group_of_women")) and (
            span := span_of(table.text(row, header))
        ):
            return span
    return None


def _by_series(rows: Rows) -> list[Rows]:
    """Where an age group or a date comes again in a series, it starts another version of that."""
    found: dict[tuple[object, ...], Rows] = {}
    seen = Counter[tuple[object, ...]]()
    for table, row in rows:
        form = _form(table, row)
        series = (table.text(row, "series_name"), table.code(row, "series_year"), form)
        indirect = form in ("by age", "by first birth")
        group = _group(table, row) if indirect else None
        place = (*series, group or _date(table, row))
        seen[place] += 1
        if seen[place] > _MOST_VERSIONS:
            cause = Text(
                "the series {name} gives this estimate {count} times",
                name=quoted(series[0]),
                count=seen[place],
            )
            remedy = Text("Give the database for whole countries, with each row once")
            raise InputError(table.grid.row_place(row), cause, remedy)
        found.setdefault((*series, seen[place]), []).append((table, row))
    return list(found.values())


def _series(rows: Rows, sex: str) -> Series:
    table, row = rows[0]
    name, years = table.text(row, "series_name"), table.code(row, "series_year")
    observations = sorted((_observation(*place) for place in rows), key=lambda seen: -seen.date)
    form, fieldwork = _form(table, row), years_of(years)
    if form == "registered" or fieldwork is None:
        # The latest estimate of a census or a survey lies about two years before it.
        year = math.floor(observations[0].date + (0 if form == "registered" else 2))
        years, fieldwork = "", (year, year + 1)
    adjustment = _ADJUSTED.search(name)
    return Series(
        name=_ADJUSTED.sub("", name),
        years=years,
        fieldwork=fieldwork,
        form=form,
        category=plain(table.text(row, "series_category")),
        catalogue=table.code(row, "datacatalogid"),
        adjustment=adjustment[1].upper() if adjustment else "",
        observations=observations,
        sex=sex,
    )


def _observation(table: NamedColumns, row: int) -> Observation:
    q = _rate(table, row, "estimates")
    error = _rate(table, row, _ERROR) if _ERROR in table.places else math.nan
    verdict = table.code(row, "inclusion")
    if verdict.lower() not in _VERDICTS:
        place, _ = table.cell(row, "inclusion")
        remedy = Text("Write 1 if IGME uses the row, or 0 if it does not")
        raise InputError(place, Text("{value} is not 0 or 1", value=quoted(verdict)), remedy)
    years = small_number(table.text(row, "interval"))
    return Observation(
        date=_date(table, row),
        q=q,
        error=error / q if q > 0 and error > 0 else math.nan,
        years=years if years and years > 0 else math.nan,
        group=_group(table, row),
        accepted=_VERDICTS[verdict.lower()],
    )


def _one_version(every: Sequence[Series], adjusted: bool) -> Iterator[Series]:
    """IGME excludes an original for the sake of its adjusted series. So they share a verdict."""
    twins: dict[tuple[str, str, Form], list[Series]] = {}
    for series in every:
        twins.setdefault((series.name, series.years, series.form), []).append(series)
    for versions in twins.values():
        originals = [series for series in versions if not series.adjustment]
        changed = [series for series in versions if series.adjustment]
        if not changed or not originals:
            yield from versions if adjusted else originals or changed
        elif adjusted:
            yield from (_completed(series, originals[0]) for series in changed)
        else:
            yield from (_completed(series, changed[0]) for series in originals)


def _completed(series: Series, twin: Series) -> Series:
    """The series with the twin's verdicts, and with its standard errors where it has none."""
    at_date = {observation.date: observation for observation in twin.observations}
    observations = []
    for observation in series.observations:
        other = at_date.get(observation.date, observation)
        error = other.error if math.isnan(observation.error) else observation.error
        accepted = observation.accepted or other.accepted
        observations.append(replace(observation, error=error, accepted=accepted))
    return replace(series, observations=observations)
