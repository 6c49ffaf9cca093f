"""Somoza's (1980) appendix II: mortality up to age 2 in a period of calendar years."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...analysis.cautions import direct_cautions
from ...calc import Flag
from ...calc.arrays import Floats
from ...calc.direct.forms import PERIOD_AGES, period_table
from ...calc.direct.probabilities import SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ...inputs.parsing.dates import MONTHS, YEARS
from ..forms.settings import OK, Form, checked, red_unless_ok
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given
from .cohort import sample_flags
from .results import write_cautions

_SEGMENTS = list(pairwise(map(int, PERIOD_AGES)))
_TYPED = ("Age at death, in months", "Born in, and counted whole", "Their deaths at that age")
_TYPED += ("Their births", "Born in, and counted as half", "Their deaths at that age")
_TYPED += ("Their births", "Check")
_FOUND = ("To age, in months", "Flags", "Deaths", "Corresponding births", "Their quotient, d")
_FOUND += ("Dying by that age, per 1,000",)
_COLUMNS = (3, 4, 6, 7)
_FLAGS = Flag.SMALL_SAMPLE | Flag.VERY_SMALL_SAMPLE | Flag.NO_EXPOSURE


@dataclass(frozen=True)
class Period:
    first: int
    last: int
    survey: float


def write_period(sheet: Sheet, name: str, period: Period | None, counts: Floats) -> None:
    sheet.begin(
        "Period life table (Somoza 1980, appendix II)",
        "Type the years, and the sheet tells which births to count for each age. Those who live "
        "that age partly outside the period count as half. Births include the children who have "
        "died. Infant mortality is in the row that ends at 12 months. Long before the survey, the "
        "women interviewed were all young, and their children do not stand for all.",
        [24, 26, 14, 16, 44, 17, 13, 26],
        landscape=True,
    )
    form = Form(sheet, span=4)
    form.population(name)
    first, last, survey = (
        form.number(own, label, period and getattr(period, field), YEARS, hint, "a year")
        for own, label, field, hint in (
            ("first_year", "First year of the period", "first", ""),
            ("last_year", "Its last year", "last", "Somoza takes five years."),
            ("survey_year", "Date of the survey", "survey", "A decimal year, such as 1976.5."),
        )
    )
    sheet.ws[survey.address].number_format = "0.0"
    whole = f"AND({last}>={first},{first}=INT({first}),{last}=INT({last}))"
    whole = f"IF(COUNT({first},{last})=2,{whole},FALSE)"
    typed = _typed(form, first, last, whole, period, counts)
    begun = f"COUNTA({typed[0]},{typed[1]})>0"
    form.fault(f"AND({begun},NOT({whole}))", "give the first and the last year, as whole years")
    late = f"IF(COUNT({last},{survey})=2,{survey}<{last}+2,TRUE)"
    form.fault(f"AND({begun},{late})", "the survey must be a year or more after the period")
    _steps(sheet, typed, form.status(typed, period is None), counts)


def _month(year: int, months: int) -> str:
    return f"{MONTHS[months % 12][:3]} {year + months // 12}"


def _cohorts(
    years: tuple[Ref, Ref], period: Period | None, *spans: tuple[int, int, int, int]
) -> tuple[str, str]:
    """A formula and its value. Each end of a span is one of the years, and a shift in months."""
    formulas, values = [], []
    for one, start, other, end in spans:
        ends = list(dict.fromkeys([(one, start), (other, end)]))
        parts = [f'"{MONTHS[m % 12][:3]} "&({years[y]}{m // 12:+})' for y, m in ends]
        formulas.append('&" to "&'.join(parts))
        if period:
            values.append(" to ".join(_month((period.first, period.last)[y], m) for y, m in ends))
    return '&", and "&'.join(formulas), ", and ".join(values)


def _typed(
    form: Form, first: Ref, last: Ref, dated: str, period: Period | None, counts: Floats
) -> list[Ref]:
    """The blocks of the cohorts counted whole, and of those counted as half."""
    sheet, top = form.sheet, form.status_row + 3
    sheet.headers(top - 1, _TYPED, left=(1, 2, 5, 8))
    sheet.ws.row_dimensions[top - 1].height = 30
    blocks = [Ref(sheet.name, top, column, len(_SEGMENTS), 2) for column in _COLUMNS[::2]]
    for row, ((a, b), values) in enumerate(zip(_SEGMENTS, counts.T, strict=True), top):
        sheet.put(row, 1, f"{a} to under {b}", styles.LABEL)
        spans = {2: [(0, -a, 1, 11 - b)], 5: [(0, -b, 0, -a - 1), (1, 12 - b, 1, 11 - a)]}
        for column, own in spans.items():
            formula, value = _cohorts((first, last), period, *own)
            needs = f"AND({dated},N({last})-N({first})>={(b - a) // 12})" if column == 2 else dated
            sheet.formula(
                row, column, f'IF({dated},IF({needs},{formula},"None"),"")', value, styles.LABEL
            )
        dead, born, half_dead, half_born = (
            sheet.put(row, column, value, styles.INPUT.showing("#,##0"))
            for column, value in zip(_COLUMNS, values, strict=True)
        )
        own = f"{dead.to(born)},{half_dead.to(half_born)}"
        rules = [
            (f"COUNT({own})<4", "Type four numbers"),
            (f"MIN({own})<0", "A count is negative"),
            (f"OR({dead}>{born},{half_dead}>{half_born})", "More deaths than births"),
        ]
        formula = checked(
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
    table, top = period_table(counts), typed[0].row + len(_SEGMENTS) + 2
    sheet.headers(top - 1, _FOUND, left=(1, 2))
    sheet.ws.row_dimensions[top - 1].height = 43
    fewest, one = np.minimum.accumulate(table.births), styles.VALUE.showing("#,##0.0")
    for i, (_, age) in enumerate(_SEGMENTS):
        row = top + i
        sheet.put(row, 1, age, replace(styles.VALUE, align="left"))
        deaths, births = (
            sheet.formula(
                row,
                3 + own,
                f'IF({status}="{OK}",{typed[0].cell(i, own)}+{typed[1].cell(i, own)}/2,"")',
                values[i],
                one,
            )
            for own, values in enumerate((table.deaths, table.births))
        )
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
    return "small-sample" * bool(births < SMALL_SAMPLE)
