"""Runs every method on every table, once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ...calc import Flag
from ...calc.flags import any_of
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import listed
from ...inputs.surfaces import command
from ..cautions import flag_warnings
from ..rows import Record, short_repr
from .batches import batches
from .columns import estimate_rows
from .methods import USUAL_METHODS
from .series import Series, all_series
from .settings import Settings
from .stored import stored_settings
from .unmet_requests import notes, require_all_used


@dataclass(frozen=True, eq=False)
class Analysis:
    """The indirect estimates of a dataset, as :func:`analyse` returns them.

    The command line, workbooks, reports and worksheet functions all show this one result.
    :func:`records` gives its rows.

    Attributes
    ----------
    dataset : Dataset
        The tables that were analysed.
    settings : Settings
        The settings that were used.
    warnings : list of str
        What was assumed in reading the data, and what the flags of the estimates mean.

    Examples
    --------
    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> analyse(read_example("panama")).settings.methods
    ('feeney-worksheet', 'feeney', 'trussell', 'palloni-heligman')
    """

    dataset: Dataset
    settings: Settings
    series: tuple[tuple[Series, ...], ...]
    """For each of the dataset's tables, a series for each method and family that suits it."""

    @property
    def flags(self) -> Flag:
        """Every flag that any estimate carries."""
        return _all_flags(chain.from_iterable(self.series))

    @property
    def warnings(self) -> list[str]:
        flagged = [
            (name, _all_flags(of_table))
            for name, of_table in zip(self.dataset.names(), self.series, strict=True)
            if of_table
        ]
        return [
            *self.dataset.warnings,
            *notes(self.dataset, self.settings, self.series),
            *flag_warnings(flagged),
        ]

    def records(self) -> list[Record]:
        every = list(chain.from_iterable(self.series))
        return estimate_rows(every, corrected=self.settings.correction is not None)

    def require_usual_methods(self) -> None:
        """Refuse an analysis that the workbook of estimates cannot show."""
        self.dataset.require_sizes()
        used = {series.method for series in chain.from_iterable(self.series)}
        others = sorted(used - set(USUAL_METHODS))
        if others or self.settings.correction:
            output = "workbook of estimates"
            cause = f"a {output} shows only the methods {listed(USUAL_METHODS)}, uncorrected"
            remedy = f"Use {command('estimate')} for {listed(others) or 'the correction'}"
            raise InputError(self.dataset.source or output, cause, remedy)

    def __repr__(self) -> str:
        return short_repr(self, self.dataset.title or self.dataset.source)


def _all_flags(many: Iterable[Series]) -> Flag:
    flags = [series.estimates.flags[: len(series.groups)] for series in many]
    return any_of(np.concatenate(flags))


def analyse(dataset: Dataset, settings: Settings | None = None) -> Analysis:
    """Estimate mortality indirectly, from every table of a dataset.

    Parameters
    ----------
    dataset
        Tables of children ever born and dead, as ``read_table`` returns them.
    settings
        The methods and their settings. By default, those of a filled workbook are used if the
        dataset was read from one, and otherwise ``Settings()``.

    Returns
    -------
    Analysis
        The estimates. :func:`records` gives their rows, which are those of the command
        ``estimate``.

    Raises
    ------
    InputError
        If the data do not allow a method or a setting that was asked for.

    Examples
    --------
    >>> from childmort.analysis import Settings, analyse, records
    >>> from childmort.inputs import read_example
    >>> rows = records(analyse(read_example("panama"), Settings(methods=["trussell"])))
    >>> rows[3]["age_group"], rows[3]["x"], round(rows[3]["qx"], 3)
    ('30-34', 5, 0.072)
    """
    settings = settings or stored_settings(dataset)
    every = [series for batch in batches(dataset.tables, settings) for series in all_series(batch)]
    require_all_used(dataset, settings, every)
    by_table: dict[Table, list[Series]] = defaultdict(list)
    for series in every:
        by_table[series.table].append(series)
    return Analysis(dataset, settings, tuple(tuple(by_table[table]) for table in dataset.tables))
