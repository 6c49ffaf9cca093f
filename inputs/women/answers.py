"""Each woman's age group and children, and the records that do not state them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, Ints, floats, only
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ..ages import age_group_index, is_left_out
from ..errors import InputError, quoted
from ..records.column import Column
from ..records.faults import Faults
from ..records.kinds import MOST_CHILDREN, are_parities
from ..records.roles import Records
from ..records.sexes import is_male

_MOST_UNSTATED = 0.2
_DOUBTFULLY_UNSTATED = 0.02


@dataclass(frozen=True, eq=False)
class Answers:
    used: Bools
    """Of all the records. The other fields have an element for each that is used."""
    age: Ints
    """0 for 15-19."""
    weight: Floats
    born: Floats
    dead: Floats
    notes: list[str]


def children(columns: Sequence[Column], decimal: str | None) -> Floats:
    """The sum of these columns. NaN where one of them holds a code such as 98 or 99, or nothing."""
    counts = []
    for column in columns:
        numbers = column.refuse_unreadable(column.numbers(decimal), "a number", "Use 0 for none")
        counts.append(
            only((numbers >= 0) & (numbers <= MOST_CHILDREN) & (numbers % 1 == 0), numbers)
        )
    return floats(np.sum(counts, axis=0))


def read_answers(records: Records, decimal: str | None) -> Answers:
    first = records.roles["children_born"][0]
    if not are_parities(first.numbers(decimal)):
        cause = f"{quoted(first.name)} does not hold the children of single women"
        remedy = "For a summary table, give totals, and name the women with --column women=NAME"
        raise InputError(records.source, f"no column is named 'women', and {cause}", remedy)
    born, notes = children(records.roles["children_born"], decimal), []
    if "children_dead" in records:
        dead = children(records.roles["children_dead"], decimal)
    else:
        dead = born - children(records.roles["children_surviving"], decimal)
    dead = np.where((born == 0) & np.isnan(dead), 0, dead)  # The childless are not asked.
    age, years = _age_groups(records, decimal)
    women = _women(records, born, notes)
    groups = _groups_asked(age[women], years[women], born[women])
    outside = women & ((age < 0) | (age >= groups))
    if outside.any():
        oldest = 14 + 5 * groups
        notes.append(f"{records.source}: left out {outside.sum():,} women not aged 15 to {oldest}.")

    faults = Faults(records, women & ~outside)
    weight = faults.weights(decimal)
    faults.add("no age", np.isnan(age))
    notes += _unstated_births(records, faults.sound & (age <= 1), born)
    faults.add("children born not stated", np.isnan(born))
    mothers = faults.sound & (born > 0)
    if np.isnan(dead[mothers]).sum() > _MOST_UNSTATED * mothers.sum():
        cause = f"{np.isnan(dead[mothers]).mean():.0%} of the mothers do not state who survives"
        raise InputError(records.source, cause, "If an empty cell means none, fill in 0")
    faults.add("children dead not stated", np.isnan(dead))
    faults.add("more children dead or surviving than born", (dead < 0) | (dead > born))
    notes += faults.notes("women", "Check that each column has the right role")
    used = faults.sound
    if not used.any():
        raise InputError(
            records.source, "it has no women aged 15 to 49", "Check the column of ages"
        )
    return Answers(used, age[used].astype(np.int64), weight[used], born[used], dead[used], notes)


def _age_groups(records: Records, decimal: str | None) -> tuple[Floats, Floats]:
    """Each record's age group, which may lie outside ours, and its age in years if given."""
    if "age" in records:
        column = records["age"]
        remedy = f"For five-year groups, give --column age_group={column.name}"
        years = np.floor(
            column.refuse_unreadable(column.numbers(decimal), "an age in years", remedy)
        )
        return only((years >= 0) & (years < 98), years // 5 - 3), years
    column = records["age_group"]
    named = [-1 if is_left_out(t) and t[0].isdigit() else age_group_index(t) for t in column.texts]
    groups, codes = column.each(named), column.numbers(decimal)
    if 2 * (groups >= 0).sum() < (~np.isnan(codes)).sum():
        # Bare codes are those of DHS and MICS: 1 is 15-19, and there are seven.
        if 10 * (np.isin(codes, range(1, 8))).sum() < 9 * (~np.isnan(codes)).sum():
            cause = "the age groups are neither labelled 15-19 and so on, nor coded 1 to 7"
            remedy = f"Label them; or, if they are years, give --column age={column.name}"
            raise InputError(column.place(0), cause, remedy)
        groups = np.where(np.isin(codes, range(1, 8)), codes - 1, np.where(codes == 0, -1, np.nan))
    column.refuse_unreadable(groups, "an age group", "Use 15-19, 20-24 and so on")
    return groups, np.full(len(groups), np.nan)


def _women(records: Records, born: Floats, notes: list[str]) -> Bools:
    """In person records, the sex that has the children."""
    if "sex" not in records:
        return np.full(len(born), True)
    column, births = records["sex"], np.nan_to_num(born)
    women = is_male(column) == 0
    if births[women].sum() < births.sum() / 3:
        most = column.words[np.bincount(column.codes, births).argmax()]
        women = column.among(frozenset([most]))
    if not women.all():
        shown = column.shown(int(women.argmax()))
        notes.append(
            f"{records.source}: the women are those with {shown} in {column.name}; left out "
            f"{(~women).sum():,} other persons."
        )
    return women


def _groups_asked(age: Floats, years: Floats, born: Floats) -> int:
    """Seven, and each later group that was asked the questions through all its ages."""
    for group in range(CHILDBEARING_GROUPS, len(AGE_GROUPS)):
        answered = (age == group) & (born > 0)
        if 2 * answered.sum() <= (age == group).sum() or years[answered].max() < 19 + 5 * group:
            return group
    return len(AGE_GROUPS)


def _unstated_births(records: Records, young: Bools, born: Floats) -> list[str]:
    """Enumerators often leave the childless blank, which raises the parities of the young."""
    share = np.isnan(born[young]).sum() / max(young.sum(), 1)
    doubt = f"{share:.0%} of the women aged 15 to 24 do not state their children born"
    if share > 0.5:
        cause = f"{doubt}, so childless women are probably lacking"
        remedy = "Fill in 0 for the childless; if the file holds men, give --column sex=NAME"
        raise InputError(records.source, cause, remedy)
    note = (
        f"{records.source}: {doubt}. If they are childless, fill in 0, or the estimates are biased."
    )
    return [note] * int(share > _DOUBTFULLY_UNSTATED)
