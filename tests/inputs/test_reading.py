import subprocess
import sys
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from childmort.inputs import InputError, read_example, read_standard, read_table
from childmort.inputs.examples import EXAMPLES, example_dataset
from childmort.inputs.parsing.dates import read_date
from childmort.inputs.reading import Reading
from childmort.inputs.surfaces import Arguments, Surface, worded_for
from support.tables import BORN, DEAD, HEADER, ROWS, WOMEN, changed, csv_text


def assert_is_gilbert(table):
    c = table.counts
    np.testing.assert_allclose([c.women, c.children_born, c.children_dead], [WOMEN, BORN, DEAD])


def formatted(write_count, delimiter):
    return csv_text([[row[0], *map(write_count, row[1:])] for row in ROWS], delimiter=delimiter)


def xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


FORMS = {
    "plain": csv_text(),
    "byte-order mark": csv_text().encode("utf-8-sig"),
    "utf-16": csv_text(delimiter="\t").encode("utf-16"),
    "utf-16 unmarked": csv_text().encode("utf-16-be"),
    "old mac lines": csv_text().replace("\n", "\r"),
    "title and footnote": "Table 1, census\n\n" + csv_text() + "\nSource: census, 1973, vol. 1\n",
    "total and other ages": csv_text(
        [["12-14", 9, 1, 1], *ROWS, ["50+", 9, 9, 9], ["Total", 1, 1, 1]]
    ),
    "empty rows of older women": csv_text([*ROWS, ["50-54", "", "", ""], ["55-59", "", "", ""]]),
    "reversed": csv_text(ROWS[::-1]),
    "spaced headers": csv_text(
        header=[" Age group", "WOMEN ", "Children born", "children-surviving"]
    ),
    "dashes": csv_text().replace("-", " – "),
    "lower bounds": csv_text([[row[0][:2], *row[1:]] for row in ROWS]),
    "dead": csv_text([[*r[:3], r[2] - r[3]] for r in ROWS], [*HEADER[:3], "children_dead"]),
    "both": csv_text([[*r, r[2] - r[3]] for r in ROWS], [*HEADER, "children_dead"]),
    "thousands by comma": formatted(lambda n: f'"{n:,}"', ","),
    "thousands by point": formatted(lambda n: f"{n:,}".replace(",", "."), ";"),
    "thousands by space": formatted(lambda n: f"{n:,}".replace(",", "\u202f"), ";"),
    "decimal comma": formatted(lambda n: f"{n},0", ";"),
    "three decimals": formatted(lambda n: f"{n}.000", ","),
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_each_form_reads_as_the_plain_table(write, content):
    (table,) = read_table(write(content)).tables
    assert_is_gilbert(table)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (csv_text(changed(2, 3, 5000)), r"cell D4 .*more children are surviving \(5000\) than"),
        (csv_text(changed(1, 1, -5)), r"cell B3 \(women\): the count is negative"),
        (csv_text(changed(6, 2, "")), r"cell C8 \(children_born\): the count is missing"),
        (csv_text(changed(0, 2, "n/a")), "cell C2 .*'n/a' is not a count"),
        (csv_text(changed(0, 2, "nan")), "cell C2 .*'nan' is not a count"),
        (csv_text(changed(0, 2, "1e999")), "cell C2 .*is not a count"),
        (csv_text(changed(0, 2, "#REF!")), "cell C2 .*spreadsheet error"),
        (csv_text(changed(0, 1, "2,980")), "cell E2: the cell has no header"),
        (csv_text(changed(0, 1, 2.98)), "cell B2 .*2.98 women cannot have borne 464"),
        (csv_text(changed(3, 0, "25-29")), "cell A5 .*25-29 is repeated, after cell A4"),
        (csv_text(changed(3, 0, "30-39")), "cell A5 .*'30-39' is not an age group"),
        (csv_text(changed(3, 0, "")), "cell A5 .*the age group is missing"),
        (csv_text(ROWS[:2] + ROWS[3:]), "cell A4 .*25-29 is missing, before this row"),
        (csv_text(ROWS[1:]), "cell A2 .*15-19 is missing"),
        (csv_text(ROWS[:3]), "cell A4 .*30-34 is missing, after this row"),
        (csv_text([[*r, 7] for r in ROWS], [*HEADER, "children_dead"]), "cell E2 .*add up to 418"),
        (csv_text([[*r, 7] for r in ROWS], [*HEADER, "Women"]), "cell E1: a second column"),
        (
            csv_text(header=["age_group", "wanawake", *HEADER[2:]]),
            "no column is known to hold women",
        ),
        (csv_text([]), "no rows of counts"),
        ("", "it is empty"),
        (b"PK\x03\x04 and no more", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0\x00\x00\x00", "not a CSV, workbook, Stata, SPSS, R or Parquet file"),
    ],
)
def test_bad_tables_name_the_place_and_cause(write, content, message):
    with pytest.raises(InputError, match=f"census.csv.*{message}"):
        read_table(write(content))


