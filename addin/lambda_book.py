"""The workbook that holds the LAMBDA functions, with both work forms made of them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from openpyxl.workbook.defined_name import DefinedName

from .. import calc
from ..calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ..inputs import read_example
from ..words.text import Text
from ..workbooks.xlsx import styles
from ..workbooks.xlsx.book import Book
from ..workbooks.xlsx.sheet import Ref, Sheet, Value
from .functions import FUNCTIONS
from .lambdas import lambdas

_TOP = 13
_HEADERS = (
    Text("Age group"),
    Text("Women"),
    Text("Children born"),
    Text("Children surviving"),
    Text("Mean parity"),
    Text("Proportion dead"),
    Text("Feeney: q(1)"),
    Text("Years prior"),
    Text("Date"),
    Text("Trussell: k"),
    "x",
    "q(x)",
    "t",
    Text("Date"),
)


def lambda_book() -> bytes:
    book = Book()
    formulas = lambdas()
    _forms(book.sheet(Text("Work forms")))
    _list(book.sheet(Text("Functions")), list(formulas))
    for name, formula in formulas.items():
        named = DefinedName(name, comment=FUNCTIONS[name].help, attr_text=formula)
        book.workbook.defined_names.add(named)
    return book.content()


def _forms(sheet: Sheet) -> None:
    sheet.begin(
        Text("Feeney’s and Trussell’s methods, in LAMBDA functions"),
        Text(
            "This needs Excel 2024 or Microsoft 365, and no macro or Python. The yellow cells hold "
            "the 1973 census of the Gilbert and Ellice Islands (Feeney 1976, table 1): type over "
            "them. Rates are probabilities. These steps carry no flags, and the estimate for ages "
            "15-19 should not be quoted."
        ),
        [26, 15, *[11.5] * 12],
        landscape=True,
    )
    table = read_example("gilbert-ellice-1973").tables[0]
    counts = table.counts
    date = table.date or 0
    feeney = calc.feeney_worksheet(counts, date=date)
    trussell = calc.trussell(counts, date=date)
    sheet.headers(_TOP - 1, _HEADERS)
    sheet.ws.row_dimensions[_TOP - 1].height = 30
    groups = range(CHILDBEARING_GROUPS)

    def column(
        number: int, formula: Callable[[int], str], values: np.ndarray, shown: str, first: int = 0
    ) -> list[Ref]:
        look = styles.VALUE.showing(shown)
        cells = [sheet.put(_TOP + i, number, None, look) for i in groups]
        for i in groups[first:]:
            sheet.formula(_TOP + i, number, formula(i), values[i], look)
        return cells

    def line(row: int, label: str, formula: str, value: Value, shown: str) -> Ref:
        sheet.put(row, 1, label, styles.LABEL)
        return sheet.formula(row, 2, formula, value, styles.VALUE.showing(shown))

    def typed(number: int, values: np.ndarray) -> list[Ref]:
        look = styles.INPUT.showing("#,##0")
        return [sheet.put(_TOP + i, number, values[i], look) for i in groups]

    ages = [sheet.put(_TOP + i, 1, AGE_GROUPS[i], styles.LABEL) for i in groups]
    women = typed(2, counts.women)
    born = typed(3, counts.children_born)
    alive = typed(4, counts.children_born - counts.children_dead)
    sheet.put(4, 1, Text("Census date"), styles.LABEL)
    day = sheet.put(4, 2, table.day, styles.INPUT.showing(styles.DAY_OR_YEAR))
    sheet.put(5, 1, Text("Coale-Demeny family"), styles.LABEL)
    family = sheet.put(5, 2, trussell.family, styles.INPUT)
    parity = column(5, lambda i: f"{born[i]}/{women[i]}", counts.mean_parity, "0.000")
    dead = column(6, lambda i: f"1-{alive[i]}/{born[i]}", counts.proportion_dead, "0.0000")
    year = line(7, Text("Date in decimal years"), f"CM_DECIMAL_DATE({day})", date, "0.00")
    formula = f"CM_MEAN_AGE({parity[0].to(parity[4])})"
    mean_age = line(8, Text("Mean age at childbearing"), formula, feeney.mean_age, "0.0")
    first_ratio, second_ratio = (
        line(9 + i, f"P{i + 1}/P{i + 2}", f"{parity[i]}/{parity[i + 1]}", value, "0.0000")
        for i, value in enumerate(trussell.parity_ratios)
    )

    def by_feeney(name: str) -> Callable[[int], str]:
        return lambda i: f"{name}({ages[i]},{mean_age},{dead[i]})"

    def by_trussell(name: str) -> Callable[[int], str]:
        return lambda i: f"{name}({ages[i]},{first_ratio},{second_ratio},{family})"

    column(7, by_feeney("CM_FEENEY_RATE"), feeney.q1, "0.0000", first=1)
    prior = column(8, by_feeney("CM_FEENEY_YEARS"), feeney.years_before, "0.0", first=1)
    column(9, lambda i: f"{year}-{prior[i]}", feeney.date, "0.0", first=1)
    k = column(10, by_trussell("CM_TRUSSELL_K"), trussell.multiplier, "0.0000")
    for i in groups:
        sheet.put(_TOP + i, 11, trussell.x[i], styles.VALUE)
    column(12, lambda i: f"{k[i]}*{dead[i]}", trussell.qx, "0.0000")
    t = column(13, by_trussell("CM_TRUSSELL_T"), trussell.years_before, "0.0")
    column(14, lambda i: f"{year}-{t[i]}", trussell.date, "0.0")


def _list(sheet: Sheet, names: Sequence[str]) -> None:
    sheet.begin(
        Text("The functions"),
        Text(
            "To use them in another workbook, copy this sheet into it (Move or Copy, on the "
            "sheet’s tab). Each holds its own coefficients: Feeney’s Displays 1 and 2 (1976), and "
            "Trussell’s from the United Nations’ Manual X (1983), tables 47 and 48."
        ),
        [24, 90],
    )
    row = 4
    for name in names:
        declared = FUNCTIONS[name]
        sheet.put(row, 1, declared.signature, styles.SECTION)
        sheet.put(row + 1, 1, declared.help, replace(styles.LABEL, lines="none"))
        row += 2
        for argument in declared.arguments:
            sheet.put(row, 1, argument, styles.HINT)
            sheet.put(row, 2, declared.help_for(argument), styles.HINT)
            row += 1
        row += 1
