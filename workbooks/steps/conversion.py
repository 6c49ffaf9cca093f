"""The steps that turn q(x) into q(1), q(5), level and e0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc import AgeCohortEstimates, Estimates, MultiplierEstimates
from ...calc.arrays import Floats
from ...calc.lifetables.conversion import AGE_1, AGE_5, Conversion, convert_qx
from ...calc.lifetables.models import AGES, model_tables
from ...words.text import Text
from ..lookups.tables_in_use import TablesInUse
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .layout import Steps

_FIVE_PLACES = styles.VALUE.showing("0.00000")
_RESULT, _ONE_PLACE = styles.RESULT.showing("0.0000"), styles.RESULT.showing("0.0")
BETWEEN = Text("That fraction between the two rows")


@dataclass(frozen=True)
class Place:
    """Where each group's mortality lies among the life tables in use."""

    row: Sequence[Ref]
    fraction: Sequence[Ref]

    def between(self, values: Ref, i: int) -> str:
        one, following = f"INDEX({values},{self.row[i]})", f"INDEX({values},{self.row[i]}+1)"
        return given([self.fraction[i]], f"{one}+{self.fraction[i]}*({following}-{one})")


@dataclass(frozen=True)
class Converted:
    q1: Sequence[Ref]
    q5: Sequence[Ref]
    fraction: Sequence[Ref]
    """How far the mortality lies between two model tables."""
    standard: Ref
    """The row of the standard logits."""


