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
    CHILDBEARING_GROUPS,
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    successive_ratios,
    usual_groups,
)
from ...inputs.summary.amounts import MOST_CHILDREN_PER_WOMAN
from ...inputs.summary.doubts import MOST_ARE_DEAD
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, beyond, given
from .settings import OK, Form, checked, red_unless_ok

HEADERS = (
    Text("Women"),
    Text("Children born"),
    Text("Children surviving"),
    Text("Children dead"),
    Text("Mean parity, P"),
    Text("Proportion dead, D"),
    Text("Check"),
    Text("D jumps to the next group"),
    Text("Flags"),
)
"""They follow the header of the groups' labels."""

_DEATHS, _PARITY, _DEAD, _CHECK, _JUMP, _FLAGS = range(3, 9)
_DATA_FLAGS = Flag.YOUNG_MOTHERS | Flag.OLDER_MOTHERS | Flag.NO_BIRTHS | Flag.FEW_DEATHS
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
        """For each group, the condition that the table has it."""
        return [f"ISNUMBER({cell})" for cell in self.deaths]

    def first(self, count: int) -> "Inputs":
        """The cells of the first groups alone."""
        columns = self.deaths, self.parity, self.dead, self.flags
        deaths, parity, dead, flags = (cells[:count] for cells in columns)
        return Inputs(deaths, parity, dead, flags, self.ratios)


def on_the_form(counts: Survivorship, rows: int | None = None) -> Survivorship:
    """Return the counts cut short, or filled up with NaN, to the rows that a block has."""
    width = rows or usual_groups(counts.grouped_by)
    return Survivorship(
        padded(counts.women, width),
        padded(counts.children_born, width),
        padded(counts.children_dead, width),
        grouped_by=counts.grouped_by,
    )


def count_rows(counts: Survivorship) -> Floats:
    """Return a row for each group, with its women, children born and children surviving."""
    surviving = counts.children_born - counts.children_dead
    return np.stack([counts.women, counts.children_born, surviving], axis=-1)


