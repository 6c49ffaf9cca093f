"""The sheet of Trussell's method, of that by first birth, and of Palloni and Heligman's."""

from collections.abc import Sequence
from dataclasses import replace

from ...analysis.indirect.methods import METHODS
from ...analysis.indirect.series import Series
from ...calc import Flag, MultiplierEstimates
from ...calc.arrays import Floats
from ...calc.indirect.durations import first_birth_coefficients
from ...calc.indirect.feeney_1976 import mean_age_from_parities
from ...calc.indirect.multipliers import USUAL_MEAN_AGES, coefficients
from ..forms.counts import Inputs
from ..lookups.published import Block, Published
from ..lookups.tables_in_use import TablesInUse
from ..steps.layout import StepRows, Steps
from ..steps.multipliers import FOUR, by_parity_ratios, write_coefficients, write_estimates
from ..steps.outcome import Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, beyond, given
from .feeney_1976 import displacement, ratio_per_1000

FROM_INPUT = "From the input sheet"


def begin_steps(sheet: Sheet, title: str, labels: Sequence[str], skipped: int = 0) -> StepRows:
    sheet.begin(
        title,
        "Read downwards, one column for each group of mothers. A multiplier turns the "
        "proportion dead into q(x), the probability of dying by age x; a model life table then "
        "turns q(x) into q(1) and q(5). An empty cell is an estimate that does not exist: see "
        "the flags at the end.",
        [32, 42, *[10.5] * len(labels[skipped:])],
    )
    sheet.ws.page_setup.fitToHeight = 1
    return StepRows(sheet, labels, skipped)


def copied(steps: Steps, label: str, cells: Sequence[Ref], values: Floats) -> list[Ref]:
    return steps.each(label, FROM_INPUT, lambda i: str(cells[i]), values, FOUR)


def write_multipliers(
    sheet: Sheet,
    series: Series,
    inputs: Inputs,
    census_date: Ref,
    book: Published,
    tables: TablesInUse,
    typed_mean_age: Ref | None = None,
) -> Outcome:
    """Only Palloni and Heligman's method takes a mean age."""
    e, method = series.estimates, METHODS[series.method]
    assert isinstance(e, MultiplierEstimates)
    if series.method == "first-birth":
        title, block, values = method.name, book.first_birth, first_birth_coefficients(e.family)
    else:
        title, values = f"The {method.name} method", coefficients(e.family)
        block = book.palloni_heligman if typed_mean_age else book.trussell
    steps = begin_steps(sheet, title, e.age_groups)
    steps.section("Data")
    parity = copied(steps, "Mean parity, P", inputs.parity, e.mean_parity)
    inputs = replace(
        inputs, dead=copied(steps, "Proportion dead, D", inputs.dead, e.proportion_dead)
    )
    ratios = [
        steps.one(f"P{i + 1}/P{i + 2}", FROM_INPUT, str(inputs.ratios[i]), value, FOUR)
        for i, value in enumerate(e.parity_ratios.tolist())
    ]
    m, outside, more = None, "FALSE", {}
    if typed_mean_age:
        m = _mean_age(steps, e, parity, typed_mean_age, book.display_1)
        outside = beyond(m, *USUAL_MEAN_AGES)
        label = "M estimated from the parities"
        more = {Flag.MEAN_AGE_FROM_PARITIES: (label, lambda _: f'{typed_mean_age}=""')}

    steps.section("Coefficients")
    name = f'PROPER(SUBSTITUTE({tables.choice.family},"-"," "))'
    family = steps.one("Family", FROM_INPUT, name, series.name.partition(", ")[2], styles.LABEL)
    co = write_coefficients(steps, tables.choice, block, values)
    regression = by_parity_ratios(co, lambda _: ratios, m)
    rates = write_estimates(
        steps, e, filled_groups(series), inputs, census_date, regression, tables, outside, more
    )
    return Outcome(series, f'"{method.name}, "&{family}', series.name, rates)


def _mean_age(
    steps: Steps, e: MultiplierEstimates, parity: Sequence[Ref], typed: Ref, display: Block
) -> Ref:
    own, whole = mean_age_from_parities(e.mean_parity), styles.VALUE.showing("0")
    steps.section("Mean age at childbearing")
    ratio = steps.each(
        "1,000 × P over the next P",
        "Rounded",
        lambda i: ratio_per_1000(parity, i),
        own.ratios_per_1000,
        whole,
    )
    years = steps.each(
        "Years to add",
        "Feeney’s Display 1",
        lambda i: displacement(ratio[i], display),
        own.displacements,
        whole,
    )
    ages = steps.each(
        "Mean age",
        "The age between the groups, plus those years",
        lambda i: given([years[i]], f"{20 + 5 * i}+{years[i]}"),
        own.mean_ages,
        whole,
    )
    block = ages[0].to(ages[-1])
    formula = f'IF(ISNUMBER({typed}),{typed},IF(COUNT({block})>0,AVERAGE({block}),""))'
    rule = "From the input sheet, or else the mean of these"
    return steps.one("M", rule, formula, e.mean_age, styles.VALUE.showing("0.00"))