def write_conversion(
    steps: Steps,
    estimates: MultiplierEstimates | AgeCohortEstimates,
    qx: Sequence[Ref],
    tables: TablesInUse,
) -> Converted:
    conversion = estimates.conversion
    by_logit = _is_by_logit(steps, tables)
    columns = [AGES.index(x) for x in steps.by_group(estimates.x)]
    standard, logit_q1, logit_q5 = _by_logit(steps, estimates, qx, columns, tables)

    steps.section(Text("Place in the life tables"))
    sought = steps.each(
        Text("Value sought"),
        Text("q(x); or q(5), when converting by logit"),
        lambda i: f"IF({by_logit},{logit_q5[i]},{qx[i]})",
        conversion.sought,
        _FIVE_PLACES,
    )
    which = steps.each(
        Text("Its column"),
        Text("Counted from q(1), among the life tables in use"),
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

    steps.section(Text("Results"))
    rule = Text("{rule}; or by logit", rule=BETWEEN)
    q1 = steps.each(
        Text("Infant mortality, q(1)"), rule, q_at(AGE_1, logit_q1), estimates.q1, _RESULT
    )
    q5 = steps.each(
        Text("Under-five mortality, q(5)"),
        Text("Likewise"),
        q_at(AGE_5, logit_q5),
        estimates.q5,
        _RESULT,
    )
    steps.each(
        Text("Mortality at ages 1 to 4, 4q1"),
        "(q(5) − q(1)) / (1 − q(1))",
        lambda i: given([q1[i], q5[i]], f"({q5[i]}-{q1[i]})/(1-{q1[i]})"),
        estimates.q1to5,
        _RESULT,
    )
    write_level_and_e0(steps, conversion, place, tables)
    return Converted(q1, q5, place.fraction, standard)


def write_place(
    steps: Steps,
    conversion: Conversion,
    sought: Sequence[Ref],
    which: Sequence[Ref | int],
    tables: TablesInUse,
) -> Place:
    """``which`` is the column of the tables in which each value is sought."""

    def row_above(i: int) -> str:
        return _row_above(sought[i], which[i], tables)

    def table_value(offset: str) -> Callable[[int], str]:
        return lambda i: given([row[i]], f"INDEX({tables.qx},{row[i]}{offset},{which[i]})")

    row = steps.each(
        Text("Row just above it"),
        Text("None beyond the tables"),
        row_above,
        conversion.row + 1,
        styles.VALUE,
    )
    above = steps.each(
        Text("Value in that row"), "", table_value(""), conversion.above, _FIVE_PLACES
    )
    below = steps.each(
        Text("Value in the next row"), "", table_value("+1"), conversion.below, _FIVE_PLACES
    )
    fraction = steps.each(
        Text("Fraction"),
        Text("How far the value sought lies between them"),
        lambda i: given([row[i]], f"({above[i]}-{sought[i]})/({above[i]}-{below[i]})"),
        conversion.fraction,
        _FIVE_PLACES,
    )
    return Place(row, fraction)


def write_short_conversion(
    steps: Steps,
    estimates: Estimates,
    qx: Sequence[Ref],
    columns: Sequence[Ref | int],
    standard: Ref,
    tables: TablesInUse,
    pick: Callable[[Floats], Floats] = np.asarray,
) -> tuple[list[Ref], list[Ref]]:
    """Repeat the conversion for other values of q(x), in few steps. Return q(1) and q(5).

    ``columns`` are those of each q(x), counted from 1. ``pick`` takes the sheet's groups from
    calc's arrays.
    """
    choice, logits = tables.choice, tables.published.logits
    model = model_tables(choice.family_now, choice.sex_now)
    found = convert_qx(estimates.qx, [int(x) for x in estimates.x], model, "interpolate")
    all_logits = logits.column(f"Y({AGES[0]})").to(logits.column(f"Y({AGES[-1]})"))
    all_logits = replace(all_logits, rows=logits.cells.rows)

    def logit_of(i: int) -> str:
        y = f"INDEX({all_logits},{standard},{columns[i]})"
        return given([qx[i], standard], f"0.5*LN({qx[i]}/(1-{qx[i]}))-{y}", f"{qx[i]}>0")

    def fraction_of(i: int) -> str:
        above, below = (f"INDEX({tables.qx},{row[i]}{step},{columns[i]})" for step in ("", "+1"))
        return given([row[i]], f"({above}-{qx[i]})/({above}-{below})")

    likewise = Text("As for the estimate")
    alpha = steps.each("alpha", likewise, logit_of, pick(found.alpha), _FIVE_PLACES)
    row = steps.each(
        Text("Row just above it"),
        likewise,
        lambda i: _row_above(qx[i], columns[i], tables),
        pick(found.row + 1),
        styles.VALUE,
    )
    fraction = steps.each(
        Text("Fraction"), likewise, fraction_of, pick(found.fraction), _FIVE_PLACES
    )

    def q_at(age: int, label: str, values: Floats) -> list[Ref]:
        y, between = f"INDEX({all_logits},{standard},{age + 1})", tables.qx.column_at(age)

        def formula(i: int) -> str:
            if columns[i] == age + 1:
                return str(qx[i])
            by_logit = given([alpha[i]], f"1/(1+EXP(-2*({alpha[i]}+{y})))")
            interpolated = Place(row, fraction).between(between, i)
            converted = f"IF({_is_by_logit(steps, tables)},{by_logit},{interpolated})"
            if isinstance(columns[i], Ref):
                return f"IF({columns[i]}={age + 1},{qx[i]},{converted})"
            return converted

        return steps.each(label, likewise, formula, pick(values), _RESULT)

    return q_at(AGE_1, "q(1)", estimates.q1), q_at(AGE_5, "q(5)", estimates.q5)


def _is_by_logit(steps: Steps, tables: TablesInUse) -> str:
    return steps.sheet.holds(str(tables.choice.convert), "logit")


def _row_above(sought: Ref, which: Ref | int, tables: TablesInUse) -> str:
    column = f"INDEX({tables.qx},0,{which})"
    inside = f"AND({sought}<=MAX({column}),{sought}>=MIN({column}))"
    return given([sought], f"MIN(MATCH({sought},{column},-1),{tables.qx.rows - 1})", inside)


def write_level_and_e0(
    steps: Steps, conversion: Conversion, place: Place, tables: TablesInUse
) -> list[Ref]:
    """Return the cells of e0."""
    if level := tables.level:
        steps.each(
            Text("Level"), BETWEEN, lambda i: place.between(level, i), conversion.level, _ONE_PLACE
        )
    return steps.each(
        Text("Life expectancy, e0"),
        BETWEEN,
        lambda i: place.between(tables.e0, i),
        conversion.e0,
        _ONE_PLACE,
    )


def _by_logit(
    steps: Steps,
    estimates: MultiplierEstimates | AgeCohortEstimates,
    qx: Sequence[Ref],
    columns: Sequence[int],
    tables: TablesInUse,
) -> tuple[Ref, list[Ref], list[Ref]]:
    """Return the cell of the standard's row, and those of q(1) and q(5)."""
    choice, logits = tables.choice, tables.published.logits
    standard = model_tables(choice.family_now, choice.sex_now).standard_logits
    steps.section(Text("Conversion by logit"))
    row = steps.one(
        Text("Row of the standard"),
        Text("On the sheet Coefficients"),
        logits.first_row_formula(f'{choice.family}&" "&{choice.sex}'),
        logits.first_row(choice.family_now, choice.sex_now),
        styles.VALUE,
    )

    def logit_at(column: int) -> str:
        return f"INDEX({logits.column(f'Y({AGES[column]})')},{row})"

    y = steps.each(
        Text("Standard logit, Y(x)"),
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
            Text("q({x}) by logit", x=AGES[age]),
            f"1 / (1 + exp(−2 (alpha + Y({AGES[age]}))))",
            lambda i: given([alpha[i]], f"1/(1+EXP(-2*({alpha[i]}+{logit_at(age)})))"),
            values,
            _FIVE_PLACES,
        )

    conversion = estimates.conversion
    return row, q_at(AGE_1, conversion.q1_by_logit), q_at(AGE_5, conversion.q5_by_logit)
