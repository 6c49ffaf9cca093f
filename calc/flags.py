"""Why an estimate is doubtful, or does not exist."""

from collections.abc import Mapping
from enum import IntFlag, auto
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

Flags = NDArray[np.int64]


class Flag(IntFlag):
    """One bit of a result's ``flags``. docs/methods/indirect.md gives the limits behind each.

    >>> (Flag.YOUNG_MOTHERS | Flag.NO_DATE).codes
    ('young-mothers', 'no-date')
    """

    YOUNG_MOTHERS = auto()
    OLDER_MOTHERS = auto()
    NO_BIRTHS = auto()
    FEW_DEATHS = auto()
    UNUSUAL_PARITIES = auto()
    OUT_OF_LINE = auto()
    OUTSIDE_METHOD_RANGE = auto()
    OUTSIDE_LIFE_TABLE = auto()
    MEAN_AGE_FROM_PARITIES = auto()
    NO_DATE = auto()
    SMALL_SAMPLE = auto()
    VERY_SMALL_SAMPLE = auto()
    NO_EXPOSURE = auto()
    NO_DEATHS = auto()
    FEW_CLUSTERS = auto()
    TRUNCATED = auto()
    UNFINISHED_PERIOD = auto()
    UNFINISHED_COHORT = auto()
    RECORDS_MISSING = auto()
    DERIVED_MULTIPLIERS = auto()
    NO_EARLIER_PARITY = auto()
    OUTSIDE_CORRECTION_RANGE = auto()
    EXTRAPOLATED = auto()
    NO_OVERLAP = auto()
    # Programs may store these bits: a new flag goes here, at the end.

    @property
    def codes(self) -> tuple[str, ...]:
        """The names of the bits that are set, as the outputs spell them."""
        return _codes(self)


@cache
def _codes(flags: Flag) -> tuple[str, ...]:
    return tuple(str(flag.name).lower().replace("_", "-") for flag in flags)


def raised(conditions: Mapping[Flag, ArrayLike]) -> Flags:
    """Each flag set where its condition holds. The conditions broadcast together."""
    flags = np.zeros((), dtype=np.int64)
    for flag, condition in conditions.items():
        flags = flags | np.where(condition, int(flag), 0)
    return flags


def any_of(flags: ArrayLike) -> Flag:
    """Every flag that is set in any of these."""
    return Flag(int(np.bitwise_or.reduce(np.asarray(flags, dtype=np.int64), axis=None)))
