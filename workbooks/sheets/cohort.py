"""Somoza's (1980) appendix I: a life table from the dead and the living by age."""

from collections.abc import Callable, Sequence
from dataclasses import fields

import numpy as np

from ... import calc
from ...analysis.cautions import direct_cautions
from ...calc import Flag
from ...calc.arrays import Floats, padded
from ...calc.direct.probabilities import LEAST_FINISHED, SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ...calc.direct.results import LifeTable
from ...words.text import Text
from ..forms.settings import OK, Form, checked, red_unless_ok
from ..steps.layout import Values
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given
from .results import write_cautions

_HEADERS = (
    Text("From age, in months"),
    Text("Dead, by age at death"),
    Text("Living, by age at the survey"),
    Text("Check"),
    Text("To age, in months"),
    Text("Children who reach the age"),
    Text("Children exposed"),
    Text("Years lived"),
    Text("Death rate, m"),
    Text("Surviving the interval, p"),
    Text("Surviving to its end, l"),
    Text("Dying by its end, per 1,000"),
    Text("Flags"),
)
_ROWS = 12
"""Some rows are spare, so that the user can type finer ages."""
_FLAGS = Flag.SMALL_SAMPLE | Flag.VERY_SMALL_SAMPLE | Flag.NO_EXPOSURE | Flag.NO_DEATHS
_FLAGS |= Flag.UNFINISHED_COHORT


def write_cohort(
    sheet: Sheet, name: str, ages: Sequence[float], dead: Floats, alive: Floats
) -> None:
    sheet.begin(
        Text("Cohort life table (Somoza 1980, appendix I)"),
        Text(
            "Type in the yellow cells. The last row that has counts is open: it holds all who "
            "lived longer, dead or alive. A child who died in an interval, or is still in it, has "
            "lived half of it. With n its length in years, m = deaths / years lived, and p = 1 − "
            "2nm / (2 + nm). Infant mortality is in the row that ends at 12 months, and under-five "
            "mortality at 60."
        ),
        [14, 15, 16, 23, 11, *[14] * 7, 34],
        landscape=True,
    )
    blank = bool(np.isnan(dead).all())
    form = Form(sheet)
    form.population(name)
    rows = max(len(ages) + 1, _ROWS)
    typed = _typed(form, padded(ages, rows), padded(dead, rows), padded(alive, rows))
    status = form.status([typed.column_at(1), typed.column_at(2)], blank)
    if blank:
        nothing = np.full(len(ages) - 1, np.nan)
        table = LifeTable(**{f.name: nothing for f in fields(LifeTable)})  # pyright: ignore
    else:
        table = calc.cohort_rates(ages, dead, alive).life_table
    reached = np.cumsum((dead + alive)[::-1])[::-1]
    ends = np.where(blank, np.nan, ages[1:])
    _steps(sheet, typed, status, ends=ends, reach=reached, table=table)
    write_cautions(sheet, typed.row + typed.rows + 1, direct_cautions(_FLAGS))


def _typed(form: Form, ages: Floats, dead: Floats, alive: Floats) -> Ref:
    sheet, top = form.sheet, form.status_row + 3
    sheet.headers(top - 1, _HEADERS, left=(4, len(_HEADERS)))
    sheet.ws.row_dimensions[top - 1].height = 43
    typed = Ref(sheet.name, top, 1, len(ages), 3)
    for i, values in enumerate(zip(ages, dead, alive, strict=True)):
        age, died, living = (
            sheet.put(top + i, 1 + column, value, styles.INPUT.showing("#,##0"))
            for column, value in enumerate(values)
        )
        earlier = typed.cell(i - 1)
        rules = [
            (f"COUNT({age.to(living)})<3", Text("Type three numbers")),
            (f"MIN({died.to(living)})<0", Text("A count is negative")),
            (f"{age}<>INT({age})", Text("Give whole months")),
            (f"{age}<=N({earlier})", Text("The ages must rise"))
            if i
            else (f"{age}<>0", Text("Start at 0")),
        ]
        # The first two rows are needed once anything is typed, and the others if a later one is.
        first_needed = typed.cell(0, 1) if i < 2 else died
        needed = first_needed.to(typed.cell(len(ages) - 1, 2))
        formula = checked(sheet, needed, rules, typed.cell(-1), [age, died, living])
        sheet.formula(top + i, 4, formula, "" if np.isnan(dead[i]) else OK, styles.LABEL)
    for i, name in enumerate(("age_months", "dead", "alive")):
        sheet.store(name, typed.column_at(i))
    checks = typed.column_at(3)
    sheet.counts_only(typed)
    red_unless_ok(sheet, checks)
    form.checked_by(checks)
    return typed


