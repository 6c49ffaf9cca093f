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
from ...words.text import Text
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
from ..steps.multipliers import FOUR_PLACES, Regression, write_coefficients, write_estimates
from ..steps.outcome import MULTIPLIER_FLAGS, Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import YES, Choice, Ref, Sheet, given
from .shared import SHEETS_OF_ONE_METHOD, begin_input, heading, one_family, one_table, title_of

_METHOD = Text("Trussell, changing fertility")
_GROUPS = 4
"""The age groups run from 15-19, which has no estimate, to 30-34."""
_NAMES = ("age_group", "children_born", "children_surviving", "parity", "earlier_parity")
_HEADERS = (
    Text("Age of women now"),
    Text("Children born"),
    Text("Children surviving"),
    Text("Their mean parity now"),
    Text("Their mean parity five years earlier"),
    Text("Check"),
    Text("Children dead"),
    Text("Proportion dead, D"),
    Text("Parity ratio, R"),
    Text("D jumps to the next group"),
    Text("Flags"),
)
_FLAGS = MULTIPLIER_FLAGS & ~(Flag.YOUNG_MOTHERS | Flag.UNUSUAL_PARITIES)


def changing_book(dataset: Dataset, settings: Settings) -> Book:
    table, now, earlier = _cohorts(dataset, settings)
    (series,) = analyse(Dataset(tables=(table,)), settings).series[0]
    estimates = series.estimates
    assert isinstance(estimates, MultiplierEstimates)
    name = title_of(dataset, *table.labels.values())
    book = Book("changing-fertility")
    sheet, results, work, in_use, points = map(book.sheet, SHEETS_OF_ONE_METHOD)
    note = Text(
        "Each row is one cohort: women now aged 20-24 were 15-19 five years earlier. From birth "
        "histories, the two parities can be the children born by now, and by five years earlier. "
        "The published coefficients are for the West family, five years apart."
    )
    begin_input(
        sheet, Text("Changing fertility"), note, [30, 18, 13, 14, 20, 26, 11, 13, 10, 16, 24]
    )
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(table)
    sex = form.sex(table)
    convert = form.convert(settings.convert)
    west = sheet.literal(Choice("west"))
    choice = ModelChoice(west, sex, convert, family_now="west", sex_now=table.sex)
    typed = _typed(form, table, now, earlier)
    status = form.status([typed], is_blank(table))
    warning = form.warning(form.status_row + 1)
    inputs = _derived(sheet, typed, status, table, estimates)
    date = write_decimal_year(sheet, typed.row + typed.rows + 1, day, table.date)

    published = Published(book)
    tables = write_coale_demeny(in_use, choice, published)
    steps = begin_steps(
        work,
        Text("Trussell’s method for changing fertility"),
        estimates.age_groups[:_GROUPS],
        skipped=1,
    )
    steps.section(Text("Data"))
    dead = copied(steps, Text("Proportion dead, D"), inputs.dead, estimates.proportion_dead)
    regression = _regression(steps, inputs, estimates, choice, published)
    rates = write_estimates(
        steps,
        estimates,
        filled=filled_groups(series),
        inputs=replace(inputs, dead=dead),
        census_date=date,
        regression=regression,
        tables=tables,
    )
    outcome = Outcome(series, sheet.literal(_METHOD), _METHOD, rates, skipped=1)
    listings = write_results(
        results, heading(population, status, name, table, warning), [outcome], _FLAGS
    )
    write_charts(results, points, listings, ["trussell"])
    return book


def _cohorts(dataset: Dataset, settings: Settings) -> tuple[Table, Floats, Floats]:
    """Return the table as it would be read from the workbook, and each cohort's two parities."""
    if one_family(settings) != "west":
        raise _not_published(setting("family"), Text("the published coefficients are for west"))
    table = dataset.tables[0]
    now = earlier = np.full(_GROUPS, np.nan)
    if not is_blank(table):
        analyse(dataset, settings)  # This refuses tables that have no earlier parities.
        found = earlier_parities(dataset.tables)
        table = one_table(replace(dataset, tables=tuple(found)))
        if found[table].years_apart != 5:
            cause = Text("the published coefficients are for censuses five years apart")
            raise _not_published(dataset.source, cause)
        if before := found[table].counts:
            now, earlier = table.counts.mean_parity, np.append(0, before.mean_parity)
        else:
            now, earlier = table.counts.children_born, np.asarray(table.counts.born_earlier)
        if not (earlier[1:_GROUPS] < now[1:_GROUPS]).all():
            cause = Text("a cohort aged 20 to 34 has no more children than five years earlier")
            raise _not_published(dataset.source, cause)
    now, earlier = padded(now, _GROUPS), padded(earlier, _GROUPS)
    born = padded(table.counts.children_born, _GROUPS)
    dead = padded(table.counts.children_dead, _GROUPS)
    counts = Survivorship(np.nan, born, dead, born * ratio(earlier, now))
    return replace(table, counts=counts, by_cluster=None), now, earlier


