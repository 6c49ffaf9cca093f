"""Women's records in the names and codes of real programmes, and those that cannot be true."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import childmort
from childmort.inputs import InputError, read_table
from support import extracts
from support.extracts import assert_true, true_women
from support.needs import shared
from support.surveys import dhs_births, saved

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
CASES = Path(__file__).parent / "cases" / "women"
seeded = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)


def q5(data, ages, **options):
    rows = childmort.estimate(data, method="trussell", **options).to_frame()
    return 1000 * rows[rows.age_group == ages].q5.iloc[0]


def plain_frame(women):
    columns = {"children_born": women.born, "children_dead": women.dead}
    return pd.DataFrame({"age": women.age, "weight": women.weight} | columns)


def doubts(data, **options):
    usual = ("no clusters were found", "were not asked", "not aged 15", "other persons")
    found = read_table(data, **options).warnings
    return " ".join(warning for warning in found if not any(words in warning for words in usual))


def test_codes_that_are_one_too_high_need_their_labels_or_the_remedy(tmp_path):
    path = CASES / "counts-coded-plus-one.csv"
    with pytest.raises(InputError, match="subtract 1 from each code above 0 in 'CHBORN' and 'CHS"):
        read_table(path)
    coded, names = pd.read_csv(path), ["CHBORN", "CHSURV"]
    labelled = saved(coded, tmp_path / "a.dta", dict.fromkeys(names, extracts.USA))
    mended = coded.assign(**{name: (coded[name] - 1).clip(0) for name in names})
    for data in (labelled, mended, CASES / "women-truth.csv"):
        assert q5(data, "25-29", date=2016.6) == pytest.approx(126.8, abs=0.05)


def test_the_sons_of_a_mics_file_whose_questions_were_skipped():
    named = {"children_born": "CM3+CM6+CM9", "children_dead": "CM9"}
    for columns in (None, named):
        (table,) = read_table(CASES / "skipped-blanks.csv", sex="male", columns=columns).tables
        assert table.counts.mean_parity[2] == pytest.approx(1.3073, abs=5e-5)
        assert table.counts.proportion_dead[2] == pytest.approx(0.1325, abs=5e-5)


def test_an_all_women_factor_is_never_dropped():
    path, truth = CASES / "ever-married-no-v020.csv", pd.read_csv(CASES / "women-truth.csv")
    with pytest.raises(InputError, match=r"no all-women factor for 'v025'.*awfactt"):
        read_table(path, by="v025")
    assert len(read_table(path, by="v025", columns={"all_women_factor": "awfactt"}).tables) == 2
    married = pd.read_csv(path)
    cells = ["v025", "group"]
    everyone = truth.assign(group=truth.age // 5).groupby(cells).size()
    married = married.assign(group=married.v012 // 5)
    factor = (100 * everyone / married.groupby(cells).size()).rename("awfactu")
    married = married.join(factor, on=cells)
    assert q5(married, "20-24", by="v025") == pytest.approx(142.6, abs=0.05)
    with pytest.raises(InputError, match="awfactu"):
        read_table(married.drop(columns="awfactt"))


def test_a_date_of_marriage_for_every_woman_shows_an_ever_married_sample():
    married = pd.read_csv(CASES / "ever-married-no-v020.csv").assign(v509=1300)
    assert not doubts(married)
    assert "every woman has a date of marriage" in doubts(married.drop(columns="awfactt"))


def test_pooled_surveys_keep_their_factors_dates_and_clusters():
    married = pd.read_csv(CASES / "ever-married-no-v020.csv").assign(v000="XX7", v020=1)
    married["v021"] = married.index % 20
    truth = pd.read_csv(CASES / "women-truth.csv")
    everyone = pd.DataFrame({"v012": truth.age, "v201": truth.children_born, "v207": 0})
    everyone = everyone.assign(v206=truth.children_dead, v000="YY7", v020=0, v005=1, v008=1412)
    pooled = pd.concat([married, everyone.assign(v021=everyone.index % 20)])
    together, apart = read_table(pooled), read_table(pooled, by="v000")
    assert "2 surveys are pooled" in " ".join(together.warnings)
    assert len(together.tables[0].by_cluster.women) == 40
    assert "pooled" not in " ".join(apart.warnings)
    assert apart.tables[1].date - apart.tables[0].date == pytest.approx(1)
    for table, alone in zip(apart.tables, (married, truth), strict=True):
        expected = read_table(alone).tables[0].counts.mean_parity
        np.testing.assert_allclose(table.counts.mean_parity, expected)


def test_pooled_censuses_are_parted_and_keep_their_dates():
    women = {1999: true_women(1), 2009: true_women(2)}
    pooled = pd.concat(extracts.ipums_international(w, year).frame for year, w in women.items())
    for date in (None, 2009.7):
        with pytest.raises(InputError, match=r"several censuses are pooled.*by.*YEAR"):
            read_table(pooled, date=date)
    tables = read_table(pooled, by="YEAR", date=2009.7).tables
    assert [table.date for table in tables] == pytest.approx([1999, 2009.7], abs=0.01)
    for table, truth in zip(tables, women.values(), strict=True):
        assert_true(table, truth)


@seeded
@given(
    seed=st.integers(0, 999),
    programme=st.sampled_from([*extracts.WITH_SEXES, extracts.ipums_usa]),
    ending=st.sampled_from(["csv", "dta", "sav"]),
    sex=st.sampled_from(["both", "male", "female"]),
    spelling=st.sampled_from([str.upper, str.lower]),
    in_words=st.booleans(),
)
def test_any_programme_in_any_format_gives_the_true_counts(
    tmp_path, *, seed, programme, ending, sex, spelling, in_words
):
    women = true_women(seed)
    extract = programme(women)
    frame, labels = extract.frame, extract.labels or {}
    if programme is extracts.ipums_usa:
        sex, in_words = "both", True
    if labels and in_words and ending == "csv":
        frame = extract.in_words()
    labels = {spelling(name): values for name, values in labels.items()}
    path = saved(frame.rename(columns=spelling), tmp_path / f"a.{ending}", labels)
    assert_true(read_table(path, sex=sex).tables[0], women, sex)


@pytest.mark.parametrize(
    "labels",
    [
        {1: "Ninguno"},
        dict(enumerate(["None", "One", "Two", "Three", "Four", "Five", "Six", "Seven"], 1))
        | dict.fromkeys(range(9, 20), "Many"),
        {code: f"{code}. {code - 1} enfants" for code in range(1, 20)},
    ],
)
def test_labels_settle_the_codes(tmp_path, labels):
    women = true_women(4)
    frame = plain_frame(women).eval("children_born = children_born + 1")
    path = saved(frame, tmp_path / "a.sav", {"children_born": labels})
    assert_true(read_table(path).tables[0], women)


def test_the_unknown_are_left_out_and_those_not_asked_only_on_request():
    women = true_women(5)
    frame = extracts.ipums_international(women).frame
    unknown = (women.index % 40 == 0) & ~women.single
    frame.loc[np.flatnonzero(unknown), "CHBORN"] = 98
    assert_true(read_table(frame).tables[0], women[~unknown])
    older = frame[(frame.CHBORN < 99) | (frame.AGE >= 25)]
    assert_true(read_table(older, not_stated="omit").tables[0], women[~unknown & ~women.single])


def test_men_are_not_taken_for_women_who_never_married():
    women = true_women(5)
    frame = extracts.ipums_international(women).frame.rename(columns={"SEX": "P3"})
    with pytest.raises(InputError, match="If the file holds men"):
        read_table(frame)
    assert_true(read_table(frame, columns={"sex": "P3"}).tables[0], women)


@pytest.mark.parametrize(
    "columns",
    [
        {"children_born": "Q3+Q4+Q6+Q7+Q9+Q10", "children_dead": "Q9+Q10"},
        {"children_born": "total", "children_dead": "Q9+Q10"},
        {"children_born": "total", "children_surviving": "Q3+Q4+Q6+Q7"},
    ],
)
def test_skipped_questions_under_other_names_count_as_none_with_a_warning(columns):
    women = true_women(6)
    frame = extracts.mics6(women).frame.filter(like="CM").rename(columns=lambda n: "Q" + n[2:])
    frame = frame.assign(age=women.age, weight=women.weight, total=women.born)
    assert_true(read_table(frame, columns=columns).tables[0], women)
    assert "was counted as none" in doubts(frame, columns=columns)


def test_a_few_empty_cells_are_not_a_skipped_question():
    women = true_women(6)
    silent = (women.index % 30 == 0) & (women.born > 0)
    frame = plain_frame(women).assign(a=women.sons_dead.mask(silent), b=women.girls_dead)
    assert_true(read_table(frame, columns={"children_dead": "a+b"}).tables[0], women[~silent])


def test_sons_and_daughters_must_add_up():
    women = true_women(7)
    frame = extracts.mics6(women).frame
    slip = women.index == women.sons_home.idxmax()
    slipped = frame.assign(CM3=frame.CM3.mask(slip))
    assert_true(read_table(slipped, sex="male").tables[0], women[~slip], "male")
    assert_true(read_table(slipped).tables[0], women)
    assert "boys and girls are not shown apart" in " ".join(childmort.check(slipped).warnings)
    with pytest.raises(InputError, match="do not add up to CEB"):
        read_table(frame.assign(CM3=7), sex="male")


def test_a_small_code_for_unknown_deaths_is_not_counted_in_large_families():
    women = true_women(8, 2000)
    unknown = (women.index % 12 == 0) & (women.born > 0)
    assert (women.born[unknown] >= 9).any()
    frame = plain_frame(women).assign(children_dead=women.dead.mask(unknown, 9))
    assert_true(read_table(frame).tables[0], women[~unknown])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda w: w.assign(born=w.born + 1), "every woman has a child|subtract 1"),
        (lambda w: w.assign(dead=(w.dead + 1).clip(upper=w.born)), "every mother has lost"),
        (lambda w: w.assign(born=w.born.mask(w.index % 20 == 0, 8)), "8 children.*a code"),
        (lambda w: w.assign(born=w.born.astype(str).mask(w.born > 4, "5-9")), "is a group"),
    ],
)
def test_impossible_counts_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        read_table(plain_frame(change(true_women(9, 2000))))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda w: w.assign(born=w.born.clip(upper=5), dead=w.dead.clip(upper=5)), "none has more"),
        (lambda w: w.assign(born=w.born.mask(~w.single, w.born + 1)), "numbers of children"),
        (lambda w: w[(w.born > 0) | (w.age > 30)], "which is too many"),
        (lambda w: w.assign(age=64 - w.age, born=w.born.clip(upper=6)), "no more children than"),
        (lambda w: w.assign(dead=0), "children has died"),
    ],
)
def test_unlikely_counts_get_a_warning(change, message):
    assert message in doubts(plain_frame(change(true_women(9, 2000))))


def test_a_row_for_each_child_gets_a_warning():
    women = true_women(9)
    frame = plain_frame(women).assign(mother=women.index)
    assert not doubts(frame)
    assert "repeat another's mother" in doubts(frame.loc[frame.index.repeat(women.born.clip(1))])


@settings(seeded, max_examples=60)
@given(st.integers(0, 9999), st.sampled_from([40, 150, 600, 3000]), st.sampled_from([0.02, 0.2]))
def test_true_samples_raise_no_alarm(seed, count, risk):
    found = doubts(plain_frame(true_women(seed, count, risk)))
    assert not found or "far fewer women aged 15-19" in found


def test_the_model_survey_raises_no_alarm():
    for by in ([], ["sex"], ["v024"]):
        assert not doubts(shared("samples/dhs-model-women.sav"), by=by)


def test_the_births_of_mics3_and_of_ipums_dhs():

    births = dhs_births()[["b3", "v008", "b5", "b7", "v005", "v021"]]
    expected = childmort.direct(births).to_frame().q
    ipums = ["KIDDOBCMC", "INTDATECMC", "KIDALIVE", "KIDAGEDIEDIMP", "PERWEIGHT", "IDHSPSU"]
    for names in (ipums, ["ccdob", "cmcdoiw", "BH5", "BH9C", "wmweight", "HH1"]):
        found = childmort.direct(births.set_axis(names, axis=1)).to_frame().q
        np.testing.assert_allclose(found, expected)
