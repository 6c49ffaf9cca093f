"""The study file, and the two kinds of file that only a study reads: rates and maps."""

import contextlib
import json
import re
from dataclasses import fields

import pytest
from hypothesis import given
from hypothesis import strategies as st

from childmort.analysis import analyse_study
from childmort.inputs import InputError, read_study
from childmort.inputs.maps import read_outlines
from childmort.inputs.study import keys
from childmort.inputs.study.file import parse_study
from childmort.inputs.study.keys import written
from childmort.inputs.study.surface import study_surface
from childmort.inputs.surfaces import Arguments, column, command, setting, worded_for
from childmort.reports import write_report
from support.needs import ROOT
from support.studies import census_rows, districts, survey_files, write_rows, write_study

STORED = ROOT / "tests" / "inputs" / "studies" / "version-1" / "study.toml"
TABLES = (keys.StudyKeys, keys.SourceKeys, keys.Exclusion, keys.MapKeys, keys.ReferenceKeys)
KEYS = [field.name for table in TABLES for field in fields(table)]
SOURCE = '\n[[source]]\nexample = "panama"\n'


def test_a_study_of_version_1_opens_whole(tmp_path):
    analysis = analyse_study(read_study(STORED))
    write_report(analysis, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [len(source.counted()) for source in analysis.sources] == [5, 2, 1, 2]
    assert analysis.sources[3].counted()[0].rate("imr").value == pytest.approx(0.077 / 0.9)
    assert set(analysis.outlines.areas) == {"Alpha", "B"}
    expected = [
        'lang="fr"',
        "size: letter",
        "#7a1f1f",
        "<p>Office, First edition, Title,",
        'class="logo"',
    ]
    assert [text for text in expected if text not in page] == []


def test_every_key_is_in_the_manual():
    manual = (ROOT / "docs" / "how-to/study.md").read_text(encoding="utf-8")
    assert [key for key in KEYS if not re.search(rf"`[\[\w.]*\b{written(key)}\]*`", manual)] == []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (SOURCE, "study.toml, version: this key is missing"),
        ("version = 2\nnew = 1" + SOURCE, "version: this release reads version 1. Upgrade"),
        ("version = 1", "study.toml, source: this key is missing"),
        ('version = 1\ntitel = "x"' + SOURCE, "titel: there is no such key. Did you mean title"),
        ("version = 1\ntitle = 3" + SOURCE, "title: '3' cannot be used. Give text in quotes"),
        (
            'version = 1\nlanguage = "de"' + SOURCE,
            "language: 'de' is not known. Use en, fr, es or pt",
        ),
        ('version = 1\nlogo = "x.png"' + SOURCE, "logo: there is no file"),
        ('version = 1\ntemplates = "x"' + SOURCE, "templates: there is no folder"),
        ("version = 1" + SOURCE + 'title = "x"', "source 1, title: .* Move it to the top"),
        ("version = 1" + SOURCE * 2 + 'method = "x"', "source 2, method: .* Did you mean methods"),
        ("version = 1" + SOURCE + 'methods = "brass"', "source 1, methods: .* Give a list"),
        ("version = 1" + SOURCE + "design_effect = true", "design_effect: .* Give a number"),
        ("version = 1" + SOURCE + "tfr = nan", "tfr: .* Give a number"),
        ("version = 1" + SOURCE + "breakdowns = [3]", "source 1, breakdowns 1: '3' cannot"),
        (
            "version = 1" + SOURCE + 'kind = "panel"',
            "kind: .* Give 'census', 'survey', 'dhs', 'mics' or 'registration'",
        ),
        ("version = 1" + SOURCE + "completeness = 90", "completeness: 90 is out of range"),
        (
            "version = 1" + SOURCE + 'exclude = [{ ages = "45-49" }]',
            "exclude 1, reason: this key is missing",
        ),
        ('version = 1\n[source]\nfile = "x"', r"source: .* under \[\[source\]\]"),
        ('version = 1\n[[source]]\nfile = "x.csv"', "source 1, file: there is no file"),
        ('version = 1\n[[source]]\nname = "x"', "source 1, file: a source needs one file"),
        ('version = 1\n[[source]]\nfile = "C:\\data"', "not valid TOML.*line 3.*write / for"),
    ],
)
def test_an_error_names_the_key(write, text, said):
    with pytest.raises(InputError, match=said):
        read_study(write(text, "study.toml"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_saved_by_notepad_opens(write, encoding):
    text = ('version = 1\ntitle = "São Tomé"' + SOURCE).replace("\n", "\r\n")
    assert read_study(write(text.encode(encoding), "study.toml")).keys.title == "São Tomé"


VALUES = st.sampled_from(
    ["1", "-1.5", '"x"', '""', "true", "[]", '["x"]', "[[1]]", "{}", "{ a = 1 }", "2020-01-01"]
)


@given(st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=2), st.booleans())
def test_any_value_of_any_key_is_read_or_refused(given, at_top):
    lines = "".join(f"{key} = {value}\n" for key, value in given.items())
    body = lines + SOURCE if at_top else SOURCE + lines
    with contextlib.suppress(InputError):
        found = parse_study(f"version = 1\n{body}", "study")
        assert found.source[0].example == "panama"


def test_the_starter_runs_as_it_is_written(run, tmp_path):
    (data := tmp_path / "mes données").mkdir()
    survey_files(data, "s", 1200)
    districts(data, 4, date=2010.5)
    write_rows(data / "rates.csv", [{"year": 2000, "imr": 80}])
    assert run("study", *sorted(data.iterdir()), "-o", "study.toml")[0] == 0
    analysis = analyse_study(read_study("study.toml"))
    assert [s.opened.holds for s in analysis.sources] == ["table", "rates", "births", "women"]
    assert len(analysis.outlines.areas) == 4
    assert not [note for note in analysis.warnings if "one survey" in note]


def test_the_starter_asks_for_a_date_and_keeps_what_is_there(run, refusal, tmp_path):
    write_rows(tmp_path / "census.csv", census_rows(0.1))
    assert "does not tell its date" in run("study", "census.csv", "-o", "study.toml")[2]
    assert "may hold your edits" in refusal("study", "census.csv", "-o", "study.toml")


def rates(write, content, keys=""):
    path = write_study(write(content, "rates.csv").parent, f'file = "rates.csv"\n{keys}')
    points = analyse_study(read_study(path)).sources[0].found.points
    return {point.date: round(1000 * point.rate("imr").value, 6) for point in points}


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("year,imr\n2000,61.5\n2001,60\n", ""),
        ("Table 3\n\nYear;IMR\n2001;60\n2000;61,5\nSource: the registrar\n", ""),
        ("year,births,infant_deaths\n2000,2000,123\n2001,1000,60\n", ""),
        ("year,q1\n2000,0.0615\n2001,0.06\n", "per = 1"),
        ("año,tmi\n2000,61.5\n2001,60\n", 'columns = { year = "año", imr = "tmi" }'),
        ("region,year,imr\nA,2000,9\nTotal,2000,61.5\nA,2001,9\nTotal,2001,60\n", ""),
    ],
)
def test_rates_in_their_usual_forms(write, content, keys):
    assert rates(write, content, keys) == {2000.5: 61.5, 2001.5: 60}


