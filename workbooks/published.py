"""The sheets of published numbers, which every table's formulas look up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..calc import data
from ..calc.indirect.feeney_1976 import display_1, display_2
from ..calc.indirect.multipliers import coefficients
from ..calc.indirect.survivorship import AGE_GROUPS
from ..calc.lifetables.models import (
    AGES,
    COALE_DEMENY_FAMILIES,
    FAMILIES,
    SEXES,
    UN_FAMILIES,
    model_tables,
    un_survivors,
)
from . import styles
from .sheet import Ref, Sheet, Value

_LONG_TABLE = 20
"""A table with more rows starts a printed page."""


@dataclass(frozen=True)
class Block:
    """A published table. Its first column holds the keys that formulas match."""

    cells: Ref
    headers: Sequence[str]
    keys: Sequence[Value]

    def column(self, header: str) -> Ref:
        return self.cells.column_at(self.headers.index(header))

    def first_row_formula(self, key: str) -> str:
        return f'IFERROR(MATCH({key},{self.cells.column_at(0)},0),"")'

    def first_row(self, key: str) -> int:
        return self.keys.index(key) + 1


@dataclass(frozen=True)
class Published:
    display_1: Block
    display_2: Block
    brass: Block
    trussell: Block
    palloni_heligman: Block
    logits: Block
    coale_demeny: Block
    united_nations: Block


def write_published(sheet: Sheet, coale_demeny: Sheet, united_nations: Sheet) -> Published:
    sheet.begin(
        "Coefficients",
        "Published numbers, which the formulas on the other sheets look up. Those of the United "
        "Nations and the IUSSP were read in public copies, not in the originals.",
        [24, *[11] * 8],
    )
    stack = _Stack(sheet)
    first = stack.add(
        "Feeney (1976), Display 1: parity ratio per 1,000 to mean age at childbearing",
        ["From", "To", "Years"],
        display_1().tolist(),
    )
    second = stack.add(
        "Feeney (1976), Display 2: rate = (a + b M) Q + c; years = e + f M + g Q",
        ["Age group", *"abcefg"],
        [[AGE_GROUPS[i], *row] for i, row in enumerate(display_2().tolist()) if i],
    )
    brass = stack.add(
        "Brass's general standard, from Feeney (1980), table 1",
        ["Age", "l(x)"],
        data.numbers("brass-general", ("age", "lx"))[[0, 1, 5]].tolist(),
    )
    trussell = stack.add(
        "Trussell: United Nations, Manual X (1983), tables 47 and 48",
        ["Family", "Age group", *"abcefg"],
        _coefficient_rows(COALE_DEMENY_FAMILIES),
        "0.0000",
    )
    palloni_heligman = stack.add(
        "Palloni-Heligman: IUSSP, Tools for Demographic Estimation (2013), chapter 16",
        ["Family", "Age group", *"abcdefg"],
        _coefficient_rows(UN_FAMILIES),
        "0.0000",
    )
    logits = stack.add(
        "Standard logits at e0 = 60: IUSSP (2013), chapter 16",
        ["Family and sex", *(f"Y({x})" for x in AGES)],
        [
            [f"{family} {sex}", *model_tables(family, sex).standard_logits]
            for family in FAMILIES
            for sex in SEXES
        ],
        "0.00000",
    )
    return Published(
        *(first, second, brass, trussell, palloni_heligman, logits),
        coale_demeny=_coale_demeny(coale_demeny),
        united_nations=_united_nations(united_nations),
    )


def _coefficient_rows(families: Iterable[str]) -> list[list[Value]]:
    return [
        [family, AGE_GROUPS[group], *values]
        for family in families
        for group, values in enumerate(zip(*coefficients(family).values(), strict=True))
    ]


def _coale_demeny(sheet: Sheet) -> Block:
    sheet.begin(
        "Coale-Demeny model life tables",
        "As in the United Nations Step-by-Step Guide to the Estimation of Child Mortality (1990), "
        "read in a public copy, with eight misprinted cells mended.",
        [18, *[10] * 9],
    )
    rows = []
    for family in COALE_DEMENY_FAMILIES:
        for sex in SEXES:
            t = model_tables(family, sex)
            rows += [[f"{family} {sex}", t.level[i], t.e0[i], *q] for i, q in enumerate(t.qx)]
    headers = ["Family and sex", "Level", "e0", *(f"q({x})" for x in AGES)]
    return _long_table(sheet, headers, rows, ["0", "0.0", *["0.00000"] * len(AGES)])


def _united_nations(sheet: Sheet) -> Block:
    sheet.begin(
        "United Nations model life tables",
        "Survivors per 100,000 births. The 1982 patterns, extended tables, read in a public copy.",
        [24, *[10] * 8],
    )
    rows = [
        [f"{family} {sex}", *row]
        for family in UN_FAMILIES
        for sex in ("male", "female")
        for row in un_survivors(family, sex).tolist()
    ]
    headers = ["Family and sex", "e0", *(f"l({x})" for x in AGES)]
    return _long_table(sheet, headers, rows, ["0.0", *["#,##0"] * len(AGES)])


def _long_table(
    sheet: Sheet, headers: Sequence[str], rows: Sequence[Sequence[Value]], formats: Sequence[str]
) -> Block:
    sheet.ws.freeze_panes = "A5"
    sheet.ws.print_title_rows = "4:4"
    return _block(sheet, 4, headers, rows, formats)


def _block(
    sheet: Sheet,
    top: int,
    headers: Sequence[str],
    rows: Sequence[Sequence[Value]],
    formats: Sequence[str],
) -> Block:
    sheet.headers(top, headers)
    looks = [styles.LABEL, *map(styles.VALUE.showing, formats)]
    for row, values in enumerate(rows, top + 1):
        for column, (value, look) in enumerate(zip(values, looks, strict=True), 1):
            sheet.put(row, column, value, look)
    cells = Ref(sheet.name, top + 1, 1, len(rows), len(headers))
    return Block(cells, headers, [row[0] for row in rows])


class _Stack:
    """Titled tables, one below another."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._row = sheet, 4

    def add(
        self,
        title: str,
        headers: Sequence[str],
        rows: Sequence[Sequence[Value]],
        number_format: str = "General",
    ) -> Block:
        if len(rows) > _LONG_TABLE:
            self._sheet.new_page(self._row)
        self._sheet.put(self._row, 1, title, styles.SECTION)
        formats = [number_format] * (len(headers) - 1)
        block = _block(self._sheet, self._row + 1, headers, rows, formats)
        self._row += len(rows) + 3
        return block
