"""Each check passes sound data, and finds the fault that it is for."""

import numpy as np
import pytest

from childmort.analysis import check
from childmort.calc import Survivorship
from childmort.inputs import Dataset, Table, read_births, read_births_example, read_example
from support.surveys import dhs_births, saved, simulate
from support.tables import BORN, DEAD, GILBERT, WOMEN, dataset, with_parities

SOMOZAS = "age-pattern older-mothers education age-at-birth trend sex-ratio sex-differential"
SOMOZAS += " womens-ages"


def by_name(*sources):
    return {row["check"]: row for row in check(*sources)}


def verdicts(rows, verdict):
    return {name for name, row in rows.items() if row["verdict"] == verdict}


def test_colombia_passes_somozas_eight_checks_as_in_his_chapter_3():
    rows = by_name(read_births_example("colombia"), read_example("colombia"))
    assert verdicts(rows, "plausible") >= set(SOMOZAS.split())
    assert verdicts(rows, "not-checked") == {"heaping", "displacement", "records"}
    assert rows["sex-ratio"]["value"] == pytest.approx(100 * 7421 / 6994)  # Appendix IV (6).
    assert rows["sex-differential"]["value"] == pytest.approx(1.186, abs=0.002)  # Table 4.12.
    assert "30-34" in rows["womens-ages"]["figure"]  # Section 3.8.
    assert all(row["meaning"] for row in rows.values())


@pytest.fixture(scope="module")
def sound():
    return simulate(3, clusters=100, size=120, fall=0.02)[1]


def omit(births, whose, share):
    """Drops that share of the chosen dead children."""
    return births[~(whose & (births.b5 == 0) & (np.arange(len(births)) % 10 < 10 * share))]


def backdate(births):
    """Moves half the dead children who were born in 2010 to the year before."""
    moved = births.b3.between(1321, 1332) & (births.b5 == 0) & (births.index % 2 == 0)
    return births.assign(b3=births.b3.mask(moved, births.b3 - 12))


def heap(births):
    """Puts the deaths at 9 to 11 months at 12."""
    rounded = births.b7.between(9, 11) & (births.v008 - births.b3 > 12)
    return births.assign(b7=births.b7.mask(rounded, 12))


FAULTS = {
    "age-pattern": lambda births: omit(births, births.b7 == 0, 0.8),
    "older-mothers": lambda births: omit(births, births.v012 >= 40, 0.5),
    "education": lambda births: omit(births, births.v106 == 0, 0.5),
    "age-at-birth": lambda births: omit(births, births.b3 - births.v011 < 240, 0.5),
    "trend": lambda births: omit(births, births.v008 - births.b3 > 110, 0.5),
    "sex-ratio": lambda births: births[(births.b4 == 1) | (births.index % 10 > 0)],
    "sex-differential": lambda births: omit(births, births.b4 == 1, 0.3),
    "heaping": heap,
    "displacement": backdate,
    "records": lambda births: births.assign(b7=births.b7.mask(births.index % 20 == 0)),
}


def test_sound_histories_raise_no_doubt(sound, tmp_path):
    rows = by_name(read_births(saved(sound, tmp_path / "a.csv")))
    assert verdicts(rows, "plausible") | verdicts(rows, "inconclusive") == set(FAULTS)


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_in_the_histories_is_found(sound, tmp_path, name):
    faulty = read_births(saved(FAULTS[name](sound), tmp_path / "a.csv"))
    assert by_name(faulty)[name]["verdict"] == "doubtful"


def test_the_heaping_index_is_the_plain_ratio(sound, tmp_path):
    heaped = heap(sound)
    deaths = heaped.groupby("b7").v005.sum().reindex(range(15), fill_value=0)
    row = by_name(read_births(saved(heaped, tmp_path / "a.csv")))["heaping"]
    assert row["value"] == pytest.approx(deaths[12] / deaths[[10, 11, 13, 14]].mean())


def test_checks_that_lack_a_column_or_children_say_so(tmp_path):
    bare = dhs_births()[["b3", "b5", "b7", "v008"]]
    rows = by_name(read_births(saved(bare, tmp_path / "a.csv")))
    assert verdicts(rows, "not-checked") >= {
        "education",
        "sex-ratio",
        "age-at-birth",
        "womens-ages",
    }
    assert "--column education=NAME" in rows["education"]["meaning"]
    few = by_name(read_births(saved(dhs_births().head(30), tmp_path / "a.csv")))
    assert verdicts(few, "not-checked") == set(few) - {"records"}


def test_each_group_is_checked_by_itself(sound, tmp_path):
    faulty = omit(sound, (sound.b4 == 1) & (sound.v025 == 2), 0.4)
    rows = check(read_births(saved(faulty, tmp_path / "a.csv"), by=["v025"]))
    found = {row["v025"]: row["verdict"] for row in rows if row["check"] == "sex-differential"}
    assert found["2"] == "doubtful" != found["1"]


def by_sex(boys_born, boys_dead):
    boys = Survivorship(WOMEN, boys_born * BORN, boys_dead * DEAD)
    girls = Survivorship(WOMEN, (1 - boys_born) * BORN, (1 - boys_dead) * DEAD)
    return Dataset(tables=(Table(counts=boys, sex="male"), Table(counts=girls, sex="female")))


def scaled(values, group, factor):
    return values * np.where(np.arange(7) == group, factor, 1)


@pytest.mark.parametrize(
    ("name", "data", "figure"),
    [
        ("parities", dataset(with_parities([0.2, 1.1, 2.4, 4, 5, 4.6, 6])), "4.60 at 40-44"),
        ("proportions-dead", dataset(Survivorship(WOMEN, BORN, scaled(DEAD, 5, 0.7))), "at 40-44"),
        ("parity-ratios", dataset(with_parities([0.8, 1.1, 2.4, 4, 5, 6, 6.5])), "P1/P2 is 0.727"),
        ("womens-ages", dataset(Survivorship(scaled(WOMEN, 3, 1.6), BORN, DEAD)), "30-34"),
        ("older-mothers", dataset(Survivorship(WOMEN, BORN, scaled(DEAD, 6, 0.4))), "45-49"),
        ("sex-ratio", by_sex(0.55, 0.57), "122.2"),
        ("sex-differential", by_sex(0.512, 0.45), "boys"),
    ],
)
def test_a_fault_in_a_table_is_found(name, data, figure):
    assert by_name(by_sex(0.512, 0.54))[name]["verdict"] == "plausible"
    row = by_name(data)[name]
    assert row["verdict"] == "doubtful"
    assert figure in row["figure"]


def test_a_fall_that_chance_explains_is_inconclusive():
    small = Survivorship(WOMEN / 100, BORN / 100, scaled(DEAD, 5, 0.7) / 100)
    assert by_name(dataset(small))["proportions-dead"]["verdict"] == "inconclusive"
    assert by_name(dataset(GILBERT))["sex-ratio"]["verdict"] == "not-checked"


def test_no_deaths_are_doubtful_only_among_many_births():
    for scale, verdict in ((1, "doubtful"), (0.003, "inconclusive"), (0.001, "not-checked")):
        table = Survivorship(scale * WOMEN, scale * BORN, scale * scaled(DEAD, 5, 0))
        assert by_name(dataset(table))["proportions-dead"]["verdict"] == verdict


def test_a_birth_cohort_shows_no_displacement(sound, tmp_path):
    rows = check(read_births(saved(sound, tmp_path / "a.csv"), by=["birth_cohort"]))
    assert {row["verdict"] for row in rows if row["check"] == "displacement"} == {"not-checked"}
