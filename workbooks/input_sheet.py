"""The sheet that people type in. Its cells' positions are part of the workbook's format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from openpyxl.worksheet.datavalidation import DataValidation

from ..analysis import Settings
from ..analysis.series import Series
from ..calc import Flag, MultiplierEstimates
from ..calc.arrays import Floats
from ..calc.indirect.estimates import (
    FEWEST_DEATHS,
    HIGHEST_FIRST_PARITY,
    JUMP_ERRORS,
    JUMP_FACTOR,
    USUAL_PARITY_RATIOS,
    jumps,
)
from ..calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS, FEWEST_GROUPS
from ..inputs import Table
from ..inputs.dates import DAY_NUMBERS
from ..inputs.rows import MOST_CHILDREN_PER_WOMAN
from . import styles
from .input_choices import Choices, valid_date, write_choices
from .sheet import Ref, Sheet, beyond, given

GROUPS = range(CHILDBEARING_GROUPS)
OK, NO_COUNTS = "OK", "No results yet: type the counts."

_STATUS_ROW, _FIRST_COUNTS_ROW, _JUMP_COLUMN = 13, 16, 9
_DATA_FLAGS = Flag.YOUNG_MOTHERS | Flag.NO_BIRTHS | Flag.FEW_DEATHS
_DATA_FLAGS |= Flag.UNUSUAL_PARITIES | Flag.OUT_OF_LINE


@dataclass(frozen=True)
class Inputs:
    """The cells that other sheets use. All that follows from counts is empty unless they are OK."""

    choices: Choices
    status: Ref
    counts: Ref
    census_date: Ref
    deaths: Sequence[Ref]
    parity: Sequence[Ref]
    dead: Sequence[Ref]
    flags: Sequence[Ref]
    ratios: Sequence[Ref]

    def present(self, group: int) -> str:
        """A condition: the table has this age group."""
        return f"ISNUMBER({self.deaths[group]})"


def status_of(table: Table) -> str:
    return NO_COUNTS if np.isnan(table.counts.women).all() else OK


def filled_groups(series: Series) -> range:
    return series.groups if status_of(series.table) == OK else range(0)


def count_rows(table: Table) -> Floats:
    """Women, born and surviving, a row for each age group and at least seven."""
    c = table.counts
    rows = np.full((max(len(c.age_groups), len(GROUPS)), 3), np.nan)
    rows[: len(c.age_groups)].T[:] = c.women, c.children_born, c.children_born - c.children_dead
    return rows


def write_input(
    sheet: Sheet, name: str, trussell: Series, un: Series, settings: Settings
) -> Inputs:
    table = trussell.table
    sheet.begin(
        "Infant and child mortality: input",
        "Type in the yellow cells; the other sheets follow. Count all women, the childless too. "
        "Ages 15 to 34 are needed; go on to 49 if you have them.",
        [30, 18, 17, 19, 16, 16, 19, 26, 15, 26],
        landscape=True,
    )
    choices, faults = write_choices(sheet, name, trussell, un, settings)
    counts, checks = _counts(sheet, table, filled_groups(trussell))

    faults.append((f'SUMPRODUCT(({checks}<>"{OK}")*({checks}<>""))>0', "see the column Check"))
    formula = f'IF(COUNTA({counts})=0,"{NO_COUNTS}","{OK}")'
    for condition, remedy in reversed(faults):
        formula = f'IF({condition},"No results: {remedy}.",{formula})'
    sheet.put(_STATUS_ROW, 1, "Status", styles.SECTION)
    status = sheet.formula(_STATUS_ROW, 2, formula, status_of(table), styles.STATUS, span=6)
    sheet.red_if(status, f'{status}<>"{OK}"')
    return _derived(sheet, choices, status, counts, trussell)


def _counts(sheet: Sheet, table: Table, filled: range) -> tuple[Ref, Ref]:
    """The block of counts, and the column that checks it: pasting skips a cell's validation."""
    headers = ["Age of women", "Women", "Children born", "Children surviving", "Children dead"]
    headers += ["Mean parity, P", "Proportion dead, D", "Check", "D jumps to the next age", "Flags"]
    sheet.headers(_FIRST_COUNTS_ROW - 1, headers, left=(1, 8, 9, 10))
    sheet.ws.row_dimensions[_FIRST_COUNTS_ROW - 1].height = 30
    counts = Ref(sheet.name, _FIRST_COUNTS_ROW, 2, len(GROUPS), 3)
    for group, values in zip(GROUPS, count_rows(table), strict=False):
        row = _FIRST_COUNTS_ROW + group
        sheet.put(row, 1, AGE_GROUPS[group], styles.LABEL)
        sheet.ws.row_dimensions[row].height = 25
        women, born, alive = (
            sheet.put(row, 2 + i, count, styles.INPUT.showing("#,##0"))
            for i, count in enumerate(values)
        )
        own = women.to(alive)
        demanding = counts if group < FEWEST_GROUPS else women.to(counts.cell(GROUPS[-1], 2))
        formula = (
            f'IF(COUNTA({demanding})=0,"",IF(COUNT({own})<3,"Type three numbers",'
            f'IF(MIN({own})<0,"A count is negative",IF({alive}>{born},"More surviving than born",'
            f'IF({born}>{MOST_CHILDREN_PER_WOMAN}*{women},"Too many born per woman","{OK}")))))'
        )
        sheet.formula(row, 8, formula, OK if group in filled else "", styles.LABEL)

    at_least_zero = DataValidation("decimal", "0", operator="greaterThanOrEqual", allow_blank=True)
    sheet.validate(replace(counts, columns=2), at_least_zero, "Give a count of zero or more.")
    born, alive = counts.cell(0, 1).address, counts.cell(0, 2).address
    rule = f'AND(ISNUMBER({alive}),{alive}>=0,OR({born}="",{alive}<={born}))'
    message = "Give a count from zero to the number of children born."
    sheet.validate(counts.column_at(2), DataValidation("custom", rule, allow_blank=True), message)
    checks = counts.column_at(6)
    sheet.red_if(checks, f'{checks.cell(0)}<>"{OK}"')
    return counts, checks


