"""The stopping rule S(r): the share of women able and willing to have r births or more."""

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from .. import data
from ..arrays import Floats, floats
from ..roots import find_roots
from .fertility import ORDERS

PUBLISHED_FERTILITY = (4.0, 7.0)
POSSIBLE_FERTILITY = (1.5, 9.0)


def stopping_rule(tfr: float) -> Floats:
    """Find the stopping rule S(r) that adds up to a total fertility.

    S(r) is the share of women who are able and willing to have r births or more. From 4 to 7
    children, the rule lies between the four rules of Fernandez Castilla (1985). Beyond them, the
    nearest rule is stretched or squeezed along the birth orders, which is our own device.

    Parameters
    ----------
    tfr : float
        Total fertility, from 1.5 to 9.

    Returns
    -------
    ndarray
        S(1) to S(15).

    Examples
    --------
    The first is the thesis's rule for six children:

    >>> from childmort.calc import stopping_rule
    >>> stopping_rule(6)[:3].tolist()
    [0.92, 0.88, 0.82]
    >>> stopping_rule(5.5)[:3].round(3).tolist()
    [0.91, 0.87, 0.805]
    >>> round(float(stopping_rule(2.5).sum()), 6)
    2.5
    """
    lowest, highest = POSSIBLE_FERTILITY
    if not lowest <= tfr <= highest:
        raise ValueError(
            Text(
                "total fertility must lie between {lowest:g} and {highest:g}",
                lowest=lowest,
                highest=highest,
            )
        )
    rules = data.numbers("castilla-stopping", ("tfr", *map(str, range(1, ORDERS + 1))))
    rule = floats([np.interp(tfr, rules[:, 0], shares) for shares in rules.T[1:]])
    if PUBLISHED_FERTILITY[0] <= tfr <= PUBLISHED_FERTILITY[1]:
        return rule
    steps = np.arange(ORDERS)

    def stretched(factor: Floats) -> Floats:
        return floats(np.interp(factor * steps, np.arange(ORDERS + 1), np.append(rule, 0)))

    return stretched(find_roots(lambda factor: stretched(factor).sum() / tfr - 1, 0.5, 5))


def checked_rule(shares: ArrayLike) -> Floats:
    """A user's own rule, with zeros for the orders that it leaves out."""
    shares = floats(shares)
    if shares.ndim != 1 or not 1 <= len(shares) <= ORDERS:
        raise ValueError(
            Text(
                "a stopping rule has a share for each of 1 to {orders} birth orders", orders=ORDERS
            )
        )
    if not (0 < shares[0] <= 1 and (np.diff(shares) <= 0).all() and shares[-1] >= 0):
        raise ValueError(Text("a stopping rule's shares must lie between 0 and 1, and never rise"))
    return np.pad(shares, (0, ORDERS - len(shares)))
