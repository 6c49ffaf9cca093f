"""Looking a word up in the vocabulary."""

import re
import unicodedata

from .vocabulary import MONTH_NAMES, OF_WHICH, PLACE_HEADER, TOTAL

_CODE = re.compile(r"^[\[(]?\d+[\]).:]+ *(?=[^\W\d])")


def plain(text: str) -> str:
    """Lower case, without accents or the code that an export may put in front: '1. Sí' is 'si'."""
    word = text.casefold()
    if not word.isascii():
        letters = unicodedata.normalize("NFKD", word.replace("’", "'"))
        word = "".join(c for c in letters if not unicodedata.combining(c))
    return _CODE.sub("", word).strip()


def is_total(label: str) -> bool:
    return plain(label) in TOTAL


def is_subset(label: str) -> bool:
    return bool(re.match(rf"({OF_WHICH})\b", plain(label)))


def is_place(name: str) -> bool:
    """Whether a column of this name holds areas."""
    return bool(re.search(PLACE_HEADER, plain(name)))


def month_number(word: str) -> int | None:
    """The month that a name or its abbreviation stands for.

    >>> [month_number(word) for word in ("fevr.", "dic", "jui")]
    [2, 12, None]
    """
    start = word.removesuffix(".")
    found = {
        number
        for names in MONTH_NAMES
        for number, name in enumerate(names.split(), 1)
        if name.startswith(start)
    }
    return found.pop() if len(found) == 1 and len(start) >= 3 else None
