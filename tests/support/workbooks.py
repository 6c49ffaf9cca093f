"""Reading and editing workbooks as a user's spreadsheet program would."""

from openpyxl import load_workbook

YELLOW = "00FFF6CC"


def values(path, formulas=False):
    """By sheet and address: what is not empty, or else the formulas."""
    book = load_workbook(path, read_only=True, data_only=not formulas)
    cells = {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if (cell.data_type == "f" if formulas else cell.value not in (None, ""))
    }
    book.close()
    return cells


def same(one, other):
    numbers = isinstance(one, int | float) and isinstance(other, int | float)
    return abs(one - other) <= 1e-9 if numbers else one == other


def agreeing_formulas(recalculated, expectation, apart_from=()):
    """How many there are. The values stored with a new workbook's formulas are calc's."""
    got, expected, formulas = values(recalculated), values(expectation), values(recalculated, True)
    wrong = [
        (cell, got.get(cell), expected.get(cell), formula)
        for cell, formula in formulas.items()
        if cell not in apart_from and not same(got.get(cell), expected.get(cell))
    ]
    assert not wrong, f"{len(wrong)} formulas differ: {wrong[:4]}"
    return len(formulas)


def yellow(path):
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in load_workbook(path)
        for row in sheet
        for cell in row
        if cell.fill.fgColor.rgb == YELLOW
    }


def edited(source, target, cells):
    """``cells`` are by sheet and address; by address alone, they are on the first sheet."""
    book = load_workbook(source)
    for place, value in cells.items():
        sheet, address = place if isinstance(place, tuple) else (book.sheetnames[0], place)
        book[sheet][address] = value
        if isinstance(value, str):
            book[sheet][address].data_type = "s"
    book.save(target)
    return target


def labelled(cells, sheet, label, nth=0):
    """The values to the right of a label in column A."""
    rows = [a[1:] for (s, a), v in cells.items() if s == sheet and a[0] == "A" and v == label]
    return [v for (s, a), v in cells.items() if s == sheet and a[1:] == rows[nth] and a[0] != "A"]


def numbers(row):
    return [value for value in row if isinstance(value, int | float)]
