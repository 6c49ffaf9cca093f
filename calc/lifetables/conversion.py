"""From q(x) at the seven ages to common indices: q(1), q(5), level and e0."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, only
from .logits import inverse_logit, logit
from .models import AGES, ModelTables, require_choice

CONVERSIONS = ("interpolate", "logit")
AGE_1, AGE_5 = AGES.index(1), AGES.index(5)


@dataclass(frozen=True, eq=False)
class Conversion:
    """The steps of a conversion. Nothing is extrapolated beyond the model tables."""

    alpha: Floats
    """The logit of q(x) less the standard's."""
    q1_by_logit: Floats
    q5_by_logit: Floats
    sought: Floats
    """What is looked up in the model tables: q(x), or by logit q(5)."""
    columns: tuple[int, ...]
    """Where it is looked up: a position in ``AGES``."""
    row: Floats
    """The table, counted from 0, whose mortality lies just above the value sought."""
    above: Floats
    below: Floats
    fraction: Floats
    """How far the value sought lies from ``above`` towards ``below``."""
    q1: Floats
    q5: Floats
    level: Floats
    e0: Floats


def convert_qx(qx: Floats, x: Sequence[int], tables: ModelTables, how: str) -> Conversion:
    """Convert q(x), whose last axis runs over ``x``, each of them one of ``AGES``."""
    require_choice("convert", how, CONVERSIONS)
    x_column = np.array([AGES.index(age) for age in x])
    alpha = logit(qx) - tables.standard_logits[x_column]
    q1_by_logit = inverse_logit(alpha + tables.standard_logits[AGE_1])
    q5_by_logit = inverse_logit(alpha + tables.standard_logits[AGE_5])

    by_logit = how == "logit"
    sought = q5_by_logit if by_logit else qx
    column = np.full_like(x_column, AGE_5) if by_logit else x_column
    inside = (sought <= tables.qx[0, column]) & (sought >= tables.qx[-1, column])
    at_or_above = np.stack(
        [np.searchsorted(-tables.qx[:, c], -sought[..., i], "right") for i, c in enumerate(column)],
        axis=-1,
    )
    row = np.clip(at_or_above - 1, 0, len(tables.qx) - 2)
    above = only(inside, tables.qx[row, column])
    below = only(inside, tables.qx[row + 1, column])
    fraction = (above - sought) / (above - below)

    def between(values: Floats) -> Floats:
        return values[row] + fraction * (values[row + 1] - values[row])

    def q_at(age: int, from_logit: Floats) -> Floats:
        # Where x is the age wanted, q(x) is the answer and needs no model.
        converted = from_logit if by_logit else between(tables.qx[:, age])
        return np.where(x_column == age, qx, converted)

    return Conversion(
        alpha=alpha,
        q1_by_logit=q1_by_logit,
        q5_by_logit=q5_by_logit,
        sought=sought,
        columns=tuple(column.tolist()),
        row=only(inside, row),
        above=above,
        below=below,
        fraction=fraction,
        q1=q_at(AGE_1, q1_by_logit),
        q5=q_at(AGE_5, q5_by_logit),
        level=between(tables.level),
        e0=between(tables.e0),
    )


def qx_at_another_age(qx: float, x: int, age: int, tables: ModelTables, how: str) -> float:
    """q(age), by the rule that gives q(1) and q(5). Both ages are among ``AGES``."""
    found = convert_qx(np.array([qx]), [x], tables, how)
    if age == x:
        return qx
    if how == "logit":
        return float(inverse_logit(found.alpha[0] + tables.standard_logits[AGES.index(age)]))
    return tables.qx_at(age, e0=found.e0[0])


def infant_and_under_five(qx: Floats, x: int, tables: ModelTables) -> tuple[Floats, Floats]:
    """q(1) and q(5) from either: between the model tables, and beyond them by the logit."""
    found = convert_qx(qx[..., None], [x], tables, "interpolate")
    q1, q5 = (
        np.where(np.isnan(within), beyond, within)[..., 0]
        for within, beyond in ((found.q1, found.q1_by_logit), (found.q5, found.q5_by_logit))
    )
    return q1, q5
