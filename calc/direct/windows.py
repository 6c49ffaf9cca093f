"""The stretches of time that rates refer to."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints

SHORTEST_WINDOW = 12
"""Months: the width of the widest age segment that a window must be able to hold."""


@dataclass(frozen=True, kw_only=True)
class Windows:
    """The periods to which direct rates refer, counted back from the latest.

    Attributes
    ----------
    months : int or None
        The length of each period: 12 or more. None gives one window over the whole history.
    count : int
        The number of periods.
    end : int or None
        The latest period ends as this century month begins. Without it, the period ends as the
        month of each woman's interview begins.

    Examples
    --------
    Two calendar years, of which the later ends as January 2010 (month 1321) begins. The earlier one
    is 2008:

    >>> import numpy as np
    >>> from childmort.calc import Windows
    >>> Windows(months=12, count=2, end=1321).bounds(1, np.array([1386.0]))
    (array([1297.]), array([1309.]))
    """

    months: int | None = 60
    count: int = 3
    end: int | None = None

    def __post_init__(self) -> None:
        if self.months is None:
            object.__setattr__(self, "count", 1)
            if self.end is not None:
                raise ValueError("a window over the whole history has no end")
        elif self.months < SHORTEST_WINDOW or self.count < 1:
            raise ValueError(f"there must be a window, of {SHORTEST_WINDOW} months or more")

    def bounds(self, index: int | Ints, interviewed: Floats) -> tuple[Floats, Floats]:
        """For each child, the window's first month and the month after its last.

        With several indices, there is a row for each.
        """
        if self.months is None:
            shape = np.shape(index) + np.shape(interviewed)
            return np.full(shape, -np.inf), np.full(shape, np.inf)
        end = interviewed if self.end is None else np.full_like(interviewed, self.end)
        stop = np.add.outer(-self.months * index, end)
        return stop - self.months, stop
