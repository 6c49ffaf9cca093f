"""The rows that turn q(x) into q(1), q(5), level and e0."""

from collections.abc import Callable, Sequence

from ..analysis.series import Series
from ..calc import MultiplierEstimates
from ..calc.arrays import Floats
from ..calc.lifetables.conversion import AGE_1, AGE_5
from ..calc.lifetables.models import AGES, model_tables
from . import styles
from .input_choices import Choices
from .published import Block
from .sheet import Ref, given
from .steps import Steps
from .tables_in_use import TablesInUse

_FIVE = styles.VALUE.showing("0.00000")
_RESULT = styles.RESULT.showing("0.0000")


def write_conversion(
    steps: Steps,
    series: Series,
    qx: Sequence[Ref],
    family: Ref,
    choices: Choices,
    logits: Block,
    tables: TablesInUse,
) -> tuple[list[Ref], list[Ref], list[Ref]]:
    """Returns the rows of q(1), of q(5), and of the fraction between two model tables."""
    e = series.estimates
    assert isinstance(e, MultiplierEstimates)
    c, by_logit = e.conversion, f'{choices.convert}="logit"'
    logit_q1, logit_q5 = _by_logit(steps, e, series.table.sex, qx, family, choices.sex, logits)

    def column(i: int) -> str:
        return f"INDEX({tables.qx},0,{which[i]})"

    def row_above(i: int) -> str:
        inside = f"AND({sought[i]}<=MAX({column(i)}),{sought[i]}>=MIN({column(i)}))"
        return given(
            [sought[i]], f"MIN(MATCH({sought[i]},{column(i)},-1),{tables.qx.rows - 1})", inside
        )

    def table_value(offset: str) -> Callable[[int], str]:
        return lambda i: given([row[i]], f"INDEX({tables.qx},{row[i]}{offset},{which[i]})")

    steps.section("Place in the life tables")
    sought = steps.each(
        "Value sought",
        "q(x); or q(5), when converting by logit",
        lambda i: f"IF({by_logit},{logit_q5[i]},{qx[i]})",
        c.sought,
        _FIVE,
    )
    which = steps.each(
        "Its column",
        "Counted from q(1), among the life tables in use",
        lambda i: f"IF({by_logit},{AGE_5 + 1},{i + 1})",
        [column + 1 for column in c.columns],
        styles.VALUE,
    )
    row = steps.each(
        "Row just above it", "None beyond the tables", row_above, c.row + 1, styles.VALUE
    )
    above = steps.each("Value in that row", "", table_value(""), c.above, _FIVE)
    below = steps.each("Value in the next row", "", table_value("+1"), c.below, _FIVE)
    fraction = steps.each(
        "Fraction",
        "How far the value sought lies between them",
        lambda i: given([row[i]], f"({above[i]}-{sought[i]})/({above[i]}-{below[i]})"),
        c.fraction,
        _FIVE,
    )

    def between(values: Ref, i: int) -> str:
        one, following = f"INDEX({values},{row[i]})", f"INDEX({values},{row[i]}+1)"
        return given([fraction[i]], f"{one}+{fraction[i]}*({following}-{one})")

    def q_at(age: int, from_logit: Sequence[Ref]) -> Callable[[int], str]:
        return lambda i: (
            str(qx[i])
            if i == age
            else f"IF({by_logit},{from_logit[i]},{between(tables.qx.column_at(age), i)})"
        )

    steps.section("Results")
    rule, one_place = "That fraction between the two rows", styles.RESULT.showing("0.0")
    q1 = steps.each(
        "Infant mortality, q(1)", f"{rule}; or by logit", q_at(AGE_1, logit_q1), e.q1, _RESULT
    )
    q5 = steps.each("Under-five mortality, q(5)", "Likewise", q_at(AGE_5, logit_q5), e.q5, _RESULT)
    steps.each(
        "Mortality at ages 1 to 4, 4q1",
        "(q(5) − q(1)) / (1 − q(1))",
        lambda i: given([q1[i], q5[i]], f"({q5[i]}-{q1[i]})/(1-{q1[i]})"),
        e.q1to5,
        _RESULT,
    )
    if level := tables.level:
        steps.each("Level", rule, lambda i: between(level, i), e.level, one_place)
    steps.each("Life expectancy, e0", rule, lambda i: between(tables.e0, i), e.e0, one_place)
    return q1, q5, fraction


def _by_logit(
    steps: Steps,
    e: MultiplierEstimates,
    sex: str,
    qx: Sequence[Ref],
    family: Ref,
    sex_cell: Ref,
    logits: Block,
) -> tuple[list[Ref], list[Ref]]:
    steps.section("Conversion by logit")
    row = steps.one(
        "Row of the standard",
        "On the sheet Coefficients",
        logits.first_row_formula(f'{family}&" "&{sex_cell}'),
        logits.first_row(f"{e.family} {sex}"),
        styles.VALUE,
    )
    y = steps.each(
        "Standard logit, Y(x)",
        "",
        lambda i: given([row], f"INDEX({logits.column(f'Y({AGES[i]})')},{row})"),
        model_tables(e.family, sex).standard_logits,
        _FIVE,
    )
    alpha = steps.each(
        "alpha",
        "0.5 ln(q(x) / (1 − q(x))) − Y(x)",
        lambda i: given([qx[i], y[i]], f"0.5*LN({qx[i]}/(1-{qx[i]}))-{y[i]}", f"{qx[i]}>0"),
        e.conversion.alpha,
        _FIVE,
    )

    def q_at(age: int, values: Floats) -> list[Ref]:
        return steps.each(
            f"q({AGES[age]}) by logit",
            f"1 / (1 + exp(−2 (alpha + Y({AGES[age]}))))",
            lambda i: given([alpha[i]], f"1/(1+EXP(-2*({alpha[i]}+{y[age]})))"),
            values,
            _FIVE,
        )

    return q_at(AGE_1, e.conversion.q1_by_logit), q_at(AGE_5, e.conversion.q5_by_logit)