def test_what_was_assumed_or_left_out_is_said(write):
    def warnings(content):
        return " ".join(read_table(write(content)).warnings)

    assert warnings(FORMS["plain"]) == ""
    assert "'2.980' was read as 2980" in warnings(FORMS["thousands by point"])
    assert "2 ('12-14'), 10 ('50+') and 11 ('Total')" in warnings(FORMS["total and other ages"])
    assert "ends before ages 45-49" in warnings(csv_text(ROWS[:6]))
    assert "swapped" in warnings(csv_text(header=[*HEADER[:3], "children_dead"]))
    assert "percentages" in warnings(csv_text(changed(0, 3, 411.4)))
    assert "Windows-1252" in warnings(("Région\n" + csv_text()).encode("cp1252"))


def test_the_decimal_mark_can_be_stated(write):
    path = write(csv_text([[row[0], "1.000", "2.500", "2.250"] for row in ROWS]))
    assert read_table(path).tables[0].counts.children_born[0] == 2500
    assert read_table(path, decimal="point").tables[0].counts.children_born[0] == 2.5


def test_own_headers(write):
    path = write(csv_text(header=["edad", "mujeres", *HEADER[2:]]))
    assert_is_gilbert(read_table(path, columns={"age_group": "Edad", "women": "mujeres"}).tables[0])


def districts(write, north=ROWS, south=ROWS):
    rows = [["Nord", *row] for row in north] + [["Sud é", *row] for row in south]
    return write(csv_text(rows, ["District", *HEADER]))


def test_by_gives_a_table_for_each_label(write):
    north, south = read_table(districts(write, north=changed(0, 1, 3000)), by=["district"]).tables
    assert (north.labels, north.counts.women[0]) == ({"District": "Nord"}, 3000)
    assert south.labels == {"District": "Sud é"}
    assert_is_gilbert(south)


def test_several_tables_without_by_suggest_it(write):
    with pytest.raises(InputError, match=r"cell B9.*--by 'District'"):
        read_table(districts(write))


def test_a_district_that_stops_short_of_the_others_is_an_error(write):
    with pytest.raises(InputError, match="45-49 is missing in 'Sud é'"):
        read_table(districts(write, south=ROWS[:6]), by=["district"])


def test_xlsx_names_its_sheet_and_cell(tmp_path):
    path = xlsx(tmp_path / "a.xlsx", Notes=[["Read me"]], Data=[["Title"], [], HEADER, *ROWS])
    assert_is_gilbert(read_table(path).tables[0])
    xlsx(path, Data=[["Title"], [], HEADER, *changed(1, 2, True)])
    with pytest.raises(InputError, match="sheet 'Data', cell C5"):
        read_table(path)


def test_of_two_sheets_with_tables_one_must_be_chosen(tmp_path):
    path = xlsx(tmp_path / "a.xlsx", One=[HEADER, *changed(0, 1, 99)], Two=[HEADER, *ROWS])
    with pytest.raises(InputError, match="--sheet"):
        read_table(path)
    assert_is_gilbert(read_table(path, sheet="two").tables[0])


@pytest.mark.parametrize(
    "value",
    [
        *("1973-12-08", "8 December 1973", "Dec 8th, 1973", "08-DEC-1973", "1973/12/8"),
        *(
            "1973-12-08T00:00:00",
            date(1973, 12, 8),
            datetime(1973, 12, 8),
            "1973,9356",
            "1.973,9356",
            "1.9739356E+03",
            27006,
            1973.9356,
        ),
    ],
)
def test_dates(value):
    assert read_date("--date", value).year == pytest.approx(1973 + 341.5 / 365, abs=1e-4)


@pytest.mark.parametrize(
    "value", ["08/12/1973", "1973-02-30", "8/12/73", "soon", "197312", "0973.5"]
)
def test_dates_that_are_unclear_or_impossible_are_refused(value):
    with pytest.raises(InputError, match="Write it as 1973-12-08"):
        read_date("--date", value)


