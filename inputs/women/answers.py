"""Each woman's age group and children, and the records that do not state them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, Ints, floats, only, ratio
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.quality.unstated import WORTH_CORRECTING
from ...words.text import Text, joined, listed
from .. import surfaces
from ..errors import InputError, or_else, remark
from ..formats.tally import FIRST_AGE_CODE
from ..parsing.ages import age_group_index, interval_span, is_left_out
from ..parsing.roles import CHILDREN_LOST, roles_of
from ..records.by_role import Records
from ..records.faults import Faults
from ..records.sexes import is_male
from ..summary.unstated import childless_advice, taken_for_childless
from ..surfaces import offered, setting
from .coding import Coding
from .counts import Counted, children_dead, open_ended, require_parities, too_many

_MOST_UNSTATED = 0.2
_MOST_NEVER_MARRIED, _ENOUGH = 0.4, 20
"""The share of an age group after 35, and the women among whom it is judged."""


@dataclass(frozen=True, eq=False)
class Answers:
    used: Bools
    """Which records are used. The other fields have an element for each of those."""
    age: Ints
    """0 for 15-19."""
    weight: Floats
    frequency: Floats
    """How many women each stands for."""
    born: Floats
    dead: Floats
    of_sex: Mapping[str, list[Floats]]
    """The children born and dead of each sex that could be counted."""
    notes: list[str]


def read_answers(
    records: Records,
    coding: Coding,
    not_stated: str | None,
    by_sex: Mapping[str, Counted],
    *,
    needs_sexes: bool,
) -> Answers:
    """A woman who does not state each sex is left out only if the caller ``needs_sexes``."""
    require_parities(records, coding)
    decimal = coding.decimal
    born, notes = coding.children(records.roles["children_born"]), open_ended(records)
    dead = children_dead(records.roles, born, coding, notes)
    age, years = _age_groups(records, decimal)
    women = _women(records, born, notes)
    groups = _groups_asked(records, only(women, age), years, born)
    outside = women & ((age < 0) | (age >= groups))
    if outside.any():
        oldest = 14 + 5 * groups
        if records.request and records.request.ages is not None:
            notes.append(
                Text(
                    "{source}: left out the women not aged 15 to {oldest}.",
                    source=records.source,
                    oldest=oldest,
                )
            )
        else:
            notes.append(
                Text(
                    "{source}: left out {count:n} women not aged 15 to {oldest}.",
                    source=records.source,
                    count=records.count(outside),
                    oldest=oldest,
                )
            )

    faults = Faults(records, women & ~outside)
    weight = faults.weights(decimal)
    faults.add(Text("with no age"), np.isnan(age))
    frequency = records.first.frequencies
    if not_stated != "omit":
        never = _never_asked(records, coding, only(faults.sound, age), notes)
        born, dead = (np.where(never, 0, count) for count in (born, dead))
    if not_stated in ("childless", "el-badry"):
        share, note = _childless(
            records, only(faults.sound, age), born, weight, rule=not_stated, coding=coding
        )
        born, dead = (np.where(share > 0, 0, count) for count in (born, dead))
        frequency = frequency * np.where(share > 0, share, 1)
        if note:
            notes.append(remark(records.source, note))
    notes += _unstated_births(records, faults.sound & (age <= 1), born, not_stated)
    faults.add(Text("with children born not stated"), np.isnan(born))
    possible_age = only(faults.sound, age)
    faults.add(
        Text("with more children than her age allows"), too_many(records, born, possible_age)
    )
    mothers = faults.sound & (born > 0)
    silent = records.count(mothers & np.isnan(dead)) / max(records.count(mothers), 1)
    if silent > _MOST_UNSTATED:
        cause = Text("{share:%0} of the mothers do not state who survives", share=silent)
        raise InputError(
            records.source, cause, Text("If an empty cell means none, fill in 0 there")
        )
    faults.add(Text("with children dead not stated"), np.isnan(dead))
    faults.add(
        Text("with children dead and surviving that contradict those born"),
        (dead < 0) | (dead > born),
    )
    of_sex, unstated = _each_sex(by_sex, coding, born, dead)
    if needs_sexes:
        _require_sexes(records, by_sex, mothers=faults.sound & (born > 0), unstated=unstated)
        faults.add(Text("with sons and daughters that are not stated or do not add up"), unstated)
    elif many := records.count(faults.sound & unstated):
        of_sex = {}
        notes.append(
            Text(
                "{source}: boys and girls are not shown apart, as the sons and daughters are not "
                "stated or do not add up in {count:n} of the records. To leave those women out, "
                "give {setting}.",
                source=records.source,
                count=many,
                setting=setting("by", "sex"),
            )
        )
    notes += faults.notes(Text("women"), Text("Check that each column has the right role"))
    used = faults.sound
    if not used.any():
        raise InputError(
            records.source, Text("it has no women aged 15 to 49"), Text("Check the column of ages")
        )
    return Answers(
        used=used,
        age=age[used].astype(np.intp),
        weight=weight[used],
        frequency=frequency[used],
        born=born[used],
        dead=dead[used],
        of_sex={sex: [count[used] for count in counts] for sex, counts in of_sex.items()},
        notes=notes,
    )


def _never_asked(records: Records, coding: Coding, age: Floats, notes: list[str]) -> Bools:
    """The women who are marked as not asked. Many censuses ask only those who have married."""
    counted = ~np.isnan(age)
    never = counted & np.all([*map(coding.not_asked, records.roles["children_born"])], axis=0)
    if not never.any():
        return never
    name = records.name("children_born")
    for group in range(4, CHILDBEARING_GROUPS):
        women, unasked = records.count(age == group), records.count(never & (age == group))
        if women >= _ENOUGH and unasked > _MOST_NEVER_MARRIED * women:
            cause = Text(
                "{share:%0} of those aged {ages} were not asked {name}, which is too many to be "
                "the women who never married",
                share=unasked / women,
                ages=AGE_GROUPS[group],
                name=name,
            )
            remedy = Text(
                "If the file holds men, give {column}. Otherwise remove the households or the "
                "ages that were not asked",
                column=surfaces.column("sex"),
            )
            raise InputError(records.source, cause, remedy)
    note = Text(
        "{source}: {count:n} women who were not asked {name} were counted as childless, as is "
        "usual where only those who have married are asked.",
        source=records.source,
        count=records.count(never),
        name=name,
    )
    if offered("not_stated"):
        note = joined(
            [
                note,
                Text("To leave them out, give {setting}.", setting=setting("not_stated", "omit")),
            ]
        )
    notes.append(note)
    return never


def _each_sex(
    by_sex: Mapping[str, Counted], coding: Coding, born: Floats, dead: Floats
) -> tuple[dict[str, list[Floats]], Bools]:
    """Each sex's children born and dead, and the women for whom they do not make the totals."""
    of_sex, unstated = {}, np.full(len(born), False)
    for sex, counted in by_sex.items():
        sex_born = np.where(born == 0, 0, coding.children(counted["children_born"]))
        if "children_dead" in counted:
            sex_dead = coding.children(counted["children_dead"])
        else:
            sex_dead = sex_born - coding.children(counted["children_surviving"])
        sex_dead = np.where((sex_born == 0) | (dead == 0), 0, sex_dead)
        of_sex[sex] = [sex_born, sex_dead]
        unstated |= ~((sex_dead >= 0) & (sex_dead <= sex_born))
    if of_sex:
        unstated |= (np.sum([*of_sex.values()], axis=0) != [born, dead]).any(axis=0)
    return of_sex, unstated


