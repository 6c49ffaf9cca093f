"""Sheets of steps: each step has its name, its rule in words, and a formula for each group."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter

from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, Value
from ..xlsx.styles import Style

Values = Sequence[Value] | np.ndarray


def whole_column(cells: Sequence[Ref]) -> Ref:
    return cells[0].to(cells[-1])


class Steps(ABC):
    sheet: Sheet
    count: int
    """The number of groups on the sheet. The groups of several tables come one after another."""
    skipped = 0
    """The number of groups at the start of calc's arrays that the sheet leaves out."""

    @abstractmethod
    def section(self, title: str) -> None: ...

    @abstractmethod
    def one(self, label: str, rule: str, formula: str, value: Value, style: Style) -> Ref:
        """Write a step that has one value for all the groups."""

    @abstractmethod
    def _cells(self, label: str, rule: str) -> list[Ref]: ...

    def by_group(self, values: Values) -> list[Any]:
        """Return the values of the groups on the sheet. If the values end early, so does this."""
        flat = np.ravel(np.array(values, dtype=object)).tolist()
        return flat if len(flat) == self.count else flat[self.skipped :][: self.count]

    def each(
        self, label: str, rule: str, formula: Callable[[int], str], values: Values, style: Style
    ) -> list[Ref]:
        """Write a step for each group. ``formula`` takes the group's place on the sheet."""
        by_group = self.by_group(values)
        cells = self._cells(label, rule)[: len(by_group)]
        self.sheet.formulas(
            zip(cells, map(formula, range(len(cells))), by_group, strict=False), style
        )
        return cells

    def constants(
        self, label: str, rule: str, values: Values, style: Style = styles.VALUE
    ) -> list[Ref]:
        pairs = zip(self._cells(label, rule), self.by_group(values), strict=True)
        return [self.sheet.put(cell.row, cell.column, value, style) for cell, value in pairs]


class StepRows(Steps):
    """A row for each step, and a column for each of a few groups."""

    def __init__(self, sheet: Sheet, labels: Sequence[str], skipped: int = 0) -> None:
        self.sheet = sheet
        self.skipped = skipped
        self.row = 3
        self._labels = labels[skipped:]
        self.count = len(self._labels)

    def section(self, title: str) -> None:
        self.sheet.headers(self.row + 1, [title, "", *self._labels], left=(1, 2))
        self.row += 2

    def one(self, label: str, rule: str, formula: str, value: Value, style: Style) -> Ref:
        first = self._cells(label, rule)[0]
        look = replace(style, align="center")
        return self.sheet.formula(first.row, first.column, formula, value, look, span=self.count)

    def _cells(self, label: str, rule: str) -> list[Ref]:
        self.sheet.put(self.row, 1, label, styles.LABEL)
        self.sheet.put(self.row, 2, rule, styles.HINT)
        self.row += 1
        return [Ref(self.sheet.name, self.row - 1, 3 + i) for i in range(self.count)]


class StepColumns(Steps):
    """A column for each step, and a row for each of many groups, below ``common`` single steps."""

    def __init__(self, sheet: Sheet, count: int, common: int, labels: int) -> None:
        """The first ``labels`` columns stay in view."""
        self.sheet = sheet
        self.count = count
        self._common = 4  # The row of the next step that holds for all the groups.
        self._top = common + 8
        self._column = 1
        ws = sheet.ws
        ws.row_dimensions[self._top - 2].height = 41
        ws.row_dimensions[self._top - 1].height = 48
        ws.freeze_panes = Ref(sheet.name, self._top, labels + 1).address
        ws.print_title_rows = f"{self._top - 2}:{self._top - 2}"
        ws.print_title_cols = f"A:{get_column_letter(labels)}"
        ws.sheet_properties.pageSetUpPr = None
        ws.page_setup.scale = 70

    def by_group(self, values: Values) -> list[Any]:
        """The values of a single table are repeated for every table."""
        flat = super().by_group(values)
        return flat * (self.count // len(flat))

    def section(self, title: str) -> None:
        self.sheet.put(self._top - 3, self._column, title, styles.SECTION)

    def one(self, label: str, rule: str, formula: str, value: Value, style: Style) -> Ref:
        self.sheet.put(self._common, 1, label, styles.LABEL)
        self.sheet.put(self._common, 3, rule, replace(styles.NOTE, wrap=False))
        self._common += 1
        return self.sheet.formula(self._common - 1, 2, formula, value, style)

    def list_of(self, label: str, rule: str, values: Values, style: Style) -> Ref:
        """Write a column of constants, which has a length of its own."""
        first = self._cells(label, rule)[0]
        for row, value in enumerate(values, first.row):
            self.sheet.put(row, first.column, value, style)
        return replace(first, rows=len(values))

    def _cells(self, label: str, rule: str) -> list[Ref]:
        column = self._column
        self._column += 1
        widths = self.sheet.ws.column_dimensions
        if get_column_letter(column) not in widths:
            widths[get_column_letter(column)].width = 15
        self.sheet.put(
            self._top - 2, column, label, styles.HEADER if column > 1 else styles.HEADER_LEFT
        )
        self.sheet.put(self._top - 1, column, rule, replace(styles.HINT, size=8, align="right"))
        return [Ref(self.sheet.name, self._top + i, column) for i in range(self.count)]
