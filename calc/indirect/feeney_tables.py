"""Feeney's method of 1980 by interpolation in tables, as a workbook's formulas work it.

The paper's table 3 has a panel for each age group. But the solution depends on the age and on s
only through the years of childbearing, so here one table serves all the groups.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, mean_of_known, only
from ..lifetables.logits import Standard, brass_general
from .estimates import Estimates
from .feeney_1980 import dated_estimates, solution_sets, years_of_childbearing
from .linear_trends import intersections
from .polynomial import EARLIEST_ONSET, SPAN, model_parity
from .survivorship import Survivorship, require_grouping, successive_ratios

HIGHEST_PROPORTION, PROPORTION_STEP = 0.5, 0.025
NEIGHBOURS = 4
"""A value is read from the cubic through so many rows, or columns."""

_ROWS = 96
_END_OF_AGES = 75
_ALMOST_ZERO = 1e-5
"""Without deaths the equations have no solution, so the first column is solved for this."""


@dataclass(frozen=True, eq=False)
class SolvedTables:
    """The solutions of the equations, by the years of childbearing and the proportion dead."""

    standard: Standard
    childbearing: Floats
    """The years of each row. They start at 1, and each is `growth` times the one before."""
    proportions: Floats
    multipliers: Floats
    """q(1) over the proportion dead."""
    years_before: Floats

    @property
    def growth(self) -> float:
        return float(self.childbearing[1])


@dataclass(frozen=True, eq=False)
class Place:
    """Where values lie among the rows or the columns of a table, which are counted from 1."""

    position: Floats
    first: Floats
    """The first of the four neighbours."""
    past_first: Floats
    weights: Floats
    """Lagrange's weights of the neighbours, on a further last axis."""


@dataclass(frozen=True, eq=False)
class TabulatedEstimates(Estimates):
    """The `Estimates` of `feeney_from_tables`, with each step."""

    parity_ratios: Floats
    ratio_rows: Floats
    """The row of `onset_table` at or below each ratio, counted from 1."""
    years_since_onset: Floats
    onsets: Floats
    onset: Floats
    childbearing: Floats
    row: Place
    column: Place
    multiplier: Floats


@lru_cache(maxsize=1)
def onset_table() -> tuple[Floats, Floats]:
    """Parity ratios, and the years from s to the age between their groups (Feeney's table 2)."""
    # In the first year the ratio is tiny and grows by large factors, so the rows are closer.
    years = np.concatenate([np.arange(50) / 50, np.arange(10, 10 * (SPAN + 5) + 1) / 10])
    return np.round(model_parity(years - 5, 0) / model_parity(years, 0), 12), years


@lru_cache(maxsize=4)
def solved_tables(standard: Standard) -> SolvedTables:
    """The values are rounded, so that a workbook is small, and the same on every computer."""
    longest = min(_END_OF_AGES - EARLIEST_ONSET, standard.oldest_age)
    childbearing = np.geomspace(1, longest, _ROWS)
    proportions = np.linspace(
        0, HIGHEST_PROPORTION, round(HIGHEST_PROPORTION / PROPORTION_STEP) + 1
    )
    years, dead = np.meshgrid(childbearing, np.maximum(proportions, _ALMOST_ZERO), indexing="ij")
    declines, at_census = solution_sets(
        dead[..., None], _END_OF_AGES - years, [_END_OF_AGES - 5], standard
    )
    q1, years_before = (
        found[..., 0, :].mean(axis=-1) for found in intersections(at_census, declines)
    )
    return SolvedTables(
        standard, childbearing, proportions, np.round(q1 / dead, 6), np.round(years_before, 4)
    )


def feeney_from_tables(
    table: Survivorship, *, date: ArrayLike | None = None, standard: Standard | None = None
) -> TabulatedEstimates:
    """As `feeney`, but a proportion dead above the tables gives no estimate."""
    require_grouping(table, "age")
    solved = solved_tables(standard or brass_general())
    parity_ratios = successive_ratios(table.mean_parity, 3)
    usable = only((parity_ratios > 0) & (parity_ratios < 1), parity_ratios)
    ratios, years = onset_table()
    years_since_onset = np.interp(usable, ratios, years)
    onsets = 20 + 5 * np.arange(3) - years_since_onset
    onset = mean_of_known(onsets)

    childbearing = only(~np.isnan(table.children_born), years_of_childbearing(table, onset))
    reached = (childbearing > 0) & (childbearing <= solved.childbearing[-1])
    # With a year of childbearing or less, all the children were born in the last year.
    rows_down = np.log(only(reached, np.maximum(childbearing, 1))) / np.log(solved.growth)
    row = _place(1 + rows_down, len(solved.childbearing))
    dead = table.proportion_dead
    columns_across = only((dead > 0) & (dead <= HIGHEST_PROPORTION), dead) / PROPORTION_STEP
    column = _place(1 + columns_across, len(solved.proportions))
    multiplier = _read(solved.multipliers, row, column)
    estimates = dated_estimates(
        table,
        multiplier * dead,
        _read(solved.years_before, row, column),
        date=date,
        standard=standard,
        onset=onset,
        unusual_parities=np.isnan(onsets).any(axis=-1),
    )
    return TabulatedEstimates(
        **vars(estimates),
        parity_ratios=parity_ratios,
        ratio_rows=only(~np.isnan(usable), np.searchsorted(ratios, usable, side="right")),
        years_since_onset=years_since_onset,
        onsets=onsets,
        onset=onset,
        childbearing=childbearing,
        row=row,
        column=column,
        multiplier=multiplier,
    )


def _place(position: Floats, count: int) -> Place:
    # Rounding keeps a value that is exactly in the table from falling on either side of it.
    first = np.clip(np.floor(np.round(position, 9)) - 1, 1, count - NEIGHBOURS + 1)
    u = position - first
    weights = [
        (1 - u) * (2 - u) * (3 - u) / 6,
        u * (2 - u) * (3 - u) / 2,
        u * (u - 1) * (3 - u) / 2,
        u * (u - 1) * (u - 2) / 6,
    ]
    return Place(position, first, u, np.stack(weights, axis=-1))


def _read(values: Floats, row: Place, column: Place) -> Floats:
    rows, columns = (
        np.nan_to_num(place.first - 1).astype(int)[..., None] + np.arange(NEIGHBOURS)
        for place in (row, column)
    )
    block = values[rows[..., :, None], columns[..., None, :]]
    return np.einsum("...ij,...i,...j->...", block, row.weights, column.weights)
