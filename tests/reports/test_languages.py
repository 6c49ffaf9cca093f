import re
from datetime import date

import pytest

from childmort.analysis import analyse_study
from childmort.inputs import read_study
from childmort.words.language import Language
from childmort.words.text import Text
from support.messages import FIELD, TRANSLATED, in_code, messages, translations
from support.pages import page_of, words
from support.studies import full_study


def fields(text):
    """A translation may start a field's words in lower case, or not."""
    return sorted(
        re.sub(r":l(?=[^}])", ":", field).replace(":l}", "}") for field in FIELD.findall(text)
    )


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_sentence_is_translated_with_its_numbers(code):
    found = translations(code)
    assert found.keys() == messages().keys(), "run: python3 tasks.py generate"
    assert [
        text
        for text, translation in found.items()
        if not translation or fields(translation) != fields(text)
    ] == []


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("en", "1,234,567 88.3 −1.5% A, B and C"),
        ("fr", "1\u202f234\u202f567 88,3 −1,5\u00a0% A, B et C"),
        ("es", "1.234.567 88,3 −1,5\u00a0% A, B y C"),
        ("pt", "1.234.567 88,3 −1,5% A, B e C"),
    ],
)
def test_numbers_and_lists(code, said):
    text = Text("{a:n} {b:k1} {c:%1} {d:and}", a=1234567, b=0.08825, c=-0.015, d=["A", "B", "C"])
    assert Language(code).say(text) == said


def test_days():
    days = [Language(code).say(Text("{day}", day=date(1973, 12, 8))) for code in ("en", "fr", "pt")]
    assert days == ["8 December 1973", "8 décembre 1973", "8 de dezembro de 1973"]


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    return analyse_study(read_study(full_study(tmp_path_factory.mktemp("study"), 6, 3000)))


@pytest.mark.parametrize(
    ("code", "term"),
    [("fr", "infanto-juvénile"), ("es", "mortalidad neonatal"), ("pt", "mortalidade neonatal")],
)
def test_a_whole_report_has_no_english_and_no_decimal_point(analysis, code, term):
    page = re.sub(
        r'<p[^>]* lang="en">.*?</p>|<td class="code">.*?</td>', "", page_of(analysis, code)
    )
    text = words(page)
    assert term in text
    assert not re.findall(r"\b(?:the|and|of|with|for|year|mortality|mothers?)\b", text, re.I)
    assert set(re.findall(r"(?<![\d.])\d+\.\d\d?\b(?!\.\d)", text)) <= {"3.2"}


def test_a_template_with_a_colon_and_no_words_still_gets_its_french_space():
    known = messages()
    templates = [text for text, _ in in_code() if ":" in FIELD.sub("", text)]
    assert [text for text in templates if text not in known] == []
