"""Each woman's children born and dead, and the counts that cannot be true."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...calc.arrays import Bools, Floats, only
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted
from ..formats.column import Column
from ..kinds import are_parities
from ..parsing.roles import CHILD_COUNT_ROLES
from ..parsing.vocabulary import AND_OR
from ..records.by_role import Records
from .coding import FEWEST_ALIKE, Coding

Counted = Mapping[str, Sequence[Column]]
"""The columns that fill the roles of children born, surviving and dead."""

_OPEN = re.compile(rf"(\d+ \()?\d+ ?(\+|({AND_OR}) (more|over|plus|mas|mais))")
_LOWEST_CODE = 7
"""No questionnaire has a smaller code for not stated."""


def require_parities(records: Records, coding: Coding) -> None:
    """Refuses the totals or the means of groups, in a table that lacks its column of women."""
    column = records.roles["children_born"][0].summary()
    if not are_parities(coding.stated(column), column.frequencies):
        cause = Text(
            "no column is named 'women', and {name} does not hold the children of single women",
            name=quoted(column.name),
        )
        advice = surfaces.column("women")
        remedy = Text(
            "For a summary table, give totals, and name the women with {advice}", advice=advice
        )
        raise InputError(records.source, cause, remedy)


def children_dead(counted: Counted, born: Floats, coding: Coding, notes: list[str]) -> Floats:
    """The dead, from either column or both. The number is negative where the counts disagree."""
    dead = surviving = np.full(len(born), np.nan)
    if "children_dead" in counted:
        dead = sum(_dead_in(column, born, coding, notes) for column in counted["children_dead"])
    if "children_surviving" in counted:
        surviving = coding.children(counted["children_surviving"])
    found = np.where(np.isnan(dead), born - surviving, dead)
    found = np.where(np.abs(born - dead - surviving) > 0, -1, found)
    found = np.where((born == 0) & np.isnan(found), 0, found)  # The childless are not asked.
    silent = np.isnan(found) & (born > 0)
    for role in ("children_dead", "children_surviving"):
        for column in counted.get(role, ()) if silent.any() else ():
            blank = coding.is_empty(column) & silent
            if (
                column.count(blank) >= FEWEST_ALIKE
                and not (coding.children([column])[born > 0] == 0).any()
            ):
                cause = Text(
                    "{count:n} mothers have an empty cell and none has 0, so leaving them out "
                    "would bias the estimates",
                    count=column.count(blank),
                )
                remedy = Text("Fill in 0 for none, or 99 for not stated")
                raise InputError(column.place(int(blank.argmax())), cause, remedy)
    return found


def _dead_in(column: Column, born: Floats, coding: Coding, notes: list[str]) -> Floats:
    """A code such as 9 shows among small families, and would pass for deaths in large ones."""
    dead = coding.children([column])
    excess = dead > born
    for code in _codes(dead[excess], column.frequencies[excess], FEWEST_ALIKE):
        notes.append(
            Text(
                "{place}: {code} was taken for a code for not stated, because many women who have "
                "it bore fewer children.",
                place=column.place(int((excess & (dead == code)).argmax())),
                code=code,
            )
        )
        dead = only(dead != code, dead)
    return dead


def _codes(counts: Floats, frequencies: Floats, fewest: float) -> list[int]:
    """The large counts that are far more common than those just below them."""
    women = np.bincount(counts.astype(np.intp), frequencies)
    codes: list[int] = []
    for count in range(_LOWEST_CODE, len(women)):
        stands_out = count - 1 in codes or women[count] > 3 * women[count - 1]
        if women[count] >= fewest and stands_out:
            codes.append(count)
    return codes


def too_many(records: Records, born: Floats, age: Floats) -> Bools:
    """Who has more than one child for each year from age 12 to the end of her age group."""
    young = (age == 0) & ~np.isnan(born)
    fewest = max(FEWEST_ALIKE, records.count(age == 0) / 500)
    if codes := _codes(born[young], records.first.frequencies[young], fewest):
        cause = Text(
            "{count:n} women aged 15-19 have {names} children in {name}, so that seems to be a "
            "code for not stated",
            count=records.count(young & np.isin(born, codes)),
            names=listed([*map(str, codes)], "or"),
            name=records.name("children_born"),
        )
        raise InputError(records.source, cause, Text("Recode it as 99, in every count of children"))
    return born > 8 + 5 * age


def open_ended(records: Records) -> list[str]:
    texts = {
        quoted(text)
        for role in CHILD_COUNT_ROLES
        for column in records.roles.get(role, ())
        for text, word in zip(column.texts, column.words, strict=True)
        if _OPEN.match(word)
    }
    note = Text(
        "{source}: {names} counted as that many children, which understates the births and "
        "misstates the deaths of older women.",
        source=records.source,
        names=listed(sorted(texts)),
    )
    return [note] if texts else []
