"""Runs every method on every table, once."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .. import calc
from ..calc import Estimates, Flag, Survivorship
from ..calc.arrays import Floats, only
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS
from ..inputs import Dataset, Table
from .cautions import cautions
from .settings import FAMILIES, METHOD_NAMES, Settings


@dataclass(frozen=True, eq=False)
class Series:
    """One method and family applied to one table."""

    table: Table
    method: str
    estimates: Estimates
    """Holds at least seven age groups; those that the table lacks are NaN."""
    q5_lower: Floats
    q5_upper: Floats

    @property
    def name(self) -> str:
        name = METHOD_NAMES[self.method]
        if self.method in FAMILIES:
            return f"{name}, {self.estimates.family.replace('-', ' ').title()}"
        return name

    @property
    def groups(self) -> range:
        """The age groups that both the table and the method have."""
        return range(min(len(self.table.counts.age_groups), len(self.estimates.age_groups)))

    def flags(self, group: int) -> Flag:
        return Flag(int(self.estimates.flags[group]))


@dataclass(frozen=True, eq=False)
class Analysis:
    """The one result that the command line, workbooks, reports and functions all show."""

    dataset: Dataset
    settings: Settings
    series: tuple[tuple[Series, ...], ...]
    """For each of the dataset's tables, a series for each method and family."""

    @property
    def flags(self) -> Flag:
        """Every flag that any estimate carries."""
        flags = Flag(0)
        for own in self.series:
            for series in own:
                flags |= int(np.bitwise_or.reduce(series.estimates.flags[: len(series.groups)]))
        return flags

    @property
    def warnings(self) -> list[str]:
        """What reading assumed, then the flags that come from these data and not from all."""
        usual = Flag.YOUNG_MOTHERS | Flag.OLDER_MOTHERS
        found = cautions(self.flags & ~usual)
        return [
            *self.dataset.warnings,
            *(f"{c.code}: {c.meaning} {c.remedy}".strip() for c in found),
        ]


def analyse(dataset: Dataset, settings: Settings | None = None) -> Analysis:
    """Estimate mortality from every table of a dataset.

    >>> from childmort.inputs import read_example
    >>> [series.name for series in analyse(read_example("panama")).series[0]]
    ['Feeney 1976', 'Feeney 1980', 'Trussell, West', 'Palloni-Heligman, General']
    """
    settings = settings or Settings()
    batches: dict[tuple[str, int], list[Table]] = defaultdict(list)
    for table in dataset.tables:
        batches[table.sex, max(len(table.counts.age_groups), CHILDBEARING_GROUPS)].append(table)

    series: dict[Table, list[Series]] = defaultdict(list)
    for (sex, groups), tables in batches.items():
        counts = _stacked(tables, groups)
        dates = np.array([np.nan if table.date is None else table.date for table in tables])
        for method, family in settings.runs():
            estimator = _estimator(method, family, sex, dates, settings)
            estimates = estimator(counts)
            lower, upper = calc.q5_interval(estimator, counts, design_effect=settings.design_effect)
            lower, upper = only(~np.isnan(estimates.q5), [lower, upper])
            for i, table in enumerate(tables):
                series[table].append(Series(table, method, estimates.select(i), lower[i], upper[i]))
    return Analysis(dataset, settings, tuple(tuple(series[table]) for table in dataset.tables))


def _stacked(tables: Sequence[Table], groups: int) -> Survivorship:
    counts = np.full((3, len(tables), groups), np.nan)
    for i, table in enumerate(tables):
        own = table.counts
        counts[:, i, : len(own.age_groups)] = own.women, own.children_born, own.children_dead
    return Survivorship(*counts)


def _estimator(
    method: str, family: str, sex: str, date: Floats, settings: Settings
) -> Callable[[Survivorship], Estimates]:
    if method == "feeney-worksheet":
        return partial(calc.feeney_worksheet, date=date, rounding=settings.form_rounding)
    if method == "feeney":
        return partial(calc.feeney, date=date, standard=settings.standard)
    regression = calc.trussell
    if method == "palloni-heligman":
        regression = partial(calc.palloni_heligman, mean_age=settings.mean_age)
    return partial(regression, date=date, family=family, sex=sex, convert=settings.convert)
