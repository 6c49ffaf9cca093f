"""The public names of analysis are imported on use, and its modules import in one direction."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from childmort import analysis
from support.needs import ROOT

ESTIMATE = """
import sys
from childmort.analysis import Settings, analyse, records
from childmort.inputs import read_example
records(analyse(read_example("panama"), Settings()))
print(*sys.modules)
"""


def test_an_indirect_estimate_loads_no_other_sub_package():
    output = subprocess.check_output([sys.executable, "-c", ESTIMATE], text=True)
    folders = [path.parent.name for path in ROOT.glob("analysis/*/__init__.py")]
    packages = {f"childmort.analysis.{folder}" for folder in folders}
    assert packages & set(output.split()) == {"childmort.analysis.indirect"}


@pytest.mark.parametrize("name", analysis.__all__)
def test_each_public_name_is_listed_and_can_be_imported(name):
    assert name in dir(analysis)
    assert getattr(analysis, name).__name__ == name


def test_a_misspelt_name_is_refused():
    assert not hasattr(analysis, "analyze")


def test_no_modules_import_each_other_in_a_circle():
    imports = {}
    for path in (ROOT / "analysis").rglob("*.py"):
        package = ".".join(["childmort", *path.relative_to(ROOT).parent.parts])
        imports[f"{package}.{path.stem}"] = {
            resolve_name("." * node.level + (node.module or ""), package)
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom)
        }
    order = list(TopologicalSorter(imports).static_order())  # A circle raises CycleError.
    assert order.index("childmort.analysis.rows") < order.index("childmort.analysis.study.run")