def _require_sexes(
    records: Records, by_sex: Mapping[str, Counted], *, mothers: Bools, unstated: Bools
) -> None:
    share = records.count(mothers & unstated) / max(records.count(mothers), 1)
    if share > _MOST_UNSTATED:
        names = ["+".join(c.name for c in roles["children_born"]) for roles in by_sex.values()]
        cause = Text(
            "for {share:%0} of the mothers, the sons and daughters in {names} are not stated, or "
            "do not add up to {name} and its deaths",
            share=share,
            names=listed(names),
            name=records.name("children_born"),
        )
        remedy = Text(
            "Leave out {setting} and {other}", setting=setting("sex"), other=setting("by", "sex")
        )
        if offered("column"):
            remedy = or_else(
                remedy,
                Text(
                    "name the columns of one sex's children with {setting}",
                    setting=setting("column"),
                ),
            )
        raise InputError(records.source, cause, remedy)


def _age_groups(records: Records, decimal: str | None) -> tuple[Floats, Floats]:
    """Each record's age group, which may lie outside ours, and its age in years if given."""
    if "age" in records:
        column = records["age"]
        remedy = Text(
            "For five-year groups, give {column}", column=surfaces.column("age_group", column.name)
        )
        each = column.summary()
        years = np.floor(
            each.refuse_unreadable(each.numbers(decimal), Text("an age in years"), remedy)
        )
        groups = only((years >= 0) & (years < FIRST_AGE_CODE), years // 5 - 3)
        return groups[column.codes], years[column.codes]
    column = records["age_group"]
    groups, codes = column.each(map(_labelled_group, column.texts)), column.numbers(decimal)
    if not (groups >= 0).any() and not np.isnan(codes).all():
        # Bare codes are those of DHS and MICS: 1 is 15-19, and there are seven.
        others = (codes > 7) & (codes < 97)
        if 100 * column.count(others) > column.frequencies.sum() or any(
            re.search(r"\d\D+\d", t) for t in column.labels.values()
        ):
            cause = Text("the age groups are neither labelled 15-19 and so on, nor coded 1 to 7")
            remedy = Text(
                "Label them; or, if they are years, give {column}",
                column=surfaces.column("age", column.name),
            )
            raise InputError(column.place(int(others.argmax())), cause, remedy)
        groups = np.where(np.isin(codes, range(1, 8)), codes - 1, np.where(codes == 0, -1, np.nan))
    column.refuse_unreadable(groups, Text("an age group"), Text("Use 15-19, 20-24 and so on"))
    return groups, np.full(len(groups), np.nan)


def _labelled_group(label: str) -> int | None:
    """The age group by the numbers in its label, in any language. -1 lies outside our groups.

    >>> [_labelled_group(label) for label in ("De 20 a 24 años", "12-14 ans", "50+", "20")]
    [1, -1, -1, None]
    """
    ages = interval_span(label) or [int(number) for number in re.findall(r"\d+", label)][-2:]
    if len(ages) == 2:
        group = "{}-{}".format(*ages)
        return -1 if is_left_out(group) else age_group_index(group)
    is_open = len(ages) == 1 and not label.isdecimal() and (ages[0] <= 15 or ages[0] >= 50)
    return -1 if is_open else None


def _women(records: Records, born: Floats, notes: list[str]) -> Bools:
    """Which records are women's. In person records, that is the sex that has the children."""
    if "sex" not in records:
        return np.full(len(born), True)
    column, births = records["sex"], np.nan_to_num(born) * records.first.frequencies
    women = (is_male(column.summary()) == 0)[column.codes]
    if births[women].sum() < births.sum() / 3:
        most = column.words[np.bincount(column.codes, births).argmax()]
        women = column.among(frozenset([most]))
    uncounted = records.request and records.request.men
    if uncounted or not women.all():
        shown = column.shown(int(women.argmax()))
        if uncounted:
            note = Text(
                "the women are those with {value} in {name}; left out all other persons",
                value=shown,
                name=column.name,
            )
        else:
            note = Text(
                "the women are those with {value} in {name}; left out {count:n} other persons",
                value=shown,
                name=column.name,
                count=records.count(~women),
            )
        notes.append(remark(records.source, note))
    return women


def _groups_asked(records: Records, age: Floats, years: Floats, born: Floats) -> int:
    """The number of age groups: seven, and each later one that was asked at all its ages."""
    count = records.first.frequencies
    for group in range(CHILDBEARING_GROUPS, len(AGE_GROUPS)):
        women = np.flatnonzero(age == group)
        mothers = women[born[women] > 0]
        if 2 * count[mothers].sum() <= count[women].sum() or years[mothers].max() < 19 + 5 * group:
            return group
    return len(AGE_GROUPS)


def _childless(
    records: Records, age: Floats, born: Floats, weight: Floats, *, rule: str, coding: Coding
) -> tuple[Floats, str]:
    """For each record that does not state her children, the share that is taken to have none."""
    counted = ~np.isnan(age)
    lost = [column for role in roles_of((CHILDREN_LOST,)) for column in records.roles.get(role, ())]
    unstated = counted & np.isnan(born)
    for column in lost:
        unstated &= ~(coding.children([column]) > 0)
    row, women = np.where(counted, age, 0).astype(np.intp), weight * records.first.frequencies
    everyone, childless, not_stated = [
        floats(np.bincount(row[among], women[among], len(AGE_GROUPS)))
        for among in (counted, counted & (born == 0), unstated)
    ]
    moved, note = taken_for_childless(
        records.source, rule, women=everyone, childless=childless, not_stated=not_stated
    )
    return np.where(unstated, ratio(moved, not_stated)[row], 0), note


def _unstated_births(records: Records, young: Bools, born: Floats, rule: str | None) -> list[str]:
    """Enumerators often leave the childless blank, which raises the parities of the young."""
    share = records.count(young & np.isnan(born)) / max(records.count(young), 1)
    doubt = Text(
        "{share:%0} of the women aged 15 to 24 do not state their children born", share=share
    )
    if share > 0.5:
        cause = Text("{doubt}, so childless women are probably lacking", doubt=doubt)
        remedy = Text("Fill in 0 for the childless")
        if offered("not_stated"):
            remedy = Text(
                "Fill in 0 for the childless, or give {setting}",
                setting=setting("not_stated", "childless"),
            )
        remedy = Text(
            "{remedy}; if the file holds men, give {column}",
            remedy=remedy,
            column=surfaces.column("sex"),
        )
        raise InputError(records.source, cause, remedy)
    if share <= WORTH_CORRECTING or rule is not None:
        return []
    return [
        Text(
            "{source}: {doubt}. If they are childless, the estimates are biased: {advice}.",
            source=records.source,
            doubt=doubt,
            advice=childless_advice(),
        )
    ]
