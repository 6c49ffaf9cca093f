"""Which blocks of a published table a report takes for areas, and which for groups."""

import re

from childmort.words.language import Language
from support.tables import BORN, ROWS, SURVIVING, WOMEN, csv_text

LEVELS = [f"Nivel {letter}" for letter in "ABCDEFGHI"]


def block(name, times):
    counts = zip(ROWS, times * WOMEN, times * BORN, times * SURVIVING, strict=True)
    return [[name], *([row[0], *numbers] for row, *numbers in counts)]


def report(run, write, tmp_path, corner, places, parts):
    rows = []
    for size, place in enumerate(places, len(places)):
        rows += block(place, size * sum(range(20, 20 + len(parts))))
        for share, part in enumerate(parts, 20):
            rows += block(part, size * share)
    path = write(csv_text(rows, [corner, "Mujeres", "Hijos nacidos vivos", "Hijos sobrevivientes"]))
    status, _, err = run("report", path, "--date", "2025.6", "-o", "report.html")
    assert status == 0, err
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    return " ".join(re.sub(r"<[^>]*>", " ", page).split())


def test_levels_of_education_are_no_areas(run, write, tmp_path):
    corner = "Departamento y nivel educativo por edad"
    page = report(run, write, tmp_path, corner, ["Loreto", "Puno", "Tacna"], LEVELS)
    assert "Mother’s education" in page
    assert "Loreto" in page


def test_named_places_are_the_areas_before_fewer_groups(run, write, tmp_path):
    places = [f"Valle {letter}" for letter in "KLMNOPQRST"]
    page = report(run, write, tmp_path, "Departamento y edad", places, LEVELS)
    assert "Valle K" in page
    assert "Nivel A" in page


def test_residence_is_named_in_the_reports_language(run, write, tmp_path):
    places = ["Loreto", "Puno", "Tacna"]
    page = report(run, write, tmp_path, "Departamento y edad", places, ["URBANA", "RURAL"])
    assert "Urban " in page
    assert "URBANA" not in page


def test_spanish_names_the_last_area_with_e_before_the_sound_of_i():
    spanish = Language("es")
    assert spanish.listed(["Puno", "Tacna", "ICA"], "and") == "Puno, Tacna e ICA"
    assert spanish.listed(["Ica", "Hierro"], "and") == "Ica y Hierro"
    assert spanish.listed(["Puno", "Oruro"], "or") == "Puno u Oruro"
