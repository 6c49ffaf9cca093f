"""The workbook of Trussell's method for changing fertility (Somoza 1980, section 5.5).

It has the published coefficients alone. The derived ones need a solver.
"""

from dataclasses import replace

import numpy as np

from ...analysis import Settings, analyse
from ...analysis.indirect.censuses import earlier_parities
from ...calc import Flag, MultiplierEstimates, Survivorship
from ...calc.arrays import Floats, padded, ratio
from ...calc.indirect.changing import highest_ratios
from ...calc.indirect.estimates import jumps
from ...inputs import Dataset, InputError, Table
from ...inputs.surfaces import command, setting
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Inputs, few_deaths, jump, out_of_line
from ..forms.settings import OK, Form, ModelChoice, checked, red_unless_ok
from ..lookups.published import Published, changing_coefficients
from ..lookups.tables_in_use import write_coale_demeny
from ..sheets.chart_data import write_charts
from ..sheets.multipliers import begin_steps, copied
from ..sheets.results import write_results
from ..steps.layout import Steps
from ..steps.multipliers import FOUR, Regression, write_coefficients, write_estimates
from ..steps.outcome import MULTIPLIER_FLAGS, Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given
from .shared import begin_input, heading, one_family, one_table, title_of

_GROUPS = 4
"""15-19, which has no estimate, to 30-34."""
_NAMES = ("age_group", "children_born", "children_surviving", "parity", "earlier_parity")
_HEADERS = ("Age of women now", "Children born", "Children surviving", "Their mean parity now")
_HEADERS += ("Their mean parity five years earlier", "Check", "Children dead", "Proportion dead, D")
_HEADERS += ("Parity ratio, R", "D jumps to the next group", "Flags")
_FLAGS = MULTIPLIER_FLAGS & ~(Flag.YOUNG_MOTHERS | Flag.UNUSUAL_PARITIES)


def changing_book(dataset: Dataset, settings: Settings) -> Book:
    table, now, earlier = _cohorts(dataset, settings)
    (series,) = analyse(Dataset(tables=(table,)), settings).series[0]
    e, name = series.estimates, title_of(dataset, *table.labels.values())
    assert isinstance(e, MultiplierEstimates)
    book = Book("changing-fertility")
    sheet, results, work, in_use, points = map(
        book.sheet, ("Input", "Results", "Steps", "Life tables in use", "Chart data")
    )
    note = (
        "Each row is one cohort: women now aged 20-24 were 15-19 five years earlier. From birth "
        "histories, the two parities can be the children born by now, and by five years earlier. "
        "The published coefficients are for the West family, five years apart."
    )
    begin_input(sheet, "Changing fertility", note, [30, 18, 13, 14, 20, 26, 11, 13, 10, 16, 24])
    form = Form(sheet)
    population, day, sex = form.population(name), form.census_date(table), form.sex(table)
    choice = ModelChoice('"west"', sex, form.convert(settings.convert), "west", table.sex)
    typed = _typed(form, table, now, earlier)
    status = form.status([typed], is_blank(table))
    inputs = _derived(sheet, typed, status, table, e)
    date = write_decimal_year(sheet, typed.row + typed.rows + 1, day, table.date)

    published = Published(book)
    tables = write_coale_demeny(in_use, choice, published)
    steps = begin_steps(work, "Trussell’s method for changing fertility", e.age_groups[:_GROUPS], 1)
    steps.section("Data")
    dead = copied(steps, "Proportion dead, D", inputs.dead, e.proportion_dead)
    regression = _regression(steps, inputs, e, choice, published)
    filled = filled_groups(series)
    rates = write_estimates(steps, e, filled, replace(inputs, dead=dead), date, regression, tables)
    outcome = Outcome(series, f'"{series.name}"', series.name, rates, skipped=1)
    listings = write_results(results, heading(population, status, name, table), [outcome], _FLAGS)
    write_charts(results, points, listings, ["trussell"])
    return book


def _cohorts(dataset: Dataset, settings: Settings) -> tuple[Table, Floats, Floats]:
    """The table as the workbook would be read again, and the two parities of each cohort."""
    if one_family(settings) != "west":
        raise _not_published(setting("family"), "the published coefficients are for west")
    table, now, earlier = dataset.tables[0], *np.full((2, _GROUPS), np.nan)
    if not is_blank(table):
        analyse(dataset, settings)  # Refuses tables that have no earlier parities.
        found = earlier_parities(dataset.tables)
        table = one_table(replace(dataset, tables=tuple(found)))
        if found[table].years_apart != 5:
            cause = "the published coefficients are for censuses five years apart"
            raise _not_published(dataset.source, cause)
        if before := found[table].counts:
            now, earlier = table.counts.mean_parity, np.append(0, before.mean_parity)
        else:
            now, earlier = table.counts.children_born, np.asarray(table.counts.born_earlier)
        if not (earlier[1:_GROUPS] < now[1:_GROUPS]).all():
            cause = "a cohort aged 20 to 34 has no more children than five years earlier"
            raise _not_published(dataset.source, cause)
    c, now, earlier = table.counts, padded(now, _GROUPS), padded(earlier, _GROUPS)
    born, dead = padded(c.children_born, _GROUPS), padded(c.children_dead, _GROUPS)
    counts = Survivorship(np.nan, born, dead, born * ratio(earlier, now))
    return replace(table, counts=counts, by_cluster=None), now, earlier


