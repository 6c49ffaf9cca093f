"""The commands model and simulate, and the correction for young mothers."""

import numpy as np
import pytest
from scipy import stats

from childmort import calc
from childmort.analysis import Correction, Settings, analyse, records
from childmort.calc.castilla.fertility import births_by_interval
from support.tables import BORN, DEAD, WOMEN, column, csv_text, dataset

SIMULATED = "--example", "simulated"


def test_the_correction_stands_beside_the_uncorrected_estimates(rows):
    options = "estimate", "--example", "panama", "--method", "trussell"
    plain = rows(*options)
    found = rows(*options, "--marriage-age", 19.625, "--tfr", 6, "--pace", 0.857)
    assert column(found, "q5") == column(plain, "q5")
    assert column(found, "factor") == [
        pytest.approx(0.802, abs=1e-3),
        pytest.approx(0.923, abs=1e-3),
        *[None] * 5,
    ]
    for row in found[:2]:
        assert row["qx_corrected"] == pytest.approx(row["factor"] * row["qx"])
        assert row["q5_corrected_lower"] < row["q5_corrected"] < row["q5_corrected_upper"]
    assert "outside-correction-range" in rows(*options, "--tfr", 2.5)[1]["flags"]


def test_boys_and_girls_are_corrected_for_the_fertility_of_both():
    settings, found = Settings(methods=["trussell"], correction=Correction()), []
    for sex, share in (("both", 1), ("male", 105 / 205), ("female", 100 / 205)):
        table = dataset(calc.Survivorship(WOMEN, share * BORN, share * DEAD), sex=sex)
        found.append(records(analyse(table, settings))[0]["factor"])
    assert found == pytest.approx([found[0]] * 3, rel=1e-4)


def test_model_gives_table_6_1(rows):
    found = rows("model", "--a", 6, "--b", 1, "--g", 0.48, "--h", 6.5, "--onset", 11, "--tfr", 6)
    assert column(found, "factor")[:5] == pytest.approx(
        [0.802, 0.923, 1.048, 1.044, 1.001], abs=0.001
    )
    assert (found[0]["age_group"], found[0]["flags"]) == ("15-19", None)


def test_model_says_what_it_assumed(run):
    assert run("model", "--tfr", 6)[2].count("was taken to be") == 2


def test_model_fits_marriages_and_births(rows, write):
    ages = write(
        csv_text(enumerate(stats.nbinom(7, 0.54).pmf(range(40)) * 1e4, 11), ["age", "marriages"])
    )
    cells = [
        (n + 1, r + 1, 1e4 * p) for (n, r), p in np.ndenumerate(births_by_interval(5, 2)[:6, :4])
    ]
    births = write(csv_text(cells, ["interval", "order", "births"]), "births.csv")
    row = rows("model", "--marriages", ages, "--births", births, "--tfr", 5)[0]
    assert [row[name] for name in "abgh"] == pytest.approx([5, 2, 0.54, 6], rel=1e-3)


def test_simulate_writes_the_example_and_its_truth(run, rows):
    run("simulate", "--like-example", "-o", "women.csv")
    run("simulate", "--like-example", "--table", "births", "-o", "births.csv")
    assert rows("estimate", "women.csv", "--method", "brass") == rows(
        "estimate", *SIMULATED, "--method", "brass"
    )
    truth = rows("simulate", "--like-example", "--table", "truth")
    direct = [row for row in rows("direct", "births.csv") if row["indicator"] == "u5mr"]
    assert direct == [row for row in rows("direct", *SIMULATED) if row["indicator"] == "u5mr"]
    for row in direct:
        true = np.interp(-row["date"], -np.array(column(truth, "date")), column(truth, "q5"))
        assert abs(row["q"] - true) < 3 * row["se"]
