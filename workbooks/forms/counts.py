"""A block of counts that people type in, with its checks, proportions and flags."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from openpyxl.worksheet.datavalidation import DataValidation

from ...calc import Flag, Survivorship
from ...calc.arrays import Floats, padded
from ...calc.indirect.estimates import (
    FEWEST_DEATHS,
    HIGHEST_FIRST_PARITY,
    JUMP_ERRORS,
    JUMP_FACTOR,
    USUAL_DURATION_RATIOS,
    USUAL_PARITY_RATIOS,
    jumps,
    table_flags,
)
from ...calc.indirect.survivorship import (
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    successive_ratios,
    usual_groups,
)
from ...inputs.summary.amounts import MOST_CHILDREN_PER_WOMAN
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, beyond, given
from .settings import OK, checked, red_unless_ok

HEADERS = ("Women", "Children born", "Children surviving", "Children dead", "Mean parity, P")
HEADERS += ("Proportion dead, D", "Check", "D jumps to the next group", "Flags")
"""After that of the groups' labels."""

_DEATHS, _PARITY, _DEAD, _CHECK, _JUMP, _FLAGS = range(3, 9)
_DATA_FLAGS = Flag.YOUNG_MOTHERS | Flag.NO_BIRTHS | Flag.FEW_DEATHS
_DATA_FLAGS |= Flag.UNUSUAL_PARITIES | Flag.OUT_OF_LINE


@dataclass(frozen=True)
class Inputs:
    """The cells that other sheets use, by group. They are empty unless the counts are OK."""

    deaths: Sequence[Ref]
    parity: Sequence[Ref]
    dead: Sequence[Ref]
    flags: Sequence[Ref]
    ratios: Sequence[Ref]

    @property
    def present(self) -> list[str]:
        """Conditions: the table has each group."""
        return [f"ISNUMBER({cell})" for cell in self.deaths]


def on_the_form(counts: Survivorship) -> Survivorship:
    """Cut, or filled up with NaN, to the rows that a block has."""
    width = usual_groups(counts.grouped_by)
    own = counts.women, counts.children_born, counts.children_dead
    return Survivorship(*(padded(values, width) for values in own), grouped_by=counts.grouped_by)


def count_rows(counts: Survivorship) -> Floats:
    """Women, born and surviving, in a row for each group."""
    surviving = counts.children_born - counts.children_dead
    return np.stack([counts.women, counts.children_born, surviving], axis=-1)


