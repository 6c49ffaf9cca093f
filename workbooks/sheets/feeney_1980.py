"""Feeney's method of 1980. It needs a solver, so its results are fixed values."""

from dataclasses import replace

from ...analysis.indirect.series import Series
from ...calc import FeeneyEstimates, Flag
from ...inputs.stored.names import FIXED_TOP as _TOP
from ..forms.counts import count_rows
from ..forms.settings import OK
from ..steps.outcome import WORKBOOK_FLAGS, Outcome, Rates
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given

CURRENT = "These fixed values match the counts on the input sheet."
STALE = "OUT OF DATE: the input has changed, so these values are left out of the results."

_HEADERS = (
    "Age group",
    "Women",
    "Children born",
    "Children surviving",
    "q(1)",
    "q(5)",
    "Years before the census",
    "Spread of q(1)",
    "Spread of the years",
    "Date",
    "Flags",
)


def write_feeney_fixed(
    sheet: Sheet, series: Series, typed: Ref, status: Ref, census_date: Ref
) -> Outcome:
    estimates = series.estimates
    assert isinstance(estimates, FeeneyEstimates)
    sheet.begin(
        "Feeney’s method of 1980: fixed values",
        "The grey cells are fixed values, not formulas: this method solves equations, which a "
        "cell cannot. They do not follow the input; for other counts, run childmort workbook "
        "again. Each estimate is where six trends that fit the data cross; the spread is half "
        f"the range of the crossings over their mean. Standard life table: {estimates.family}.",
        [10, *[12] * 9, 36],
        landscape=True,
    )
    fixed_counts = Ref(sheet.name, _TOP, 2, typed.rows, 3)
    same = f'AND({status}="{OK}",SUMPRODUCT(--({typed}<>{fixed_counts}))=0)'
    formula = f'IF(IFERROR({same},FALSE),"{CURRENT}","{STALE}")'
    state = sheet.formula(4, 1, formula, CURRENT, styles.STATUS, span=len(_HEADERS))
    sheet.red_if(state, f'{state}<>"{CURRENT}"')
    sheet.headers(_TOP - 1, _HEADERS, left=(1, len(_HEADERS)))
    sheet.ws.row_dimensions[_TOP - 1].height = 43

    formats = ["#,##0"] * 3 + ["0.0000", "0.0000", "0.0", "0.00%", "0.00%"]
    results = zip(
        estimates.q1,
        estimates.q5,
        estimates.years_before,
        estimates.rate_spread,
        estimates.years_spread,
        strict=True,
    )
    for group, counts, values in zip(
        series.groups, count_rows(series.table.counts), results, strict=False
    ):
        row = _TOP + group
        sheet.put(row, 1, estimates.age_groups[group], styles.LABEL)
        for column, (value, shown) in enumerate(zip([*counts, *values], formats, strict=True), 2):
            sheet.put(row, column, value, styles.FIXED.showing(shown))
        years = Ref(sheet.name, row, 7)
        formula = given([census_date, years], f"{census_date}-{years}")
        sheet.formula(row, 10, formula, estimates.date[group], styles.VALUE.showing("0.0"))
        codes = " ".join((series.flags(group) & WORKBOOK_FLAGS & ~Flag.NO_DATE).codes)
        sheet.put(row, 11, codes, replace(styles.HINT, fill=styles.FIXED.fill))
    last = _TOP + len(series.groups)
    row = max(last, _TOP + typed.rows) + 1
    sheet.put(row, 1, "s, the age at which childbearing starts", styles.LABEL, span=4)
    sheet.put(row, 5, estimates.onset, styles.FIXED.showing("0.00"))

    def column_cells(column: int) -> list[Ref]:
        return [Ref(sheet.name, row, column) for row in range(_TOP, last)]

    rates = Rates(
        years_before=column_cells(7),
        q1=column_cells(5),
        q5=column_cells(6),
        date=column_cells(10),
        flags=[f'{cell}&" "' for cell in column_cells(11)],
        shown=[f'{state}="{CURRENT}"'] * len(series.groups),
        census_date=census_date,
    )
    name = f"{series.name} (fixed values)"
    return Outcome(series, f'"{name}"', name, rates)
