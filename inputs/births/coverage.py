"""Whether the file holds all of each mother's births."""

import numpy as np

from ...calc.arrays import Floats, Ints, members

_FEWEST_BIRTHS = 100
_FEWEST_AT_THE_START = 20
_STRAYS = 0.005
"""The share of the births that may lie before a history's start, by a slip."""
_LEAST_AT_THE_START = 0.4
"""The births of a truncated history's first year, against those of its average year.

A whole history fades out: only the oldest women had children in its first years.
"""
_THIN, _VERY_THIN = 0.75, 0.45
"""Births a month some years ago, against those of the last two years. It is usually near 1."""
_MOST_LATEST = 3


def recorded_from(born: Floats, interviewed: Floats, survey: Ints) -> Floats:
    """For each child, the month in which its survey's histories start, or NaN if they are whole.

    They may start on one date, or so many months before each interview.
    """
    start = np.full(len(born), np.nan)
    for rows in members(survey, survey.max() + 1):
        dated = rows[~np.isnan(born[rows])]
        if len(dated) < _FEWEST_BIRTHS:
            continue
        earliest = _sudden_start(born[dated])
        longest = _sudden_start(born[dated] - interviewed[dated])
        start[rows] = np.fmax(earliest, interviewed[rows] + longest)
    return start


def _sudden_start(months: Floats) -> float:
    first = np.quantile(months, _STRAYS, method="lower")
    in_first_year = ((months >= first) & (months < first + 12)).sum()
    in_average_year = len(months) * 12 / max(months.max() - first + 1, 12)
    if in_first_year < max(_FEWEST_AT_THE_START, _LEAST_AT_THE_START * in_average_year):
        return np.nan
    return float(months[months >= first - 3].min())


def has_latest_only(age: Floats, mother: Ints | None, born: Floats, reach: float) -> bool:
    """Whether the births thin out as they do when only each mother's latest are kept.

    ``age`` is the months from each birth to the interview, and ``reach`` those the file covers.
    """
    oldest = min(reach, 120)
    if oldest < 48:
        return False
    recent = (age < 24).sum()
    earlier = ((age >= oldest // 2) & (age < oldest)).sum()
    if not recent or not earlier:
        return False
    thinning = earlier / (oldest - oldest // 2) / (recent / 24)
    at_most = thinning * np.exp(3 * np.sqrt(1 / recent + 1 / earlier))
    return bool(at_most < _VERY_THIN or (at_most < _THIN and _is_capped(mother, born)))


def _is_capped(mother: Ints | None, born: Floats) -> bool:
    """Whether many mothers have the same few deliveries, and none has more."""
    if mother is None or not (mother >= 0).any():
        return False
    later = months_since_sibling(mother, born) > 0
    deliveries = 1 + np.bincount(mother[mother >= 0], later[mother >= 0])
    deliveries = deliveries[np.bincount(mother[mother >= 0]) > 0]
    most = np.quantile(deliveries, 1 - _STRAYS, method="lower")
    return bool(most <= _MOST_LATEST and (deliveries == most).mean() > 0.3)


def months_since_sibling(mother: Ints, born: Floats) -> Floats:
    """The months since the mother's child before, which is 0 for a second twin; or else NaN."""
    rank = np.lexsort((born, mother))
    same_mother = (np.diff(mother[rank], prepend=-1) == 0) & (mother[rank] >= 0)
    months = np.empty(len(born))
    months[rank] = np.where(same_mother, np.diff(born[rank], prepend=np.nan), np.nan)
    return months
