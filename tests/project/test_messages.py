"""No message comes in that cannot be translated."""

from dataclasses import astuple

import pytest

from childmort.analysis import cautions
from childmort.inputs import InputError
from childmort.words.text import Text
from support.english import untranslatable, watch
from support.needs import ROOT
from support.unmarked import guarded_files, unmarked_messages


def test_every_message_in_the_source_is_marked():
    assert [
        f"{path.relative_to(ROOT)}:{line}: {words}"
        for path in guarded_files()
        for line, words in unmarked_messages(path)
    ] == []


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ('raise InputError(place, f"{name} has gone", Text("Mend it"))', ["{} has gone"]),
        ('remedy = Text("Mend it") if mild else "Start again"', ["Start again"]),
        ('warnings += ["Few died."]', ["Few died."]),
        ('raise InputError("--for excel", Text("it has gone"), remedy)', []),
    ],
)
def test_a_message_that_is_not_marked_is_found(write, code, found):
    assert [words for _, words in unmarked_messages(write(code, "module.py"))] == found


def test_a_marked_sentence_that_was_flattened_is_found():
    cause, of_user = Text("no file was given"), "Women of the north.csv"
    with pytest.MonkeyPatch.context() as monkeypatch:
        messages = watch(monkeypatch)
        InputError(of_user, cause, Text("Name one"))
    assert cause in messages
    assert untranslatable(messages) == []
    flattened = Text("{place}: {cause}.", place=of_user, cause=f"{cause}!")
    assert untranslatable([flattened]) == ["no file was given!"]


def test_the_meaning_of_every_flag_is_marked_for_translation():
    for caution in (*cautions._CAUTIONS, *cautions._DIRECT_CAUTIONS):
        sentences = [value for value in astuple(caution) if isinstance(value, str)]
        assert sentences
        assert all(isinstance(sentence, Text) for sentence in sentences), caution
