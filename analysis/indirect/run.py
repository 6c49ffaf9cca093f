"""Runs every method on every table, once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...calc import Flag
from ...calc.flags import any_of
from ...inputs import Dataset, InputError
from ...inputs.surfaces import command, setting
from ...words.text import Text, listed
from ..blocks import Block, as_records
from ..cautions import flag_warnings
from ..rows import Record, short_repr
from .batches import batches
from .columns import estimate_blocks
from .methods import WORKBOOK_METHODS
from .series import Series, Stack
from .settings import Settings
from .stacks import all_stacks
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
    stacks: tuple[Stack, ...]
    """For each batch of tables, a stack for each method and family that suits it. Not public."""

    @cached_property
    def series(self) -> tuple[tuple[Series, ...], ...]:
        """For each of the dataset's tables, a series for each method and family that suits it."""
        of_tables: list[list[Series]] = [[] for _ in self.dataset.tables]
        for stack in self.stacks:
            for index, place in enumerate(stack.places.tolist()):
                of_tables[place].append(Series(stack, index))
        return tuple(map(tuple, of_tables))

    @property
    def flags(self) -> Flag:
        """Every flag that any estimate carries."""
        return any_of(list(self._flags_by_place().values()))

    @property
    def warnings(self) -> list[str]:
        names = self.dataset.names()
        flagged = [(names[place], Flag(bits)) for place, bits in self._flags_by_place().items()]
        return [
            *self.dataset.warnings,
            *notes(self.dataset, self.settings, self.stacks),
            *flag_warnings(flagged),
        ]

    def _flags_by_place(self) -> dict[int, int]:
        """The flags of each table that has estimates."""
        flags = np.zeros(len(self.dataset.tables), dtype=np.int64)
        estimated = np.full(len(flags), False)
        for stack in self.stacks:
            of_rows = np.where(stack.present, stack.estimates.flags, 0)
            flags[stack.places] |= np.bitwise_or.reduce(of_rows, axis=-1)
            estimated[stack.places] = True
        return {place: flags.item(place) for place in np.flatnonzero(estimated).tolist()}

    def blocks(self) -> Iterator[Block]:
        """The rows, for some hundred tables at a time. Not public."""
        corrected = self.settings.correction is not None
        return estimate_blocks(self.dataset.tables, self.stacks, corrected)

    def records(self) -> list[Record]:
        return [row for block in self.blocks() for row in as_records(block)]

    def require_usual_methods(self) -> None:
        """Refuse an analysis that the workbook of estimates cannot show."""
        self.dataset.require_sizes()
        if self.settings.log_quadratic:
            cause = Text("a workbook of estimates has no formulas for the log-quadratic model")
            remedy = Text("Leave it out, or use {command}", command=command("estimate"))
            raise InputError(setting("log_quadratic"), cause, remedy)
        used = {stack.method for stack in self.stacks}
        others = sorted(used - set(WORKBOOK_METHODS))
        if others or self.settings.correction:
            cause = Text(
                "a workbook of estimates shows only the methods {methods}, uncorrected",
                methods=listed(WORKBOOK_METHODS),
            )
            remedy = Text("Use {command} for the correction", command=command("estimate"))
            if others:
                remedy = Text(
                    "Use {command} for {methods}",
                    command=command("estimate"),
                    methods=listed(others),
                )
            raise InputError(self.dataset.source or Text("workbook of estimates"), cause, remedy)

    def __repr__(self) -> str:
        return short_repr(self, self.dataset.title or self.dataset.source)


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
    stacks = tuple(
        stack
        for batch, places in batches(dataset.tables, settings)
        for stack in all_stacks(batch, places)
    )
    require_all_used(dataset, settings, stacks)
    return Analysis(dataset, settings, stacks)
