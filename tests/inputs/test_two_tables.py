"""Children born in one table, and the surviving or the dead in another."""

import shlex
from pathlib import Path

import numpy as np
import pytest

import childmort
from childmort.addin.functions import FUNCTIONS
from childmort.inputs import InputError, read_table
from support.forms import counts_of, workbook
from support.tables import BORN, DEAD, ROWS, SURVIVING, WOMEN, csv_text

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")

CASES = Path(__file__).with_name("tables")
FIRST, SECOND = CASES / "two_files_women.csv", CASES / "two_files_dead.csv"
COUNTS = np.array([WOMEN, BORN, DEAD])
AGES = [row[0] for row in ROWS]


def table(columns, **areas):
    """Each area has a multiple of the columns."""
    cells = np.transpose(list(columns.values()))
    rows = [["District", "Age", *columns]]
    for name, times in (areas or {"Bay": 1}).items():
        rows += [[name, age, *row] for age, row in zip(AGES, (times * cells).tolist(), strict=True)]
    return rows


def born(**areas):
    return table({"Women": WOMEN, "CEB": BORN}, **areas)


def living(**areas):
    return table({"Women": WOMEN // 2, "Surviving": SURVIVING}, **areas)


@pytest.fixture
def joined(write):
    def joined(first, second, **settings):
        one, other = (
            write(csv_text(r[1:], r[0]), n) for r, n in ((first, "a.csv"), (second, "b.csv"))
        )
        return read_table(one, with_=other, by="District", **settings)

    return joined


@pytest.mark.parametrize("command", ["estimate", "check", "trend", "index", "families", "model"])
def test_the_remedy_for_half_a_table_works(refusal, rows, command):
    assert "give --with or --with-sheet" in refusal(command, FIRST)
    date = ["--date", "2020-06-01"]
    assert rows(command, FIRST, "--with", SECOND, *date) == rows(
        command, CASES / "clean.csv", *date
    )


def test_a_study_and_a_report_take_a_second_table(write):
    def numbers(result):
        return [v for row in result.to_records() for v in row.values() if isinstance(v, float)]

    def records(keys):
        text = f"version = 1\n[[source]]\ndate = 2020.5\n{keys}"
        return numbers(childmort.report(write(text, "s.toml")))

    expected = records(f"file = '{CASES / 'clean.csv'}'")
    assert records(f"file = '{FIRST}'\nwith = '{SECOND}'") == expected
    assert expected and numbers(childmort.report(FIRST, with_=SECOND, date=2020.5)) == expected


def test_a_worksheet_function_takes_a_second_range():
    trussell = FUNCTIONS["CM_TRUSSELL"]
    first, second = ([row[1:] for row in rows] for rows in (born(), living()))
    assert trussell(first, 1973.93, *[None] * 6, second) == trussell(ROWS, 1973.93)


def test_the_second_table_is_never_overwritten(write, refusal):
    second = write(SECOND.read_bytes(), "dead.csv")
    refusal("estimate", FIRST, "--with", second, "-o", second)
    assert second.read_bytes() == SECOND.read_bytes()


def test_areas_go_by_name_and_the_rest_are_named(joined):
    second = living(**{"03 PENA 1/": 3, "Kape": 2, "bay": 1})
    dataset = joined(born(Bay=1, Cape=2, Peña=3), second)
    np.testing.assert_array_equal(counts_of(dataset), [COUNTS, 3 * COUNTS])
    assert "left out 'Cape'" in dataset.warnings[0] and "left out 'Kape'" in dataset.warnings[1]


def test_a_row_that_the_second_table_lacks(joined):
    first, second = born(Bay=1, Cape=2), living(Bay=1, Cape=2)
    del second[1]
    assert "left out 'Bay'" in joined(first, second).warnings[0]
    first[1][3] = 0
    assert counts_of(joined(first, second))[0, :, 0].tolist() == [WOMEN[0], 0, 0]


def test_the_dead_are_a_share_of_their_own_table(joined):
    second = table({"CEB": 19 * BORN, "Dead": 19 * DEAD})
    dataset = joined(born(Bay=20), second)
    np.testing.assert_allclose(counts_of(dataset), [20 * COUNTS])
    assert "differ by 5.0%" in dataset.warnings[0]
    with pytest.raises(InputError, match=r"differ by 24\.0%"):
        joined(born(Bay=25), second)


def test_means_over_mothers_are_refused(joined):
    with pytest.raises(InputError, match="a mean over other women"):
        joined(born(), table({"Women": WOMEN // 2, "Mean surviving": SURVIVING / WOMEN}))


def test_a_bad_cell_is_named_in_its_own_file(joined):
    second = living()
    second[3][3] = "x"
    with pytest.raises(InputError, match=r"b\.csv, cell D4"):
        joined(born(), second)


def test_letters_name_the_columns_of_each(joined):
    first, second = table({"Puan": WOMEN, "Anak": BORN}), table({"Ibu": WOMEN, "Anak": SURVIVING})
    columns = {"women": "C", "children_born": "D", "children_surviving": "D"}
    np.testing.assert_array_equal(counts_of(joined(first, second, columns=columns)), [COUNTS])


def test_a_table_of_mothers_yields_to_one_of_all_women(write):
    mothers = table({"Women": BORN // 2, "CEB": BORN, "Surviving": SURVIVING})
    mothers = [
        mothers[0],
        *([*r[:2], min(r[2], w), *r[3:]] for r, w in zip(mothers[1:], WOMEN.tolist(), strict=True)),
    ]
    dataset = read_table(write(workbook({"1": mothers, "2": born()})))
    np.testing.assert_array_equal(counts_of(dataset), [COUNTS])


def test_two_censuses_in_four_sheets(write, refusal, rows):
    sheets = {
        "born 1963": born(Bay=2),
        "born 1973": born(),
        "alive 1963": living(Bay=2),
        "alive 1973": living(),
    }
    path = write(workbook(sheets), "book.xlsx")
    advice = shlex.split(refusal("estimate", path).split(" or ")[1].rstrip(".\n"))
    assert advice == ["--sheet", "born 1973", "--with-sheet", "alive 1973"]
    dates = ["--date", "1973.9", "--earlier-date", "1963.9"]
    plain = write(csv_text(ROWS))
    doubled = write(csv_text([[age, *(2 * n for n in row)] for age, *row in ROWS]), "earlier.csv")
    expected = rows("trend", plain, "--earlier", doubled, *dates)
    assert rows("trend", path, *advice, "--earlier-sheet", "born 1963", *dates) == expected
    assert "--with" not in refusal("trend", plain, "--earlier", FIRST, *dates)


@pytest.mark.parametrize(
    ("headers", "said"),
    [
        (["Not stated"], "did not state how many children survive"),
        (["1", "2 to 3", "4+", "Not stated"], "count as dead"),
    ],
)
def test_mothers_who_did_not_state_their_survivors(write, headers, said):
    spanning = "Women by number of children surviving" if len(headers) > 1 else headers[0]
    second = [["Age", "Children surviving", spanning]]
    second += [[None, None, *headers]] if len(headers) > 1 else []
    second += [[age, alive, *[30] * len(headers)] for age, *_, alive in ROWS]
    dataset = read_table(write(workbook({"1": born(), "2": second})))
    assert said in " ".join(dataset.warnings)
