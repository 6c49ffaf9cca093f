import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import childmort
from support import validation
from support.needs import ROOT

PUBLIC = {
    "calc": "Estimates FeeneyEstimates Flag MultiplierEstimates Standard Survivorship "
    "WorksheetEstimates decimal_year feeney feeney_worksheet palloni_heligman q5_interval trussell"
    " maternal_age_cohort AgeCohortEstimates"
    " Births DirectEstimates Windows cohort_rates direct_rates"
    " brass trussell_changing first_birth marriage_duration Coefficients table_limits"
    " jackknife_limits successive_censuses fit_line Line rank_families index_standard"
    " mortality_index index_life_table weighted_regression family_size_risks Reproduction"
    " Nuptiality stopping_rule castilla_model fit_reproduction fit_nuptiality fit_pace Scenario"
    " simulate SimulatedSurvey Truth smooth_areas SmoothedAreas log_quadratic",
    "inputs": "Dataset InputError Table read_example read_standard read_table "
    "BirthData read_births read_births_example Women read_women read_coefficients "
    "Study read_study",
    "analysis": "Analysis Settings analyse records "
    "DirectAnalysis DirectSettings analyse_births check life_table_records "
    "Correction IndexSettings analyse_trend compare_families analyse_index index_by_woman "
    "regress_index analyse_family_size StudyAnalysis analyse_study",
    "api": "estimate direct check trend families index family_size model simulate workbook study "
    "areas report inspect examples Result Document ChildmortWarning InputError",
    "workbooks": "write_workbook",
    "reports": "write_report",
}


@pytest.mark.parametrize("folder", PUBLIC)
def test_the_public_names_are_deliberate_and_documented(folder):
    names = importlib.import_module(f"childmort.{folder}").__all__
    pages = (ROOT / "docs" / "reference").glob("python*.md")
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert sorted(names) == sorted(PUBLIC[folder].split())
    assert not [name for name in names if f"::: childmort.{folder}.{name}\n" not in manual]


@pytest.mark.parametrize("folder", PUBLIC)
def test_a_public_function_documents_its_parameters_its_result_and_an_example(folder):
    package = importlib.import_module(f"childmort.{folder}")
    public = [getattr(package, name) for name in package.__all__]
    for function in filter(inspect.isfunction, public):
        text, signature = inspect.getdoc(function), inspect.signature(function)
        parameters = text.partition("Parameters\n---")[2].partition("\n\n")[0]
        entries = re.findall(r"^(\S[^:\n]*)", parameters, re.MULTILINE)
        documented = {name.strip("* ") for entry in entries[1:] for name in entry.split(",")}
        assert documented == set(signature.parameters), function.__name__
        assert "Returns\n---" in text or signature.return_annotation is None, function.__name__
        assert ">>> " in text, function.__name__


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
@pytest.mark.parametrize("folder", PUBLIC)
def test_docstring_examples_run(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    package = importlib.import_module(f"childmort.{folder}")
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    modules = [package, *(importlib.import_module(module.name) for module in found)]
    if folder == "api":
        modules.append(childmort)
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
@pytest.mark.parametrize("page", ["getting-started/python.md", "reference/python.md"])
def test_the_python_manuals_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(
        str(ROOT / "docs" / page),
        False,
        encoding="utf-8",
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE,
    )
    assert result.attempted
    assert not result.failed


@pytest.mark.thorough
@pytest.mark.parametrize("block", validation.QUICK)
def test_the_validation_page_is_current(block):
    assert validation.written(block) == validation.QUICK[block](), (
        "run: python3 tasks.py validation"
    )


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_files_that_the_developers_page_names_exist():
    page = (ROOT / "docs" / "reference/development.md").read_text(encoding="utf-8")
    paths = re.findall(r"`((?:[a-z]+/)+(?:[\w.-]+/)*(?:\w+\.\w+)?)`", page)
    assert len(paths) > 40
    assert [path for path in paths if path != "site/" and not (ROOT / path).exists()] == []
