"""A column that holds sex, as a code or as a word."""

import numpy as np

from ...calc.arrays import Floats
from .column import Column
from .words import FEMALE, MALE


def is_male(column: Column) -> Floats:
    """1 or 0, and NaN where the value is not understood. Codes are 1 male and 2 female."""
    words = set(column.words)
    # Beside H, for hombre or homem, M is a woman.
    male, female = (
        (MALE | {"h"}, FEMALE | {"m"}) if {"h", "m"} <= words else (MALE | {"m", "h"}, FEMALE)
    )
    if words & male or words & female:
        return column.each(1 if w in male else 0 if w in female else None for w in column.words)
    codes = column.numbers()
    if (codes == 0).sum() > (codes == 2).sum():
        return np.full(len(codes), np.nan)
    return np.select([codes == 1, codes == 2], [1.0, 0.0], np.nan)
