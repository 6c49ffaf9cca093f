"""Every method's results on one page, per 1,000 births."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...analysis.cautions import Caution, cautions
from ...calc import Flag
from ...calc.arrays import only
from ...words.text import Text, joined
from ..forms.settings import OK, WarningLine
from ..steps.outcome import WORKBOOK_FLAGS, Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given
from .sampling import Sampling

CHARTS_ROW = 5
YEARS, DATE, INFANT, _CHILD, UNDER_FIVE = range(5)
"""The columns of a listing."""

_FIRST_ROW = 24
_HEADERS = (
    Text("Years before the census"),
    Text("Date"),
    Text("Infant mortality, q(1)"),
    Text("Mortality at ages 1 to 4, 4q1"),
    Text("Under-five mortality, q(5)"),
)
LIMIT_HEADERS = tuple(
    header
    for rate in ("q(1)", "q(5)")
    for header in (Text("{rate}, lower limit", rate=rate), Text("{rate}, upper limit", rate=rate))
)


@dataclass(frozen=True)
class Heading:
    """The line that names the population and repeats any warning, or says why nothing follows."""

    population: Ref
    status: Ref
    text_now: str
    warning: WarningLine | None = None

    def write(self, sheet: Sheet, span: int) -> None:
        named, text_now = f'{self.population}&""', self.text_now
        if warning := self.warning:
            named = f'{self.population}&IF({warning.cell}="",""," — "&{warning.cell})'
            if warning.text_now:
                text_now = f"{text_now} — {sheet.say(warning.text_now)}"
        formula = f'IF({self.status}="{OK}",{named},{self.status})'
        sheet.formula(3, 1, formula, text_now, styles.SECTION, span=span)
        sheet.ws.row_dimensions[3].height = 20


@dataclass(frozen=True)
class Listing:
    outcome: Outcome
    name: Ref
    numbers: Ref
    flags: Ref


def write_results(
    sheet: Sheet,
    heading: Heading,
    outcomes: Sequence[Outcome],
    flags: Flag = WORKBOOK_FLAGS,
    sampling: Sampling | None = None,
) -> list[Listing]:
    """``flags`` are those that can be raised. With ``sampling``, there are columns of limits."""
    if outcomes[0].series.table.counts.grouped_by == "age":
        first = Text("Age of mothers")
        advice = Text(
            "Read the flags before using a figure; estimates from ages 20-24 are often too high."
        )
    else:
        first = Text("Years since the first birth")
        advice = Text("Read the flags before using a figure.")
    if Flag.YOUNG_MOTHERS in flags:
        left_out = Text("The charts leave out ages 15-19, and estimates outside a method’s range.")
    else:
        left_out = Text("The charts leave out estimates outside a method’s range.")
    undated = Text("Without a census date, they count years back from zero.")
    headers = [first, *_HEADERS]
    widths = [14, 13, 9, 13, 13, 14]
    if sampling:
        headers += LIMIT_HEADERS
        widths += [10, 10, 10, 10, 36]
    else:
        widths.append(78)
    headers.append(Text("Flags"))
    sheet.begin(
        Text("Infant and child mortality: results"),
        joined([Text("Deaths per 1,000."), advice, left_out, undated]),
        widths,
    )
    sheet.ws.page_setup.fitToHeight = 1
    heading.write(sheet, len(headers))
    if sampling:
        sampling.write_note(sheet, 4)
    sheet.headers(_FIRST_ROW, headers, left=(1, len(headers)))
    sheet.ws.row_dimensions[_FIRST_ROW].height = 56
    listings, row = [], _FIRST_ROW + 1
    for outcome in outcomes:
        listings.append(_listing(sheet, row, outcome, len(headers)))
        row += len(outcome.rates.q1) + 1
    write_cautions(sheet, row + 1, cautions(flags))
    return listings


def write_cautions(sheet: Sheet, row: int, shown: Sequence[Caution]) -> None:
    sheet.put(row, 1, Text("What the flags mean"), styles.SECTION)
    for line, caution in enumerate(shown, row + 1):
        sheet.note(line, Text("{subject}: {text}", subject=caution.code, text=caution.meaning))


def _listing(sheet: Sheet, top: int, outcome: Outcome, width: int) -> Listing:
    """The flags go in the last of ``width`` columns."""
    series, rates = outcome.series, outcome.rates
    estimates = series.estimates
    all_filled = filled_groups(series)
    look = replace(styles.RESULT, align="left")
    name = sheet.formula(top, 1, outcome.name, outcome.name_now, look, span=width)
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
        if limits := rates.limits:
            for rate, cell in (("q1", q1), ("q5", q5)):
                exists = ~np.isnan(getattr(estimates, rate))
                for side, at_limit in zip(getattr(limits, rate), limits.estimates, strict=True):
                    value = only(exists, getattr(at_limit, rate))[group]
                    cells.append((given([cell, side[i]], f"1000*{side[i]}", shown), 1000 * value))
        sheet.put(row, 1, estimates.age_groups[group], styles.LABEL)
        for column, (formula, value) in enumerate(cells, 2):
            value = value if filled else np.nan
            sheet.formula(row, column, formula, value, styles.VALUE.showing("0.0"))
        for column in range(len(cells) + 2, width):
            sheet.put(row, column, None, styles.VALUE)
        codes = " ".join((series.flags(group) & WORKBOOK_FLAGS).codes)
        sheet.formula(row, width, rates.all_flags(i), codes if filled else "", styles.HINT)
    numbers = Ref(sheet.name, top + 1, 2, len(rates.q1), len(_HEADERS))
    return Listing(outcome, name, numbers, flags=numbers.column_at(width - 2))
