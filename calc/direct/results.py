"""What the direct methods return."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats
from ..flags import Flags

INDICATORS = {"nnmr": (0, 1), "pnnmr": (1, 12), "imr": (0, 12), "cmr": (12, 60), "u5mr": (0, 60)}
"""The ages of each, in months."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Rates:
    """Probabilities of dying. NaN does not exist, and ``flags`` says why."""

    q: Floats
    se: Floats
    lower: Floats
    upper: Floats
    """The 95% limits."""
    exposed: Floats
    """Unweighted children, in whichever of the rate's age segments has the fewest."""
    flags: Flags


@dataclass(frozen=True, eq=False, kw_only=True)
class LifeTable(Rates):
    """One element for each age segment. ``q`` is q(x) at its end: dying between birth and then."""

    deaths: Floats
    exposure: Floats
    """Both are weighted. Exposure is in children; in the Lexis split, the corresponding births."""
    years_lived: Floats
    """nEx. Like ``rate``, it exists only in the methods that count time."""
    rate: Floats
    """nmx: deaths for each year lived."""
    survival: Floats
    """npx."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Contrasts:
    """Each group's indicators against those of its reference group, with 95% limits."""

    ratio: Floats
    ratio_lower: Floats
    ratio_upper: Floats
    difference: Floats
    difference_lower: Floats
    difference_upper: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class DirectEstimates:
    """Direct rates: what `direct_rates` and `cohort_rates` return.

    The first axis of every array is the group, and the second is the window. In `indicators` and
    `contrasts`, the last axis holds NNMR, PNNMR, IMR, CMR and U5MR. Rates are probabilities. NaN is
    a rate that does not exist, and its flags say why.

    Attributes
    ----------
    ages : tuple of float
        The bounds of the life table's age segments, in months.
    date : ndarray
        The middle of the window, as a decimal year. For a cohort or the whole history, it is the
        mean time of birth.
    years_before : ndarray
        The same time, in years before the interviews.
    indicators : Rates
        The rates `q`, their standard errors `se`, their 95% limits `lower` and `upper`, and their
        `flags`. `exposed` counts the unweighted children in whichever of a rate's age segments has
        the fewest.
    life_table : LifeTable
        The same arrays for q(x) at the end of each age segment. It also has each segment's weighted
        `deaths` and `exposure` and its chance of `survival`, and in the methods that count time its
        `years_lived` and death `rate`.
    contrasts : Contrasts
        Each group against its reference group: `ratio` and `difference`, with the 95% limits
        `ratio_lower`, `ratio_upper`, `difference_lower` and `difference_upper`.
    """

    ages: tuple[float, ...]
    date: Floats
    years_before: Floats
    indicators: Rates
    life_table: LifeTable
    contrasts: Contrasts


_Result = TypeVar("_Result", Rates, LifeTable, Contrasts, DirectEstimates)


def joined(results: Sequence[_Result], join: Callable[[list[Any]], np.ndarray]) -> _Result:
    """Like results as one. ``join`` makes one array from the same array of each."""
    changes: dict[str, Any] = {}
    for field in fields(results[0]):
        parts = [getattr(result, field.name) for result in results]
        if isinstance(parts[0], np.ndarray):
            changes[field.name] = join(parts)
        elif is_dataclass(parts[0]):
            changes[field.name] = joined(parts, join)
    return replace(results[0], **changes)
