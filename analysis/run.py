"""Runs every method on every table, once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..calc import Flag
from ..calc.flags import any_of
from ..calc.indirect.survivorship import GROUPINGS
from ..inputs import Dataset, InputError, Table
from ..inputs.errors import listed, quoted
from ..inputs.headers import DURATION_ROLES
from .batches import batches
from .cautions import flag_warnings
from .censuses import LEEWAY
from .correction import correction_factors
from .methods import CHANGING, METHODS, USUAL_METHODS
from .series import Series, batch_series, family_ranges, rival_runs
from .settings import Settings

_HEADERS = {"age": "age_group"} | {way: role for role, way in DURATION_ROLES.items()}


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
        return [*self.dataset.warnings, *self._notes(), *flagged]

    def _notes(self) -> list[str]:
        dataset, notes = self.dataset, []
        if self.settings.design_effect != 1 and any(t.by_cluster for t in dataset.tables):
            notes.append("--design-effect replaces the jackknife over the file's own clusters.")
        if CHANGING in self.settings.methods and not self.settings.takes_all:
            first = min(table.date or 0 for table in dataset.tables)
            lacking = [
                quoted(name)
                for name, table, own in zip(
                    dataset.names(), dataset.tables, self.series, strict=True
                )
                if (table.date or 0) > first + LEEWAY
                and table.counts.grouped_by == "age"
                and all(series.method != CHANGING for series in own)
            ]
            note = f"{CHANGING} ({listed(lacking)}): no table lies five or ten years earlier."
            notes += [note] * bool(lacking)
        return notes

    def require_usual_methods(self, output: str) -> None:
        others = {s.method for own in self.series for s in own} - set(USUAL_METHODS)
        if others or self.settings.correction:
            cause = f"a {output} shows only the methods {listed(USUAL_METHODS)}, uncorrected"
            remedy = f"Use 'childmort estimate' for {listed(sorted(others)) or 'the correction'}"
            raise InputError(self.dataset.source or output, cause, remedy)


def _all_flags(many: Iterable[Series]) -> Flag:
    flags = [series.estimates.flags[: len(series.groups)] for series in many]
    return any_of(np.concatenate(flags))


def analyse(dataset: Dataset, settings: Settings | None = None) -> Analysis:
    """Estimate mortality from every table of a dataset.

    >>> from childmort.inputs import read_example
    >>> [series.name for series in analyse(read_example("panama")).series[0]]
    ['Feeney 1976', 'Feeney 1980', 'Trussell, West', 'Palloni-Heligman, General']
    """
    settings = settings or Settings()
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
    _require_all_used(dataset, settings, [one for own in series.values() for one in own])
    return Analysis(dataset, settings, tuple(tuple(series[table]) for table in dataset.tables))


def _require_all_used(dataset: Dataset, settings: Settings, found: list[Series]) -> None:
    """No method or option that was asked for is passed over in silence."""
    used = {series.method for series in found}
    lenient = settings.takes_all or settings.methods == USUAL_METHODS
    for method in [] if lenient else [m for m in settings.methods if m not in used]:
        way = METHODS[method].grouped_by
        if any(table.counts.grouped_by == way for table in dataset.tables):
            cause = f"{method} needs the same women's parities five or ten years earlier"
            remedy = (
                f"Give a births file, or a second dated census (within {LEEWAY:g} years of that) "
                "in the same file or with --earlier FILE"
            )
        else:
            cause = f"{method} needs women by {GROUPINGS[way]}"
            remedy = f"Give a table with the column {_HEADERS[way]}, or choose another --method"
        raise InputError(dataset.source or "--method", cause, remedy)
    for option, owners in settings.owners().items():
        if not used & set(owners):
            cause = f"it belongs to the method {listed(owners, 'or')}, which is not run here"
            raise InputError(
                option, cause, f"Give --method {owners[0]} and its data, or leave it out"
            )
