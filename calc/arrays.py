"""Array arithmetic in which NaN means "does not exist" and is never an accident."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..words.text import Text

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Ints = NDArray[np.intp]
"""Pyodide has 32 bits, and there numpy refuses to count or repeat by numbers of 64."""


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def only(condition: ArrayLike, values: ArrayLike) -> Floats:
    """The values where the condition holds, and NaN elsewhere."""
    return floats(np.where(condition, values, np.nan))


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """The quotient, and NaN where the denominator is zero."""
    denominator = floats(denominator)
    return floats(floats(numerator) / np.where(denominator != 0, denominator, np.nan))


def mean_of_known(values: Floats) -> Floats:
    """The mean over the last axis of the values that exist."""
    return ratio(np.nansum(values, axis=-1), np.sum(~np.isnan(values), axis=-1))


def weighted_sum(weights: Floats, values: Floats) -> Floats:
    """The sum over the first axis, which has one weight for each of its elements."""
    return np.einsum("i,i...->...", weights, values)


def outside(values: Floats, lowest: ArrayLike, highest: ArrayLike) -> Bools:
    """Where a value exists and lies beyond the limits."""
    return (values < floats(lowest)) | (values > floats(highest))


def round_half_up(values: ArrayLike, places: int) -> Floats:
    """Round as a clerk or a spreadsheet does: halves go away from zero.

    The 1e-9 keeps a decimal half such as 0.1235 a half in binary.
    """
    scaled = floats(values) * 10.0**places
    return floats(np.sign(scaled) * np.floor(np.abs(scaled) + 0.5 + 1e-9) / 10.0**places)


def numbered(labels: ArrayLike) -> Ints:
    """Each label's place among the distinct labels, in their sorted order."""
    labels = np.asarray(labels)
    if labels.dtype in (np.intp, np.int64) and labels.size:
        lowest = labels.min()
        spread = int(labels.max()) - int(lowest)
        if spread < 16 * labels.size:
            # Whole numbers that lie close together need no sorting.
            offsets = labels - lowest
            present = np.zeros(spread + 1, dtype=bool)
            present[offsets] = True
            found, places = np.flatnonzero(present), np.empty(len(present), dtype=np.intp)
            places[found] = np.arange(len(found))
            return places[offsets]
    return np.unique(labels, return_inverse=True)[1]


def rising_order(numbers: Ints) -> Ints:
    """The indices that sort whole numbers, with equal ones left in their order."""
    # Numpy sorts numbers of one or two bytes by counting, which is several times as quick.
    ends = numbers.min(initial=0), numbers.max(initial=0)
    smallest_type = np.result_type(*map(np.min_scalar_type, ends))
    return np.argsort(numbers.astype(smallest_type), kind="stable")


def members(groups: Ints, count: int) -> list[Ints]:
    """The indices of each of the groups 0, 1, ... ``count`` - 1."""
    if count == 1:
        return [np.flatnonzero(groups == 0)]
    order = rising_order(groups)
    edges = np.searchsorted(groups[order], np.arange(count + 1))
    return [order[start:stop] for start, stop in pairwise(edges)]


def refuse(wrong: ArrayLike, cause: str) -> None:
    if np.count_nonzero(wrong):
        index = str(np.argwhere(wrong)[0].tolist())
        raise ValueError(Text("{cause} at index {index}", cause=cause, index=index))


def factor_of(reach: ArrayLike) -> Floats:
    """An interval's reach on the log scale, as a factor. One too wide to say anything is capped."""
    return floats(np.exp(np.clip(reach, -50.0, 50.0)))


def padded(values: ArrayLike, width: int) -> Floats:
    """With the last axis cut to this width, or filled up to it with NaN."""
    values = floats(values)[..., :width]
    lacking = np.full((*values.shape[:-1], width - values.shape[-1]), np.nan)
    return np.concatenate([values, lacking], axis=-1)
