"""Every method's results on one page, per 1,000 births."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...analysis.cautions import Caution, cautions
from ...calc import Flag
from ..forms.settings import OK
from ..steps.outcome import WORKBOOK_FLAGS, Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given

CHARTS_ROW = 5
YEARS, DATE, INFANT, _CHILD, UNDER_FIVE, FLAGS = range(6)
"""The columns of a listing."""

_FIRST_ROW = 24
_HEADERS = (
    "Years before the census",
    "Date",
    "Infant mortality, q(1)",
    "Ages 1 to 4",
    "Under-five mortality, q(5)",
    "Flags",
)


@dataclass(frozen=True)
class Heading:
    """The line that names the population, or else says why there are no results."""

    population: Ref
    status: Ref
    text_now: str

    def write(self, sheet: Sheet, span: int) -> None:
        formula = f'IF({self.status}="{OK}",{self.population}&"",{self.status})'
        sheet.formula(3, 1, formula, self.text_now, styles.SECTION, span=span)
        sheet.ws.row_dimensions[3].height = 20


@dataclass(frozen=True)
class Listing:
    outcome: Outcome
    name: Ref
    numbers: Ref


def write_results(
    sheet: Sheet, heading: Heading, outcomes: Sequence[Outcome], flags: Flag = WORKBOOK_FLAGS
) -> list[Listing]:
    """``flags`` are those that can be raised."""
    by_age = outcomes[0].series.table.counts.grouped_by == "age"
    advice = "Read the flags before using a figure"
    if by_age:
        advice += "; estimates from ages 20-24 are often too high"
    left_out = "estimates outside a method’s range"
    if Flag.YOUNG_MOTHERS in flags:
        left_out = f"ages 15-19, and {left_out}"
    sheet.begin(
        "Infant and child mortality: results",
        f"Deaths per 1,000. {advice}. The charts leave out {left_out}. Without a census date, "
        "they count years back from zero.",
        [13, 14, 12, 18, 15, 15, 52],
    )
    sheet.ws.page_setup.fitToHeight = 1
    heading.write(sheet, len(_HEADERS) + 1)
    first = "Age of mothers" if by_age else "Years since the first birth"
    sheet.headers(_FIRST_ROW, [first, *_HEADERS], left=(1, 7))
    sheet.ws.row_dimensions[_FIRST_ROW].height = 43
    listings, row = [], _FIRST_ROW + 1
    for outcome in outcomes:
        listings.append(_listing(sheet, row, outcome))
        row += len(outcome.rates.q1) + 1
    write_cautions(sheet, row + 1, cautions(flags))
    return listings


def write_cautions(sheet: Sheet, row: int, shown: Sequence[Caution]) -> None:
    sheet.put(row, 1, "What the flags mean", styles.SECTION)
    for line, caution in enumerate(shown, row + 1):
        sheet.note(line, f"{caution.code}: {caution.meaning}")


def _listing(sheet: Sheet, top: int, outcome: Outcome) -> Listing:
    series, rates = outcome.series, outcome.rates
    estimates = series.estimates
    all_filled = filled_groups(series)
    look = replace(styles.RESULT, align="left")
    name = sheet.formula(top, 1, outcome.name, outcome.name_now, look, span=len(_HEADERS) + 1)
    for i, (q1, q5) in enumerate(zip(rates.q1, rates.q5, strict=True)):
        row = top + 1 + i
        group = i + outcome.skipped
        filled = all_filled[group]
        years, date, shown = rates.years_before[i], rates.date[i], rates.shown[i]
        cells = [
            (given([years], str(years), shown), estimates.years_before[group]),
            (given([date], str(date), shown), estimates.date[group]),
            (given([q1], f"1000*{q1}", shown), 1000 * estimates.q1[group]),
            (given([q1, q5], f"1000*({q5}-{q1})/(1-{q1})", shown), 1000 * estimates.q1to5[group]),
            (given([q5], f"1000*{q5}", shown), 1000 * estimates.q5[group]),
        ]
        sheet.put(row, 1, estimates.age_groups[group], styles.LABEL)
        for column, (formula, value) in enumerate(cells, 2):
            value = value if filled else np.nan
            sheet.formula(row, column, formula, value, styles.VALUE.showing("0.0"))
        codes = " ".join((series.flags(group) & WORKBOOK_FLAGS).codes)
        sheet.formula(row, 7, rates.all_flags(i), codes if filled else "", styles.HINT)
    return Listing(outcome, name, Ref(sheet.name, top + 1, 2, len(rates.q1), 6))
