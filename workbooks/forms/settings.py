"""The settings at the top of an input sheet, and the status that names any mistake."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from openpyxl.worksheet.datavalidation import DataValidation

from ...calc.lifetables.conversion import CONVERSIONS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES, SEXES
from ...inputs import Table
from ...inputs.parsing.dates import YEARS
from ...inputs.summary.stored import DESIGN_EFFECTS
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Choice, Ref, Sheet, moved
from .census_date import day_or_year, valid_date

OK, NO_COUNTS = "OK", Text("No results yet: type the counts.")
MOVED = Text("Cells were moved: undo")
_CENSUS_DATE = Text("Census date")
_A_NUMBER, _OF_TABLES = Text("a number"), Text("Of the model life tables.")


@dataclass(frozen=True)
class ModelChoice:
    """The cells that choose a family of life tables, and what the first two now hold."""

    family: Ref | str
    """It is a cell, or else the family's name in quotes if there is no choice."""
    sex: Ref
    convert: Ref | None
    family_now: str
    sex_now: str


@dataclass(frozen=True)
class WarningLine:
    """The cell that warns of doubtful input, and what it now says. It is usually empty."""

    cell: Ref
    text_now: str


class Form:
    """Each setting takes the next row, and has the defined name by which it is read again."""

    def __init__(self, sheet: Sheet, span: int = 6) -> None:
        self.sheet = sheet
        self.row = 4
        self._span = span
        self._faults: list[tuple[str, str]] = []
        self._doubts: list[tuple[str, str, bool]] = []
        self._settings: list[Ref] = []
        sheet.protect()

    def population(self, text: str) -> Ref:
        look = replace(styles.INPUT, align="left", number_format="@")
        return self._setting(
            "population", Text("Population"), text, hint="", look=look, span=self._span
        )

    def census_date(
        self, table: Table, name: str = "census_date", label: str = _CENSUS_DATE, hint: str = ""
    ) -> Ref:
        hint = hint or Text(
            "A date, or a decimal year: {year:1} is the middle of 1973.", year=1973.5
        )
        look = styles.INPUT.showing(styles.DAY_OR_YEAR)
        value = day_or_year(table)
        cell = self._setting(name, label, value, hint, look)
        self.doubt(
            f"IF(ISNUMBER({cell}),AND({cell}<={YEARS[1]},{cell}=INT({cell})),FALSE)",
            Text("{cell} is read as the start of that year. Give the day", cell=cell.address),
            holds_now=isinstance(value, int | float) and value % 1 == 0,
        )
        return self._optional(cell, valid_date(cell), Text("a date or a decimal year"))

    def sex(self, table: Table) -> Ref:
        hint = Text("Whose births the table counts.")
        return self.choice("sex", Text("Sex of the children"), table.sex, SEXES, hint)

    def family(self, family: str, hint: str = _OF_TABLES) -> Ref:
        return self.choice(
            "family", Text("Coale-Demeny family"), family, COALE_DEMENY_FAMILIES, hint
        )

    def convert(self, how: str) -> Ref:
        hint = Text("How q(x) becomes q(1) and q(5).")
        return self.choice("convert", Text("Conversion"), how, CONVERSIONS, hint)

    def model_choice(self, table: Table, sex: Ref, family: str, convert: str) -> ModelChoice:
        """Add the settings for the Coale-Demeny family and for the conversion."""
        return ModelChoice(
            family=self.family(family),
            sex=sex,
            convert=self.convert(convert),
            family_now=family,
            sex_now=table.sex,
        )

    def rounding(self, rounded: bool) -> Ref:
        hint = Text("Rounds each cell of the 1976 work form as the printed one does.")
        value = "yes" if rounded else "no"
        return self.choice("rounding", Text("Round as Feeney does"), value, ("no", "yes"), hint)

    def design_effect(self, value: float) -> Ref:
        hint = Text(
            "1 for a census. A cluster sample's intervals are too narrow unless it is raised."
        )
        cell = self.number("design_effect", Text("Design effect"), value, DESIGN_EFFECTS, hint)
        self.fault(f'{cell}=""', Text("in {cell}, give the design effect", cell=cell.address))
        return cell

    def choice(self, name: str, label: str, value: str, options: Sequence[str], hint: str) -> Ref:
        cell = self._setting(name, label, Choice(value), hint, styles.INPUT)
        self.sheet.drop_down(cell, options)
        listed = ",".join(self.sheet.holds(cell, option) for option in options)
        self.fault(f"NOT(OR({listed}))", Text("choose {cell} from its list", cell=cell.address))
        return cell

    def number(
        self,
        name: str,
        label: str,
        value: float | None,
        limits: tuple[float, float],
        hint: str,
        kind: str = _A_NUMBER,
    ) -> Ref:
        cell = self._setting(name, label, value, hint, styles.INPUT)
        valid = f"AND(ISNUMBER({cell}),{cell}>={limits[0]:g},{cell}<={limits[1]:g})"
        return self._optional(
            cell,
            valid,
            Text(
                "{kind} from {lowest:g} to {highest:g}",
                kind=kind,
                lowest=limits[0],
                highest=limits[1],
            ),
        )

    def fault(self, condition: str, remedy: str) -> None:
        self._faults.append((condition, remedy))

    def doubt(self, condition: str, warning: str, holds_now: bool = False) -> None:
        """Unlike a fault, a doubt leaves the results. A later one is shown before an earlier."""
        self._doubts.append((condition, Text("Warning: {doubt}.", doubt=warning), holds_now))

    def warning(self, row: int) -> WarningLine:
        """Write the line that warns of a doubt."""
        formula, text_now = '""', ""
        for condition, warning, holds_now in self._doubts:
            formula = f"IF({condition},{self.sheet.literal(warning)},{formula})"
            if holds_now:
                text_now = warning
        cell = self.sheet.formula(row, 2, formula, text_now, styles.WARNING, span=self._span)
        return WarningLine(cell, text_now)

    def checked_by(self, checks: Ref) -> None:
        """``checks`` is a column that says of each row OK, nothing, or what is wrong with it."""
        self.fault(any_wrong(checks), Text("see the column Check"))

    @property
    def status_row(self) -> int:
        return self.row + 1

    def status(self, counts: Sequence[Ref], blank: bool) -> Ref:
        """Write the status, which says OK only if there are counts and no fault."""
        sheet, row = self.sheet, self.status_row
        formula = f'IF(COUNTA({",".join(map(str, counts))})=0,{sheet.literal(NO_COUNTS)},"{OK}")'
        below = [replace(block, row=block.row + block.rows, rows=1) for block in counts]
        faults = [
            (
                moved(self._settings[0].cell(0, -1), self._settings),
                Text("cells were moved. Undo, and copy instead of cutting"),
            ),
            (
                f"COUNT({','.join(map(str, below))})>0",
                Text("there are counts below the yellow cells"),
            ),
        ]
        for condition, remedy in reversed(faults + self._faults):
            message = sheet.literal(Text("No results: {remedy}.", remedy=remedy))
            formula = f"IF({condition},{message},{formula})"
        sheet.put(row, 1, Text("Status"), styles.SECTION)
        value = NO_COUNTS if blank else OK
        cell = sheet.formula(row, 2, formula, value, styles.STATUS, span=self._span)
        sheet.red_if(cell, f'{cell}<>"{OK}"')
        return cell

    def _setting(
        self,
        name: str,
        label: str,
        value: str | float | date | None,
        hint: str,
        look: styles.Style,
        span: int = 1,
    ) -> Ref:
        self.sheet.put(self.row, 1, label, styles.LABEL)
        if hint:
            self.sheet.put(self.row, 3, hint, replace(styles.NOTE, wrap=False))
        cell = self.sheet.put(self.row, 2, value, look, span)
        self.sheet.store(name, cell)
        self._settings.append(cell)
        self.row += 1
        return cell

    def _optional(self, cell: Ref, valid: str, remedy: str) -> Ref:
        rule = DataValidation("custom", self.sheet.local(valid), allow_blank=True)
        self.sheet.validate(cell, rule, Text("Give {value}.", value=remedy))
        self.fault(
            f'AND({cell}<>"",NOT({valid}))',
            Text("in {cell}, give {value}", cell=cell.address, value=remedy),
        )
        return cell


def red_unless_ok(sheet: Sheet, checks: Ref) -> None:
    sheet.red_if(checks, f'{checks.cell(0)}<>"{OK}"')


def any_wrong(checks: Ref) -> str:
    return f'SUMPRODUCT(({checks}<>"{OK}")*({checks}<>""))>0'


def checked(
    sheet: Sheet,
    needed: Ref | str,
    rules: Sequence[tuple[str, str]],
    anchor: Ref,
    cells: Sequence[Ref],
) -> str:
    """Return the formula of a cell in the column Check, which is empty while ``needed`` is.

    The column is there because pasting skips a cell's validation. ``cells`` are the row's inputs,
    which must keep their places beside the table's ``anchor``.
    """
    return first_that_holds(
        sheet, [(moved(anchor, cells), MOVED), (f"COUNTA({needed})=0", ""), *rules]
    )


def first_that_holds(sheet: Sheet, rules: Sequence[tuple[str, str]]) -> str:
    """Return a formula for the message of the first condition that holds, or else OK."""
    formula = f'"{OK}"'
    for condition, message in reversed(rules):
        formula = f"IF({condition},{sheet.literal(message)},{formula})"
    return formula
