"""Records that are counted as they are read. The expected sums are pandas's own."""

import os
import re
import signal
import subprocess
import sys
from contextlib import nullcontext, suppress

import duckdb
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from childmort.inputs import InputError, read_table
from childmort.inputs.formats import detection, large_text, parquet, stata_spss, tally
from childmort.inputs.progress import LISTENER, Listener
from support import extracts
from support.extracts import assert_true, true_women
from support.needs import ROOT
from support.surveys import saved

PERSONS = 12_000
DISTRICTS = ["Bié", "Namibe", "Uíge"]


@pytest.fixture(scope="module")
def persons():
    random = np.random.default_rng(7)
    age, sex = random.integers(0, 90, PERSONS), random.integers(1, 3, PERSONS)
    born = random.poisson(0.2 * np.clip(age - 16, 0, 28)).clip(max=np.maximum(age - 14, 0))
    asked = (sex == 2) & (age >= 12) & (age < 50)
    return pd.DataFrame(
        {
            "district": random.choice(DISTRICTS, PERSONS),
            "sex": sex,
            "age": age,
            "children_born": pd.array(np.where(asked, born, np.nan), "Int64"),
            "children_dead": pd.array(np.where(asked, random.binomial(born, 0.1), np.nan), "Int64"),
        }
    )


@pytest.fixture
def as_large(monkeypatch):
    """So that a small file is read as a large one is, in several chunks."""
    monkeypatch.setattr(detection, "LARGE", 60_000)
    for module in (stata_spss, parquet):
        monkeypatch.setattr(module, "MANY_RECORDS", 1_000)
    for module in (stata_spss, large_text):
        monkeypatch.setattr(module, "CHUNK", 4_000)
    monkeypatch.setattr(large_text, "_PART", 20_000)
    monkeypatch.setattr(large_text, "_BLOCK", 5_000)