class Counts:
    """A block of counts, which is written to the sheet when it is made.

    ``corner`` is the cell of the first group's label. Where several blocks lie under one row of
    headers, ``header`` is the header of the labels. It has the usual groups, or so many ``rows``.
    """

    def __init__(
        self,
        sheet: Sheet,
        corner: Ref,
        counts: Survivorship,
        header: Ref | None = None,
        *,
        rows: int | None = None,
    ) -> None:
        self._header = header or corner.cell(-1)
        self.sheet = sheet
        self.counts = on_the_form(counts, rows)
        self.groups = range(len(self.counts.age_groups))
        self.labels = replace(corner, rows=len(self.groups))
        self.cells = replace(self.labels, column=corner.column + 1, columns=3)
        self.checks = self.cells.column_at(_CHECK)
        self.filled = ~np.isnan(self.counts.children_born)
        for group, values in enumerate(count_rows(self.counts)):
            self._row(group, values)
            if not header:  # Many blocks keep the usual height.
                sheet.ws.row_dimensions[corner.row + group].height = 25
        self._validate()

    def headers(self, first: str) -> None:
        row, left = self.labels.row - 1, self.labels.column
        self.sheet.headers(row, [first, *HEADERS], left=(1, 8, 9, 10), first=left)
        self.sheet.ws.row_dimensions[row].height = 30

    def store(self, prefix: str = "", rows: int | None = None) -> None:
        """Name the columns. With more ``rows``, the names also cover the blocks below this one."""
        first = "age_group" if self.counts.grouped_by == "age" else "years_since_first_birth"
        for i, name in enumerate((first, "women", "children_born", "children_surviving")):
            cells = replace(self.labels.column_at(i), rows=rows or self.labels.rows)
            self.sheet.store(prefix + name, cells)

    def derive(self, statuses: Sequence[Ref], ratio_cells: Sequence[Ref]) -> Inputs:
        """Write what follows from the counts, with P1/P2 and P2/P3 in the two cells given."""
        counts = self.counts
        deaths, parity, dead = [], [], []
        valid = "AND({})".format(",".join(f'{status}="{OK}"' for status in statuses))
        for i in self.groups:
            women, born, alive = (self.cells.cell(i, column) for column in range(3))
            formula = given([born], f"{born}-{alive}", valid)
            deaths.append(self._formula(i, _DEATHS, formula, counts.children_dead[i], "#,##0"))
            formula = given([deaths[i]], f"{born}/{women}", f"{women}>0")
            parity.append(self._formula(i, _PARITY, formula, counts.mean_parity[i], "0.000"))
            formula = given([deaths[i]], f"{deaths[i]}/{born}", f"{born}>0")
            dead.append(self._formula(i, _DEAD, formula, counts.proportion_dead[i], "0.0000"))
        ratios = zip(ratio_cells, successive_ratios(counts.mean_parity, 2), strict=True)
        for i, (cell, value) in enumerate(ratios):
            formula = given(parity[i : i + 2], f"{parity[i]}/{parity[i + 1]}", f"{parity[i + 1]}>0")
            self.sheet.formula(
                cell.row, cell.column, formula, value, styles.VALUE.showing("0.0000")
            )
        unusual = unusual_parities(counts.grouped_by, parity[0], ratio_cells)
        return Inputs(deaths, parity, dead, self._flags(deaths, dead, unusual), ratio_cells)

    def derive_with_ratios_below(self, status: Ref) -> Inputs:
        cells = [self.labels.cell(len(self.groups) + 1 + i, 1) for i in range(2)]
        for i, cell in enumerate(cells, 1):
            label = Text("Parity ratio {ratio}", ratio=f"P{i}/P{i + 1}")
            self.sheet.put(cell.row, cell.column - 1, label, styles.LABEL)
        return self.derive([status], cells)

    def _formula(self, group: int, column: int, formula: str, value: float, shown: str) -> Ref:
        cell = self.cells.cell(group, column)
        return self.sheet.formula(
            cell.row, cell.column, formula, value, styles.VALUE.showing(shown)
        )

    def _row(self, group: int, values: Floats) -> None:
        sheet, row, left = self.sheet, self.cells.row + group, self.cells.column
        sheet.put(row, left - 1, self.counts.age_groups[group], styles.LABEL)
        women, born, alive = (
            sheet.put(row, left + i, count, styles.INPUT.showing("#,##0"))
            for i, count in enumerate(values)
        )
        typed = women.to(alive)
        last = self.cells.cell(self.groups[-1], 2)
        fewest = FEWEST_GROUPS if self.counts.grouped_by == "age" else FEWEST_DURATIONS
        rules = [
            (f"COUNT({typed})<COUNTA({typed})", Text("Text: type digits only")),
            (f"COUNT({typed})<3", Text("Type three numbers")),
            (f"MIN({typed})<0", Text("A count is negative")),
            (f"{alive}>{born}", Text("More surviving than born")),
            (f"{born}>{MOST_CHILDREN_PER_WOMAN}*{women}", Text("Too many born per woman")),
        ]
        label = self.labels.cell(group)
        rules.append((f'{label}<>"{self.counts.age_groups[group]}"', Text("The label was changed")))
        needed = self.cells if group < fewest else women.to(last)
        formula = checked(sheet, needed, rules, self._header, [women, born, alive])
        sheet.formula(row, left + _CHECK, formula, OK if self.filled[group] else "", styles.LABEL)

    def _validate(self) -> None:
        sheet, cells = self.sheet, self.cells
        sheet.counts_only(replace(cells, columns=2))
        born, alive = cells.cell(0, 1).address, cells.cell(0, 2).address
        rule = f'AND(ISNUMBER({alive}),{alive}>=0,OR({born}="",{alive}<={born}))'
        message = Text("Give a count from zero to the number of children born.")
        sheet.validate(
            cells.column_at(2), DataValidation("custom", rule, allow_blank=True), message
        )
        red_unless_ok(sheet, self.checks)

    def _flags(self, deaths: Sequence[Ref], dead: Sequence[Ref], unusual: str) -> list[Ref]:
        """Write the flags that follow from the data, whatever the method."""
        sheet = self.sheet
        jump_cells = self._jumps(dead)
        raised = np.where(self.filled, table_flags(self.counts, np.array(0.0)), 0)
        flags = []
        for i in self.groups:
            codes = []
            if i == 0 and self.counts.grouped_by == "age":
                codes.append('"young-mothers "')
            if i >= CHILDBEARING_GROUPS:
                codes.append('"older-mothers "')
            codes.append(few_deaths(deaths[i], dead[i]))
            codes.append(f'IF({unusual},"unusual-parities ","")')
            codes.append(out_of_line(sheet, jump_cells, i))
            formula = given([deaths[i]], f"TRIM({'&'.join(codes)})")
            value = " ".join((Flag(int(raised[i])) & _DATA_FLAGS).codes)
            cell = self.cells.cell(i, _FLAGS)
            flags.append(sheet.formula(cell.row, cell.column, formula, value, styles.HINT))
        return flags

    def _jumps(self, dead: Sequence[Ref]) -> Ref:
        """Write the column that says where the proportion dead jumps, and return it."""
        jumped = jumps(self.counts)
        cells = self.cells.column_at(_JUMP)
        for i in self.groups:
            self.sheet.put(cells.row + i, cells.column, None, styles.LABEL)
            if 0 < i < usual_groups(self.counts.grouped_by) - 1:
                born = self.cells.cell(i, 1), self.cells.cell(i + 1, 1)
                formula = jump(self.sheet, dead[i : i + 2], born)
                value = YES if jumped[i] else ""
                self.sheet.formula(cells.row + i, cells.column, formula, value, styles.LABEL)
        return cells


