"""The workbook for many districts: Trussell's method for each, a summary, and their ratios."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ... import calc
from ...analysis import Settings
from ...analysis.cautions import cautions
from ...calc import Flag, MultiplierEstimates, Survivorship
from ...calc.arrays import Floats
from ...calc.indirect.intervals import estimates_at_limits, wilson_steps
from ...calc.indirect.multipliers import coefficients
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...inputs import Dataset
from ...words.text import Text
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Inputs, doubt_if_most_are_dead
from ..forms.group_blocks import WIDTHS, GroupBlocks, Groups
from ..forms.settings import OK, Form, any_wrong
from ..lookups.published import Published
from ..lookups.tables_in_use import TablesInUse, write_coale_demeny
from ..sheets.district_ratios import Districts, RatioSheets, are_no_areas, write_ratios
from ..sheets.multipliers import copied
from ..sheets.results import LIMIT_HEADERS, Heading, write_cautions
from ..sheets.sampling import Sampling
from ..steps.layout import StepColumns, StepRows, whole_column
from ..steps.limits import RateLimits, write_wilson
from ..steps.multipliers import (
    FOUR_PLACES,
    MultiplierRates,
    by_parity_ratios,
    write_coefficients,
    write_estimates,
    write_limits,
)
from ..steps.outcome import MULTIPLIER_FLAGS
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given
from ..xlsx.styles import Style
from .shared import AGES_NEEDED, begin_input, heading, one_family, require_by_age, title_of

BLANK_DISTRICTS = 60

_AGES = AGE_GROUPS[:CHILDBEARING_GROUPS]
_USUAL = _AGES.index("25-29")
_HEADERS = (
    Text("District"),
    Text("Children born"),
    Text("Children dead"),
    Text("Date"),
    Text("Infant mortality, q(1)"),
    Text("Under-five mortality, q(5)"),
    *LIMIT_HEADERS,
    Text("Flags"),
    *(Text("q(5) from {ages}", ages=ages) for ages in _AGES[1:]),
)
_FLAGS_COLUMN = _HEADERS.index("Flags") + 1
_TOP = 9
_WHOLE, _ONE_PLACE = styles.VALUE.showing("#,##0"), styles.VALUE.showing("0.0")
_RESULT = styles.RESULT.showing("0.0")


@dataclass(frozen=True)
class _Results:
    """Trussell's estimates and their cells. The cells run through each district's age groups."""

    estimates: MultiplierEstimates
    rates: MultiplierRates
    flags: Sequence[Ref]
    flag_codes: np.ndarray


def districts_book(dataset: Dataset, settings: Settings) -> Book:
    require_by_age(dataset, "districts")
    groups = Groups.of(dataset, BLANK_DISTRICTS)
    family = one_family(settings)
    first = groups.tables[0]
    name = title_of(dataset)
    book = Book("districts")
    sheet, summary, ratios, work, limits = map(
        book.sheet, (Text("Input"), Text("Summary"), Text("Ratios"), "Trussell", Text("Limits"))
    )
    ratio_steps = map(book.sheet, (Text("Smoothing"), Text("All districts"), Text("Spreads")))
    ratio_sheets = RatioSheets(ratios, *ratio_steps)
    chosen = book.sheet(Text("Coefficients in use"))
    in_use = book.sheet(Text("Life tables in use"))
    note = Text(
        "Each district takes seven rows. {ages} A mistake stops only its own district.",
        ages=AGES_NEEDED,
    )
    begin_input(sheet, Text("Many districts"), note, WIDTHS)
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(first)
    sex = form.sex(first)
    choice = form.model_choice(first, sex, family, settings.convert)
    effect = form.design_effect(settings.design_effect)
    form.row -= 1  # The counts stay where they were before there was a design effect.
    date = write_decimal_year(sheet, form.status_row + 1, day, first.date)
    blocks = GroupBlocks(sheet, form.status_row + 4, Text("District"), groups)
    status = form.status([blocks.cells], is_blank(first))
    form.doubt(
        any_wrong(blocks.states), Text("some districts have no results. See the column Status")
    )
    doubt_if_most_are_dead(form, blocks.cells, groups.counts)
    warning = form.warning(form.status_row + 2)

    estimator = partial(
        calc.trussell, date=first.date, family=family, sex=first.sex, convert=settings.convert
    )
    tables = write_coale_demeny(in_use, choice, Published(book))
    sampling = Sampling(effect, settings.design_effect, dataset.from_clusters)
    districts = Districts(groups, blocks, blocks.derive(status), choice, sampling)
    by_letter = _coefficients(chosen, tables)
    results = _steps(work, districts, estimator(groups.counts), date, tables, by_letter)
    head = heading(population, status, name, first, warning)
    place = _begin_summary(summary, head, districts)
    rate_limits = _limits(limits, districts, results.rates, estimator, place, tables)
    for district in range(len(districts.inputs)):
        _summary_row(summary, districts, district, place, results, rate_limits)
    write_ratios(ratio_sheets, head, districts, are_no_areas(dataset), by_letter)
    return book


def _coefficients(sheet: Sheet, tables: TablesInUse) -> Mapping[str, Sequence[Ref]]:
    """Look up Trussell's coefficients once, for all the districts."""
    note = Text("Trussell’s, for the family chosen on the input sheet.")
    sheet.begin(Text("Coefficients in use"), note, [26, 26, *[10] * len(_AGES)], landscape=True)
    steps, choice = StepRows(sheet, _AGES), tables.choice
    steps.section(Text("Coefficients"))
    values = coefficients(choice.family_now)
    return write_coefficients(steps, choice, tables.published.trussell, values)


