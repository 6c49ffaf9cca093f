"""The smoothing that the districts workbook repeats, against the full model."""

import numpy as np
import pytest

from childmort.calc.areas.rounds import smooth_in_rounds
from support.areas.workbook import in_malawi, simulated

TRIALS = {
    "malawi": lambda: in_malawi(1, 1),
    "malawi-thinned": lambda: in_malawi(1000, 3),
    "few-areas": lambda: simulated(4, 5, 0.3, 5),
    "few-deaths": lambda: simulated(60, 1, 0.4, 2),
    "an-exception": lambda: simulated(15, 60, 0.05, 3, first_ratio=3),
}


@pytest.mark.parametrize("name", TRIALS)
def test_it_is_as_close_to_the_full_model_as_the_sheet_says(name):
    gaps = TRIALS[name]()
    assert gaps[0].mean() < 1
    assert gaps[1:].mean() < 4


def test_empty_rows_change_nothing_and_an_area_without_deaths_has_an_estimate():
    deaths, expected = np.array([0.0, 30, 50]), np.array([4.0, 38, 38])
    found = smooth_in_rounds(deaths, expected)
    longer = smooth_in_rounds(np.pad(deaths, (0, 57)), np.pad(expected, (0, 57)))
    np.testing.assert_allclose(longer.ratio[:3], found.ratio)
    np.testing.assert_allclose(longer.limits[:, :3], found.limits)
    assert 0 < found.limits[0, 0] < found.ratio[0] < 1 < found.limits[1, 0]
