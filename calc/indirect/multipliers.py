"""Regression multipliers that turn proportions dead into q(x): Trussell, Palloni-Heligman."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from .. import data
from ..arrays import Floats, floats, only, outside
from ..flags import Flag, raised
from ..lifetables.conversion import Conversion, convert_qx
from ..lifetables.models import (
    AGES,
    COALE_DEMENY_FAMILIES,
    UN_FAMILIES,
    model_tables,
    require_choice,
)
from .estimates import Estimates, per_table, table_flags
from .feeney_1976 import mean_age_from_parities
from .survivorship import CHILDBEARING_GROUPS, Survivorship, require_grouping, successive_ratios

POSSIBLE_MEAN_AGES = (15.0, 45.0)
USUAL_MEAN_AGES = (23.2, 32.2)
"""Brass's polynomial over the onsets that bound the usual parity ratios, M = s + 13.2."""


@dataclass(frozen=True, eq=False)
class MultiplierEstimates(Estimates):
    """The `Estimates` of a method that multiplies each proportion dead to get q(x).

    It has all the attributes of `Estimates`, and these too.

    Attributes
    ----------
    parity_ratios : ndarray
        P1/P2 and P2/P3. Under changing fertility, it holds each cohort's earlier parity divided by
        its present one.
    mean_age : ndarray
        M: the mean age at childbearing that was used. Only `palloni_heligman` has one.
    multiplier : ndarray
        k(i): q(x) divided by the proportion dead.
    conversion : Conversion
        The steps from q(x) to q(1) and q(5), such as the two model values on either side of q(x)
        (`above` and `below`) and the difference of logits (`alpha`).
    """

    parity_ratios: Floats
    mean_age: Floats
    multiplier: Floats
    conversion: Conversion


@cache
def coefficients(family: str) -> dict[str, Floats]:
    """The family's coefficients by letter, for ages 15-19 to 45-49. Trussell has no d."""
    if family in UN_FAMILIES:
        name, letters = "palloni-heligman", "abcdefg"
    else:
        name, letters = "trussell", "abcefg"
    return dict(zip(letters, data.numbers(name, letters, family=family).T, strict=True))


def trussell(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
) -> MultiplierEstimates:
    """Estimate child mortality with Trussell's multipliers, from mothers aged 15 to 49.

    The multipliers and the time location are those of Manual X, tables 47 and 48.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The Coale-Demeny family: "west", "north", "south" or "east".
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(x) becomes q(1) and q(5): "interpolate" (between model life tables) or "logit".

    Returns
    -------
    MultiplierEstimates
        q(x), q(1), q(5) and their date, for each age group.

    Examples
    --------
    Panama in 1976, as in Manual X, table 53:

    >>> from childmort.calc import trussell
    >>> from childmort.inputs import read_example
    >>> result = trussell(read_example("panama").tables[0].counts)
    >>> f"q({result.x[3]}) = {result.qx[3]:.4f}, {result.years_before[3]:.1f} years before"
    'q(5) = 0.0718, 6.6 years before'
    """
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    return _estimate(table, date, family, sex, convert, per_table("mean_age", None, table))


def palloni_heligman(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    family: str = "general",
    sex: str = "both",
    convert: str = "interpolate",
    mean_age: ArrayLike | None = None,
) -> MultiplierEstimates:
    """Estimate child mortality with the Palloni-Heligman multipliers, for the UN families.

    The method is like `trussell`, with the mean age at childbearing as a third predictor (IUSSP
    2013, chapter 16). It uses mothers aged 15 to 49.

    Parameters
    ----------
    table : Survivorship
        The counts, by age group of women.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The UN family: "general", "latin-american", "chilean", "south-asian" or "far-eastern".
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(x) becomes q(1) and q(5): "interpolate" (between model life tables) or "logit".
    mean_age : float or array_like, optional
        M: the mean age at childbearing, from 15 to 45. Without it, M comes from the parities by
        Feeney's Display 1, and the estimates are flagged.

    Returns
    -------
    MultiplierEstimates
        q(x), q(1), q(5) and their date, for each age group.

    Examples
    --------
    The first four age groups of the example of MortPak's QFIVE, which gives means per woman:

    >>> import numpy as np
    >>> from childmort.calc import Survivorship, palloni_heligman
    >>> born = np.array([0.154, 1.129, 2.562, 4.008])
    >>> surviving = np.array([0.138, 0.999, 2.24, 3.477])
    >>> table = Survivorship(1, born, born - surviving)
    >>> result = palloni_heligman(table, family="latin-american", mean_age=26)
    >>> result.q1.round(3).tolist()
    [0.106, 0.098, 0.092, 0.087]
    """
    require_choice("family", family, UN_FAMILIES)
    given = per_table("mean_age", mean_age, table)
    if outside(given, *POSSIBLE_MEAN_AGES).any():
        lowest, highest = POSSIBLE_MEAN_AGES
        raise ValueError(
            Text(
                "{name} must lie between {lowest:g} and {highest:g}",
                name="mean_age",
                lowest=lowest,
                highest=highest,
            )
        )
    return _estimate(table, date, family, sex, convert, given)


