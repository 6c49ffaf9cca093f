"""Each command as a function: its settings, its data and its rows."""

import datetime
import inspect
import json
import shlex
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from typer.main import get_command

import childmort
from childmort.cli.app import app
from support.commands import command
from support.needs import shared

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")

COMMANDS = {name: found for name, found in get_command(app).commands.items() if name != "addin"}
PANAMA = {
    "age_group": ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"],
    "women": [2695, 2095, 1828, 1605, 1362, 1128, 930],
    "children_born": [557, 2633, 4757, 6085, 6722, 6367, 5276],
    "children_dead": [40, 130, 312, 435, 636, 686, 689],
}


def frame_of(*arguments):
    return pd.DataFrame(json.loads(command(*arguments, "--format", "json")))


def assert_same(result, expected):
    frame = result.to_frame()
    assert list(frame.columns) == list(expected.columns)
    for name in frame:
        ours = [None if pd.isna(cell) else cell for cell in frame[name]]
        theirs = [None if pd.isna(cell) else cell for cell in expected[name]]
        assert ours == theirs, name


@pytest.mark.parametrize("name", COMMANDS)
def test_a_function_has_the_options_of_its_command(name):
    function = getattr(childmort, name.replace("-", "_"))
    options = {
        "data" if option.param_type_name == "argument" else option.opts[-1][2:].replace("-", "_")
        for option in COMMANDS[name].params
    }
    if "format" in options:
        options -= {"format", "output"}  # They are the arguments of save().
    if "lang" not in inspect.signature(function).parameters:
        options.remove("lang")  # In Python, the variable sets the language of messages.
    # Python keeps the word "with" for itself.
    assert {name.removesuffix("_") for name in inspect.signature(function).parameters} == options


@pytest.mark.parametrize(
    ("line", "settings"),
    [
        (
            "estimate --example malawi --method trussell --method feeney --family south --correct",
            {"method": ["trussell", "feeney"], "family": "south", "correct": True},
        ),
        (
            "direct --example simulated --by residence --reference residence=urban --periods 2",
            {"by": "residence", "reference": {"residence": "urban"}, "periods": np.int64(2)},
        ),
        ("direct --example colombia --life-table", {"life_table": True}),
        ("check --example panama", {}),
        (
            "trend --example gilbert-ellice --at 1965.5 --over 1960-64",
            {"at": 1965.5, "over": "1960-1964"},
        ),
        ("families --example malawi --q1 60 --q5 90", {"q1": 0.06, "q5": 0.09}),
        (
            "index --example simulated --regress residence --reference residence=urban",
            {"regress": "residence", "reference": {"residence": "urban"}},
        ),
        ("index --value 1.2 --level 13", {"value": 1.2, "level": 13}),
        ("family-size --example simulated", {}),
        ("model --a 4 --stopping-rule 0.9,0.8,0.5", {"a": 4, "stopping_rule": [0.9, 0.8, 0.5]}),
        (
            "simulate --table truth --set pattern=north --set maternal_risks=no",
            {"table": "truth", "set": {"pattern": "north", "maternal_risks": False}},
        ),
    ],
)
def test_a_function_gives_the_rows_of_its_command_and_draws_them(line, settings):
    from matplotlib.figure import Figure

    words = shlex.split(line)
    example = {"example": words[2]} if words[1] == "--example" else {}
    result = getattr(childmort, words[0].replace("-", "_"))(**example, **settings)
    expected = frame_of(*words)
    if words[0] == "check":
        expected["meaning"] = result.to_frame()["meaning"]  # It names settings as Python does.
    assert_same(result, expected)
    axes = Figure().subplots()
    assert result.plot(axes) is axes and axes.has_data()
    assert len(repr(result)) < 120


@pytest.mark.parametrize("form", ["path", "text of a path", "frame", "indexed", "lists", "arrays"])
def test_data_give_the_same_rows_in_every_form(form, tmp_path):
    frame, path = pd.DataFrame(PANAMA), tmp_path / "panama.csv"
    frame.to_csv(path, index=False)
    data = {
        "path": path,
        "text of a path": str(path),
        "frame": frame,
        "indexed": frame.set_index("age_group"),
        "lists": PANAMA,
        "arrays": {name: np.array(column) for name, column in PANAMA.items()},
    }[form]
    result = childmort.estimate(data, date=datetime.date(1976, 9, 15))
    assert_same(result, frame_of("estimate", path, "--date", "1976-09-15"))


def test_the_other_tables_may_be_in_memory_too(tmp_path):
    earlier = {**PANAMA, "children_dead": [48, 156, 374, 522, 763, 823, 827]}
    standard = {
        "age": [0, 1, 2, 3, 4, 5, 10, 20, 60],
        "lx": [1, 0.9, 0.88, 0.87, 0.865, 0.86, 0.85, 0.8, 0.5],
    }
    for name, table in {"later": PANAMA, "earlier": earlier, "standard": standard}.items():
        pd.DataFrame(table).to_csv(tmp_path / f"{name}.csv", index=False)
    result = childmort.trend(
        PANAMA, date=1976.7, earlier=pd.DataFrame(earlier), earlier_date=1971.7, standard=standard
    )
    options = ["--earlier", tmp_path / "earlier.csv", "--standard", tmp_path / "standard.csv"]
    dates = ["--date", "1976.7", "--earlier-date", "1971.7"]
    assert_same(result, frame_of("trend", tmp_path / "later.csv", *options, *dates))


def test_a_survey_that_pandas_has_read_gives_the_rates_of_its_file():
    path = shared("samples/dhs-model-births.dta")
    births = pd.read_stata(path, convert_categoricals=False)
    assert_same(childmort.direct(births), frame_of("direct", path))


def test_your_own_headers_are_a_mapping():
    renamed = pd.DataFrame(PANAMA).rename(columns={"women": "w", "children_born": "b"})
    result = childmort.estimate(renamed, column={"women": "w", "children_born": "b"})
    assert result.to_records() == childmort.estimate(PANAMA).to_records()


@pytest.mark.parametrize(
    ("name", "value"),
    [("correct", "no"), ("mean_age", "27"), ("correct_under", 25.5), ("sheet", 0), ("tfr", True)],
)
def test_a_value_of_the_wrong_type_is_refused(name, value):
    with pytest.raises(childmort.InputError, match="cannot be used") as caught:
        childmort.estimate(PANAMA, **{name: value})
    assert caught.value.setting == name


def test_warnings_are_pythons_and_point_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = childmort.estimate(PANAMA)
    assert [str(warning.message) for warning in caught] == result.warnings
    assert any("Give `date`" in message for message in result.warnings)
    assert {(warning.category, warning.filename) for warning in caught} == {
        (childmort.ChildmortWarning, __file__)
    }


def test_importing_loads_nothing_and_pandas_is_optional():
    program = """
import sys
sys.modules["pandas"] = None
import childmort
assert "numpy" not in sys.modules and "estimate" in dir(childmort)
result = childmort.estimate(%r, date=1976.7, method="trussell")
assert len(result.to_records()) == 7 and "<table>" in result._repr_html_()
assert childmort.calc.trussell
result.to_frame()
"""
    done = subprocess.run([sys.executable, "-c", program % PANAMA], capture_output=True, text=True)
    assert "ImportError: to_frame() needs pandas" in done.stderr.splitlines()[-1], done.stderr


def test_the_package_has_the_names_of_api():
    assert childmort.__all__ == childmort.api.__all__
    with pytest.raises(AttributeError, match="estimat"):
        _ = childmort.estimat
