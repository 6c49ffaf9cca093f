import ast
import doctest
import importlib
import pkgutil
import re
import sys
import tomllib

import pytest

from support import validation
from support.needs import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
MAY_IMPORT = {
    "calc": set(),
    "inputs": {"calc"},
    "analysis": {"calc", "inputs"},
    "workbooks": {"calc", "inputs", "analysis"},
    "reports": {"calc", "inputs", "analysis", "templates"},
    "templates": set(),
    "addin": {"calc", "inputs", "analysis", "workbooks", "reports"},
    "cli": {"calc", "inputs", "analysis", "workbooks", "reports", "addin"},
}
PUBLIC = {
    "calc": "Estimates FeeneyEstimates Flag MultiplierEstimates Standard Survivorship "
    "WorksheetEstimates decimal_year feeney feeney_worksheet palloni_heligman q5_interval trussell"
    " Births DirectEstimates Windows cohort_rates direct_rates"
    " brass trussell_changing first_birth marriage_duration Coefficients table_limits"
    " jackknife_limits successive_censuses fit_line Line rank_families index_standard"
    " mortality_index index_life_table weighted_regression family_size_risks Reproduction"
    " Nuptiality stopping_rule castilla_model fit_reproduction fit_nuptiality fit_pace Scenario"
    " simulate SimulatedSurvey Truth",
    "inputs": "Dataset InputError Table read_example read_standard read_table "
    "BirthData read_births read_births_example Women read_women read_coefficients "
    "Study read_study",
    "analysis": "Analysis Settings analyse records "
    "DirectAnalysis DirectSettings analyse_births check life_table_records "
    "Correction IndexSettings analyse_trend compare_families analyse_index index_by_woman "
    "regress_index analyse_family_size StudyAnalysis analyse_study",
    "workbooks": "write_workbook",
    "reports": "write_report",
}


def imports(folder):
    """Our folders and the outside packages that a folder's modules import."""
    ours, outside = set(), set()
    for path in (ROOT / folder).rglob("*.py"):
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                outside |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                outside.add(node.module)
            elif isinstance(node, ast.ImportFrom) and node.level > len(package):
                names = [node.module] if node.module else [alias.name for alias in node.names]
                ours |= {name.partition(".")[0] for name in names}
    return ours - {folder}, outside


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_it_may(folder):
    ours, outside = imports(folder)
    declared = {
        re.match(r"[\w-]+", line)[0].replace("-", "_")
        for line in PROJECT["project"]["dependencies"]
    }
    allowed = {"numpy", "scipy"} if folder == "calc" else declared
    if folder == "addin":
        allowed |= {"uno", "unohelper", "org", "com"}  # Inside LibreOffice.
        allowed |= {"pythoncom", "win32api", "win32com", "win32profile", "win32security"}
    assert ours <= MAY_IMPORT[folder]
    assert {name.partition(".")[0] for name in outside} - sys.stdlib_module_names <= allowed
    assert not {name for name in outside if name.startswith(("xlwings.pro", "xlwings.server"))}


@pytest.mark.parametrize("folder", PUBLIC)
def test_the_public_names_are_deliberate_and_documented(folder):
    names = importlib.import_module(f"childmort.{folder}").__all__
    manual = (ROOT / "docs" / "reference/python.md").read_text(encoding="utf-8")
    assert sorted(names) == sorted(PUBLIC[folder].split())
    assert not [name for name in names if f"`{name}" not in manual]


@pytest.mark.parametrize("folder", ["calc", "inputs", "analysis"])
def test_docstring_examples_run(folder):
    package = importlib.import_module(f"childmort.{folder}")
    modules = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


def test_the_python_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(ROOT / "docs" / "reference/python.md"), False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("block", validation.QUICK)
def test_the_validation_page_is_current(block):
    assert validation.written(block) == validation.QUICK[block](), (
        "run: python3 tasks.py validation"
    )


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
