"""A column that holds sex, as a code or as a word."""

from collections.abc import Sequence

import numpy as np

from ...calc.arrays import Floats
from ..layouts.vocabulary import header_of
from .column import Column
from .words import FEMALE, MALE, NOT_STATED, TOTAL, plain

_BOTH = TOTAL | {"ambos sexos", "ambos os sexos", "deux sexes", "les deux sexes"}
_LEAST_SHARE = 0.25
"""Of the records, for a value that is not understood to be the other sex."""


def sexes_named(labels: Sequence[str]) -> dict[str, str | None]:
    """For the labels of a table's column: male, female or both, and None for any other.

    >>> list(sexes_named(["H", "M", "Ambos sexos"]).values())
    ['male', 'female', 'both']
    """
    words = [plain(label) for label in labels]
    male, female = _words_for(words)
    named = (
        dict.fromkeys(_BOTH, "both") | dict.fromkeys(male, "male") | dict.fromkeys(female, "female")
    )
    return {
        label: named.get(word) or named.get(word.removesuffix("s")) or _in_a_phrase(label)
        for label, word in zip(labels, words, strict=True)
    }


def _in_a_phrase(label: str) -> str | None:
    """Such as 'Male children' or 'Daughters'."""
    header = header_of(label)
    tags = {tag.replace("feminine", "female") for tag in header.tags} - {"children", "sex"}
    is_one = len(tags) == 1 and tags < {"male", "female", "both"}
    return tags.pop() if is_one and not header.rest else None


def _words_for(words: Sequence[str]) -> tuple[frozenset[str], frozenset[str]]:
    """Beside H, for hombre or homem, M is a woman."""
    return (MALE | {"h"}, FEMALE | {"m"}) if "h" in words else (MALE | {"m"}, FEMALE)


def is_male(column: Column) -> Floats:
    """1 or 0, and NaN where the value is not understood. Codes are 1 male and 2 female."""
    male, female = _words_for(column.words)
    singular = [word.removesuffix("s") for word in column.words]
    sex = column.each(1 if word in male else 0 if word in female else None for word in singular)
    known = np.unique(sex[~np.isnan(sex)])
    if len(known) == 1:
        unknown = np.isnan(sex) & ~column.among(NOT_STATED)
        other = column.among(
            frozenset(
                [column.words[np.bincount(column.codes, unknown * column.frequencies).argmax()]]
            )
        )
        if column.count(other & unknown) > _LEAST_SHARE * column.frequencies.sum():
            sex[other] = 1 - known[0]
    codes = column.numbers()
    if len(known) or column.count(codes == 0) > column.count(codes == 2):
        return sex
    return np.select([codes == 1, codes == 2], [1.0, 0.0], np.nan)
