"""Every function, through xlwings' own call path."""

import csv
import io
import re
from datetime import datetime
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from childmort.addin.examples import DATA, EXAMPLES
from childmort.addin.functions import FUNCTIONS
from childmort.addin.windows.udfs import vba_module
from support import excel
from support.commands import command_rows
from support.excel import MISSING, NOT_AVAILABLE, SPILL, columns
from support.needs import ROOT
from support.tables import HEADER, ROWS

PARITIES = [0.156, 1.067, 2.445, 3.988, 5.152, 5.908, 6.172]
LATER, BOTH = "census_1973 --date 1973.94", "--earlier census_1968 --earlier-date 1968.93"
COMMANDS = {
    "CM_FEENEY": f"estimate {LATER} --method feeney",
    "CM_TRUSSELL": f"estimate {LATER} --method trussell",
    "CM_PALLONI_HELIGMAN": f"estimate {LATER} --method palloni-heligman",
    "CM_MATERNAL_AGE_COHORT": f"estimate {LATER} --method maternal-age-cohort",
    "CM_BRASS": f"estimate {LATER} --method brass",
    "CM_BRASS_DECLINE": f"estimate {LATER} --method brass-decline --decline 0.02",
    "CM_CHANGING_FERTILITY": f"estimate {LATER} {BOTH} --method trussell-changing",
    "CM_FIRST_BIRTH": "estimate by_first_birth --date 2020.5",
    "CM_MARRIAGE": "estimate by_marriage --date 2020.5",
    "CM_CORRECTED": f"estimate {LATER} --method trussell --marriage-age 20 --tfr 6",
    "CM_TREND": f"trend {LATER} {BOTH}",
    "CM_FAMILIES": "families --q1 60 --q5 85",
    "CM_INDEX": "index women --by education --date 2020.5",
    "CM_INDEX_REGRESSION": "index women --regress education",
    "CM_AREAS": "areas women --by education --date 2020.5",
    "CM_FAMILY_SIZE": "family-size by_family_size",
    "CM_MODEL": "model --marriage-age 19.6 --tfr 6",
    "CM_DIRECT": "direct births",
    "CM_LIFE_TABLE": "direct children_by_age --life-table",
    "CM_CHECK": "check census_1973",
}
EXAMPLE = {example.name: example for example in EXAMPLES}