def _steps(
    sheet: Sheet,
    districts: Districts,
    estimates: MultiplierEstimates,
    date: Ref,
    tables: TablesInUse,
    by_letter: Mapping[str, Sequence[Ref]],
) -> _Results:
    """Write the sheet of Trussell's method."""
    groups, blocks = districts.groups, districts.blocks
    note = Text(
        "Read across: a row for each district and age group of mothers. Rates are probabilities."
    )
    sheet.begin(Text("Trussell’s method, step by step"), note, [30, *[15] * 7], landscape=True)
    ages = len(_AGES)
    steps = StepColumns(sheet, len(districts.inputs) * ages, common=1, labels=2)
    deaths = [cell for district in districts.inputs for cell in district.deaths]
    dead = [cell for district in districts.inputs for cell in district.dead]
    flags = [cell for district in districts.inputs for cell in district.flags]
    names = np.repeat(groups.names, ages)
    steps.each(Text("District"), "", lambda i: f'{blocks.names[i // ages]}&""', names, styles.LABEL)
    steps.constants(Text("Age of mothers"), "", _AGES)
    steps.section(Text("Data"))
    dead = copied(steps, Text("Proportion dead, D"), dead, estimates.proportion_dead)
    ratios = [
        copied(
            steps,
            f"P{r + 1}/P{r + 2}",
            [district.ratios[r] for district in districts.inputs for _ in _AGES],
            np.repeat(estimates.parity_ratios[:, r], ages),
        )
        for r in range(2)
    ]
    repeated = {letter: [*cells] * len(districts.inputs) for letter, cells in by_letter.items()}
    regression = by_parity_ratios(repeated, lambda i: [column[i] for column in ratios])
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
    codes = [[" ".join(Flag(int(bits)).codes) for bits in row] for row in estimates.flags]
    flag_codes = np.where(groups.filled, codes, "")
    flags = steps.each(Text("All its flags"), "", rates.all_flags, flag_codes, look)
    return _Results(estimates, rates, flags, flag_codes)


def _of_district(cells: Sequence[Ref], district: int) -> Sequence[Ref]:
    return cells[district * len(_AGES) : (district + 1) * len(_AGES)]


def _picked(by_age: Sequence[Ref], place: Ref) -> str:
    """``place`` is the cell that says which of a district's age groups is shown."""
    return f"INDEX({whole_column(by_age)},{place})"


def _limits(
    sheet: Sheet,
    districts: Districts,
    rates: MultiplierRates,
    estimator: Callable[[Survivorship], MultiplierEstimates],
    place: Ref,
    tables: TablesInUse,
) -> RateLimits:
    """Write the steps of the limits, for the one age group that the summary shows."""
    counts, sampling = districts.groups.counts, districts.sampling
    note = Text(
        "Read across: a row for each district, for the ages chosen on the summary. Each limit of "
        "D goes through the steps of the estimate. Rates are probabilities."
    )
    sheet.begin(Text("The 95% limits, step by step"), note, [30, *[15] * 7], landscape=True)
    steps = StepColumns(sheet, len(districts.inputs), common=2, labels=1)

    def chosen(label: str, by_age: Callable[[int], Ref], values: Floats, look: Style) -> list[Ref]:
        def formula(i: int) -> str:
            source = f"INDEX({by_age(i)},{place})"
            return given([place], source, f"ISNUMBER({source})")

        return steps.each(label, "", formula, values[:, _USUAL], look)

    districts.write_names(steps)
    steps.section(Text("Data"))
    effect = sampling.write_design_effect(steps)
    born = chosen(
        Text("Children born"),
        lambda i: districts.blocks.blocks[i].cells.column_at(1),
        counts.children_born,
        styles.VALUE.showing("#,##0"),
    )
    dead = chosen(
        Text("Proportion dead, D"),
        lambda i: whole_column(districts.inputs[i].dead),
        counts.proportion_dead,
        FOUR_PLACES,
    )
    at_limits = list(estimates_at_limits(estimator, counts, sampling.design_effect_now))
    k = chosen(
        Text("Multiplier, k"),
        lambda i: whole_column(_of_district(rates.multiplier, i)),
        at_limits[0].multiplier,
        FOUR_PLACES,
    )
    size = counts.children_born[:, _USUAL] / sampling.design_effect_now
    found = wilson_steps(counts.proportion_dead[:, _USUAL], size)
    edges = write_wilson(steps, found, born, dead, effect)
    # The first age group gives q(x) at the first age of the life tables, and so on.
    columns = [place] * steps.count
    return write_limits(
        steps, edges, at_limits, k, columns, rates.standard, tables, lambda q: q[:, _USUAL]
    )


