"""A rate that changes by the same amount each year."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ..arrays import Floats, floats


@dataclass(frozen=True, eq=False)
class Line:
    """A rate that changes by the same amount each year.

    Attributes
    ----------
    rate : float or ndarray
        The rate at `date`.
    date : float or ndarray
        A decimal year.
    decline : float or ndarray
        The fall in the rate each year.

    Examples
    --------
    The line that Feeney (1976) gives for the Gilbert and Ellice Islands:

    >>> from childmort.calc import Line
    >>> line = Line(rate=0.117, date=1963.6, decline=0.0037)
    >>> round(float(line.at(1968.9)), 4), round(float(line.over(1965, 1970)), 4)
    (0.0974, 0.1026)
    """

    rate: Floats
    date: Floats
    decline: Floats

    def at(self, date: ArrayLike) -> Floats:
        """The rate at a decimal year. The line goes on beyond the data, and below zero."""
        return self.rate - self.decline * (floats(date) - self.date)

    def over(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The mean rate from one decimal year to another, if births are spread evenly."""
        return self.at((floats(start) + floats(end)) / 2)
