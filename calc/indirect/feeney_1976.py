"""Feeney's work form of 1976, cell by cell."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .. import data
from ..arrays import Floats, floats, mean_of_known, only, outside, round_half_up
from ..flags import Flag, raised
from ..lifetables.logits import brass_general
from .estimates import Estimates, per_table, table_flags
from .survivorship import CHILDBEARING_GROUPS, Survivorship, require_grouping, successive_ratios

RATIOS_ON_FORM = 4
"""The form looks up the ratios between ages 15 and 39; the last is seldom in Display 1."""

# Within these limits Display 2 stays within a tenth of the equations that it approximates.
LOWEST_PROPORTIONS = (np.nan, 0.05, 0.05, 0.05, 0.07, 0.07, 0.07)
HIGHEST_PROPORTION = 0.30
MEAN_AGE_LIMITS = (26.0, 31.5)


@cache
def display_1() -> Floats:
    """Rows of: lowest and highest ratio per 1,000, displacement in years."""
    return data.numbers("feeney-display-1", ("lowest", "highest", "displacement"))


@cache
def display_2() -> Floats:
    """Rows of a, b, c, e, f, g for ages 15-19 (NaN: the form has no formula) to 45-49."""
    return np.vstack([np.full(6, np.nan), data.numbers("feeney-display-2", "abcefg")])


@dataclass(frozen=True, eq=False)
class MeanAgeSteps:
    """Display 1 applied to P1/P2 ... P4/P5. A ratio outside it gives no estimate."""

    ratios_per_1000: Floats
    displacements: Floats
    mean_ages: Floats
    """MAC: the age between the two groups, plus the displacement."""
    mean_age: Floats
    """M: the mean of those that exist."""


def mean_age_from_parities(mean_parity: Floats) -> MeanAgeSteps:
    per_1000 = round_half_up(1000 * successive_ratios(mean_parity, RATIOS_ON_FORM), 0)
    lowest, highest, displacement = display_1().T
    inside = (per_1000 >= lowest[0]) & (per_1000 <= highest[-1])
    displacements = only(inside, displacement[np.searchsorted(lowest, per_1000, "right") - 1])
    mean_ages = 20 + 5 * np.arange(per_1000.shape[-1]) + displacements
    return MeanAgeSteps(per_1000, displacements, mean_ages, mean_of_known(mean_ages))


def by_display_2(
    groups: int | slice, mean_age: ArrayLike, proportion_dead: ArrayLike
) -> tuple[Floats, Floats]:
    """IMR per 1,000 and YPC, as the formulas give them: either may be impossible."""
    a, b, c, e, f, g = display_2()[groups].T
    m, dead = floats(mean_age), floats(proportion_dead)
    return (a + b * m) * dead + c, e + f * m + g * dead


@dataclass(frozen=True, eq=False)
class WorksheetEstimates(Estimates):
    """The `Estimates` of `feeney_worksheet`, with the other cells of the work form.

    It has all the attributes of `Estimates`, and these too.

    Attributes
    ----------
    mean_age_steps : MeanAgeSteps
        Display 1 applied to P1/P2, ..., P4/P5: the `ratios_per_1000`, their `displacements`, the
        `mean_ages` that these give, and their mean, `mean_age`.
    mean_age : ndarray
        M: the mean age at childbearing that was used. There is one for each table.
    census_date : ndarray
        The census date that was used, after any rounding.
    """

    mean_age_steps: MeanAgeSteps
    mean_age: Floats
    census_date: Floats


def feeney_worksheet(
    table: Survivorship, *, date: ArrayLike | None = None, rounding: bool = False
) -> WorksheetEstimates:
    """Estimate infant mortality by the hand formulas of Feeney (1976), from mothers aged 20 to 49.

    The form gives q(1) alone. q(5) follows from Brass's general standard.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    rounding : bool
        Whether to round each cell as the printed form does: parities and Q to three places; M,
        years and dates to one place; and the rate to whole deaths per 1,000.

    Returns
    -------
    WorksheetEstimates
        q(1), q(5) and their date, for each age group. The form has none for ages 15-19.

    Examples
    --------
    The Gilbert and Ellice Islands in 1973, as in the paper's table 2:

    >>> from childmort.calc import feeney_worksheet
    >>> from childmort.inputs import read_example
    >>> census = read_example("gilbert-ellice-1973").tables[0]
    >>> form = feeney_worksheet(census.counts, date=census.date, rounding=True)
    >>> float(form.mean_age), float(form.q1[1]), float(form.date[1])
    (29.3, 0.088, 1971.6)
    """

    def entered(values: Floats, places: int) -> Floats:
        return round_half_up(values, places) if rounding else values

    require_grouping(table, "age")
    groups = min(len(table.age_groups), CHILDBEARING_GROUPS)
    census_date = entered(per_table("date", date, table), 1)
    parity = entered(table.mean_parity[..., :groups], 3)
    dead = entered(table.proportion_dead[..., :groups], 3)
    steps = mean_age_from_parities(parity)
    mean_age = entered(steps.mean_age, 1)

    m = mean_age[..., None]
    per_1000, years_before = by_display_2(slice(groups), m, dead)
    per_1000, years_before = entered(per_1000, 0), entered(years_before, 1)
    q1 = only((per_1000 > 0) & (per_1000 < 1000), per_1000 / 1000)
    years_before = only(years_before > 0, years_before)

    beyond = (
        outside(dead, LOWEST_PROPORTIONS[:groups], HIGHEST_PROPORTION)
        | outside(m, *MEAN_AGE_LIMITS)
        | np.isnan(m)
    )
    flags = raised({Flag.OUTSIDE_METHOD_RANGE: beyond & (np.arange(groups) > 0)})
    return WorksheetEstimates(
        family=brass_general().name,
        age_groups=table.age_groups[:groups],
        x=(1,) * groups,
        mean_parity=parity,
        proportion_dead=dead,
        qx=q1,
        years_before=years_before,
        date=entered(census_date[..., None] - years_before, 1),
        q1=q1,
        q5=brass_general().qx(q1, 5),
        level=np.full_like(q1, np.nan),
        e0=np.full_like(q1, np.nan),
        flags=table_flags(table, census_date)[..., :groups] | flags,
        mean_age_steps=steps,
        mean_age=mean_age,
        census_date=census_date,
    )
