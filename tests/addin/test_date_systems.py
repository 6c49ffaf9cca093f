"""A day that arrives as a number. In the 1904 system, each has a number that is 1,462 less."""

from datetime import date, datetime, timedelta

import pytest

from childmort.addin.examples import DATA
from childmort.addin.libreoffice.worker import answer
from childmort.addin.windows.server import DATES_1900, DATES_1904, DATES_UNKNOWN
from support.excel import MISSING, columns
from support.tables import HEADER, ROWS

DAY, YEAR, SHIFT = 27006.0, 1973 + 341.5 / 365, 1462
"""8 December 1973."""


@pytest.fixture
def told(udfs):
    """Calls a function as the VBA of childmort.xlam does."""

    def told(name, *arguments, system):
        count = len(getattr(udfs.ours, name).__xlfunc__["args"])
        sent = [tuple(map(tuple, each)) if isinstance(each, list) else each for each in arguments]
        sent += [MISSING] * (count - len(sent))
        return udfs.real.call_udf("childmort.addin.excel", name, (*sent, system))

    return told


@pytest.mark.parametrize(("day", "system"), [(DAY, DATES_1900), (DAY - SHIFT, DATES_1904)])
def test_a_workbook_that_was_asked_gets_the_true_date_and_no_flag(told, call, day, system):
    assert told("CM_DECIMAL_DATE", day, system=system) == [[pytest.approx(YEAR)]]
    expected = call("CM_TRUSSELL", ROWS, "1973-12-08")
    assert told("CM_TRUSSELL", ROWS, day, system=system) == expected
    assert "see-warnings" not in str(expected)
    table = [[*HEADER, "date"], *([*row, day] for row in ROWS)]
    assert columns(told("CM_TRUSSELL", table, system=system))["date"] == columns(expected)["date"]


def test_a_decimal_year_in_a_date_cell_of_the_1904_system(told):
    shown = datetime(1904, 1, 1) + timedelta(days=1973.5)
    assert told("CM_DECIMAL_DATE", shown, system=DATES_1904) == [[1973.5]]


def births_dated_by_day(zero):
    header, *rows = DATA["births"][1]()
    places = [header.index("birth_date"), header.index("interview_date")]

    def number(month):
        year, month = divmod(int(month) - 1, 12)
        return float((date(1900 + year, month + 1, 15) - zero).days)

    return [header, *([number(v) if i in places else v for i, v in enumerate(r)] for r in rows)]


def test_the_days_of_births_follow_the_system_or_are_flagged(told, call):
    expected = columns(call("CM_DIRECT", DATA["births"][1]()))
    found = columns(told("CM_DIRECT", births_dated_by_day(date(1904, 1, 1)), system=DATES_1904))
    assert (found["date"], found["flags"]) == (expected["date"], expected["flags"])
    unasked = columns(call("CM_DIRECT", births_dated_by_day(date(1899, 12, 30))))
    assert "see-warnings" not in expected["flags"][0]
    assert all("see-warnings" in flags for flags in unasked["flags"])


def test_a_workbook_that_cannot_be_asked_gets_a_flag(told, call):
    for result in (
        call("CM_FEENEY", ROWS, DAY),
        told("CM_FEENEY", ROWS, DAY, system=DATES_UNKNOWN),
    ):
        assert all("see-warnings" in flags for flags in columns(result)["flags"])
    warnings = str(call("CM_TRUSSELL", ROWS, DAY, *[MISSING] * 3, "warnings"))
    assert "read as 1973-12-08. If the workbook uses the 1904 date system" in warnings
    for sure in (datetime(1973, 12, 8), "1973-12-08", 1973.9):
        assert "see-warnings" not in str(call("CM_FEENEY", ROWS, sure))


def test_the_worker_still_answers_the_released_extension():
    assert answer(["CM_DECIMAL_DATE", DAY]) == [[pytest.approx(YEAR)]]