def doubt_if_most_are_dead(form: Form, cells: Ref, counts: Survivorship) -> None:
    """``cells`` are the three typed columns, of one block or of many."""
    form.doubt(
        f"SUM({cells.column_at(_DEATHS)})>SUM({cells.column_at(1)})/2",
        MOST_ARE_DEAD,
        holds_now=bool(np.nansum(counts.children_dead) > np.nansum(counts.children_born) / 2),
    )


def unusual_parities(grouped_by: str, first_parity: Ref, ratios: Sequence[Ref]) -> str:
    """Return the condition that the parities are unusual, or that their ratios are missing."""
    usual = USUAL_DURATION_RATIOS.get(grouped_by, USUAL_PARITY_RATIOS)
    limits = [beyond(ratio, *bounds) for ratio, bounds in zip(ratios, usual, strict=True)]
    if (highest := HIGHEST_FIRST_PARITY[grouped_by]) < np.inf:
        limits.append(f"N({first_parity})>={highest}")
    return f"OR(COUNT({ratios[0]},{ratios[1]})<2,{','.join(limits)})"


def jump(sheet: Sheet, dead: Sequence[Ref], born: Sequence[Ref]) -> str:
    """Return a formula that says yes if the proportion dead jumps from one group to the next."""
    one, two = dead
    large = f"MAX({one},{two})>{JUMP_FACTOR}*MIN({one},{two})"
    variance = f"({one}+{two})/2*(1-({one}+{two})/2)*(1/{born[0]}+1/{born[1]})"
    jumped = f"AND({large},({two}-{one})^2>{JUMP_ERRORS}^2*{variance})"
    return given(dead, sheet.literal(YES), jumped)


def few_deaths(deaths: Ref, dead: Ref) -> str:
    return f'IF({dead}="","no-births ",IF({deaths}<{FEWEST_DEATHS},"few-deaths ",""))'


def out_of_line(sheet: Sheet, jump_cells: Ref, group: int) -> str:
    """Return a formula for the flag of a group whose proportion dead jumps to or from it."""
    near = jump_cells.cell(max(group - 1, 0)).to(jump_cells.cell(group))
    return f'IF(COUNTIF({near},{sheet.literal(YES)})>0,"out-of-line","")'
