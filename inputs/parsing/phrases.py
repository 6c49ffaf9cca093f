"""What one header says: the tags of its known words, and the words that are left."""

import re
from dataclasses import dataclass
from functools import lru_cache

from .vocabulary import (
    AND_OR,
    BORN_AND,
    HEADER_INITIALS,
    HEADER_WORDS,
    MORE,
    NONE,
    NOT_STATED,
    PARITY,
    SIZE_HEADERS,
)
from .words import plain, without_note_numbers

NOT_KNOWN = "?"
"""The class of the women who did not state their number of children."""

_PATTERNS = {tag: re.compile(rf"\b(?:{words})\b") for tag, words in HEADER_WORDS.items()}
_INITIALS = {word: tag for tag, words in HEADER_INITIALS.items() for word in words}
_UNIVERSE = re.compile(
    rf"\b(aged? |agees de )?1\d (years |ans |anos )?(({AND_OR}) ({MORE}|older)|\+|(to |a )?[4-7]\d)"
    r"( years| ans| anos)?( of age| de idade| de edad)?"
)
"""Which women were asked, as in 'aged 12 and over'."""
_YEAR = re.compile(r"\b(19|20)\d\d\b")
_FOOTNOTE = re.compile(r"[*†¹²³⁴]+|(?<=[^\W\d]) ?\((\d|[a-e])\)$|\b\d/")
_JOINED_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=\d)")
_CLASS = re.compile(
    rf"(?:(?:{PARITY}|env|[px]) ?)?(\d\d?)(?: (?:child\w*|enfants?|hijos?|filhos?))?"
    rf"( ?(?:(?:{AND_OR}) )?(?:\+|{MORE}))?(?: (?:child\w*|enfants|hijos|filhos))?"
)
"""The women with so many children, as in 'Parity 3' or '10 or more children'."""
_WIDE_CLASS = re.compile(
    r"(?:de )?(\d) (?:(?:to|a|y|e|et|ou|o|or) )?(\d|1[0-4])(?: (?:child\w*|enfants|hijos|filhos))?"
)
"""The women with 4 to 5 children."""
_AROUND_NOT_STATED = re.compile(
    rf"(?:(?:{PARITY}|women|with|number|of|children) )*(.*?)(?: (?:parity|ceb))?"
)


@dataclass(frozen=True)
class Header:
    tags: frozenset[str]
    """Most are keys of the vocabulary's ``HEADER_WORDS``."""
    rest: str = ""
    """The words that are not known."""
    year: str = ""
    children: str = ""
    """If it heads the women with so many: 3, 4-5, 10+, or ``NOT_KNOWN``."""


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    """Look the words of a header up in the vocabulary.

    >>> sorted(header_of("Promedio de hijos nacidos vivos").tags), header_of("10 et plus").children
    (['born', 'children', 'mean'], '10+')
    """
    words = _plain_words(without_note_numbers(text))
    if children := _number_of_children(_plain_words(text)) or _number_of_children(words):
        return Header(frozenset(), children=children)

    words = _UNIVERSE.sub("", words)
    years = {match[0] for match in _YEAR.finditer(words)}
    year = years.pop() if len(years) == 1 else ""
    tags, rest = set(), _YEAR.sub("", words) if year else words
    for tag, pattern in _PATTERNS.items():
        rest, found = pattern.subn("|", rest)
        if found and tag:
            tags.add(tag)
    unknown = rest.replace("|", " ").split()
    if all(word in _INITIALS for word in unknown):
        tags.update(_INITIALS[word] for word in unknown)
        unknown = []

    if words in SIZE_HEADERS:
        tags.add("size")
    if tags & {"per 100", "per 1000"}:
        tags.add("mean" if tags & {"women", "feminine"} else "proportion")
        tags -= {"women", "feminine"}
    if "born" in tags and re.search(BORN_AND, words):
        tags.add("several")
    return Header(frozenset(tags), rest=" ".join(unknown), year=year)


def _plain_words(text: str) -> str:
    text = _JOINED_WORDS.sub(" ", _FOOTNOTE.sub("", text.removesuffix(".0")))
    text = text[:300].replace("%", " percent ").replace("‰", " per 1000 ")
    return " ".join(re.findall(r"[^\W_]+|\+", plain(text)))


def _number_of_children(words: str) -> str:
    if words in ("98", "99"):
        return NOT_KNOWN
    if match := _CLASS.fullmatch(words):
        return f"{int(match[1])}+" if match[2] else str(int(match[1]))
    if (match := _WIDE_CLASS.fullmatch(words)) and 0 < int(match[1]) < int(match[2]):
        return f"{match[1]}-{match[2]}"
    if words in NONE:
        return "0"
    match = _AROUND_NOT_STATED.fullmatch(words)
    return NOT_KNOWN if match and match[1] and match[1] in NOT_STATED else ""


def unit_of(text: str) -> float:
    """What a 1 stands for under this header.

    >>> unit_of("Children ever born per 1,000 women"), unit_of("Women ('000)")
    (0.001, 1000)
    """
    tags = header_of(text).tags
    units = {"per 1000": 0.001, "per 100": 0.01, "thousands": 1000}
    return next((unit for tag, unit in units.items() if tag in tags), 1)


def is_age_header(text: str) -> bool:
    tags = header_of(text).tags
    return bool(tags & {"age", "marriage", "first-birth"}) and not tags & {"mean", "dead"}


def is_date_header(text: str) -> bool:
    header = header_of(text)
    return header.tags == {"census"} and not header.rest


def is_sex_header(text: str) -> bool:
    header = header_of(text)
    return header.tags - {"children"} == {"sex"} and not header.rest
