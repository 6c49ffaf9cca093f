"""Workbooks in French, Spanish and Portuguese. Never write those in format-1/ anew.

Those were filled with SETTINGS, and cut down to their input sheets.
"""

import re
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook

import childmort
from childmort.calc import Flag
from childmort.calc.lifetables.conversion import CONVERSIONS
from childmort.calc.lifetables.models import FAMILIES, SEXES
from childmort.inputs import InputError
from childmort.inputs.stored.choices import choice_named, word_for
from childmort.inputs.stored.names import KINDS
from childmort.words.in_use import speaking
from childmort.words.text import Text
from childmort.workbooks.kinds.estimates import _SHEETS_OF_A_TABLE
from childmort.workbooks.xlsx import styles
from childmort.workbooks.xlsx.book import Book
from support.commands import command, command_rows
from support.generated import BLANKS
from support.libreoffice import convert
from support.messages import TRANSLATED, translations
from support.tables import HEADER, ROWS, csv_text
from support.workbooks import agreeing_formulas, edited, values, yellow

STORED = Path(__file__).with_name("format-1")
CHOICES = (*SEXES, *FAMILIES, *CONVERSIONS, "no", "yes")
RELEASED_WORDS = {
    "fr": "deux sexes, masculin, féminin, Ouest, Nord, Sud, Est, Général, Amérique latine, Chili, "
    "Asie du Sud, Extrême-Orient, interpolation, logit, non, oui",
    "es": "ambos sexos, masculino, femenino, Oeste, Norte, Sur, Este, General, Latinoamericano, "
    "Chileno, Sur de Asia, Lejano Oriente, interpolación, logito, no, sí",
    "pt": "ambos os sexos, masculino, feminino, Oeste, Norte, Sul, Leste, Geral, "
    "Latino-americana, Chilena, Sul-asiática, Extremo Oriente, interpolação, logito, não, sim",
}
SETTINGS = (
    "--date",
    "1973-12-08",
    "--sex",
    "female",
    "--family",
    "east",
    "--family",
    "south-asian",
)
SETTINGS += ("--convert", "logit", "--mean-age", "28.5", "--form-rounding")
FILLED = {
    "estimates": ("census.csv", *SETTINGS),
    "censuses": ("--example", "gilbert-ellice", "--form-rounding"),
    "changing-fertility": ("--example", "gilbert-ellice", "--convert", "logit"),
    "first-birth": ("--example", "simulated", "--family", "south"),
    "districts": ("groups.csv", "--by", "group", "--family", "north", "--sex", "male"),
    "index": ("groups.csv", "--by", "group", "--ages", "20-39", "--design-effect", "1.5"),
    "family-size": ("--example", "simulated"),
    "cohort-life-table": ("--example", "colombia"),
    "period-life-table": ("--example", "simulated"),
}
ENGLISH_WORDS = re.compile(r"\b(the|of|and|is|are|for|with|from|by|to|in|its|yes|no)\b", re.I)
NAMES = re.compile(
    r"Feeney|Trussell|Palloni|Heligman|Coale|Demeny|childmort|alpha|exp|logit|page|OK|MAC|MCB|IMR|YPC"
    r"|(Tools for Demographic Estimation|Step-by-Step Guide to the Estimation of Child Mortality)"
)
LITERAL = re.compile(r'"((?:[^"]|"")*)"')


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Every kind, filled, in French."""
    folder = tmp_path_factory.mktemp("languages")
    (folder / "census.csv").write_text(csv_text())
    rows = [["A", *row] for row in ROWS] + [["B", *row[:3], row[3] - 300] for row in ROWS]
    (folder / "groups.csv").write_text(csv_text(rows, ["group", *HEADER]))
    for kind, arguments in FILLED.items():
        given = [folder / word if word.endswith(".csv") else word for word in arguments]
        command("workbook", *given, "--kind", kind, "--lang", "fr", "-o", folder / f"{kind}.xlsx")
    return folder


@pytest.fixture(scope="module")
def alike_in_french():
    return {text for text, french in translations("fr").items() if text == french}


def parts_of(path):
    with ZipFile(path) as archive:
        names = [
            name for name in archive.namelist() if re.search("sheet|chart|workbook|String", name)
        ]
        return [ElementTree.fromstring(archive.read(name)) for name in names]


def formulas_and_words(parts):
    """The words are all that a person can see, the strings of formulas and of lists included."""
    formulas, words = set(), set()
    for part in parts:
        for element in part.iter():
            tag = element.tag.partition("}")[2]
            if tag in ("f", "formula", "formula1"):
                formulas.add(element.text)
            elif tag in ("t", "v", "oddFooter") and element.text:
                words.add(element.text)
            elif tag in ("sheet", "dataValidation"):
                words.add(element.get("name") or element.get("error"))
    return formulas, words | {text for formula in formulas for text in LITERAL.findall(formula)}


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_words_of_the_lists_never_change(language):
    words = RELEASED_WORDS[language].split(", ")
    assert [word_for(choice, language) for choice in CHOICES] == words
    assert tuple(map(choice_named, words)) == CHOICES


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_stored_workbook_is_read_with_its_settings(folder, language):
    stored = command_rows("estimate", STORED / f"gilbert-ellice-{language}.xlsx")
    assert stored == command_rows("estimate", folder / "census.csv", *SETTINGS)


@pytest.mark.parametrize("kind", KINDS)
def test_no_english_is_left(folder, alike_in_french, kind):
    """A French text is English if it has a small English word, or is in the English workbook."""
    codes = re.compile("|".join(flag.codes[0] for flag in Flag))
    english = formulas_and_words(parts_of(BLANKS / f"{kind}.xlsx"))[1] - alike_in_french
    left = []
    for text in formulas_and_words(parts_of(folder / f"{kind}.xlsx"))[1]:
        rest = NAMES.sub("", codes.sub("", text))
        if ENGLISH_WORDS.search(rest) or (text in english and re.search("[A-Za-z]{3}", rest)):
            left.append(text)
    assert not left, sorted(left)


@pytest.mark.parametrize("language", TRANSLATED)
def test_excels_limits_hold_and_no_function_follows_the_locale(language):
    for kind in KINDS:
        parts = parts_of(BLANKS / language / f"{kind}.xlsx")
        formulas = formulas_and_words(parts)[0]
        assert max(map(len, formulas)) <= 8192
        assert max(len(text) for formula in formulas for text in LITERAL.findall(formula)) <= 255
        assert not re.search(r"\b(TEXT|FIXED|DATEVALUE|INDIRECT|CELL)\(", " ".join(formulas))
        for part in parts:
            for rule in part.findall(".//{*}dataValidation"):
                assert len(rule.get("error")) <= 255
            for sheet in part.findall(".//{*}sheet"):
                assert len(sheet.get("name")) <= 31
    words = translations(language)
    numbered = [words.get(name, name) for name in (*_SHEETS_OF_A_TABLE, "Life table")]
    assert max(len(f"{name} (100)") for name in numbered) <= 31


def test_a_french_locale_gives_the_same_numbers_and_words(folder):
    probe = Workbook()
    probe.active["A1"] = '=0.5&""'
    probe.save(folder / "probe.xlsx")
    typed = yellow(folder / "estimates.xlsx")
    paths = [edited(BLANKS / "fr" / "estimates.xlsx", folder / "typed.xlsx", typed)]
    paths += [folder / f"{name}.xlsx" for name in ("index", "period-life-table", "probe")]
    estimates, index, period, probe = convert(paths, folder / "saved", locale="fr-FR")
    assert values(probe)["Sheet", "A1"] == "0,5"
    assert agreeing_formulas(estimates, folder / "estimates.xlsx") > 1200
    for path in (index, period):
        assert agreeing_formulas(path, folder / path.name) > 40
    again = command_rows("estimate", estimates)
    assert again == command_rows("estimate", folder / "census.csv", *SETTINGS)


def test_the_sex_is_no_part_of_a_populations_name(tmp_path):
    rows = [[sex, *row] for sex in ("male", "female") for row in ROWS]
    (tmp_path / "a.csv").write_text(csv_text(rows, ["sex", *HEADER]))
    command("workbook", tmp_path / "a.csv", "--lang", "es", "-o", tmp_path / "a.xlsx")
    assert command_rows("estimate", tmp_path / "a.xlsx") == command_rows(
        "estimate", tmp_path / "a.csv"
    )


def test_a_mistake_is_named_by_its_real_sheet(folder, tmp_path):
    path = edited(folder / "first-birth.xlsx", tmp_path / "a.xlsx", {"B7": "Pacifique"})
    with speaking("fr"), pytest.raises(InputError, match="feuille 'Saisie', cellule B7"):
        command("estimate", path)


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
def test_a_template_gets_the_words_of_its_own_lists(tmp_path):
    template, output = STORED / "gilbert-ellice-pt.xlsx", tmp_path / "a.xlsx"
    childmort.workbook(example="panama", family="north", template=template, output=output)
    cells = values(output)
    assert [cells["Entrada", f"B{row}"] for row in (6, 7, 11)] == ["ambos os sexos", "Norte", "não"]


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
def test_the_environment_sets_the_language_of_any_workbook(tmp_path, monkeypatch):
    monkeypatch.setenv("CHILDMORT_LANG", "es")
    childmort.estimate(example="panama").save(tmp_path / "a.xlsx")
    assert load_workbook(tmp_path / "a.xlsx", read_only=True).sheetnames[1] == "Resultados"


def test_our_words_get_room_and_the_users_do_not(tmp_path):
    book = Book()
    sheet = book.sheet("A")
    sheet.begin("", "", [10, 10, 10, 10])
    words = Text("Census date in decimal years")
    for column, text in enumerate((words, str(words), "x"), 1):
        sheet.put(4, column, text, styles.LABEL)
    sheet.put(5, 4, words, styles.HEADER)
    sheet.ws.row_dimensions[5].height = 15
    book.save(tmp_path / "a.xlsx")
    saved = load_workbook(tmp_path / "a.xlsx").active
    assert saved.column_dimensions["A"].width > 23
    assert saved.column_dimensions["B"].width == 10
    assert saved.row_dimensions[5].height > 3 * 13
