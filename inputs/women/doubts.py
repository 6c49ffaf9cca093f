"""Answers that are each possible, but that no real women would give together."""

import numpy as np

from ...calc.arrays import Bools
from ...words.text import Text, joined, listed
from .. import surfaces
from ..errors import InputError, quoted, remark
from ..parsing.headers import header_key
from ..parsing.roles import CHILD_COUNT_ROLES
from ..records.by_role import Records
from ..records.surveys import Surveys
from .answers import Answers
from .counts import open_ended

_ENOUGH = 50
"""Among fewer women, any of the doubts could be chance."""
_DEATHS_MISSED = 5
"""If so many deaths are expected, chance gives none in under 1% of samples."""
_MOST_YOUNG_MOTHERS = 0.4
"""A larger share of mothers at ages 15-19 is rare, and supports another doubt."""
_MANY_BIRTHS = 2_000
_MOST_REPEATED = 0.1


def answer_doubts(records: Records, answers: Answers, surveys: Surveys) -> list[str]:
    """Refuses codes that cannot be the counts, and warns of what is only unlikely."""
    doubts = [
        _shifted_codes(records, answers),
        _top_code(records, answers),
        _falling_parities(records, answers),
        _odd_deaths(answers),
        _repeated_women(records, answers, surveys),
    ]
    return [remark(records.source, doubt) for doubt in doubts if doubt]


def _count(answers: Answers, among: Bools) -> float:
    return float(answers.frequency[among].sum())


def _shifted_codes(records: Records, answers: Answers) -> str:
    """Where code 1 means no children, the mothers of one child never seem to lose it."""
    born, dead, frequency = answers.born, answers.dead, answers.frequency
    names = [column.name for role in CHILD_COUNT_ROLES for column in records.roles.get(role, ())]
    remedy = Text(
        "If 1 means none, as in IPUMS USA, subtract 1 from each code above 0 in {names}, or give "
        "a Stata or SPSS file that has the labels",
        names=listed([*map(quoted, dict.fromkeys(names))]),
    )
    if _count(answers, born > 0) >= _ENOUGH and (dead[born > 0] > 0).all():
        cause = Text(
            "every mother has lost a child, so the codes cannot be the numbers of children"
        )
        remedy = Text(
            "If 1 means none in a column of children, subtract 1 from each code above 0 in it"
        )
        raise InputError(records.source, cause, remedy)
    one, more = born == 1, born > 1
    if dead[one].any() or not more.any():
        return ""
    risk = (frequency * dead)[more].sum() / (frequency * born)[more].sum()
    if (expected := risk * _count(answers, one)) < _DEATHS_MISSED:
        return ""
    cause = Text(
        "none of the {count:n} women with 1 in {name} has lost that child, where about "
        "{expected:n} would have, so the codes do not seem to be the numbers of children",
        count=_count(answers, one),
        name=records.name("children_born"),
        expected=expected,
    )
    young = answers.age == 0
    too_early = _count(answers, young & (born > 0)) > _MOST_YOUNG_MOTHERS * _count(answers, young)
    named_as_in_ipums = header_key(records.name("children_born")) == "chborn"
    if too_early or (named_as_in_ipums and expected >= 2 * _DEATHS_MISSED):
        raise InputError(records.source, cause, remedy)
    return joined([cause, remedy], ". ")


def _top_code(records: Records, answers: Answers) -> str:
    """Real families thin out towards the largest."""
    top = answers.born.max()
    at_top, below = (_count(answers, answers.born == count) for count in (top, top - 1))
    if top < 3 or at_top < 20 or at_top - below < 3 * np.sqrt(at_top + below):
        return ""
    if open_ended(records):
        return ""
    return Text(
        "{count:n} women have {top:0} children, {below:n} have {one_fewer:0}, and none has more. "
        "If {top:0} means that many or more, the estimates from older women are biased. If it "
        "means not stated, recode it as 99",
        count=at_top,
        top=top,
        below=below,
        one_fewer=top - 1,
    )


def _falling_parities(records: Records, answers: Answers) -> str:
    means = []
    for among in (answers.age == 1, (answers.age >= 4) & (answers.age <= 6)):
        if _count(answers, among) < _ENOUGH:
            return ""
        weight = (answers.weight * answers.frequency)[among]
        means.append(np.average(answers.born[among], weights=weight))
    if means[1] > means[0]:
        return ""
    return Text(
        "women aged 35 to 49 have no more children than those aged 20 to 24, so {name} does not "
        "seem to count all the children ever born. Name the column that does with {column}",
        name=records.name("children_born"),
        column=surfaces.column("children_born"),
    )


def _odd_deaths(answers: Answers) -> str:
    born, dead = ((answers.frequency * count).sum() for count in (answers.born, answers.dead))
    if dead > born / 2:
        return Text("most children are dead. Check that the surviving and the dead are not swapped")
    if dead == 0 and born >= _MANY_BIRTHS:
        return Text(
            "none of {born:n} children has died. Check that the column of children born does not "
            "count the living alone",
            born=born,
        )
    return ""


def _repeated_women(records: Records, answers: Answers, surveys: Surveys) -> str:
    if records.mothers is None:
        return ""
    women = surveys.apart(records.mothers)[answers.used]
    women = women[women >= 0]
    repeats = len(women) - np.count_nonzero(np.bincount(women))
    if len(women) < _ENOUGH or repeats <= _MOST_REPEATED * len(women):
        return ""
    return Text(
        "{repeats:n} records repeat another's {name}. If a woman has a row for each child, the "
        "estimates are biased: keep one row for each woman. If surveys are pooled, name the "
        "column that parts them with {column}",
        repeats=repeats,
        name=records.name("mother"),
        column=surfaces.column("survey"),
    )
