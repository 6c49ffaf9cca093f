"""One survey in many layouts gives one result; what cannot be used is counted."""

import datetime
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from childmort.analysis import DirectSettings, analyse_births, records
from childmort.calc import direct_rates
from childmort.inputs import InputError, read_births, read_table
from support.surveys import as_births, dhs_births, mics_births, saved

EXPECTED = direct_rates(as_births(dhs_births()))
ROLES = {"weight": "v005", "cluster": "v021"}


def column(data, name, **choices):
    return [row[name] for row in records(analyse_births(data, DirectSettings(**choices)))]


def assert_same(data, dates=True):
    np.testing.assert_allclose(column(data, "q"), EXPECTED.indicators.q.ravel(), rtol=1e-9)
    np.testing.assert_allclose(column(data, "se"), EXPECTED.indicators.se.ravel(), rtol=1e-9)
    if dates:
        np.testing.assert_allclose(column(data, "date")[::5], EXPECTED.date[0])


@pytest.fixture
def read(tmp_path):
    def read(frame, name="births.csv", labels=None, how=None, **options):
        return read_births(saved(frame, tmp_path / name, labels, **how or {}), **options)

    return read


def labels_of(data):
    return [data.labels[group][0] for group in data.groups]


@pytest.mark.parametrize("ending", ["dta", "sav", "csv", "parquet", "xlsx"])
@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_a_dhs_births_recode(read, ending, case):
    data = read(dhs_births().rename(columns=case), f"births.{ending}")
    assert_same(data)
    assert data.warnings == ()


def test_an_old_stata_format_under_another_name(read, tmp_path):
    path = saved(dhs_births(), tmp_path / "a.dta", version=8)
    assert_same(read_births(path.rename(tmp_path / "ZZBR62FL [1]")))


def test_a_parquet_name_is_no_pattern(tmp_path):
    saved(dhs_births().head(50), tmp_path / "a1.parquet")
    path = saved(dhs_births(), tmp_path / "b.parquet").rename(tmp_path / "a[1].parquet")
    assert_same(read_births(path))


@pytest.mark.parametrize(
    ("yes", "no"), [("yes", "no"), ("Oui", "Non"), ("1. Sí", "0. No"), ("نعم", "لا"), (True, False)]
)
def test_labels_as_text_in_any_language(read, yes, no):
    b = dhs_births()
    data = read(b.assign(b5=b.b5.map({1: yes, 0: no})), how={"na_rep": "NA"})
    assert_same(data)
    assert bool(data.warnings) == (yes == "نعم")


def test_decimal_commas_a_title_and_utf_16(read, tmp_path):
    text = mics_births().to_csv(sep=";", decimal=",", index=False)
    (tmp_path / "bh.csv").write_text(f"Enquête\n\n{text}\n;;\n", encoding="utf-16")
    assert_same(read_births(tmp_path / "bh.csv"))


def test_mics_with_french_labels(read):
    labels = {"BH5": {1: "Oui", 2: "Non"}, "BH3": {1: "Garçon", 2: "Fille"}}
    labels["HH6"] = {1: "Urbain", 2: "Rural"}
    assert_same(read(mics_births(), "bh.sav", labels))
    data = read(mics_births(), "bh.sav", labels, by=["hh6", "sex"])
    assert (data.by, data.labels[1]) == (["HH6", "sex"], ("Urbain", "female"))


def test_psu_comes_before_hh1_unless_it_is_empty(read):
    assert_same(read(mics_births().assign(PSU=np.nan), "bh.sav"))
    halved = read(mics_births().assign(PSU=lambda f: f.HH1 % 20), "bh.sav")
    assert "20 clusters" in analyse_births(halved).errors


def own_layout():
    """Each birth is on the 5th and each death on the 6th, so that completed months are kept."""
    b = dhs_births()

    def day(months, day):
        return [
            None
            if np.isnan(m)
            else datetime.date(1900 + int(m - 1) // 12, int(m - 1) % 12 + 1, day)
            for m in months
        ]

    dates = {"dob": day(b.b3, 5), "doi": day(b.v008, 20), "dod": day(b.b3 + b.b7, 6)}
    return pd.DataFrame(
        dates | {"w": b.v005 / 7, "ea": "EA-" + b.v021.astype(str), "died": 1 - b.b5}
    )


OWN = {"birth_date": "dob", "interview_date": "doi", "death_date": "dod", "dead": "died"}
OWN |= {"weight": "w", "cluster": "ea"}


@pytest.mark.parametrize("ending", ["dta", "sav", "parquet", "xlsx"])
def test_real_dates(read, ending):
    assert_same(read(own_layout(), f"own.{ending}", columns=OWN))


@pytest.mark.parametrize(
    "form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d%b%Y", "%Y%m%d", "%d %B %Y"]
)
def test_dates_as_text(read, form):
    frame = own_layout()
    for name in ("dob", "doi", "dod"):
        frame[name] = [day.strftime(form) if day else "" for day in frame[name]]
    assert_same(read(frame, columns=OWN))


