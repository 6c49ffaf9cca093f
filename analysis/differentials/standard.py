"""The standard that gives the expected deaths of the mortality index."""

import math
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag, Survivorship
from ...calc.arrays import Bools
from ...calc.differentials.index import IndexStandard
from ...calc.flags import any_of
from ...calc.indirect.survivorship import GROUPINGS
from ...inputs.errors import InputError
from ...inputs.surfaces import offered, setting
from ...words.text import Text, listed
from ..choices import groups_within
from .settings import IndexSettings


@dataclass(frozen=True, eq=False)
class Yardstick:
    """A standard, with the groups of women to which it is applied."""

    standard: IndexStandard
    grouped_by: str
    counted: Bools
    """For each age group or duration that has a multiplier, whether its women count."""
    flags: Flag


def yardstick(source: str, pooled: Survivorship, sex: str, settings: IndexSettings) -> Yardstick:
    """The standard for the counts of all the women together, as Preston and Haines find it."""
    way = pooled.grouped_by
    _require_fit_coefficients(settings, way)
    if way == "marriage":
        estimates = calc.marriage_duration(
            pooled, family=settings.family, sex=sex, coefficients=settings.coefficients
        )
    else:
        method = calc.trussell if way == "age" else calc.first_birth
        estimates = method(pooled, family=settings.family, sex=sex)
    labels = estimates.age_groups
    wanted = groups_within(setting("ages"), settings.ages, labels) if settings.ages else labels
    counted = np.isin(labels, wanted)
    born = np.where(counted, np.nan_to_num(pooled.children_born[: len(labels)]), 0)
    if not born.any():
        remedy = Text("Check the columns")
        if offered("ages"):
            remedy = Text("Check the columns, and {setting}", setting=setting("ages"))
        raise InputError(source, Text("these women have no children"), remedy)
    lacks_multiplier = (born > 0) & ~(estimates.multiplier > 0)
    if lacks_multiplier.any():
        lacking = [labels[row] for row in np.flatnonzero(lacks_multiplier)]
        cause = Text(
            "the parities by {grouping} give no multiplier for {names}",
            grouping=GROUPINGS[way],
            names=listed(lacking),
        )
        remedy = Text(
            "Check the counts of women, or leave those groups out of {setting}",
            setting=setting("ages"),
        )
        raise InputError(source, cause, remedy)
    fitted = born if settings.level is None else None
    standard = calc.index_standard(estimates, sex=sex, level=settings.level, children_born=fitted)
    if math.isnan(standard.level):
        cause = Text("no {family} life table has this mortality", family=settings.family.title())
        remedy = Text("Choose another family with {setting}", setting=setting("family"))
        if offered("level"):
            remedy = Text(
                "Choose another family with {setting}, or give {other}",
                setting=setting("family"),
                other=setting("level"),
            )
        raise InputError(source, cause, remedy)
    flags = any_of(estimates.flags[counted]) & (Flag.UNUSUAL_PARITIES | Flag.DERIVED_MULTIPLIERS)
    return Yardstick(standard, way, counted, flags)


def _require_fit_coefficients(settings: IndexSettings, way: str) -> None:
    given = settings.coefficients
    if not given:
        return
    if given.grouped_by != "marriage" or way != "marriage":
        cause = Text("the index takes coefficients only for women by duration of marriage")
        remedy = Text("Leave it out")
        if offered("grouped_by"):
            remedy = Text(
                "Leave it out, or give {setting}", setting=setting("grouped_by", "marriage")
            )
        raise InputError(setting("coefficients"), cause, remedy)
    if settings.family not in {family for family, _ in given.rows}:
        remedy = Text("Give their family as {setting}", setting=setting("family"))
        raise InputError(
            setting("coefficients"), Text("none are for {family}", family=settings.family), remedy
        )
