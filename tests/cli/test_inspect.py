"""The command inspect, and the refusal of data that cannot serve. Each remedy is followed."""

import io
import os
import re
import shlex
import subprocess
from pathlib import Path

import openpyxl
import pytest

import childmort
from childmort.api.text.inspection import command_line
from support.commands import parsed
from support.needs import shared
from support.tables import BORN, DEAD, WOMEN

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
BIRTHS = Path(__file__).parents[1] / "inputs/r/births.rds"


def table(**columns):
    cells = [
        [value if isinstance(value, str) else int(value) for value in column]
        for column in columns.values()
    ]
    return [[name.replace("_", " ") for name in columns], *map(list, zip(*cells, strict=True))]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def workbook(sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


BORN_TABLE = table(Age=AGES, Women=WOMEN, Children_ever_born=BORN)
DEAD_TABLE = table(Age=AGES, Children_dead=DEAD)
SMALL_COUNTS = [15, 212, 30, 7, 25, 96, 20, 3]
"""They hold 15, 20, 25 and 30, and so once passed for ages."""
BY_COMMUNE = table(
    Commune=list("ABCDEFGH"),
    Children_ever_born=range(900, 908),
    Children_surviving=range(800, 808),
    Not_known=SMALL_COUNTS,
)


@pytest.fixture
def follow(run):
    """The rows that a command gives, once a shell has parted its words."""

    def follow(command, *more):
        status, out, err = run(*shlex.split(command)[1:], *more, "--format", "csv")
        assert status == 0, err
        return parsed(out)

    return follow


def proportions_dead(rows):
    return pytest.approx([row["proportion_dead"] for row in rows])


def test_each_sheet_is_described_and_its_command_runs(write, rows, follow):
    whole = table(
        Name_of_area=["North"] * 7 + ["South"] * 7,
        Age=AGES * 2,
        Women=[*WOMEN] * 2,
        CEB=[*BORN] * 2,
        CD=[*DEAD] * 2,
    )
    sheets = {"Read me": [["Notes"]], "Women's & co": whole, "Communes": BY_COMMUNE}
    write(workbook(sheets), "my census (2020).xlsx")
    notes, areas, communes = rows("inspect", "my census (2020).xlsx")
    assert (notes["found"], notes["command"]) == ("no table by age", None)
    assert communes["found"] == "children ever born and children surviving, but not by age"
    assert 'children_dead from "CD"' in areas["columns"] and "--date" in areas["advice"]
    assert areas["command"] == (
        'childmort estimate "my census (2020).xlsx" --sheet "Women\'s & co" --by "Name of area"'
    )
    assert proportions_dead(follow(areas["command"], "--method", "trussell")) == [*DEAD / BORN] * 2


def test_two_sheets_that_fit_get_one_command(write, rows, follow):
    path = write(workbook({"Born": BORN_TABLE, "Dead": DEAD_TABLE}), "census.xlsx")
    (command,) = {row["command"] for row in rows("inspect", path)}
    assert command.endswith("--sheet Born --with-sheet Dead")
    assert proportions_dead(follow(command, "--method", "trussell")) == [*DEAD / BORN]


def test_records_show_their_kind_programme_and_columns(run, follow):
    status, out, _ = run("inspect", BIRTHS)
    assert status == 0
    for line in ("Found +birth histories", "Programme +DHS", ' +age_at_death from "b7"'):
        assert re.search(f"^{line}$", out, re.MULTILINE)
    rates = follow(re.search("^Command +(.*)", out, re.MULTILINE)[1])
    assert round(1000 * next(r["q"] for r in rates if r["indicator"] == "u5mr"), 1) == 125.9


def test_a_file_that_cannot_serve_is_no_error_but_a_wrong_name_is(write, run, refusal):
    for content, why in ((b"\x1f\x8b\x08", "cut off"), (as_csv(BORN_TABLE), "surviving or dead")):
        status, out, _ = run("inspect", write(content))
        assert status == 0 and why in " ".join(out.split()) and "cannot give estimates" in out
    assert "cannot be opened" in refusal("inspect", "absent.csv")


def test_an_unknown_header_is_offered_and_then_kept_in_the_command(write, rows, refusal, follow):
    path = write(as_csv(table(Age=AGES, Code=[7] * 7, Women=WOMEN, CEB=BORN, P31=BORN - DEAD)))
    message = refusal("estimate", path)
    assert "If 'P31' holds them, name it with --column children_surviving=NAME" in message
    (row,) = rows("inspect", path, "--column", "children_surviving=P31")
    assert proportions_dead(follow(row["command"], "--method", "trussell")) == [*DEAD / BORN]


@pytest.mark.parametrize("command", ["estimate", "check", "trend"])
def test_survivors_without_ages_are_named_and_no_cell_is_blamed(write, refusal, run, command):
    path = write(workbook({"Communes": BY_COMMUNE, "Ages": BORN_TABLE}), "census.xlsx")
    message = refusal(command, path, "--date", "2020-06-01")
    assert "sheet 'Ages': it lacks children surviving or dead by age" in message
    assert "It has women ('Women') and children ever born ('Children ever born')" in message
    assert "Sheet 'Communes' has children ever born and children surviving, but not" in message
    assert "cell" not in message and "--column" not in message and "give --with" in message
    second = write(as_csv(DEAD_TABLE))
    assert run(command, path, "--date", "2020-06-01", "--with", second)[0] == 0


def test_in_python_the_result_has_the_same_rows(write, rows):
    path = write(as_csv(BORN_TABLE))
    assert childmort.inspect(path).to_records() == rows("inspect", path)


@pytest.mark.skipif(os.name == "nt", reason="It needs a POSIX shell.")
@pytest.mark.parametrize("name", ["a b", "d'âge (%)", "a&b|c;<d>^", "$HOME `x`", 'a "b" \\', "*"])
def test_a_shell_gives_back_each_name(name):
    line = command_line("estimate", "census.xlsx", {"sheet": [name]})
    script = f'childmort() {{ printf %s "$4"; }}; {line}'
    assert subprocess.run(["sh", "-c", script], capture_output=True).stdout.decode() == name


@pytest.mark.parametrize("name", ["chile-2024-census.xlsx", "india-2011-f01.csv"])
def test_real_files_without_survivors_by_age_say_so(refusal, name):
    message = refusal("estimate", shared(f"samples/{name}"))
    assert "it lacks children surviving or dead by age. It has women" in message


def test_the_command_for_peru_joins_the_sheets_that_belong_together(rows):
    """tests/inputs/test_office_tables.py checks the counts that these settings give."""
    found = rows("inspect", shared("samples/peru-2025-census.xlsx"))
    assert {row["command"].partition("--")[2] for row in found if row["command"]} == {
        "sheet FEC1 --with-sheet FEC3",
        "sheet FEC2 --with-sheet FEC4",
    }
