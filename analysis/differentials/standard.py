"""The analyst's choices for the index, and the standard that they give."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import calc
from ...calc import Coefficients, Flag, Survivorship
from ...calc.arrays import Bools
from ...calc.differentials.index import LEVELS, IndexStandard
from ...calc.flags import any_of
from ...calc.indirect.survivorship import GROUPINGS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import Dataset, Women
from ...inputs.errors import InputError, choose, listed
from ...inputs.surfaces import offered, setting
from ..choices import groups_within, require_between, require_design_effect


@dataclass(frozen=True, kw_only=True)
class IndexSettings:
    """The options of ``childmort index`` of the same names."""

    family: str = "west"
    level: float | None = None
    """None fits the level at which the index of all the women is 1. The book's is 13."""
    ages: str | None = None
    """Such as "20-49", or by duration "0-14". None is all that have a multiplier."""
    coefficients: Coefficients | None = None
    design_effect: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "family", choose(setting("family"), self.family, COALE_DEMENY_FAMILIES)
        )
        require_between("level", self.level, *LEVELS)
        require_design_effect(self.design_effect)


@dataclass(frozen=True, eq=False)
class Yardstick:
    standard: IndexStandard
    grouped_by: str
    counted: Bools
    """For each age group or duration that has a multiplier."""
    flags: Flag


def yardstick(source: str, pooled: Survivorship, sex: str, settings: IndexSettings) -> Yardstick:
    """From all the women together, as in the book."""
    way, given = pooled.grouped_by, settings.coefficients
    if given and not given.grouped_by == way == "marriage":
        cause = "the index takes coefficients only for women by duration of marriage"
        remedy = "Leave it out"
        if offered("grouped_by"):
            remedy += f", or give {setting('grouped_by', 'marriage')}"
        raise InputError(setting("coefficients"), cause, remedy)
    if given and settings.family not in {family for family, _ in given.rows}:
        raise InputError(
            setting("coefficients"),
            f"none are for {settings.family}",
            f"Give their family as {setting('family')}",
        )
    if way == "marriage":
        found = calc.marriage_duration(pooled, family=settings.family, sex=sex, coefficients=given)
    else:
        method = calc.trussell if way == "age" else calc.first_birth
        found = method(pooled, family=settings.family, sex=sex)
    labels = found.age_groups
    counted = np.isin(
        labels, groups_within(setting("ages"), settings.ages, labels) if settings.ages else labels
    )
    born = np.where(counted, np.nan_to_num(pooled.children_born[: len(labels)]), 0)
    if not born.any():
        remedy = "Check the columns"
        if offered("ages"):
            remedy += f", and {setting('ages')}"
        raise InputError(source, "these women have no children", remedy)
    if lacking := [labels[i] for i in np.flatnonzero((born > 0) & ~(found.multiplier > 0))]:
        cause = f"the parities by {GROUPINGS[way]} give no multiplier for {listed(lacking)}"
        remedy = f"Check the counts of women, or leave those groups out of {setting('ages')}"
        raise InputError(source, cause, remedy)
    fitted = born if settings.level is None else None
    standard = calc.index_standard(found, sex=sex, level=settings.level, children_born=fitted)
    if math.isnan(standard.level):
        cause = f"no {settings.family.title()} life table has this mortality"
        remedy = f"Choose another family with {setting('family')}"
        if offered("level"):
            remedy += f", or give {setting('level')}"
        raise InputError(source, cause, remedy)
    flags = any_of(found.flags[counted]) & (Flag.UNUSUAL_PARITIES | Flag.DERIVED_MULTIPLIERS)
    return Yardstick(standard, way, counted, flags)


def stored_index_settings(data: Dataset | Women | None, **given: Any) -> IndexSettings:  # noqa: ANN401
    stored: Any = data.choices if isinstance(data, Dataset) else {}
    own = {n: stored[n] for n in ("family", "level", "ages", "design_effect") if n in stored}
    if isinstance(data, Dataset) and (span := re.fullmatch(r"(\d\d)-(\d\d)", own.get("ages", ""))):
        oldest = 14 + 5 * max(len(table.counts.age_groups) for table in data.tables)
        own["ages"] = f"{span[1]}-{min(int(span[2]), oldest)}"
    return IndexSettings(**own | {name: v for name, v in given.items() if v is not None})
