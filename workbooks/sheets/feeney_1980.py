"""Feeney's method of 1980, by interpolation in tables of its solutions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...analysis.indirect.series import Series
from ...calc import Flag, Survivorship
from ...calc.arrays import padded
from ...calc.indirect.feeney_1980 import TABULATED_ONSETS, TABULATED_PROPORTIONS
from ...calc.indirect.feeney_tables import (
    HIGHEST_PROPORTION,
    TabulatedEstimates,
    feeney_from_tables,
)
from ...calc.indirect.intervals import estimates_at_limits
from ...calc.indirect.polynomial import EARLIEST_ONSET
from ...calc.indirect.survivorship import AGE_GROUPS, as_sums
from ...words.text import Text, joined
from ..forms.counts import Inputs
from ..lookups.feeney_tables import FeeneyTables, standard_in_use
from ..steps.interpolation import Neighbours, interpolated, write_neighbours
from ..steps.layout import StepRows
from ..steps.limits import DeadLimits, RateLimits, side_titles
from ..steps.multipliers import FOUR_PLACES
from ..steps.outcome import Outcome, Rates, filled_groups, flag_codes, marks
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, beyond, given

_TWO_PLACES, _RATE = styles.VALUE.showing("0.00"), styles.RESULT.showing("0.0000")
_STATUS_ROW = 3


@dataclass(frozen=True)
class _Cells:
    """The steps on which the flags depend."""

    dead: Sequence[Ref]
    onsets: Ref
    onset: Ref
    childbearing: Sequence[Ref]
    q1: Sequence[Ref]


def write_feeney_1980(
    sheet: Sheet,
    solved: Series,
    inputs: Inputs,
    *,
    census_date: Ref,
    tables: FeeneyTables,
    dead_limits: DeadLimits,
) -> Outcome:
    """The series of the outcome is ``solved`` as the tables give it, for all ages to 74."""
    counts = Survivorship(*padded(as_sums(solved.table.counts)[:3, None], len(AGE_GROUPS)))
    estimator = partial(feeney_from_tables, date=solved.table.date, standard=tables.standard)
    stack = solved.stack.part(slice(solved.index, solved.index + 1))
    series = Series(replace(stack, estimates=estimator(counts)), 0)
    estimates = series.estimates
    assert isinstance(estimates, TabulatedEstimates)

    steps = _begin(sheet, tables)
    steps.section(Text("Data"))
    rule = Text("From the input sheet")
    parity, dead = (
        steps.each(label, rule, lambda i, cells=cells: str(cells[i]), values, FOUR_PLACES)
        for label, cells, values in (
            (Text("Mean parity, P"), inputs.parity, estimates.mean_parity[:4]),
            (Text("Proportion dead, D"), inputs.dead, estimates.proportion_dead),
        )
    )
    onsets, onset = _write_onset(steps, estimates, parity, tables)
    childbearing, rows = _write_rows(steps, estimates, inputs, onset, tables)
    steps.section(Text("The columns of the tables"))
    columns = _write_columns(steps, estimates, dead, tables)

    steps.section(Text("The estimates"))
    q1, q5 = _write_rates(steps, estimates, dead, rows, columns, tables)
    years = steps.each(
        Text("Years before the census, t"),
        Text("From the table of t, with the same weights"),
        partial(interpolated, tables.years_before, rows, columns),
        estimates.years_before,
        styles.RESULT.showing("0.00"),
    )
    date = steps.each(
        Text("Date"),
        Text("Census date less t"),
        lambda i: given([census_date, years[i]], f"{census_date}-{years[i]}"),
        estimates.date,
        styles.RESULT.showing("0.0"),
    )
    cells = _Cells(dead, onsets, onset, childbearing, q1)
    _write_reasons(steps, series, inputs, cells, tables)
    flags = _write_flags(steps, series, inputs, cells, tables)

    effect = dead_limits.settings.design_effect
    at_limits = [found.select(0) for found in estimates_at_limits(estimator, counts, effect)]
    sides = []
    for title, edge, found in zip(side_titles(), dead_limits.cells, at_limits, strict=True):
        steps.section(title)
        limit = steps.each(
            "D",
            Text("The limit, from the sheet of sampling error"),
            lambda i, edge=edge: str(edge[i]),
            found.proportion_dead,
            FOUR_PLACES,
        )
        columns = _write_columns(steps, found, limit, tables)
        sides.append(_write_rates(steps, found, limit, rows, columns, tables))
    rates = Rates(
        years_before=years,
        q1=q1,
        q5=q5,
        date=date,
        flags=flags,
        shown=inputs.present,
        census_date=census_date,
        limits=RateLimits([q1 for q1, _ in sides], [q5 for _, q5 in sides], at_limits),
    )
    return Outcome(series, sheet.literal(series.name), series.name, rates)


def _begin(sheet: Sheet, tables: FeeneyTables) -> StepRows:
    explanation = Text(
        "Read downwards, one column for each group of mothers. Many straight-line trends in infant "
        "mortality give the same proportion dead, and the estimate is the rate and the date at "
        "which they cross. The formulas read that point from the sheet “{solutions}”, "
        "between four rows and four columns. The tables end at a proportion dead of {highest:g}.",
        solutions=tables.multipliers.sheet,
        highest=HIGHEST_PROPORTION,
    )
    constants = Text("The constants g, h and w stand above those tables.")
    sheet.begin(
        Text("Feeney’s method of 1980"),
        joined([explanation, constants, standard_in_use(tables.standard)]),
        [35, 46, *[9] * len(AGE_GROUPS)],
    )
    sheet.ws.page_setup.fitToHeight = 1
    return StepRows(sheet, AGE_GROUPS)


def _write_onset(
    steps: StepRows, estimates: TabulatedEstimates, parity: Sequence[Ref], tables: FeeneyTables
) -> tuple[Ref, Ref]:
    """Return the three values of s, and their mean."""
    steps.section(Text("The start of childbearing"))
    ratio = steps.each(
        Text("P over the next P"),
        "P1/P2, P2/P3, P3/P4",
        lambda i: given(parity[i : i + 2], f"{parity[i]}/{parity[i + 1]}", f"{parity[i + 1]}>0"),
        estimates.parity_ratios,
        FOUR_PLACES,
    )
    row = steps.each(
        Text("Row in the table of onsets"),
        Text("The last row that is not above the ratio"),
        lambda i: given(
            [ratio[i]], f"MATCH({ratio[i]},{tables.ratios},1)", f"AND({ratio[i]}>0,{ratio[i]}<1)"
        ),
        estimates.ratio_rows,
        styles.VALUE.showing("0"),
    )

    def between_rows(i: int) -> str:
        x0, x1, y0, y1 = (
            f"INDEX({column},{row[i]}{further})"
            for column in (tables.ratios, tables.years_since_onset)
            for further in ("", "+1")
        )
        return given([row[i]], f"{y0}+({y1}-{y0})*({ratio[i]}-{x0})/({x1}-{x0})")

    since = steps.each(
        Text("Years since s"),
        Text("On a straight line from that row to the next"),
        between_rows,
        estimates.years_since_onset,
        _TWO_PLACES,
    )
    each = steps.each(
        Text("s from this ratio"),
        Text("The age between the groups, less those years"),
        lambda i: given([since[i]], f"{20 + 5 * i}-{since[i]}"),
        estimates.onsets,
        _TWO_PLACES,
    )
    onsets = each[0].to(each[-1])
    (onset,) = steps.each(
        Text("s, the age at which childbearing starts"),
        Text("The mean of these"),
        lambda _: f'IF(COUNT({onsets})>0,AVERAGE({onsets}),"")',
        [estimates.onset],
        styles.RESULT.showing("0.00"),
    )
    return onsets, onset


def _write_rows(
    steps: StepRows, estimates: TabulatedEstimates, inputs: Inputs, onset: Ref, tables: FeeneyTables
) -> tuple[list[Ref], Neighbours]:
    """Return the years of childbearing, and where they lie in the tables."""
    steps.section(Text("The rows of the tables"))
    years = steps.each(
        Text("Years of childbearing, T"),
        Text("The age at the end of the group, less s"),
        lambda i: given(
            [onset, inputs.deaths[i]], f"{20 + 5 * i}-{onset}", f"{onset}>={EARLIEST_ONSET:g}"
        ),
        estimates.childbearing,
        _TWO_PLACES,
    )

    def position(i: int) -> str:
        inside = f"AND({years[i]}>0,{years[i]}<={tables.longest})"
        return given([years[i]], f"1+LN(MAX({years[i]},1))/LN({tables.growth})", inside)

    label = Text("Place among the rows")
    rule = Text("1 + ln T / ln g, and at least 1")
    count = tables.multipliers.rows
    return years, write_neighbours(steps, label, rule, position, estimates.row, count)


def _write_columns(
    steps: StepRows, estimates: TabulatedEstimates, dead: Sequence[Ref], tables: FeeneyTables
) -> Neighbours:
    def position(i: int) -> str:
        inside = f"AND({dead[i]}>0,{dead[i]}<={tables.highest})"
        return given([dead[i]], f"1+{dead[i]}/{tables.step}", inside)

    label, count = Text("Place among the columns"), tables.multipliers.columns
    return write_neighbours(steps, label, "1 + D / h", position, estimates.column, count)


def _write_rates(
    steps: StepRows,
    estimates: TabulatedEstimates,
    dead: Sequence[Ref],
    rows: Neighbours,
    columns: Neighbours,
    tables: FeeneyTables,
) -> tuple[list[Ref], list[Ref]]:
    """Return q(1) and q(5)."""
    k = steps.each(
        Text("Multiplier, k"),
        Text("Sum of 16 cells of its table, each times its two weights"),
        partial(interpolated, tables.multipliers, rows, columns),
        estimates.multiplier,
        FOUR_PLACES,
    )
    q1 = steps.each(
        "q(1)", "k D", lambda i: given([k[i]], f"{k[i]}*{dead[i]}"), estimates.q1, _RATE
    )
    odds = tables.odds
    q5 = steps.each(
        "q(5)",
        "w q(1) / (1 − q(1) + w q(1))",
        lambda i: given([q1[i]], f"{q1[i]}*{odds}/(1-{q1[i]}+{q1[i]}*{odds})"),
        estimates.q5,
        _RATE,
    )
    return q1, q5


def _write_reasons(
    steps: StepRows, series: Series, inputs: Inputs, cells: _Cells, tables: FeeneyTables
) -> None:
    """Say why a group that has counts has no estimate, and point to that from the top."""
    sheet, estimates = steps.sheet, series.estimates
    assert isinstance(estimates, TabulatedEstimates)
    dead, years = estimates.proportion_dead, estimates.childbearing
    reasons = [
        (Text("No births"), '{D}=""', np.isnan(dead)),
        (Text("The parities give no usable s"), '{T}=""', np.isnan(years)),
        (Text("Younger than s"), "{T}<=0", years <= 0),
        (Text("No deaths"), "{D}=0", dead == 0),
        (Text("D is above the tables"), f"{{D}}>{tables.highest}", dead > HIGHEST_PROPORTION),
        (Text("The standard ends too soon"), '{q1}=""', np.isnan(estimates.q1)),
    ]

    def formula(i: int) -> str:
        found = '""'
        for words, condition, _ in reversed(reasons):
            holds = condition.format(D=cells.dead[i], T=cells.childbearing[i], q1=cells.q1[i])
            found = f"IF({holds},{sheet.literal(words)},{found})"
        return given([inputs.deaths[i]], found)

    now = [
        next((words for words, _, holds in reasons if filled and holds[i]), "")
        for i, filled in enumerate(filled_groups(series))
    ]
    label = Text("Why there is no estimate")
    look = replace(styles.HINT, align="right", size=8, colour=styles.RED)
    row = steps.each(label, "", formula, now, look)
    sheet.ws.row_dimensions[row[0].row].height = 46
    warning = Text(
        "Some age groups are outside the range of the tables, and have no estimate. See the row "
        "“{label}”.",
        label=label,
    )
    any_reason = f'SUMPRODUCT(--({row[0].to(row[-1])}<>""))>0'
    sheet.formula(
        _STATUS_ROW,
        1,
        f'IF({any_reason},{sheet.literal(warning)},"")',
        warning if any(now) else "",
        replace(styles.STATUS, colour=styles.RED),
        span=2 + steps.count,
    )


def _write_flags(
    steps: StepRows, series: Series, inputs: Inputs, cells: _Cells, tables: FeeneyTables
) -> list[str]:
    """Return each group's formula for the codes of its flags."""
    sheet, estimates, filled = steps.sheet, series.estimates, filled_groups(series)
    steps.section(Text("Flags"))

    def too_old(i: int) -> str:
        return f"N({cells.childbearing[i]})>{tables.longest}"

    def outside_range(i: int) -> str:
        conditions = [beyond(cells.onset, *TABULATED_ONSETS)]
        if tables.standard is None:
            conditions.append(beyond(cells.dead[i], *TABULATED_PROPORTIONS))
        conditions.append(f'AND(ISNUMBER({cells.dead[i]}),{cells.q1[i]}="",NOT({too_old(i)}))')
        return f"OR({','.join(conditions)})"

    rows = {
        Flag.OUTSIDE_METHOD_RANGE: (
            Text("Outside the method’s range"),
            Text("Beyond the paper’s table 3, or no solution"),
            outside_range,
        ),
        Flag.OUTSIDE_LIFE_TABLE: (
            Text("Outside the life tables"),
            Text("T is beyond the last age of the standard"),
            too_old,
        ),
    }
    marked = {
        flag: steps.each(
            label,
            rule,
            lambda i, holds=holds: given([inputs.deaths[i]], sheet.literal(YES), holds(i)),
            marks(estimates, filled, flag),
            styles.VALUE,
        )
        for flag, (label, rule, holds) in rows.items()
    }
    from_data = [f"IF(COUNT({cells.onsets})=3,{c},{_with_unusual(c)})" for c in inputs.flags]
    return flag_codes(sheet, from_data, marked)


def _with_unusual(codes: Ref) -> str:
    """Return a formula for the data's flags, with that of unusual parities in its usual place."""
    unusual, last = (Flag.UNUSUAL_PARITIES | Flag.OUT_OF_LINE).codes
    others = f'SUBSTITUTE(SUBSTITUTE({codes},"{unusual}",""),"{last}","")'
    return f'{others}&" {unusual} "&IF(ISNUMBER(FIND("{last}",{codes})),"{last}","")'
