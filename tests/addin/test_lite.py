"""The files for xlwings Lite, in a Python that has only what Pyodide would be given."""

import io
import json
import re
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import numpy
import pytest
import scipy

from childmort.addin.examples import EXAMPLES
from childmort.addin.lite.module import lite_archive
from childmort.addin.lite.workbook import lite_workbook
from support.lite import XLWINGS, carried
from support.near import near

CALLER = """
import json, sys
sys.path.insert(0, ".")
import main
calls = json.load(sys.stdin)
json.dump([getattr(main, name.lower())(*arguments) for name, arguments in calls], sys.stdout)
"""
RELEASED_MAIN = """
import sys
def cm_logit(probability):
    sys.path.insert(0, "childmort.zip")
    from childmort.addin.functions import FUNCTIONS
    return FUNCTIONS["CM_LOGIT"](probability)
"""


@pytest.fixture(scope="module")
def workbook():
    return lite_workbook()


def called(folder, main, calls):
    (folder / "main.py").write_text(main, encoding="utf-8")
    (folder / "xlwings.py").write_text(XLWINGS)
    for library in (numpy, scipy):
        for path in Path(library.__file__).parents[1].glob(f"{library.__name__}*"):
            (folder / path.name).symlink_to(path)
    command = [sys.executable, "-I", "-S", "-c", CALLER]
    done = subprocess.run(
        command, input=json.dumps(calls), cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_workbook_carries_all_that_every_function_needs(workbook, tmp_path):
    store_id, settings = carried(workbook)
    assert store_id == "wa200008175"
    assert {"numpy", "scipy"} < set(settings["requirements.txt"].split())
    assert settings["pyodideVersion"]
    calls = [[example.name, example.values()] for example in EXAMPLES]
    for example, found in zip(EXAMPLES, called(tmp_path, settings["main.py"], calls), strict=True):
        assert found == near(example.result()), example.name


def test_its_formulas_are_stored_as_lite_stores_them(workbook):
    with ZipFile(io.BytesIO(workbook)) as archive:
        xml = "".join(archive.read(f"xl/worksheets/sheet{n}.xml").decode() for n in (1, 2))
    cells = re.findall(r"<c ([^>]*)><f([^>]*)>([^<]*CM_[^<]*)", xml)
    assert len(cells) == len(EXAMPLES) + sum(bool(example.column) for example in EXAMPLES)
    for cell, kind, formula in cells:
        assert ('cm="1"' in cell, 't="array"' in kind) == (True, True)
        assert formula.count("CM_") == formula.count("_xldudf_CM_")


def test_the_archive_still_serves_the_released_main_py(tmp_path):
    (tmp_path / "childmort.zip").write_bytes(lite_archive())
    found = called(tmp_path, RELEASED_MAIN, [["CM_LOGIT", [0.15]]])
    assert found == [[[pytest.approx(-0.8673, abs=5e-5)]]]
