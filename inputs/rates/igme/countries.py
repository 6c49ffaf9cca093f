"""Choosing one country's rows from a file that holds many."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from ....words.text import Text, listed
from ...errors import InputError, quoted
from ...parsing.named_columns import NamedColumns
from ...parsing.words import plain
from ...surfaces import setting

_MOST_SUGGESTED = 6


@dataclass(frozen=True)
class Country:
    code: str
    name: str

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.code else self.name


def rows_by_country(table: NamedColumns, code_header: str) -> dict[Country, list[int]]:
    """A code's first name stands for any other that it has. Footnotes have no name."""
    countries: dict[str, Country] = {}
    found: dict[Country, list[int]] = {}
    for row in table.rows:
        code, name = table.text(row, code_header).upper(), table.text(row, "country_name")
        if name:
            country = countries.setdefault(code or name, Country(code, name))
            found.setdefault(country, []).append(row)
    return found


def choose_country(source: str, wanted: str | None, countries: Sequence[Country]) -> Country:
    """Choose by the code or the whole name, whatever the case and accents. A part will not do.

    >>> known = [Country("NER", "Niger"), Country("NGA", "Nigeria")]
    >>> str(choose_country("file", "NIGER", known))
    'Niger (NER)'
    """
    if not countries:
        raise InputError(source, Text("it has no rows"), Text("Download it again"))
    if wanted is None:
        if len(countries) == 1:
            return countries[0]
        cause = Text("{source} holds {count} countries", source=source, count=len(countries))
        remedy = Text(
            "Give the code or name of one, such as {names}",
            names=listed([*map(str, countries[:3])], "or"),
        )
        raise InputError(setting("country"), cause, remedy)
    key = plain(wanted)
    exact = [country for country in countries if key and key in _spellings(country)]
    if len(exact) == 1:
        return exact[0]
    cause = Text("{source} has no country {wanted}", source=source, wanted=quoted(wanted))
    if exact:
        cause = Text(
            "{wanted} fits more than one country in {source}", wanted=quoted(wanted), source=source
        )
    nearest = exact or _nearest(key, countries)
    remedy = Text(
        "Give a code or a whole name. The nearest are: {names}", names=listed([*map(str, nearest)])
    )
    raise InputError(setting("country"), cause, remedy)


def _spellings(country: Country) -> list[str]:
    return [plain(country.code), plain(country.name), plain(str(country))]


def _nearest(key: str, countries: Sequence[Country]) -> list[Country]:
    by_spelling = {spelling: country for country in countries for spelling in _spellings(country)}
    containing = [country for country in countries if key in plain(country.name)]
    alike = get_close_matches(key, by_spelling, _MOST_SUGGESTED) or get_close_matches(
        key, by_spelling, 3, cutoff=0
    )
    return [*dict.fromkeys([*containing, *map(by_spelling.__getitem__, alike)])][:_MOST_SUGGESTED]
