"""The sheet that finds the level, the decline and the overlap of two censuses' estimates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import calc
from ...calc.arrays import Floats, mean_of_known, only
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.trends.successive import MIDDLE, SAME_TIME, Successive
from ...words.text import Text
from ..steps.layout import StepRows
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, Value, given
from .results import DATE, INFANT, Heading, Listing

_ONE_PLACE, _TWO_PLACES = styles.VALUE.showing("0.0"), styles.VALUE.showing("0.00")
_RESULT = styles.RESULT.showing("0.0")
CENSUSES = (Text("Earlier census"), Text("Later census"))


@dataclass(frozen=True)
class _Row:
    """A step's cells, which start at ages 20-24, and its values, which start at 15-19."""

    cells: Sequence[Ref]
    values: Floats

    def span(self, groups: slice = slice(None)) -> Ref:
        return self.cells[groups][0].to(self.cells[groups][-1])


def write_comparison(
    sheet: Sheet, head: Heading, listings: Sequence[Listing], wanted: Ref, year: float
) -> None:
    """``year`` is the value in the cell ``wanted``."""
    sheet.begin(
        Text("Successive censuses: level and decline"),
        Text(
            "Infant deaths per 1,000 births; a negative decline is a rise. An error that is the "
            "same in both censuses cancels from the decline. The flags on the sheet Results hold "
            "here too."
        ),
        [38, 46, *[10.5] * (CHILDBEARING_GROUPS - 1)],
    )
    head.write(sheet, CHILDBEARING_GROUPS + 1)
    steps = StepRows(sheet, AGE_GROUPS[:CHILDBEARING_GROUPS], skipped=1)
    one, two = (listing.outcome.series.estimates for listing in listings)
    found = calc.successive_censuses(one.date, 1000 * one.q1, two.date, 1000 * two.q1)

    steps.section(Text("Estimates"))
    dates, rates = [], []
    for which, listing, estimates in zip(CENSUSES, listings, (one, two), strict=True):
        known = ~np.isnan(estimates.date + estimates.q1)
        for rows, label, column, values in (
            (dates, Text("{census}: date", census=which), DATE, only(known, estimates.date)),
            (rates, Text("{census}: rate", census=which), INFANT, only(known, 1000 * estimates.q1)),
        ):
            copied = partial(_copied, listing, column)
            rows.append(_Row(steps.each(label, "", copied, values, _ONE_PLACE), values))
    level, date, decline = _line(steps, found, dates, rates)
    now = found.line.at(year)
    all_dates = np.concatenate([row.values[1:] for row in dates])
    extrapolated = now > 0 and not np.fmin.reduce(all_dates) <= year <= np.fmax.reduce(all_dates)
    at = f"{level}-{decline}*({wanted}-{date})"
    formula = given([level, date, decline, wanted], at, f"{at}>0")
    shown = steps.one(
        Text("Level at the year asked for"),
        Text("On that line"),
        formula,
        only(now > 0, now),
        _RESULT,
    )
    span = ",".join(str(row.span()) for row in dates)
    beyond = f"OR({wanted}<MIN({span}),{wanted}>MAX({span}))"
    rule = Text("It lies outside the dates of the estimates")
    formula = given([shown], sheet.literal(YES), beyond)
    steps.one(Text("Extrapolated"), rule, formula, YES if extrapolated else "", styles.VALUE)
    _overlap(steps, found, dates, rates)


def _copied(listing: Listing, column: int, group: int) -> str:
    """Return a formula that copies a result, if the group has both a date and a rate."""
    row = group + 1  # The results start at ages 15-19.
    both = [listing.numbers.cell(row, DATE), listing.numbers.cell(row, INFANT)]
    return given(both, str(listing.numbers.cell(row, column)))


def _mean(cells: Ref) -> str:
    return f'IF(COUNT({cells})>0,AVERAGE({cells}),"")'