def test_the_date_option_replaces_one_date_and_picks_among_several(write):
    replaced = example_dataset("costa-rica", Reading(date="1980"))
    assert replaced.tables[0].date == 1980
    assert "start of that year" in replaced.warnings[0]
    assert "replaces 1973.37" in replaced.warnings[1]
    picked = example_dataset("gilbert-ellice", Reading(date="1973.9"))
    assert_is_gilbert(*picked.tables)
    assert "left out the rows dated 1968.93" in picked.warnings[0]
    with pytest.raises(InputError, match="several censuses"):
        example_dataset("gilbert-ellice", Reading(date="1970.5"))


def test_boys_and_girls_add_up_to_the_published_total():
    assert [table.sex for table in read_example("panama-by-sex").tables] == ["male", "female"]
    (added,) = example_dataset("panama-by-sex", Reading(sex="both")).tables
    for name in ("women", "children_born", "children_dead"):
        both = getattr(read_example("panama").tables[0].counts, name)
        np.testing.assert_array_equal(getattr(added.counts, name), both)


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_are_dated_and_read_without_doubts(name):
    dataset = read_example(name)
    assert dataset.warnings == ()
    assert all(table.date for table in dataset.tables)


@pytest.mark.parametrize(
    ("name", "totals"),
    [("colombia", [5378, 14415, 1830]), ("colombia-household", [12914, 34161, 4423])],
)
def test_colombia_adds_up_to_somozas_totals(name, totals):
    c = read_example(name).tables[0].counts
    assert [c.women.sum(), c.children_born.sum(), c.children_dead.sum()] == totals


def test_a_standard_file(write):
    rows = list(enumerate([100_000, 90_000, 88_000, 87_000, 86_500, 80_000]))
    assert read_standard(write(csv_text(rows, ["age", "lx"]))).odds[5] == pytest.approx(9 / 4)
    swapped = "National table\n" + csv_text([row[::-1] for row in rows], ["LX", "Age"])
    assert read_standard(write(swapped)).odds[5] == pytest.approx(9 / 4)
    with pytest.raises(InputError, match="ages must start 0, 1, 2"):
        read_standard(write(csv_text(rows[1:], ["age", "lx"])))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged") / "census.csv"


@given(at=st.integers(0, len(csv_text())), junk=st.binary(max_size=8) | st.text().map(str.encode))
def test_a_damaged_file_reads_or_raises_an_input_error(scratch, at, junk):
    whole = csv_text().encode()
    scratch.write_bytes(whole[:at] + junk + whole[at:])
    try:
        assert len(read_table(scratch).tables) == 1
    except InputError as error:
        assert "census.csv" in str(error)
        assert str(error).isprintable()


@pytest.mark.parametrize(("values", "role"), [((2010, 2020), "date"), (("Boys", "Girls"), "sex")])
def test_dates_and_sexes_under_other_headers_are_not_passed_off_as_labels(write, values, role):
    path = write(csv_text([[value, *row] for value in values for row in ROWS], ["x", *HEADER]))
    with pytest.raises(InputError, match=f"--column {role}=x"):
        read_table(path)
    assert f"--column {role}=x" in read_table(path, by=["x"]).warnings[0]
    assert len({getattr(t, role) for t in read_table(path, columns={role: "x"}).tables}) == 2


@pytest.mark.parametrize("text", ["2020", "2020.10", "2010-11", "27006"])
def test_dates_that_could_mean_something_else_say_how_they_were_read(text):
    assert "was read as" in read_date("--date", text).note


def test_a_summary_table_loads_no_reader_of_records(write):
    script = (
        "import sys; from childmort.inputs import read_table; "
        "read_table(sys.argv[1]); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, write(csv_text())]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "childmort.inputs.summary.tables" in loaded
    unwanted = "histories women stored sheets stata_spss parquet queries duckdb study pydantic"
    assert not [name for name in loaded if name.rpartition(".")[2] in unwanted.split()]


def test_one_column_cannot_hold_the_ages_and_a_count(write):
    path = write(csv_text(header=["Age", "Women", "CEB", "Dead"]))
    with pytest.raises(InputError, match="'Age' cannot hold both age_group and a count"):
        read_table(path, columns={"women": "Age"})


@pytest.mark.parametrize(
    ("surface", "remedy"),
    [
        (Surface(), "give --decimal point."),
        (Arguments(), 'give decimal="point".'),
        (Arguments(settings=["date"]), "store the counts as numbers."),
    ],
)
def test_a_remedy_is_one_that_the_user_has(write, surface, remedy):
    rows = [[age, "2.980", 900, 800] for age, *_ in ROWS]
    with worded_for(surface):
        warning = read_table(write(csv_text(rows))).warnings[0]
    assert warning.endswith(remedy)
