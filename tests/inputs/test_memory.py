"""Data in memory gives what its file gives, whichever types hold it."""

import datetime
import hashlib
import io
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from childmort.analysis import DirectSettings, analyse_births, records
from childmort.calc import simulate
from childmort.inputs import (
    InputError,
    read_births,
    read_coefficients,
    read_standard,
    read_table,
    read_women,
)
from childmort.inputs.examples.simulated import EXAMPLE, birth_columns, women_columns
from childmort.inputs.side_files import read_births_by_interval, read_marriages
from childmort.inputs.source import source_of
from support.needs import shared
from support.tables import BORN, DEAD, WOMEN

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
COUNTS = np.array([WOMEN, BORN, DEAD], dtype=float)
ROLES = ["women", "children_born", "children_dead"]


def counts_of(table):
    return np.array([table.counts.women, table.counts.children_born, table.counts.children_dead])


def only_counts(data, **settings):
    (table,) = read_table(data, **settings).tables
    return counts_of(table)


def refusal(data, reader=read_table, **settings):
    with pytest.raises(InputError) as caught:
        reader(data, **settings)
    return str(caught.value)


@pytest.fixture
def table():
    return pd.DataFrame({"age_group": AGES, **dict(zip(ROLES, COUNTS.astype(int), strict=True))})


@pytest.fixture(scope="module")
def women():
    return pd.DataFrame(women_columns(simulate(EXAMPLE)))


@pytest.fixture(scope="module")
def births():
    return pd.DataFrame(birth_columns(simulate(EXAMPLE)))


def each_count(convert):
    return lambda frame: frame.assign(**{role: convert(frame[role]) for role in ROLES})


def cut(edges, **options):
    return lambda frame: frame.assign(age_group=pd.cut(range(17, 50, 5), edges, **options))


SHAPES = {
    "frame": lambda frame: frame,
    "lists": lambda frame: frame.to_dict("list"),
    "arrays": lambda frame: {name: np.array(list(cells)) for name, cells in frame.items()},
    "numpy scalars": lambda frame: {name: tuple(np.array(list(frame[name]))) for name in frame},
    "series": lambda frame: dict(frame.set_index("age_group").items()),
    "nullable": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "categories": lambda frame: frame.astype("category"),
    "floats": each_count(lambda cells: cells.astype("float32")),
    "decimals": each_count(lambda cells: cells.map(Decimal)),
    "text": each_count(lambda cells: cells.map("{:,}".format)),
    "bytes": lambda frame: {**frame.to_dict("list"), "age_group": np.array(AGES, dtype="S")},
    "index": lambda frame: frame.set_index("age_group"),
    "index and column": lambda frame: frame.set_index("age_group", drop=False),
    "unnamed index": lambda frame: frame.set_index("age_group").rename_axis(None),
    "shuffled": lambda frame: frame.sample(frac=1, random_state=1),
    "ages across": lambda frame: frame.set_index("age_group").T,
    "aggregated": lambda frame: frame.groupby("age_group").agg(["sum"]),
    "cut on the left": cut(range(15, 55, 5), right=False),
    "cut with floats": cut(np.arange(15.0, 55, 5), right=False),
    "cut with the lowest": cut([15, *range(19, 54, 5)], include_lowest=True),
    "odd headers": lambda frame: {**frame.to_dict("list"), 7: [1] * 7, None: [None] * 7},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_table_in_any_shape_gives_its_counts(table, shape):
    np.testing.assert_array_equal(only_counts(SHAPES[shape](table)), COUNTS)


@pytest.mark.parametrize("number", [float, Decimal])
def test_a_number_with_three_decimals_is_not_taken_for_thousands(table, number):
    thousandths = each_count(lambda cells: [number(f"{n / 1000:.3f}") for n in cells])(table)
    np.testing.assert_array_equal(only_counts(thousandths), COUNTS / 1000)


def test_areas_and_dates_may_stand_in_the_index_or_the_headers(table):
    doubled = each_count(lambda cells: 2 * cells)(table)
    both = pd.concat([table.assign(area="North"), doubled.assign(area="South")])
    summed = both.assign(date=pd.Timestamp("2010-07-02")).groupby(["date", "area", "age_group"])
    tables = read_table(summed.sum(), by="area").tables
    assert [(t.labels["area"], t.day) for t in tables] == [
        ("North", datetime.date(2010, 7, 2)),
        ("South", datetime.date(2010, 7, 2)),
    ]
    across = read_table(both.pivot(index="age_group", columns="area")).tables
    for found in (tables, across):
        np.testing.assert_array_equal([counts_of(t) for t in found], [COUNTS, 2 * COUNTS])


@pytest.mark.parametrize("header", [0, None])
def test_pandas_may_have_taken_a_title_for_the_header(table, women, header):
    def through_pandas(frame):
        text = "Table 5" + "," * (frame.shape[1] - 1) + "\n" + frame.to_csv(index=False)
        return pd.read_csv(io.StringIO(text), header=header)

    np.testing.assert_array_equal(only_counts(through_pandas(table)), COUNTS)
    np.testing.assert_allclose(only_counts(through_pandas(women)), only_counts(women))


def test_a_header_that_the_file_repeats_is_not_passed_over(table):
    text = pd.concat([table, 2 * table.women], axis=1).to_csv(index=False)
    frame = pd.read_csv(io.StringIO(text))
    assert "a second column is named women" in refusal(frame)
    np.testing.assert_array_equal(only_counts(frame, columns={"women": "women.1"})[0], 2 * WOMEN)


def summed_by_pandas(women):
    weight = women.weight / women.weight.mean()
    dead = women.children_dead
    sums = pd.DataFrame({"women": 1, "born": women.children_born, "dead": dead}).mul(weight, axis=0)
    return sums.groupby(women.age // 5).sum().to_numpy().T


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA, pd.NaT, np.float32("nan")])
def test_every_way_to_write_a_missing_value_is_an_empty_cell(women, missing):
    columns = women.to_dict("list")
    columns["children_born"][3] = missing
    dataset = read_table(columns)
    np.testing.assert_allclose(counts_of(dataset.tables[0]), summed_by_pandas(women.drop(3)))
    assert "1 with children born not stated (position 3)" in dataset.warnings[0]


