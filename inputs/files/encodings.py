"""Which code page a text that is not Unicode was written in.

The accents of French, Spanish and Portuguese tell the three Western pages apart. Text in another
script makes no words in any of them. It goes to charset-normalizer, whose answer is taken only
if there is much text and no other page comes near. Otherwise the user is asked.
"""

import re
from contextlib import suppress

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import with_remark
from ..surfaces import offered, setting

_WESTERN = {
    "cp1252": "Windows-1252",
    "cp850": Text("the DOS code page 850"),
    "mac-roman": "Mac Roman",
}
"""The likeliest comes first."""
_DETECTED = {
    "cp1256": Text("Arabic"),
    "cp1251": Text("Cyrillic"),
    "gb18030": Text("simplified Chinese"),
    "big5": Text("traditional Chinese"),
    "cp866": Text("Cyrillic of DOS"),
    "koi8-r": Text("Cyrillic of Unix"),
}
_RIVALS = ("cp1253", "cp1255", "cp874", "cp932", "cp949", "cp720", "iso8859-5", "iso8859-6")
"""Pages that are never chosen, but whose text must not be taken for one of those above."""
_ENOUGH_BYTES, _LEAST_COHERENCE, _CLEAR_LEAD = 100, 0.4, 0.2
_MOST_WORDS = 2_000

_ACCENTED = re.compile(
    r"(?<=[A-Za-z])[áàâãçéèêíîñóôõúû]|[áàéíóú](?=[a-z ])|[ÁÉ](?=[a-z]{3})"
    r"|\b[dl]’(?=[A-Z])|«\xa0|\xa0»"
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SIGNS = re.compile(r"[\xa0\xad\u2018’“”«»–—…•·†‡°ºª¹²³€£§±×¿¡½]")
_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüÿœß"
_WESTERN_WORD = re.compile(rf"(?=.*[a-z])(?!.*[{_LETTERS}]{{3}})[a-z{_LETTERS}]+", re.IGNORECASE)


def code_page(source: str, sample: bytes) -> str:
    """The page that the sample is in. An error asks for it, if that is not clear."""
    western = max(_WESTERN, key=lambda page: len(_ACCENTED.findall(sample.decode(page, "replace"))))
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    foreign = [word for word in words if _is_foreign(word, western)]
    if 5 * len(foreign) <= len(words):
        return western
    foreign = foreign[:_MOST_WORDS]
    if page := _detected(b" ".join(foreign)):
        return page
    raise _unknown_page(source, foreign)


def is_western(page: str) -> bool:
    return page in _WESTERN


def guessed_encoding(source: str, page: str) -> str:
    remedy = Text("save it as CSV UTF-8")
    if offered("encoding"):
        remedy = Text("give {setting}, or {remedy}", setting=setting("encoding"), remedy=remedy)
    name = _WESTERN.get(page) or with_remark(page, _DETECTED[page])
    return Text(
        "{source} is not UTF-8 and was read as {name}. If names look wrong, {remedy}.",
        source=source,
        name=name,
        remedy=remedy,
    )


def _is_foreign(word: bytes, western: str) -> bool:
    """A short word, or one with plain letters in it, has the benefit of the doubt."""
    verdicts = [_is_garbled(word[:100].decode(page, "replace")) for page in ("cp1252", western)]
    has_no_plain_letter = min(word) >= 0x80
    return any(verdicts) if has_no_plain_letter and len(word) >= 3 else all(verdicts)


def _is_garbled(word: str) -> bool:
    """Whether it is a string of accents and symbols, such as Ñåâåð."""
    text = _SIGNS.sub("", word)
    if len(set(text)) < 2 or _WESTERN_WORD.fullmatch(text):
        return False
    beyond_ascii = sum(not letter.isascii() for letter in text)
    return beyond_ascii >= 2 and 2 * beyond_ascii >= len(text)


def _detected(words: bytes) -> str | None:
    if len(words) < _ENOUGH_BYTES:
        return None
    from charset_normalizer import from_bytes

    scores = {}
    for page in (*_DETECTED, *_RIVALS):
        match = from_bytes(words, cp_isolation=[page], enable_fallback=False).best()
        scores[page] = match.coherence - match.chaos if match else 0.0
    best, second, *_ = sorted(scores, key=scores.__getitem__, reverse=True)
    is_clear = scores[best] >= max(_LEAST_COHERENCE, scores[second] + _CLEAR_LEAD)
    return best if is_clear and best in _DETECTED else None


def _unknown_page(source: str, words: list[bytes]) -> InputError:
    """The user knows her own script when she sees it, so a word is shown in each page."""
    cause = Text("it is not UTF-8, and its text does not show which encoding it is in")
    if not offered("encoding"):
        return InputError(source, cause, Text("Save it as UTF-8"))
    word, choices = max(words[:20], key=len), []
    for page, script in list(_DETECTED.items())[:4]:
        with suppress(UnicodeError):
            choices.append(
                Text(
                    "{setting} for {script} ({word})",
                    setting=setting("encoding", page),
                    script=script,
                    word=quoted(word.decode(page)),
                )
            )
    return InputError(
        source, cause, Text("Give {what}", what=listed([*choices, Text("another code page")], "or"))
    )