def test_every_function_has_an_example_and_every_table_function_a_command():
    assert list(EXAMPLE) == list(FUNCTIONS)
    assert list(COMMANDS) == [name for name, function in FUNCTIONS.items() if function.columns]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_table_function_gives_the_rows_of_its_command(call, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    for data in set(DATA) & set(COMMANDS[name].split()):
        with (tmp_path / data).open("w", newline="") as stream:
            csv.writer(stream).writerows(DATA[data][1]())
    expected = command_rows(*COMMANDS[name].split())
    found = columns(call(name, *EXAMPLE[name].values()))
    assert set(FUNCTIONS[name].columns) <= set(found)
    for column, cells in found.items():
        wanted = ["" if row[column] is None else row[column] for row in expected]
        if column in ("flags", "family_size"):
            cells = [re.sub(";?see-warnings", "", cell) for cell in cells]
            wanted = [f"{cell:g}" if isinstance(cell, float) else cell for cell in wanted]
        if column == "meaning":
            wanted = [
                re.sub(r" \(--column .*\)", "", cell) for cell in wanted
            ]  # A cell has no flags.
        assert cells == pytest.approx(wanted, abs=1e-12), column


@pytest.mark.parametrize(
    ("name", "arguments", "expected", "within"),
    [
        # Feeney (1976), tables 1 and 2.
        ("CM_MEAN_AGE", [[PARITIES]], 29.3, 0.051),
        ("CM_MEAN_AGE", [[["P"], *([str(p)] for p in PARITIES), [None]]], 29.3, 0.051),
        ("CM_FEENEY_RATE", ["20-24", 29.3, 0.107], 0.088, 0.0005),
        ("CM_FEENEY_RATE", [45, "29,3", "0.251"], 0.128, 0.0005),
        ("CM_FEENEY_YEARS", ["20-24", 29.3, 0.107], 1973.9 - 1971.6, 0.05),
        ("CM_DECIMAL_DATE", [datetime(1973, 12, 8)], 1973 + 341.5 / 365, 1e-9),
        ("CM_DECIMAL_DATE", [datetime(1905, 5, 26, 12)], 1973.5, 1e-9),
        ("CM_DECIMAL_DATE", [27006], 1973 + 341.5 / 365, 1e-9),
        # Somoza (1980), table 5.6, worked by hand.
        ("CM_TRUSSELL_K", ["30-34", 0.1, 0.5], 1.1720 + 0.02341 - 0.4272 / 2, 1e-9),
        ("CM_TRUSSELL_T", ["30-34", 0.1, 0.5, "West"], 1.9991 - 0.24261 + 10.4282 / 2, 1e-9),
        # Feeney (1980), table 1: l(1) is 0.85, and ln(17/3) is 1.7346.
        ("CM_LOGIT", [0.15], -0.8673, 5e-5),
        ("CM_INVERSE_LOGIT", [-0.8673], 0.15, 5e-5),
        # Preston and Haines (1991), table C.1.
        ("CM_MODEL_QX", [5, 13], 0.191, 0.001),
        ("CM_MODEL_QX", [1, MISSING, "west", "both", 52.9], 0.105, 0.001),
        ("CM_CONVERT_QX", [0.152, 5, 1], 0.105, 0.001),
        ("CM_CONVERT_QX", [0.105, 1, 5], 0.152, 0.001),
        ("CM_CONVERT_QX", [0.152, 5, "level"], 14.8, 0.1),
        ("CM_CONVERT_QX", [0.152, 5, "e0"], 52.9, 0.1),
        ("CM_INDEX_Q5", [0.8, 13, MISSING, MISSING, 1.0088], 0.152, 0.001),
        # Fernandez Castilla (1985), table 6.2.
        ("CM_YOUNG_MOTHER_FACTOR", ["15-19", 19.6, 6, 6 / 7], 0.802, 0.003),
        # The example of the package logquad5q0.
        ("CM_LOG_QUADRATIC", [0.10924, "neonatal", "Middle Africa"], 0.03257, 5e-6),
        ("CM_LOG_QUADRATIC", [0.10924, "infant", "middle-africa"], 0.06302, 5e-6),
    ],
)
def test_a_step_gives_its_published_figure(call, name, arguments, expected, within):
    assert call(name, *arguments) == [[pytest.approx(expected, abs=within)]]


def test_the_log_quadratic_limits_are_those_of_the_command(call):
    row = command_rows("estimate", "--example", "panama", "--log-quadratic", "a")[3]
    limits = row["q5_lower"], row["q5_upper"]
    found = call("CM_LOG_QUADRATIC", row["q5"], "infant-lower", "a", MISSING, *limits)
    assert found == [[pytest.approx(row["q1_modelled_lower"])]]
    assert "either side" in call("CM_LOG_QUADRATIC", 0.1, "infant", "a", MISSING, 0.09)[0][0]
    assert "0.01 to 0.15" in call("CM_LOG_QUADRATIC", 0.2, "infant", "a")[0][0]


@pytest.mark.parametrize("convert", ["interpolate", "logit"])
def test_the_steps_together_give_the_table_functions_results(call, convert):
    def one(*arguments):
        return call(*arguments)[0][0]

    table = columns(call("CM_TRUSSELL", ROWS, MISSING, "north", "male", convert))
    p, dead = table["mean_parity"], table["proportion_dead"]
    for i, (ages, x) in enumerate(zip(table["age_group"], table["x"], strict=True)):
        qx = dead[i] * one("CM_TRUSSELL_K", ages, p[0] / p[1], p[1] / p[2], "north")
        q1 = one("CM_CONVERT_QX", qx, x, 1, "north", "male", convert)
        assert q1 == pytest.approx(table["q1"][i], abs=1e-12)
    macs = [one("CM_FEENEY_MAC", row[0], *p[i : i + 2]) for i, row in enumerate(ROWS[:4])]
    assert "outside Display 1" in macs.pop()
    assert sum(macs) / 3 == one("CM_MEAN_AGE", [p])


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("CM_FEENEY_RATE", ["15-19", 29, 0.1], "age_group: this step has no age group '15-19'"),
        ("CM_FEENEY_RATE", ["20-24", 29, 10.7], "proportion_dead: 10.7 is out of range"),
        ("CM_FEENEY_RATE", ["20-24", None, 0.1], "mean_age: it is empty"),
        ("CM_FEENEY_MAC", ["15-19", 2, 1], "outside Display 1"),
        ("CM_MEAN_AGE", [[[0.2, SPILL, 2.4, 4, 5]]], "cell 2: it holds a spreadsheet error"),
        ("CM_MEAN_AGE", [[[NOT_AVAILABLE, 1, 2.4, 4, 5]]], "cell 1: it holds a spreadsheet error"),
        ("CM_MEAN_AGE", [[[0.2, None, 2.4, 4, 5]]], "cell 2: it is empty"),
        ("CM_MEAN_AGE", [[["n/a", 0.9, 2.4, 4, 5]]], "cell 1: 'n/a' is not a number"),
        ("CM_MEAN_AGE", [[PARITIES[1:]]], "too high for ages 15-19"),
        ("CM_INDEX", [[[NOT_AVAILABLE, *row] for row in ROWS]], "(group): the cell holds a spread"),
        ("CM_LIFE_TABLE", [[[0, 12, 60], [50, 20, 5], [9, 40, 99]]], "Select headers too"),
        ("CM_LOGIT", [SPILL], "spreadsheet error"),
        ("CM_LOGIT", [True], "is not a number"),
        ("CM_MODEL_QX", [5, 13, "chilean"], "no levels"),
        ("CM_MODEL_QX", [4, 13], "age: '4' is not known"),
        ("CM_CONVERT_QX", [0.9, 5, 1], "beyond the model life tables"),
        ("CM_FAMILIES", [0.085, 0.06], "under_five: it must be above"),
        ("CM_CHANGING_FERTILITY", [ROWS, 1973.9], "in the same range or with earlier_table"),
        ("CM_TREND", [ROWS, 1973.9, ROWS, "soon"], "earlier_date: 'soon' is not a date"),
        ("CM_DIRECT", [[HEADER, *ROWS]], "use CM_TRUSSELL"),
        ("CM_DIRECT", [[["birth_date", "alive"], [1300, "yes"]]], "the header age_at_death"),
        (
            "CM_DIRECT",
            [[["birth_date", "interview_date", "age_at_death"], [1300, 1386, NOT_AVAILABLE]]],
            "row 2, column 3: the cell holds a spreadsheet error",
        ),
    ],
)
def test_bad_input_names_its_cause(call, name, arguments, message):
    ((text,),) = call(name, *arguments)
    assert text.startswith("#childmort: ")
    assert message in text
    assert "--" not in text