def expected(persons):
    """Each district's mean parities and proportions dead."""
    women = persons[(persons.sex == 2) & persons.age.between(15, 49)].dropna()
    weight = women.get("weight", 1.0)
    sums = pd.DataFrame(
        {"born": weight * women.children_born, "dead": weight * women.children_dead, "all": weight}
    ).groupby([women.district, women.age // 5])
    sums = sums.sum().astype(float)
    return {
        name: [list(area.born / area["all"]), list(area.dead / area.born)]
        for name, area in sums.groupby(level=0)
    }


def assert_counts(path, persons, **options):
    dataset = read_table(path, by=["district"], **options)
    found = {
        table.labels["district"]: [table.counts.mean_parity, table.counts.proportion_dead]
        for table in dataset.tables
    }
    truth = expected(persons)
    assert found.keys() == truth.keys()
    np.testing.assert_allclose([found[name] for name in truth], list(truth.values()), rtol=1e-10)
    return dataset


def to_parquet(persons, path, options=""):
    duckdb.execute(f"COPY persons TO '{path}' (FORMAT parquet {options})")


def numeric(persons):
    return persons.astype({"children_born": float, "children_dead": float})


def in_parts(persons, path):
    path.mkdir()
    (path / "_SUCCESS").touch()
    persons[:7_000].to_csv(path / "part-0.csv", index=False)
    to_parquet(persons[7_000:].iloc[:, ::-1], path / "part-1.parquet")


def ragged(persons, path):
    path.write_text(re.sub(",+\n", "\n", persons.to_csv(index=False)), encoding="utf-8")


WRITERS = {
    "csv": lambda persons, path: persons.to_csv(path, index=False),
    "csv of decimals": lambda persons, path: numeric(persons).to_csv(path, index=False),
    "csv from R": lambda persons, path: persons.to_csv(path, na_rep="NA", quoting=2),
    "csv from Windows": lambda persons, path: persons.to_csv(
        path, index=False, sep=";", decimal=",", encoding="cp1252", lineterminator="\r\n"
    ),
    "utf-16": lambda persons, path: persons.to_csv(path, index=False, sep="\t", encoding="utf-16"),
    "ragged csv": ragged,
    "parquet": to_parquet,
    "folder": in_parts,
    "folder for each district": lambda persons, path: to_parquet(
        persons, path, ", PARTITION_BY district"
    ),
    "stata": lambda persons, path: pyreadstat.write_dta(numeric(persons), path),
    "spss": lambda persons, path: pyreadstat.write_sav(numeric(persons), path, compress=True),
}


@pytest.mark.parametrize("weighted", [False, True], ids=["whole", "weighted"])
@pytest.mark.parametrize("save", WRITERS.values(), ids=WRITERS)
def test_each_format_gives_the_sums(as_large, persons, tmp_path, save, weighted):
    if weighted:
        persons = persons.assign(weight=np.random.default_rng(1).uniform(5, 15, PERSONS).round(2))
    save(persons, path := tmp_path / "census")
    assert "left out all other persons" in " ".join(assert_counts(path, persons).warnings)


def test_counting_gives_what_keeping_each_record_gives(persons, tmp_path, rows, request):
    persons.assign(cluster=np.arange(PERSONS) // 200).to_csv(tmp_path / "census.csv", index=False)
    commands = [
        ("estimate", "census.csv", "--by", "district"),
        ("index", "census.csv", "--by", "district"),
        ("family-size", "census.csv"),
    ]
    kept = [rows(*command) for command in commands]
    request.getfixturevalue("as_large")
    for command, expected in zip(commands, kept, strict=True):
        assert rows(*command) == [pytest.approx(row) for row in expected]


@pytest.mark.parametrize("odd", ["ns", "2.5", "99", "-1"])
def test_an_odd_answer_late_in_the_file_is_left_out_and_said(as_large, persons, write, odd):
    path = write(persons.to_csv(index=False) + f"Bié,2,30,{odd},1\n" * 40)
    assert "40" in " ".join(assert_counts(path, persons).warnings)


def test_a_fraction_of_a_year_late_in_the_file_is_not_rounded_up(as_large, persons, write):
    late = pd.DataFrame([["Bié", 2, 19.7, 1, 0]] * 40, columns=persons.columns)
    path = write(persons.to_csv(index=False) + late.to_csv(index=False, header=False))
    assert_counts(path, pd.concat([persons, late]))


def documented_query():
    page = (ROOT / "docs" / "how-to/whole-censuses.md").read_text(encoding="utf-8")
    return re.search(r"```sql\n(.*?)```", page, re.DOTALL)[1]


def test_the_documented_query_feeds_straight_in(persons, tmp_path, rows):
    persons = persons.assign(children_surviving=persons.children_born - persons.children_dead)
    persons.to_csv(tmp_path / "persons.csv", index=False)
    duckdb.sql(documented_query()).write_csv(str(path := tmp_path / "counted.csv"))
    assert len(path.read_bytes().splitlines()) < PERSONS / 5
    assert_counts(path, persons)
    for command in (("estimate", "--by", "district"), ("index", "--by", "district")):
        assert rows(*command, path) == [pytest.approx(r) for r in rows(*command, "persons.csv")]


def test_a_frequency_under_another_name_is_pointed_out_and_can_be_named(persons, write):
    counted = persons.groupby([*persons.columns], dropna=False).size().rename("n").reset_index()
    path = write(counted.to_csv(index=False))
    assert "give --column frequency=n" in " ".join(read_table(path).warnings)
    assert_counts(path, persons, columns={"frequency": "n"})


@pytest.mark.parametrize("name", ["gender", "P03_SEXO"])
def test_men_with_no_children_are_left_out_whatever_the_header(persons, write, name):
    men = persons.sex == 1
    zeros = persons.assign(**{c: persons[c].mask(men, 0) for c in persons.columns[3:]})
    assert_counts(write(zeros.rename(columns={"sex": name}).to_csv(index=False)), persons)


def test_a_likely_column_of_weights_is_pointed_out(persons, write):
    warnings = read_table(write(persons.assign(PERWT=10).to_csv(index=False))).warnings
    assert "give --column weight=PERWT" in warnings[-1]


@pytest.mark.parametrize("frequency", ["1.5", "-2", ""])
def test_a_frequency_must_be_a_number_of_records(write, frequency):
    path = write(f"age,children_born,children_dead,frequency\n20,0,0,9\n30,2,1,{frequency}\n")
    with pytest.raises(InputError, match=r"row 3 \(frequency\).*is not a number of records"):
        read_table(path)


def test_a_stray_file_among_the_parts_is_named(persons, tmp_path):
    in_parts(persons, folder := tmp_path / "census")
    (folder / "readme.txt").write_text("The census, in two parts")
    with pytest.raises(InputError, match=r"readme\.txt: its columns are not those of"):
        read_table(folder)


def test_too_many_kinds_of_record_are_refused(as_large, persons, write, monkeypatch):
    monkeypatch.setattr(tally, "MOST_KINDS", 50)
    with pytest.raises(InputError, match=r"more than 50 kinds.*--by"):
        read_table(write(persons.to_csv(index=False)), by=["district"])


@pytest.mark.parametrize("kind", ["folder", "stata", "ragged csv"])
def test_progress_rises(as_large, persons, tmp_path, kind):
    shares = []

    class Watching(Listener):
        def progress(self, task):
            return nullcontext(shares.append)

    WRITERS[kind](persons, path := tmp_path / "census")
    token = LISTENER.set(Watching())
    try:
        read_table(path)
    finally:
        LISTENER.reset(token)
    assert len(set(shares)) > 1 and shares == sorted(shares) and shares[-1] <= 1


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminal")
def test_ctrl_c_under_the_progress_bar_leaves_nothing(persons, tmp_path):
    (folder := tmp_path / "census").mkdir()
    to_parquet(pd.concat([persons] * 100), folder / "0.parquet")
    for part in range(1, 200):
        (folder / f"{part}.parquet").hardlink_to(folder / "0.parquet")
    (scratch := tmp_path / "scratch").mkdir()
    (output := scratch / "out.csv").write_text("earlier")
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "childmort.cli", "estimate", folder, "-o", output],
        stderr=terminal,
        env=os.environ | {"TMPDIR": str(scratch), "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while not re.search(rb"Reading census.*[1-9]\d?%", shown):
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    with suppress(OSError):
        while block := os.read(screen, 4096):
            shown += block
    os.close(screen)
    assert process.wait() == 130, shown.decode()
    assert b"Traceback" not in shown
    assert [*scratch.iterdir()] == [output] and output.read_text() == "earlier"


@pytest.mark.parametrize(
    ("programme", "ending"),
    [(extracts.ipums_international, "csv"), (extracts.ipums_usa, "dta"), (extracts.mics6, "csv")],
)
def test_the_codes_of_a_programme_hold_in_a_large_file(as_large, tmp_path, programme, ending):
    women = true_women(3, 3000)
    extract = programme(women)
    path = saved(extract.frame, tmp_path / f"a.{ending}", extract.labels)
    assert_true(read_table(path).tables[0], women)
    if programme in extracts.WITH_SEXES:
        assert_true(read_table(path, by="sex").tables[1], women, "female")
    else:
        with pytest.raises(InputError, match="IPUMS USA"):
            read_table(saved(extract.frame, tmp_path / "a.csv"))
