import numpy as np
import pandas as pd
import pytest

from childmort.inputs import InputError, read_births, read_table
from support.surveys import dhs_births, dhs_women, saved
from support.tables import BORN, HEADER, ROWS


@pytest.fixture
def read(tmp_path):
    def read(frame, name="women.csv", labels=None, **options):
        return read_table(saved(frame, tmp_path / name, labels), **options)

    return read


def assert_tabulates(table, women, born="v201", dead="v206 + v207"):
    values = pd.DataFrame({"women": 1, "born": women.eval(born), "dead": women.eval(dead)})
    sums = values.mul(women.v005, axis=0).groupby(women.v012 // 5).sum().loc[3:9]
    np.testing.assert_allclose(table.counts.mean_parity, sums.born / sums.women)
    np.testing.assert_allclose(table.counts.proportion_dead, sums.dead / sums.born)


def usual():
    women = dhs_women()
    return women[women.v012 < 50]


@pytest.mark.parametrize("ending", ["dta", "sav", "csv", "parquet", "xlsx"])
def test_a_dhs_individual_recode(read, ending):
    women = usual()
    (table,) = read(women, f"women.{ending}").tables
    assert_tabulates(table, women)
    assert table.date == pytest.approx(
        1900 + (np.average(women.v008, weights=women.v005) - 0.5) / 12
    )


def test_groups_are_named_by_label_and_keep_the_size_of_their_sample(read):
    women = usual()
    tables = read(women, "a.sav", {"v025": {1: "urban", 2: "rural"}}, by=["v025"]).tables
    assert [table.labels for table in tables] == [{"v025": "urban"}, {"v025": "rural"}]
    assert_tabulates(tables[1], women[women.v025 == 2])
    assert tables[1].counts.women.sum() == pytest.approx((women.v025 == 2).sum())


def test_sons_and_daughters(read):
    boys, girls = read(usual(), by=["sex"]).tables
    assert (boys.sex, girls.sex) == ("male", "female")
    assert_tabulates(boys, usual(), "v202 + v206", "v206")
    assert_tabulates(read(usual(), sex="female").tables[0], usual(), "v203 + v207", "v207")


@pytest.mark.parametrize("text", [False, True])
def test_mics_with_incomplete_interviews(read, text):
    w = usual()
    group = w.v012 // 5 - 2
    frame = pd.DataFrame({"WAGE": group, "CEB": w.v201, "CSURV": w.v202 + w.v203, "WDOI": w.v008})
    if text:
        frame["WAGE"] = [f"{5 * g + 10}-{5 * g + 14}" for g in group]
    frame = pd.concat([frame.assign(wmweight=w.v005 / 1e6), pd.DataFrame({"wmweight": [0.0] * 30})])
    dataset = read(frame, "wm.csv" if text else "wm.sav")
    assert_tabulates(dataset.tables[0], w)
    assert "30 with a weight of zero" in dataset.warnings[0]


def census():
    w = usual()
    women = pd.DataFrame({"edad": w.v012, "sexo": 2, "hnv": w.v201, "hs": w.v202 + w.v203})
    women = women.assign(factor=w.v005, hs=women.hs.mask(women.hnv == 0))
    men, girls = women.assign(sexo=1, hnv=0, hs=0), women.assign(edad=7, hnv=np.nan, hs=np.nan)
    return pd.concat([women, men, girls], ignore_index=True)


CENSUS = {"age": "edad", "sex": "sexo", "children_born": "hnv", "children_surviving": "hs"}
CENSUS |= {"weight": "factor"}


def test_census_persons_with_not_stated_codes(read):
    unstated = pd.DataFrame(
        {"edad": [30, 31, 32, 33, 99], "hnv": [99, 98, 4, 2, 3], "hs": [99, 2, 99, 3, 3]}
    )
    frame = pd.concat([census(), unstated.assign(sexo=2, factor=1e6)])
    dataset = read(frame, columns=CENSUS, date="2015-06-30")
    assert_tabulates(dataset.tables[0], usual())
    for part in (
        "2 with children born not stated",
        "1 with children dead not stated",
        "1 with children dead and surviving that contradict those born",
        "1 with no age",
        f"left out {len(usual()):,} other persons",
        f"left out {len(usual()):,} women not aged 15 to 49",
    ):
        assert part in " ".join(dataset.warnings)


def test_the_women_are_found_whatever_the_code_for_sex(read):
    frame = census().assign(sexo=lambda f: f.sexo.map({2: 1, 1: 2}))
    assert_tabulates(read(frame, columns=CENSUS).tables[0], usual())


def test_a_small_code_labelled_as_not_stated_is_no_count(read):
    women = usual()[usual().v201 < 9]
    frame = pd.concat([women, women.head(5).assign(v201=9)])
    assert_tabulates(read(frame, "a.sav", {"v201": {9: "Sans objet"}}).tables[0], women)


@pytest.mark.parametrize("form", ["{}-{} ans", "De {} a {} años"])
def test_labels_of_age_groups_come_before_their_codes(read, form):
    women = usual()
    frame = women.assign(v013=women.v012 // 5 - 1).drop(columns="v012")
    labels = {code: form.format(5 * code + 5, 5 * code + 9) for code in range(1, 9)}
    assert_tabulates(read(frame, "a.sav", {"v013": labels}).tables[0], women)
    assert_tabulates(read(frame.assign(v013=frame.v013.map(labels))).tables[0], women)


def test_counts_as_words_and_a_second_column_that_fills_the_gaps(read):
    w = usual()
    words = w.v201.map(lambda count: f"{count} children" if count else "No children")
    frame = pd.DataFrame({"age": w.v012, "CEB": words, "CSURV": w.v202 + w.v203, "weight": w.v005})
    assert_tabulates(read(frame.assign(CDEAD=(w.v206 + w.v207).replace(0, np.nan))).tables[0], w)
    capped = read(frame.assign(CEB=words.mask(w.v201 >= 7, "7+")))
    assert "'7+' counted as that many children" in capped.warnings[0]


def test_older_women_are_used_only_if_all_their_ages_were_asked(read):
    women = usual()
    older = pd.concat([women[women.v201 > 3].head(20).assign(v012=age) for age in range(50, 57)])
    assert read(pd.concat([women, older])).tables[0].counts.age_groups[-1] == "50-54"


def ever_married():
    """Two of every three childless women are dropped; the factor stands for them, age by age."""
    women = usual().assign(v005=1_000_000)
    married = women[(women.v201 > 0) | (women.index % 3 == 0)]
    group, kept = women.v012 // 5, married.v012 // 5
    factor = kept.map(group.value_counts() / kept.value_counts())
    return women, married.assign(v020=1, awfactt=100 * factor)


def test_all_women_factors_restore_the_childless(read):
    women, married = ever_married()
    assert_tabulates(read(married).tables[0], women)


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (dhs_births, {}, "lacks the childless women.*childmort direct"),
        (lambda: usual().query("v201 > 0"), {}, "childless women are lacking"),
        (lambda: ever_married()[1].drop(columns="awfactt"), {}, "no all-women factor"),
        (lambda: ever_married()[1], {"by": ["v025"]}, "no all-women factor for 'v025'"),
        (lambda: usual().replace({"v201": {0: np.nan}}), {}, "childless women are"),
        (lambda: usual().replace({"v206": {0: 99}}), {}, "do not state who survives"),
        (lambda: census().replace({"hs": {0: np.nan}}), {"columns": CENSUS}, "none has 0"),
        (lambda: usual().assign(v201=lambda w: w.v201.mask(w.index < 90, 9)), {}, "to be a code"),
        (lambda: usual().assign(v020=1.0), {}, "no all-women factor"),
        (lambda: usual().assign(v020="Déjà mariées"), {}, "no all-women factor"),
        (
            lambda: usual().rename(columns={"v012": "v013"}).eval("v013 = v013 // 5 - 1"),
            {},
            "1 to 7",
        ),
        (lambda: usual().drop(columns="v202"), {"sex": "male"}, "boys and girls apart"),
        (lambda: pd.DataFrame(ROWS, columns=HEADER).drop(columns="women"), {}, "lacks women"),
    ],
)
def test_what_would_be_biased_is_refused(read, frame, options, message):
    with pytest.raises(InputError, match=message):
        read(frame(), **options)


