"""A cell that holds either a day or a decimal year."""

import math
from datetime import date

from ...inputs import Table
from ...inputs.parsing.dates import DAY_NUMBERS, YEARS
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet

_FIRST_DAY, _LAST_DAY = date(1909, 1, 1), date(2099, 12, 31)


def day_or_year(table: Table) -> date | float | None:
    return table.day if table.day and _FIRST_DAY <= table.day <= _LAST_DAY else table.date


def valid_date(day: Ref) -> str:
    year = f"AND({day}>={YEARS[0]},{day}<={YEARS[1]})"
    number = f"AND({day}>={DAY_NUMBERS[0]},{day}<={DAY_NUMBERS[1]})"
    return f"AND(ISNUMBER({day}),OR({year},{number}))"


def decimal_year_formula(day: Ref | str) -> str:
    decimal = f"YEAR({day})+(DATE(2001,MONTH({day}),DAY({day}))-DATE(2001,1,1)+0.5)/365"
    return f"IF({day}<{DAY_NUMBERS[0]},{day},{decimal})"


def write_decimal_year(sheet: Sheet, row: int, day: Ref, year: float | None) -> Ref:
    sheet.put(row, 1, Text("Census date in decimal years"), styles.LABEL)
    formula = f'IF({valid_date(day)},{decimal_year_formula(day)},"")'
    value = math.nan if year is None else year
    return sheet.formula(row, 2, formula, value, styles.VALUE.showing("0.000"))
