import csv
import re

import numpy as np
import pytest

from childmort.calc import data
from support.comparison import EXACT
from support.needs import shared
from support.published import comparisons


@pytest.mark.parametrize("comparison", comparisons(), ids=lambda c: c.title)
def test_reproduces(comparison):
    for column in comparison.columns:
        assert len(column.published) == len(comparison.rows)
        np.testing.assert_allclose(
            column.computed, column.published, 0, column.tolerance + EXACT, err_msg=column.name
        )


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("trussell", "trussell-age"),
        ("palloni-heligman", "palloni-heligman"),
        ("first-birth", "time-since-first-birth"),
        ("coale-demeny", "coale-demeny"),
        ("un-life-tables", "un-model-life-tables"),
        ("standard-logits", "standard-logits"),
    ],
)
def test_bundled_coefficients_are_the_reference_copies(ours, theirs):
    with shared(f"reference/{theirs}.csv").open() as stream:
        assert list(data.records(ours)) == list(csv.DictReader(stream))


def test_brass_standard_is_table_1_of_feeney_1980():
    text = shared("papers/feeney-1980.txt").read_text(encoding="utf-8")
    table = text[text.index("0\t10,000") : text.index("Sources: W. Brass")]
    cells = [cell for line in table.splitlines() for cell in line.split("\t")[1:] if cell]
    assert [row["lx"] for row in data.records("brass-general")] == [
        re.sub(",", "", c) for c in cells
    ]
