"""Birth histories as surveys publish them give the right rates, or a warning that says why not."""

from functools import cache

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import childmort
from childmort.addin.functions.direct import cm_direct
from childmort.analysis import analyse_study
from childmort.inputs import InputError, read_births, read_study
from support.needs import shared
from support.studies import write_study
from support.surveys import dhs_births, dhs_women, mics_births, plain_dhs_rates, saved, simulate

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")

BIRTHS = dhs_births()
RATES = plain_dhs_rates(BIRTHS, BIRTHS.v008 - 60, BIRTHS.v008)
NEPALI = ["Baishakh", "Jestha", "Ashad", "Shrawan", "Bhadra", "Asoj"]
NEPALI += ["Kartik", "Mangsir", "पुस", "Magh", "Phalgun", "Chaitra"]


def direct(data, **options):
    return childmort.direct(data, **{"periods": 1} | options)


def column(result, name):
    return [row[name] for row in result.to_records()]


def per_1000(result):
    return [q and round(1000 * q, 1) for q in column(result, "q")]


def said(result):
    return " ".join(result.warnings)


def case(name):
    return shared(f"cases/records/{name}.csv")


@cache
def model():
    frame, _ = pyreadstat.read_dta(shared("samples/dhs-model-births.dta"))
    return frame.astype({name: float for name in frame if name not in ("caseid", "v000")})


def told(births):
    """The ages at death as a questionnaire has them: days, months under two years, then years."""
    ages = [births.b7 == 0, births.b7 < 24, births.b7 >= 24]
    number = np.select(ages, [births.index % 15, births.b7, births.b7 // 12], np.nan)
    return pd.Series(np.select(ages, [1, 2, 3], np.nan)), pd.Series(number)


def wide(births, pattern="{}_{:02}", names=("bord", "b3", "b4", "b5", "b7")):
    place = births.groupby("caseid").cumcount(ascending=False) + 1
    table = births.set_index(["caseid", place])[list(names)].unstack()
    table.columns = [pattern.format(*name) for name in table.columns]
    return dhs_women().merge(table.reset_index(), how="left")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("unit-and-number", {}),
        ("unit-and-number", {"column": {"age_at_death": "BH9N"}}),
        ("ipums-dhs-999", {}),
    ],
)
def test_the_cases_give_their_rates(name, options):
    assert per_1000(direct(case(name), **options))[::2] == [60.5, 99.0, 125.9]


def test_the_case_of_twins():
    options = {"by": "birth_order", "period_months": 120}
    assert per_1000(direct(case("twins"), **options))[4] == 142.1
    twins = pd.read_csv(case("twins"))
    for frame in (twins, *(twins.drop(columns=name) for name in ("b0", "bord", "caseid"))):
        assert per_1000(direct(frame, **options, twins_share_order=True))[4] == 146.2


def test_the_case_of_a_truncated_history(tmp_path):
    flags = column(direct(case("truncated-history"), periods=2), "flags")
    assert flags[:3] == [""] * 3
    assert all("short-history" in flag for flag in flags[5:])
    study = write_study(tmp_path, f'file = "{case("truncated-history").as_posix()}"')
    points = analyse_study(read_study(study)).sources[0].found.points
    assert [point.left_out is None for point in points] == [True, False, False]


def test_the_case_of_two_countries():
    pooled = direct(case("two-countries"))
    assert "80 clusters" in pooled.to_text()
    assert "2 surveys are pooled" in said(pooled)
    assert "pooled" not in said(direct(case("two-countries"), by="v000"))