class Counts:
    """``corner`` is the cell of the first group's label, and ``header`` that of the top block's."""

    def __init__(
        self, sheet: Sheet, corner: Ref, counts: Survivorship, header: Ref | None = None
    ) -> None:
        self._header = header or corner.cell(-1)
        self.sheet, self.counts = sheet, on_the_form(counts)
        self.groups = range(len(self.counts.age_groups))
        self.labels = replace(corner, rows=len(self.groups))
        self.cells = replace(self.labels, column=corner.column + 1, columns=3)
        self.checks = self.cells.column_at(_CHECK)
        self.filled = ~np.isnan(self.counts.children_born)
        for group, values in enumerate(count_rows(self.counts)):
            self._row(group, values)
        self._validate()

    def headers(self, first: str) -> None:
        row, left = self.labels.row - 1, self.labels.column
        self.sheet.headers(row, [first, *HEADERS], left=(1, 8, 9, 10), first=left)
        self.sheet.ws.row_dimensions[row].height = 30

    def store(self, prefix: str = "", rows: int | None = None) -> None:
        """``rows`` takes in the blocks below this one."""
        first = "age_group" if self.counts.grouped_by == "age" else "years_since_first_birth"
        for i, name in enumerate((first, "women", "children_born", "children_surviving")):
            cells = replace(self.labels.column_at(i), rows=rows or self.labels.rows)
            self.sheet.store(prefix + name, cells)

    def derive(self, statuses: Sequence[Ref], ratio_cells: Sequence[Ref]) -> Inputs:
        """Writes what follows from the counts, with P1/P2 and P2/P3 in the two cells given."""
        c, deaths, parity, dead = self.counts, [], [], []
        valid = "AND({})".format(",".join(f'{status}="{OK}"' for status in statuses))
        for i in self.groups:
            women, born, alive = (self.cells.cell(i, column) for column in range(3))
            formula = given([born], f"{born}-{alive}", valid)
            deaths.append(self._formula(i, _DEATHS, formula, c.children_dead[i], "#,##0"))
            formula = given([deaths[i]], f"{born}/{women}", f"{women}>0")
            parity.append(self._formula(i, _PARITY, formula, c.mean_parity[i], "0.000"))
            formula = given([deaths[i]], f"{deaths[i]}/{born}", f"{born}>0")
            dead.append(self._formula(i, _DEAD, formula, c.proportion_dead[i], "0.0000"))
        ratios = zip(ratio_cells, successive_ratios(c.mean_parity, 2), strict=True)
        for i, (cell, value) in enumerate(ratios):
            formula = given(parity[i : i + 2], f"{parity[i]}/{parity[i + 1]}", f"{parity[i + 1]}>0")
            self.sheet.formula(
                cell.row, cell.column, formula, value, styles.VALUE.showing("0.0000")
            )
        unusual = unusual_parities(c.grouped_by, parity[0], ratio_cells)
        return Inputs(deaths, parity, dead, self._flags(deaths, dead, unusual), ratio_cells)

    def derive_with_ratios_below(self, status: Ref) -> Inputs:
        cells = [self.labels.cell(len(self.groups) + 1 + i, 1) for i in range(2)]
        for i, cell in enumerate(cells, 1):
            self.sheet.put(cell.row, cell.column - 1, f"Parity ratio P{i}/P{i + 1}", styles.LABEL)
        return self.derive([status], cells)

    def _formula(self, group: int, column: int, formula: str, value: float, shown: str) -> Ref:
        cell = self.cells.cell(group, column)
        return self.sheet.formula(
            cell.row, cell.column, formula, value, styles.VALUE.showing(shown)
        )

    def _row(self, group: int, values: Floats) -> None:
        sheet, row, left = self.sheet, self.cells.row + group, self.cells.column
        sheet.put(row, left - 1, self.counts.age_groups[group], styles.LABEL)
        sheet.ws.row_dimensions[row].height = 25
        women, born, alive = (
            sheet.put(row, left + i, count, styles.INPUT.showing("#,##0"))
            for i, count in enumerate(values)
        )
        own, last = women.to(alive), self.cells.cell(self.groups[-1], 2)
        fewest = FEWEST_GROUPS if self.counts.grouped_by == "age" else FEWEST_DURATIONS
        rules = [
            (f"COUNT({own})<3", "Type three numbers"),
            (f"MIN({own})<0", "A count is negative"),
            (f"{alive}>{born}", "More surviving than born"),
            (f"{born}>{MOST_CHILDREN_PER_WOMAN}*{women}", "Too many born per woman"),
        ]
        label = self.labels.cell(group)
        rules.append((f'{label}<>"{self.counts.age_groups[group]}"', "The label was changed"))
        needed = self.cells if group < fewest else women.to(last)
        formula = checked(needed, rules, self._header, [women, born, alive])
        sheet.formula(row, left + _CHECK, formula, OK * int(self.filled[group]), styles.LABEL)

    def _validate(self) -> None:
        sheet, cells = self.sheet, self.cells
        sheet.counts_only(replace(cells, columns=2))
        born, alive = cells.cell(0, 1).address, cells.cell(0, 2).address
        rule = f'AND(ISNUMBER({alive}),{alive}>=0,OR({born}="",{alive}<={born}))'
        message = "Give a count from zero to the number of children born."
        sheet.validate(
            cells.column_at(2), DataValidation("custom", rule, allow_blank=True), message
        )
        red_unless_ok(sheet, self.checks)

    def _flags(self, deaths: Sequence[Ref], dead: Sequence[Ref], unusual: str) -> list[Ref]:
        """Those that follow from the data, whatever the method."""
        sheet, jumped, steps = self.sheet, jumps(self.counts), self.cells.column_at(_JUMP)
        for i in self.groups:
            sheet.put(steps.row + i, steps.column, None, styles.LABEL)
            if 0 < i < self.groups[-1]:
                born = self.cells.cell(i, 1), self.cells.cell(i + 1, 1)
                formula, value = jump(dead[i : i + 2], born), "yes" * int(jumped[i])
                sheet.formula(steps.row + i, steps.column, formula, value, styles.LABEL)
        flags, raised = [], table_flags(self.counts, np.array(0.0)) * self.filled
        for i in self.groups:
            young = ['"young-mothers "'] * (i == 0 and self.counts.grouped_by == "age")
            odd = f'IF({unusual},"unusual-parities ","")'
            near = steps.cell(max(i - 1, 0)).to(steps.cell(i))
            codes = [*young, few_deaths(deaths[i], dead[i]), odd, out_of_line(near)]
            formula = given([deaths[i]], f"TRIM({'&'.join(codes)})")
            own, cell = Flag(int(raised[i])) & _DATA_FLAGS, self.cells.cell(i, _FLAGS)
            flags.append(
                sheet.formula(cell.row, cell.column, formula, " ".join(own.codes), styles.HINT)
            )
        return flags


def unusual_parities(grouped_by: str, first_parity: Ref, ratios: Sequence[Ref]) -> str:
    """A condition."""
    usual = USUAL_DURATION_RATIOS.get(grouped_by, USUAL_PARITY_RATIOS)
    limits = [beyond(ratio, *own) for ratio, own in zip(ratios, usual, strict=True)]
    if (highest := HIGHEST_FIRST_PARITY[grouped_by]) < np.inf:
        limits.append(f"N({first_parity})>={highest}")
    return f"OR(COUNT({ratios[0]},{ratios[1]})<2,{','.join(limits)})"


def jump(dead: Sequence[Ref], born: Sequence[Ref]) -> str:
    """Says yes if the proportion dead jumps from one group to the next."""
    one, two = dead
    large = f"MAX({one},{two})>{JUMP_FACTOR}*MIN({one},{two})"
    variance = f"({one}+{two})/2*(1-({one}+{two})/2)*(1/{born[0]}+1/{born[1]})"
    return given(dead, '"yes"', f"AND({large},({two}-{one})^2>{JUMP_ERRORS}^2*{variance})")


def few_deaths(deaths: Ref, dead: Ref) -> str:
    return f'IF({dead}="","no-births ",IF({deaths}<{FEWEST_DEATHS},"few-deaths ",""))'


def out_of_line(near: Ref) -> str:
    return f'IF(COUNTIF({near},"yes")>0,"out-of-line","")'
