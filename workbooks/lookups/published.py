"""The sheets of published numbers, which every table's formulas look up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...calc import data
from ...calc.arrays import Floats
from ...calc.indirect import maternal_age_cohort as age_cohort
from ...calc.indirect.changing import published_coefficients
from ...calc.indirect.durations import first_birth_coefficients
from ...calc.indirect.feeney_1976 import display_1, display_2
from ...calc.indirect.multipliers import coefficients
from ...calc.indirect.survivorship import AGE_GROUPS, DURATIONS
from ...calc.lifetables.models import (
    AGES,
    COALE_DEMENY_FAMILIES,
    FAMILIES,
    SEXES,
    UN_FAMILIES,
    model_tables,
    un_survivors,
)
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Choice, Ref, Sheet, Value

_IUSSP = Text("IUSSP, Tools for Demographic Estimation (2013), chapter 16")
_LONG_TABLE = 20
"""A table with more rows starts a printed page."""


@dataclass(frozen=True)
class Block:
    """A published table. Its first column holds the keys that formulas match."""

    cells: Ref
    headers: Sequence[str]
    keys: Sequence[Value]
    sheet: Sheet

    def column(self, header: str) -> Ref:
        return self.cells.column_at(self.headers.index(header))

    def first_row_formula(self, key: str) -> str:
        return f'IFERROR(MATCH({key},{self.cells.column_at(0)},0),"")'

    def first_row(self, *choices: str) -> int:
        """``choices`` are a family, or a family and a sex."""
        return self.keys.index(_key(self.sheet, *choices)) + 1


def _key(sheet: Sheet, *choices: str) -> str:
    """A key is made of the words that the drop-down lists have."""
    return " ".join(sheet.say(Choice(choice)) for choice in choices)


class Published:
    """Each table is written when a formula first needs it, so a workbook holds only its own."""

    def __init__(self, book: Book) -> None:
        self._book = book
        sheet = self._sheet = book.sheet(Text("Coefficients"))
        sheet.begin(
            Text("Coefficients"),
            Text(
                "Published numbers, which the formulas on the other sheets look up. Those of the "
                "United Nations and the IUSSP were read in public copies, not in the originals."
            ),
            [24, *[11] * 8],
        )
        self._stack = _Stack(sheet)

    @cached_property
    def display_1(self) -> Block:
        title = Text("Feeney (1976), Display 1: parity ratio per 1,000 to mean age at childbearing")
        return self._stack.add(
            title, [Text("From"), Text("To"), Text("Years")], display_1().tolist()
        )

    @cached_property
    def display_2(self) -> Block:
        title = Text("Feeney (1976), Display 2: rate = (a + b M) Q + c; years = e + f M + g Q")
        rows = [[AGE_GROUPS[i], *row] for i, row in enumerate(display_2().tolist()) if i]
        return self._stack.add(title, [Text("Age group"), *"abcefg"], rows)

    @cached_property
    def brass(self) -> Block:
        rows = data.numbers("brass-general", ("age", "lx"))[[0, 1, 5]].tolist()
        title = Text("Brass's general standard, from Feeney (1980), table 1")
        return self._stack.add(title, [Text("Age"), "l(x)"], rows)

    @cached_property
    def trussell(self) -> Block:
        title = Text("Trussell: United Nations, Manual X (1983), tables 47 and 48")
        return self._by_family(
            title, {family: coefficients(family) for family in COALE_DEMENY_FAMILIES}
        )

    @cached_property
    def palloni_heligman(self) -> Block:
        title = Text("Palloni-Heligman: {source}", source=_IUSSP)
        return self._by_family(title, {family: coefficients(family) for family in UN_FAMILIES})

    @cached_property
    def maternal_age_cohort(self) -> list[Block]:
        """The coefficients of q(5), and those of its time."""
        titles = {
            age_cohort.RATE_LETTERS: Text(
                "Maternal age cohort, q(5): Rajaratnam and others (2010), read in one public copy"
            ),
            age_cohort.TIME_LETTERS: Text(
                "Maternal age cohort, years before the census: the same source"
            ),
        }
        blocks = []
        for letters, title in titles.items():
            columns = [age_cohort.coefficients()[letter].tolist() for letter in letters]
            rows = list(zip(AGE_GROUPS, *columns, strict=False))
            blocks.append(self._stack.add(title, [Text("Age group"), *letters], rows, "0.0000000"))
        return blocks

    @cached_property
    def first_birth(self) -> Block:
        values = {family: first_birth_coefficients(family) for family in COALE_DEMENY_FAMILIES}
        title = Text("Time since first birth: {source}", source=_IUSSP)
        return self._by_family(title, values, DURATIONS)

    @cached_property
    def changing(self) -> Block:
        title = Text("Trussell, changing fertility: Somoza (1980), table 5.7")
        return self._by_family(title, {"west": changing_coefficients()}, AGE_GROUPS[1:])

    @cached_property
    def logits(self) -> Block:
        rows = [
            [_key(self._sheet, family, sex), *model_tables(family, sex).standard_logits]
            for family in FAMILIES
            for sex in SEXES
        ]
        title = Text("Standard logits at e0 = 60: IUSSP (2013), chapter 16")
        return self._stack.add(
            title, [Text("Family and sex"), *(f"Y({x})" for x in AGES)], rows, "0.00000"
        )

    @cached_property
    def coale_demeny(self) -> Block:
        return _coale_demeny(self._book.sheet("Coale-Demeny"))

    @cached_property
    def united_nations(self) -> Block:
        return _united_nations(self._book.sheet(Text("United Nations")))

    def _by_family(
        self,
        title: str,
        families: Mapping[str, Mapping[str, Floats]],
        labels: Sequence[str] = AGE_GROUPS,
    ) -> Block:
        rows = [
            [_key(self._sheet, family), labels[group], *values]
            for family, by_letter in families.items()
            for group, values in enumerate(zip(*by_letter.values(), strict=True))
        ]
        headers = [Text("Family"), Text("Group"), *next(iter(families.values()))]
        return self._stack.add(title, headers, rows, "0.0000")


def changing_coefficients() -> dict[str, Floats]:
    """Return the coefficients of the West family, for ages 20-24 to 30-34."""
    found = published_coefficients().of("west", AGE_GROUPS[1:4])
    return {letter: found[letter] for letter in "abef"}


def _coale_demeny(sheet: Sheet) -> Block:
    sheet.begin(
        Text("Coale-Demeny model life tables"),
        Text(
            "As in the United Nations Step-by-Step Guide to the Estimation of Child Mortality "
            "(1990), read in a public copy, with eight misprinted cells mended."
        ),
        [18, *[10] * 9],
    )
    rows = []
    for family in COALE_DEMENY_FAMILIES:
        for sex in SEXES:
            tables = model_tables(family, sex)
            rows += [
                [_key(sheet, family, sex), tables.level[i], tables.e0[i], *q]
                for i, q in enumerate(tables.qx)
            ]
    headers = [Text("Family and sex"), Text("Level"), "e0", *(f"q({x})" for x in AGES)]
    return _long_table(sheet, headers, rows, ["0", "0.0", *["0.00000"] * len(AGES)])


def _united_nations(sheet: Sheet) -> Block:
    sheet.begin(
        Text("United Nations model life tables"),
        Text(
            "Survivors per 100,000 births. The 1982 patterns, extended tables, read in a public "
            "copy."
        ),
        [24, *[10] * 8],
    )
    rows = [
        [_key(sheet, family, sex), *row]
        for family in UN_FAMILIES
        for sex in ("male", "female")
        for row in un_survivors(family, sex).tolist()
    ]
    headers = [Text("Family and sex"), "e0", *(f"l({x})" for x in AGES)]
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
    return Block(cells, headers, [row[0] for row in rows], sheet)


class _Stack:
    """Titled tables, one below another."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._row = 4

    def add(
        self,
        title: str,
        headers: Sequence[str],
        rows: Sequence[Sequence[Value]],
        number_format: str = "General",
    ) -> Block:
        if len(rows) > _LONG_TABLE and self._row > _LONG_TABLE:
            self._sheet.new_page(self._row)
        self._sheet.put(self._row, 1, title, styles.SECTION)
        formats = [number_format] * (len(headers) - 1)
        block = _block(self._sheet, self._row + 1, headers, rows, formats)
        self._row += len(rows) + 3
        return block