@pytest.mark.parametrize("dtype", ["Int64", "Float64", "float", "object", "category", "string"])
def test_a_missing_value_is_named_by_the_label_of_its_row(women, dtype):
    born = women.children_born.astype("Int64").mask(women.index == 300).astype(dtype)
    dataset = read_table(women.assign(children_born=born)[100:])
    expected = summed_by_pandas(women.drop(300)[100:])
    np.testing.assert_allclose(counts_of(dataset.tables[0]), expected)
    assert "(row 300)" in dataset.warnings[0]


def test_a_masked_value_is_missing(women):
    born = np.ma.masked_where(women.index == 3, women.children_born.to_numpy())
    found = only_counts({**women, "children_born": born})
    np.testing.assert_allclose(found, summed_by_pandas(women.drop(3)))


def test_women_may_be_grouped_by_pandas(women):
    groups = pd.cut(women.age, range(15, 55, 5), right=False)
    grouped = women.drop(columns="age").assign(age_group=groups)
    np.testing.assert_allclose(only_counts(grouped), summed_by_pandas(women))
    closed_on_the_right = grouped.assign(age_group=pd.cut(women.age, range(15, 55, 5)))
    assert "'(" in refusal(closed_on_the_right)


def test_ordered_categories_keep_their_order(women):
    order = ["west", "north", "south", "east"]
    frame = women.assign(region=pd.Categorical(women.region, order, ordered=True))
    assert [label for (label,) in read_women(frame, by="region").labels] == order


def as_days(months):
    months = months.to_numpy().astype(int) - 1 + np.datetime64("1900-01")
    return months.astype("datetime64[ns]") + np.timedelta64(14, "D")


DATES = {
    "numpy": as_days,
    "months": lambda months: as_days(months).astype("datetime64[M]"),
    "timestamps": lambda months: pd.Series(as_days(months)),
    "zoned": lambda months: pd.Series(as_days(months)).dt.tz_localize("UTC"),
    "periods": lambda months: pd.Series(as_days(months)).dt.to_period("M"),
    "dates": lambda months: list(pd.Series(as_days(months)).dt.date),
}


@pytest.mark.parametrize("form", DATES)
def test_births_may_have_dates_and_booleans(births, form):
    dates = {name: DATES[form](births[name]) for name in ("birth_date", "interview_date")}
    found = read_births({**births, **dates, "alive": (births.alive == "yes").to_numpy()}).births
    np.testing.assert_array_equal(found.born, births.birth_date)
    np.testing.assert_array_equal(found.interviewed, births.interview_date)
    np.testing.assert_array_equal(found.dead, births.alive == "no")


