"""Telling from its columns what a file holds."""

from typing import Literal

import numpy as np

from .errors import InputError
from .parsing.meanings import meaning_of
from .parsing.phrases import header_of
from .parsing.roles import AGE, BIRTH, CHILD_AGE, CHILDREN_BORN, DEATH, SURVIVAL
from .source import Source

Kind = Literal["births", "counts", "women", "table"]

MOST_CHILDREN = 30
"""Of one woman. Anything above, such as 98 or 99, is a code for a number that was not stated."""
_CODES = (97, 98, 99, 998, 999)
_FEW_RECORDS = 100


def counts_women(source: Source) -> bool:
    """Only a summary table has a column of women, or a second table."""
    return source.second is not None or source.form((("women",),)) is not None


def kind_of(source: Source) -> Kind:
    """Birth histories, counts of children by age, women's records, or else a summary table."""
    if counts_women(source):
        return "table"
    if source.form(BIRTH) and (source.form(SURVIVAL) or source.form(DEATH)):
        return "births"
    if source.form(CHILD_AGE) and all(source.form((form,)) for form in SURVIVAL):
        return "counts"
    if source.form(CHILDREN_BORN) and (source.programme or source.form(AGE)):
        return "table" if not source.is_dhs and _is_summary(source) else "women"
    return "table"


def are_parities(numbers: np.ndarray, frequencies: np.ndarray) -> bool | None:
    """Whether most are one woman's children, and not totals or means. None if none is stated."""
    stated = ~np.isnan(numbers) & ~np.isin(numbers, _CODES)
    small = stated & (numbers <= MOST_CHILDREN) & (numbers % 1 == 0)
    return bool(2 * frequencies[small].sum() > frequencies[stated].sum()) if stated.any() else None


def has_layout(source: Source) -> bool:
    try:
        return bool(source.layout())
    except InputError:
        return False


def _is_summary(source: Source) -> bool:
    """Under other headers, a table shows by its numbers, or by a column that counts women."""
    if source.named.keys() & {"frequency", "age"}:
        return False
    try:
        born = source.sample("children_born")
    except InputError:  # Merged headers can make the rows seem too wide.
        return has_layout(source)
    if not born:  # Or a column is named by its letter, or by several headers.
        return not source.has(source.named.get("children_born", "")) and has_layout(source)
    if are_parities(born.numbers(), born.frequencies) is False:
        return True
    if len(born.codes) >= _FEW_RECORDS and source.guessed.keys() <= {"sex"}:
        return False
    names = [
        name
        for name in filter(None, source.file.names)
        if (meaning := meaning_of([name])).role == "women"
        and meaning.plain
        and "size" not in header_of(name).tags
    ]
    return any((column.numbers() > 2).any() for name in names if (column := source.sample(name)))
