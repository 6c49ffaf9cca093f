"""Messages in the user's language, while all that programs read stays English."""

import json
from zipfile import ZipFile

import pytest

import childmort
from childmort.addin.functions import FUNCTIONS
from support.studies import write_study
from support.tables import HEADER, ROWS

UNDATED = "Indiquez --date."


@pytest.fixture
def census(write):
    """It has a row of totals, which is left out with a warning."""
    total = ["Total", *(sum(row[column] for row in ROWS) for column in (1, 2, 3))]
    return write("\n".join(",".join(map(str, row)) for row in [HEADER, *ROWS, total])).name


@pytest.fixture
def french(monkeypatch):
    monkeypatch.setenv("CHILDMORT_LANG", "fr_FR.UTF-8")


def plain(text):
    return text.replace("\u00a0", " ").replace("’", "'")


def test_standard_error_is_in_french(run, census):
    status, _, said = run("estimate", census, "--lang", "fr", "-o", "out.csv")
    lines = plain(said).splitlines()
    assert status == 0
    assert {line.partition(" : ")[0] for line in lines} == {"lu", "avertissement", "écrit"}
    assert any(line.endswith(UNDATED) for line in lines)


@pytest.mark.parametrize("command", ["estimate", "check", "inspect"])
@pytest.mark.parametrize("form", ["csv", "json"])
def test_what_programs_read_stays_english(run, census, command, form):
    words = (command, census, "--format", form)
    assert run(*words, "--lang", "fr")[:2] == run(*words)[:2]


def test_the_checks_are_told_in_french(run, census):
    assert "Attendu : les rapports de parités" in plain(run("check", census, "--lang=fr")[1])


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("estimate", "FILE : aucun fichier n'a été indiqué. Indiquez un fichier, ou essayez"),
        ("report census.csv", "childmort report : il manque -o."),
        ("estimate --dat 1970", "l'option --dat n'existe pas. Vous vouliez peut-être dire --date"),
        ("estimate --date", "--date demande une valeur"),
        ("estimate --mean-age 27,5", "--mean-age demande un nombre écrit avec un point"),
        ("direct --periods 1.5", "--periods demande un nombre entier"),
        ("estimate a.csv b.csv", "'b.csv' est de trop"),
        ("estimer", "cette commande n'existe pas"),
        ("model --g 2 --h 1", "g doit être compris entre 0 et 1"),
    ],
)
def test_errors_are_in_french(refusal, french, line, said):
    error = plain(refusal(*line.split()))
    assert error.startswith("erreur : ")
    assert said in error


def test_the_option_comes_before_the_variable(refusal, french):
    assert refusal("estimate", "--lang", "en").startswith("error: FILE: no file was given.")
    assert "'de' n'est pas une valeur connue" in plain(refusal("examples", "--lang", "de"))


def test_a_wrong_variable_is_told_once(run, monkeypatch):
    monkeypatch.setenv("CHILDMORT_LANG", "estonian")
    assert run("examples")[2].startswith("warning: CHILDMORT_LANG is 'estonian'")
    assert run("examples")[2] == ""


def test_python_shows_french_and_keeps_english(french):
    with pytest.warns(childmort.ChildmortWarning) as issued:
        result = childmort.model(pace=0.6, marriage_age=20)
    assert plain(str(issued[0].message)).startswith("L'indice synthétique de fécondité")
    assert json.dumps(result.warnings) == '["Total fertility was taken to be 5. Give `tfr`."]'
    with pytest.raises(childmort.InputError, match="aucun fichier") as caught:
        childmort.estimate()
    assert caught.value.cause == "no file was given"


def test_a_cell_speaks_french_of_a_range(french):
    [[said]] = FUNCTIONS["CM_INDEX_REGRESSION"]([HEADER, *ROWS], "women")
    assert said.startswith("#childmort: ")
    assert said.endswith("Donnez un tableau avec une ligne par femme.")


def test_a_reports_notes_are_in_its_language(run, census, tmp_path, french):
    """The variable chooses the language, unless the study does."""
    source = f'file = "{census}"\ndate = 1973.9'
    assert run("report", write_study(tmp_path, source), "-o", "fr.docx")[0] == 0
    page = ZipFile(tmp_path / "fr.docx").read("word/document.xml").decode()
    assert "census.csv\u00a0: " in page
    assert "left out row" not in page
    study = write_study(tmp_path, source, head='language = "en"')
    assert run("report", study, "-o", "en.html")[0] == 0
    assert "census.csv: left out row" in (tmp_path / "en.html").read_text(encoding="utf-8")
