"""The workbook for many districts: Trussell's method for each, and a summary."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ... import calc
from ...analysis import Settings
from ...analysis.cautions import cautions
from ...calc import Flag, MultiplierEstimates
from ...calc.arrays import only
from ...calc.indirect.multipliers import coefficients
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...inputs import Dataset
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Inputs
from ..forms.group_blocks import WIDTHS, GroupBlocks, Groups
from ..forms.settings import OK, Form, ModelChoice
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
_HEADERS = ("District", "Children born", "Children dead", "Date", "Infant mortality, q(1)")
_HEADERS += ("Under-five mortality, q(5)", "Flags", *(f"q(5) from {ages}" for ages in _AGES[1:]))
_TOP = 8


def districts_book(dataset: Dataset, settings: Settings) -> Book:
    require_by_age(dataset, "districts")
    groups, family = Groups.of(dataset, BLANK_DISTRICTS), one_family(settings)
    first, name, book = groups.tables[0], title_of(dataset), Book("districts")
    sheet, summary, work, in_use = map(
        book.sheet, ("Input", "Summary", "Trussell", "Life tables in use")
    )
    note = f"Each district takes seven rows. {AGES_NEEDED} A mistake stops only its own district."
    begin_input(sheet, "Many districts", note, WIDTHS)
    form = Form(sheet)
    population, day, sex = form.population(name), form.census_date(first), form.sex(first)
    choice = ModelChoice(
        form.family(family), sex, form.convert(settings.convert), family, first.sex
    )
    date = write_decimal_year(sheet, form.status_row + 1, day, first.date)
    blocks = GroupBlocks(sheet, form.status_row + 4, "District", groups)
    status = form.status([blocks.cells], is_blank(first))

    e = calc.trussell(
        groups.counts, date=first.date, family=family, sex=first.sex, convert=settings.convert
    )
    tables = write_coale_demeny(in_use, choice, Published(book))
    inputs = blocks.derive(status)
    rates, flags = _steps(work, groups, blocks, inputs, date, e, tables)
    head = heading(population, status, name, first)
    _summary(summary, head, groups, blocks, inputs, rates, flags, e)
    return book


def _codes(e: MultiplierEstimates, groups: Groups) -> np.ndarray:
    codes = [[" ".join(Flag(int(own)).codes) for own in row] for row in e.flags]
    return np.where(groups.filled, codes, "")


def _steps(
    sheet: Sheet,
    groups: Groups,
    blocks: GroupBlocks,
    each: Sequence[Inputs],
    date: Ref,
    e: MultiplierEstimates,
    tables: TablesInUse,
) -> tuple[Rates, list[Ref]]:
    note = "Read across: a row for each district and age group of mothers. Rates are probabilities."
    sheet.begin("Trussell’s method, step by step", note, [30, *[15] * 7], landscape=True)
    ages = len(_AGES)
    steps = StepColumns(sheet, len(each) * ages, common=2, labels=2)
    deaths, dead, flags = (
        [cell for own in each for cell in getattr(own, name)]
        for name in ("deaths", "dead", "flags")
    )
    names = np.repeat(groups.names, ages)
    steps.each("District", "", lambda i: f'{blocks.names[i // ages]}&""', names, styles.LABEL)
    steps.constants("Age of mothers", "", _AGES)
    steps.section("Data")
    dead = copied(steps, "Proportion dead, D", dead, e.proportion_dead)
    ratios = [
        copied(
            steps,
            f"P{r + 1}/P{r + 2}",
            [own.ratios[r] for own in each for _ in _AGES],
            np.repeat(e.parity_ratios[:, r], ages),
        )
        for r in range(2)
    ]
    steps.section("Coefficients")
    co = write_coefficients(steps, tables.choice, tables.published.trussell, coefficients(e.family))
    regression = by_parity_ratios(co, lambda i: [own[i] for own in ratios])
    inputs = Inputs(deaths, [], dead, flags, [])
    rates = write_estimates(steps, e, groups.filled, inputs, date, regression, tables)
    look = replace(styles.HINT, wrap=False)
    return rates, steps.each("All its flags", "", rates.all_flags, _codes(e, groups), look)


def _summary(
    sheet: Sheet,
    head: Heading,
    groups: Groups,
    blocks: GroupBlocks,
    each: Sequence[Inputs],
    rates: Rates,
    flags: Sequence[Ref],
    e: MultiplierEstimates,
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
    formula = f'IFERROR(MATCH({chosen},{blocks.blocks[0].labels},0),"")'
    place = sheet.formula(5, 2, formula, _USUAL + 1, styles.VALUE)
    sheet.headers(_TOP - 1, _HEADERS, left=(1, 7))
    sheet.ws.row_dimensions[_TOP - 1].height = 43
    sheet.ws.freeze_panes, sheet.ws.print_title_rows = f"B{_TOP}", f"{_TOP - 1}:{_TOP - 1}"

    c, codes, filled = groups.counts, _codes(e, groups), groups.filled
    for d, (block, inputs) in enumerate(zip(blocks.blocks, each, strict=True)):
        row, start, state = _TOP + d, d * len(_AGES), blocks.state(d)

        def picked(cells: Sequence[Ref], first: int = start) -> str:
            return f"INDEX({cells[first].to(cells[first + len(_AGES) - 1])},{place})"

        present = f"ISNUMBER({picked(inputs.deaths, 0)})"
        sheet.formula(row, 1, f'{blocks.names[d]}&""', groups.names[d], styles.LABEL)
        cells = [
            (
                f"INDEX({block.cells.column_at(1)},{place})",
                1,
                c.children_born,
                styles.VALUE.showing("#,##0"),
            ),
            (picked(inputs.deaths, 0), 1, c.children_dead, styles.VALUE.showing("#,##0")),
            (picked(rates.date), 1, e.date, styles.VALUE.showing("0.0")),
            (picked(rates.q1), 1000, e.q1, styles.RESULT.showing("0.0")),
            (picked(rates.q5), 1000, e.q5, styles.RESULT.showing("0.0")),
        ]
        for column, (own, scale, values, look) in enumerate(cells, 2):
            formula = given(
                [place], f"{'1000*' * (scale > 1)}{own}", f"AND({present},ISNUMBER({own}))"
            )
            sheet.formula(row, column, formula, scale * only(filled[d], values[d])[_USUAL], look)
        formula = (
            f'IF(OR({state}="",{state}="{OK}"),{given([place], picked(flags))},"Input: "&{state})'
        )
        sheet.formula(row, 7, formula, str(codes[d, _USUAL]), styles.HINT)
        for i, cell in enumerate(rates.q5[start + 1 : start + len(_AGES)], 1):
            formula = given([cell], f"1000*{cell}")
            sheet.formula(row, 7 + i, formula, 1000 * e.q5[d, i], styles.VALUE.showing("0.0"))
    end = _TOP + len(each)
    sheet.note(end, "The flags are those of the ages chosen above. Choose others to see theirs.")
    write_cautions(sheet, end + 2, cautions(MULTIPLIER_FLAGS & ~Flag.YOUNG_MOTHERS))
