"""Columns that count each woman's children, with their codes, labels and blanks."""

import re
from collections.abc import Sequence

import numpy as np

from ...calc.arrays import Bools, Floats, floats, only
from .. import surfaces
from ..errors import InputError, listed, quoted
from ..formats.column import Column
from ..kinds import MOST_CHILDREN, are_parities
from ..parsing.roles import CHILD_COUNT_ROLES
from ..parsing.vocabulary import AND_OR, BLANK, NONE
from ..records.by_role import Records

_NUMBER = re.compile(r"(\d{1,2})(?: ?\+| [^\W\d][^\d]*)")
_OPEN = re.compile(rf"\d+ ?(\+|({AND_OR}) (more|over|plus|mas|mais))")
_FEWEST_ALIKE = 5
"""If fewer records have the same oddity, they are slips and not a way of coding."""


def children(columns: Sequence[Column], decimal: str | None) -> Floats:
    """The sum of these columns. NaN where one of them does not state a count."""
    counts = []
    for column in columns:
        numbers = _stated(column.summary(), decimal)
        possible = (numbers >= 0) & (numbers <= MOST_CHILDREN) & (numbers % 1 == 0)
        counts.append(only(possible, numbers)[column.codes])
    return floats(np.sum(counts, axis=0))


def _stated(column: Column, decimal: str | None) -> Floats:
    numbers = column.numbers(decimal)
    # Beside real zeros, "None" is how Python writes an empty cell.
    none = NONE - {"none"} if (numbers == 0).any() else NONE
    worded = column.each(
        0 if word in none else int(match[1]) if (match := _NUMBER.fullmatch(word)) else None
        for word in column.words
    )
    numbers = np.where(np.isnan(numbers), worded, numbers)
    if not column.labels:
        unread = only(~np.isnan(numbers) | column.among(BLANK), 0)
        column.refuse_unreadable(unread, "a number of children", "Use 0 for none")
        return numbers
    # Where most counts speak for themselves, one that is labelled with words is a code.
    codes = column.each(
        value in column.labels and not re.search(r"\d", word)
        for value, word in zip(column.values, column.words, strict=True)
    )
    small = (numbers > 0) & (numbers <= MOST_CHILDREN)
    spelt_out = 2 * column.count(small & (codes == 1)) > column.count(small)
    return numbers if spelt_out else only((codes == 0) | (numbers == 0), numbers)


def require_parities(records: Records, decimal: str | None) -> None:
    """Refuses the totals or the means of groups, in a table that lacks its column of women."""
    column = records.roles["children_born"][0].summary()
    if not are_parities(_stated(column, decimal), column.frequencies):
        cause = f"{quoted(column.name)} does not hold the children of single women"
        advice = surfaces.column("women")
        remedy = f"For a summary table, give totals, and name the women with {advice}"
        raise InputError(records.source, f"no column is named 'women', and {cause}", remedy)


def children_dead(records: Records, born: Floats, decimal: str | None) -> Floats:
    """The dead, from either column or both. The number is negative where the counts disagree."""
    dead = surviving = np.full(len(born), np.nan)
    if "children_dead" in records:
        dead = children(records.roles["children_dead"], decimal)
    if "children_surviving" in records:
        surviving = children(records.roles["children_surviving"], decimal)
    found = np.where(np.isnan(dead), born - surviving, dead)
    found = np.where(np.abs(born - dead - surviving) > 0, -1, found)
    found = np.where((born == 0) & np.isnan(found), 0, found)  # The childless are not asked.
    for role in ("children_dead", "children_surviving"):
        for column in records.roles.get(role, ()):
            blank = column.among(BLANK) & np.isnan(found) & (born > 0)
            if (
                column.count(blank) >= _FEWEST_ALIKE
                and not (children([column], decimal)[born > 0] == 0).any()
            ):
                cause = (
                    f"{column.count(blank):,} mothers have an empty cell and none has 0, so "
                    "leaving them out would bias the estimates"
                )
                raise InputError(column.place(int(blank.argmax())), cause, "Fill in 0 for none")
    return found


def too_many(records: Records, born: Floats, age: Floats) -> Bools:
    """Who has more than one child for each year from age 12 to the end of her age group."""
    impossible = born > 8 + 5 * age
    young = impossible & (age == 0)
    codes = np.bincount(born[young].astype(np.int64), records.first.frequencies[young], 1)
    if codes.max() >= max(_FEWEST_ALIKE, records.count(age == 0) / 500):
        cause = (
            f"{codes.max():,.0f} women aged 15-19 have {codes.argmax()} children in "
            f"{records.name('children_born')}, so that seems to be a code for not stated"
        )
        raise InputError(records.source, cause, "Recode it as 99, in every count of children")
    return impossible


def open_ended(records: Records) -> list[str]:
    texts = {
        quoted(text)
        for role in CHILD_COUNT_ROLES
        for column in records.roles.get(role, ())
        for text, word in zip(column.texts, column.words, strict=True)
        if _OPEN.match(word)
    }
    note = (
        f"{records.source}: {listed(sorted(texts))} counted as that many children, which "
        "understates the births and misstates the deaths of older women."
    )
    return [note] if texts else []
