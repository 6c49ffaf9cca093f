"""The workbook that shows whether the add-in works.

Its formulas carry no stored values, which would say that all is well before anything had run.
"""

from collections.abc import Callable
from dataclasses import replace

from ..words.text import Text
from ..workbooks.xlsx import styles
from ..workbooks.xlsx.book import Book
from ..workbooks.xlsx.sheet import Ref, Sheet
from .examples import DATA, EXAMPLES, Example
from .functions import FUNCTIONS
from .results import Result

ALL_WELL = Text("All {count} functions work.", count=len(EXAMPLES))
VERDICT_ROW, FIRST_ROW, RESULT_COLUMN = 4, 7, 3

_ADVICE = Text("Run: childmort addin doctor")
_NUMBER = styles.VALUE.showing("0.0000")


def demonstration(stored_name: Callable[[str], str] = str, advice: str = _ADVICE) -> bytes:
    """``stored_name`` gives a function's name as the spreadsheet program writes it in a file."""
    book = Book()
    check, tables, data = map(book.sheet, (Text("Check"), Text("Tables"), Text("Data")))
    _check(check, stored_name, advice)
    _tables(tables, stored_name)
    _data(data)
    return book.content()


def _check(sheet: Sheet, stored_name: Callable[[str], str], advice: str) -> None:
    sheet.begin(
        Text("childmort: does the add-in work?"),
        Text(
            "Each result comes from the add-in, and each expected value from the same calculation "
            "in Python. For a table function, one cell is compared; the sheet Tables shows them "
            "whole. If the results are empty, enable editing and recalculate."
        ),
        [72, 22, 13, 13, 14],
    )
    sheet.headers(
        FIRST_ROW - 1,
        [Text("Formula"), Text("Cell"), Text("Result"), Text("Expected value"), Text("Check")],
        left=(1, 2),
    )
    broken, wrong = sheet.literal(Text("Not working")), sheet.literal(Text("Wrong"))
    for row, example in enumerate(EXAMPLES, FIRST_ROW):
        cells = example.result()
        formula = example.formula(stored_name(example.name))
        column = cells[0].index(example.column) if example.column else 0
        if example.column:
            formula = f"INDEX({formula},{example.row + 1},{column + 1})"
        sheet.put(row, 1, f"={example.formula()}", styles.LABEL)
        place = (
            Text("{column}, row {row}", column=example.column, row=example.row)
            if example.column
            else ""
        )
        sheet.put(row, 2, place, styles.HINT)
        got = sheet.formula(row, RESULT_COLUMN, formula, None, _NUMBER)
        wanted = sheet.put(row, 4, cells[example.row][column], _NUMBER)
        same = f"IFERROR(ABS({got}-{wanted})<0.000001,{got}={wanted})"
        formula = f'IF(ISERROR({got}),{broken},IF({same},"OK",{wrong}))'
        sheet.formula(row, 5, formula, None, replace(styles.STATUS, align="right", lines="under"))
    checks = Ref(sheet.name, FIRST_ROW, 5, len(EXAMPLES))
    sheet.red_if(checks, f'{checks.cell(0)}<>"OK"')
    failing = f'{len(EXAMPLES)}-COUNTIF({checks},"OK")'
    all_well = sheet.literal(ALL_WELL)
    not_well = sheet.literal(Text(" functions do not work. {advice}", advice=advice))
    formula = f"IF({failing}=0,{all_well},({failing})&{not_well})"
    verdict = sheet.formula(VERDICT_ROW, 1, formula, None, replace(styles.STATUS, size=13), span=5)
    sheet.red_if(verdict, f"{verdict}<>{all_well}")


def _tables(sheet: Sheet, stored_name: Callable[[str], str]) -> None:
    sheet.begin(
        Text("The table functions"),
        Text(
            "Rates are probabilities. Where a result does not spill by itself, enter the formula "
            "with Ctrl+Shift+Enter."
        ),
        [17] * 13,
        landscape=True,
    )
    row = 4
    for example in EXAMPLES:
        if example.column:
            row = _table(sheet, row, example, stored_name(example.name)) + 2


def _table(sheet: Sheet, top: int, example: Example, stored_name: str) -> int:
    sheet.put(top, 1, f"={example.formula()}", styles.SECTION)
    sheet.put(top + 1, 1, FUNCTIONS[example.name].help, replace(styles.NOTE, wrap=False))
    cells = example.result()
    write_array_formula(sheet, Ref(sheet.name, top + 2, 1), example.formula(stored_name), cells)
    return top + 1 + len(cells)


def write_array_formula(sheet: Sheet, corner: Ref, formula: str, cells: Result) -> None:
    """``cells`` are what the formula will give. They set its size and its formats."""
    top = corner.row
    for column, (header, *values) in enumerate(zip(*cells, strict=True), corner.column):
        numbers = [value for value in values if not isinstance(value, str)]
        places = "0.0" if max(numbers, default=0) > 20 or "years" in str(header) else "0.0000"
        shown = places if any(number % 1 for number in numbers) else "0"
        look = styles.VALUE.showing(shown) if numbers else styles.LABEL
        sheet.put(top, column, None, styles.HEADER if numbers else styles.HEADER_LEFT)
        for row in range(top + 1, top + len(cells)):
            sheet.put(row, column, None, look)
    block = replace(corner, rows=len(cells), columns=len(cells[0]))
    starts_with_words = all(isinstance(row[0], str) for row in cells[1:])
    sheet.array_formula(block, formula, styles.HEADER_LEFT if starts_with_words else styles.HEADER)


def _data(sheet: Sheet) -> None:
    ranges = {name: (source, cells()) for name, (source, cells) in DATA.items()}
    widths = [
        width
        for _, cells in ranges.values()
        for width in (*(max(13, len(str(header)) + 3) for header in cells[0]), 3)
    ]
    sheet.begin(Text("The ranges that the examples name"), "", widths, landscape=True)
    left = 1
    for name, (source, cells) in ranges.items():
        sheet.put(3, left, name, styles.SECTION)
        sheet.put(4, left, source, replace(styles.NOTE, wrap=False))
        for row, values in enumerate(cells, 5):
            for column, value in enumerate(values, left):
                assert value is None or isinstance(value, str | int | float)
                sheet.put(row, column, value, styles.HEADER if row == 5 else styles.VALUE)
        sheet.define(name, Ref(sheet.name, 5, left, len(cells), len(cells[0])))
        left += len(cells[0]) + 1
    sheet.ws.print_area = Ref(sheet.name, 1, 1, 14, 12).address
