"""Whether the records stand for all women. The indirect methods need the childless too."""

from collections.abc import Sequence

import numpy as np

from ...calc.arrays import Floats
from .. import surfaces
from ..errors import InputError, listed, quoted
from ..parsing.vocabulary import NO, NOT_STATED
from ..records.by_role import Records
from ..surfaces import command
from .answers import Answers

_ENOUGH = 200
"""Among fewer women, any of the doubts could be chance."""


def all_women_factors(
    records: Records,
    usual: Sequence[int],
    answers: Answers,
    *,
    by: Sequence[str],
    decimal: str | None,
) -> Floats:
    """The women that each record stands for. Those never married are taken to be childless.

    ``usual`` is the place of the DHS factor for this breakdown, if the file has it.
    """
    ever_married = False
    if "ever_married_sample" in records:
        column = records["ever_married_sample"]
        all_women = column.each(word.startswith("all") for word in column.words) == 1
        # Any answer but a plain no counts: a needless refusal is better than a biased estimate.
        all_women |= (column.numbers() == 0) | column.among(NO | NOT_STATED)
        ever_married = not all_women[answers.used].all()
    column = records.columns[usual[0]] if usual else None
    if "all_women_factor" in records:
        column = records["all_women_factor"]
    factors = column.numbers(decimal)[answers.used] if column else np.full(len(answers.age), np.nan)
    if np.isnan(factors).all() or (factors == 0).all():
        if ever_married:
            breakdown = f" for {listed([quoted(name) for name in by])}" if by else ""
            cause = (
                "only ever-married women were interviewed, and there is no all-women "
                f"factor{breakdown}. Without the childless women, the estimates would be biased"
            )
            advice = surfaces.column("all_women_factor")
            remedy = f"Name the factor with {advice}, or use {command('direct')}"
            raise InputError(records.source, cause, remedy)
        return np.ones(len(factors))
    assert column is not None
    factors = factors / (100 if np.nanmin(factors) >= 100 else 1)  # DHS stores hundredths.
    if len(wrong := np.flatnonzero(answers.used)[~(factors >= 1)]):
        cause = f"{column.shown(wrong[0])} is not an all-women factor"
        raise InputError(column.place(wrong[0]), cause, "Give 1 or more, or 100 or more, for all")
    return factors


def coverage_notes(records: Records, answers: Answers, factors: Floats) -> list[str]:
    count, weight = answers.frequency, answers.weight * answers.frequency
    women = weight * factors
    childless = weight * np.where(answers.born > 0, factors - 1, factors)
    if not childless.any():
        cause = (
            "every woman has a child, so childless women are lacking and estimates would be biased"
        )
        remedy = "Give the file of all women, with 0 for the childless"
        raise InputError(records.source, cause, remedy)
    by_age, old = np.bincount(answers.age, women, 3), answers.age >= 5
    doubts = []
    if count.sum() >= _ENOUGH and by_age[0] < 0.55 * by_age[2]:
        doubts.append(
            "there are far fewer women aged 15-19 than 25-29. If only the married were "
            "interviewed, childless women are lacking and the estimates are biased: give "
            f"{surfaces.column('all_women_factor')}"
        )
    if count[old].sum() >= _ENOUGH and childless[old].sum() > women[old].sum() / 3:
        doubts.append(
            "more than a third of those over 40 are childless. If the file holds men, give "
            f"{surfaces.column('sex')}"
        )
    if (count * answers.dead).sum() > (count * answers.born).sum() / 2:
        doubts.append(
            "most children are dead. Check that the surviving and the dead are not swapped"
        )
    return [f"{records.source}: {doubt}." for doubt in doubts]
