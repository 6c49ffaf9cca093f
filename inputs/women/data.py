"""What reading a file of women gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...calc.arrays import Floats, Ints
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ..dates import CensusDate
from ..records.column import Column


@dataclass(frozen=True, eq=False, kw_only=True)
class Women:
    """The usable records. Arrays have an element for each."""

    source: str
    title: str = ""
    warnings: tuple[str, ...] = ()
    by: Sequence[str]
    labels: Sequence[tuple[str, ...]]
    """For each group, its value in each ``by`` column."""
    dates: Sequence[CensusDate | None]
    """For each group."""
    group: Ints
    rows: Mapping[str, Ints]
    """For each way of grouping women, her age group or duration from 0; -1 if she has none."""
    weight: Floats
    factors: Floats
    """The women that each stands for by age, if only the ever-married were interviewed."""
    children: Mapping[str, Sequence[Floats]]
    """For each sex: those born, those dead and, if known, those born five years ago or more."""
    cluster: Ints | None
    record: Ints
    """Her place among all the file's records, from 0."""
    columns: Mapping[str, Column] = field(default_factory=dict)
    """Further columns that were asked for, with all the file's records."""
    identifiers: Sequence[Column] = ()
    frequency: Floats | None = None
    """How many women alike each record stands for, if not one."""
    mean_weights: bool = False
    """Whether those women's weights differed, so that only their sums are true."""

    @cached_property
    def frequencies(self) -> Floats:
        return np.ones(len(self.weight)) if self.frequency is None else self.frequency

    def mean_weight(self, own: Ints | slice = slice(None)) -> float:
        return float(np.average(self.weight[own], weights=self.frequencies[own]))

    def scaled(self, own: Ints) -> Floats:
        """What each of these records counts for, if they add up to their number of women."""
        return self.weight[own] * self.frequencies[own] / self.mean_weight(own)

    @cached_property
    def age_groups(self) -> int:
        """How many every table by age has."""
        return max(CHILDBEARING_GROUPS, int(self.rows["age"].max()) + 1)
