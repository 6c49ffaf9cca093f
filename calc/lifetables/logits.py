"""Brass's logit system, with one parameter: every table is a standard moved up or down."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from .. import data
from ..arrays import Floats, floats, only, ratio


def logit(q: ArrayLike) -> Floats:
    """Y = 0.5 ln(q / (1 - q)); NaN unless 0 < q < 1."""
    q = floats(q)
    q = only((q > 0) & (q < 1), q)
    return 0.5 * np.log(q / (1 - q))


def inverse_logit(y: ArrayLike) -> Floats:
    return 1 / (1 + np.exp(-2 * floats(y)))


def dying_from_1_to_5(q1: Floats, q5: Floats) -> Floats:
    """4q1: the probability that a child alive at age 1 dies before age 5."""
    return ratio(q5 - q1, 1 - q1)


def years_lived(lx: Floats) -> Floats:
    """L(x), from l(x) at the single ages from 0 on the last axis.

    Feeney (1980) does not state his. These two lines reproduce his tables.
    """
    lived = (lx[..., :-1] + lx[..., 1:]) / 2
    lived[..., 0] = 0.3 + 0.7 * lx[..., 1]
    return lived


@dataclass(frozen=True, eq=False, init=False)
class Standard:
    """A life table that gives Feeney's and Brass's methods their age pattern of mortality.

    Parameters
    ----------
    ages : array_like
        The ages in years. They start 0, 1, 2, 3, 4, 5 and may have gaps after that, which are
        filled linearly in the logit.
    lx : array_like
        The survivors to each age, out of any number of births.
    name : str
        The name that results show as their `family`.

    Attributes
    ----------
    name : str
        As it was given.
    q1 : float
        The standard's infant mortality.
    odds : ndarray
        The odds of dying by each single age from 0, divided by the odds of dying by age 1.

    Examples
    --------
    The first ages of Brass's general standard, from Feeney (1980), table 1:

    >>> from childmort.calc import Standard
    >>> standard = Standard(range(6), [10000, 8499, 8070, 7876, 7762, 7691])
    >>> standard.oldest_age, round(standard.q1, 4)
    (5, 0.1501)
    """

    name: str
    q1: float
    odds: Floats

    def __init__(self, ages: ArrayLike, lx: ArrayLike, name: str = "own-standard") -> None:
        ages, lx = floats(ages), floats(lx)
        if ages.ndim != 1 or ages.shape != lx.shape:
            raise ValueError(Text("a standard needs one value of lx for each age"))
        if ages[:6].tolist() != list(range(6)) or not (np.diff(ages) > 0).all():
            raise ValueError(Text("a standard's ages must start 0, 1, 2, 3, 4, 5 and go on rising"))
        if not (np.inf > lx[0] > lx[1] and (np.diff(lx) <= 0).all() and lx[-1] > 0):
            raise ValueError(
                Text("a standard's lx must fall from age 0, never rise, and stay above 0")
            )
        logits = np.interp(np.arange(1, int(ages[-1]) + 1), ages[1:], logit(1 - lx[1:] / lx[0]))
        odds = np.concatenate([[0.0], np.exp(2 * (logits - logits[0]))])
        odds.flags.writeable = False
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "q1", float(1 - lx[1] / lx[0]))
        object.__setattr__(self, "odds", odds)

    @property
    def oldest_age(self) -> int:
        """The last age that the standard reaches."""
        return len(self.odds) - 1

    def qx(self, q1: ArrayLike, age: int) -> Floats:
        """q(age) in the table of this family that has the given q(1) (Feeney 1980, 2.2)."""
        weighted = floats(q1) * self.odds[age]
        return weighted / (1 - floats(q1) + weighted)

    def survivors(self, q1: ArrayLike, years: int) -> Floats:
        """l(0) to l(years) in the table that has the given q(1), on a new last axis."""
        return 1 / (1 + (floats(q1) / (1 - floats(q1)))[..., None] * self.odds[: years + 1])


@cache
def brass_general() -> Standard:
    """Brass's general standard, to age 80."""
    ages, lx = data.numbers("brass-general", ("age", "lx")).T
    return Standard(ages, lx, "brass-general")
