"""How results look to people, in every output. A number that does not exist is a dash."""

import math

from ..calc.arrays import round_half_up

MISSING = "–"
METHOD_COLOURS = {
    "feeney-worksheet": "E69F00",
    "feeney": "B5400A",
    "trussell": "12436D",
    "palloni-heligman": "28A197",
}
"""One colour for each method in the workbooks' charts. Markers differ too, for grey print."""


def fixed(value: float | None, places: int = 1) -> str:
    if value is None or math.isnan(value):
        return MISSING
    return f"{round_half_up(value, places):z.{places}f}"


def per_1000(probability: float | None, places: int = 1) -> str:
    return fixed(None if probability is None else 1000 * probability, places)
