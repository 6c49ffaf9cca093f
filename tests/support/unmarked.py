"""Finds the English in the source that is not marked as a Text, and so cannot be translated."""

import ast
import re
import sys
from pathlib import Path

STILL_IN_ENGLISH = ("addin/windows/doctor.py", "addin/libreoffice/office.py")
"""These have messages that are not marked. They diagnose an installation, and not users' data."""

_ROOT = Path(__file__).parents[2]
_PROSE = re.compile(
    r"(?<![\w-])(the|is|are|was|were|has|have|of|not|no|its|it|for|with|must|cannot|than|that|and|"
    r"or|in|to|Give|Use|Check|Correct|row|rows|line|column|sheet|cell)(?![\w-])"
)
_FOR_PROGRAMMERS = ("TypeError", "AttributeError", "KeyError", "RuntimeError", "AssertionError")
_FOLDERS = ("words", "calc", "inputs", "analysis", "workbooks", "reports", "api", "addin", "cli")
_TAKING_MESSAGES = ("InputError", "remark", "tell", "blaming", "warnings.append", "notes.append")
_HOLDING_MESSAGES = ("cause", "remedy", "warning", "warnings")


def _passed_over(node):
    """Docstrings, templates, patterns, the names of choices, and the errors of programmers."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return [node.value]
    if isinstance(node, ast.Assert):
        return [node.msg]
    if isinstance(node, ast.Call):
        name = _name(node.func)
        if (
            name == "Text" and node.args and isinstance(node.args[0], ast.Constant)
        ) or name.startswith("re."):
            return node.args[:1]
        if name in _FOR_PROGRAMMERS:
            return node.args
    return []


def source_files():
    return [path for folder in _FOLDERS for path in sorted((_ROOT / folder).rglob("*.py"))]


def guarded_files():
    in_english = [_ROOT / name for name in STILL_IN_ENGLISH]
    return [path for path in source_files() if path not in in_english]


def reads_as_english(text):
    return " " in text and bool(_PROSE.search(text))


def unmarked(path):
    """The line and the words of each string that reads as English."""
    for line, text in _strings(_tree(path)):
        if reads_as_english(text):
            yield line, text


def unmarked_messages(path):
    """The same, for words that go straight into an error, a warning or an account of reading."""
    for node in ast.walk(_tree(path)):
        for part in _parts_of_message(node):
            for line, text in _strings(part, in_calls=False):
                if re.search(r"(?<![\w-])[A-Za-z]{2,} [A-Za-z]{2}", text) or reads_as_english(text):
                    yield line, text


def phrases(path):
    """The stretches of three English words or more between the fields of strings, marked or not."""
    tree = _tree(path)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and node not in docstrings
        ):
            for piece in re.split(r"\{[^{}]*\}", node.value):
                if len(piece.split()) > 2 and reads_as_english(piece):
                    yield piece


def _tree(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def _name(node):
    """As ast.unparse, which is slow."""
    if isinstance(node, ast.Attribute):
        return f"{_name(node.value)}.{node.attr}"
    return getattr(node, "id", "")


def _parts_of_message(node):
    if isinstance(node, ast.Call) and _name(node.func) in _TAKING_MESSAGES:
        return node.args
    if isinstance(node, ast.Assign | ast.AugAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        if _name(target) in _HOLDING_MESSAGES:
            return [node.value]
    return []


def _strings(top, in_calls=True):
    waiting = [top]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.lineno, node.value
        elif isinstance(node, ast.JoinedStr):
            pieces = [p.value if isinstance(p, ast.Constant) else "{}" for p in node.values]
            yield node.lineno, "".join(pieces)
        elif in_calls or not isinstance(node, ast.Call):
            skipped = _passed_over(node)
            waiting += [child for child in ast.iter_child_nodes(node) if child not in skipped]


if __name__ == "__main__":
    for place in map(Path, sys.argv[1:]):
        for path in sorted(place.rglob("*.py")) if place.is_dir() else [place]:
            for line, text in sorted(unmarked(path)):
                print(f"{path}:{line}: {text[:90]}")