def test_the_case_of_nepali_dates(run, tmp_path):
    run("study", case("nepali-dates"), "-o", "study.toml")
    study = tmp_path / "study.toml"
    text = study.read_text(encoding="utf-8")
    assert "# date" not in text
    study.write_text(text.replace("# calendar", "calendar"), encoding="utf-8")
    assert analyse_study(read_study(study)).sources[0].found.date == pytest.approx(2016.6, abs=0.1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda b: b[b.bidx == 1], "latest births"),
        (lambda b: b[b.bidx <= 2], "latest births"),
        (lambda b: b[b.bidx == 1].drop(columns="caseid"), "latest births"),
        (lambda b: b[(b.bidx == 1) & (b.v008 - b.b3 < 60)], "latest births"),
        (lambda b: b[b.b5 == 0], "are dead"),
        (lambda b: b[b.b5 == 1], "no child has died"),
        (lambda b: b[b.b7 != 0], "in the first month"),
        (lambda b: b.assign(b7=b.b7 + 1), "in the first month"),
        (lambda b: b.assign(b7=b.b7 // 12), "not in years"),
        (lambda b: b.assign(b7=b.b7 * 4), "not in days or weeks"),
        (lambda b: b.assign(b7=b.b6 % 100), "age_at_death_unit"),
    ],
)
def test_what_cannot_be_right_is_flagged_with_its_cause(change, cause):
    result = direct(change(model()).drop(columns=["b6", "b11", "b12", "v106", "v190"]))
    assert cause in said(result)
    assert all("implausible-history" in flags for flags in column(result, "flags"))


def test_every_output_tells_of_an_implausible_history(tmp_path):
    births = BIRTHS.assign(b7=BIRTHS.b7 // 12)
    verdicts = {row["check"]: row["verdict"] for row in childmort.check(births).to_records()}
    assert verdicts["records"] == "doubtful"
    cells = [list(births), *births.astype(object).where(births.notna(), None).to_numpy().tolist()]
    assert "implausible-history" in cm_direct(cells)[1][-1]
    saved(births, tmp_path / "b.csv")
    analysis = analyse_study(read_study(write_study(tmp_path, 'file = "b.csv"')))
    assert all(point.left_out for point in analysis.sources[0].found.points)
    assert not analysis.breakdowns


def test_a_truncated_history_gives_no_parities():
    with pytest.raises(InputError, match="truncated"):
        childmort.estimate(BIRTHS[BIRTHS.v008 - BIRTHS.b3 < 180], method="trussell-changing")


def test_true_histories_raise_no_alarm():
    births, random = model(), np.random.default_rng(1)
    mothers = births.caseid.unique()
    parts = [births, *(part for _, part in births.groupby("v013"))]
    parts += [births[births.caseid.isin(random.choice(mothers, n))] for n in (20, 60, 200) * 4]
    for part in parts:
        data = read_births(part)
        assert data.warnings == ()
        assert np.isnan(data.births.recorded_from).all()


def test_only_the_truncated_one_of_two_surveys_is_flagged():
    recent = BIRTHS[BIRTHS.b3 >= 1309].assign(v000="BB7")
    result = direct(pd.concat([BIRTHS.assign(v000="AA7"), recent]), periods=2, by="v000")
    assert ["short-history" in flags for flags in column(result, "flags")[::5]] == [0, 0, 0, 1]


def test_rounds_with_one_code_share_no_cluster_stratum_or_mother():
    first = BIRTHS.drop(columns=["bord", "b11"])
    later = first.assign(b3=first.b3 + 30, v008=first.v008 + 30, v011=first.v011 + 30)
    data = read_births(pd.concat([first, later]).assign(v000="AA7"))
    assert (data.births.cluster.max() + 1, data.births.stratum.max() + 1) == (80, 10)
    assert data.traits["birth_order"].tolist() == BIRTHS.bord.tolist() * 2
    assert ["2 surveys are pooled" in warning for warning in data.warnings] == [True]


def test_a_pause_in_the_fieldwork_makes_no_second_survey():
    paused = BIRTHS.copy()
    paused.loc[paused.v021 > 20, ["b3", "v008", "v011"]] += 18
    assert read_births(paused).warnings == ()


def test_pooling_without_a_known_column_is_noticed_and_can_be_mended():
    pooled = pd.concat([BIRTHS.assign(land=1), simulate(2)[1].assign(land=2)])
    assert "If surveys are pooled" in said(direct(pooled))
    assert "80 clusters" in direct(pooled, column={"survey": "land"}).to_text()


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    units=st.sampled_from([(1, 2, 3), ("Days", "Months", "Years"), ("jours", "mois", "ans")]),
    form=st.sampled_from(["two columns", "number named", "one cell", "one cell named"]),
    filler=st.sampled_from([None, 999]),
    numbering=st.sampled_from([None, "{}_{:02}", "{}${:02}", "{}.{}"]),
    capitals=st.booleans(),
)
def test_any_form_of_a_history_gives_the_same_rates(units, form, filler, numbering, capitals):
    unit, number = told(BIRTHS)
    named = unit.map(dict(enumerate(units, 1)))
    if form.startswith("one cell"):
        code = 100 * unit + number if units[0] == 1 else number.map("{:.0f} ".format) + named
        ages = {"b6": code if filler is None else code.astype(object).fillna(filler)}
        roles = {"age_at_death": "b6"} if form.endswith("named") else {}
    else:
        ages = {"b91": named, "b92": number if filler is None else number.fillna(filler)}
        roles = {"age_at_death_unit": "b91", "age_at_death_number": "b92"}
        if form == "number named":
            roles = {"age_at_death": "b92"}
    frame = BIRTHS.drop(columns="b7").assign(**ages)
    frame = wide(frame, numbering, ["b3", "b5", *ages]) if numbering else frame.drop(columns="b5")
    frame = frame.rename(columns=str.upper if capitals else str.lower)
    np.testing.assert_allclose(column(direct(frame, column=roles), "q"), RATES)


