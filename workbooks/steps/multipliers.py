"""The steps that every method of multipliers has: coefficients, q(x), dates and flags."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ...calc import Flag, MultiplierEstimates
from ...calc.arrays import Bools, Floats
from ..forms.counts import Inputs
from ..forms.settings import ModelChoice
from ..lookups.published import Block
from ..lookups.tables_in_use import TablesInUse
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .conversion import write_conversion
from .layout import Steps
from .outcome import YES, Rates, flag_codes, marks

FOUR = styles.VALUE.showing("0.0000")

Formula = Callable[[int], str]


@dataclass(frozen=True)
class Regression:
    """k and t, each as a rule in words and a formula for each group."""

    k_rule: str
    k: Formula
    t_rule: str
    t: Formula


def write_coefficients(
    steps: Steps, choice: ModelChoice, block: Block, values: Mapping[str, Floats]
) -> dict[str, list[Ref]]:
    """By letter."""
    formula, row = block.first_row_formula(str(choice.family)), block.first_row(choice.family_now)
    first = steps.one(
        "The family’s first row", "On the sheet Coefficients", formula, row, styles.VALUE
    )

    def looked_up(letter: str) -> Formula:
        groups = len(values[letter])
        return lambda i: given([first], f"INDEX({block.column(letter)},{first}+{i % groups})")

    return {c: steps.each(c, "", looked_up(c), own, FOUR) for c, own in values.items()}


def by_parity_ratios(
    co: Mapping[str, Sequence[Ref]], ratios: Callable[[int], Sequence[Ref]], m: Ref | None = None
) -> Regression:
    def linear(letters: str, i: int) -> str:
        (constant, one, two), (r1, r2) = (co[letter][i] for letter in letters), ratios(i)
        return f"{constant}+{one}*{r1}+{two}*{r2}"

    def k(i: int) -> str:
        if m:
            return given([*ratios(i), m], f"{linear('abc', i)}+{co['d'][i]}*{m}")
        return given(ratios(i), linear("abc", i))

    def t(i: int) -> str:
        return given(ratios(i), linear("efg", i), f"{linear('efg', i)}>0")

    rule = "a + b P1/P2 + c P2/P3" + " + d M" * bool(m)
    return Regression(rule, k, "e + f P1/P2 + g P2/P3", t)


def write_estimates(
    steps: Steps,
    e: MultiplierEstimates,
    filled: Bools,
    inputs: Inputs,
    census_date: Ref,
    regression: Regression,
    tables: TablesInUse,
    also_outside: str = "FALSE",
    more_flags: Mapping[Flag, tuple[str, Formula]] | None = None,
) -> Rates:
    """``also_outside`` is a further condition for being outside the method's range."""
    dead = inputs.dead
    steps.section("Dying by age x, and when")
    steps.constants("Age of child, x", "", e.x)
    k = steps.each("Multiplier, k", regression.k_rule, regression.k, e.multiplier, FOUR)
    qx = steps.each(
        "q(x)",
        "k D",
        lambda i: given([k[i], dead[i]], f"{k[i]}*{dead[i]}", f"AND({k[i]}>0,{k[i]}*{dead[i]}<1)"),
        e.qx,
        styles.RESULT.showing("0.0000"),
    )
    years = steps.each(
        "Years before the census, t",
        regression.t_rule,
        regression.t,
        e.years_before,
        styles.RESULT.showing("0.00"),
    )
    date = steps.each(
        "Date",
        "Census date less t",
        lambda i: given([census_date, years[i]], f"{census_date}-{years[i]}"),
        e.date,
        styles.RESULT.showing("0.0"),
    )
    q1, q5, fraction = write_conversion(steps, e, qx, tables)

    steps.section("Flags")
    conditions = {
        Flag.OUTSIDE_METHOD_RANGE: (
            "Outside the method’s range",
            lambda i: f"OR(AND(ISNUMBER({dead[i]}),COUNT({qx[i]},{years[i]})<2),{also_outside})",
        ),
        Flag.OUTSIDE_LIFE_TABLE: (
            "Outside the life tables",
            lambda i: f'AND(ISNUMBER({qx[i]}),{fraction[i]}="")',
        ),
        **(more_flags or {}),
    }
    marked = {
        flag: steps.each(
            label,
            "",
            lambda i, holds=holds: given([inputs.deaths[i]], f'"{YES}"', holds(i)),
            marks(e, filled, flag),
            styles.VALUE,
        )
        for flag, (label, holds) in conditions.items()
    }
    flags = flag_codes(inputs.flags, marked)
    return Rates(years, q1, q5, date, flags, inputs.present, census_date)
