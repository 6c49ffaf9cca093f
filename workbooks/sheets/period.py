"""Somoza's (1980) appendix II: mortality up to age 2 in a period of calendar years."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from babel.dates import get_month_names

from ...analysis.cautions import direct_cautions
from ...calc import Flag
from ...calc.arrays import Floats
from ...calc.direct.forms import PERIOD_AGES, period_table
from ...calc.direct.probabilities import SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ...inputs.parsing.dates import YEARS
from ...words.text import Text
from ..forms.settings import OK, Form, checked, red_unless_ok
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given
from .cohort import sample_flags
from .results import write_cautions

_SEGMENTS = list(pairwise(map(int, PERIOD_AGES)))
_TYPED = (
    Text("Age at death, in months"),
    Text("Born in, and counted whole"),
    Text("Their deaths at that age"),
    Text("Their births"),
    Text("Born in, and counted as half"),
    Text("Their deaths at that age"),
    Text("Their births"),
    Text("Check"),
)
_FOUND = (
    Text("To age, in months"),
    Text("Flags"),
    Text("Deaths"),
    Text("Corresponding births"),
    Text("Their quotient, d"),
    Text("Dying by that age, per 1,000"),
)
_COLUMNS = (3, 4, 6, 7)
"""The columns that are typed: the deaths and births counted whole, and those counted as half."""
_FIRST_YEAR, _LAST_YEAR = 0, 1
_FLAGS = Flag.SMALL_SAMPLE | Flag.VERY_SMALL_SAMPLE | Flag.NO_EXPOSURE


@dataclass(frozen=True)
class Period:
    first: int
    last: int
    survey: float


@dataclass(frozen=True)
class _Month:
    """The month that lies ``shift`` months after January of the period's first or last year."""

    year: int
    """Either ``_FIRST_YEAR`` or ``_LAST_YEAR``."""
    shift: int

    def name(self, sheet: Sheet) -> str:
        return get_month_names("abbreviated", locale=sheet.wording.code)[self.shift % 12 + 1]

    def formula(self, sheet: Sheet, first: Ref, last: Ref) -> str:
        year = first if self.year == _FIRST_YEAR else last
        return f'"{self.name(sheet)} "&({year}{self.shift // 12:+})'

    def text(self, sheet: Sheet, period: Period) -> str:
        year = period.first if self.year == _FIRST_YEAR else period.last
        return f"{self.name(sheet)} {year + self.shift // 12}"


def write_period(sheet: Sheet, name: str, period: Period | None, counts: Floats) -> None:
    sheet.begin(
        Text("Period life table (Somoza 1980, appendix II)"),
        Text(
            "Type the years, and the sheet tells which births to count for each age. Those who "
            "live that age partly outside the period count as half. Births include the children "
            "who have died. Infant mortality is in the row that ends at 12 months. Long before the "
            "survey, the women interviewed were all young, and their children do not stand for "
            "all."
        ),
        [24, 26, 14, 16, 50, 17, 13, 26],
        landscape=True,
    )
    form = Form(sheet, span=4)
    form.population(name)

    def year_setting(name: str, label: str, value: float | None, hint: str = "") -> Ref:
        return form.number(name, label, value, YEARS, hint, kind=Text("a year"))

    first = year_setting("first_year", Text("First year of the period"), period and period.first)
    hint = Text("Somoza takes five years.")
    last = year_setting("last_year", Text("Its last year"), period and period.last, hint)
    hint = Text("A decimal year, such as {year:1}.", year=1976.5)
    survey = year_setting("survey_year", Text("Date of the survey"), period and period.survey, hint)
    sheet.show_as(survey, "0.0")
    whole = f"AND({last}>={first},{first}=INT({first}),{last}=INT({last}))"
    whole = f"IF(COUNT({first},{last})=2,{whole},FALSE)"
    typed = _typed(form, first, last, dated=whole, period=period, counts=counts)
    begun = f"COUNTA({typed[0]},{typed[1]})>0"
    form.fault(
        f"AND({begun},NOT({whole}))", Text("give the first and the last year, as whole years")
    )
    late = f"IF(COUNT({last},{survey})=2,{survey}<{last}+2,TRUE)"
    form.fault(f"AND({begun},{late})", Text("the survey must be a year or more after the period"))
    _steps(sheet, typed, form.status(typed, period is None), counts)


def _cohorts(
    sheet: Sheet, first: Ref, last: Ref, period: Period | None, spans: list[tuple[_Month, _Month]]
) -> tuple[str, str]:
    """Return a formula that names these spans of months of birth, and its value."""
    to, and_ = sheet.say(Text(" to ")), sheet.say(Text(", and "))
    formulas, values = [], []
    for start, end in spans:
        months = [start] if start == end else [start, end]
        formulas.append(f'&"{to}"&'.join(month.formula(sheet, first, last) for month in months))
        if period:
            values.append(to.join(month.text(sheet, period) for month in months))
    return f'&"{and_}"&'.join(formulas), and_.join(values)


