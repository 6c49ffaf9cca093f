"""Two censuses' series of estimates, compared as Feeney (1976) does."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, only, padded, ratio
from ..indirect.survivorship import CHILDBEARING_GROUPS
from .line import Line

SAME_TIME = 1.0
"""Years: estimates that lie no further apart are compared as of one date."""
_GROUP = np.arange(CHILDBEARING_GROUPS)
_USED, MIDDLE = _GROUP >= 1, (_GROUP >= 2) & (_GROUP <= 5)
"""Ages 20 to 49, and 25 to 44."""


@dataclass(frozen=True, eq=False)
class Successive:
    """Declines are falls in the rate each year. NaN does not exist."""

    declines: Floats
    """For each age group, from its estimate in one census to that in the other."""
    decline_dates: Floats
    """The dates of those two estimates, on a first axis."""
    line: Line
    """Both censuses' mean at ages 25 to 44, and the decline between their means at 20 to 49."""
    gaps: Floats
    """The years from each estimate of the earlier census, in rows, to each of the later."""
    paired: Bools
    """For each census, the age groups that have a partner in the other within a year."""
    overlap: Floats
    """The mean rate of those groups, for each census on the last axis."""
    overlap_dates: Floats
    span: tuple[float, float]
    """From the first estimate used to the last."""


def successive_censuses(
    earlier_dates: ArrayLike, earlier: ArrayLike, later_dates: ArrayLike, later: ArrayLike
) -> Successive:
    """Compare the estimates of two censuses, and find the decline between them (Feeney 1976).

    All four arrays run over the age groups, from 15-19. An age group counts only if both censuses
    have it.

    Parameters
    ----------
    earlier_dates : array_like
        The dates of the earlier census's estimates, in decimal years.
    earlier : array_like
        Its rates. They may have more axes in front.
    later_dates : array_like
        The dates of the later census's estimates.
    later : array_like
        Its rates.

    Returns
    -------
    Successive
        `declines` holds each age group's yearly fall from one census to the other. `line` is a
        `Line` through both censuses' mean at ages 25 to 44, with the decline between their means at
        ages 20 to 49. `overlap` holds each census's mean over the estimates that lie within a year
        of one from the other census, and `overlap_dates` their mean dates.

    Examples
    --------
    The paper's two censuses of the Gilbert and Ellice Islands:

    >>> from childmort.calc import feeney_worksheet, successive_censuses
    >>> from childmort.inputs import read_example
    >>> one, two = (
    ...     feeney_worksheet(table.counts, date=table.date, rounding=True)
    ...     for table in read_example("gilbert-ellice").tables
    ... )
    >>> line = successive_censuses(one.date, one.q1, two.date, two.q1).line
    >>> f"{1000 * line.rate:.0f} in {line.date:.1f}, falling by {1000 * line.decline:.1f} a year"
    '117 in 1963.5, falling by 3.7 a year'
    """
    dates = np.stack([padded(earlier_dates, len(_GROUP)), padded(later_dates, len(_GROUP))])
    rates = np.stack(
        np.broadcast_arrays(padded(earlier, len(_GROUP)), padded(later, len(_GROUP))), axis=-2
    )
    known = _USED & ~np.isnan(dates + rates.reshape(-1, *dates.shape)[0])
    both, apart = known.all(axis=0), dates[1] - dates[0]

    def mean(values: Floats, among: Bools) -> Floats:
        return ratio(np.where(among, values, 0).sum(axis=-1), among.sum(axis=-1))

    fall, years = rates[..., 0, :] - rates[..., 1, :], mean(apart, both)
    # Rounded, so that dates in tenths of a year can tie.
    gaps = np.where(np.outer(*known), np.abs(np.subtract.outer(*dates)).round(9), np.inf)
    nearest = (gaps == gaps.min(axis=0)) & (gaps == gaps.min(axis=1, keepdims=True))
    pairs = nearest & (gaps <= SAME_TIME)
    paired = np.stack([pairs.any(axis=1), pairs.any(axis=0)])
    used = dates[:, both]
    return Successive(
        declines=ratio(fall, only(both & (apart > 0), apart)),
        decline_dates=only(both, dates),
        line=Line(
            rate=mean(rates, both & MIDDLE).mean(axis=-1),
            date=mean(dates, both & MIDDLE).mean(axis=-1),
            decline=ratio(mean(fall, both), only(years > 0, years)),
        ),
        gaps=only(np.isfinite(gaps), gaps),
        paired=paired,
        overlap=mean(rates, paired),
        overlap_dates=mean(dates, paired),
        span=(float(used.min()), float(used.max())) if used.size else (np.nan, np.nan),
    )
