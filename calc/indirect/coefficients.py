"""Regression coefficients that stand in for derived multipliers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Bools, Floats, floats
from .multipliers import regressed
from .survivorship import GROUPINGS, Survivorship

LETTERS = "abcefg"


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Regression coefficients of your own, to use in place of derived multipliers.

    By duration of marriage, k = a + b P1/P2 + c P2/P3 and t = e + f P1/P2 + g P2/P3. By age, for
    changing fertility, k = a + b R and t = e + f R, where R is the cohort's parity ratio. Whatever
    they leave out is derived from the model.

    Attributes
    ----------
    grouped_by : str
        "marriage" for `marriage_duration`, or "age" for `trussell_changing`.
    rows : mapping
        For each pair of a family and a group, its coefficients by letter. An example is `{("west",
        "0-4"): {"a": 1.2, "b": -0.4, "c": 0.0}}`.

    Examples
    --------
    Trussell's row for ages 25-29, from Somoza (1980), table 5.7:

    >>> from childmort.calc import Coefficients
    >>> row = {"a": 1.1776, "b": -0.3828, "e": 1.1637, "f": 6.4668}
    >>> Coefficients("age", {("west", "25-29"): row}).of("west", ["20-24", "25-29"])["a"].tolist()
    [nan, 1.1776]
    """

    grouped_by: str
    rows: Mapping[tuple[str, str], Mapping[str, float]]

    def of(self, family: str, groups: Sequence[str]) -> dict[str, Floats]:
        """For each letter, its values in these groups of a family. What is not given is NaN."""
        unused = dict.fromkeys("cg", 0.0) if self.grouped_by == "age" else {}
        rows = [{**self.rows.get((family, group), {}), **unused} for group in groups]
        return {letter: floats([row.get(letter, np.nan) for row in rows]) for letter in LETTERS}


def overruled(
    derived: tuple[Floats, Floats],
    coefficients: Coefficients | None,
    table: Survivorship,
    family: str,
    first: Floats,
    second: ArrayLike,
) -> tuple[Floats, Floats, Bools]:
    """k and t, from the coefficients where there are some; and the groups with either derived."""
    coefficients = coefficients or Coefficients(table.grouped_by, {})
    if coefficients.grouped_by != table.grouped_by:
        raise ValueError(
            Text(
                "these coefficients are for women by {grouping}",
                grouping=GROUPINGS[coefficients.grouped_by],
            )
        )
    by_letter = coefficients.of(family, table.age_groups[: derived[0].shape[-1]])
    lacks_k = np.isnan(by_letter["a"] + by_letter["b"] + by_letter["c"])
    lacks_t = np.isnan(by_letter["e"] + by_letter["f"] + by_letter["g"])
    derived_k, derived_t = derived
    k, t = regressed(by_letter, first, second)
    return np.where(lacks_k, derived_k, k), np.where(lacks_t, derived_t, t), lacks_k | lacks_t