@pytest.mark.parametrize("header", ["unit", "place"])
def test_months_beside_another_column_stay_months(header):
    unit, _ = told(BIRTHS)
    other = unit if header == "unit" else (unit * 0 + BIRTHS.index % 3 + 1)
    frame = BIRTHS.drop(columns="b7").assign(**{header: other, "age_at_death": BIRTHS.b7})
    np.testing.assert_allclose(column(direct(frame), "q"), RATES)


def test_other_codes_for_units_are_refused_until_they_are_words():
    unit, number = told(BIRTHS)
    frame = mics_births().drop(columns="BH9C").assign(age_at_death=number, unit=4 - unit)
    with pytest.raises(InputError, match="Write each unit as a word"):
        direct(frame)
    frame["unit"] = frame.unit.map({3: "days", 2: "months", 1: "years"})
    np.testing.assert_allclose(column(direct(frame), "q"), RATES)


def test_the_number_of_mics_is_refused_until_its_unit_is_named():
    unit, number = told(BIRTHS)
    frame = mics_births().drop(columns="BH9C").assign(BH9N=number, kind=unit)
    with pytest.raises(InputError, match="age_at_death_unit"):
        direct(frame, column={"age_at_death": "BH9N"})
    result = direct(frame, column={"age_at_death": "BH9N", "age_at_death_unit": "kind"})
    np.testing.assert_allclose(column(result, "q"), RATES)


def test_days_given_as_months_are_refused_until_they_are_named():
    frame = BIRTHS.assign(b7=(BIRTHS.b7 * 30.4375 + 3).round())
    with pytest.raises(InputError, match="age_at_death_days"):
        direct(frame)
    result = direct(frame, column={"age_at_death_days": "b7"})
    np.testing.assert_allclose(column(result, "q"), RATES)


def test_the_code_of_the_model_survey_gives_its_months():
    data = read_births(model().drop(columns="b7"))
    differs = np.abs(data.births.age_at_death - model().b7) > 0
    # DHS has shortened the ages that lay after the interview, and those deaths are left out here.
    assert not differs.any()
    assert np.isfinite(data.births.age_at_death).sum() > 0.98 * model().b7.count()


