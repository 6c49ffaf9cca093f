"""The sheet of Trussell's method, and of Palloni and Heligman's, which adds the mean age M."""

from collections.abc import Sequence

from ..analysis.methods import METHODS
from ..analysis.series import Series
from ..calc import Flag, MultiplierEstimates
from ..calc.indirect.feeney_1976 import mean_age_from_parities
from ..calc.indirect.multipliers import USUAL_MEAN_AGES, coefficients
from . import styles
from .conversion_steps import write_conversion
from .input_sheet import GROUPS, Inputs
from .published import Block, Published
from .sheet import Ref, Sheet, beyond, given
from .steps import YES, Outcome, Steps, displacement, flag_codes, marks, ratio_per_1000
from .tables_in_use import TablesInUse

_FOUR = styles.VALUE.showing("0.0000")


def write_multipliers(
    sheet: Sheet, series: Series, inputs: Inputs, book: Published, tables: TablesInUse
) -> Outcome:
    e = series.estimates
    assert isinstance(e, MultiplierEstimates)
    with_m = series.method == "palloni-heligman"
    choices = inputs.choices
    family = choices.united_nations if with_m else choices.coale_demeny
    block = book.palloni_heligman if with_m else book.trussell
    sheet.begin(
        f"The {METHODS[series.method].name} method",
        "Read downwards, one column for each age group of mothers. A multiplier turns the "
        "proportion dead into q(x), the probability of dying by age x; a model life table then "
        "turns q(x) into q(1) and q(5). An empty cell is an estimate that does not exist: see "
        "the flags at the end.",
        [32, 42, *[10.5] * len(GROUPS)],
    )
    steps = Steps(sheet, 4)

    def copied(label: str, cells: Sequence[Ref], values: Sequence[float]) -> list[Ref]:
        return steps.each(label, "From the input sheet", lambda i: str(cells[i]), values, _FOUR)

    steps.section("Data")
    parity = copied("Mean parity, P", inputs.parity, e.mean_parity.tolist())
    dead = copied("Proportion dead, D", inputs.dead, e.proportion_dead.tolist())
    r1, r2 = (
        steps.one(f"P{i + 1}/P{i + 2}", "From the input sheet", str(inputs.ratios[i]), value, _FOUR)
        for i, value in enumerate(e.parity_ratios.tolist())
    )
    m = _mean_age(steps, e, parity, choices.mean_age, book.display_1) if with_m else None

    steps.section("Coefficients")
    name = f'PROPER(SUBSTITUTE({family},"-"," "))'
    shown_name = series.name.partition(", ")[2]
    cell = steps.one("Family", "From the input sheet", name, shown_name, styles.LABEL)
    formula, row = block.first_row_formula(str(family)), block.first_row(e.family)
    first = steps.one("Its first row", "On the sheet Coefficients", formula, row, styles.VALUE)
    co = {
        letter: steps.each(
            letter,
            "",
            lambda i, letter=letter: given([first], f"INDEX({block.column(letter)},{first}+{i})"),
            values,
            _FOUR,
        )
        for letter, values in coefficients(e.family).items()
    }

    def regression(letters: str, i: int) -> str:
        constant, one, two = (co[letter][i] for letter in letters)
        return f"{constant}+{one}*{r1}+{two}*{r2}"

    def multiplier(i: int) -> str:
        if m:
            return given([r1, r2, m], f"{regression('abc', i)}+{co['d'][i]}*{m}")
        return given([r1, r2], regression("abc", i))

    steps.section("Dying by age x, and when")
    steps.constants("Age of child, x", "", e.x)
    rule = "a + b P1/P2 + c P2/P3" + " + d M" * with_m
    k = steps.each("Multiplier, k", rule, multiplier, e.multiplier, _FOUR)
    qx = steps.each(
        "q(x)",
        "k D",
        lambda i: given([k[i], dead[i]], f"{k[i]}*{dead[i]}", f"AND({k[i]}>0,{k[i]}*{dead[i]}<1)"),
        e.qx,
        styles.RESULT.showing("0.0000"),
    )
    years = steps.each(
        "Years before the census, t",
        "e + f P1/P2 + g P2/P3",
        lambda i: given([r1, r2], regression("efg", i), f"{regression('efg', i)}>0"),
        e.years_before,
        styles.RESULT.showing("0.00"),
    )
    date = steps.each(
        "Date",
        "Census date less t",
        lambda i: given([inputs.census_date, years[i]], f"{inputs.census_date}-{years[i]}"),
        e.date,
        styles.RESULT.showing("0.0"),
    )
    q1, q5, fraction = write_conversion(steps, series, qx, family, choices, book.logits, tables)

    steps.section("Flags")
    odd_m = f",{beyond(m, *USUAL_MEAN_AGES)}" if m else ""
    conditions = {
        Flag.OUTSIDE_METHOD_RANGE: (
            "Outside the method’s range",
            lambda i: f"OR(AND(ISNUMBER({dead[i]}),COUNT({qx[i]},{years[i]})<2){odd_m})",
        ),
        Flag.OUTSIDE_LIFE_TABLE: (
            "Outside the life tables",
            lambda i: f'AND(ISNUMBER({qx[i]}),{fraction[i]}="")',
        ),
    }
    if m:
        conditions[Flag.MEAN_AGE_FROM_PARITIES] = (
            "M estimated from the parities",
            lambda i: f'{choices.mean_age}=""',
        )
    marked = {
        flag: steps.each(
            label,
            "",
            lambda i, holds=holds: given([inputs.deaths[i]], f'"{YES}"', holds(i)),
            marks(series, flag),
            styles.VALUE,
        )
        for flag, (label, holds) in conditions.items()
    }
    title = f'"{METHODS[series.method].name}, "&{cell}'
    flags, shown = flag_codes(inputs.flags, marked), [inputs.present(i) for i in GROUPS]
    return Outcome(series, title, years, q1, q5, date, flags, shown)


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
