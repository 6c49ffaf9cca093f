"""Two small sheets that use the worksheet functions. LibreOffice calculates their results."""

import re

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from childmort.addin.libreoffice.extension import (  # pyright: ignore[reportMissingImports]
    stored_name,
)

# The Gilbert and Ellice Islands, 1973, from Feeney (1976), table 1.
CENSUS = [
    ("Age group", "Women", "Children born", "Children surviving"),
    ("15-19", 2980, 464, 411),
    ("20-24", 2643, 2819, 2516),
    ("25-29", 1871, 4575, 4016),
    ("30-34", 1739, 6935, 5862),
    ("35-39", 1484, 7645, 6191),
    ("40-44", 1296, 7657, 5924),
    ("45-49", 1230, 7592, 5685),
]
TABLE_FORMULA = '=CM_TRUSSELL(A1:D8, B10, "west", , , "date, q1, q5, flags")'
STEPS = [
    ("Census date as a decimal year", '=CM_DECIMAL_DATE("1973-12-08")'),
    ("Multiplier for ages 30-34", '=CM_TRUSSELL_K("30-34", 0.146, 0.436)'),
    ("Years before the census", '=CM_TRUSSELL_T("30-34", 0.146, 0.436)'),
    ("q(5), if 15.47% have died", "=B3 * 0.1547"),
    ("q(1) that matches this q(5)", "=CM_CONVERT_QX(B5, 5, 1)"),
    ("Logit of q(5)", "=CM_LOGIT(B5)"),
]
RESULT_FILL = PatternFill("solid", fgColor="E8F0F7")
BOLD = Font(name="Liberation Sans", bold=True)
PLAIN = Font(name="Liberation Sans")
CODE = Font(name="Liberation Mono")
GRID_LINE = Side("thin", "D0D0D0")
LEFT = Alignment(horizontal="left", vertical="center", indent=1)
RIGHT = Alignment(horizontal="right", vertical="center")


def as_stored(formula: str) -> str:
    """LibreOffice keeps longer names in a file than the ones that people type."""
    return re.sub(r"CM_\w+", lambda name: stored_name(name[0]), formula)


def set_look(sheet: Worksheet, widths: dict[str, int], number_columns: str) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties()
    for letter, width in widths.items():
        sheet.column_dimensions[letter].width = width
    for number, row in enumerate(sheet.iter_rows(), 1):
        sheet.row_dimensions[number].height = 18
        for cell in row:
            cell.font = BOLD if number == 1 else PLAIN
            cell.border = Border(right=GRID_LINE, bottom=GRID_LINE)
            cell.alignment = RIGHT if cell.coordinate[0] in number_columns else LEFT


def show_formula(sheet: Worksheet, address: str, formula: str) -> None:
    """Write it as text, since a printed sheet has no formula bar."""
    sheet[address] = formula
    sheet[address].data_type = "s"
    sheet[address].font = CODE
    sheet[address].alignment = LEFT


def table_function_sheet() -> Workbook:
    book = Workbook()
    sheet = book["Sheet"]
    for row in CENSUS:
        sheet.append(row)
    sheet["A10"], sheet["B10"] = "Census date", 1973.94
    sheet["A12"] = "Formula in F1"
    sheet["F1"] = ArrayFormula("F1:I8", as_stored(TABLE_FORMULA))
    for letter, shown in {"F": "0.0", "G": "0.0000", "H": "0.0000", "I": "General"}.items():
        for [cell] in sheet[f"{letter}1:{letter}8"]:
            cell.number_format = shown
            cell.fill = RESULT_FILL
    widths = {"A": 16, "B": 11, "C": 17, "D": 22, "E": 3, "F": 10, "G": 10, "H": 10, "I": 18}
    set_look(sheet, widths, number_columns="BCDFGH")
    show_formula(sheet, "B12", TABLE_FORMULA)
    sheet.merge_cells("B12:I12")
    return book


def single_cell_sheet() -> Workbook:
    book = Workbook()
    sheet = book["Sheet"]
    sheet.append(["Step", "Result", "Formula in column B"])
    for step, formula in STEPS:
        sheet.append([step, as_stored(formula)])
    set_look(sheet, {"A": 32, "B": 14, "C": 56}, number_columns="B")
    for row, (_, formula) in enumerate(STEPS, 2):
        sheet[f"B{row}"].number_format = "0.0000"
        sheet[f"B{row}"].fill = RESULT_FILL
        show_formula(sheet, f"C{row}", formula)
    return book
