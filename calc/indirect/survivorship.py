"""The table that every indirect method starts from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, ratio, refuse

AGE_GROUPS = tuple(f"{age}-{age + 4}" for age in range(15, 75, 5))
FEWEST_GROUPS = 4
"""Feeney's methods need the parities up to ages 30-34."""
CHILDBEARING_GROUPS = 7
"""15-19 to 45-49."""


@dataclass(frozen=True, eq=False, init=False)
class Survivorship:
    """Women, and their children born and dead, by five-year age group from 15-19.

    The last axis is the age group: four to twelve of them. Any axes before it count tables
    (districts, censuses, replicates), and every estimator keeps them. Counts may be weighted.
    NaN marks a count that is not known.

    >>> table = Survivorship([100] * 4, [20, 100, 250, 400], [2, 10, 30, 60])
    >>> table.mean_parity.tolist(), table.proportion_dead.tolist()
    ([0.2, 1.0, 2.5, 4.0], [0.1, 0.1, 0.12, 0.15])
    """

    women: Floats
    children_born: Floats
    children_dead: Floats

    def __init__(
        self, women: ArrayLike, children_born: ArrayLike, children_dead: ArrayLike
    ) -> None:
        given = {"women": women, "children_born": children_born, "children_dead": children_dead}
        counts = {name: np.array(values, dtype=np.float64) for name, values in given.items()}
        shape = np.broadcast_shapes(*(values.shape for values in counts.values()))
        if not shape or not FEWEST_GROUPS <= shape[-1] <= len(AGE_GROUPS):
            raise ValueError("the last axis must hold 4 to 12 age groups, starting at 15-19")
        for name, values in counts.items():
            object.__setattr__(self, name, np.broadcast_to(values, shape))
            refuse((values < 0) | np.isinf(values), f"{name} is negative or infinite")
        refuse(self.children_dead > self.children_born, "more children are dead than were born")
        refuse((self.women == 0) & (self.children_born > 0), "there are children but no women")

    @property
    def age_groups(self) -> tuple[str, ...]:
        return AGE_GROUPS[: self.women.shape[-1]]

    @property
    def mean_parity(self) -> Floats:
        """P(i): children ever born per woman."""
        return ratio(self.children_born, self.women)

    @property
    def proportion_dead(self) -> Floats:
        """D(i), Feeney's Q: the share of children ever born who have died."""
        return ratio(self.children_dead, self.children_born)


def both_sexes(boys: Survivorship, girls: Survivorship) -> Survivorship | None:
    """Their sum. None unless both count the same women."""
    if not np.array_equal(boys.women, girls.women):
        return None
    born = boys.children_born + girls.children_born
    return Survivorship(boys.women, born, boys.children_dead + girls.children_dead)


def successive_ratios(mean_parity: Floats, count: int) -> Floats:
    """P1/P2, P2/P3, ...: the first ``count`` of them, or as many as the table has."""
    return ratio(mean_parity[..., :-1], mean_parity[..., 1:])[..., :count]
