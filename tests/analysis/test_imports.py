"""The public names of analysis are imported on use."""

import subprocess
import sys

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
