"""The words of the drop-down lists in each language. They are part of the workbooks' format.

Filled workbooks hold these words, so they are not in the catalogue, where a word may be improved.
Never change or remove one.
"""

from collections.abc import Sequence

from ..parsing.words import plain

_LANGUAGES = ("fr", "es", "pt")
_WORDS = {
    "both": ("deux sexes", "ambos sexos", "ambos os sexos"),
    "male": ("masculin", "masculino", "masculino"),
    "female": ("féminin", "femenino", "feminino"),
    "west": ("Ouest", "Oeste", "Oeste"),
    "north": ("Nord", "Norte", "Norte"),
    "south": ("Sud", "Sur", "Sul"),
    "east": ("Est", "Este", "Leste"),
    "general": ("Général", "General", "Geral"),
    "latin-american": ("Amérique latine", "Latinoamericano", "Latino-americana"),
    "chilean": ("Chili", "Chileno", "Chilena"),
    "south-asian": ("Asie du Sud", "Sur de Asia", "Sul-asiática"),
    "far-eastern": ("Extrême-Orient", "Lejano Oriente", "Extremo Oriente"),
    "interpolate": ("interpolation", "interpolación", "interpolação"),
    "logit": ("logit", "logito", "logito"),
    "no": ("non", "no", "não"),
    "yes": ("oui", "sí", "sim"),
}
_CHOICES = {plain(word): choice for choice, words in _WORDS.items() for word in words}


def word_for(choice: str, language: str) -> str:
    """A choice that is no word, such as 20-49, is the same in every language.

    >>> word_for("west", "fr"), word_for("west", "en"), word_for("20-49", "fr")
    ('Ouest', 'west', '20-49')
    """
    if language == "en" or choice not in _WORDS:
        return str(choice)
    return _WORDS[choice][_LANGUAGES.index(language)]


def language_of(texts: Sequence[str]) -> str:
    """The language whose lists have the most of these texts. English wins a tie.

    >>> language_of(["Oeste", "não"]), language_of(["no"]), language_of([])
    ('pt', 'en', 'en')
    """

    def found(language: str) -> int:
        words = {word_for(choice, language).casefold() for choice in _WORDS}
        return sum(text.casefold() in words for text in texts)

    return max(("en", *_LANGUAGES), key=found)


def choice_named(text: str) -> str:
    """The English for a word of any language's list. Any other text is returned as it is.

    >>> choice_named("amerique latine"), choice_named("Sim"), choice_named("Wes")
    ('latin-american', 'yes', 'Wes')
    """
    return _CHOICES.get(plain(text), text)
