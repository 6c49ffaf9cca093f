"""Telling from its columns what a file holds."""

from typing import Literal

import numpy as np

from .programmes import AGE, BIRTH, CHILD_AGE, CHILDREN_BORN, DEATH, SURVIVAL
from .roles import Source

MOST_CHILDREN = 30
"""Of one woman. Anything above, such as 98 or 99, is a code for a number that was not stated."""

Kind = Literal["births", "counts", "women", "table"]


def kind_of(source: Source) -> Kind:
    """Birth histories, counts of children by age, women's records, or else a summary table."""
    if source.form((("women",),)):
        return "table"
    if source.form(BIRTH) and (source.form(SURVIVAL) or source.form(DEATH)):
        return "births"
    if source.form(CHILD_AGE) and all(source.form((form,)) for form in SURVIVAL):
        return "counts"
    if source.form(CHILDREN_BORN) and (source.programme or source.form(AGE)):
        return "women"
    return "table"


def are_parities(numbers: np.ndarray) -> bool:
    """Whether these can be the children of single women, and not the totals or means of groups."""
    stated = numbers[~np.isnan(numbers) & ~np.isin(numbers, (97, 98, 99, 998, 999))]
    return 2 * ((stated <= MOST_CHILDREN) & (stated % 1 == 0)).sum() > len(stated)