def test_fiscal_years(write):
    assert rates(write, "year,imr\n2000/01,61.5\n2001/2002,60\n") == {2001: 61.5, 2002: 60}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("year,imr\n2000,0.06\n", "no rate reaches 1 per 1,000.*per = 1,"),
        ("year,imr\n2000,615\n", "row 2: a rate is too high"),
        ("year,imr,u5mr\n2000,80,60\n", "row 2: a rate at younger ages exceeds"),
        ("year,imr\n2000-2004,60\n2003,61\n", r"cell A3 \(year\): these years are also in row 2"),
        ("year,imr\n2000,sixty\n", "cell B2 .*'sixty' is not a rate"),
        ("year,imr\n2000,61,5\n", "row 2: it has too many cells"),
        ("year,imr\n200,61\n", "'200' is not a year"),
        ("year,infant_deaths\n2000,61\n", "infant_deaths needs births"),
    ],
)
def test_rates_that_cannot_be_meant_are_refused(write, content, said):
    with pytest.raises(InputError, match=said):
        rates(write, content)


def geojson(write, *properties):
    ring = [[0, 0, 9], [1, 0, 9], [1, 1, 9], [0, 0, 9]]
    shape = {"type": "MultiPolygon", "coordinates": [[ring]]}
    features = [{"properties": of_feature, "geometry": shape} for of_feature in properties]
    return write(json.dumps({"features": features}))


def test_a_map_is_matched_by_its_best_property_whatever_the_accents(write):
    path = geojson(
        write, {"cap": "Bolivar", "n": "BOGOTÁ"}, {"cap": "x", "n": "Bolívar"}, {"n": "Sea"}
    )
    found = read_outlines(path, None, {"Capital": ["Bogota"], "Bolivar": [], "Meta": []})
    assert (list(found.areas), len(found.others)) == (["Capital", "Bolivar"], 1)
    assert "no outline of 'Meta'" in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "key", "said"),
    [
        (None, "name", "no feature has the property 'name'. Give --map-property as 'id' or 'n'"),
        (None, None, "no feature is named as an area"),
        ("[]", None, "not a GeoJSON map"),
        ('{"features": [{"geometry": {"type": "Point"}}]}', None, "no polygons"),
    ],
)
def test_a_map_that_cannot_serve_is_refused(write, content, key, said):
    with pytest.raises(InputError, match=said):
        read_outlines(write(content) if content else geojson(write, {"n": "x"}), key, {"A": ["A"]})


@pytest.mark.parametrize(
    ("name", "given", "key", "value"),
    [
        ("method", "brass", "methods", ("brass",)),
        ("kind", "census", "kind", "census"),
        ("by", "'Côte d'Or'", "areas", "Côte d'Or"),
        ("sheet", "2018", "sheet", "2018"),
        ("date", "1974.3", "date", 1974.3),
        ("decline", "0.02", "decline", 0.02),
        ("periods", "3", "periods", 3),
        ("correct", "true", "correct", True),
        ("breakdowns", "sex", "breakdowns", ("sex",)),
        ("earlier_parity", "0.2, 1.3", "earlier_parity", (0.2, 1.3)),
        ("reference", "sex=male", "references", {"sex": "male"}),
    ],
)
def test_an_advised_setting_works_when_pasted_under_a_source(name, given, key, value):
    with worded_for(study_surface()):
        advice = setting(name, given)
    (source,) = parse_study(f"version = 1{SOURCE}{advice}", "study").source
    assert getattr(source, key) == value


def test_an_advised_column_works_when_pasted_under_a_source():
    with worded_for(study_surface()):
        advice = column("cluster", 'The "PSU" \\ 2')
    (source,) = parse_study(f"version = 1{SOURCE}{advice}", "study").source
    assert source.columns == {"cluster": 'The "PSU" \\ 2'}


def test_a_study_and_the_surface_outside_it_send_the_user_to_each_other():
    outside = Arguments(title="Python", settings={"level"}, others=lambda: [study_surface()])
    with worded_for(outside):
        assert setting("decline") == "decline (in a study file)"
        with worded_for(study_surface()):
            assert setting("level") == "`level` (in Python)"
            assert command("direct") == "childmort.direct(...)"
