"""Finds the English in the source that is not marked as a Text, and so cannot be translated."""

import ast
import re
import sys
from pathlib import Path

_PROSE = re.compile(
    r"(?<![\w-])(the|is|are|was|were|has|have|of|not|no|its|it|for|with|must|cannot|than|that|and|"
    r"or|in|to|Give|Use|Check|Correct|row|rows|line|column|sheet|cell)(?![\w-])"
)
_FOR_PROGRAMMERS = ("TypeError", "AttributeError", "KeyError", "RuntimeError", "AssertionError")


def _passed_over(node):
    """Docstrings, templates, patterns, the names of choices, and the errors of programmers."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return [node.value]
    if isinstance(node, ast.Assert):
        return [node.msg]
    if isinstance(node, ast.Call):
        name = ast.unparse(node.func)
        if (
            name == "Text" and node.args and isinstance(node.args[0], ast.Constant)
        ) or name.startswith("re."):
            return node.args[:1]
        if name in _FOR_PROGRAMMERS:
            return node.args
    return []


def unmarked(path):
    """The line and the words of each string that reads as English."""
    waiting = [ast.parse(path.read_text(encoding="utf-8"))]
    while waiting:
        node = waiting.pop()
        text = ""
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            text = node.value
        if isinstance(node, ast.JoinedStr):
            text = "".join(p.value if isinstance(p, ast.Constant) else "{}" for p in node.values)
        if " " in text and _PROSE.search(text):
            yield node.lineno, text
            continue
        skipped = _passed_over(node)
        waiting += [child for child in ast.iter_child_nodes(node) if child not in skipped]


if __name__ == "__main__":
    for place in map(Path, sys.argv[1:]):
        for path in sorted(place.rglob("*.py")) if place.is_dir() else [place]:
            for line, text in sorted(unmarked(path)):
                print(f"{path}:{line}: {text[:90]}")
