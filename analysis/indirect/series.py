"""One method's estimates with their limits: for many tables as arrays, and for one of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...calc import Estimates, Flag, log_quadratic
from ...calc.arrays import Bools, Floats, Ints
from ...calc.indirect.intervals import Limits
from ...calc.lifetables.log_quadratic import ModelledRates
from ...inputs import Table
from .correction import Factors
from .methods import METHODS

_NINE_FAMILIES = ("trussell", "palloni-heligman")


@dataclass(frozen=True, eq=False)
class FamilyRange:
    """The lowest and the highest estimate, on a first axis, among some families."""

    families: int
    q1: Floats
    q5: Floats

    def select(self, index: int | slice) -> "FamilyRange":
        return FamilyRange(self.families, self.q1[:, index], self.q5[:, index])


@dataclass(frozen=True, eq=False, kw_only=True)
class Stack:
    """One method and family applied to a batch. Its arrays end with the table and the group."""

    tables: Sequence[Table]
    places: Ints
    """The place of each table in the dataset, in rising order."""
    group_counts: Ints
    """How many groups each table has."""
    method: str
    estimates: Estimates
    limits: Limits
    jackknifed: Bools
    design_effect: float
    family_range: FamilyRange | None = None
    factors: Sequence[Factors] | None = None
    corrected: "Stack | None" = None
    pattern: str | None = None
    """That of the log-quadratic model, if its rates are wanted."""

    def modelled(self, pattern: str) -> ModelledRates:
        """The log-quadratic model's rates. They come from the corrected q(5), if there is one."""
        q5, limits = self.estimates.q5, self.limits.q5
        if self.corrected:
            is_corrected = np.isfinite(self.corrected.estimates.q5)
            q5 = np.where(is_corrected, self.corrected.estimates.q5, q5)
            limits = np.where(is_corrected, self.corrected.limits.q5, limits)
        return log_quadratic(q5, pattern, sex=self.tables[0].sex, limits=limits)

    @property
    def present(self) -> Bools:
        """For each of the method's groups, whether the table has it."""
        return np.arange(len(self.estimates.age_groups)) < self.group_counts[:, None]

    def part(self, tables: slice) -> "Stack":
        return replace(
            self,
            tables=self.tables[tables],
            places=self.places[tables],
            group_counts=self.group_counts[tables],
            estimates=self.estimates.select(tables),
            limits=_selected(self.limits, tables),
            jackknifed=self.jackknifed[tables],
            family_range=self.family_range.select(tables) if self.family_range else None,
            factors=self.factors[tables] if self.factors else None,
            corrected=self.corrected.part(tables) if self.corrected else None,
        )


@dataclass(frozen=True, eq=False)
class Series:
    """One method and family applied to one table. It is taken from its stack as it is needed."""

    stack: Stack
    index: int

    @property
    def table(self) -> Table:
        return self.stack.tables[self.index]

    @property
    def method(self) -> str:
        return self.stack.method

    @cached_property
    def estimates(self) -> Estimates:
        """A group that the method has and the table lacks is NaN."""
        return self.stack.estimates.select(self.index)

    @cached_property
    def limits(self) -> Limits:
        return _selected(self.stack.limits, self.index)

    @property
    def jackknifed(self) -> Bools:
        """For each group, whether its limits come from the jackknife. The others are binomial."""
        return self.stack.jackknifed[self.index]

    @property
    def design_effect(self) -> float:
        return self.stack.design_effect

    @property
    def family_range(self) -> FamilyRange | None:
        return self.stack.family_range.select(self.index) if self.stack.family_range else None

    @property
    def factors(self) -> Factors | None:
        return self.stack.factors[self.index] if self.stack.factors else None

    @cached_property
    def corrected(self) -> "Series | None":
        """The same series with the factors applied. A group that has no factor is NaN."""
        return Series(self.stack.corrected, self.index) if self.stack.corrected else None

    @property
    def name(self) -> str:
        method = METHODS[self.method]
        family = self.estimates.family.replace("-", " ").title()
        return f"{method.name}, {family}" if method.families else method.name

    @property
    def groups(self) -> range:
        """The age groups that both the table and the method have."""
        return range(min(len(self.table.counts.age_groups), len(self.estimates.age_groups)))

    @property
    def q5_lower(self) -> Floats:
        return self.limits.q5[0]

    @property
    def q5_upper(self) -> Floats:
        return self.limits.q5[1]

    def flags(self, group: int) -> Flag:
        return Flag(int(self.estimates.flags[group]))


def rival_runs(method: str) -> tuple[tuple[str, str], ...]:
    """The same method in each family. Trussell's and Palloni and Heligman's count as one."""
    methods = _NINE_FAMILIES if method in _NINE_FAMILIES else (method,)
    return tuple((rival, family) for rival in methods for family in METHODS[rival].families)


def _selected(limits: Limits, index: int | slice) -> Limits:
    return Limits(limits.qx[:, index], limits.q1[:, index], limits.q5[:, index])
