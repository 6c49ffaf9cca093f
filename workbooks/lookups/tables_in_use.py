"""The model life tables of the chosen families and sex, fetched from the published sheets."""

from dataclasses import dataclass

from ...calc.lifetables.models import AGES, BOYS_PER_GIRL, BOYS_SHARE, UN_RADIX, model_tables
from ...words.text import Text
from ..forms.settings import ModelChoice
from ..xlsx import styles
from ..xlsx.sheet import Choice, Ref, Sheet, Value, given
from .published import Published

_HEADERS = (Text("Row"), Text("Level"), "e0", *(f"q({x})" for x in AGES))
_UN_TOP = 34


@dataclass(frozen=True)
class TablesInUse:
    choice: ModelChoice
    published: Published
    level: Ref | None
    e0: Ref
    qx: Ref
    """It has a column for each of the seven ages."""


def _line(
    sheet: Sheet,
    row: int,
    label: str,
    formula: str,
    value: Value,
    style: styles.Style = styles.VALUE,
) -> Ref:
    sheet.put(row, 1, label, styles.LABEL, span=4)
    return sheet.formula(row, 5, formula, value, style)


def _numbered_rows(sheet: Sheet, top: int, count: int) -> list[Ref]:
    sheet.headers(top - 1, _HEADERS)
    return [sheet.put(top + i, 1, i + 1, styles.LABEL) for i in range(count)]


def write_coale_demeny(sheet: Sheet, choice: ModelChoice, published: Published) -> TablesInUse:
    family, sex = choice.family_now, choice.sex_now
    block = published.coale_demeny
    tables = model_tables(family, sex)
    note = Text("The family and the sex chosen on the input sheet.")
    sheet.begin(Text("Life tables in use"), note, [10] * len(_HEADERS))
    sheet.put(4, 1, "Coale-Demeny", styles.SECTION)
    formula = block.first_row_formula(f'{choice.family}&" "&{choice.sex}')
    label = Text("First row of the family and sex")
    first = _line(sheet, 5, label, formula, block.first_row(family, sex))
    numbers = _numbered_rows(sheet, 7, len(tables.e0))
    formats = ["0", "0.0", *["0.00000"] * len(AGES)]
    for i, number in enumerate(numbers):
        for j, value in enumerate([tables.level[i], tables.e0[i], *tables.qx[i]]):
            formula = given([first], f"INDEX({block.column(_HEADERS[j + 1])},{first}+{number}-1)")
            sheet.formula(number.row, 2 + j, formula, value, styles.VALUE.showing(formats[j]))
    cells = numbers[0].to(numbers[-1].cell(0, len(_HEADERS) - 1))
    return TablesInUse(
        choice, published, level=cells.column_at(1), e0=cells.column_at(2), qx=_qx(numbers)
    )


def write_united_nations(sheet: Sheet, choice: ModelChoice, published: Published) -> TablesInUse:
    """Write the United Nations' tables below those of Coale and Demeny."""
    family, sex = choice.family_now, choice.sex_now
    block = published.united_nations
    tables = model_tables(family, sex)
    sheet.new_page(_UN_TOP - 1)
    title = Text(
        "United Nations: they have no levels, and weigh boys {boys:g} to 1", boys=BOYS_PER_GIRL
    )
    sheet.put(_UN_TOP - 1, 1, title, styles.SECTION)

    def first_row_of(one_sex: str, row: int, label: Text) -> Ref:
        formula = block.first_row_formula(f'{choice.family}&" "&{sheet.literal(Choice(one_sex))}')
        value = block.first_row(family, one_sex)
        return _line(sheet, row, label, formula, value)

    boys = first_row_of("male", _UN_TOP, Text("First row of the family, boys"))
    girls = first_row_of("female", _UN_TOP + 1, Text("First row of the family, girls"))
    both = f"{BOYS_PER_GIRL}/(1+{BOYS_PER_GIRL})"
    are_boys, are_girls = sheet.holds(choice.sex, "male"), sheet.holds(choice.sex, "female")
    formula = f"IF({are_boys},1,IF({are_girls},0,{both}))"
    look = styles.VALUE.showing("0.0000")
    label = Text("Boys’ share of births")
    share = _line(sheet, _UN_TOP + 2, label, formula, BOYS_SHARE[sex], look)
    numbers = _numbered_rows(sheet, _UN_TOP + 4, len(tables.e0))
    for i, number in enumerate(numbers):
        sheet.put(number.row, 2, None, styles.VALUE)
        formula = given([boys], f"INDEX({block.column('e0')},{boys}+{number}-1)")
        sheet.formula(number.row, 3, formula, tables.e0[i], styles.VALUE.showing("0.0"))
        for j, x in enumerate(AGES):
            survivors = block.column(f"l({x})")
            male = f"INDEX({survivors},{boys}+{number}-1)"
            female = f"INDEX({survivors},{girls}+{number}-1)"
            formula = given([boys, girls], f"1-({share}*{male}+(1-{share})*{female})/{UN_RADIX}")
            sheet.formula(
                number.row, 4 + j, formula, tables.qx[i, j], styles.VALUE.showing("0.00000")
            )
    e0 = numbers[0].to(numbers[-1]).column_at(2)
    return TablesInUse(choice, published, level=None, e0=e0, qx=_qx(numbers))


def _qx(numbers: list[Ref]) -> Ref:
    return numbers[0].cell(0, 3).to(numbers[-1].cell(0, len(_HEADERS) - 1))
