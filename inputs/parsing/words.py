"""Looking a word up in the vocabulary."""

import re
import unicodedata

from .vocabulary import MONTH_NAMES, OF_WHICH, PLACE_HEADER, TOTAL

_CODE = re.compile(r"^[\[(]?\d+[\]).:]+ *(?=[^\W\d])")
_MARK = re.compile(r"( [1-9a-z]/| ?[*†¹²³⁴]+)+$")
_NOTE_NUMBER = re.compile(r"(?<=[^\W\d_]{3})(?<!nder)\d(,\d)*(?![\w-])")


def plain(text: str) -> str:
    """Lower case, without accents or the code that an export may put in front: '1. Sí' is 'si'."""
    word = text.casefold()
    if not word.isascii():
        letters = unicodedata.normalize("NFKD", word.replace("’", "'"))
        word = "".join(c for c in letters if not unicodedata.combining(c))
    return _CODE.sub("", word).strip()


def name_key(name: str) -> str:
    """A place's letters and digits alone, in lower case and without accents.

    >>> name_key("Nkhata-Bay") == name_key("NKHATABAY"), name_key("1. São José")
    (True, '1saojose')
    """
    letters = unicodedata.normalize("NFKD", name.casefold())
    # The vowels of Indian scripts are marks that do not combine, and they tell names apart.
    return "".join(
        c for c in letters if unicodedata.category(c)[0] in "LNM" and not unicodedata.combining(c)
    )


def without_marks(label: str) -> str:
    """Without the mark of a footnote at its end.

    >>> [without_marks(label) for label in ("Lima 2/", "Cusco*", "Zone 2")]
    ['Lima', 'Cusco', 'Zone 2']
    """
    return _MARK.sub("", label) or label


def without_note_numbers(text: str) -> str:
    """A footnote's raised digit comes out of a spreadsheet as a plain one, at the end of a word.

    >>> without_note_numbers("No especificado1"), without_note_numbers("Deaths under5")
    ('No especificado', 'Deaths under5')
    """
    return _NOTE_NUMBER.sub("", text)


def is_total(label: str) -> bool:
    return plain(without_note_numbers(without_marks(label))) in TOTAL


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
