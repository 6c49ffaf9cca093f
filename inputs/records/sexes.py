"""A column that holds sex, as a code or as a word."""

import numpy as np

from ...calc.arrays import Floats
from .column import Column
from .words import FEMALE, MALE, NOT_STATED

_LEAST_SHARE = 0.25
"""Of the records, for a value that is not understood to be the other sex."""


def is_male(column: Column) -> Floats:
    """1 or 0, and NaN where the value is not understood. Codes are 1 male and 2 female."""
    male, female = MALE | {"h", "m"}, FEMALE
    if {"h", "m"} <= set(column.words):  # Beside H, for hombre or homem, M is a woman.
        male, female = MALE | {"h"}, FEMALE | {"m"}
    singular = [word.removesuffix("s") for word in column.words]
    sex = column.each(1 if word in male else 0 if word in female else None for word in singular)
    known = np.unique(sex[~np.isnan(sex)])
    if len(known) == 1:
        unknown = np.isnan(sex) & ~column.among(NOT_STATED)
        other = column.among(frozenset([column.words[np.bincount(column.codes, unknown).argmax()]]))
        if (other & unknown).mean() > _LEAST_SHARE:
            sex[other] = 1 - known[0]
    codes = column.numbers()
    if len(known) or (codes == 0).sum() > (codes == 2).sum():
        return sex
    return np.select([codes == 1, codes == 2], [1.0, 0.0], np.nan)