def test_a_death_before_the_day_of_the_month_is_a_month_younger(read):
    frame = pd.DataFrame(
        {"birth_date": ["2014-01-20"] * 2, "death_date": ["2014-02-19", "2014-02-20"]}
    )
    assert read(frame.assign(alive="no"), date="2015-06-01").births.age_at_death.tolist() == [0, 1]


def test_years_and_months(read):
    b = dhs_births()
    frame = pd.DataFrame({"y": 1900 + (b.b3 - 1) // 12, "m": (b.b3 - 1) % 12 + 1, "weight": b.v005})
    frame = frame.assign(interview_year=2015, interview_month=b.v008 - 1380, cluster=b.v021)
    named = {"birth_year": "y", "birth_month": "m"}
    assert_same(read(frame.assign(age_at_death_days=b.b7 * 30.4375 + 9), columns=named))


def test_stata_monthly_dates_count_from_1960(read):
    b = dhs_births()
    formats = {"variable_format": {"b3": "%tm", "v008": "%tm"}}
    assert_same(read(b.assign(b3=b.b3 - 721, v008=b.v008 - 721), "a.dta", how=formats))


@pytest.mark.parametrize(
    ("calendar", "shift"),
    [("nepali", 681), ("nepali", 681 - 1200), ("ethiopian", -92), ("afghan", -255)],
)
def test_calendars(read, calendar, shift):
    b = dhs_births()
    b[["b3", "v008", "v011"]] += shift
    assert_same(read(b, calendar=calendar))
    unknown = read(b.assign(v000={"nepali": "NP7", "ethiopian": "ET7", "afghan": "AF7"}[calendar]))
    assert_same(unknown, dates=False)
    assert set(column(unknown, "date")) == {None}
    assert "--calendar" in unknown.warnings[0]
    assert ("in the future" in unknown.warnings[0]) == (shift == 681)
    with pytest.raises(InputError, match=r"calendar of births\.csv is not known"):
        column(unknown, "q", calendar_years=True)


def test_every_faulty_record_is_counted(read):
    b = dhs_births()
    dead = b.index[b.b5 == 0]
    bad = pd.concat([b.loc[dead[:9]]], ignore_index=True).astype({"b5": float, "b3": float})
    bad.loc[0:1, "b5"] = 9
    bad.loc[2, "b7"], bad.loc[3, "b7"], bad.loc[4, "b7"] = np.nan, 999, 590
    bad.loc[5, "b3"], bad.loc[6, "b3"], bad.loc[7, "v005"] = 9998, 1400, 0
    bad.loc[8, "v008"] = 2400
    data = read(pd.concat([bad, b]))
    assert_same(data)
    for part in (
        f"left out 9 of {len(b) + 9:,} births",
        "2 with unknown survival (first in row 2)",
        "2 with a death but no age at death (first in row 4)",
        "1 with a death after the interview (row 6)",
        "1 with no date of birth",
        "1 with a birth after the interview",
        "1 with a weight of zero",
        "1 with an interview in the future",
    ):
        assert part in data.warnings[0]
    assert f"8 of the {len(dead) + 8} children who are or may be dead" in data.warnings[1]
    assert "too low" in data.warnings[1]


def some(frame, whose, share=5):
    return whose & (frame.index % share == 0)


@pytest.mark.parametrize(
    ("name", "status", "options", "bias"),
    [
        ("b7", 0, {}, "too low"),
        ("b5", 0, {}, "too low"),
        ("v005", 0, {}, "too low"),
        ("b4", 0, {"sex": "male"}, "too low"),
        ("b3", 1, {}, "too high"),
    ],
)
def test_a_loss_that_biases_the_rates_is_flagged_with_its_direction(
    read, name, status, options, bias
):
    b = dhs_births()
    data = read(b.assign(**{name: b[name].mask(some(b, b.b5 == status))}), **options)
    assert bias in data.warnings[1]
    assert "records-missing" in column(data, "flags")[4]


def test_a_loss_of_the_dead_and_the_living_alike_is_not(read):
    b = dhs_births().query("not b7 > 90")
    data = read(pd.concat([b] * 4 + [b.assign(b3=np.nan)]))
    assert "hardly change" in data.warnings[1]
    assert "records-missing" not in column(data, "flags")[4]


def test_blank_cells_make_no_cluster_stratum_or_mother(read):
    b = dhs_births()
    assert_same(read(b.assign(v022=b.v022.mask(some(b, True)))))
    assert_same(read(b.assign(v001=b.v021, v021=b.v021.mask(b.v021 > 9))))
    assert "births have no v021" in read(b.assign(v021=b.v021.mask(b.v021 > 9))).warnings[0]
    m = mics_births()
    found = labels_of(read(m.assign(HH2=m.HH2.mask(m.HH2 == 1)), by=["birth_order"]))
    assert [label == "not stated" for label in found] == (m.HH2 == 1).tolist()


@pytest.mark.parametrize(("code", "shift"), [("ET7", -92), (None, 681)])
def test_surveys_pooled_from_different_calendars_get_no_dates(read, code, shift):
    b = dhs_births()
    other = b.assign(b3=b.b3 + shift, v008=b.v008 + shift, v011=b.v011 + shift, round=2)
    pooled = pd.concat(
        [
            b.assign(round=1),
            b.assign(round=1, caseid=b.caseid + "b"),
            other.assign(caseid=b.caseid + "c"),
        ]
    )
    data = read(
        pooled.assign(v000=np.where(pooled["round"] == 2, code, code and "KE7")), by=["round"]
    )
    np.testing.assert_allclose(column(data, "q")[15:], EXPECTED.indicators.q.ravel())
    assert set(column(data, "date")) == {None}
    assert ["different calendars" in warning for warning in data.warnings] == [True]


@pytest.mark.parametrize(
    "written",
    [
        lambda month: 1900 + (month - 1) / 12,
        lambda month: round(1900 + (month - 1) / 12, 2),
        lambda month: 1900 + (month - 0.5) / 12,
        lambda month: f"{1900 + (month - 1) // 12}m{(month - 1) % 12 + 1}",
    ],
)
def test_decimal_years_and_exported_stata_months(read, written):
    b = dhs_births()
    assert_same(read(b.assign(b3=b.b3.map(written), v008=b.v008.map(written))))


@pytest.mark.parametrize("month", [30, 365 / 12, 365.25 / 12])
def test_ages_turned_into_days_come_back_as_they_were_told(read, month):
    b = dhs_births().query("not b7 > 60")
    data = read(b.assign(age_at_death_days=(b.b7 * month).round(), b7=np.nan))
    np.testing.assert_array_equal(data.births.age_at_death, b.b7)


@pytest.mark.parametrize("names", [("Varón", "Hembra"), ("Masculino", "Feminina"), ("x", "Filles")])
def test_one_known_word_for_sex_is_enough(read, names):
    data = read(mics_births(), "bh.sav", {"BH3": dict(zip((1, 2), names, strict=True))}, by=["sex"])
    assert [label == "male" for label in labels_of(data)] == (dhs_births().b4 == 1).tolist()


def test_99_is_no_age_at_death_where_it_is_a_code(read):
    b = dhs_births()
    b.loc[b.index[(b.b5 == 0) & (b.v008 - b.b3 > 100)][:12], "b7"] = 99
    assert "99 in b7 was read as not stated" in read(b).warnings[0]


def test_without_clusters_the_simpler_variance_is_stated(read):
    b = dhs_births().drop(columns=["v021"])
    assert "simple random sample of mothers" in read(b).warnings[0]
    assert "simple random sample of children" in read(b.drop(columns="caseid")).warnings[0]


@pytest.mark.parametrize("name", ["birth_order", "birth_interval", "mother_age", "birth_cohort"])
def test_traits_derived_from_mics_are_those_recorded_by_dhs(read, name):
    shuffled = mics_births().sample(frac=1, random_state=1)
    derived = pd.Series(labels_of(read(shuffled, by=[name])), shuffled.index).sort_index()
    b = dhs_births()
    expected = {
        "birth_order": pd.cut(b.bord, [0, 1, 3, 6, 99], labels=["1", "2-3", "4-6", "7+"]),
        "birth_interval": pd.cut(
            b.b11.fillna(-1),
            [-2, -1, 23, 35, 47, 999],
            labels=["first birth", "<24 months", "24-35 months", "36-47 months", "48+ months"],
        ),
        "mother_age": pd.cut(
            (b.b3 - b.v011) // 12, [0, 19, 29, 39, 99], labels=["<20", "20-29", "30-39", "40+"]
        ),
        "birth_cohort": [f"{y}-{y + 4}" for y in (1900 + (b.b3 - 1) // 12) // 5 * 5],
    }[name]
    assert derived.tolist() == list(expected) == labels_of(read(b, by=[name]))


def test_twins_share_an_interval_and_an_unusable_sibling_still_counts(read):
    frame = pd.DataFrame({"birth_date": [1300, 1300, 1330, 1370, 1370], "alive": [1, 1, 9, 1, 1]})
    frame = frame.assign(mother=1, interview_date=1386, age_at_death=np.nan)
    assert labels_of(read(frame, by=["interval"])) == ["first birth"] * 2 + ["36-47 months"] * 3
    assert labels_of(read(frame, by=["birth-order=2,3,5"])) == ["1", "2", "3-4", "3-4", "5+"]


def test_groups_keep_their_order_their_namesakes_and_the_unstated(read):
    b = dhs_births()
    b["v024"] = b.v021.mod(4).replace(0, np.nan)
    data = read(b, "a.dta", {"v024": {1: "West", 2: "Centre", 3: "West"}}, by=["v024"])
    assert data.labels == [("West (1)",), ("Centre",), ("West (3)",), ("not stated",)]


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda b: b.drop(columns="b7"), {}, "no column holds the age at death.*age_at_death=NAME"),
        (lambda b: b.drop(columns="v008"), {}, "date of interview.*--date"),
        (lambda b: b.assign(b5=1 - b.b5), {}, "living who have ages at death.*--column dead=b5"),
        (lambda b: b.assign(b7=b.b7 * 900 + 900), {}, "most deaths cannot be used"),
        (lambda b: b.assign(b3="soon"), {}, r"row 2 \(b3\): 'soon' is not a date"),
        (lambda b: b.assign(b3=1900 + b.b3 // 12), {}, "years, without months"),
        (lambda b: b.assign(b3="01/02/2003"), {}, "day cannot be told from a month"),
        (lambda b: b.assign(v005="heavy"), {}, r"\(v005\): 'heavy' is not a number"),
        (
            lambda b: b.assign(y=1900 + (b.b3 + b.b7) // 12),
            {"columns": {"death_date": "y"}},
            "years",
        ),
        (lambda b: b.head(0), {}, "no records"),
        (lambda b: b, {"by": ["v02"]}, "no column is named 'v02'.*'v025'"),
        (lambda b: b, {"by": ["mother_age=30,20"]}, "not rising numbers"),
        (lambda b: b.drop(columns="b4"), {"by": ["sex"]}, "does not tell sex"),
        (lambda b: b, {"columns": {"poids": "v005"}}, "'poids' is not a role"),
        (lambda b: b, {"columns": {"birth_year": "b3"}}, "no column is named 'birth_month'"),
        (lambda b: b, {"calendar": "nepali"}, "would fall in 1958"),
        (lambda b: b, {"date": "2015-06-01"}, "dates each interview itself"),
    ],
)
def test_bad_files_get_a_cause_and_a_remedy(read, change, options, message):
    with pytest.raises(InputError, match=message):
        read(change(dhs_births()), **options)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda b: b[b.v008 - b.b3 < 60], "children's file"),
        (lambda b: b.assign(b7=b.b7 // 12), "not in years"),
        (lambda b: b[b.b5 == 1], "no child has died"),
        (lambda b: b.drop(columns="v005"), "no weights"),
        (lambda b: b.assign(b7=b.b7.mask(b.index == b.b5.idxmax(), 0)), "living child has an age"),
    ],
)
def test_doubtful_files_get_a_warning(read, change, message):
    assert message in " ".join(read(change(dhs_births())).warnings)


def test_a_split_cell_is_refused(write):
    text = dhs_births().to_csv(index=False, lineterminator="\n")
    text = text.replace("\n   1   1", "\n   1,  1", 1)
    with pytest.raises(InputError, match="too many cells"):
        read_births(write(text.replace(",\n", ",5\n")))


def test_a_zip_archive_names_its_data_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "ZZBR62DT.zip", "w") as archive:
        archive.write(saved(dhs_births().head(), tmp_path / "ZZBR62FL.dta"), "ZZBR62FL.DTA")
    with pytest.raises(InputError, match=r"Unzip it, and give 'ZZBR62FL\.DTA'"):
        read_births(tmp_path / "ZZBR62DT.zip")


@pytest.mark.parametrize("ending", ["dta", "sav", "parquet"])
def test_a_file_cut_short_is_refused(tmp_path, ending):
    path = saved(dhs_births(), tmp_path / f"a.{ending}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match="cannot be read"):
        read_births(path)


CELLS = st.sampled_from(
    ["", "0", "1", "2", "12", "-3", "1300", "1386", "9999", "x", "2014-02-03", "1e9"]
)
HEADERS = ["b3,v008,b5,b7,v005,v021,b4,v011", "v012,v008,v201,v206,v207,v005,sex,v020"]
HEADERS += ["age_months,dead,alive,a,b,c,d,e"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300)
@given(st.sampled_from(HEADERS), st.lists(st.lists(CELLS, min_size=8, max_size=8), max_size=4))
def test_any_cells_give_a_result_or_an_input_error(write, header, rows):
    path = write("\n".join([header, *map(",".join, rows)]))
    try:
        found = (
            read_table(path).tables
            if "v201" in header
            else records(analyse_births(read_births(path)))
        )
    except InputError as error:
        found = error.remedy
    assert found