def _line(
    steps: StepRows, found: Successive, dates: Sequence[_Row], rates: Sequence[_Row]
) -> tuple[Ref, Ref, Ref]:
    """Return the cells of the level, of its date, and of the decline."""

    def of_both(label: str, rule: str, rows: Sequence[_Row], template: str, values: Floats) -> _Row:
        def formula(i: int) -> str:
            cells = [row.cells[i] for row in rows]
            return given(cells, template.format(*cells))

        return _Row(steps.each(label, rule, formula, values, _TWO_PLACES), values)

    def mean(label: str, rule: str, row: _Row) -> Ref:
        return steps.one(label, rule, _mean(row.span()), mean_of_known(row.values[1:]), _TWO_PLACES)

    steps.section(Text("Decline"))
    fall = of_both(
        Text("Fall"), Text("Earlier less later"), rates, "{}-{}", rates[0].values - rates[1].values
    )
    years = of_both(Text("Years between"), "", dates, "{1}-{0}", dates[1].values - dates[0].values)
    steps.each(
        Text("Decline a year"),
        Text("The fall over those years"),
        lambda i: given(
            [fall.cells[i]], f"{fall.cells[i]}/{years.cells[i]}", f"{years.cells[i]}>0"
        ),
        found.declines,
        _RESULT,
    )
    all_fall, all_years = (
        mean(Text("Mean fall"), "", fall),
        mean(Text("Mean years between"), "", years),
    )
    formula = given([all_fall], f"{all_fall}/{all_years}", f"{all_years}>0")
    rule = Text("The mean fall over the mean years")
    decline = steps.one(
        Text("Decline a year, all ages"), rule, formula, found.line.decline, _RESULT
    )

    steps.section(Text("Level"))
    middle_groups = np.flatnonzero(MIDDLE)
    middle = slice(middle_groups[0] - 1, middle_groups[-1])  # The cells start at ages 20-24.

    def mean_of_both(label: str, rows: Sequence[_Row]) -> _Row:
        values = (rows[0].values + rows[1].values) / 2
        return of_both(label, Text("Of the two censuses"), rows, "({}+{})/2", values)

    mean_rates = mean_of_both(Text("Mean rate"), rates)
    mean_dates = mean_of_both(Text("Mean date"), dates)
    rule = Text("The mean at ages 25 to 44")
    level = steps.one(Text("Level"), rule, _mean(mean_rates.span(middle)), found.line.rate, _RESULT)
    date = steps.one(
        Text("Its date"), rule, _mean(mean_dates.span(middle)), found.line.date, _RESULT
    )
    return level, date, decline


def _overlap(
    steps: StepRows, found: Successive, dates: Sequence[_Row], rates: Sequence[_Row]
) -> None:
    steps.section(Text("Years between estimates"))
    gaps = []
    for j, earlier in enumerate(dates[0].cells):

        def gap(i: int, earlier: Ref = earlier) -> str:
            later = dates[1].cells[i]
            return given([earlier, later], f"ROUND(ABS({earlier}-{later}),9)")

        rule = Text("From each estimate of the later census") if j == 0 else ""
        label = Text("Earlier census, ages {ages}", ages=AGE_GROUPS[j + 1])
        gaps.append(steps.each(label, rule, gap, found.gaps[j + 1], _ONE_PLACE))

    def is_pair(j: int, i: int) -> str:
        """Return the condition that the earlier estimate j and the later one i overlap."""
        across, down = gaps[j][0].to(gaps[j][-1]), gaps[0][i].to(gaps[-1][i])
        return f"{gaps[j][i]}=MIN({across},{down},{SAME_TIME:g})"

    steps.section(Text("Overlap"))
    means: list[Ref] = []
    for census, which in enumerate(CENSUSES):

        def paired(group: int, census: int = census) -> str:
            if census == 0:
                pairs = [is_pair(group, later) for later in range(steps.count)]
            else:
                pairs = [is_pair(earlier, group) for earlier in range(steps.count)]
            cell = rates[census].cells[group]
            return given([cell], str(cell), f"OR({','.join(pairs)})")

        rule = (
            Text("Where two estimates are each other’s nearest, within a year")
            if census == 0
            else ""
        )
        values = only(found.paired[census], rates[census].values)
        label = Text("{census}: rates that overlap", census=which)
        cells = steps.each(label, rule, paired, values, _ONE_PLACE)
        formula = _mean(cells[0].to(cells[-1]))
        means.append(steps.one(Text("Their mean"), "", formula, found.overlap[census], _RESULT))
    difference: Value = found.overlap[1] - found.overlap[0]
    rule = Text("Well below zero: older women leave out dead children")
    steps.one(
        Text("Later less earlier"),
        rule,
        given(means, f"{means[1]}-{means[0]}"),
        difference,
        _RESULT,
    )
