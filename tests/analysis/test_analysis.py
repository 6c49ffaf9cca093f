from dataclasses import replace

import numpy as np
import pytest

from childmort import calc
from childmort.analysis import Settings, analyse, records
from childmort.inputs import Dataset, InputError, Table, read_example
from support.tables import BORN, DEAD, GILBERT, WOMEN, dataset, with_proportions


def test_each_table_keeps_its_own_sex_date_and_ages():
    tables = (
        Table(counts=GILBERT, sex="male", date=1973.9),
        read_example("costa-rica").tables[0],
        Table(counts=calc.Survivorship(WOMEN[:5], BORN[:5], DEAD[:5]), sex="male"),
    )
    settings = Settings(methods=["trussell"], families=["south"], convert="logit")
    analysis = analyse(Dataset(tables=tables), settings)
    for table, (series,) in zip(tables, analysis.series, strict=True):
        alone = calc.trussell(
            table.counts, date=table.date, sex=table.sex, family="south", convert="logit"
        )
        np.testing.assert_array_equal(series.estimates.q5[series.groups], alone.q5)
        np.testing.assert_array_equal(series.estimates.date[series.groups], alone.date)
    assert len(records(analysis)) == 7 + 7 + 5
    assert not any("no-births" in warning for warning in analysis.warnings)


def test_the_rows_of_many_tables_are_those_of_each_alone_in_the_same_order():
    """There are more than one block holds, and their sexes, lengths and labels' names alternate."""
    kinds = [
        Table(counts=GILBERT, sex="male", date=1973.9),
        read_example("costa-rica").tables[0],
        Table(counts=calc.Survivorship(WOMEN[:5], BORN[:5], DEAD[:5]), sex="male"),
    ]
    settings = Settings(methods=["feeney-worksheet", "trussell"])
    alone = [records(analyse(Dataset(tables=(table,)), settings)) for table in kinds]
    labels = [{"district" if i < 280 else "ward": str(i)} for i in range(300)]
    tables = tuple(replace(kinds[i % 3], labels=labels[i]) for i in range(300))
    expected = [labels[i] | row for i in range(300) for row in alone[i % 3]]
    found = records(analyse(Dataset(tables=tables), settings))
    assert found == [pytest.approx(row) for row in expected]


def test_families_go_to_their_own_methods():
    runs = Settings(families=["Far Eastern", "north", "south"]).runs()
    assert runs[2:] == [
        ("trussell", "north"),
        ("trussell", "south"),
        ("palloni-heligman", "far-eastern"),
    ]
    assert len(Settings(families=["all"]).runs()) == 2 + 9


@pytest.mark.parametrize(
    "choice",
    [{"families": ["chilean"]}, {"mean_age": 27}, {"form_rounding": True}, {"design_effect": 0}],
)
def test_a_setting_that_cannot_apply_is_refused(choice):
    with pytest.raises(InputError):
        Settings(methods=["trussell"], **choice)


def test_a_label_cannot_overwrite_a_result():
    rows = records(
        analyse(dataset(GILBERT, labels={"level": "primary"}), Settings(methods=["trussell"]))
    )
    assert rows[0]["by_level"] == "primary"
    assert 1 < rows[0]["level"] < 25


def test_an_estimate_that_does_not_exist_has_no_interval():
    rows = records(analyse(dataset(with_proportions(0.005)), Settings(methods=["trussell"])))
    missing = [row for row in rows if row["q5"] is None]
    assert missing
    assert all(row["q5_upper"] is None and "outside-life-table" in row["flags"] for row in missing)


def test_an_analysis_prints_as_one_short_line():
    assert repr(analyse(read_example("panama"))) == "<Analysis Panama: records() gives its rows>"
