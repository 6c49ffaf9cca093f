"""The settings at the top of the input sheet. Their cells are part of the format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from openpyxl.worksheet.datavalidation import DataValidation

from ..analysis import Settings
from ..analysis.series import Series
from ..calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ..calc.lifetables.conversion import CONVERSIONS
from ..calc.lifetables.models import COALE_DEMENY_FAMILIES, SEXES, UN_FAMILIES
from ..inputs.dates import DAY_NUMBERS, YEARS
from . import styles
from .sheet import Ref, Sheet

_FIRST_DAY = date(1909, 1, 1)


@dataclass(frozen=True)
class Choices:
    population: Ref
    day: Ref
    sex: Ref
    coale_demeny: Ref
    united_nations: Ref
    convert: Ref
    mean_age: Ref
    rounding: Ref


def write_choices(
    sheet: Sheet, name: str, trussell: Series, un: Series, settings: Settings
) -> tuple[Choices, list[tuple[str, str]]]:
    """The settings, and for each a condition under which it is wrong, with the remedy."""
    table, faults = trussell.table, []

    def setting(row: int, label: str, value: str | float | date | None, hint: str) -> Ref:
        sheet.put(row, 1, label, styles.LABEL)
        sheet.put(row, 3, hint, replace(styles.NOTE, wrap=False))
        return sheet.put(row, 2, value, styles.INPUT)

    def drop_down(row: int, label: str, value: str, options: Sequence[str], hint: str) -> Ref:
        cell = setting(row, label, value, hint)
        rule = DataValidation("list", f'"{",".join(options)}"')
        sheet.validate(cell, rule, "Choose from the list.")
        unlisted = ",".join(f'{cell}<>"{option}"' for option in options)
        faults.append((f"AND({unlisted})", f"choose {cell.address} from its list"))
        return cell

    def optional(cell: Ref, valid: str, remedy: str) -> Ref:
        rule = DataValidation("custom", sheet.local(valid), allow_blank=True)
        sheet.validate(cell, rule, f"Give {remedy}.")
        faults.append((f'AND({cell}<>"",NOT({valid}))', f"in {cell.address}, give {remedy}"))
        return cell

    sheet.put(4, 1, "Population", styles.LABEL)
    text_input = replace(styles.INPUT, align="left", number_format="@")
    population = sheet.put(4, 2, name, text_input, span=6)
    when = table.day if table.day and _FIRST_DAY <= table.day < date(2100, 1, 1) else table.date
    day = setting(
        5, "Census date", when, "A date, or a decimal year: 1973.5 is the middle of 1973."
    )
    sheet.ws[day.address].number_format = f"[<{DAY_NUMBERS[0]}]0.00;d mmmm yyyy"
    optional(day, valid_date(day), "a date or a decimal year")
    sex = drop_down(6, "Sex of the children", table.sex, SEXES, "Whose births the table counts.")
    coale_demeny = drop_down(
        7, "Coale-Demeny family", trussell.estimates.family, COALE_DEMENY_FAMILIES, "For Trussell."
    )
    united_nations = drop_down(
        8, "United Nations family", un.estimates.family, UN_FAMILIES, "For Palloni-Heligman."
    )
    convert = drop_down(
        9, "Conversion", settings.convert, CONVERSIONS, "How q(x) becomes q(1) and q(5)."
    )
    hint = "For Palloni-Heligman. If empty, it is estimated from the parities."
    mean_age = setting(10, "Mean age at childbearing", settings.mean_age, hint)
    youngest, oldest = POSSIBLE_MEAN_AGES
    valid = f"AND(ISNUMBER({mean_age}),{mean_age}>={youngest:g},{mean_age}<={oldest:g})"
    optional(mean_age, valid, f"an age from {youngest:g} to {oldest:g}")
    rounded = "yes" if settings.form_rounding else "no"
    hint = "Rounds each cell of the 1976 work form as the printed one does."
    rounding = drop_down(11, "Round as Feeney does", rounded, ("no", "yes"), hint)
    cells = (population, day, sex, coale_demeny, united_nations, convert, mean_age, rounding)
    return Choices(*cells), faults


def valid_date(day: Ref) -> str:
    year = f"AND({day}>={YEARS[0]},{day}<={YEARS[1]})"
    number = f"AND({day}>={DAY_NUMBERS[0]},{day}<={DAY_NUMBERS[1]})"
    return f"AND(ISNUMBER({day}),OR({year},{number}))"