@pytest.mark.parametrize("labelled", [True, False])
def test_a_survey_read_by_pandas_gives_the_numbers_of_its_file(labelled):
    path = shared("samples/dhs-model-women.sav")
    frame = pd.read_spss(path, convert_categoricals=labelled)
    found, expected = (read_table(data, grouped_by="all", by="sex") for data in (frame, path))
    for one, other in zip(found.tables, expected.tables, strict=True):
        np.testing.assert_array_equal(counts_of(one), counts_of(other))
        assert one.date == other.date

    path = shared("samples/dhs-model-births.dta")
    frame = pd.read_stata(path, convert_categoricals=labelled)
    by = ["sex", "v106"] if labelled else ["sex", "birth_interval"]
    found, expected = (
        pd.DataFrame(records(analyse_births(read_births(data, by=by), DirectSettings())))
        for data in (frame, path)
    )
    pd.testing.assert_frame_equal(found, expected)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (None, "not a table (its type is NoneType)"),
        ([[1, 2]], "not a table (its type is list)"),
        (np.ones((7, 4)), "not a table (its type is ndarray)"),
        (pd.Series([1, 2]), "not a table (its type is Series)"),
        ({}, "it has no columns"),
        (pd.DataFrame(), "it has no columns"),
        (pd.DataFrame(columns=ROLES), "it has no rows"),
        ({"age_group": "15-19"}, "'age_group' is not a column"),
        ({"women": {0: 1}}, "'women' is not a column"),
        ({"women": np.ones((7, 2))}, "'women' is not a column"),
        ({"women": [[1], [2]]}, "'women' holds lists"),
        ({"age_group": AGES, "women": [1]}, "'age_group' has 7 values, and 'women' has 1"),
        ({"a": pd.Series([1, 2]), "b": pd.Series([1, 2])[::-1]}, "do not have the same index"),
    ],
)
def test_what_is_no_table_is_refused(data, words):
    assert words in refusal(data)


def test_a_mistake_is_named_by_its_row_and_column(table, women):
    table.loc[2, "women"] = -1
    assert refusal(table).startswith("data, row 2, column 'women' (women): the count is negative")
    assert refusal(table.set_index("age_group")).startswith("data, row '25-29', column 'women'")
    assert refusal(table.set_axis([0] * 7)).startswith("data, position 2, column 'women'")
    assert refusal(table.drop(columns="women")[:0]).startswith("data: it is empty")
    twice = pd.concat([women, women.age], axis=1)
    assert "several columns are named 'age'" in refusal(twice)
    assert "it has no sheets" in refusal(women, sheet="Women")


def test_only_the_columns_asked_for_are_touched(women):
    class Untouchable(list):
        def __getitem__(self, rows):
            raise AssertionError("this column was read")

    unused = Untouchable([0] * len(women))
    wide = {**women, **{f"q{number}": unused for number in range(4000)}}
    np.testing.assert_allclose(only_counts(wide), summed_by_pandas(women))


def test_a_whole_census_is_counted(women):
    census = pd.concat([women] * 30, ignore_index=True)
    np.testing.assert_allclose(only_counts(census), summed_by_pandas(census))


def test_the_checksum_follows_the_values_and_not_their_types(table, tmp_path):
    def checksum(data):
        return source_of(data).sha256()

    same = ("frame", "lists", "arrays", "nullable", "categories", "floats", "index")
    assert len({checksum(SHAPES[shape](table)) for shape in same}) == 1
    others = [table, table[::-1], table.rename(columns={"women": "w"}), table.assign(women=1)]
    assert len(set(map(checksum, others))) == len(others)
    path = tmp_path / "table.csv"
    table.to_csv(path)
    assert checksum(path) == hashlib.sha256(path.read_bytes()).hexdigest()


def test_side_files_may_be_in_memory():
    ages, lx = [0, 1, 2, 3, 4, 5, 10, 15, 20], [1, 0.9, 0.88, 0.87, 0.865, 0.86, 0.85, 0.845, 0.835]
    standard = read_standard(pd.DataFrame({"lx": lx}, index=pd.Index(ages, name="age")))
    np.testing.assert_allclose(standard.odds[-1], (0.165 / 0.835) / (0.1 / 0.9))
    assert read_marriages({"age": [15, 16], "marriages": [1.234, 5]})[1].tolist() == [1.234, 5]
    assert read_births_by_interval({"interval": [1], "order": [2], "births": [9]})[0, 1] == 9
    row = {"family": ["west"], "age_group": ["20-24"], "a": [1.234], "b": [None]}
    assert refusal(row, read_coefficients).startswith("the coefficients, position 0, column 'b'")


def test_pandas_is_not_loaded(table):
    script = (
        "import sys; from childmort.inputs import read_table; "
        f"read_table({table.to_dict('list')}); sys.exit('pandas' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
