"""The four Coale-Demeny and five United Nations families of model life tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import data
from ..arrays import Floats

COALE_DEMENY_FAMILIES = ("west", "north", "south", "east")
UN_FAMILIES = ("general", "latin-american", "chilean", "south-asian", "far-eastern")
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


def require_choice(what: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(f"{what} must be one of {', '.join(choices)}, not {value!r}")


@cache
def model_tables(family: str, sex: str) -> ModelTables:
    require_choice("family", family, COALE_DEMENY_FAMILIES + UN_FAMILIES)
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
