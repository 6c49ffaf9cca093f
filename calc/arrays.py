"""Array arithmetic in which NaN means "does not exist" and is never an accident."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def only(condition: ArrayLike, values: ArrayLike) -> Floats:
    """The values where the condition holds, and NaN elsewhere."""
    return floats(np.where(condition, values, np.nan))


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """The quotient, and NaN where the denominator is zero."""
    return floats(floats(numerator) / only(floats(denominator) != 0, denominator))


def mean_of_known(values: Floats) -> Floats:
    """The mean over the last axis of the values that exist."""
    return ratio(np.nansum(values, axis=-1), np.sum(~np.isnan(values), axis=-1))


def outside(values: Floats, lowest: ArrayLike, highest: ArrayLike) -> Bools:
    """Where a value exists and lies beyond the limits."""
    return (values < floats(lowest)) | (values > floats(highest))


def round_half_up(values: ArrayLike, places: int) -> Floats:
    """Round as a clerk or a spreadsheet does: halves go away from zero.

    The 1e-9 keeps a decimal half such as 0.1235 a half in binary.
    """
    scaled = floats(values) * 10.0**places
    return floats(np.sign(scaled) * np.floor(np.abs(scaled) + 0.5 + 1e-9) / 10.0**places)