def _begin_summary(sheet: Sheet, head: Heading, districts: Districts) -> Ref:
    """Write all but the districts' rows. Return the cell of the place of the ages chosen."""
    sheet.begin(
        Text("Infant and child mortality by district"),
        Text(
            "Deaths per 1,000, by Trussell’s method. Read the flags before using a figure. Where "
            "deaths are few, districts differ by chance alone: compare them by their smoothed "
            "ratios, on the next sheet. Estimates from ages 20-24 are often too high."
        ),
        [26, 10, 10, 8, 12, 13, *[10] * 4, 30, *[8] * (len(_AGES) - 1)],
        landscape=True,
    )
    head.write(sheet, len(_HEADERS))
    sheet.put(4, 1, Text("Age of mothers"), styles.LABEL)
    chosen = sheet.put(4, 2, _AGES[_USUAL], styles.INPUT)
    sheet.drop_down(chosen, _AGES[1:])
    sheet.put(5, 1, Text("Its row in each district"), styles.LABEL)
    formula = f'IFERROR(MATCH({chosen},{districts.blocks.blocks[0].labels},0),"")'
    place = sheet.formula(5, 2, formula, _USUAL + 1, styles.VALUE)
    districts.sampling.write_note(sheet, 6)
    sheet.headers(_TOP - 1, _HEADERS, left=(1, _FLAGS_COLUMN))
    sheet.ws.row_dimensions[_TOP - 2].height = 4
    sheet.ws.row_dimensions[_TOP - 1].height = 43
    sheet.ws.freeze_panes = f"B{_TOP}"
    sheet.ws.print_title_rows = f"{_TOP - 1}:{_TOP - 1}"
    end = _TOP + len(districts.inputs)
    note = Text("The flags are those of the ages chosen above. Choose others to see theirs.")
    sheet.note(end, note)
    write_cautions(sheet, end + 2, cautions(MULTIPLIER_FLAGS & ~Flag.YOUNG_MOTHERS))
    return place


def _summary_row(
    sheet: Sheet,
    districts: Districts,
    district: int,
    place: Ref,
    results: _Results,
    limits: RateLimits,
) -> None:
    groups, blocks = districts.groups, districts.blocks
    estimates, rates = results.estimates, results.rates
    row = _TOP + district

    def picked(cells: Sequence[Ref]) -> str:
        return _picked(_of_district(cells, district), place)

    born = f"INDEX({blocks.blocks[district].cells.column_at(1)},{place})"
    deaths = _picked(districts.inputs[district].deaths, place)

    def write(column: int, source: str, values: Floats, look: Style, scale: int = 1) -> Ref:
        scaled = source if scale == 1 else f"{scale}*{source}"
        formula = given([place], scaled, f"AND(ISNUMBER({deaths}),ISNUMBER({source}))")
        value = scale * values[district, _USUAL] if groups.filled[district, _USUAL] else np.nan
        return sheet.formula(row, column, formula, value, look)

    sheet.formula(row, 1, f'{blocks.names[district]}&""', groups.names[district], styles.LABEL)
    write(2, born, groups.counts.children_born, _WHOLE)
    write(3, deaths, groups.counts.children_dead, _WHOLE)
    write(4, picked(rates.date), estimates.date, _ONE_PLACE)
    for i, rate in enumerate(("q1", "q5")):
        values = getattr(estimates, rate)
        estimate = write(5 + i, picked(getattr(rates, rate)), values, _RESULT, scale=1000)
        for side, at_limit in enumerate(limits.estimates):
            cell, value = getattr(limits, rate)[side][district], np.nan
            if not np.isnan(values[district, _USUAL]):
                value = 1000 * getattr(at_limit, rate)[district, _USUAL]
            formula = given([estimate, cell], f"1000*{cell}")
            sheet.formula(row, 7 + 2 * i + side, formula, value, _ONE_PLACE)
    state = blocks.state(district)
    its_flags = given([place], picked(results.flags))
    mistake = f'{sheet.literal(Text("Input:"))}&" "&{state}'
    formula = f'IF(OR({state}="",{state}="{OK}"),{its_flags},{mistake})'
    codes = str(results.flag_codes[district, _USUAL])
    sheet.formula(row, _FLAGS_COLUMN, formula, codes, styles.HINT)
    for age, cell in enumerate(_of_district(rates.q5, district)[1:], 1):
        formula = given([cell], f"1000*{cell}")
        value = 1000 * estimates.q5[district, age]
        sheet.formula(row, _FLAGS_COLUMN + age, formula, value, _ONE_PLACE)
