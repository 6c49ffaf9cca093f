"""Runs every method on every table, once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...calc import Flag
from ...calc.flags import any_of
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import listed
from ...inputs.surfaces import command
from ..cautions import flag_warnings
from .batches import batches
from .correction import correction_factors
from .methods import USUAL_METHODS
from .series import Series, batch_series, family_ranges, rival_runs
from .settings import Settings
from .stored import stored_settings
from .unmet_requests import notes, require_all_used


@dataclass(frozen=True, eq=False)
class Analysis:
    """The one result that the command line, workbooks, reports and functions all show."""

    dataset: Dataset
    settings: Settings
    series: tuple[tuple[Series, ...], ...]
    """For each of the dataset's tables, a series for each method and family that suits it."""

    @property
    def flags(self) -> Flag:
        """Every flag that any estimate carries."""
        return _all_flags(series for own in self.series for series in own)

    @property
    def warnings(self) -> list[str]:
        """What reading assumed, then the flags that come from these data and not from all."""
        named = zip(self.dataset.names(), self.series, strict=True)
        flagged = flag_warnings([(name, _all_flags(own)) for name, own in named if own])
        return [*self.dataset.warnings, *notes(self.dataset, self.settings, self.series), *flagged]

    def require_usual_methods(self) -> None:
        self.dataset.require_sizes()
        others = {s.method for own in self.series for s in own} - set(USUAL_METHODS)
        if others or self.settings.correction:
            output = "workbook of estimates"
            cause = f"a {output} shows only the methods {listed(USUAL_METHODS)}, uncorrected"
            remedy = f"Use {command('estimate')} for {listed(sorted(others)) or 'the correction'}"
            raise InputError(self.dataset.source or output, cause, remedy)


def _all_flags(many: Iterable[Series]) -> Flag:
    flags = [series.estimates.flags[: len(series.groups)] for series in many]
    return any_of(np.concatenate(flags))


def analyse(dataset: Dataset, settings: Settings | None = None) -> Analysis:
    """Estimate mortality from every table of a dataset.

    Without ``settings``, a workbook's own are used, or else the defaults.

    >>> from childmort.inputs import read_example
    >>> [series.name for series in analyse(read_example("panama")).series[0]]
    ['Feeney 1976', 'Feeney 1980', 'Trussell, West', 'Palloni-Heligman, General']
    """
    settings = settings or stored_settings(dataset)
    series: dict[Table, list[Series]] = defaultdict(list)
    for batch in batches(dataset.tables, settings):
        factors = {}
        if settings.correction and batch.counts.grouped_by == "age":
            factors = {t: correction_factors(t, settings.correction) for t in batch.tables}
        rivals = {rival_runs(method) for method, family in batch.runs if family}
        ranges = {runs: family_ranges(batch, runs) for runs in rivals}
        for method, family in batch.runs:
            for i, own in enumerate(batch_series(batch, method, family, factors)):
                family_range = ranges[rival_runs(method)][i] if family else None
                series[own.table].append(replace(own, family_range=family_range))
    require_all_used(dataset, settings, [one for own in series.values() for one in own])
    return Analysis(dataset, settings, tuple(tuple(series[table]) for table in dataset.tables))
