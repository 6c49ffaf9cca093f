"""One group's children, from records or from counts, parted as each check needs."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ... import calc
from ...calc.arrays import Bools, Floats, Ints
from ...calc.direct.results import INDICATORS, Rates
from ...calc.quality.dating import weighted_count
from ...calc.quality.figures import Figure, counted, measured
from ...inputs import BirthData
from ...inputs.births.counts import with_columns
from ...inputs.births.data import AgeCounts, Histories, Panel
from ...inputs.parsing import vocabulary
from ...inputs.parsing.words import plain
from .verdicts import FEWEST_EXPOSED

_NONE = Figure(math.nan, math.nan)


@dataclass(frozen=True, eq=False)
class Cohort:
    """Some children, with their number and their rates. ``cohort["imr"]`` gives a rate."""

    births: Figure = _NONE
    rates: Rates | None = None
    index: tuple[int, int] = (0, 0)
    """Its group and window in ``rates``."""

    def __getitem__(self, indicator: str) -> Figure:
        cell = (*self.index, list(INDICATORS).index(indicator))
        if self.rates is None or self.rates.exposed[cell] < FEWEST_EXPOSED:
            return _NONE
        if self.rates.flags[cell] & calc.Flag.SHORT_HISTORY:
            return _NONE
        return measured(self.rates.q[cell], self.rates.se[cell])


@dataclass(frozen=True, eq=False)
class TraitCounts:
    """A panel of counts by age, with an element of each array for each of its rows."""

    panel: Panel
    traits: Mapping[str, Floats]
    in_group: Bools


@dataclass(frozen=True, eq=False)
class Children:
    """The children of one group of the data."""

    data: BirthData
    group: int

    def parted(self, **cuts: Sequence[float]) -> dict[tuple[int, ...], Cohort]:
        """A cohort for each combination of the traits' bands, with rates for its whole life.

        Band 0 lies below the first cut. If the data lack one of the traits, no cohort has a rate.
        """
        keys = list(product(*(range(len(edges) + 1) for edges in cuts.values())))
        data, cohorts = self.data, []
        if isinstance(data, Histories) and cuts.keys() <= data.traits.keys():
            bands = _bands(data.traits, cuts, data.groups == self.group)
            whole = calc.Windows(months=None)
            rates = calc.direct_rates(data.births, whole, method="cohort", groups=bands).indicators
            for band in range(len(rates.q)):
                births = weighted_count(data.births.weight, bands == band)
                cohorts.append(Cohort(births, rates, (band, 0)))
        elif counts := self.counts_by(list(cuts)):
            in_band = _bands(counts.traits, cuts, counts.in_group) == np.arange(len(keys))[:, None]
            dead, alive = in_band @ counts.panel.dead, in_band @ counts.panel.alive
            rates = calc.cohort_rates(counts.panel.ages, dead, alive).indicators
            for band, births in enumerate((dead + alive).sum(axis=1)):
                cohorts.append(Cohort(counted(births), rates, (band, 0)))
        return dict.fromkeys(keys, Cohort()) | dict(zip(keys, cohorts, strict=False))

    def counts_by(self, names: Sequence[str]) -> TraitCounts | None:
        """The counts by these traits, if the data are counts by age and have such a panel."""
        if not isinstance(self.data, AgeCounts):
            return None
        if not (found := with_columns(self.data.panels, [*names, *self.data.by])):
            return None
        panel, columns = found
        trait_columns, group_columns = columns[: len(names)], columns[len(names) :]
        traits = {
            name: np.array([_value(name, labels[column]) for labels in panel.labels])
            for name, column in zip(names, trait_columns, strict=True)
        }
        wanted = self.data.labels[self.group]
        groups = [tuple(labels[column] for column in group_columns) for labels in panel.labels]
        return TraitCounts(panel, traits, np.array([labels == wanted for labels in groups]))


def _bands(
    traits: Mapping[str, Floats], cuts: Mapping[str, Sequence[float]], in_group: Bools
) -> Ints:
    """The number of each row's combination of bands. It is -1 for a row that does not count."""
    band = np.zeros(len(in_group), dtype=np.intp)
    counts = in_group
    for name, edges in cuts.items():
        band = band * (len(edges) + 1) + np.searchsorted(edges, traits[name], side="right")
        counts = counts & ~np.isnan(traits[name])
    return np.where(counts, band, -1)


def _value(trait: str, label: str) -> float:
    """The value of a trait that a label stands for. For most, it is the label's first number."""
    word = plain(label)
    if trait == "sex":
        if word in vocabulary.MALE:
            return 1
        return 0 if word in vocabulary.FEMALE else math.nan
    if word.startswith(("<", "under", "less")) or word in vocabulary.NO_SCHOOLING:
        return 0
    if number := re.match(r"\d+", word):
        return int(number[0])
    if trait == "education" and word not in vocabulary.NOT_STATED | vocabulary.TOTAL:
        return 1
    return math.nan
