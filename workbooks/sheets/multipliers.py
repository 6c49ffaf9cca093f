"""The sheet of Trussell's method, of that by first birth, and of Palloni and Heligman's."""

from collections.abc import Sequence
from dataclasses import replace

from ...analysis.indirect.methods import METHODS
from ...analysis.indirect.series import Series
from ...calc import AgeCohortEstimates, Flag, MultiplierEstimates
from ...calc.arrays import Floats
from ...calc.indirect.durations import first_birth_coefficients
from ...calc.indirect.feeney_1976 import mean_age_from_parities
from ...calc.indirect.multipliers import USUAL_MEAN_AGES, coefficients
from ...words.text import Text
from ..forms.counts import Inputs
from ..lookups.published import Block
from ..lookups.tables_in_use import TablesInUse
from ..steps.layout import StepRows, Steps
from ..steps.limits import DeadLimits
from ..steps.multipliers import FOUR_PLACES, by_parity_ratios, write_coefficients, write_estimates
from ..steps.outcome import Outcome, filled_groups
from ..xlsx import styles
from ..xlsx.sheet import Choice, Ref, Sheet, beyond, given
from .feeney_1976 import displacement, ratio_per_1000

FROM_INPUT = Text("From the input sheet")


def begin_steps(sheet: Sheet, title: str, labels: Sequence[str], skipped: int = 0) -> StepRows:
    sheet.begin(
        title,
        Text(
            "Read downwards, one column for each group of mothers. A multiplier turns the "
            "proportion dead into q(x), the probability of dying by age x; a model life table then "
            "turns q(x) into q(1) and q(5). An empty cell is an estimate that does not exist: see "
            "the flags at the end."
        ),
        [32, 42, *[10.5] * len(labels[skipped:])],
    )
    sheet.ws.page_setup.fitToHeight = 1
    return StepRows(sheet, labels, skipped)


def copied(steps: Steps, label: str, cells: Sequence[Ref], values: Floats) -> list[Ref]:
    return steps.each(label, FROM_INPUT, lambda i: str(cells[i]), values, FOUR_PLACES)


def write_multipliers(
    sheet: Sheet,
    series: Series,
    inputs: Inputs,
    *,
    census_date: Ref,
    tables: TablesInUse,
    typed_mean_age: Ref | None = None,
    dead_limits: DeadLimits | None = None,
) -> Outcome:
    """Only Palloni and Heligman's method takes a mean age."""
    estimates = series.estimates
    assert isinstance(estimates, MultiplierEstimates)
    method = METHODS[series.method]
    published = tables.published
    if series.method == "first-birth":
        title = method.name
        values = first_birth_coefficients(estimates.family)
        block = published.first_birth
    else:
        title = Text("The {name} method", name=method.name)
        values = coefficients(estimates.family)
        block = published.palloni_heligman if typed_mean_age else published.trussell
    steps = begin_steps(sheet, title, estimates.age_groups)
    parity, dead, ratios = write_data(steps, estimates, inputs)
    inputs = replace(inputs, dead=dead)
    mean_age = None
    outside = "FALSE"
    more_flags = {}
    if typed_mean_age:
        mean_age = _mean_age(steps, estimates, parity, typed_mean_age, published.display_1)
        outside = beyond(mean_age, *USUAL_MEAN_AGES)
        label = Text("M estimated from the parities")
        more_flags = {Flag.MEAN_AGE_FROM_PARITIES: (label, lambda _: f'{typed_mean_age}=""')}

    steps.section(Text("Coefficients"))
    name, name_now = write_family(steps, series, tables)
    coefficient_cells = write_coefficients(steps, tables.choice, block, values)
    regression = by_parity_ratios(coefficient_cells, lambda _: ratios, mean_age)
    rates = write_estimates(
        steps,
        estimates,
        filled=filled_groups(series),
        inputs=inputs,
        census_date=census_date,
        regression=regression,
        tables=tables,
        also_outside=outside,
        more_flags=more_flags,
        limits=(dead_limits.cells, dead_limits.estimates(series)) if dead_limits else None,
    )
    return Outcome(series, name, name_now, rates)


def write_data(
    steps: Steps, estimates: MultiplierEstimates | AgeCohortEstimates, inputs: Inputs
) -> tuple[list[Ref], list[Ref], list[Ref]]:
    """Return the cells of the parities, the proportions dead and the two parity ratios."""
    steps.section(Text("Data"))
    parity = copied(steps, Text("Mean parity, P"), inputs.parity, estimates.mean_parity)
    dead = copied(steps, Text("Proportion dead, D"), inputs.dead, estimates.proportion_dead)
    ratios = [
        steps.one(f"P{i + 1}/P{i + 2}", FROM_INPUT, str(inputs.ratios[i]), value, FOUR_PLACES)
        for i, value in enumerate(estimates.parity_ratios.tolist())
    ]
    return parity, dead, ratios


def write_family(steps: Steps, series: Series, tables: TablesInUse) -> tuple[str, str]:
    """Return a formula for the name of the method with its family, and that name as it is now."""
    sheet, chosen = steps.sheet, series.estimates.family
    name, name_now = str(tables.choice.family), sheet.say(Choice(chosen))
    if name_now == chosen:  # The English list has names such as latin-american.
        name, name_now = f'PROPER(SUBSTITUTE({name},"-"," "))', name_now.replace("-", " ").title()
    family = steps.one(Text("Family"), FROM_INPUT, name, name_now, styles.LABEL)
    start = f"{sheet.say(METHODS[series.method].name)}, "
    return f"{sheet.literal(start)}&{family}", start + name_now


def _mean_age(
    steps: Steps, estimates: MultiplierEstimates, parity: Sequence[Ref], typed: Ref, display: Block
) -> Ref:
    worked = mean_age_from_parities(estimates.mean_parity)
    whole = styles.VALUE.showing("0")
    steps.section(Text("Mean age at childbearing"))
    ratio = steps.each(
        Text("1,000 × P over the next P"),
        Text("Rounded"),
        lambda i: ratio_per_1000(parity, i),
        worked.ratios_per_1000,
        whole,
    )
    years = steps.each(
        Text("Years to add"),
        Text("Feeney’s Display 1"),
        lambda i: displacement(ratio[i], display),
        worked.displacements,
        whole,
    )
    ages = steps.each(
        Text("Mean age"),
        Text("The age between the groups, plus those years"),
        lambda i: given([years[i]], f"{20 + 5 * i}+{years[i]}"),
        worked.mean_ages,
        whole,
    )
    block = ages[0].to(ages[-1])
    formula = f'IF(ISNUMBER({typed}),{typed},IF(COUNT({block})>0,AVERAGE({block}),""))'
    rule = Text("From the input sheet, or else the mean of these")
    return steps.one("M", rule, formula, estimates.mean_age, styles.VALUE.showing("0.00"))
