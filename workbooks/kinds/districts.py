"""The workbook for many districts: Trussell's method for each, and a summary."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import calc
from ...analysis import Settings
from ...analysis.cautions import cautions
from ...calc import Flag, MultiplierEstimates
from ...calc.arrays import Floats, only
from ...calc.indirect.multipliers import coefficients
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...inputs import Dataset
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Inputs
from ..forms.group_blocks import WIDTHS, GroupBlocks, Groups
from ..forms.settings import OK, Form
from ..lookups.published import Published
from ..lookups.tables_in_use import TablesInUse, write_coale_demeny
from ..sheets.multipliers import copied
from ..sheets.results import Heading, write_cautions
from ..steps.layout import StepColumns
from ..steps.multipliers import by_parity_ratios, write_coefficients, write_estimates
from ..steps.outcome import MULTIPLIER_FLAGS, Rates
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given
from .shared import AGES_NEEDED, begin_input, heading, one_family, require_by_age, title_of

BLANK_DISTRICTS = 60

_AGES = AGE_GROUPS[:CHILDBEARING_GROUPS]
_USUAL = _AGES.index("25-29")
_HEADERS = (
    "District",
    "Children born",
    "Children dead",
    "Date",
    "Infant mortality, q(1)",
    "Under-five mortality, q(5)",
    "Flags",
    *(f"q(5) from {ages}" for ages in _AGES[1:]),
)
_TOP = 8


@dataclass(frozen=True)
class _Districts:
    """The districts' counts and estimates, and their cells on the input sheet."""

    groups: Groups
    blocks: GroupBlocks
    inputs: Sequence[Inputs]
    estimates: MultiplierEstimates

    @cached_property
    def flag_codes(self) -> np.ndarray:
        """The codes for each district and age group."""
        codes = [[" ".join(Flag(int(bits)).codes) for bits in row] for row in self.estimates.flags]
        return np.where(self.groups.filled, codes, "")


def districts_book(dataset: Dataset, settings: Settings) -> Book:
    require_by_age(dataset, "districts")
    groups = Groups.of(dataset, BLANK_DISTRICTS)
    family = one_family(settings)
    first = groups.tables[0]
    name = title_of(dataset)
    book = Book("districts")
    sheet, summary, work, in_use = map(
        book.sheet, ("Input", "Summary", "Trussell", "Life tables in use")
    )
    note = f"Each district takes seven rows. {AGES_NEEDED} A mistake stops only its own district."
    begin_input(sheet, "Many districts", note, WIDTHS)
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(first)
    sex = form.sex(first)
    choice = form.model_choice(first, sex, family, settings.convert)
    date = write_decimal_year(sheet, form.status_row + 1, day, first.date)
    blocks = GroupBlocks(sheet, form.status_row + 4, "District", groups)
    status = form.status([blocks.cells], is_blank(first))

    estimates = calc.trussell(
        groups.counts, date=first.date, family=family, sex=first.sex, convert=settings.convert
    )
    tables = write_coale_demeny(in_use, choice, Published(book))
    districts = _Districts(groups, blocks, blocks.derive(status), estimates)
    rates, flags = _steps(work, districts, date, tables)
    _summary(summary, heading(population, status, name, first), districts, rates, flags)
    return book


def _steps(
    sheet: Sheet, districts: _Districts, date: Ref, tables: TablesInUse
) -> tuple[Rates, list[Ref]]:
    """Write the sheet of Trussell's method. Return its results, and the cells of all the flags."""
    groups, blocks, estimates = districts.groups, districts.blocks, districts.estimates
    note = "Read across: a row for each district and age group of mothers. Rates are probabilities."
    sheet.begin("Trussell’s method, step by step", note, [30, *[15] * 7], landscape=True)
    ages = len(_AGES)
    steps = StepColumns(sheet, len(districts.inputs) * ages, common=2, labels=2)
    deaths = [cell for district in districts.inputs for cell in district.deaths]
    dead = [cell for district in districts.inputs for cell in district.dead]
    flags = [cell for district in districts.inputs for cell in district.flags]
    names = np.repeat(groups.names, ages)
    steps.each("District", "", lambda i: f'{blocks.names[i // ages]}&""', names, styles.LABEL)
    steps.constants("Age of mothers", "", _AGES)
    steps.section("Data")
    dead = copied(steps, "Proportion dead, D", dead, estimates.proportion_dead)
    ratios = [
        copied(
            steps,
            f"P{r + 1}/P{r + 2}",
            [district.ratios[r] for district in districts.inputs for _ in _AGES],
            np.repeat(estimates.parity_ratios[:, r], ages),
        )
        for r in range(2)
    ]
    steps.section("Coefficients")
    coefficient_cells = write_coefficients(
        steps, tables.choice, tables.published.trussell, coefficients(estimates.family)
    )
    regression = by_parity_ratios(coefficient_cells, lambda i: [column[i] for column in ratios])
    inputs = Inputs(deaths=deaths, parity=[], dead=dead, flags=flags, ratios=[])
    rates = write_estimates(
        steps,
        estimates,
        filled=groups.filled,
        inputs=inputs,
        census_date=date,
        regression=regression,
        tables=tables,
    )
    look = replace(styles.HINT, wrap=False)
    return rates, steps.each("All its flags", "", rates.all_flags, districts.flag_codes, look)


