"""One group's children, from records or from counts, parted as each check needs."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ... import calc
from ...calc.arrays import Floats, Ints
from ...calc.direct.results import INDICATORS, Rates
from ...calc.quality.dating import weighted_count
from ...calc.quality.figures import Figure, counted, measured
from ...inputs import BirthData
from ...inputs.births.counts import with_columns
from ...inputs.births.data import AgeCounts, Histories, Panel
from ...inputs.parsing import vocabulary
from ...inputs.parsing.words import plain
from .catalogue import FEWEST_EXPOSED

_NONE = Figure(math.nan, math.nan)


@dataclass(frozen=True, eq=False)
class Cohort:
    births: Figure = _NONE
    rates: Rates | None = None
    index: tuple[int, int] = (0, 0)
    """Its group and window in ``rates``."""

    def __getitem__(self, indicator: str) -> Figure:
        cell = (*self.index, list(INDICATORS).index(indicator))
        if self.rates is None or self.rates.exposed[cell] < FEWEST_EXPOSED:
            return _NONE
        return measured(self.rates.q[cell], self.rates.se[cell])


@dataclass(frozen=True, eq=False)
class Children:
    data: BirthData
    group: int

    def parted(self, **cuts: Sequence[float]) -> dict[tuple[int, ...], Cohort]:
        """Whole-life rates for each combination of bands. Band 0 lies below the first cut.

        Where the data lack one of the traits, no cohort has a rate.
        """
        keys = list(product(*(range(len(own) + 1) for own in cuts.values())))
        data, cohorts = self.data, []
        if isinstance(data, Histories) and cuts.keys() <= data.traits.keys():
            bands = _bands(data.traits, cuts, data.groups == self.group)
            whole = calc.Windows(months=None)
            rates = calc.direct_rates(data.births, whole, method="cohort", groups=bands).indicators
            sizes = [weighted_count(data.births.weight, bands == b) for b in range(len(rates.q))]
            cohorts = [Cohort(size, rates, (band, 0)) for band, size in enumerate(sizes)]
        elif found := self.panel(list(cuts)):
            panel, traits, own = found
            member = _bands(traits, cuts, own) == np.arange(len(keys))[:, None]
            dead, alive = member @ panel.dead, member @ panel.alive
            rates = calc.cohort_rates(panel.ages, dead, alive).indicators
            sizes = (dead + alive).sum(axis=1)
            cohorts = [Cohort(counted(size), rates, (band, 0)) for band, size in enumerate(sizes)]
        return dict.fromkeys(keys, Cohort()) | dict(zip(keys, cohorts, strict=False))

    def panel(self, names: Sequence[str]) -> tuple[Panel, dict[str, Floats], np.ndarray] | None:
        """Of counts: the panel that has these traits, their values, and this group's rows."""
        if not isinstance(self.data, AgeCounts):
            return None
        if not (found := with_columns(self.data.panels, [*names, *self.data.by])):
            return None
        panel, columns = found
        traits = {
            name: np.array([_value(name, labels[column]) for labels in panel.labels])
            for name, column in zip(names, columns, strict=False)
        }
        mine = self.data.labels[self.group]
        own = [tuple(labels[c] for c in columns[len(names) :]) == mine for labels in panel.labels]
        return panel, traits, np.array(own)


def _bands(
    traits: Mapping[str, Floats], cuts: Mapping[str, Sequence[float]], own: np.ndarray
) -> Ints:
    band = np.zeros(len(own), dtype=np.int64)
    for name, edges in cuts.items():
        band = band * (len(edges) + 1) + np.searchsorted(edges, traits[name], side="right")
        own = own & ~np.isnan(traits[name])
    return np.where(own, band, -1)


def _value(trait: str, label: str) -> float:
    """A label of counts as its trait's value: the number that it starts with."""
    word = plain(label)
    if trait == "sex":
        return 1 if word in vocabulary.MALE else 0 if word in vocabulary.FEMALE else math.nan
    if word.startswith(("<", "under", "less")) or word in vocabulary.NO_SCHOOLING:
        return 0
    if number := re.match(r"\d+", word):
        return int(number[0])
    return (
        1
        if trait == "education" and word not in vocabulary.NOT_STATED | vocabulary.TOTAL
        else math.nan
    )
