"""The first few of the simulated countries of docs/reference/validation.md."""

import pytest

from support import countries

pytestmark = pytest.mark.thorough


@pytest.fixture(scope="module")
def found():
    return countries.summary([countries.trial(seed) for seed in range(20)])


@pytest.mark.parametrize("rate", countries.AGES)
@pytest.mark.parametrize("mix", countries.MIXES)
def test_the_band_covers_the_truth(found, mix, rate):
    assert found[mix, rate]["covered"] >= 0.9


@pytest.mark.parametrize("rate", countries.AGES)
@pytest.mark.parametrize("mix", ["Two of each", "Two of each, and registration"])
def test_the_trend_beats_the_best_single_method(found, mix, rate):
    assert found[mix, rate]["pooled"] < found[mix, rate]["alone"]