def test_men_who_are_not_marked_get_a_warning(read):
    named = {role: name for role, name in CENSUS.items() if role != "sex"}
    persons = census().rename(columns={"sexo": "p02"})
    assert "If the file holds men" in " ".join(read(persons, columns=named).warnings)


def test_a_womens_file_has_no_birth_histories(tmp_path):
    with pytest.raises(InputError, match=r"no row for each birth.*childmort estimate"):
        read_births(saved(usual(), tmp_path / "women.dta"))


def test_a_womens_file_in_the_nepali_calendar(read):
    women = usual()
    shifted = women.assign(v008=women.v008 + 681)
    assert read(shifted).tables[0].date is None
    assert read(shifted, calendar="nepali").tables[0].date == pytest.approx(
        read(women).tables[0].date
    )


@pytest.mark.parametrize("ending", ["dta", "sav", "parquet"])
def test_a_summary_table_in_a_statistical_format(read, ending):
    table = read(pd.DataFrame(ROWS, columns=HEADER), f"table.{ending}").tables[0]
    assert table.counts.children_born.tolist() == BORN.tolist()


def test_a_summary_table_comes_before_the_records_on_another_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "both.xlsx") as book:
        usual().to_excel(book, sheet_name="Records", index=False)
        pd.DataFrame(ROWS, columns=HEADER).to_excel(book, sheet_name="Table", index=False)
    assert read_table(tmp_path / "both.xlsx").tables[0].counts.children_born[0] == BORN[0]
    assert_tabulates(read_table(tmp_path / "both.xlsx", sheet="Records").tables[0], usual())
