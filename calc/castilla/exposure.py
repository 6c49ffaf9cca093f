"""How long each child has been at risk, by its order and its mother's age and parity (chapter 5).

Arrays have the axes (order, mother's year from the onset of marriage, her parity).
"""

import numpy as np

from ..arrays import Floats, ratio
from .fertility import ORDERS, YEARS

_ORDER, _YEAR, _PARITY = np.ogrid[1 : ORDERS + 1, 1 : YEARS + 1, 1 : ORDERS + 1]
_POSSIBLE = (_ORDER <= _PARITY) & (_YEAR >= 2 * _PARITY - 1)


def reached_by_age(by_duration: Floats, marriages: Floats) -> Floats:
    """The share who have reached each order, by year from the onset: equations 4.11 and 5.3."""
    waited = np.subtract.outer(np.arange(YEARS), np.arange(YEARS))
    return np.where(waited >= 0, marriages[waited], 0) @ by_duration


def exposures(by_duration: Floats, by_age: Floats, rule: Floats) -> Floats:
    """In years, for the first 14 orders and 39 years. NaN where the model allows no such child."""
    span, at_least = _ages_at_birth(_mean_exposure(by_duration), _mean_exposure(by_age))
    span, further, at_least = span[:-1, :-1], at_least[:-1, :-1, 1:], at_least[:-1, :-1, :-1]
    reached, passed = by_age[:-1, :-1], by_age[:-1, 1:]
    # Equation 5.7: women with exactly this parity, who are waiting for their next child.
    waiting = ratio(at_least * reached - further * passed, reached - passed)
    waiting = np.where((further > 0) & ~np.isnan(waiting), waiting, at_least)
    # An older mother did not have the same child at a younger age.
    waiting = np.maximum.accumulate(waiting, axis=1)
    going_on = np.nan_to_num(ratio(rule[1:], rule[:-1]))
    age = going_on * waiting + (1 - going_on) * at_least  # Equation 5.8.
    years = np.where((age > 0) & (age < span), span - age, np.nan)
    years[1:, :, 2:][np.diff(years[:, :, 2:], axis=0) > 0] = np.nan  # None is older than its elder.
    return years


def _mean_exposure(reached: Floats) -> Floats:
    """Equations 5.1 and 5.2. Each child has half of its first year."""
    return np.nan_to_num(ratio(np.cumsum(reached, axis=0) - reached / 2, reached))


def _ages_at_birth(by_duration: Floats, by_age: Floats) -> tuple[Floats, Floats]:
    """The mother's age now, and at the birth if she has that parity or more (equation 5.6).

    Both count from a year before the marriage that would give this order the same exposure if all
    women married at once. Zero is no age.
    """
    years = np.arange(1.0, YEARS + 1)
    duration = np.array(
        [np.interp(by_age[:, r], by_duration[2 * r :, r], years[2 * r :]) for r in range(ORDERS)]
    )
    alike = np.stack([np.interp(duration, years, column) for column in by_duration.T], axis=-1)
    head_start = np.where(_POSSIBLE & (_PARITY > _ORDER), by_age - alike, 0)  # Equation 5.5.
    span = duration[..., None] + 1
    sound = _POSSIBLE & (np.diff(head_start, axis=-1, prepend=0) >= 0)
    return span, np.where(sound, (span - alike) * _ORDER / _PARITY - head_start, 0)
