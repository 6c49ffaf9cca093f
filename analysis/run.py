"""Runs every method on every table, once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .. import calc
from ..calc import Estimates, Flag, Survivorship
from ..calc.arrays import Floats, only
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS
from ..inputs import Dataset, Table
from ..inputs.errors import listed, quoted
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
    design_effect: float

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
        return _all_flags(series for own in self.series for series in own)

    @property
    def warnings(self) -> list[str]:
        """What reading assumed, then the flags that come from these data and not from all."""
        warnings = list(self.dataset.warnings)
        by_table = list(zip(self.dataset.names(), map(_all_flags, self.series), strict=True))
        for caution in cautions(self.flags & ~(Flag.YOUNG_MOTHERS | Flag.OLDER_MOTHERS)):
            names = [quoted(name) for name, flags in by_table if caution.flag in flags]
            where = f" ({listed(names)})" if len(names) < len(by_table) else ""
            warnings.append(f"{caution.code}{where}: {caution.meaning} {caution.remedy}".strip())
        return warnings


def _all_flags(many: Iterable[Series]) -> Flag:
    flags = [series.estimates.flags[: len(series.groups)] for series in many]
    return Flag(int(np.bitwise_or.reduce(np.concatenate(flags))))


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
                own = estimates.select(i), lower[i], upper[i], settings.design_effect
                series[table].append(Series(table, method, *own))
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
