"""What a birth history tells of each child, and the groups that this allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats, Ints, only
from ..errors import InputError
from ..parsing.headers import header_key
from ..parsing.vocabulary import NO_SCHOOLING
from ..parsing.vocabulary import NOT_STATED as NO_ANSWER
from ..records.by_role import Records
from ..records.groups import NOT_STATED, Grouping, by_band
from ..records.months import read_dates
from ..records.sexes import is_male

FIRST_BIRTH = -1.0
"""The preceding interval of a child who has none."""
FIRST_BIRTH_LABEL = "first birth"


@dataclass(frozen=True)
class Trait:
    needs: str
    """The option that supplies it."""
    cuts: tuple[float, ...] = ()
    aliases: tuple[str, ...] = ()


_MOTHERS_BIRTH, _MOTHER = "--column mother_birth_date=NAME", "--column mother=NAME"
TRAITS = {
    "sex": Trait(
        "--column sex=NAME, for a column with 1 or male for boys and 2 or female for girls; "
        "or --by with the column's own name"
    ),
    "mother_age": Trait(
        _MOTHERS_BIRTH, (20, 30, 40), ("mothers_age", "mother_age_at_birth", "age_at_birth")
    ),
    "mother_current_age": Trait(_MOTHERS_BIRTH, (20, 25, 30, 35, 40, 45)),
    "birth_order": Trait(f"--column birth_order=NAME, or {_MOTHER}", (2, 4, 7), ("order",)),
    "birth_interval": Trait(
        f"--column birth_interval=NAME, or {_MOTHER}",
        (24, 36, 48),
        ("interval", "preceding_interval"),
    ),
    "birth_cohort": Trait("--calendar", aliases=("cohort",)),
}
"""In turn: 1 for boys; years at the birth; years at the survey; from 1; months; the year."""


def trait_named(name: str) -> str | None:
    key = header_key(name)
    return next((own for own, trait in TRAITS.items() if key in (own, *trait.aliases)), None)


def read_traits(
    records: Records, born: Floats, interviewed: Floats, calendar: str | None, decimal: str | None
) -> dict[str, Floats]:
    """For every record, usable or not: a sibling of unknown survival is still a sibling.

    Besides those of TRAITS, ``education`` is 0 for the least schooled mothers and 1 for the rest.
    """
    traits: dict[str, Floats] = {}
    if "sex" in records:
        traits["sex"] = is_male(records["sex"])

    child_age, at_birth = (interviewed - born) / 12, None
    if mother_born := read_dates(records, "mother_birth", calendar):
        at_birth = (born - mother_born.month) / 12
    elif "mother_age_at_birth" in records:
        at_birth = np.floor(records["mother_age_at_birth"].numbers(decimal)) + 0.5
    elif "mother_current_age" in records:
        at_birth = np.floor(records["mother_current_age"].numbers(decimal)) + 0.5 - child_age
    if at_birth is not None:
        at_birth = only((at_birth >= 5) & (at_birth < 60), at_birth)
        traits["mother_age"] = np.floor(at_birth)
        traits["mother_current_age"] = np.floor(at_birth + child_age + 1e-9)

    first, interval = np.zeros(len(born), dtype=bool), np.nan
    mother = records.mothers
    if mother is not None:
        # All the children without a mother share the number 0, and so have no order.
        born, mother = only(mother >= 0, born), mother + 1
        order, interval = _among_siblings(mother, born)
        traits |= {"birth_order": order, "birth_interval": interval}
        first = interval == FIRST_BIRTH
    if "birth_order" in records:
        order = records["birth_order"].numbers(decimal)
        traits["birth_order"] = order = only((order >= 1) & (order <= 30), order)
        if mother is not None:
            # In an extract of recent births, the eldest child seen need not be the first.
            unseen = first & (np.bincount(mother, order == 1)[mother] == 0)
            traits["birth_interval"], first = only(~unseen, interval), first & ~unseen
        first = first | (order == 1)
    if "birth_interval" in records:
        interval = np.floor(records["birth_interval"].numbers(decimal))
        traits["birth_interval"] = np.where(
            first, FIRST_BIRTH, only((interval >= 0) & (interval < 600), interval)
        )
    if "education" in records:
        column = records["education"]
        codes = column.numbers(decimal)
        least = column.among(NO_SCHOOLING) | (codes == np.nanmin([*np.unique(codes), np.inf]))
        traits["education"] = only(least.any() & ~column.among(NO_ANSWER), ~least)
    return {name: values for name, values in traits.items() if not np.isnan(values).all()}


def _among_siblings(mother: Ints, born: Floats) -> tuple[Floats, Floats]:
    """Birth order, and the months since the birth before. Twins share their interval."""
    rank = np.lexsort((born, mother))
    mothers, months, place = mother[rank], born[rank], np.arange(len(rank))
    new_mother = np.diff(mothers, prepend=-1) != 0
    eldest = np.maximum.accumulate(np.where(new_mother, place, 0))
    new_birth = new_mother | (np.diff(months, prepend=np.nan) != 0)
    delivery = np.maximum.accumulate(np.where(new_birth, place, 0))
    order, interval = np.empty(len(rank)), np.empty(len(rank))
    order[rank] = place - eldest + 1
    interval[rank] = np.where(delivery == eldest, FIRST_BIRTH, months - months[delivery - 1])
    dated = np.bincount(mother, np.isnan(born))[mother] == 0
    return only(dated, order), only(dated, interval)


def by_trait(name: str, values: Floats, cuts: Sequence[float]) -> Grouping:
    if name == "sex":
        if cuts:
            raise InputError("--by", "sex has no bands", "Write --by sex")
        return Grouping(
            np.select([values == 1, values == 0], [0, 1], 2), ("male", "female", NOT_STATED)
        )
    cuts = cuts or TRAITS[name].cuts
    if name == "birth_cohort" and not cuts:
        cuts = range(int(np.nanmin(values)) // 5 * 5, int(np.nanmax(values)) + 6, 5)
    bands = by_band(values, cuts, " months" * (name == "birth_interval"))
    labels = list(bands.labels)
    if name == "birth_order" and cuts[0] > 1:
        labels[0] = by_band(values[:0], (1, cuts[0])).labels[1]
    if name == "birth_interval":
        return Grouping(
            np.where(values == FIRST_BIRTH, 0, bands.codes + 1), [FIRST_BIRTH_LABEL, *labels]
        )
    return Grouping(bands.codes, labels)