def test_ipums_codes_for_the_living_the_unknown_and_the_samples(tmp_path):
    names = {"b3": "KIDDOBCMC", "v008": "INTDATECMC", "v021": "PSU", "v005": "PERWEIGHT"}
    frame = BIRTHS[list(names)].rename(columns=names).assign(KIDAGEDIEDIMP=BIRTHS.b7.fillna(999))
    frame = pd.concat([frame.assign(SAMPLE=1), frame.assign(SAMPLE=2), frame.head(1)])
    frame.iloc[-1, -2:] = 998, 1
    labels = {"KIDAGEDIEDIMP": {998: "Missing", 999: "NIU (not in universe)"}}
    result = direct(saved(frame, tmp_path / "idhs.dta", labels))
    np.testing.assert_allclose(column(result, "q"), RATES)
    assert "1 with a death but no age at death" in said(result)
    assert "80 clusters" in result.to_text()


def test_an_individual_recode_serves_both_kinds_of_method(tmp_path):
    path = saved(wide(BIRTHS, "{}${:02}"), tmp_path / "ir.sav")
    by = {"by": ["birth_order", "v025"]}
    assert direct(path, **by).to_records() == direct(BIRTHS, **by).to_records()
    for command in (childmort.estimate, childmort.check):
        assert command(path).to_records() == command(dhs_women()).to_records()
    keys = 'file = "ir.sav"\nbreakdowns = []'
    study = read_study(write_study(tmp_path, keys, keys + '\nmethods = ["dhs"]'))
    assert [source.found.kind for source in analyse_study(study).sources] == ["indirect", "direct"]


def test_a_numbered_birth_without_a_date_is_counted_and_placed():
    frame = wide(BIRTHS)
    row = frame.b3_02.first_valid_index()
    frame.loc[row, "b3_02"] = np.nan
    assert f"no date of birth (row {row})" in said(direct(frame))


@pytest.mark.parametrize("in_one_cell", [False, True])
def test_nepali_months_tell_the_calendar(in_one_cell):
    frame = BIRTHS.drop(columns=["b3", "v008", "v011"])
    for event, months in (("birth", BIRTHS.b3 + 680), ("interview", BIRTHS.v008 + 680)):
        year, month = 1900 + months // 12, (months % 12).map(NEPALI.__getitem__)
        if in_one_cell:
            frame[f"{event}_date"] = "15 " + month + " " + year.astype(str)
        else:
            frame[f"{event}_year"], frame[f"{event}_month"] = year, month
    result = direct(frame)
    np.testing.assert_allclose(column(result, "q"), RATES)
    assert column(result, "date") == column(direct(BIRTHS), "date")


def test_early_neonatal_mortality_counts_the_first_seven_days():
    births = model()
    first_week = births.assign(b7=births.b7.where(births.b6.between(100, 106)))
    known = first_week[births.b6.notna() | (births.b7 != 0)]
    result = direct(births, early_neonatal=True)
    assert column(result, "indicator")[:2] == ["enmr", "nnmr"]
    expected = plain_dhs_rates(known, known.v008 - 60, known.v008)[0]
    assert column(result, "q")[0] == pytest.approx(expected)
    assert per_1000(result)[-1] == 150.1


def test_dates_give_the_days_across_the_end_of_a_month():
    dates = {"birth_date": ["2014-02-25"] * 2, "death_date": ["2014-03-03", "2014-03-04"]}
    data = read_births(dates | {"alive": ["no"] * 2}, date="2015-06-01")
    assert data.days_at_death.tolist() == [6, 7]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"early_neonatal": True}, "on which day"),
        ({"early_neonatal": True, "life_table": True}, "adds to the five rates"),
        ({"twins_share_order": True}, "only birth orders"),
    ],
)
def test_an_option_that_cannot_act_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        direct(BIRTHS, **options)
