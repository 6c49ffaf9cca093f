"""Where a method's sheet holds its results and its flags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...analysis.indirect.series import Series
from ...calc import Estimates, Flag
from ...calc.arrays import Bools, padded
from ..xlsx.sheet import YES, Ref, Sheet
from .limits import RateLimits

WORKBOOK_FLAGS = (
    Flag.YOUNG_MOTHERS
    | Flag.OLDER_MOTHERS
    | Flag.NO_BIRTHS
    | Flag.FEW_DEATHS
    | Flag.UNUSUAL_PARITIES
    | Flag.OUT_OF_LINE
    | Flag.OUTSIDE_METHOD_RANGE
    | Flag.OUTSIDE_LIFE_TABLE
    | Flag.MEAN_AGE_FROM_PARITIES
    | Flag.NO_DATE
)
"""The flags that a workbook's cells can raise. It knows nothing of clusters or of other methods."""
MULTIPLIER_FLAGS = WORKBOOK_FLAGS & ~(Flag.OLDER_MOTHERS | Flag.MEAN_AGE_FROM_PARITIES)


@dataclass(frozen=True)
class Rates:
    """The cells of a method's results, with one for each group of mothers."""

    years_before: Sequence[Ref]
    q1: Sequence[Ref]
    q5: Sequence[Ref]
    date: Sequence[Ref]
    flags: Sequence[str]
    """Formulas for the codes of all the flags but no-date. A space follows each code."""
    shown: Sequence[str]
    """Conditions under which each group has a result."""
    census_date: Ref
    limits: RateLimits | None = None

    def all_flags(self, group: int) -> str:
        no_date = f'IF({self.census_date}="","no-date","")'
        return f'IF({self.shown[group]},TRIM({self.flags[group]}&{no_date}),"")'


@dataclass(frozen=True)
class Outcome:
    series: Series
    name: str
    """A formula for the series' name."""
    name_now: str
    rates: Rates
    skipped: int = 0
    """The number of groups at the start of the series that ``rates`` leaves out."""


def filled_groups(series: Series) -> Bools:
    return ~np.isnan(padded(series.table.counts.children_born, len(series.estimates.age_groups)))


def marks(estimates: Estimates, filled: Bools, flag: Flag) -> np.ndarray:
    words = np.array(["", YES], dtype=object)  # An array of strings would hold the English alone.
    return words[(filled & (estimates.flags & flag > 0)).astype(int)]


def flag_codes(
    sheet: Sheet, from_data: Sequence[Ref | str], marked: Mapping[Flag, Sequence[Ref]]
) -> list[str]:
    """Return for each group a formula that joins the data's flags and the method's flags."""
    formulas = []
    for group, cell in enumerate(from_data):
        formula = f'{cell}&" "'
        for flag, cells in marked.items():
            formula += f'&IF({sheet.holds(cells[group], YES)},"{flag.codes[0]} ","")'
        formulas.append(formula)
    return formulas
