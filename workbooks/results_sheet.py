"""Every method's results on one page, per 1,000 births."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..analysis.cautions import cautions
from ..calc.indirect.survivorship import AGE_GROUPS
from . import styles
from .input_sheet import OK, Inputs, filled_groups, status_of
from .sheet import Ref, Sheet, given
from .steps import WORKBOOK_FLAGS, Outcome

CHARTS_ROW = 5
YEARS, DATE, INFANT, _CHILD, UNDER_FIVE, FLAGS = range(6)
"""The columns of a listing."""

_FIRST_ROW = 24
_HEADERS = ("Age of mothers", "Years before the census", "Date", "Infant mortality, q(1)")
_HEADERS += ("Ages 1 to 4", "Under-five mortality, q(5)", "Flags")


@dataclass(frozen=True)
class Listing:
    name: Ref
    numbers: Ref


def write_results(
    sheet: Sheet, name: str, outcomes: Sequence[Outcome], inputs: Inputs
) -> list[Listing]:
    sheet.begin(
        "Infant and child mortality: results",
        "Deaths per 1,000. Read the flags before using a figure; estimates from ages 20-24 are "
        "often too high. The charts leave out ages 15-19, and estimates outside a method’s range. "
        "Without a census date, they count years back from zero.",
        [13, 14, 12, 18, 15, 15, 52],
    )
    sheet.ws.page_setup.fitToHeight = 1
    status = status_of(outcomes[0].series.table)
    formula = f'IF({inputs.status}="{OK}",{inputs.choices.population}&"",{inputs.status})'
    heading = sheet.formula(3, 1, formula, name if status == OK else status, styles.SECTION, span=7)
    sheet.ws.row_dimensions[heading.row].height = 20
    sheet.headers(_FIRST_ROW, _HEADERS, left=(1, 7))
    sheet.ws.row_dimensions[_FIRST_ROW].height = 43
    listings, row = [], _FIRST_ROW + 1
    for outcome in outcomes:
        listings.append(_listing(sheet, row, outcome, inputs.census_date))
        row += len(outcome.q1) + 1
    sheet.put(row + 1, 1, "What the flags mean", styles.SECTION)
    for line, caution in enumerate(cautions(WORKBOOK_FLAGS), row + 2):
        sheet.note(line, f"{caution.code}: {caution.meaning}")
    return listings


def _listing(sheet: Sheet, top: int, outcome: Outcome, census_date: Ref) -> Listing:
    series, e = outcome.series, outcome.series.estimates
    fixed = " (fixed values)" if series.method == "feeney" else ""
    formula = f'{outcome.name}&"{fixed}"' if fixed else outcome.name
    look = replace(styles.RESULT, align="left")
    name = sheet.formula(top, 1, formula, series.name + fixed, look, span=len(_HEADERS))
    for group, (q1, q5) in enumerate(zip(outcome.q1, outcome.q5, strict=True)):
        row, shown, filled = top + 1 + group, outcome.shown[group], group in filled_groups(series)
        years, date = outcome.years_before[group], outcome.date[group]
        cells = [
            (given([years], str(years), shown), e.years_before[group]),
            (given([date], str(date), shown), e.date[group]),
            (given([q1], f"1000*{q1}", shown), 1000 * e.q1[group]),
            (given([q1, q5], f"1000*({q5}-{q1})/(1-{q1})", shown), 1000 * e.q1to5[group]),
            (given([q5], f"1000*{q5}", shown), 1000 * e.q5[group]),
        ]
        sheet.put(row, 1, AGE_GROUPS[group], styles.LABEL)
        for column, (formula, value) in enumerate(cells, 2):
            value = value if filled else np.nan
            sheet.formula(row, column, formula, value, styles.VALUE.showing("0.0"))
        formula = f'IF({shown},TRIM({outcome.flags[group]}&IF({census_date}="","no-date","")),"")'
        codes = " ".join((series.flags(group) & WORKBOOK_FLAGS).codes)
        sheet.formula(row, 7, formula, codes * filled, styles.HINT)
    return Listing(name, Ref(sheet.name, top + 1, 2, len(outcome.q1), 6))
