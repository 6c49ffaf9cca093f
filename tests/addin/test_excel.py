import io
from datetime import datetime
from types import SimpleNamespace

import pytest

from childmort.inputs import read_example
from support import excel
from support.excel import MISSING, NOT_AVAILABLE, SPILL, as_excel_sends
from support.tables import HEADER, ROWS, changed


@pytest.fixture(scope="module")
def udfs():
    with excel.udfs() as modules:
        yield modules


@pytest.fixture
def call(udfs):
    def call(name, table, *arguments):
        count = len(getattr(udfs.ours, name).__xlfunc__["args"])
        table = as_excel_sends(table) if isinstance(table, list) else table
        given = [table, *arguments, *[MISSING] * count][:count]
        return udfs.real.call_udf(excel.MODULE, name, tuple(given))

    return call


def columns(result):
    return {header: list(cells) for header, *cells in zip(*result, strict=True)}


def example_rows(name):
    c = read_example(name).tables[0].counts
    counts = c.women, c.children_born, c.children_born - c.children_dead
    return [list(row) for row in zip(c.age_groups, *(n.tolist() for n in counts), strict=True)]


@pytest.mark.parametrize("day", [datetime(1973, 12, 8), 27006.0, 1973.93, "8 December 1973"])
def test_cm_feeney_gives_table_2_of_1976(call, day):
    result = columns(call("CM_FEENEY", ROWS, day, "feeney-worksheet", True))
    assert list(result) == [
        *(
            "age_group",
            "mean_parity",
            "proportion_dead",
            "years_before",
            "date",
            "q1",
            "q5",
            "flags",
        )
    ]
    assert result["q1"] == ["", 0.088, 0.086, 0.1, 0.115, 0.128, 0.128]
    assert result["date"][1:] == [1971.6, 1969.8, 1967.7, 1965.1, 1962.2, 1958.9]


def test_cm_feeney_solves_by_default(call):
    result = columns(call("CM_FEENEY", example_rows("costa-rica")))
    assert [result["q1"][i] for i in (2, 11)] == pytest.approx([0.0579, 0.0849], abs=3e-4)
    assert (result["date"][2], result["flags"][2]) == ("", "no-date")


def test_cm_trussell_gives_the_malawi_example(call):
    result = columns(call("CM_TRUSSELL", example_rows("malawi"), 2008.46, "North", None, "logit"))
    assert " ".join(list(result)[3:]) == "x qx years_before date q1 q5 q1to5 level e0 flags"
    published = [0.1612, 0.1405, 0.1396, 0.1528, 0.165, 0.1809, 0.185]
    assert result["q5"] == pytest.approx(published, abs=5e-5)


@pytest.mark.parametrize(
    "table",
    [
        [HEADER, *ROWS, [None] * 4],
        [row[::-1] for row in [HEADER, *ROWS]],
        [[str(cell) for cell in row] for row in ROWS],
    ],
    ids=["headers and a blank row", "other order", "numbers as text"],
)
def test_ranges_as_people_select_them(call, table):
    assert call("CM_TRUSSELL", table) == call("CM_TRUSSELL", ROWS)
    assert len(call("CM_TRUSSELL", table)) == 8


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            [changed(1, 2, NOT_AVAILABLE)],
            "row 2, column 3 (children_born): the cell holds a spread",
        ),
        ([changed(1, 2, SPILL)], "row 2, column 3 (children_born): the cell holds a spread"),
        ([changed(1, 2, None)], "row 2, column 3 (children_born): the count is missing"),
        ([changed(1, 3, 9999)], "more children are surviving"),
        ([ROWS[:1]], "20-24 is missing"),
        ([5.0], "four columns"),
        ([ROWS, NOT_AVAILABLE], "census_date: it holds a spreadsheet error"),
        ([ROWS, "someday"], "census_date: 'someday' is not a date"),
        ([ROWS, ((1973.5, 1974.5),)], "census_date: it is a range"),
        ([ROWS, MISSING, "chilean"], "family: 'chilean' is not known"),
        ([ROWS, MISSING, MISSING, 3.0], "sex: '3.0' is not known"),
        # Headers that we do not know may head the dead, not the surviving.
        ([[["Âge", "Femmes", "Nés", "Décédés"], *ROWS]], "headers"),
    ],
)
def test_bad_input_gives_one_cell_that_says_why(call, arguments, message):
    ((text,),) = call("CM_TRUSSELL", *arguments)
    assert text.startswith("#childmort: ")
    assert message in text


def test_xlwings_can_write_the_vba_wrappers(udfs):
    stream = io.StringIO()
    udfs.real.generate_vba_wrapper(excel.MODULE, udfs.ours, stream, SimpleNamespace(Name="a.xlsm"))
    assert [line for line in stream.getvalue().splitlines() if line.startswith("Function")] == [
        "Function CM_FEENEY(table, Optional census_date, Optional method, Optional form_rounding)",
        "Function CM_TRUSSELL(table, Optional census_date, Optional family, Optional sex, "
        "Optional convert)",
    ]
    assert "Four columns" in udfs.ours.CM_FEENEY.__xlfunc__["args"][0]["doc"]
