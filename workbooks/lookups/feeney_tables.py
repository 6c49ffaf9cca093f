"""The tables in which the formulas of Feeney's method of 1980 interpolate."""

from dataclasses import dataclass

from ...calc import Standard
from ...calc.arrays import Floats
from ...calc.indirect.feeney_tables import (
    PROPORTION_STEP,
    SolvedTables,
    onset_table,
    solved_tables,
)
from ...calc.lifetables.logits import brass_general
from ...words.text import Text, joined
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet

_FIRST_TABLE = 9


@dataclass(frozen=True)
class FeeneyTables:
    """The cells of the tables, which all the sets of sheets share."""

    standard: Standard | None
    """The user's life table, if she gave one."""
    ratios: Ref
    years_since_onset: Ref
    growth: Ref
    step: Ref
    odds: Ref
    longest: Ref
    """The years of childbearing in the last row."""
    highest: Ref
    """The proportion dead in the last column."""
    multipliers: Ref
    years_before: Ref


def write_feeney_tables(book: Book, standard: Standard | None) -> FeeneyTables:
    ratios, years_since_onset = _write_onsets(book.sheet(Text("Feeney’s onsets")))
    sheet = book.sheet(Text("Feeney’s solutions"))
    solved = solved_tables(standard or brass_general())
    sheet.begin(
        Text("Solutions of Feeney’s equations (1980)"),
        joined([_explanation(), standard_in_use(standard)]),
        [6, 9, *[8.5] * len(solved.proportions)],
        landscape=True,
    )

    def constant(row: int, label: Text, value: float) -> Ref:
        sheet.put(row, 1, label, styles.LABEL, span=9)
        return sheet.put(row, 10, value, styles.VALUE.showing("0.0000"))

    growth = constant(
        4, Text("g, the ratio of each row’s T to that of the row above"), solved.growth
    )
    step = constant(5, Text("h, the step in D from each column to the next"), PROPORTION_STEP)
    label = Text("w, the standard’s odds of dying by age 5 over its odds by age 1")
    odds = constant(6, label, solved.standard.odds[5])
    title = Text("The multiplier, k: q(1) over D")
    multipliers = _write_table(sheet, _FIRST_TABLE, title, solved, solved.multipliers, "0.0000")
    top = multipliers.row + multipliers.rows + 2
    sheet.new_page(top - 1)
    title = Text("Years before the census, t")
    years_before = _write_table(sheet, top, title, solved, solved.years_before, "0.00")
    return FeeneyTables(
        standard=standard,
        ratios=ratios,
        years_since_onset=years_since_onset,
        growth=growth,
        step=step,
        odds=odds,
        longest=multipliers.cell(multipliers.rows - 1, -1),
        highest=multipliers.cell(-1, multipliers.columns - 1),
        multipliers=multipliers,
        years_before=years_before,
    )


def standard_in_use(standard: Standard | None) -> Text:
    if standard is None:
        return Text("The life table is Brass’s general standard, for boys and girls alike.")
    return Text("The life table is your own standard, for boys and girls alike.")


def _explanation() -> Text:
    return Text(
        "childmort solved the equations for each T, the years of childbearing (the rows), and each "
        "proportion dead D (the columns). Six straight-line trends in infant mortality give the "
        "same D, and the solution is the rate and the time at which they cross. These tables take "
        "the place of the paper’s table 3. They do not depend on your counts."
    )


def _write_onsets(sheet: Sheet) -> tuple[Ref, Ref]:
    sheet.begin(
        Text("The start of childbearing, from a parity ratio"),
        Text(
            "Computed from Brass’s fertility polynomial, as is table 2 of Feeney (1980). The years "
            "run from s, the age at which childbearing starts, to the age between the two groups."
        ),
        [14, 34, 34],
    )
    sheet.ws.freeze_panes = "A5"
    sheet.ws.print_title_rows = "4:4"
    sheet.headers(4, [Text("Row"), Text("P over the next P"), Text("Years since s")])
    ratios, years = onset_table()
    looks = styles.LABEL, styles.VALUE.showing("0.0000000000"), styles.VALUE.showing("0.00")
    for number, values in enumerate(zip(ratios, years, strict=True), 1):
        for column, (value, look) in enumerate(zip((number, *values), looks, strict=True), 1):
            sheet.put(4 + number, column, value, look)
    return Ref(sheet.name, 5, 2, len(ratios)), Ref(sheet.name, 5, 3, len(years))


def _write_table(
    sheet: Sheet, top: int, title: Text, solved: SolvedTables, values: Floats, number_format: str
) -> Ref:
    """Two rows of headers start at ``top``. Return the cells of the values."""
    sheet.put(top - 1, 1, title, styles.SECTION)
    sheet.put(top, 1, Text("Column"), styles.HEADER, span=2)
    sheet.headers(top + 1, [Text("Row"), "T \\ D"])
    for number, proportion in enumerate(solved.proportions, 1):
        sheet.put(top, 2 + number, number, styles.HEADER)
        sheet.put(top + 1, 2 + number, proportion, styles.HEADER.showing("0.000"))
    years_look, look = styles.RESULT.showing("0.000"), styles.VALUE.showing(number_format)
    for number, (years, of_row) in enumerate(zip(solved.childbearing, values, strict=True), 1):
        row = top + 1 + number
        sheet.put(row, 1, number, styles.LABEL)
        sheet.put(row, 2, years, years_look)
        for column, value in enumerate(of_row.tolist(), 3):
            sheet.put(row, column, value, look)
    return Ref(sheet.name, top + 2, 3, *values.shape)
