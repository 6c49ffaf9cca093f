"""Digits and code pages of other scripts. The names are Babel's, for the world's countries."""

import re

import pandas as pd
import pyreadstat
import pytest
from babel import Locale
from hypothesis import given, settings
from hypothesis import strategies as st

from childmort.inputs import InputError, read_births, read_table
from childmort.inputs.files.text import decoded
from childmort.inputs.formats import detection
from childmort.inputs.grid import cell_text
from childmort.inputs.parsing.numbers import ratios_among, read_counts
from childmort.inputs.source import source_of
from support.forms import counts_of, in_script
from support.tables import ROWS

OTHER = [("ar", "cp1256"), ("ru", "cp1251"), ("ru", "cp866"), ("zh", "gbk"), ("zh_Hant", "big5")]
WESTERN = [(language, "cp1252") for language in ("fr", "es", "pt")]


def names_in(language, page):
    names = [name for name in Locale.parse(language).territories.values() if name.isprintable()]
    return [n for n in names if not n.isascii() and n.encode(page, "ignore").decode(page) == n]


def table_of(names):
    lines = [",".join(map(str, [name, *row])) for name in names for row in ROWS]
    return "\n".join(["area,age_group,women,children_born,children_surviving", *lines])


def areas(dataset):
    return [table.labels["area"] for table in dataset.tables]


def test_the_arabic_marks_leave_no_doubt():
    cells = [("A1", in_script("2.980", "arabic")), ("A2", in_script("2,643", "arabic"))]
    assert read_counts(cells) == ([2.98, 2643], [])
    assert ratios_among([in_script("12.5", "persian") + "\u066a"], str).tolist() == [12.5]


def test_a_name_keeps_its_digits():
    name = "منطقة " + in_script("12", "arabic")
    assert cell_text(name) == name


def test_dates_and_codes_of_records_are_read(write):
    text = "birth_date,alive,age_at_death,sex\n2012-03-14,1,,2\n2014-07-02,0,3,1\n2015-01-20,1,,1\n"
    plain = read_births(write(text), date="2016-06-30", by="sex")
    other = read_births(write(in_script(text, "arabic")), date=in_script("2016-06-30", "arabic"))
    assert other.births.born.tolist() == plain.births.born.tolist()


def test_a_whole_census_keeps_its_weights_and_drops_its_men(write, monkeypatch):
    monkeypatch.setattr(detection, "LARGE", 3_000)
    kinds = [(2, 0, 0, 0.5), (2, 2, 1, 0.25), (2, 2, 0, 1.25), (1, 0, 0, 1.0)]
    rows = [(age, *kind) for age in range(15, 50) for kind in kinds] * 10
    lines = [";".join(in_script(str(cell), "arabic") for cell in row) for row in rows]
    path = write("\n".join(["age;sex;children_born;children_dead;weight", *lines]))
    women, born, dead = counts_of(read_table(path))[0]
    assert [*born / women, *dead / born] == pytest.approx([1.5] * 7 + [1 / 12] * 7)


@pytest.mark.parametrize(("language", "page"), [*OTHER, *WESTERN])
@settings(max_examples=8)
@given(data=st.data())
def test_names_are_read_rightly_or_the_encoding_is_asked_for(language, page, data):
    names = st.lists(st.sampled_from(names_in(language, page)), min_size=2, unique=True)
    text = table_of(data.draw(names))
    try:
        assert decoded("census.csv", text.encode(page))[0] == text
    except InputError as error:
        assert page != "cp1252" and "--encoding" in error.remedy


@pytest.mark.parametrize(("language", "page"), OTHER[:3])
def test_with_many_names_the_page_is_detected_and_named(write, language, page):
    names = sorted(filter(str.isalpha, names_in(language, page)))[40:70]
    dataset = read_table(write(table_of(names).encode(page)), by="area")
    assert sorted(areas(dataset)) == names
    assert f"was read as {page}" in dataset.warnings[0]


@pytest.mark.parametrize(
    ("names", "page"),
    [(["الشمال", "الجنوب"], "cp1256"), (["Север", "Юг"], "cp1251"), (["北京", "上海"], "gbk")],
)
def test_the_encoding_beside_the_word_that_reads_well_gives_the_names(write, names, page):
    path = write(table_of(names).encode(page))
    with pytest.raises(InputError) as refusal:
        read_table(path, by="area")
    advised = re.search(rf"--encoding (\w+) for [\w ]+ \('{names[0]}'\)", refusal.value.remedy)
    assert areas(read_table(path, by="area", encoding=advised[1])) == names


@pytest.mark.parametrize(
    "name", ["Été", "São João", "Nº\xa01 – «\xa0Île\xa0»", "\xa0\xa0\xa0à", "AÇÃO"]
)
def test_western_words_with_many_accents_and_signs_are_not_taken_for_another_script(name):
    assert decoded("census.csv", name.encode("cp1252"))[0] == name


def test_a_large_file_whose_other_script_starts_late_is_not_garbled(write, monkeypatch):
    monkeypatch.setattr(detection, "LARGE", 3_000)
    women = [f"{age},{children}" for age in range(15, 50) for children in ("0,0", "2,0", "3,1")]
    lines = [f"{area},{woman}" for area in ["North"] * 5 + ["Север"] for woman in women]
    path = write("\n".join(["area,age,children_born,children_dead", *lines]).encode("cp1251"))
    with pytest.raises(InputError, match=r"--encoding cp1251 for Cyrillic \('Север'\)"):
        read_table(path, by="area")
    assert areas(read_table(path, by="area", encoding="cp1251")) == ["North", "Север"]


@pytest.mark.parametrize("version", [10, 13])
def test_the_labels_of_an_old_stata_file_are_not_garbled(tmp_path, version):
    path, labels = tmp_path / "old.dta", {"area": {1: "XXXXX"}}
    frame = pd.DataFrame({"area": [1]})
    pyreadstat.write_dta(frame, str(path), version=version, variable_value_labels=labels)
    path.write_bytes(path.read_bytes().replace(b"XXXXX", "Север".encode("cp1251")))
    with pytest.raises(InputError, match="--encoding cp1251"):
        source_of(path).file.read([0])
    assert source_of(path, encoding="cp1251").file.read([0])[0].cells == ["Север"]
