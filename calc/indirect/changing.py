"""Trussell's method for changing fertility (Somoza 1980, section 5.5)."""

from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from .. import data
from ..arrays import Bools, Floats, floats, only, padded, ratio
from ..flags import Flag, raised
from ..lifetables.models import AGES, COALE_DEMENY_FAMILIES, model_tables, require_choice
from .coefficients import Coefficients, overruled
from .derived import from_model_tables
from .multipliers import MultiplierEstimates, multiplied
from .polynomial import EARLIEST_ONSET, births_by_year, model_parity, onsets_from_ratios
from .survivorship import Survivorship, require_grouping

YEARS_APART = (5, 10)
_COHORTS = 4
"""Those aged 15-19 to 30-34 at the earlier date. Older ones bear too few children after it."""


@cache
def published_coefficients() -> Coefficients:
    rows = {
        (row["family"], row["age_group"]): {letter: float(row[letter]) for letter in "abef"}
        for row in data.records("changing-fertility")
    }
    return Coefficients("age", rows)


def highest_ratios(ages: ArrayLike) -> Floats:
    """For the cohorts that start at these ages: above this R, births began impossibly early."""
    return model_parity(floats(ages) - 5, EARLIEST_ONSET) / model_parity(ages, EARLIEST_ONSET)


def trussell_changing(
    table: Survivorship,
    earlier_parity: ArrayLike | None = None,
    *,
    years_apart: int = 5,
    date: ArrayLike | None = None,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
    coefficients: Coefficients | None = None,
) -> MultiplierEstimates:
    """Estimate child mortality under changing fertility, by Trussell's method.

    The multipliers come from each cohort's parities at two dates, 5 or 10 years apart. The
    published coefficients cover the West family, five years, and ages 20 to 34. The rest are
    derived from Brass's polynomial, and are flagged.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    earlier_parity : array_like, optional
        The mean parities at the earlier date, by age group at that date, from 15-19. Without them,
        the table must have `born_earlier`, and `years_apart` must be 5.
    years_apart : int
        The years between the two dates: 5 or 10.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The Coale-Demeny family: "west", "north", "south" or "east".
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(x) becomes q(1) and q(5): "interpolate" (between model life tables) or "logit".
    coefficients : Coefficients, optional
        Coefficients by age. Where they are given, they replace the published or derived ones.

    Returns
    -------
    MultiplierEstimates
        The estimates up to ages 35-39, or up to 40-44 for ten years apart. Women who were under 15
        at the earlier date have none.

    Examples
    --------
    Colombia in 1976, as in Somoza (1980), table 5.5(b):

    >>> from childmort.calc import trussell_changing
    >>> from childmort.inputs import read_example
    >>> colombia = read_example("colombia").tables[0].counts
    >>> result = trussell_changing(colombia, [0.207, 1.292, 3.023])
    >>> f"q({result.x[3]}) = {result.qx[3]:.3f}, {result.years_before[3]:.1f} years before"
    'q(5) = 0.099, 7.1 years before'
    """
    require_grouping(table, "age")
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    if years_apart not in YEARS_APART:
        raise ValueError(Text("years_apart must be 5 or 10"))
    lag = int(years_apart) // 5
    x = AGES[: min(len(table.age_groups), lag + _COHORTS)]
    ratios, unknown = _cohort_ratios(table, earlier_parity, lag, len(x))
    onset = _after(lag, onsets_from_ratios(ratios[..., lag:], 5 * lag))
    births = births_by_year(15 + 5 * np.arange(len(x)), only(onset >= EARLIEST_ONSET, onset), 40)
    derived = from_model_tables(
        births, table.proportion_dead[..., : len(x)], x, model_tables(family, sex)
    )
    if lag == 1 and (coefficients is None or coefficients.grouped_by == "age"):
        published = published_coefficients().rows
        given = coefficients.rows if coefficients else {}
        rows = {
            key: {**published.get(key, {}), **given.get(key, {})} for key in (*published, *given)
        }
        coefficients = Coefficients("age", rows)
    possible = only(onset >= EARLIEST_ONSET, ratios)
    k, t, from_model = overruled(derived, coefficients, table, family, possible, 0)
    result = multiplied(table, k, t, x, date, family, sex, convert)
    # The parities of different cohorts play no part here.
    explained_by_unknown = Flag.OUTSIDE_METHOD_RANGE | Flag.NO_BIRTHS
    cleared = raised({Flag.UNUSUAL_PARITIES: True, explained_by_unknown: unknown})
    flags = {Flag.DERIVED_MULTIPLIERS: from_model & ~unknown, Flag.NO_EARLIER_PARITY: unknown}
    return replace(result, parity_ratios=ratios, flags=result.flags & ~cleared | raised(flags))


def _cohort_ratios(
    table: Survivorship, earlier_parity: ArrayLike | None, lag: int, groups: int
) -> tuple[Floats, Bools]:
    """Each cohort's earlier parity over its parity now, and where the earlier one is not known."""
    if earlier_parity is not None:
        earlier = _after(lag, padded(earlier_parity, groups - lag))
        return ratio(earlier, table.mean_parity[..., :groups]), np.isnan(earlier)
    if table.born_earlier is None or lag != 1:
        raise ValueError(
            Text("give earlier_parity, or a table with born_earlier for five years apart")
        )
    earlier = _after(lag, table.born_earlier[..., lag:groups])
    return ratio(earlier, table.children_born[..., :groups]), np.isnan(earlier)


def _after(lag: int, values: Floats) -> Floats:
    return np.concatenate([np.full((*values.shape[:-1], lag), np.nan), values], axis=-1)
