from dataclasses import replace
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from childmort.analysis import analyse
from childmort.inputs import Dataset, InputError, read_example
from childmort.workbooks import write_workbook
from support.libreoffice import convert
from support.tables import GILBERT, HEADER, ROWS, csv_text, dataset


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("layout") / "filled.xlsx"
    write_workbook(analyse(read_example("gilbert-ellice-1973")), path)
    return path


@pytest.fixture(scope="module")
def book(path):
    return load_workbook(path)


def test_format_1_keeps_its_input_cells(book):
    sheet = book["Input"]
    assert book.defined_names["childmort_format"].value == "1"
    settings = [sheet[f"B{row}"].value for row in (4, 6, 7, 8, 9, 10, 11)]
    assert settings == [
        "Gilbert and Ellice Islands",
        "both",
        "west",
        "general",
        "interpolate",
        None,
        "no",
    ]
    assert [cell.value for cell in sheet[22][:4]] == ["45-49", 1230, 7592, 5685]


def test_inputs_and_only_inputs_stand_out_and_are_validated(book):
    sheet = book["Input"]
    yellow = {c.coordinate for row in sheet for c in row if c.fill.fgColor.rgb == "00FFF6CC"}
    rules = [rule for rule in sheet.data_validations.dataValidation if rule.showErrorMessage]
    assert yellow == {f"B{r}" for r in range(4, 13)} | {
        f"{c}{r}" for c in "BCD" for r in range(16, 28)
    }
    assert all(any(cell in rule for rule in rules) for cell in yellow - {"B4"})
    assert '"west,north,south,east"' in [rule.formula1 for rule in rules if "B7" in rule]


def test_the_live_sheets_hold_no_typed_results(book):
    methods = "Feeney 1976", "Trussell", "Palloni-Heligman", "Feeney 1980", "Maternal age cohort"
    for name in ("Results", *methods, "Chart data"):
        rows = [row for row in book[name] if row[0].value != "Age of child, x"]
        assert not [c for row in rows for c in row if isinstance(c.value, int | float)]


def test_a_blank_workbook_has_no_errors(tmp_path):
    write_workbook(None, tmp_path / "blank.xlsx")
    blank = load_workbook(tmp_path / "blank.xlsx", data_only=True)
    assert not [c for sheet in blank for row in sheet for c in row if c.data_type == "e"]
    assert "Feeney 1980" in blank.sheetnames
    assert blank["Input"]["B13"].value == "No results yet: type the counts."


def test_charts_are_native_and_carry_their_points(path, book):
    infant, under_five = book["Results"]._charts
    assert len(infant.series) == len(under_five.series) == 5
    points = [float(point.v) for point in infant.series[0].yVal.numRef.numCache.pt]
    assert points == pytest.approx([88, 86, 100, 115, 128, 128], abs=1.5)
    assert not [name for name in ZipFile(path).namelist() if "vba" in name or "media" in name]


def test_each_sheet_prints_on_one_pages_width(path, book, tmp_path):
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToWidth == 1
    (pdf,) = convert([path], tmp_path, "pdf")
    pages = [page.extract_text() for page in PdfReader(pdf).pages]
    for name in book.sheetnames[:6]:
        assert sum(f"{name}, page" in page for page in pages) == 1
    assert not [page for page in pages if "###" in page]


def test_a_label_that_looks_like_a_formula_stays_text(tmp_path):
    write_workbook(analyse(dataset(GILBERT, labels={"a": "=1+1 <&>\x07"})), tmp_path / "a.xlsx")
    cell = load_workbook(tmp_path / "a.xlsx")["Input"]["B4"]
    assert (cell.value, cell.data_type, cell.quotePrefix) == ("=1+1 <&>", "s", True)


def test_too_many_tables_are_refused(tmp_path):
    (table,) = dataset(GILBERT).tables
    tables = tuple(replace(table, labels={"n": str(n)}) for n in range(101))
    with pytest.raises(InputError, match="101 tables"):
        write_workbook(analyse(Dataset(tables=tables)), tmp_path / "a.xlsx")


def test_a_long_name_of_a_district_has_room_in_the_summary(run, write, tmp_path):
    name = "PROV. CONSTITUCIONAL DEL CALLAO"
    rows = [[district, *row] for district in (name, "ICA") for row in ROWS]
    path = write(csv_text(rows, ["district", *HEADER]))
    assert run("workbook", path, "--by", "district", "--kind", "districts", "-o", "d.xlsx")[0] == 0
    summary = load_workbook(tmp_path / "d.xlsx")["Summary"]
    assert summary.column_dimensions["A"].width > len(name)