def _estimate(
    table: Survivorship,
    date: ArrayLike | None,
    family: str,
    sex: str,
    convert: str,
    mean_age: Floats,
) -> MultiplierEstimates:
    require_grouping(table, "age")
    groups = min(len(table.age_groups), CHILDBEARING_GROUPS)
    ratios = successive_ratios(table.mean_parity, 2)
    by_letter = {letter: values[:groups] for letter, values in coefficients(family).items()}
    multiplier, years_before = regressed(by_letter, ratios[..., :1], ratios[..., 1:])
    from_parities = np.isnan(mean_age) & ("d" in by_letter)
    if "d" in by_letter:
        found = mean_age_from_parities(table.mean_parity[..., :groups]).mean_age
        mean_age = np.where(from_parities, found, mean_age)
        multiplier = multiplier + by_letter["d"] * mean_age[..., None]
    result = multiplied(table, multiplier, years_before, AGES[:groups], date, family, sex, convert)
    flags = {
        Flag.OUTSIDE_METHOD_RANGE: outside(mean_age, *USUAL_MEAN_AGES)[..., None],
        Flag.MEAN_AGE_FROM_PARITIES: from_parities[..., None],
    }
    return replace(result, mean_age=mean_age, flags=result.flags | raised(flags))


def regressed(
    by_letter: Mapping[str, Floats], first: Floats, second: ArrayLike
) -> tuple[Floats, Floats]:
    """k and t, from two ratios of parities."""
    return (
        by_letter["a"] + by_letter["b"] * first + by_letter["c"] * floats(second),
        by_letter["e"] + by_letter["f"] * first + by_letter["g"] * floats(second),
    )


def multiplied(
    table: Survivorship,
    multiplier: Floats,
    years_before: Floats,
    x: tuple[int, ...],
    date: ArrayLike | None,
    family: str,
    sex: str,
    convert: str,
) -> MultiplierEstimates:
    """q(x) = k D for the first groups of the table, dated and converted."""
    groups, census_date = len(x), per_table("date", date, table)
    dead = table.proportion_dead[..., :groups]
    qx = only((multiplier > 0) & (multiplier * dead < 1), multiplier * dead)
    years_before = only(years_before > 0, years_before)
    conversion = convert_qx(qx, x, model_tables(family, sex), convert)
    flags = {
        Flag.OUTSIDE_METHOD_RANGE: ~np.isnan(dead) & (np.isnan(qx) | np.isnan(years_before)),
        Flag.OUTSIDE_LIFE_TABLE: ~np.isnan(qx) & np.isnan(conversion.row),
    }
    return MultiplierEstimates(
        family=family,
        age_groups=table.age_groups[:groups],
        x=x,
        mean_parity=table.mean_parity[..., :groups],
        proportion_dead=dead,
        qx=qx,
        years_before=years_before,
        date=census_date[..., None] - years_before,
        q1=conversion.q1,
        q5=conversion.q5,
        level=conversion.level,
        e0=conversion.e0,
        flags=table_flags(table, census_date)[..., :groups] | raised(flags),
        parity_ratios=successive_ratios(table.mean_parity, 2),
        mean_age=per_table("mean_age", None, table),
        multiplier=multiplier,
        conversion=conversion,
    )
