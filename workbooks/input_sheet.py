"""The sheet that people type in. Its cells' positions are part of the workbook's format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from openpyxl.worksheet.datavalidation import DataValidation

from ..analysis import Settings
from ..analysis.run import Series
from ..calc import Flag, MultiplierEstimates
from ..calc.arrays import Floats
from ..calc.indirect.estimates import FEWEST_DEATHS, USUAL_PARITY_RATIOS
from ..calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ..calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS, FEWEST_GROUPS
from ..calc.lifetables.conversion import CONVERSIONS
from ..calc.lifetables.models import COALE_DEMENY_FAMILIES, SEXES, UN_FAMILIES
from ..inputs import Table
from ..inputs.dates import DAY_NUMBERS, YEARS
from ..inputs.rows import MOST_CHILDREN_PER_WOMAN
from . import styles
from .sheet import Ref, Sheet, beyond, given

GROUPS = range(CHILDBEARING_GROUPS)
OK, NO_COUNTS = "OK", "No results yet: type the counts."

_STATUS_ROW, _FIRST_COUNTS_ROW = 13, 16
_DATA_FLAGS = Flag.YOUNG_MOTHERS | Flag.NO_BIRTHS | Flag.FEW_DEATHS | Flag.UNUSUAL_PARITIES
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
        [30, 18, 17, 19, 16, 16, 19, 26, 26],
        landscape=True,
    )
    choices, faults = _choices(sheet, name, trussell, un, settings)
    counts, checks = _counts(sheet, table, filled_groups(trussell))

    faults.append((f'SUMPRODUCT(({checks}<>"{OK}")*({checks}<>""))>0', "see the column Check"))
    formula = f'IF(COUNTA({counts})=0,"{NO_COUNTS}","{OK}")'
    for condition, remedy in reversed(faults):
        formula = f'IF({condition},"No results: {remedy}.",{formula})'
    sheet.put(_STATUS_ROW, 1, "Status", styles.SECTION)
    status = sheet.formula(_STATUS_ROW, 2, formula, status_of(table), styles.STATUS, span=6)
    sheet.red_if(status, f'{status}<>"{OK}"')
    return _derived(sheet, choices, status, counts, trussell)


def _choices(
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
        _validate(sheet, cell, rule, "Choose from the list.")
        unlisted = ",".join(f'{cell}<>"{option}"' for option in options)
        faults.append((f"AND({unlisted})", f"choose {cell.address} from its list"))
        return cell

    def optional(cell: Ref, valid: str, remedy: str) -> Ref:
        rule = DataValidation("custom", sheet.local(valid), allow_blank=True)
        _validate(sheet, cell, rule, f"Give {remedy}.")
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
    optional(day, _valid_date(day), "a date or a decimal year")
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


def _valid_date(day: Ref) -> str:
    year = f"AND({day}>={YEARS[0]},{day}<={YEARS[1]})"
    number = f"AND({day}>={DAY_NUMBERS[0]},{day}<={DAY_NUMBERS[1]})"
    return f"AND(ISNUMBER({day}),OR({year},{number}))"


def _counts(sheet: Sheet, table: Table, filled: range) -> tuple[Ref, Ref]:
    """The block of counts, and the column that checks it: pasting skips a cell's validation."""
    headers = ["Age of women", "Women", "Children born", "Children surviving", "Children dead"]
    headers += ["Mean parity, P", "Proportion dead, D", "Check", "Flags"]
    sheet.headers(_FIRST_COUNTS_ROW - 1, headers, left=(1, 8, 9))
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
    _validate(sheet, replace(counts, columns=2), at_least_zero, "Give a count of zero or more.")
    born, alive = counts.cell(0, 1).address, counts.cell(0, 2).address
    rule = f'AND(ISNUMBER({alive}),{alive}>=0,OR({born}="",{alive}<={born}))'
    message = "Give a count from zero to the number of children born."
    _validate(sheet, counts.column_at(2), DataValidation("custom", rule, allow_blank=True), message)
    checks = counts.column_at(6)
    sheet.red_if(checks, f'{checks.cell(0)}<>"{OK}"')
    return counts, checks


def _validate(sheet: Sheet, cells: Ref, rule: DataValidation, message: str) -> None:
    rule.showErrorMessage, rule.errorTitle, rule.error = True, "childmort", message
    rule.add(cells.address)
    sheet.ws.add_data_validation(rule)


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
    formula = f'IF({_valid_date(day)},IF({day}<{DAY_NUMBERS[0]},{day},{decimal}),"")'
    year = np.nan if table.date is None else table.date
    census_date = sheet.formula(row + 2, 2, formula, year, styles.VALUE.showing("0.000"))

    limits = ",".join(
        beyond(r, *usual) for r, usual in zip(ratios, USUAL_PARITY_RATIOS, strict=True)
    )
    unusual = f"OR(COUNT({ratios[0].to(ratios[1])})<2,{limits})"
    flags = []
    for group in GROUPS:
        codes = (
            ('"young-mothers "&' if group == 0 else "")
            + f'IF({dead[group]}="","no-births ",'
            + f'IF({deaths[group]}<{FEWEST_DEATHS},"few-deaths ",""))'
            + f'&IF({unusual},"unusual-parities","")'
        )
        text = " ".join((series.flags(group) & _DATA_FLAGS).codes) * (
            group in filled_groups(series)
        )
        formula = given([deaths[group]], f"TRIM({codes})")
        flags.append(sheet.formula(_FIRST_COUNTS_ROW + group, 9, formula, text, styles.HINT))
    return Inputs(choices, status, counts, census_date, deaths, parity, dead, flags, ratios)
