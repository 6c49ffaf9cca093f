"""Age at first marriage: the negative binomial model of chapter 4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, floats
from .fertility import YEARS

ONSETS = range(10, 16)


@dataclass(frozen=True)
class Nuptiality:
    """The ages at first marriage, as a negative binomial (Fernandez Castilla 1985, chapter 4).

    Marriages fall at the middle of each year of age.

    Attributes
    ----------
    g : float
        The distribution's probability, between 0 and 1. A higher g makes marriage earlier.
    h : float
        Its shape, above 0. A higher h makes marriage later.
    onset : int
        The age at which marriages start, from 10 to 15.

    Examples
    --------
    The latest of the three patterns in the thesis's section 6.2:

    >>> from childmort.calc import Nuptiality
    >>> late = Nuptiality(g=0.46, h=7.7, onset=12)
    >>> round(late.mean_age, 1), round(late.variance, 1)
    (22.7, 22.2)
    """

    g: float
    h: float
    onset: int

    def __post_init__(self) -> None:
        if not (0 < self.g < 1 and 0 < self.h < np.inf):
            raise ValueError(Text("g must lie between 0 and 1, and h above 0"))
        if self.onset not in ONSETS:
            raise ValueError(
                Text(
                    "the onset must be a whole age from {first} to {last}",
                    first=ONSETS[0],
                    last=ONSETS[-1],
                )
            )

    @property
    def variance(self) -> float:
        """The variance of the age at first marriage."""
        return (self.h + 1) * (1 - self.g) / self.g**2

    @property
    def mean_age(self) -> float:
        """The mean age at first marriage."""
        return self.onset + 0.5 + self.g * self.variance

    @property
    def marriages(self) -> Floats:
        """M(x): the share who marry in each of the 40 years from the onset (equations 4.5, 4.6)."""
        year = np.arange(1, YEARS)
        steps = (self.h + year) / year * (1 - self.g)
        return floats(np.cumprod([self.g ** (self.h + 1), *steps]))


PATTERNS = (Nuptiality(0.54, 6.0, 11), Nuptiality(0.48, 6.5, 11), Nuptiality(0.46, 7.7, 12))
"""Early, middling and late marriage, as in table 6.1."""


def with_mean_age(
    mean: float, variance: float | None = None, onset: int | None = None
) -> Nuptiality:
    """By equations 4.3 and 4.4. What is not given follows the patterns of table 6.1."""
    if onset is None:
        onset = min(PATTERNS, key=lambda pattern: abs(pattern.mean_age - mean)).onset
    wait = mean - onset - 0.5
    if variance is None:
        g = float(np.interp(mean, [p.mean_age for p in PATTERNS], [p.g for p in PATTERNS]))
    elif 0 < wait < variance < wait * (wait + 1):
        g = wait / variance
    else:
        highest = wait * (wait + 1)
        raise ValueError(
            Text(
                "with a mean of {mean:1} and an onset at {onset}, the variance must lie "
                "between {wait:1} and {highest:1}, and it is {variance:1}",
                mean=mean,
                onset=onset,
                wait=wait,
                highest=highest,
                variance=variance,
            )
        )
    return Nuptiality(g, wait * g / (1 - g) - 1, onset)


def fit_nuptiality(ages: ArrayLike, marriages: ArrayLike, onset: int | None = None) -> Nuptiality:
    """Fit the model of first marriage to a cohort, by its mean and its variance.

    The method is that of Fernandez Castilla (1985), section 4.3.

    Parameters
    ----------
    ages : array_like
        The ages at first marriage, in completed years.
    marriages : array_like
        The number of first marriages at each age.
    onset : int, optional
        The age at which marriages start. Without it, the onset is that of the pattern in the
        thesis's table 6.1 whose mean age is nearest.

    Returns
    -------
    Nuptiality
        The fitted model.

    Raises
    ------
    ValueError
        If the model cannot have this variance with this mean and onset.

    Examples
    --------
    The fit recovers the earliest of the thesis's patterns:

    >>> from childmort.calc import Nuptiality, fit_nuptiality
    >>> fitted = fit_nuptiality(range(11, 51), Nuptiality(0.54, 6, 11).marriages)
    >>> round(fitted.g, 3), round(fitted.h, 2)
    (0.54, 6.0)
    """
    ages, marriages = floats(ages) + 0.5, floats(marriages)
    if ages.shape != marriages.shape or not ((marriages >= 0).all() and marriages.any()):
        raise ValueError(Text("there must be a count of marriages for each age, and not all zero"))
    mean = float(np.average(ages, weights=marriages))
    return with_mean_age(mean, float(np.average((ages - mean) ** 2, weights=marriages)), onset)
