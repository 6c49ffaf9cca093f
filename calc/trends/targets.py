"""Target 3.2 of the Sustainable Development Goals."""

import math

TARGETS = {"u5mr": 0.025, "nnmr": 0.012}
TARGET_DATE = 2030.5
"""The middle of 2030, since a year's rate is dated to its middle."""


def reduction_needed(indicator: str, q: float, date: float) -> float:
    """The annual rate of reduction that reaches the target in time.

    >>> round(reduction_needed("u5mr", 0.05, 2020.5), 4)
    0.0693
    """
    return math.log(q / TARGETS[indicator]) / (TARGET_DATE - date)
