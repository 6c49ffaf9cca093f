"""What the method sheets have in common."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ..analysis.series import Series
from ..calc import Flag
from ..calc.indirect.survivorship import AGE_GROUPS
from . import styles
from .input_sheet import GROUPS, filled_groups
from .published import Block
from .sheet import Ref, Sheet, Value, given
from .styles import Style

YES = "yes"


@dataclass(frozen=True)
class Outcome:
    """Where a method's sheet holds its results, by age group."""

    series: Series
    name: str
    """A formula for the series' name."""
    years_before: Sequence[Ref]
    q1: Sequence[Ref]
    q5: Sequence[Ref]
    date: Sequence[Ref]
    flags: Sequence[str]
    """Formulas for the flags' codes, each followed by a space; all but no-date."""
    shown: Sequence[str]
    """Conditions under which each age group has a result."""


WORKBOOK_FLAGS = (
    Flag.YOUNG_MOTHERS
    | Flag.OLDER_MOTHERS
    | Flag.NO_BIRTHS
    | Flag.FEW_DEATHS
    | Flag.UNUSUAL_PARITIES
    | Flag.OUT_OF_LINE
    | Flag.OUTSIDE_METHOD_RANGE
    | Flag.OUTSIDE_LIFE_TABLE
    | Flag.MEAN_AGE_FROM_PARITIES
    | Flag.NO_DATE
)
"""Those that follow from its own cells. It knows nothing of clusters, or of the other methods."""


def marks(series: Series, flag: Flag) -> list[str]:
    filled = filled_groups(series)
    return [YES if group in filled and flag in series.flags(group) else "" for group in GROUPS]


def flag_codes(from_data: Sequence[Ref], marked: Mapping[Flag, Sequence[Ref]]) -> list[str]:
    return [
        f'{from_data[group]}&" "'
        + "".join(f'&IF({m[group]}="{YES}","{flag.codes[0]} ","")' for flag, m in marked.items())
        for group in GROUPS
    ]


def ratio_per_1000(parity: Sequence[Ref], group: int) -> str:
    younger, older = parity[group], parity[group + 1]
    return given([younger, older], f"ROUND(1000*{younger}/{older},0)", f"{older}>0")


def displacement(ratio: Ref, display: Block) -> str:
    """Display 1, where the ratio lies within it."""
    inside = f"AND({ratio}>=MIN({display.column('From')}),{ratio}<=MAX({display.column('To')}))"
    return given([ratio], f"VLOOKUP({ratio},{display.cells},3,TRUE)", inside)


class Steps:
    """A sheet with a row for each step: its name, its rule in words, and the seven age groups."""

    def __init__(self, sheet: Sheet, first_row: int) -> None:
        self.sheet, self._row = sheet, first_row - 1

    def section(self, title: str) -> None:
        self._row += 1
        self.sheet.headers(self._row, [title, "", *AGE_GROUPS[: len(GROUPS)]], left=(1, 2))
        self._row += 1

    def one(self, label: str, rule: str, formula: str, value: Value, style: Style) -> Ref:
        """A step that holds for all ages, and so spans their columns."""
        row = self._labelled(label, rule)
        return self.sheet.formula(
            row, 3, formula, value, replace(style, align="center"), len(GROUPS)
        )

    def each(
        self,
        label: str,
        rule: str,
        formula: Callable[[int], str],
        values: Iterable[Value],
        style: Style,
    ) -> list[Ref]:
        row = self._labelled(label, rule)
        return [self.sheet.formula(row, 3 + i, formula(i), v, style) for i, v in enumerate(values)]

    def constants(self, label: str, rule: str, values: Iterable[Value]) -> list[Ref]:
        row = self._labelled(label, rule)
        return [self.sheet.put(row, 3 + i, value, styles.VALUE) for i, value in enumerate(values)]

    def _labelled(self, label: str, rule: str) -> int:
        self.sheet.put(self._row, 1, label, styles.LABEL)
        self.sheet.put(self._row, 2, rule, styles.HINT)
        self._row += 1
        return self._row - 1