def _not_published(place: str, cause: str) -> InputError:
    """The error for a case that the published coefficients do not cover."""
    return InputError(
        place, cause, Text("Use {choices}", choices=command("estimate", method="trussell-changing"))
    )


def _typed(form: Form, table: Table, now: Floats, earlier: Floats) -> Ref:
    sheet, counts = form.sheet, table.counts
    top = form.status_row + 3
    sheet.headers(top - 1, _HEADERS, left=(1, 6, 10, 11))
    sheet.ws.row_dimensions[top - 1].height = 30
    typed = Ref(sheet.name, top, 2, _GROUPS - 1, 4)
    surviving = counts.children_born - counts.children_dead
    whole, three_places = styles.INPUT.showing("#,##0"), styles.INPUT.showing("#,##0.000")
    for row, group in enumerate(range(1, _GROUPS), top):
        sheet.put(row, 1, counts.age_groups[group], styles.LABEL)
        born = sheet.put(row, 2, counts.children_born[group], whole)
        alive = sheet.put(row, 3, surviving[group], whole)
        parity = sheet.put(row, 4, now[group], three_places)
        before = sheet.put(row, 5, earlier[group], three_places)
        rules = [
            (f"COUNT({born.to(before)})<4", Text("Type four numbers")),
            (f"MIN({born.to(before)})<0", Text("A number is negative")),
            (f"{born}=0", Text("No children born")),
            (f"{alive}>{born}", Text("More surviving than born")),
            (f"{before}>={parity}", Text("The parity did not rise")),
        ]
        formula = checked(sheet, typed, rules, typed.cell(-1, -1), [born, alive, parity, before])
        sheet.formula(row, 6, formula, "" if is_blank(table) else OK, styles.LABEL)
    for i, name in enumerate(_NAMES):
        sheet.store(name, typed.column_at(i - 1))
    checks = typed.column_at(4)
    sheet.counts_only(typed)
    red_unless_ok(sheet, checks)
    form.checked_by(checks)
    return typed


def _derived(
    sheet: Sheet, typed: Ref, status: Ref, table: Table, estimates: MultiplierEstimates
) -> Inputs:
    rows = range(typed.rows)
    jump_cells = typed.column_at(8)
    born, alive, now, before, _, deaths, dead, ratios, _, flags = (
        [typed.cell(i, column) for i in rows] for column in range(10)
    )
    for i in rows:
        raised = Flag(int(estimates.flags[i + 1])) & (Flag.FEW_DEATHS | Flag.OUT_OF_LINE)
        codes = f"TRIM({few_deaths(deaths[i], dead[i])}&{out_of_line(sheet, jump_cells, i)})"
        cells = [
            (deaths[i], f"{born[i]}-{alive[i]}", table.counts.children_dead[i + 1], "#,##0"),
            (dead[i], f"{deaths[i]}/{born[i]}", estimates.proportion_dead[i + 1], "0.0000"),
            (ratios[i], f"{before[i]}/{now[i]}", estimates.parity_ratios[i + 1], "0.0000"),
            (flags[i], codes, " ".join(raised.codes), ""),
        ]
        for cell, formula, value, shown in cells:
            look = styles.VALUE.showing(shown) if shown else styles.HINT
            sheet.formula(cell.row, cell.column, f'IF({status}="{OK}",{formula},"")', value, look)
        sheet.put(jump_cells.row + i, jump_cells.column, None, styles.LABEL)
        if i < rows[-1]:
            formula = jump(sheet, dead[i : i + 2], born[i : i + 2])
            value = YES if jumps(table.counts)[i + 1] else ""
            sheet.formula(jump_cells.row + i, jump_cells.column, formula, value, styles.LABEL)
    return Inputs(deaths=deaths, parity=now, dead=dead, flags=flags, ratios=ratios)


def _regression(
    steps: Steps,
    inputs: Inputs,
    estimates: MultiplierEstimates,
    choice: ModelChoice,
    published: Published,
) -> Regression:
    ratios = copied(steps, Text("Parity ratio, R"), inputs.ratios, estimates.parity_ratios)
    rule = Text("Above it, births would have begun before age 5")
    highest = steps.constants(
        Text("Highest possible R"), rule, highest_ratios(15 + 5 * np.arange(_GROUPS)), FOUR_PLACES
    )
    steps.section(Text("Coefficients"))
    by_letter = write_coefficients(steps, choice, published.changing, changing_coefficients())

    def linear(letters: str, i: int, positive: bool) -> str:
        value = f"{by_letter[letters[0]][i]}+{by_letter[letters[1]][i]}*{ratios[i]}"
        conditions = [f"{ratios[i]}>0", f"{ratios[i]}<={highest[i]}"]
        if positive:
            conditions.append(f"{value}>0")
        return given([ratios[i]], value, f"AND({','.join(conditions)})")

    return Regression(
        k_rule="a + b R",
        k=lambda i: linear("ab", i, positive=False),
        t_rule="e + f R",
        t=lambda i: linear("ef", i, positive=True),
    )
