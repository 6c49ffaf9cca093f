import os
import sys

import pytest
from hypothesis import settings

from childmort.cli import main
from support.commands import parsed
from support.english import untranslatable, watch

os.environ.setdefault("MPLBACKEND", "agg")  # No chart opens a window.
os.environ.pop("CHILDMORT_LANG", None)

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def messages_can_be_translated():
    with pytest.MonkeyPatch.context() as monkeypatch:
        messages = watch(monkeypatch)
        yield
    assert untranslatable(messages) == [], "mark these words as a Text, and pass it as a value"


@pytest.fixture
def write(tmp_path):
    def write(content, name="census.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["childmort", *map(str, arguments)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run


@pytest.fixture
def rows(run):
    """A command's CSV, with numbers as numbers and None for what is empty."""

    def rows(*arguments):
        status, out, err = run(*arguments, "--format", "csv")
        assert status == 0, err
        return parsed(out)

    return rows


@pytest.fixture
def refusal(run):
    def refusal(*arguments):
        status, out, err = run(*arguments)
        assert (status, out) == (2, ""), err
        return err

    return refusal
