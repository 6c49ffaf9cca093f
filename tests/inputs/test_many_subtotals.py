"""Among many tables, most rows are ruled out all at once. No subtotal may be lost by that."""

import numpy as np
import pytest

from childmort.inputs.summary.subtotals import subtotals


@pytest.mark.parametrize("parts", [2, 7, 100])
@pytest.mark.parametrize("place", ["before", "inside", "after", "far"])
def test_one_subtotal_is_found_wherever_it_stands(place, parts):
    rng = np.random.default_rng(parts)
    counts = rng.poisson(rng.uniform(100, 5000, (300, 1)), (300, 21)).astype(float)
    total = counts[50 : 50 + parts].sum(axis=0)
    if place in ("before", "after"):
        total += rng.integers(-5, 6, 21)  # Beside its parts, a total may be rounded by itself.
    row = {"before": 50, "inside": 51, "after": 50 + parts, "far": 290}[place]
    assert subtotals(counts) == set()
    assert subtotals(np.insert(counts, row, total, axis=0)) == {row}
