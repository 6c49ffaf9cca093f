"""The words for a sex."""

from collections.abc import Sequence

from ...calc.lifetables.models import SEXES
from ...words.text import Text
from ..errors import choose
from ..grid import cell_text
from .phrases import header_of
from .vocabulary import BOTH_SEXES, FEMALE, MALE
from .words import plain

CHILDREN = {"both": Text("both sexes"), "male": Text("boys"), "female": Text("girls")}


def read_sex(place: str, value: object) -> str:
    text = cell_text(value)
    return choose(place, sexes_named([text])[text] or text, SEXES)


def sexes_named(labels: Sequence[str]) -> dict[str, str | None]:
    """For the labels of a table's column: male, female or both, and None for any other.

    >>> list(sexes_named(["H", "M", "Ambos sexos"]).values())
    ['male', 'female', 'both']
    """
    words = [plain(label) for label in labels]
    male, female = male_and_female_words(words)
    named = (
        dict.fromkeys(BOTH_SEXES, "both")
        | dict.fromkeys(male, "male")
        | dict.fromkeys(female, "female")
    )
    return {
        label: named.get(word) or named.get(word.removesuffix("s")) or _in_a_phrase(label)
        for label, word in zip(labels, words, strict=True)
    }


def _in_a_phrase(label: str) -> str | None:
    """The sex in a label such as 'Male children' or 'Daughters'."""
    header = header_of(label)
    tags = {tag.replace("feminine", "female") for tag in header.tags} - {"children", "sex"}
    is_one = len(tags) == 1 and tags < {"male", "female", "both"}
    return tags.pop() if is_one and not header.rest else None


def male_and_female_words(words: Sequence[str]) -> tuple[frozenset[str], frozenset[str]]:
    """Beside H, for hombre or homem, M is a woman."""
    return (MALE | {"h"}, FEMALE | {"m"}) if "h" in words else (MALE | {"m"}, FEMALE)
