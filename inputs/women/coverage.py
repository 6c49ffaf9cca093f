"""Whether the records stand for all women. The indirect methods need the childless too."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats
from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted, remark
from ..formats.column import Column
from ..parsing.headers import header_key
from ..parsing.programmes import DHS_FACTORS, SURVEY_NAMES
from ..parsing.vocabulary import NO, NOT_STATED
from ..records.by_role import Records
from ..source import Choice, Source
from ..surfaces import command
from .answers import Answers

_ENOUGH = 200
"""Among fewer women, any of the doubts could be chance."""
_FIRST_DATE_CODE, _NEARLY_ALL = 9990, 0.99
_HIGHEST_FIRST_PARITY, _ENOUGH_YOUNG = 0.9, 30
"""No population of all women has this mean parity at ages 15-19."""


@dataclass(frozen=True)
class FactorColumns:
    """The places of a DHS file's all-women factors. Each is empty if there is no such column."""

    fitting: Choice
    """The factor that was worked out for this breakdown."""
    other: Choice
    """Another, which shows whether the sample needs one."""
    married: Choice
    """The date of marriage, which may show the same where the file has no factor at all."""
    by: Sequence[str]


def factor_columns(source: Source, parted_by: Sequence[str]) -> FactorColumns:
    """Each survey has its own factors, so parting the surveys is no breakdown."""
    surveys = {header_key(source.named.get("survey", "survey")), *SURVEY_NAMES}
    by = [name for name in parted_by if not set(map(header_key, name.split("+"))) <= surveys]
    fitting = DHS_FACTORS.get(tuple(map(header_key, by)), "")
    present = [name for name in dict.fromkeys(DHS_FACTORS.values()) if source.has(name)]
    others = [name for name in present if name != fitting]
    usual = source.programme.columns.get("marriage_date", ()) if source.programme else ()
    dates = [name for name in usual if source.has(name) and not present]
    return FactorColumns(
        married=source.find(dates[0]) if dates else (),
        fitting=source.find(fitting) if fitting in present else (),
        other=source.find(others[0]) if others else (),
        by=by,
    )


def all_women_factors(
    records: Records, places: FactorColumns, answers: Answers, decimal: str | None
) -> Floats:
    """The women that each record stands for. Those never married are taken to be childless."""
    ever_married = np.full(len(answers.age), False)
    if "ever_married_sample" in records:
        column = records["ever_married_sample"]
        all_women = column.each(word.startswith("all") for word in column.words) == 1
        # Any answer but a plain no counts: a needless refusal is better than a biased estimate.
        all_women |= (column.numbers() == 0) | column.among(NO | NOT_STATED)
        ever_married = ~all_women[answers.used]
    column = records.columns[places.fitting[0]] if places.fitting else None
    other = records.columns[places.other[0]] if places.other else None
    if "all_women_factor" in records:
        column, other = records["all_women_factor"], None
    factors, other_factors = (_factors(one, answers, decimal) for one in (column, other))
    if column is None or not (factors > 0).any() or (other and not (factors > 1).any()):
        if not ever_married.any() and not (other_factors > 1).any():
            return np.ones(len(factors))
        cause = Text(
            "only ever-married women were interviewed, and there is no all-women factor. Without "
            "the childless women, the estimates would be biased"
        )
        if places.by:
            names = listed([quoted(name) for name in places.by])
            cause = Text(
                "only ever-married women were interviewed, and there is no all-women factor for "
                "{names}. Without the childless women, the estimates would be biased",
                names=names,
            )
        remedy = Text("Name the factor with {column}", column=surfaces.column("all_women_factor"))
        if other and (other_factors > 1).any():
            advice = surfaces.column("all_women_factor", other.name)
            remedy = Text(
                "If these groups marry at much the same ages, give {advice}", advice=advice
            )
        raise InputError(
            records.source,
            cause,
            Text(
                "{remedy}, or use {command} on the births", remedy=remedy, command=command("direct")
            ),
        )
    if "ever_married_sample" in records:  # A pooled survey of all women needs no factors.
        factors = np.where(~ever_married & ~(factors > 0), 1, factors)
    if len(wrong := np.flatnonzero(answers.used)[~(factors >= 1)]):
        cause = Text("{value} is not an all-women factor", value=column.shown(wrong[0]))
        raise InputError(
            column.place(wrong[0]), cause, Text("Give 1 or more, or 100 or more, for all")
        )
    return factors


def _factors(column: Column | None, answers: Answers, decimal: str | None) -> Floats:
    if column is None:
        return np.full(len(answers.age), np.nan)
    factors = column.numbers(decimal)[answers.used]
    in_hundredths = (factors[factors > 0] >= 100).all()  # As DHS stores them.
    return factors / 100 if in_hundredths else factors


def coverage_notes(
    records: Records, places: FactorColumns, answers: Answers, factors: Floats
) -> list[str]:
    count, weight = answers.frequency, answers.weight * answers.frequency
    women = weight * factors
    childless = weight * np.where(answers.born > 0, factors - 1, factors)
    if not childless.any():
        cause = Text(
            "every woman has a child, so childless women are lacking and estimates would be biased"
        )
        remedy = Text(
            "Give the file of all women, with 0 for the childless. If the code 1 means none, "
            "subtract 1 in each column of children"
        )
        raise InputError(records.source, cause, remedy)
    by_age, old = np.bincount(answers.age, women, 3), answers.age >= 5
    doubts = []
    if count.sum() >= _ENOUGH:
        advice = surfaces.column("all_women_factor")
        if places.married and (factors == 1).all() and _all_married(records, places, answers):
            doubts.append(
                Text(
                    "every woman has a date of marriage, so childless women are lacking and the "
                    "estimates are biased: give {advice}",
                    advice=advice,
                )
            )
        elif by_age[0] < 0.55 * by_age[2]:
            doubts.append(
                Text(
                    "there are far fewer women aged 15-19 than 25-29. If only the married were "
                    "interviewed, childless women are lacking and the estimates are biased: give "
                    "{advice}",
                    advice=advice,
                )
            )
    if count[old].sum() >= _ENOUGH and childless[old].sum() > women[old].sum() / 3:
        doubts.append(
            Text(
                "more than a third of those over 40 are childless. If the file holds men, give "
                "{column}",
                column=surfaces.column("sex"),
            )
        )
    young = answers.age == 0
    if count[young].sum() >= _ENOUGH_YOUNG:
        parity = (weight * answers.born)[young].sum() / by_age[0]
        if parity > _HIGHEST_FIRST_PARITY:
            doubts.append(
                Text(
                    "women aged 15-19 have {parity:1} children each, which is too many. Check "
                    "that the file has the childless women, and that its codes are the numbers of "
                    "children",
                    parity=parity,
                )
            )
    return [remark(records.source, doubt) for doubt in doubts]


def _all_married(records: Records, places: FactorColumns, answers: Answers) -> bool:
    months = records.columns[places.married[0]].numbers()[answers.used]
    dated = (months > 0) & (months < _FIRST_DATE_CODE)
    return bool(np.average(dated, weights=answers.frequency) > _NEARLY_ALL)
