"""Telling from its columns what a file holds."""

from typing import Literal

from .programmes import AGE, BIRTH, CHILD_AGE, CHILDREN_BORN, DEATH, SURVIVAL
from .roles import Source

Kind = Literal["births", "counts", "women", "table"]


def counts_women(source: Source) -> bool:
    """Only a summary table has a column of women."""
    return source.form((("women",),)) is not None


def kind_of(source: Source) -> Kind:
    """Birth histories, counts of children by age, women's records, or else a summary table."""
    if counts_women(source):
        return "table"
    if source.form(BIRTH) and (source.form(SURVIVAL) or source.form(DEATH)):
        return "births"
    if source.form(CHILD_AGE) and all(source.form((form,)) for form in SURVIVAL):
        return "counts"
    if source.form(CHILDREN_BORN) and (source.programme or source.form(AGE)):
        return "women"
    return "table"
