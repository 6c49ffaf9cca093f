"""Interpolation in the tables, against the solved equations."""

import numpy as np
import pytest

from childmort.calc import Flag, Standard, feeney
from childmort.calc.indirect.feeney_tables import feeney_from_tables
from support.tables import GILBERT, swept, with_proportions

SHORT = Standard([0, 1, 2, 3, 4, 5, 30], [1000, 930, 921, 916, 913, 911, 880])


@pytest.mark.parametrize("standard", [None, SHORT])
def test_the_tables_give_the_solutions_and_their_flags(standard):
    tables = swept(60)
    read, solved = (method(tables, standard=standard) for method in (feeney_from_tables, feeney))
    np.testing.assert_allclose(read.q1, solved.q1, 0, 1e-4)
    np.testing.assert_allclose(read.q5, solved.q5, 0, 1e-4)
    np.testing.assert_allclose(read.years_before, solved.years_before, 0, 0.05)
    np.testing.assert_allclose(read.onset, solved.onset, 0, 0.005)
    np.testing.assert_array_equal(read.flags, solved.flags)
    assert np.isfinite(read.q1).sum() > 300


@pytest.mark.parametrize("standard", [None, SHORT])
def test_above_the_tables_there_is_a_flag_and_no_estimate(standard):
    dead = GILBERT.proportion_dead.copy()
    dead[2:4] = 0.499, 0.501
    read = feeney_from_tables(with_proportions(dead), standard=standard)
    assert np.isfinite(read.q1[2])
    assert np.isnan([read.q1[3], read.q5[3], read.years_before[3]]).all()
    assert read.flags[3] & Flag.OUTSIDE_METHOD_RANGE
