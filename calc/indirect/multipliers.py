"""Regression multipliers that turn proportions dead into q(x): Trussell, Palloni-Heligman."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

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
    """:class:`Estimates`, with the multipliers and the steps of the conversion."""

    parity_ratios: Floats
    """P1/P2 and P2/P3. Under changing fertility, each cohort's earlier parity over its present."""
    mean_age: Floats
    """M as used: Palloni-Heligman only."""
    multiplier: Floats
    """k(i)."""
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
    """Trussell's multipliers and time location (Manual X, tables 47 and 48), for ages 15-49.

    ``family`` is a Coale-Demeny family. ``sex`` says whose births and deaths the table counts.
    ``convert`` is ``"interpolate"`` (between model levels) or ``"logit"``.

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
    """The Palloni-Heligman multipliers, for the UN families (IUSSP 2013, chapter 16).

    As :func:`trussell`, with the mean age at childbearing (M) as a third predictor. Without
    ``mean_age``, M comes from the parities by Feeney's Display 1, and the estimates say so.

    >>> from childmort.inputs import read_example
    >>> result = palloni_heligman(read_example("panama").tables[0].counts, mean_age=27)
    >>> result.family, result.x
    ('general', (1, 2, 3, 5, 10, 15, 20))
    """
    require_choice("family", family, UN_FAMILIES)
    given = per_table("mean_age", mean_age, table)
    if outside(given, *POSSIBLE_MEAN_AGES).any():
        raise ValueError("mean_age must lie between {:g} and {:g}".format(*POSSIBLE_MEAN_AGES))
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
