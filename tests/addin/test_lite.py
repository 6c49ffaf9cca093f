"""The files for xlwings Lite, in a Python that has only what Pyodide would be given."""

import json
import subprocess
import sys
from pathlib import Path

import numpy
import pytest
import scipy

from childmort.addin.examples import EXAMPLES
from childmort.addin.lite import ARCHIVE, REQUIREMENTS, lite_archive, lite_module

XLWINGS = """
def func(f):
    return f

def arg(name, **options):
    def check(f):
        assert name in f.__code__.co_varnames and options["ndim"] == 2 and options["doc"]
        return f
    return check
"""
CALLER = """
import json, sys
sys.path.insert(0, ".")
import main
main.ARCHIVE = sys.argv[1]
json.dump([getattr(main, name.lower())(*own) for name, own in json.load(sys.stdin)], sys.stdout)
"""


def called(folder, archive):
    (folder / "main.py").write_text(lite_module(), encoding="utf-8")
    (folder / "xlwings.py").write_text(XLWINGS)
    assert REQUIREMENTS.split() == ["numpy", "scipy"]
    for library in (numpy, scipy):
        for path in Path(library.__file__).parents[1].glob(f"{library.__name__}*"):
            (folder / path.name).symlink_to(path)
    calls = json.dumps([[example.name, example.values()] for example in EXAMPLES])
    command = [sys.executable, "-I", "-S", "-c", CALLER, archive]
    done = subprocess.run(command, input=calls, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_every_function_runs_from_the_archive_with_numpy_and_scipy_alone(tmp_path):
    (tmp_path / ARCHIVE).write_bytes(lite_archive())
    for example, found in zip(EXAMPLES, called(tmp_path, tmp_path / ARCHIVE), strict=True):
        assert found == [pytest.approx(row) for row in example.result()], example.name


def test_without_the_archive_a_cell_says_what_to_do(tmp_path):
    assert "import childmort.zip" in called(tmp_path, tmp_path / ARCHIVE)[0]
