"""What a birth history tells of each child, and the groups that this allows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...calc.arrays import Floats, Ints, numbered, only
from ...words.text import Text
from .. import surfaces
from ..errors import InputError, or_else
from ..parsing.headers import header_key
from ..parsing.vocabulary import NO_SCHOOLING
from ..parsing.vocabulary import NOT_STATED as NO_ANSWER
from ..records.by_role import Records
from ..records.groups import NOT_STATED, Grouping, by_band
from ..records.months import read_dates
from ..records.sexes import is_male
from ..surfaces import offered, setting

FIRST_BIRTH = -1.0
"""The preceding interval of a child who has none."""
FIRST_BIRTH_LABEL = "first birth"


@dataclass(frozen=True, kw_only=True)
class Trait:
    roles: tuple[str, ...] = ()
    """Any one of these columns tells it. A trait with none needs only the calendar."""
    cuts: tuple[float, ...] = ()
    """The starts of its usual bands."""
    aliases: tuple[str, ...] = ()

    @property
    def needs(self) -> str:
        """The words for the setting that supplies it."""
        if not self.roles:
            return setting("calendar")
        advice = reduce(or_else, map(surfaces.column, self.roles))
        if self.roles == ("sex",):
            advice = Text(
                "{advice}, for a column with 1 or male for boys and 2 or female for girls",
                advice=advice,
            )
            if offered("by"):
                advice = Text(
                    "{advice}; or {setting} with the column's own name",
                    advice=advice,
                    setting=setting("by"),
                )
        return advice


TRAITS = {
    # 1 for boys, and 0 for girls.
    "sex": Trait(roles=("sex",)),
    # In years, at the birth.
    "mother_age": Trait(
        roles=("mother_birth_date",),
        cuts=(20, 30, 40),
        aliases=("mothers_age", "mother_age_at_birth", "age_at_birth"),
    ),
    # In years, at the survey.
    "mother_current_age": Trait(roles=("mother_birth_date",), cuts=(20, 25, 30, 35, 40, 45)),
    # From 1.
    "birth_order": Trait(roles=("birth_order", "mother"), cuts=(2, 4, 7), aliases=("order",)),
    # In months.
    "birth_interval": Trait(
        roles=("birth_interval", "mother"),
        cuts=(24, 36, 48),
        aliases=("interval", "preceding_interval"),
    ),
    # The year of birth.
    "birth_cohort": Trait(aliases=("cohort",)),
}


def trait_named(name: str) -> str | None:
    key = header_key(name)
    return next((known for known, trait in TRAITS.items() if key in (known, *trait.aliases)), None)


def read_traits(
    records: Records,
    born: Floats,
    interviewed: Floats,
    *,
    mother: Ints | None,
    twins_share_order: bool,
    calendar: str | None,
    decimal: str | None,
) -> dict[str, Floats]:
    """The traits of every record, even unusable: a sibling of unknown survival is still one.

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
    if twins_share_order:
        traits["birth_order"] = _order_of_delivery(records, traits, mother, born)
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


def _order_of_delivery(
    records: Records, traits: Mapping[str, Floats], mother: Ints | None, born: Floats
) -> Floats:
    """Each child gets the birth order of the first child of its delivery, as in DHS-8."""
    place = setting("twins_share_order")
    if "birth_order" not in traits:
        remedy = Text("Give {what}", what=TRAITS["birth_order"].needs)
        raise InputError(place, Text("the file does not tell {name}", name="birth_order"), remedy)
    order = traits["birth_order"]
    if "twin" in records:
        column = records["twin"]
        # An export may have the labels in place of the codes: "single birth", "2nd of multiple".
        labelled = column.each(int(w[0]) if w[:1] in tuple("12345") else 0 for w in column.words)
        turn = np.where(np.isnan(column.numbers()), labelled, column.numbers())
        if (turn == 0).mean() > 0.5 and ((turn == 2).any() or len(column.values) == 1):
            return np.where((turn > 1) & (turn <= order), order - turn + 1, order)
    if mother is None:
        remedy = Text(
            "Give {column}; or {other}, for a column with 0 for a single birth, 1 for a first "
            "twin and 2 for a second",
            column=surfaces.column("mother"),
            other=surfaces.column("twin"),
        )
        raise InputError(place, Text("the file does not tell who are twins"), remedy)
    month = numbered(np.nan_to_num(born))
    delivery = numbered(mother * (month.max() + 1) + month)
    lowest = np.full(delivery.max() + 1, np.nan)
    np.fmin.at(lowest, delivery, order)
    return np.where(np.isnan(born), order, lowest[delivery])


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
            raise InputError(
                setting("by"),
                Text("sex has no bands"),
                Text("Write {setting}", setting=setting("by", "sex")),
            )
        return Grouping(
            np.select([values == 1, values == 0], [0, 1], 2), ("male", "female", NOT_STATED)
        )
    cuts = cuts or TRAITS[name].cuts
    if name == "birth_cohort" and not cuts:
        cuts = range(int(np.nanmin(values)) // 5 * 5, int(np.nanmax(values)) + 6, 5)
    bands = by_band(values, cuts, " months" if name == "birth_interval" else "")
    labels = list(bands.labels)
    if name == "birth_order" and cuts[0] > 1:
        labels[0] = by_band(values[:0], (1, cuts[0])).labels[1]
    if name == "birth_interval":
        return Grouping(
            np.where(values == FIRST_BIRTH, 0, bands.codes + 1), [FIRST_BIRTH_LABEL, *labels]
        )
    return Grouping(bands.codes, labels)
