"""The steps that turn q(x) into q(1), q(5), level and e0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...calc import MultiplierEstimates
from ...calc.arrays import Floats
from ...calc.lifetables.conversion import AGE_1, AGE_5, Conversion
from ...calc.lifetables.models import AGES, model_tables
from ..lookups.tables_in_use import TablesInUse
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .layout import Steps

_FIVE_PLACES = styles.VALUE.showing("0.00000")
_RESULT, _ONE_PLACE = styles.RESULT.showing("0.0000"), styles.RESULT.showing("0.0")
BETWEEN = "That fraction between the two rows"


@dataclass(frozen=True)
class Place:
    """Where each group's mortality lies among the life tables in use."""

    row: Sequence[Ref]
    fraction: Sequence[Ref]

    def between(self, values: Ref, i: int) -> str:
        one, following = f"INDEX({values},{self.row[i]})", f"INDEX({values},{self.row[i]}+1)"
        return given([self.fraction[i]], f"{one}+{self.fraction[i]}*({following}-{one})")


def write_conversion(
    steps: Steps, estimates: MultiplierEstimates, qx: Sequence[Ref], tables: TablesInUse
) -> tuple[list[Ref], list[Ref], Sequence[Ref]]:
    """Return the cells of q(1), of q(5), and of the fraction between two model tables."""
    conversion = estimates.conversion
    by_logit = steps.sheet.holds(str(tables.choice.convert), "logit")
    columns = [AGES.index(x) for x in steps.by_group(estimates.x)]
    logit_q1, logit_q5 = _by_logit(steps, estimates, qx, columns, tables)

    steps.section("Place in the life tables")
    sought = steps.each(
        "Value sought",
        "q(x); or q(5), when converting by logit",
        lambda i: f"IF({by_logit},{logit_q5[i]},{qx[i]})",
        conversion.sought,
        _FIVE_PLACES,
    )
    which = steps.each(
        "Its column",
        "Counted from q(1), among the life tables in use",
        lambda i: f"IF({by_logit},{AGE_5 + 1},{columns[i] + 1})",
        [column + 1 for column in conversion.columns],
        styles.VALUE,
    )
    place = write_place(steps, conversion, sought, which, tables)

    def q_at(age: int, from_logit: Sequence[Ref]) -> Callable[[int], str]:
        def formula(i: int) -> str:
            if columns[i] == age:
                return str(qx[i])
            interpolated = place.between(tables.qx.column_at(age), i)
            return f"IF({by_logit},{from_logit[i]},{interpolated})"

        return formula

    steps.section("Results")
    rule = f"{BETWEEN}; or by logit"
    q1 = steps.each("Infant mortality, q(1)", rule, q_at(AGE_1, logit_q1), estimates.q1, _RESULT)
    q5 = steps.each(
        "Under-five mortality, q(5)", "Likewise", q_at(AGE_5, logit_q5), estimates.q5, _RESULT
    )
    steps.each(
        "Mortality at ages 1 to 4, 4q1",
        "(q(5) − q(1)) / (1 − q(1))",
        lambda i: given([q1[i], q5[i]], f"({q5[i]}-{q1[i]})/(1-{q1[i]})"),
        estimates.q1to5,
        _RESULT,
    )
    write_level_and_e0(steps, conversion, place, tables)
    return q1, q5, place.fraction


def write_place(
    steps: Steps,
    conversion: Conversion,
    sought: Sequence[Ref],
    which: Sequence[Ref | int],
    tables: TablesInUse,
) -> Place:
    """``which`` is the column of the tables in which each value is sought."""

    def row_above(i: int) -> str:
        column = f"INDEX({tables.qx},0,{which[i]})"
        inside = f"AND({sought[i]}<=MAX({column}),{sought[i]}>=MIN({column}))"
        return given(
            [sought[i]], f"MIN(MATCH({sought[i]},{column},-1),{tables.qx.rows - 1})", inside
        )

    def table_value(offset: str) -> Callable[[int], str]:
        return lambda i: given([row[i]], f"INDEX({tables.qx},{row[i]}{offset},{which[i]})")

    row = steps.each(
        "Row just above it", "None beyond the tables", row_above, conversion.row + 1, styles.VALUE
    )
    above = steps.each("Value in that row", "", table_value(""), conversion.above, _FIVE_PLACES)
    below = steps.each(
        "Value in the next row", "", table_value("+1"), conversion.below, _FIVE_PLACES
    )
    fraction = steps.each(
        "Fraction",
        "How far the value sought lies between them",
        lambda i: given([row[i]], f"({above[i]}-{sought[i]})/({above[i]}-{below[i]})"),
        conversion.fraction,
        _FIVE_PLACES,
    )
    return Place(row, fraction)


def write_level_and_e0(
    steps: Steps, conversion: Conversion, place: Place, tables: TablesInUse
) -> list[Ref]:
    """Return the cells of e0."""
    if level := tables.level:
        steps.each(
            "Level", BETWEEN, lambda i: place.between(level, i), conversion.level, _ONE_PLACE
        )
    return steps.each(
        "Life expectancy, e0",
        BETWEEN,
        lambda i: place.between(tables.e0, i),
        conversion.e0,
        _ONE_PLACE,
    )


def _by_logit(
    steps: Steps,
    estimates: MultiplierEstimates,
    qx: Sequence[Ref],
    columns: Sequence[int],
    tables: TablesInUse,
) -> tuple[list[Ref], list[Ref]]:
    choice, logits = tables.choice, tables.published.logits
    standard = model_tables(choice.family_now, choice.sex_now).standard_logits
    steps.section("Conversion by logit")
    row = steps.one(
        "Row of the standard",
        "On the sheet Coefficients",
        logits.first_row_formula(f'{choice.family}&" "&{choice.sex}'),
        logits.first_row(choice.family_now, choice.sex_now),
        styles.VALUE,
    )

    def logit_at(column: int) -> str:
        return f"INDEX({logits.column(f'Y({AGES[column]})')},{row})"

    y = steps.each(
        "Standard logit, Y(x)",
        "",
        lambda i: given([row], logit_at(columns[i])),
        standard[[AGES.index(x) for x in estimates.x]],
        _FIVE_PLACES,
    )
    alpha = steps.each(
        "alpha",
        "0.5 ln(q(x) / (1 − q(x))) − Y(x)",
        lambda i: given([qx[i], y[i]], f"0.5*LN({qx[i]}/(1-{qx[i]}))-{y[i]}", f"{qx[i]}>0"),
        estimates.conversion.alpha,
        _FIVE_PLACES,
    )

    def q_at(age: int, values: Floats) -> list[Ref]:
        return steps.each(
            f"q({AGES[age]}) by logit",
            f"1 / (1 + exp(−2 (alpha + Y({AGES[age]}))))",
            lambda i: given([alpha[i]], f"1/(1+EXP(-2*({alpha[i]}+{logit_at(age)})))"),
            values,
            _FIVE_PLACES,
        )

    return q_at(AGE_1, estimates.conversion.q1_by_logit), q_at(
        AGE_5, estimates.conversion.q5_by_logit
    )