def _derived(sheet: Sheet, choices: Choices, status: Ref, counts: Ref, series: Series) -> Inputs:
    estimates, table = series.estimates, series.table
    assert isinstance(estimates, MultiplierEstimates)
    deaths, parity, dead = [], [], []
    for group in GROUPS:
        row = _FIRST_COUNTS_ROW + group
        women, born, alive = (counts.cell(group, i) for i in range(3))
        number = table.counts.children_dead[group] if group in series.groups else np.nan
        formula = given([born], f"{born}-{alive}", f'{status}="{OK}"')
        deaths.append(sheet.formula(row, 5, formula, number, styles.VALUE.showing("#,##0")))
        formula = given([deaths[-1]], f"{born}/{women}", f"{women}>0")
        look = styles.VALUE.showing("0.000")
        parity.append(sheet.formula(row, 6, formula, estimates.mean_parity[group], look))
        formula = given([deaths[-1]], f"{deaths[-1]}/{born}", f"{born}>0")
        look = styles.VALUE.showing("0.0000")
        dead.append(sheet.formula(row, 7, formula, estimates.proportion_dead[group], look))

    row, day = _FIRST_COUNTS_ROW + len(GROUPS) + 1, choices.day
    ratios = []
    for i, value in enumerate(estimates.parity_ratios):
        sheet.put(row + i, 1, f"Parity ratio P{i + 1}/P{i + 2}", styles.LABEL)
        formula = given(parity[i : i + 2], f"{parity[i]}/{parity[i + 1]}", f"{parity[i + 1]}>0")
        ratios.append(sheet.formula(row + i, 2, formula, value, styles.VALUE.showing("0.0000")))
    sheet.put(row + 2, 1, "Census date in decimal years", styles.LABEL)
    decimal = f"YEAR({day})+(DATE(2001,MONTH({day}),DAY({day}))-DATE(2001,1,1)+0.5)/365"
    formula = f'IF({valid_date(day)},IF({day}<{DAY_NUMBERS[0]},{day},{decimal}),"")'
    year = np.nan if table.date is None else table.date
    census_date = sheet.formula(row + 2, 2, formula, year, styles.VALUE.showing("0.000"))

    flags = _flags(sheet, series, counts, deaths, dead, parity[0], ratios)
    return Inputs(choices, status, counts, census_date, deaths, parity, dead, flags, ratios)


def _flags(
    sheet: Sheet,
    series: Series,
    counts: Ref,
    deaths: Sequence[Ref],
    dead: Sequence[Ref],
    first_parity: Ref,
    ratios: Sequence[Ref],
) -> list[Ref]:
    """The flags that follow from the data, whatever the method."""
    jumped, steps = jumps(series.table.counts), []
    for group in GROUPS:
        row = _FIRST_COUNTS_ROW + group
        steps.append(sheet.put(row, _JUMP_COLUMN, None, styles.LABEL))
        if 0 < group < GROUPS[-1]:
            one, two = dead[group], dead[group + 1]
            sizes = f"(1/{counts.cell(group, 1)}+1/{counts.cell(group + 1, 1)})"
            large = f"MAX({one},{two})>{JUMP_FACTOR}*MIN({one},{two})"
            real = f"({two}-{one})^2>{JUMP_ERRORS}^2*({one}+{two})/2*(1-({one}+{two})/2)*{sizes}"
            formula = given([one, two], '"yes"', f"AND({large},{real})")
            value = "yes" if group < len(jumped) and jumped[group] else ""
            sheet.formula(row, _JUMP_COLUMN, formula, value, styles.LABEL)

    limits = [beyond(r, *usual) for r, usual in zip(ratios, USUAL_PARITY_RATIOS, strict=True)]
    limits.append(f"N({first_parity})>={HIGHEST_FIRST_PARITY['age']}")
    unusual = f"OR(COUNT({ratios[0].to(ratios[1])})<2,{','.join(limits)})"
    flags = []
    for group in GROUPS:
        few = f'IF({deaths[group]}<{FEWEST_DEATHS},"few-deaths ","")'
        codes = ['"young-mothers "'] * (group == 0) + [
            f'IF({dead[group]}="","no-births ",{few})',
            f'IF({unusual},"unusual-parities ","")',
            f'IF(COUNTIF({steps[max(group - 1, 0)].to(steps[group])},"yes")>0,"out-of-line","")',
        ]
        own = series.flags(group) & _DATA_FLAGS if group in filled_groups(series) else Flag(0)
        formula = given([deaths[group]], f"TRIM({'&'.join(codes)})")
        row = _FIRST_COUNTS_ROW + group
        flags.append(
            sheet.formula(row, _JUMP_COLUMN + 1, formula, " ".join(own.codes), styles.HINT)
        )
    return flags