def test_bare_ranges_of_other_shapes(call):
    children = DATA["children_by_age"][1]()
    whole = call("CM_LIFE_TABLE", children)
    assert call("CM_LIFE_TABLE", children[1:]) == whole
    assert call("CM_LIFE_TABLE", list(zip(*children[1:], strict=True))) == whole
    assert columns(whole)["q"][3] == pytest.approx(0.0808, abs=2e-4)  # Somoza's table I.2.
    durations = DATA["by_first_birth"][1]()
    assert call("CM_FIRST_BIRTH", durations[1:]) == call("CM_FIRST_BIRTH", durations)
    halved = [[age, women, born, (born + alive) / 2] for age, women, born, alive in ROWS]
    groups = [[name, *row] for name, table in (("a", ROWS), ("b", halved)) for row in table]
    found = columns(call("CM_INDEX", groups))
    assert (found["group"], found["index"]) == (["a", "b"], pytest.approx([4 / 3, 2 / 3]))


def test_your_own_standard_is_a_range(call):
    lx = [[age, 1000 - 100 * age**0.3] for age in (*range(6), 10, 20, 40, 60)]
    with_standard, usual = (
        columns(call("CM_BRASS", ROWS, MISSING, given)) for given in (lx, MISSING)
    )
    odds = [[q / (1 - q) for q in with_standard[rate]] for rate in ("q1", "q5")]
    expected = (100 * 5**0.3 / lx[5][1]) / (100 / 900)
    assert [five / one for one, five in zip(*odds, strict=True)] == pytest.approx([expected] * 7)
    assert with_standard["q5"] != usual["q5"]


CELL = (
    st.none()
    | st.booleans()
    | st.text(max_size=4)
    | st.floats(-1e6, 1e6)
    | st.sampled_from(
        [0.0, 0.5, 5.0, 20.0, 1990.5, "20-24", "west", "all", *HEADER, datetime(1999, 1, 1)]
    )
)


@pytest.mark.parametrize("name", FUNCTIONS)
@given(data=st.data())
def test_no_argument_raises_an_exception_or_gives_nan(name, data):
    declared, arguments = FUNCTIONS[name], EXAMPLE[name].values()
    arguments += [None] * (len(declared.arguments) - len(arguments))
    place = data.draw(st.integers(0, len(arguments) - 1))
    block = st.lists(st.lists(CELL, min_size=4, max_size=4), min_size=1, max_size=4)
    arguments[place] = data.draw(CELL | block)
    cells = [cell for row in declared(*arguments) for cell in row]
    assert all(cell == cell and len(str(cell)) <= 255 for cell in cells)


def test_released_arguments_and_columns_keep_their_places():
    for line in (ROOT / "tests/addin/released.txt").read_text().splitlines():
        name, arguments, usual = (part.split() for part in line.split("|"))
        declared = FUNCTIONS[name[0]]
        assert list(declared.arguments)[: len(arguments)] == arguments
        assert declared.columns == usual


def test_the_vba_is_what_xlwings_writes_on_windows(udfs):
    stream = io.StringIO()
    udfs.real.generate_vba_wrapper(excel.MODULE, udfs.ours, stream, SimpleNamespace(Name="a.xlam"))
    text = vba_module().replace("\r\n", "\n")
    assert text.endswith(stream.getvalue())
    assert re.findall(r"^Function (\w+)", text, re.M) == sorted(FUNCTIONS)
    assert re.findall(r"^Sub (\w+)", text, re.M) == ["CM_MAKE_REPORT", "CM_MAKE_WORKBOOK"]
    assert "Function CM_LOGIT(probability)\n" in text
    assert "Four columns" in udfs.ours.CM_FEENEY.__xlfunc__["args"][0]["doc"]


@pytest.mark.parametrize("declared", FUNCTIONS.values(), ids=FUNCTIONS)
def test_arguments_suit_vba_and_the_function_wizard(declared):
    reserved = {"date", "to", "type", "name", "base", "end", "step", "option", "input", "caller"}
    assert not reserved & set(declared.arguments)
    assert len(",".join(declared.arguments)) < 250
    assert list(declared.arguments)[: len(declared.required)] == declared.required
