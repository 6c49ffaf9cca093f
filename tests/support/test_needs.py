"""When a test that needs ../shared runs, skips or fails."""

import ast
from pathlib import Path

import pytest

from support import needs


def outcome(relative):
    """Both are caught: a skip that escaped would skip the test of the rule, and not fail it."""
    try:
        return needs.shared(relative)
    except pytest.skip.Exception as reason:
        return f"skips: {reason}"
    except pytest.fail.Exception as reason:
        return f"fails: {reason}"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(needs, "SHARED", tmp_path / "folder")
    return needs.SHARED


@pytest.mark.parametrize("no_skips", ["", "1"])
def test_a_file_that_is_there_is_given(folder, monkeypatch, no_skips):
    monkeypatch.setenv("CHILDMORT_NO_SKIPS", no_skips)
    folder.mkdir()
    (folder / "paper.txt").touch()
    assert outcome("paper.txt") == folder / "paper.txt"


@pytest.mark.parametrize("no_skips", ["", "1"])
def test_without_the_folder_a_test_always_skips(folder, monkeypatch, no_skips):
    monkeypatch.setenv("CHILDMORT_NO_SKIPS", no_skips)
    assert outcome("paper.txt").startswith("skips: ../shared is absent")


@pytest.mark.parametrize(("no_skips", "expected"), [("", "skips"), ("1", "fails")])
def test_a_file_missing_from_the_folder_fails_where_skips_are_forbidden(
    folder, monkeypatch, no_skips, expected
):
    monkeypatch.setenv("CHILDMORT_NO_SKIPS", no_skips)
    folder.mkdir()
    assert outcome("paper.txt").startswith(f"{expected}: ../shared/paper.txt is missing")


def test_ci_forbids_skips():
    script = (needs.ROOT / ".ci" / "run").read_text(encoding="utf-8")
    assert "\nCHILDMORT_NO_SKIPS=1 python3 tasks.py test" in script


def makes_a_path_to_shared(node):
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        left, right = ast.unparse(node.left), ast.unparse(node.right)
        return left.endswith("SHARED") or right.startswith(("'shared'", "'shared/", "f'shared/"))
    return isinstance(node, ast.Constant) and str(node.value).startswith("../shared")


def test_no_test_reaches_the_folder_another_way():
    found = [
        f"{path.name}, line {node.lineno}"
        for path in (needs.ROOT / "tests").rglob("*.py")
        if path.name not in ("needs.py", Path(__file__).name)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if makes_a_path_to_shared(node)
    ]
    assert not found
