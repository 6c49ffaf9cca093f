"""Blocks that repeat the women of others are never added to them."""

import numpy as np
import pytest

from childmort.inputs import read_table
from childmort.inputs.summary.subtotals import subtotals
from childmort.inputs.summary.totals import added_up, without_subtotals
from support.forms import counts_of
from support.tables import BORN, DEAD, HEADER, ROWS, WOMEN, csv_text


def districts(count):
    random = np.random.default_rng(2)
    size, risk = random.uniform(5, 50, (count, 1)), random.uniform(0.7, 1.3, (count, 1))
    return np.stack([size * WOMEN, size * BORN, size * risk * DEAD], axis=1).round()


A, B, C, D = districts(4)


def rounded(*tables):
    return [10 * np.round(counts / 10) for counts in tables]


def whole(write, **blocks):
    rows = []
    for name, counts in blocks.items():
        rows += [[name], *([row[0], *cells] for row, cells in zip(ROWS, counts.T, strict=True))]
    dataset = without_subtotals(read_table(write(csv_text(rows, [*HEADER[:3], "children_dead"]))))
    return counts_of(added_up(dataset))[0], " ".join(dataset.warnings)


def test_totals_that_were_rounded_by_themselves(write):
    parts = rounded(A, B, C, D)
    blocks = [*rounded(A + B + C + D, A + B), *parts[:2], *rounded(C + D), *parts[2:]]
    names = ["Nation", "North", "a", "b", "South", "c", "d"]
    counts, said = whole(write, **dict(zip(names, blocks, strict=True)))
    np.testing.assert_array_equal(counts, sum(parts))
    assert "did not add 'Nation', 'North' and 'South'" in said


def test_a_region_with_one_district(write):
    counts, _ = whole(write, Nation=A + B + C, North=A + B, a=A, b=B, South=C, c=C)
    np.testing.assert_array_equal(counts, A + B + C)


def test_two_districts_that_are_alike_both_count(write):
    np.testing.assert_array_equal(whole(write, Nation=2 * A, a=A, b=A)[0], 2 * A)


def test_a_part_of_a_block(write):
    counts, _ = whole(write, North=A + B, **{"of which: the city": A}, South=C)
    np.testing.assert_array_equal(counts, A + B + C)


@pytest.mark.parametrize("excess", [1.04, 3])
def test_a_nation_that_exceeds_its_parts_is_doubted(write, run, excess):
    _, said = whole(write, Nation=(excess * (A + B)).round(), a=A, b=B)
    for text in (said, run("index", "census.csv")[2]):
        assert "'Nation' is as large as all the other tables together" in text


def test_among_a_thousand_districts_none_passes_for_a_sum_by_chance():
    assert subtotals(districts(1000).reshape(1000, -1)) == set()
