"""The four Coale-Demeny and five United Nations families of model life tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...words.text import Text
from .. import data
from ..arrays import Floats, floats
from .logits import inverse_logit, logit

COALE_DEMENY_FAMILIES = ("west", "north", "south", "east")
UN_FAMILIES = ("general", "latin-american", "chilean", "south-asian", "far-eastern")
FAMILIES = COALE_DEMENY_FAMILIES + UN_FAMILIES
SEXES = ("both", "male", "female")
AGES = (1, 2, 3, 5, 10, 15, 20)
"""The ages x that the reports of women aged 15-19 to 45-49 speak for."""

BOYS_PER_GIRL = 1.05
BOYS_SHARE = {"both": BOYS_PER_GIRL / (1 + BOYS_PER_GIRL), "male": 1.0, "female": 0.0}
UN_RADIX = 100_000


@dataclass(frozen=True, eq=False)
class ModelTables:
    """One family and sex: a life table in each row, from high mortality to low."""

    level: Floats
    """Coale and Demeny's level; NaN in the UN families, which have none."""
    e0: Floats
    qx: Floats
    """One column for each of ``AGES``."""
    standard_logits: Floats
    """The logits of q(x) at e0 = 60, for each of ``AGES``."""

    def qx_at(self, age: int, *, level: float | None = None, e0: float | None = None) -> float:
        """q(age), between the tables on either side of the level or else of e0. NaN beyond them."""
        value, scale = (e0, self.e0) if level is None else (level, self.level)
        column = self.qx[:, AGES.index(age)]
        return float(
            np.interp(np.nan if value is None else value, scale, column, left=np.nan, right=np.nan)
        )

    def survivors(self, years: int) -> Floats:
        """l(0) to l(years) in each table: linear in the logit between ``AGES``, and past age 20."""
        ages, single = floats(AGES), np.arange(1, years + 1)
        left = np.clip(np.searchsorted(ages, single, "right") - 1, 0, len(AGES) - 2)
        share, logits = (single - ages[left]) / np.diff(ages)[left], logit(self.qx)
        qx = inverse_logit((1 - share) * logits[:, left] + share * logits[:, left + 1])
        return 1 - np.pad(qx, ((0, 0), (1, 0)))


def require_choice(what: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(
            Text(
                "{name} must be one of {choices:, }, not {value}",
                name=what,
                choices=list(choices),
                value=repr(value),
            )
        )


@cache
def model_tables(family: str, sex: str) -> ModelTables:
    require_choice("family", family, FAMILIES)
    require_choice("sex", sex, SEXES)
    logits = data.numbers("standard-logits", (f"Y{x}" for x in AGES), family=family, sex=sex)[0]
    if family in COALE_DEMENY_FAMILIES:
        columns = ("level", "e0", *(f"q{x}" for x in AGES))
        rows = data.numbers("coale-demeny", columns, family=family, sex=sex)
        return ModelTables(rows[:, 0], rows[:, 1], rows[:, 2:], logits)
    boys, girls = un_survivors(family, "male"), un_survivors(family, "female")
    survivors = BOYS_SHARE[sex] * boys[:, 1:] + (1 - BOYS_SHARE[sex]) * girls[:, 1:]
    return ModelTables(np.full(len(boys), np.nan), boys[:, 0], 1 - survivors / UN_RADIX, logits)


def un_survivors(family: str, sex: str) -> Floats:
    """The published rows for boys or for girls: e0, then l(x) at each of ``AGES``."""
    return data.numbers("un-life-tables", ("e0", *(f"l{x}" for x in AGES)), family=family, sex=sex)
