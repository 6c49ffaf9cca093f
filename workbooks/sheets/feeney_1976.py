"""Feeney's work form of 1976, laid out as he prints it."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ...analysis.indirect.series import Series
from ...calc import Estimates, Flag, WorksheetEstimates
from ...calc.indirect.feeney_1976 import (
    HIGHEST_PROPORTION,
    LOWEST_PROPORTIONS,
    MEAN_AGE_LIMITS,
    RATIOS_ON_FORM,
)
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.lifetables.logits import brass_general
from ...words.text import Text
from ..forms.counts import Inputs
from ..lookups.published import Block, Published
from ..steps.limits import DeadLimits, RateLimits, side_titles
from ..steps.outcome import Outcome, Rates, filled_groups, flag_codes, marks
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, Value, beyond, given
from ..xlsx.styles import Style

_TOP, _GROUPS = 5, range(CHILDBEARING_GROUPS)
_LIMITS_TOP = 19
_HEADERS = (
    Text("Age group"),
    Text("Mean number of children born (MCB)"),
    Text("1,000 × MCB over the next MCB"),
    Text("Years from Display 1"),
    Text("Mean age at childbearing (MAC)"),
    Text("Proportion of deceased children (Q)"),
    Text("Infant mortality rate (IMR)"),
    Text("Years prior to census (YPC)"),
    Text("Date"),
    "q(1)",
    "q(5)",
    Text("Outside the method’s range"),
)


def ratio_per_1000(parity: Sequence[Ref], group: int) -> str:
    younger, older = parity[group], parity[group + 1]
    return given([younger, older], f"ROUND(1000*{younger}/{older},0)", f"{older}>0")


def displacement(ratio: Ref, display: Block) -> str:
    """Return a formula that looks the ratio up in Display 1, and is empty beyond it."""
    inside = f"AND({ratio}>=MIN({display.column('From')}),{ratio}<=MAX({display.column('To')}))"
    return given([ratio], f"VLOOKUP({ratio},{display.cells},3,TRUE)", inside)


def write_feeney_form(
    sheet: Sheet,
    series: Series,
    inputs: Inputs,
    *,
    census_date: Ref,
    rounding: Ref,
    published: Published,
    dead_limits: DeadLimits | None = None,
) -> Outcome:
    estimates = series.estimates
    assert isinstance(estimates, WorksheetEstimates)
    sheet.begin(
        Text("Feeney’s work form (1976)"),
        Text(
            "MAC is the age between two groups plus the years from Display 1; a ratio outside "
            "Display 1 gives none. M is the mean of the MAC. By Display 2, IMR = (a + b M) Q + c "
            "per 1,000 births, and YPC = e + f M + g Q. The form has no formula for ages 15-19. "
            "Both displays are on the sheet Coefficients. The form ends at the date; q(5) follows "
            "from Brass’s general standard."
        ),
        [10, *[13] * 11],
        landscape=True,
    )
    sheet.headers(_TOP - 1, _HEADERS)
    sheet.ws.row_dimensions[_TOP - 1].height = 56
    for group in _GROUPS:
        sheet.put(_TOP + group, 1, AGE_GROUPS[group], styles.LABEL)

    def column(
        number: int,
        formula: Callable[[int], str],
        values: Iterable[Value],
        style: Style,
        top: int = _TOP,
    ) -> list[Ref]:
        """Write a column of the form. A cell with no formula stays empty."""
        cells = [sheet.put(top + group, number, None, style) for group in _GROUPS]
        for group, value in enumerate(values):
            if text := formula(group):
                sheet.formula(top + group, number, text, value, style)
        return cells

    def below(line: int, label: str, formula: str, value: Value, number_format: str) -> Ref:
        row = _TOP + len(_GROUPS) + line
        sheet.put(row, 1, label, styles.LABEL, span=4)
        return sheet.formula(row, 5, formula, value, styles.RESULT.showing(number_format))

    def entered(expression: object, places: int) -> str:
        """Return the expression as it is entered on the form: rounded, if the user asks so."""
        return f"IF({sheet.holds(rounding, YES)},ROUND({expression},{places}),{expression})"

    def copied(cell: Ref, places: int) -> str:
        return given([cell], entered(cell, places))

    plain, bold = styles.VALUE.showing, styles.RESULT.showing
    steps = estimates.mean_age_steps
    parity = column(2, lambda i: copied(inputs.parity[i], 3), estimates.mean_parity, plain("0.000"))
    ratio = column(3, lambda i: ratio_per_1000(parity, i), steps.ratios_per_1000, plain("0"))
    years = column(
        4,
        lambda i: displacement(ratio[i], published.display_1),
        steps.displacements,
        plain("+0;-0;0"),
    )
    mac = column(
        5, lambda i: given([years[i]], f"{20 + 5 * i}+{years[i]}"), steps.mean_ages, plain("0")
    )
    macs = mac[0].to(mac[RATIOS_ON_FORM - 1])
    formula = f'IF(COUNT({macs})>0,{entered(f"AVERAGE({macs})", 1)},"")'
    mean_age = below(1, Text("M, the mean age at childbearing"), formula, estimates.mean_age, "0.0")
    census = below(2, Text("Census date"), copied(census_date, 1), estimates.census_date, "0.0")
    l0, l1, l5 = (published.brass.column("l(x)").cell(i) for i in range(3))
    formula = f"(({l0}-{l5})/{l5})/(({l0}-{l1})/{l1})"
    label = Text("The standard’s odds of dying by age 5, over those by age 1")
    odds = below(3, label, formula, brass_general().odds[5], "0.0000")
    q = column(6, lambda i: copied(inputs.dead[i], 3), estimates.proportion_dead, plain("0.000"))

    def by_display_2(group: int, dead: Ref, template: str, places: int, limits: str) -> str:
        if group == 0:
            return ""
        letters = {
            letter: published.display_2.column(letter).cell(group - 1) for letter in "abcefg"
        }
        value = entered(template.format(M=mean_age, Q=dead, **letters), places)
        return given([mean_age, dead], value, limits.format(value))

    def rate(group: int, dead: Sequence[Ref]) -> str:
        return by_display_2(group, dead[group], "({a}+{b}*{M})*{Q}+{c}", 0, "AND({0}>0,{0}<1000)")

    def rates_of(
        imr: Sequence[Ref], values: Estimates, number: int, top: int = _TOP
    ) -> tuple[list[Ref], list[Ref]]:
        """Write q(1) in the column with this number, and q(5) in the next."""
        look = plain("0.0000")
        q1 = column(number, lambda i: given([imr[i]], f"{imr[i]}/1000"), values.q1, look, top)

        def by_standard(i: int) -> str:
            return given([q1[i]], f"{q1[i]}*{odds}/(1-{q1[i]}+{q1[i]}*{odds})")

        return q1, column(number + 1, by_standard, values.q5, look, top)

    def limit(
        edge: Sequence[Ref], values: Estimates, first: int, title: str
    ) -> tuple[list[Ref], list[Ref]]:
        """Write the form again for one limit of Q, in four columns."""
        top = _LIMITS_TOP
        sheet.put(top - 2, first, title, styles.SECTION)
        sheet.headers(top - 1, ["Q", Text("IMR"), "q(1)", "q(5)"], left=(), first=first)
        dead = column(
            first, lambda i: copied(edge[i], 3), values.proportion_dead, plain("0.000"), top
        )
        imr = column(first + 1, lambda i: rate(i, dead), 1000 * values.q1, bold("0.0"), top)
        return rates_of(imr, values, first + 2, top)

    def out_of_range(group: int) -> str:
        if group == 0:
            return ""
        proportion = beyond(q[group], LOWEST_PROPORTIONS[group], HIGHEST_PROPORTION)
        condition = f'OR({mean_age}="",{beyond(mean_age, *MEAN_AGE_LIMITS)},{proportion})'
        return given([inputs.deaths[group]], sheet.literal(YES), condition)

    imr = column(7, lambda i: rate(i, q), np.multiply(1000, estimates.q1), bold("0.0"))
    ypc = column(
        8,
        lambda i: by_display_2(i, q[i], "{e}+{f}*{M}+{g}*{Q}", 1, "{}>0"),
        estimates.years_before,
        bold("0.0"),
    )
    date = column(
        9,
        lambda i: given([census, ypc[i]], entered(f"{census}-{ypc[i]}", 1)),
        estimates.date,
        bold("0.0"),
    )
    q1, q5 = rates_of(imr, estimates, 10)
    limits = None
    if dead_limits:
        sheet.headers(_LIMITS_TOP - 1, _HEADERS[:1])
        for group in _GROUPS:
            sheet.put(_LIMITS_TOP + group, 1, AGE_GROUPS[group], styles.LABEL)
        at_limits = dead_limits.estimates(series)
        lower, upper = map(limit, dead_limits.cells, at_limits, (2, 6), side_titles())
        limits = RateLimits(q1=(lower[0], upper[0]), q5=(lower[1], upper[1]), estimates=at_limits)
    flag = Flag.OUTSIDE_METHOD_RANGE
    marked = {
        flag: column(12, out_of_range, marks(estimates, filled_groups(series), flag), styles.VALUE)
    }
    rates = Rates(
        years_before=ypc,
        q1=q1,
        q5=q5,
        date=date,
        flags=flag_codes(sheet, inputs.flags, marked),
        shown=inputs.present,
        census_date=census_date,
        limits=limits,
    )
    return Outcome(series, f'"{series.name}"', series.name, rates)
