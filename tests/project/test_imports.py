"""Folders, and the rooms inside them, import one another in one direction."""

import ast
import re
import sys
import tomllib
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from support.needs import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
MAY_IMPORT = {
    # Every folder may also import words.
    "words": "",
    "calc": "",
    "inputs": "calc",
    "analysis": "calc inputs",
    "workbooks": "calc inputs analysis",
    "reports": "calc inputs analysis templates",
    "templates": "",
    "api": "calc inputs analysis workbooks reports",
    "addin": "calc inputs analysis workbooks reports api",
    "cli": "calc inputs analysis workbooks reports api addin",
}
ROOMS = {
    # A sub-package may import only those before it.
    "inputs": "parsing stored files formats layouts records summary women births rates examples "
    "study",
    "analysis": "indirect direct differentials areas checks study",
    "workbooks": "xlsx forms lookups steps sheets kinds",
    "reports": "charts chapters plots word",
    "api": "text commands",
    "addin": "functions menu lite libreoffice windows",
}


def imports_of(path):
    """Each module of ours that a file imports, as the parts of its path; and the outside ones."""
    package, ours, outside = path.relative_to(ROOT).parts[:-1], set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            outside |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            outside.add(node.module)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level]
            module = (*start, *(node.module.split(".") if node.module else ()))
            ours |= {_module_that_has(module, alias.name) for alias in node.names}
    return ours, outside


def _module_that_has(module, name):
    place = ROOT.joinpath(*module)
    if not place.is_dir():
        return module
    if (place / name).is_dir():
        return (*module, name, "__init__")
    return (*module, name if (place / f"{name}.py").exists() else "__init__")


def imports_within(package):
    """For each module and sub-package directly in a package, the others there that it imports."""
    depth, graph = len(package), defaultdict(set)
    for path in ROOT.joinpath(*package).rglob("*.py"):
        importer = path.with_suffix("").relative_to(ROOT).parts[depth]
        inside = {module[depth] for module in imports_of(path)[0] if module[:depth] == package}
        graph[importer] |= inside - {importer}
    return graph


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_it_may(folder):
    found = [imports_of(path) for path in (ROOT / folder).rglob("*.py")]
    folders = {module[0] for ours, _ in found for module in ours}
    assert folders <= {folder, "words", *MAY_IMPORT[folder].split()}

    requirements = PROJECT["project"]["dependencies"]
    allowed = {re.match(r"[\w-]+", line)[0].replace("-", "_") for line in requirements}
    if folder == "calc":
        allowed = {"numpy", "scipy"}
    if folder == "inputs":
        allowed.add("rdata")  # It is optional, and is imported only for one of R's files.
    if folder == "reports":
        allowed |= {"docx", "PIL"}  # These are python-docx and pillow.
    if folder == "api":
        allowed.add("pandas")  # It is optional, and only to_frame() imports it.
        allowed.add("pydantic_core")  # It is the compiled part of pydantic.
    if folder == "addin":
        allowed |= {"uno", "unohelper", "org", "com"}  # Inside LibreOffice.
        allowed |= {"pythoncom", "win32api", "win32com", "win32profile", "win32security"}
    libraries = {name for _, outside in found for name in outside}
    assert {name.partition(".")[0] for name in libraries} - sys.stdlib_module_names <= allowed
    assert not {name for name in libraries if name.startswith(("xlwings.pro", "xlwings.server"))}


@pytest.mark.parametrize("folder", ROOMS)
def test_a_room_imports_only_the_rooms_before_it(folder):
    rooms, graph = ROOMS[folder].split(), imports_within((folder,))
    assert set(rooms) == {path.parent.name for path in (ROOT / folder).glob("*/__init__.py")}
    for place, room in enumerate(rooms):
        assert not graph[room] & set(rooms[place:]), room


@pytest.mark.parametrize("folder", [folder for folder in MAY_IMPORT if folder != "calc"])
def test_no_modules_or_rooms_import_each_other(folder):
    """This counts the imports inside functions too, and those that are only for types."""
    for path in (ROOT / folder).rglob("__init__.py"):
        graph = imports_within(path.relative_to(ROOT).parts[:-1])
        assert set(TopologicalSorter(graph).static_order()) == set(graph)
