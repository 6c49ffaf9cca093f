"""The places and the clauses of a message about records stay translatable on their way to it."""

import pytest

from childmort.inputs import InputError, read_births, read_study
from childmort.inputs.study.surface import in_study, part_of_setting
from childmort.words.in_use import shown, speaking

HEADER = "birth_date,interview_date,alive,age_at_death\n"
SOUND = "1300,1400,yes,\n1310,1400,no,3\n1320,1400,yes,\n"
UNDATED = ",1400,yes,\n"


def in_spanish(warnings):
    with speaking("es"):
        return " ".join(map(shown, warnings))


def test_a_record_that_is_left_out_is_named_in_the_language(tmp_path):
    path = tmp_path / "births.csv"
    path.write_text(HEADER + SOUND + UNDATED)
    said = in_spanish(read_births(path).warnings)
    assert "1 de 4 nacimientos: 1 sin fecha de nacimiento (fila 5)" in said


def test_a_record_of_a_folder_is_named_with_its_part(tmp_path):
    (tmp_path / "north.csv").write_text(HEADER + SOUND)
    (tmp_path / "south.csv").write_text(HEADER + UNDATED + SOUND)
    warnings = read_births(tmp_path).warnings
    assert "1 with no date of birth (south.csv, row 2)" in " ".join(warnings)
    assert "1 sin fecha de nacimiento (south.csv, fila 2)" in in_spanish(warnings)


def test_the_choices_of_a_key_stay_as_they_are_typed(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text('version = 1\n[[source]]\nexample = "panama"\nkind = "censo"')
    with pytest.raises(InputError) as caught:
        read_study(path)
    said = in_spanish([caught.value.remedy])
    assert said == "Indique 'census', 'survey', 'dhs', 'mics' o 'registration'"


def test_a_name_with_braces_can_be_part_of_a_place():
    with pytest.raises(InputError) as caught, in_study("study.toml"):
        raise InputError(part_of_setting("reference", "{zone}"), "cause", "Remedy")
    assert caught.value.place == "study.toml, references, {zone}"
