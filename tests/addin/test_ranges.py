from datetime import datetime

import pytest

from childmort.inputs import read_example
from support.excel import MISSING, NOT_AVAILABLE, SPILL, columns
from support.tables import HEADER, ROWS, changed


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
        list(zip(*ROWS, strict=True)),
        list(zip(HEADER, *ROWS, strict=True)),
        [
            *[[None] * 6] * 60,
            *([None, row[0], None, *row[1:]] for row in ROWS),
            *[[None] * 6] * 500,
        ],
        [[15 + 5 * i, *row[1:]] for i, row in enumerate(ROWS)],
        [["Cuadro 4", None, None, None], ["Edad", "Mujeres", "HNV", "Hijos vivos"], *ROWS],
        list(zip(["Âge", "Femmes", "Nés vivants", "Survivants"], *ROWS, strict=True)),
    ],
    ids=[
        *("headers and a blank row", "other order", "numbers as text", "in rows"),
        *("in rows with headers", "blanks all round", "first ages"),
        *("as published", "as published in rows"),
    ],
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
        (
            [list(zip(*changed(1, 2, SPILL), strict=True))],
            "row 3, column 2 (children_born): the cell holds a spread",
        ),
        (
            [list(zip(["Umri", "Wanawake", "Waliozaliwa", "Waliofariki"], *ROWS, strict=True))],
            "headers",
        ),
        ([None], "table: it is empty"),
        ([ROWS, *[MISSING] * 4, "q7"], "there is no column 'q7'"),
        ([ROWS[:1]], "20-24 is missing"),
        ([5.0], "4 columns"),
        ([ROWS, NOT_AVAILABLE], "census_date: it holds a spreadsheet error"),
        ([ROWS, "someday"], "census_date: 'someday' is not a date"),
        ([ROWS, ((1973.5, 1974.5),)], "census_date: it is a range"),
        ([ROWS, MISSING, "chilean"], "family: 'chilean' is not known"),
        ([ROWS, MISSING, MISSING, 3.0], "sex: '3' is not known"),
        # Headers that we do not know may head the dead, not the surviving.
        ([[["Umri", "Wanawake", "Waliozaliwa", "Waliofariki"], *ROWS]], "headers"),
    ],
)
def test_bad_input_gives_one_cell_that_says_why(call, arguments, message):
    ((text,),) = call("CM_TRUSSELL", *arguments)
    assert text.startswith("#childmort: ")
    assert message in text


def test_four_groups_in_rows_are_told_from_four_in_columns(call):
    assert call("CM_TRUSSELL", list(zip(*ROWS[:4], strict=True))) == call("CM_TRUSSELL", ROWS[:4])
    assert len(call("CM_TRUSSELL", ROWS[:4])) == 5


def test_columns_are_chosen_by_name(call):
    def shown(wanted):
        return call("CM_TRUSSELL", ROWS, *[MISSING] * 4, wanted)

    assert shown("Q5, q5 lower")[0] == shown([["q5", "q5_lower"]])[0] == ["q5", "q5_lower"]
    assert columns(shown("all"))["q5"] == columns(shown(MISSING))["q5"]


def test_what_reading_doubts_is_flagged_and_can_be_shown(call):
    swapped = [[*row[:3], row[2] - row[3]] for row in ROWS]
    assert all("see-warnings" in flags for flags in columns(call("CM_TRUSSELL", swapped))["flags"])
    assert "see-warnings" not in str(call("CM_TRUSSELL", [*ROWS[:5], ["Total", 9, 9, 9]], 2010))
    warnings = str(call("CM_TRUSSELL", swapped, *[MISSING] * 4, "warnings"))
    assert "not swapped" in warnings
    assert "Give census_date" in warnings


def test_several_tables_are_told_apart_by_their_first_columns(call):
    table = [["district", "sex", *HEADER]]
    table += [[name, sex, *row] for name in ("=a", "b") for sex in "mf" for row in ROWS]
    found = columns(call("CM_TRUSSELL", table, *[MISSING] * 5, "district"))
    assert list(found)[:3] == ["district", "sex", "age_group"]
    assert (found["district"][0], found["sex"][7]) == ("=a", "female")
    ((text,),) = call("CM_TRUSSELL", table)
    assert "'district' as group_by" in text
