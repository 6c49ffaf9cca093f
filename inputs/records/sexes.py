"""A column that holds sex, as a code or as a word."""

import numpy as np

from ...calc.arrays import Floats
from ..formats.column import Column
from ..parsing.sexes import male_and_female_words
from ..parsing.vocabulary import NOT_STATED

_LEAST_SHARE = 0.25
"""A value that is not understood is the other sex if this share of the records has it."""


def is_male(column: Column) -> Floats:
    """1 or 0, and NaN where the value is not understood. Codes are 1 male and 2 female."""
    male, female = male_and_female_words(column.words)
    singular = [word.removesuffix("s") for word in column.words]
    sex = column.each(1 if word in male else 0 if word in female else None for word in singular)
    known = np.unique(sex[~np.isnan(sex)])
    if len(known) == 1:
        unknown = np.isnan(sex) & ~column.among(NOT_STATED)
        commonest = np.bincount(column.codes, unknown * column.frequencies).argmax()
        other = column.among(frozenset([column.words[commonest]]))
        if column.count(other & unknown) > _LEAST_SHARE * column.frequencies.sum():
            sex[other] = 1 - known[0]
    codes = column.numbers()
    if len(known) or column.count(codes == 0) > column.count(codes == 2):
        return sex
    return np.select([codes == 1, codes == 2], [1.0, 0.0], np.nan)
