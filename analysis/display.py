"""How results look to people, in every output."""

from ..words.numbers import fixed

METHOD_COLOURS = {
    "feeney-worksheet": "E69F00",
    "feeney": "B5400A",
    "trussell": "12436D",
    "palloni-heligman": "28A197",
    "maternal-age-cohort": "801650",
}
"""One colour for each method in the workbooks' charts. Markers differ too, for grey print."""


def per_1000(probability: float | None, places: int = 1) -> str:
    return fixed(None if probability is None else 1000 * probability, places)
