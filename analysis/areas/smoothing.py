"""Smooths areas towards the whole, their regions and their neighbours."""

from collections.abc import Sequence

from ...calc.areas.smoothing import SmoothedAreas, smooth_areas
from ...inputs.maps import Outlines
from .counts import AreaCounts


def smoothed(counts: AreaCounts, outlines: Outlines | None, names: Sequence[str]) -> SmoothedAreas:
    """``names`` are those by which ``outlines`` knows the areas."""
    found = counts.found
    return smooth_areas(
        found.deaths,
        found.expected,
        children=found.children,
        design_effect=found.design_effect,
        parents=counts.parents,
        neighbours=outlines.neighbours if outlines else None,
        outlines=[outlines.numbers.get(name, -1) for name in names] if outlines else None,
    )
