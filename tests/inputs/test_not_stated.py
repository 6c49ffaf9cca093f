"""Women by their number of children, and those who did not state it."""

import numpy as np
import pytest

from childmort.analysis import analyse_study
from childmort.inputs import InputError, read_study, read_table
from support.forms import counts_of
from support.tables import ROWS, csv_text

# Each row is 10,000 women, by their true number of children born, from 0 to 4.
TRUE = 1000 * np.array(
    [
        [8, 2, 0, 0, 0],
        [4, 3, 2, 1, 0],
        [2, 2, 3, 2, 1],
        [1, 1, 3, 3, 2],
        [1, 1, 1, 3, 4],
        [1, 0, 1, 3, 5],
        [1, 0, 1, 2, 6],
    ]
)
# Of all women, 2% give no answer. Of the childless who do, a quarter are left blank.
STATED = TRUE * 98 // 100
BLANK = STATED[:, 0] // 4
NOT_STATED = 200 + BLANK
RECORDED = STATED - np.outer(BLANK, [1, 0, 0, 0, 0])
BORN, DEAD = STATED @ np.arange(5), STATED[:, 1:].sum(axis=1) // 4
AGES = [row[0] for row in ROWS]


def table(header, *columns):
    rows = np.column_stack(columns).tolist()
    return csv_text([[age, *row] for age, row in zip(AGES, rows, strict=True)], header)


def persons():
    """One mother in four has lost a child."""
    for age, by_parity, unstated in zip(range(17, 50, 5), RECORDED, NOT_STATED, strict=True):
        yield from ([age, 0, 0, by_parity[0]], [age, 99, "", unstated])
        for born, women in enumerate(by_parity[1:], 1):
            yield from ([age, born, 0, women * 3 // 4], [age, born, 1, women // 4])


FILES = {
    "classes": table(
        ["Age", "Total", *range(5), "Not stated", "Children dead"],
        [10_000] * 7,
        RECORDED,
        NOT_STATED,
        DEAD,
    ),
    "classes under a header": "Edad,Mujeres por número de hijos tenidos,,,,,,Hijos fallecidos\n"
    + table(["", "Ninguno", *range(1, 5), "Ignorado", ""], RECORDED, NOT_STATED, DEAD),
    "classes from pandas": table(
        ["age", *map(float, range(5)), "NaN", "dead"], RECORDED, NOT_STATED, DEAD
    ),
    "two more columns": table(
        ["Age", "Women", "Childless", "Parity not stated", "CEB", "CD"],
        [10_000] * 7,
        RECORDED[:, 0],
        NOT_STATED,
        BORN,
        DEAD,
    ),
    "records": csv_text(persons(), ["age", "children_born", "children_dead", "frequency"]),
}
WOMEN = {"omit": RECORDED.sum(axis=1), "childless": [10_000] * 7, "el-badry": [9_800] * 7}


@pytest.mark.parametrize("rule", WOMEN)
@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_each_rule_gives_its_women_and_el_badry_the_true_parities(write, content, rule):
    dataset = read_table(write(content), not_stated=rule)
    np.testing.assert_allclose(counts_of(dataset), [[WOMEN[rule], BORN, DEAD]])
    if rule == "el-badry":
        parities = dataset.tables[0].counts.mean_parity
        np.testing.assert_allclose(parities, TRUE @ np.arange(5) / 10_000)
        assert "2.0% of the women truly did not state" in " ".join(dataset.warnings)


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_the_correction_is_offered(write, content):
    assert any("el-badry" in note for note in read_table(write(content)).warnings)


def test_it_is_refused_where_the_blanks_do_not_follow_the_childless(write):
    header = ["Age", *range(5), "Not stated", "Children dead"]
    path = write(table(header, RECORDED, NOT_STATED[::-1], DEAD))
    with pytest.raises(InputError, match=r"does not apply.*--not-stated omit"):
        read_table(path, not_stated="el-badry")


def test_it_needs_the_women_not_stated(write):
    with pytest.raises(InputError, match="--column not_stated=NAME and --column childless=NAME"):
        read_table(write(csv_text()), not_stated="el-badry")


def test_an_open_class_is_said_to_count_as_its_least(write):
    dataset = read_table(write(table(["Age", 0, 1, 2, 3, "4+", "CD"], STATED, DEAD)))
    np.testing.assert_array_equal(dataset.tables[0].counts.children_born, BORN)
    assert "4+ counted as 4 in children_born, for up to 60.0%" in dataset.warnings[0]


def test_percentages_are_not_taken_for_women(write):
    path = write(table(["Age", "Women", *range(5), "CD"], [10_000] * 7, TRUE // 100, DEAD))
    with pytest.raises(InputError, match="add up to 100, not to 10000"):
        read_table(path)


def test_a_study_gives_the_rule_and_the_encoding(write):
    write(FILES["classes"].replace("Age", "Возраст").encode("cp1251"))
    source = 'file = "census.csv"\ndate = 2010.5\nnot_stated = "el-badry"\nencoding = "cp1251"'
    study = read_study(write(f"version = 1\n[[source]]\n{source}", "study.toml"))
    warnings = " ".join(analyse_study(study).warnings)
    assert "2.0% of the women truly did not state" in warnings and "UTF-8" not in warnings
