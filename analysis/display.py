"""Numbers as people read them. One that does not exist shows as a dash."""

import math

from ..calc.arrays import round_half_up

MISSING = "–"


def fixed(value: float | None, places: int = 1) -> str:
    if value is None or math.isnan(value):
        return MISSING
    return f"{round_half_up(value, places):.{places}f}"


def per_1000(probability: float | None, places: int = 1) -> str:
    return fixed(None if probability is None else 1000 * probability, places)
