"""Why an estimate is doubtful, or does not exist."""

from collections.abc import Mapping
from enum import IntFlag, auto
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

Flags = NDArray[np.int64]


class Flag(IntFlag):
    """The reasons why an estimate is doubtful, or does not exist.

    Each is one bit of a result's `flags`. The manual's pages on the indirect and the direct methods
    give the limits behind each.

    Attributes
    ----------
    YOUNG_MOTHERS
        The mothers are aged 15-19. Their children die more often than others.
    OLDER_MOTHERS
        The mothers are aged 50 or over.
    NO_BIRTHS
        No children were born in the group.
    FEW_DEATHS
        So few children died that chance alone can move the estimate far.
    UNUSUAL_PARITIES
        The parities lie outside the patterns that the methods assume.
    OUT_OF_LINE
        The proportion dead doubles or halves between this age group and a neighbour.
    OUTSIDE_METHOD_RANGE
        The data lie beyond the range for which the method was worked out.
    OUTSIDE_LIFE_TABLE
        The model life tables, or the standard, do not reach this mortality or this age.
    MEAN_AGE_FROM_PARITIES
        The mean age at childbearing was not given, and was estimated from the parities.
    NO_DATE
        The date of the census or survey is not known.
    SMALL_SAMPLE
        A direct rate rests on few children.
    VERY_SMALL_SAMPLE
        A direct rate rests on so few children that it should not be quoted.
    NO_EXPOSURE
        No child was seen through some of the ages that the rate covers.
    NO_DEATHS
        No child died at these ages, so the rate has no limits.
    FEW_CLUSTERS
        There are too few clusters for a sure sampling error.
    TRUNCATED
        The period is so long ago that all the women interviewed were then young.
    UNFINISHED_PERIOD
        The period ends after some of the interviews.
    UNFINISHED_COHORT
        Most of the children are still passing through one of the rate's age segments.
    RECORDS_MISSING
        The records that cannot be used take unequal shares of the dead and of the living.
    DERIVED_MULTIPLIERS
        The multiplier or its date comes from a model, and not from coefficients.
    NO_EARLIER_PARITY
        The cohort's parity at the earlier date is not known, as when it was under 15.
    OUTSIDE_CORRECTION_RANGE
        The population lies beyond those for which the correction for young mothers was published,
        or could not be fitted.
    EXTRAPOLATED
        A level lies outside the years that the estimates cover.
    NO_OVERLAP
        No estimate of one census lies within a year of an estimate of the other.
    SHORT_HISTORY
        The birth histories start too late to hold all the children whom the rate needs.
    IMPLAUSIBLE_HISTORY
        No population could have given these birth histories.
    OUTSIDE_MODEL_RANGE
        Under-five mortality lies beyond the range in which the log-quadratic model was checked.

    Examples
    --------
    >>> from childmort.calc import Flag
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
    SHORT_HISTORY = auto()
    IMPLAUSIBLE_HISTORY = auto()
    OUTSIDE_MODEL_RANGE = auto()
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