def _summary(
    sheet: Sheet, head: Heading, districts: _Districts, rates: Rates, flags: Sequence[Ref]
) -> None:
    sheet.begin(
        "Infant and child mortality by district",
        "Deaths per 1,000, by Trussell’s method. Read the flags before using a figure. Where "
        "deaths are few, districts differ by chance alone; childmort estimate gives their "
        "intervals. Estimates from ages 20-24 are often too high.",
        [30, 11, 11, 9, 15, 16, 34, *[9] * (len(_AGES) - 1)],
        landscape=True,
    )
    head.write(sheet, len(_HEADERS))
    sheet.put(4, 1, "Age of mothers", styles.LABEL)
    chosen = sheet.put(4, 2, _AGES[_USUAL], styles.INPUT)
    sheet.drop_down(chosen, _AGES[1:])
    sheet.put(5, 1, "Its row in each district", styles.LABEL)
    formula = f'IFERROR(MATCH({chosen},{districts.blocks.blocks[0].labels},0),"")'
    place = sheet.formula(5, 2, formula, _USUAL + 1, styles.VALUE)
    sheet.headers(_TOP - 1, _HEADERS, left=(1, 7))
    sheet.ws.row_dimensions[_TOP - 1].height = 43
    sheet.ws.freeze_panes = f"B{_TOP}"
    sheet.ws.print_title_rows = f"{_TOP - 1}:{_TOP - 1}"
    for district in range(len(districts.inputs)):
        _summary_row(sheet, districts, district, place=place, rates=rates, flags=flags)
    end = _TOP + len(districts.inputs)
    sheet.note(end, "The flags are those of the ages chosen above. Choose others to see theirs.")
    write_cautions(sheet, end + 2, cautions(MULTIPLIER_FLAGS & ~Flag.YOUNG_MOTHERS))


def _summary_row(
    sheet: Sheet,
    districts: _Districts,
    district: int,
    *,
    place: Ref,
    rates: Rates,
    flags: Sequence[Ref],
) -> None:
    """``place`` is the cell that says which of the district's age groups is shown."""
    groups, blocks, estimates = districts.groups, districts.blocks, districts.estimates
    row = _TOP + district
    its_steps = slice(district * len(_AGES), (district + 1) * len(_AGES))

    def picked(by_age: Sequence[Ref]) -> str:
        return f"INDEX({by_age[0].to(by_age[-1])},{place})"

    born = f"INDEX({blocks.blocks[district].cells.column_at(1)},{place})"
    deaths = picked(districts.inputs[district].deaths)

    def write(column: int, source: str, values: Floats, look: styles.Style, scale: int = 1) -> None:
        scaled = source if scale == 1 else f"{scale}*{source}"
        formula = given([place], scaled, f"AND(ISNUMBER({deaths}),ISNUMBER({source}))")
        value = scale * only(groups.filled[district], values[district])[_USUAL]
        sheet.formula(row, column, formula, value, look)

    whole, one_place = styles.VALUE.showing("#,##0"), styles.VALUE.showing("0.0")
    result = styles.RESULT.showing("0.0")
    sheet.formula(row, 1, f'{blocks.names[district]}&""', groups.names[district], styles.LABEL)
    write(2, born, groups.counts.children_born, whole)
    write(3, deaths, groups.counts.children_dead, whole)
    write(4, picked(rates.date[its_steps]), estimates.date, one_place)
    write(5, picked(rates.q1[its_steps]), estimates.q1, result, scale=1000)
    write(6, picked(rates.q5[its_steps]), estimates.q5, result, scale=1000)
    state = blocks.state(district)
    its_flags = given([place], picked(flags[its_steps]))
    formula = f'IF(OR({state}="",{state}="{OK}"),{its_flags},"Input: "&{state})'
    sheet.formula(row, 7, formula, str(districts.flag_codes[district, _USUAL]), styles.HINT)
    for age, cell in enumerate(rates.q5[its_steps][1:], 1):
        formula = given([cell], f"1000*{cell}")
        sheet.formula(row, 7 + age, formula, 1000 * estimates.q5[district, age], one_place)