def _not_published(place: str, cause: str) -> InputError:
    """The error for a case that the published coefficients do not cover."""
    return InputError(place, cause, f"Use {command('estimate', method='trussell-changing')}")


def _typed(form: Form, table: Table, now: Floats, earlier: Floats) -> Ref:
    sheet, c, top = form.sheet, table.counts, form.status_row + 3
    sheet.headers(top - 1, _HEADERS, left=(1, 6, 10, 11))
    sheet.ws.row_dimensions[top - 1].height = 30
    typed = Ref(sheet.name, top, 2, _GROUPS - 1, 4)
    columns = c.children_born, c.children_born - c.children_dead, now, earlier
    for row, group in enumerate(range(1, _GROUPS), top):
        sheet.put(row, 1, c.age_groups[group], styles.LABEL)
        born, alive, parity, before = (
            sheet.put(
                row, 2 + i, own[group], styles.INPUT.showing("#,##0.000" if i > 1 else "#,##0")
            )
            for i, own in enumerate(columns)
        )
        rules = [
            (f"COUNT({born.to(before)})<4", "Type four numbers"),
            (f"MIN({born.to(before)})<0", "A number is negative"),
            (f"{born}=0", "No children born"),
            (f"{alive}>{born}", "More surviving than born"),
            (f"{before}>={parity}", "The parity did not rise"),
        ]
        sheet.formula(
            row,
            6,
            checked(typed, rules, typed.cell(-1, -1), [born, alive, parity, before]),
            "" if is_blank(table) else OK,
            styles.LABEL,
        )
    for i, name in enumerate(_NAMES):
        sheet.store(name, typed.column_at(i - 1))
    checks = typed.column_at(4)
    sheet.counts_only(typed)
    red_unless_ok(sheet, checks)
    form.checked_by(checks)
    return typed


def _derived(sheet: Sheet, typed: Ref, status: Ref, table: Table, e: MultiplierEstimates) -> Inputs:
    rows, steps = range(typed.rows), typed.column_at(8)
    born, alive, now, before, _, deaths, dead, ratios, _, flags = (
        [typed.cell(i, column) for i in rows] for column in range(10)
    )
    for i in rows:
        own = Flag(int(e.flags[i + 1])) & (Flag.FEW_DEATHS | Flag.OUT_OF_LINE)
        near = steps.cell(max(i - 1, 0)).to(steps.cell(i))
        codes = f"TRIM({few_deaths(deaths[i], dead[i])}&{out_of_line(near)})"
        cells = [
            (deaths[i], f"{born[i]}-{alive[i]}", table.counts.children_dead[i + 1], "#,##0"),
            (dead[i], f"{deaths[i]}/{born[i]}", e.proportion_dead[i + 1], "0.0000"),
            (ratios[i], f"{before[i]}/{now[i]}", e.parity_ratios[i + 1], "0.0000"),
            (flags[i], codes, " ".join(own.codes), ""),
        ]
        for cell, formula, value, shown in cells:
            look = styles.VALUE.showing(shown) if shown else styles.HINT
            sheet.formula(cell.row, cell.column, f'IF({status}="{OK}",{formula},"")', value, look)
        sheet.put(steps.row + i, steps.column, None, styles.LABEL)
        if i < rows[-1]:
            formula, value = jump(dead[i : i + 2], born[i : i + 2]), jumps(table.counts)[i + 1]
            sheet.formula(steps.row + i, steps.column, formula, "yes" * int(value), styles.LABEL)
    return Inputs(deaths, now, dead, flags, ratios)


def _regression(
    steps: Steps, inputs: Inputs, e: MultiplierEstimates, choice: ModelChoice, book: Published
) -> Regression:
    r = copied(steps, "Parity ratio, R", inputs.ratios, e.parity_ratios)
    rule = "Above it, births would have begun before age 5"
    highest = steps.constants(
        "Highest possible R", rule, highest_ratios(15 + 5 * np.arange(_GROUPS)), FOUR
    )
    steps.section("Coefficients")
    co = write_coefficients(steps, choice, book.changing, changing_coefficients())

    def linear(letters: str, i: int, positive: bool) -> str:
        value = f"{co[letters[0]][i]}+{co[letters[1]][i]}*{r[i]}"
        return given([r[i]], value, f"AND({r[i]}>0,{r[i]}<={highest[i]}{f',{value}>0' * positive})")

    return Regression(
        "a + b R", lambda i: linear("ab", i, False), "e + f R", lambda i: linear("ef", i, True)
    )
