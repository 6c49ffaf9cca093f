"""The steps that every method of multipliers has: coefficients, q(x), dates and flags."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...calc import Estimates, Flag, MultiplierEstimates
from ...calc.arrays import Bools, Floats
from ...calc.lifetables.models import AGES
from ...words.text import Text
from ..forms.counts import Inputs
from ..forms.settings import ModelChoice
from ..lookups.published import Block
from ..lookups.tables_in_use import TablesInUse
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, given
from .conversion import Converted, write_conversion, write_short_conversion
from .layout import Steps
from .limits import RateLimits, Sides, side_titles
from .outcome import Rates, flag_codes, marks

FOUR_PLACES = styles.VALUE.showing("0.0000")

Formula = Callable[[int], str]


@dataclass(frozen=True)
class Regression:
    """The multiplier k and the time t. Each has a rule in words, and a formula for each group."""

    k_rule: str
    k: Formula
    t_rule: str
    t: Formula


@dataclass(frozen=True, kw_only=True)
class MultiplierRates(Rates):
    """With the cells that limits on another sheet need."""

    multiplier: Sequence[Ref]
    standard: Ref


def write_coefficients(
    steps: Steps, choice: ModelChoice, block: Block, values: Mapping[str, Floats]
) -> dict[str, list[Ref]]:
    """Return the cells of each coefficient, by its letter."""
    formula = block.first_row_formula(str(choice.family))
    row = block.first_row(choice.family_now)
    first = steps.one(
        Text("The family’s first row"),
        Text("On the sheet Coefficients"),
        formula,
        row,
        styles.VALUE,
    )

    def looked_up(letter: str) -> Formula:
        groups = len(values[letter])
        return lambda i: given([first], f"INDEX({block.column(letter)},{first}+{i % groups})")

    return {
        letter: steps.each(letter, "", looked_up(letter), by_group, FOUR_PLACES)
        for letter, by_group in values.items()
    }


def by_parity_ratios(
    coefficients: Mapping[str, Sequence[Ref]],
    ratios: Callable[[int], Sequence[Ref]],
    mean_age: Ref | None = None,
) -> Regression:
    def linear(letters: str, i: int) -> str:
        constant, first_slope, second_slope = (coefficients[letter][i] for letter in letters)
        first_ratio, second_ratio = ratios(i)
        return f"{constant}+{first_slope}*{first_ratio}+{second_slope}*{second_ratio}"

    def k(i: int) -> str:
        if mean_age:
            return given(
                [*ratios(i), mean_age], f"{linear('abc', i)}+{coefficients['d'][i]}*{mean_age}"
            )
        return given(ratios(i), linear("abc", i))

    def t(i: int) -> str:
        return given(ratios(i), linear("efg", i), f"{linear('efg', i)}>0")

    k_rule = "a + b P1/P2 + c P2/P3"
    if mean_age:
        k_rule += " + d M"
    return Regression(k_rule=k_rule, k=k, t_rule="e + f P1/P2 + g P2/P3", t=t)


def write_estimates(
    steps: Steps,
    estimates: MultiplierEstimates,
    *,
    filled: Bools,
    inputs: Inputs,
    census_date: Ref,
    regression: Regression,
    tables: TablesInUse,
    also_outside: str = "FALSE",
    more_flags: Mapping[Flag, tuple[str, Formula]] | None = None,
    limits: tuple[Sides, Sequence[Estimates]] | None = None,
) -> MultiplierRates:
    """``also_outside`` is a further condition for being outside the method's range.

    ``limits`` are the cells of the limits of the proportions dead, and the estimates at them.
    """
    dead = inputs.dead
    steps.section(Text("Dying by age x, and when"))
    steps.constants(Text("Age of child, x"), "", estimates.x)
    k = steps.each(
        Text("Multiplier, k"), regression.k_rule, regression.k, estimates.multiplier, FOUR_PLACES
    )
    qx = steps.each(
        "q(x)",
        "k D",
        lambda i: _multiplied(k[i], dead[i]),
        estimates.qx,
        styles.RESULT.showing("0.0000"),
    )
    years = steps.each(
        Text("Years before the census, t"),
        regression.t_rule,
        regression.t,
        estimates.years_before,
        styles.RESULT.showing("0.00"),
    )
    date = write_date(steps, estimates, census_date, years)
    converted = write_conversion(steps, estimates, qx, tables)
    rate_limits = None
    if limits:
        columns = [AGES.index(x) + 1 for x in steps.by_group(estimates.x)]
        rate_limits = write_limits(steps, *limits, k, columns, converted.standard, tables)

    conditions = range_conditions(dead, qx, years, converted, lambda _: also_outside)
    conditions.update(more_flags or {})
    return MultiplierRates(
        years_before=years,
        q1=converted.q1,
        q5=converted.q5,
        date=date,
        flags=write_flags(steps, estimates, filled, inputs, conditions),
        shown=inputs.present,
        census_date=census_date,
        limits=rate_limits,
        multiplier=k,
        standard=converted.standard,
    )


def write_date(
    steps: Steps, estimates: Estimates, census_date: Ref, years: Sequence[Ref]
) -> list[Ref]:
    return steps.each(
        Text("Date"),
        Text("Census date less t"),
        lambda i: given([census_date, years[i]], f"{census_date}-{years[i]}"),
        estimates.date,
        styles.RESULT.showing("0.0"),
    )


def range_conditions(
    dead: Sequence[Ref],
    qx: Sequence[Ref],
    years: Sequence[Ref],
    converted: Converted,
    also_outside: Formula,
) -> dict[Flag, tuple[str, Formula]]:
    """The label and the condition of the flags for an estimate that is out of reach."""
    return {
        Flag.OUTSIDE_METHOD_RANGE: (
            Text("Outside the method’s range"),
            lambda i: f"OR(AND(ISNUMBER({dead[i]}),COUNT({qx[i]},{years[i]})<2),{also_outside(i)})",
        ),
        Flag.OUTSIDE_LIFE_TABLE: (
            Text("Outside the life tables"),
            lambda i: f'AND(ISNUMBER({qx[i]}),{converted.fraction[i]}="")',
        ),
    }


def write_flags(
    steps: Steps,
    estimates: Estimates,
    filled: Bools,
    inputs: Inputs,
    conditions: Mapping[Flag, tuple[str, Formula]],
) -> list[str]:
    """Return for each group a formula for the codes of its flags."""
    steps.section(Text("Flags"))
    marked = {
        flag: steps.each(
            label,
            "",
            lambda i, holds=holds: given([inputs.deaths[i]], steps.sheet.literal(YES), holds(i)),
            marks(estimates, filled, flag),
            styles.VALUE,
        )
        for flag, (label, holds) in conditions.items()
    }
    return flag_codes(steps.sheet, inputs.flags, marked)


def write_limits(
    steps: Steps,
    dead: Sides,
    at_limits: Sequence[Estimates],
    k: Sequence[Ref],
    columns: Sequence[Ref | int],
    standard: Ref,
    tables: TablesInUse,
    pick: Callable[[Floats], Floats] = np.asarray,
) -> RateLimits:
    """Put each limit of the proportions dead through the multipliers and the conversion."""
    q1, q5 = [], []
    for title, edge, estimates in zip(side_titles(), dead, at_limits, strict=True):
        steps.section(title)
        qx = steps.each(
            "q(x)",
            Text("k times the limit of D"),
            lambda i, edge=edge: _multiplied(k[i], edge[i]),
            pick(estimates.qx),
            FOUR_PLACES,
        )
        rates = write_short_conversion(steps, estimates, qx, columns, standard, tables, pick)
        q1.append(rates[0])
        q5.append(rates[1])
    return RateLimits(q1, q5, at_limits)


def _multiplied(k: Ref, dead: Ref) -> str:
    return given([k, dead], f"{k}*{dead}", f"AND({k}>0,{k}*{dead}<1)")