def _steps(
    sheet: Sheet, typed: Ref, status: Ref, ends: Floats, reach: Floats, table: LifeTable
) -> None:
    closed = range(typed.rows - 1)
    age, dead, alive = ([typed.cell(i, column) for i in range(typed.rows)] for column in range(3))

    def column(
        number: int, formula: Callable[[int], str], values: Values, look: styles.Style
    ) -> list[Ref]:
        sheet.put(typed.row + len(closed), number, None, look)
        by_row = np.ravel(np.array(values)).tolist()[: len(ends)]
        by_row += [""] * len(closed)  # The spare rows show nothing.
        return [sheet.formula(typed.row + i, number, formula(i), by_row[i], look) for i in closed]

    def shown(places: str) -> styles.Style:
        return styles.VALUE.showing(places)

    to = column(
        5, lambda i: given([dead[i + 1]], str(age[i + 1]), f'{status}="{OK}"'), ends, shown("0")
    )
    reached = column(
        6, lambda i: given([to[i]], f"SUM({dead[i].to(alive[-1])})"), reach, shown("#,##0")
    )
    exposed = column(
        7,
        lambda i: given([to[i]], f"{reached[i]}-({dead[i]}+{alive[i]})/2"),
        table.exposure,
        shown("#,##0.0"),
    )
    width = [f"({to[i]}-{age[i]})/12" for i in closed]
    years = column(
        8, lambda i: given([to[i]], f"{exposed[i]}*{width[i]}"), table.years_lived, shown("#,##0.0")
    )
    m = column(
        9,
        lambda i: given([to[i]], f"{dead[i]}/{years[i]}", f"{years[i]}>0"),
        table.rate,
        shown("0.0000"),
    )
    p = column(
        10,
        lambda i: given([m[i]], f"1-2*{width[i]}*{m[i]}/(2+{width[i]}*{m[i]})"),
        table.survival,
        shown("0.0000"),
    )
    lx = column(
        11, lambda i: given([p[i]], f"PRODUCT({p[0].to(p[i])})"), 1 - table.q, shown("0.0000")
    )
    q = column(
        12,
        lambda i: given([lx[i]], f"1000*(1-{lx[i]})"),
        1000 * table.q,
        styles.RESULT.showing("0.0"),
    )

    def flags(i: int) -> str:
        left = [
            f"{reached[j]}-{dead[j]}-{alive[j]}<{exposed[j]}/{1 / LEAST_FINISHED:g}"
            for j in range(i + 1)
        ]
        codes = (
            f'{sample_flags(exposed[i])}&IF({q[i]}=0,"no-deaths ","")'
            f'&IF(OR({",".join(left)}),"unfinished-cohort","")'
        )
        return given([to[i]], f'IF(ISNUMBER({q[i]}),TRIM({codes}),"no-exposure")')

    raised = np.nan_to_num(np.ravel(table.flags))
    codes_now = [" ".join((Flag(int(bits)) & _FLAGS).codes) for bits in raised]
    column(13, flags, codes_now, styles.HINT)


def sample_flags(exposed: Ref | str) -> str:
    small = f'IF({exposed}<{SMALL_SAMPLE},"small-sample ","")'
    return f'IF({exposed}<{VERY_SMALL_SAMPLE},"very-small-sample ",{small})'
