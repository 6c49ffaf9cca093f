import numpy as np
import pytest

from support.comparison import EXACT
from support.published import comparisons


@pytest.mark.parametrize("comparison", comparisons(), ids=lambda c: c.title)
def test_reproduces(comparison):
    for column in comparison.columns:
        assert len(column.published) == len(comparison.rows)
        np.testing.assert_allclose(
            column.computed, column.published, 0, column.tolerance + EXACT, err_msg=column.name
        )
