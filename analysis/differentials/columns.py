"""The output columns of the commands index and family-size.

Each column is one line of a dictionary here, and the lines are in the order of the output.
"""

from ...calc import Flag
from ...calc.arrays import Floats
from ...calc.differentials.family_size import FamilyRisks
from ...calc.differentials.index import IndexLifeTable, IndexStandard, MortalityIndex
from ...calc.differentials.regression import Regression
from ...calc.indirect.survivorship import AGE_GROUPS, group_labels
from ..rows import Record, flag_codes, number, with_limits
from .mothers import Mothers
from .standard import Yardstick

SIZE_COLUMN = "family_size"


def index_row(
    index: MortalityIndex, yardstick: Yardstick, census_date: float | None, flags: Flag
) -> Record:
    """The row of ``index`` for one group."""
    return {
        "sex": yardstick.standard.sex,
        "grouped_by": yardstick.grouped_by,
        "children_born": number(index.children_born),
        "children_dead": number(index.children_dead),
        "expected_dead": number(index.expected_dead),
        "index": number(index.index),
        "lower": number(index.lower),
        "upper": number(index.upper),
        **with_limits("q5", index.life_table.q5),
        "q1": number(index.life_table.q1[0]),
        "e0": number(index.life_table.e0[0]),
        "level": number(index.life_table.level[0]),
        "years_before": number(index.years_before),
        "date": None if census_date is None else number(census_date - index.years_before),
        "census_date": census_date,
        "family": yardstick.standard.family,
        "standard_level": yardstick.standard.level,
        "flags": flag_codes(flags),
    }


def converted_row(value: float, life_tables: IndexLifeTable, position: int, flags: Flag) -> Record:
    """The row of ``index`` for a value that the user gave, with its life table at this position."""
    return {
        "index": value,
        "q5": number(life_tables.q5[position]),
        "q1": number(life_tables.q1[position]),
        "e0": number(life_tables.e0[position]),
        "level": number(life_tables.level[position]),
        "flags": flag_codes(flags),
    }


def woman_row(mothers: Mothers, mother: int, record: int) -> Record:
    """The row of ``index`` for one of these mothers, who is this record of the file."""
    return {
        "record": record + 1,
        "sex": mothers.yardstick.standard.sex,
        "grouped_by": mothers.yardstick.grouped_by,
        "group": group_labels(mothers.yardstick.grouped_by)[int(mothers.row[mother])],
        "weight": float(mothers.weight[mother]),
        "children_born": int(mothers.born[mother]),
        "children_dead": int(mothers.dead[mother]),
        "expected_dead": float(mothers.expected[mother]),
        "index": float(mothers.dead[mother] / mothers.expected[mother]),
    }


def regression_row(
    *,
    term: str,
    category: str | None,
    women: int,
    fit: Regression,
    position: int | None,
    has_errors: bool,
    standard: IndexStandard,
    flags: Flag,
) -> Record:
    """The row of ``index`` for one term of a regression. A reference has no position in the fit."""

    def error_cell(values: Floats) -> float | None:
        return number(values[position]) if has_errors and position is not None else None

    return {
        "term": term,
        "category": category,
        "women": women,
        "coefficient": 0.0 if position is None else number(fit.coefficient[position]),
        "se": error_cell(fit.se),
        "lower": error_cell(fit.lower),
        "upper": error_cell(fit.upper),
        "p_value": error_cell(fit.p_value),
        "family": standard.family,
        "standard_level": standard.level,
        "flags": flag_codes(flags),
    }


def family_size_row(
    *,
    size_label: str,
    born: float,
    dead: float,
    risks: FamilyRisks,
    cell: tuple[int, int],
    census_date: float | None,
    flags: Flag,
) -> Record:
    """The row of ``family-size`` for one cell of the risks, which is a size and an age group."""
    _, age = cell
    return {
        "age_group": AGE_GROUPS[age],
        SIZE_COLUMN: size_label,
        "children_born": number(born),
        "children_dead": number(dead),
        "proportion_dead": number(risks.proportion_dead[cell]),
        "relative_risk": number(risks.relative_risk[cell]),
        "lower": number(risks.lower[cell]),
        "upper": number(risks.upper[cell]),
        "census_date": census_date,
        "flags": flag_codes(flags),
    }
