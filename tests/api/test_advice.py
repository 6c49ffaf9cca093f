"""A message advises only settings that exist where it is read, or says where they are."""

import ast
import inspect
import re
from dataclasses import fields

import pytest
from typer.main import get_command

import childmort
from childmort.addin.functions import FUNCTIONS
from childmort.api.calling import command_surface, python_surface
from childmort.api.catalogue import FUNCTION_NAMES
from childmort.cli.app import app
from childmort.inputs.study.keys import MapKeys, SourceKeys, StudyKeys, written
from childmort.inputs.study.surface import study_surface
from childmort.inputs.surfaces import setting, worded_for
from support.needs import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")

FOLDERS = ("calc", "inputs", "analysis", "workbooks", "reports", "api", "addin/functions")
MAY_SPELL_FLAGS = ("inputs/surfaces.py", "reports/browser.py")
"""The first spells them for all. The flags in the second are a browser's."""
FLAG = re.compile(r"(?<![\w-])--[a-z]{2}[a-z-]*")
TABLE = "age_group,women,children_born,children_dead\n15-19,900,200,20\n20-24,800,900,90\n"
TABLE += "25-29,700,1700,190\n30-34,600,2200,280\n"


def modules():
    for folder in FOLDERS:
        for path in sorted((ROOT / folder).rglob("*.py")):
            yield path.relative_to(ROOT).as_posix(), ast.parse(path.read_text(encoding="utf-8"))


def advised():
    """The names that the source gives to setting(), wherever it does."""
    names = set()
    for _, tree in modules():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "setting":
                names |= {name.value for name in node.args[:1] if isinstance(name, ast.Constant)}
    return sorted(names)


def what_each_surface_has():
    """From the commands, functions and keys themselves, and not from their surfaces."""
    has = {
        "a study file": {
            written(key.name) for keys in (SourceKeys, StudyKeys) for key in fields(keys)
        }
    }
    has["a study file"] |= {f"map.{key.name}" for key in fields(MapKeys)}
    for name, command in get_command(app).commands.items():
        if name != "addin":
            options = {word for option in command.params for word in option.opts}
            if "data" in options:
                options.add("FILE")
            has[f"'childmort {name}'"] = options
    has["the command line"] = set().union(*(has[t] for t in has if t.startswith("'childmort")))
    for name in FUNCTION_NAMES:
        arguments = inspect.signature(getattr(childmort, name)).parameters
        has[f"childmort.{name}()"] = {f"`{argument}`" for argument in arguments}
    has["save()"] = {f"`{name}`" for name in inspect.signature(childmort.Result.save).parameters}
    return has | {name: set(function.arguments) for name, function in FUNCTIONS.items()}


def surfaces():
    for name in FUNCTION_NAMES:
        yield from (command_surface(name), python_surface(name))
    for outside in (command_surface("report"), python_surface("report")):
        with worded_for(outside):
            in_a_study = study_surface()
        yield in_a_study
    yield from (function.surface for function in FUNCTIONS.values())


def test_no_message_spells_a_flag_itself():
    spelt = []
    for name, tree in modules():
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and node not in docstrings and FLAG.search(node.value):
                spelt.append((name, node.lineno))
    assert [place for place in spelt if place[0] not in MAY_SPELL_FLAGS] == []


def test_every_setting_that_is_advised_exists_where_the_message_says():
    has, names, wrong = what_each_surface_has(), advised(), []
    assert len(names) > 40
    for surface in surfaces():
        with worded_for(surface):
            for name in names:
                words, elsewhere = re.fullmatch(r"(\S+)(?: \(in (.*)\))?", setting(name)).groups()
                if words not in has[elsewhere or surface.title]:
                    wrong.append((surface.title, str(setting(name))))
    assert wrong == []


def test_one_mistake_is_worded_for_each_surface(write, refusal):
    path = write(TABLE)
    assert "--mean-age: 5 cannot be" in refusal("estimate", path, "--mean-age", "5")
    with pytest.raises(childmort.InputError, match=r"^`mean_age`: 5 cannot be") as caught:
        childmort.estimate(path, mean_age=5)
    assert caught.value.setting == "mean_age"
    study = write('version = 1\n[[source]]\nfile = "census.csv"\nmean_age = 5\n', "study.toml")
    assert "source 1, mean_age: 5 cannot be" in refusal("report", study, "-o", "a.html")


def test_a_missing_date_is_asked_for_as_each_surface_gives_it(write, run):
    path = write(TABLE)
    assert "Give --date." in run("estimate", path)[2]
    assert "Give `date`." in " ".join(childmort.estimate(path).warnings)
    cells = [line.split(",") for line in TABLE.splitlines()]
    shown = FUNCTIONS["CM_TRUSSELL"](cells, None, None, None, None, "warnings")
    assert "Give census_date." in " ".join(row[0] for row in shown)


def test_a_report_sends_the_user_to_a_study_file_and_that_works(write, refusal, run):
    path = write(TABLE)
    message = refusal("report", path, "--date", "2000", "--method", "brass-decline", "-o", "a.html")
    assert "decline (in a study file)" in message and "--decline" not in message
    source = 'file = "census.csv"\ndate = 2000\nmethods = ["brass-decline"]\ndecline = 0.02\n'
    study = write(f"version = 1\n[[source]]\n{source}", "study.toml")
    assert run("report", study, "-o", "a.html")[0] == 0


def test_a_report_does_not_advise_an_earlier_census_as_its_own_option(write, refusal):
    arguments = ("--date", "2000", "--method", "trussell-changing", "-o", "a.html")
    message = refusal("report", write(TABLE), *arguments)
    assert "five or ten years" in message
    assert not re.search(r"--earlier(?!.*\(in 'childmort estimate'\))", message)


def test_a_fault_of_the_earlier_census_names_its_own_setting(write, refusal):
    path = write(TABLE)
    message = refusal("trend", path, "--date", "2000", "--earlier", path, "--earlier-date", "soon")
    assert message.startswith("error: --earlier-date: ")