def _typed(
    form: Form, first: Ref, last: Ref, dated: str, period: Period | None, counts: Floats
) -> list[Ref]:
    """Write and return two blocks: the cohorts counted whole, and those counted as half."""
    sheet, top = form.sheet, form.status_row + 3
    sheet.headers(top - 1, _TYPED, left=(1, 2, 5, 8))
    sheet.ws.row_dimensions[top - 1].height = 30
    none = sheet.literal(Text("No births"))
    blocks = [Ref(sheet.name, top, column, len(_SEGMENTS), 2) for column in _COLUMNS[::2]]
    for row, ((age_from, age_to), values) in enumerate(zip(_SEGMENTS, counts.T, strict=True), top):
        sheet.put(
            row, 1, Text("{first} to under {last}", first=age_from, last=age_to), styles.LABEL
        )
        whole_spans = [(_Month(_FIRST_YEAR, -age_from), _Month(_LAST_YEAR, 11 - age_to))]
        half_spans = [
            (_Month(_FIRST_YEAR, -age_to), _Month(_FIRST_YEAR, -age_from - 1)),
            (_Month(_LAST_YEAR, 12 - age_to), _Month(_LAST_YEAR, 11 - age_from)),
        ]
        long_enough = f"AND({dated},N({last})-N({first})>={(age_to - age_from) // 12})"
        for column, spans, needs in ((2, whole_spans, long_enough), (5, half_spans, dated)):
            named, value = _cohorts(sheet, first, last, period, spans)
            formula = f'IF({dated},IF({needs},{named},{none}),"")'
            sheet.formula(row, column, formula, value, styles.LABEL)
        dead, born, half_dead, half_born = (
            sheet.put(row, column, value, styles.INPUT.showing("#,##0"))
            for column, value in zip(_COLUMNS, values, strict=True)
        )
        row_cells = f"{dead.to(born)},{half_dead.to(half_born)}"
        rules = [
            (f"COUNT({row_cells})<4", Text("Type four numbers")),
            (f"MIN({row_cells})<0", Text("A count is negative")),
            (f"OR({dead}>{born},{half_dead}>{half_born})", Text("More deaths than births")),
        ]
        formula = checked(
            sheet,
            f"{blocks[0]},{blocks[1]}",
            rules,
            blocks[0].cell(-1),
            [dead, born, half_dead, half_born],
        )
        sheet.formula(row, 8, formula, OK if period else "", styles.LABEL)
    checks = Ref(sheet.name, top, 8, len(_SEGMENTS))
    for block in blocks:
        sheet.counts_only(block)
    red_unless_ok(sheet, checks)
    form.checked_by(checks)
    return blocks


def _steps(sheet: Sheet, typed: list[Ref], status: Ref, counts: Floats) -> None:
    table = period_table(counts)
    whole, half = typed
    top = whole.row + len(_SEGMENTS) + 2
    sheet.headers(top - 1, _FOUND, left=(1, 2))
    sheet.ws.row_dimensions[top - 1].height = 43
    fewest = np.minimum.accumulate(table.births)
    one_place = styles.VALUE.showing("#,##0.0")

    def total(segment: int, column: int) -> str:
        return (
            f'IF({status}="{OK}",{whole.cell(segment, column)}+{half.cell(segment, column)}/2,"")'
        )

    for i, (_, age) in enumerate(_SEGMENTS):
        row = top + i
        sheet.put(row, 1, age, replace(styles.VALUE, align="left"))
        deaths = sheet.formula(row, 3, total(i, 0), table.deaths[i], one_place)
        births = sheet.formula(row, 4, total(i, 1), table.births[i], one_place)
        formula = given([births], f"{deaths}/{births}", f"{births}>0")
        dying = sheet.formula(row, 5, formula, table.dying[i], styles.VALUE.showing("0.0000"))
        so_far = dying.cell(-i).to(dying)
        formula = f'IF(AND(COUNT({so_far})={i + 1},SUM({so_far})<=1),1000*SUM({so_far}),"")'
        q = sheet.formula(row, 6, formula, 1000 * table.q[i], styles.RESULT.showing("0.0"))
        small = sample_flags(f"MIN({births.cell(-i).to(births)})")
        formula = given([births], f'IF(ISNUMBER({q}),TRIM({small}),"no-exposure")')
        sheet.formula(row, 2, formula, _flag(fewest[i], table.q[i]), styles.HINT)
    write_cautions(sheet, top + len(_SEGMENTS) + 1, direct_cautions(_FLAGS))


def _flag(births: float, q: float) -> str:
    if np.isnan(q):
        return "" if np.isnan(births) else "no-exposure"
    if births < VERY_SMALL_SAMPLE:
        return "very-small-sample"
    return "small-sample" if births < SMALL_SAMPLE else ""
