"""What every indirect method returns, and the flags that they share."""

from dataclasses import dataclass, is_dataclass
from typing import Self, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Bools, Floats, floats, outside, ratio
from ..flags import Flag, Flags, raised
from ..lifetables.logits import dying_from_1_to_5
from .survivorship import CHILDBEARING_GROUPS, Survivorship, successive_ratios

FEWEST_DEATHS = 25
"""Below this, chance alone gives a standard error above a fifth of the estimate."""

USUAL_PARITY_RATIOS = ((0.005, 0.47), (0.23, 0.67))
"""Limits of P1/P2 and P2/P3: Brass's polynomial with childbearing starting at 19 and at 10."""
USUAL_DURATION_RATIOS = {
    "first-birth": ((0.35, 0.85), (0.55, 1)),
    "marriage": ((0.15, 0.7), (0.5, 1)),
}
"""Wider than from a birth every two years to two children in all."""
HIGHEST_FIRST_PARITY = {"age": 1, "marriage": 1.2, "first-birth": np.inf}
"""Where the first group has so many children a woman, the childless were probably left out."""

JUMP_FACTOR, JUMP_ERRORS = 2, 4
"""From one age group to the next, D doubles or halves, by more standard errors than chance does."""


@dataclass(frozen=True, eq=False)
class Estimates:
    """Dated estimates of child mortality: what every indirect method returns.

    The last axis of each array is the group of mothers. Any axes before it count tables. Rates are
    probabilities, and dates are decimal years. NaN is an estimate that does not exist, and `flags`
    says why.

    Attributes
    ----------
    family : str
        The family of model life tables, or the name of the standard.
    age_groups : tuple of str
        The labels of the age groups, or of the durations, as the table has them.
    x : tuple of int, or ndarray
        The child's age to which each `qx` refers. It is an array only where the method solves for
        it.
    mean_parity : ndarray
        P(i): the children ever born per woman.
    proportion_dead : ndarray
        D(i): the share of those children who have died.
    qx : ndarray
        q(x): the probability of dying between birth and age x.
    years_before : ndarray
        The time to which the estimate refers, in years before the census.
    date : ndarray
        The same time as a date. It is NaN if no census date was given.
    q1 : ndarray
        Infant mortality, q(1).
    q5 : ndarray
        Under-five mortality, q(5).
    level : ndarray
        The Coale-Demeny level. It exists only in the methods that use those families.
    e0 : ndarray
        Life expectancy in the matching model table. Feeney's and Brass's methods have none.
    flags : ndarray of int
        The bits of `Flag` that are set for each estimate.
    """

    family: str
    age_groups: tuple[str, ...]
    x: tuple[int, ...] | Floats
    mean_parity: Floats
    proportion_dead: Floats
    qx: Floats
    years_before: Floats
    date: Floats
    q1: Floats
    q5: Floats
    level: Floats
    e0: Floats
    flags: Flags

    @property
    def q1to5(self) -> Floats:
        """4q1: the probability of dying between the first and the fifth birthday."""
        return dying_from_1_to_5(self.q1, self.q5)

    def select(self, index: int | slice) -> Self:
        """Take the result for one of many tables.

        Parameters
        ----------
        index : int or slice
            The table's place on the first axis. A slice takes several tables, and keeps that axis.

        Returns
        -------
        Estimates
            A result of the same class, without that axis.
        """
        if self.qx.ndim == 1:
            raise IndexError("this result holds a single table")
        return _selected(self, index)


_Result = TypeVar("_Result")


def _selected(value: _Result, index: int | slice) -> _Result:
    if isinstance(value, np.ndarray):
        return cast(_Result, value[index, ...])
    if is_dataclass(value):
        fields = {name: _selected(field, index) for name, field in vars(value).items()}
        return type(value)(**fields)  # pyright: ignore
    return value


def per_table(name: str, values: ArrayLike | None, table: Survivorship) -> Floats:
    """One number for each table, from one for all or one for each. None gives NaN."""
    shape = table.women.shape[:-1]
    try:
        return np.broadcast_to(floats(np.nan if values is None else values), shape)
    except (TypeError, ValueError):
        cause = Text(
            "{name} must be one number, or one for each table {shape}", name=name, shape=str(shape)
        )
        raise ValueError(cause) from None


def table_flags(table: Survivorship, census_date: Floats) -> Flags:
    """The flags that follow from the data, whatever the method."""
    group = np.arange(len(table.age_groups))
    ratios = successive_ratios(table.mean_parity, 2)
    usual = USUAL_DURATION_RATIOS.get(table.grouped_by, USUAL_PARITY_RATIOS)
    unusual = np.isnan(ratios) | outside(ratios, *np.transpose(usual))
    by_age = table.grouped_by == "age"
    only_mothers = table.mean_parity[..., :1] >= HIGHEST_FIRST_PARITY[table.grouped_by]
    no_births = np.isnan(table.proportion_dead)
    return raised(
        {
            Flag.YOUNG_MOTHERS: by_age & (group == 0),
            Flag.OLDER_MOTHERS: group >= CHILDBEARING_GROUPS,
            Flag.NO_BIRTHS: no_births,
            Flag.FEW_DEATHS: ~no_births & (table.children_dead < FEWEST_DEATHS),
            Flag.UNUSUAL_PARITIES: unusual.any(axis=-1, keepdims=True) | only_mothers,
            Flag.OUT_OF_LINE: _beside_a_jump(table),
            Flag.NO_DATE: np.isnan(census_date)[..., None],
        }
    )


def jumps(table: Survivorship) -> Bools:
    """Whether the proportion dead jumps from each age group to the next, between 20 and 49."""
    dead, born = table.proportion_dead, table.children_born
    younger, older = dead[..., :-1], dead[..., 1:]
    mean = (younger + older) / 2
    variance = mean * (1 - mean) * (ratio(1, born[..., :-1]) + ratio(1, born[..., 1:]))
    group = np.arange(younger.shape[-1])
    return (
        (np.maximum(younger, older) > JUMP_FACTOR * np.minimum(younger, older))
        & ((older - younger) ** 2 > JUMP_ERRORS**2 * variance)
        & (group > 0)
        & (group < CHILDBEARING_GROUPS - 1)
    )


def _beside_a_jump(table: Survivorship) -> Bools:
    """Either side of a jump may be the wrong one."""
    steps = jumps(table)
    none = np.zeros_like(steps[..., :1])
    return np.concatenate([steps, none], axis=-1) | np.concatenate([none, steps], axis=-1)
