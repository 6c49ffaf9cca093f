"""The output columns of the commands estimate, trend, families and model.

Each column is one line of a dictionary here, and the lines are in the order of the output.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ... import calc
from ...calc import Flag, Reproduction
from ...calc.arrays import Floats, only, padded
from ...calc.castilla.fertility import births_by_interval
from ...calc.flags import Flags
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ...calc.lifetables.ranking import FamilyFit
from ...inputs import Table
from ..blocks import Block, Column, as_records, holds_floats, objects, one_block
from ..rows import Record, flag_codes, labelled, number, with_limits
from .series import Series, Stack
from .trend_measures import Measure, Trend

_Values = str | Column | None
"""One value for all of a stack, or an array that broadcasts to its tables and groups."""

_TABLES_AT_ONCE = 250


def estimate_blocks(
    tables: Sequence[Table], stacks: Sequence[Stack], corrected: bool
) -> Iterator[Block]:
    """The rows of ``estimate``: one for each table, method, family and age group."""
    for places in _stretches(tables):
        edges = [places.start, places.stop]
        parts = [stack.part(slice(*np.searchsorted(stack.places, edges))) for stack in stacks]
        parts = [part for part in parts if part.tables]
        if not parts:
            continue
        row_places = np.concatenate([part.places[part.present.nonzero()[0]] for part in parts])
        order = np.argsort(row_places, kind="stable")
        block = one_block([_as_block(part, corrected) for part in parts])
        row_tables = row_places[order] - places.start
        labels = {
            name: objects([tables[place].labels[name] for place in places])[row_tables]
            for name in tables[places.start].labels
        }
        yield labelled(labels, {name: column[order] for name, column in block.items()})


def _stretches(tables: Sequence[Table]) -> Iterator[range]:
    """The places of successive tables whose labels have the same names, a block at a time."""
    start = 0
    for _, alike in groupby(tuple(table.labels) for table in tables):
        stop = start + len(list(alike))
        for first in range(start, stop, _TABLES_AT_ONCE):
            yield range(first, min(first + _TABLES_AT_ONCE, stop))
        start = stop


def series_rows(series: Series) -> list[Record]:
    """The rows of ``estimate`` for one series, without its table's labels."""
    alone = series.stack.part(slice(series.index, series.index + 1))
    return as_records(_as_block(alone, corrected=series.factors is not None))


def _estimate_columns(stack: Stack) -> dict[str, _Values]:
    estimates, limits, families = stack.estimates, stack.limits, stack.family_range
    by_age = stack.tables[0].counts.grouped_by == "age"
    return {
        "sex": stack.tables[0].sex,
        "method": stack.method,
        "family": estimates.family,
        "age_group": objects(estimates.age_groups) if by_age else None,
        "mean_parity": estimates.mean_parity,
        "proportion_dead": estimates.proportion_dead,
        "x": objects(estimates.x) if isinstance(estimates.x, tuple) else estimates.x,
        "qx": estimates.qx,
        "years_before": estimates.years_before,
        "date": estimates.date,
        "q1": estimates.q1,
        "q5": estimates.q5,
        "flags": _flag_cells(estimates.flags),
        "q5_lower": limits.q5[0],
        "q5_upper": limits.q5[1],
        "q1to5": estimates.q1to5,
        "level": estimates.level,
        "e0": estimates.e0,
        "census_date": objects([table.date for table in stack.tables])[:, None],
        "duration_group": None if by_age else objects(estimates.age_groups),
        "qx_lower": limits.qx[0],
        "qx_upper": limits.qx[1],
        "q1_lower": limits.q1[0],
        "q1_upper": limits.q1[1],
        "interval_method": _interval_methods(stack),
        "q1_family_low": families.q1[0] if families else None,
        "q1_family_high": families.q1[1] if families else None,
        "q5_family_low": families.q5[0] if families else None,
        "q5_family_high": families.q5[1] if families else None,
    }


def _corrected_columns(stack: Stack) -> dict[str, _Values]:
    """The further columns of ``estimate`` with the correction for young mothers."""
    corrected = stack.corrected
    factor = np.full(stack.estimates.qx.shape, np.nan)
    marriage_age, tfr, pace = np.full((3, len(stack.tables), 1), np.nan)
    for index, factors in enumerate(stack.factors or ()):
        if model := factors.reproduction:
            factor[index] = padded(factors.values, len(stack.estimates.age_groups))
            marriage_age[index] = model.nuptiality.mean_age
            tfr[index], pace[index] = model.tfr, model.pace
    has_model, has_factor = np.isfinite(pace), np.isfinite(factor)
    return {
        "factor": factor,
        "qx_corrected": only(has_model, corrected.estimates.qx) if corrected else None,
        "q1_corrected": only(has_model, corrected.estimates.q1) if corrected else None,
        "q5_corrected": only(has_model, corrected.estimates.q5) if corrected else None,
        "q5_corrected_lower": only(has_model, corrected.limits.q5[0]) if corrected else None,
        "q5_corrected_upper": only(has_model, corrected.limits.q5[1]) if corrected else None,
        "marriage_age": only(has_factor, marriage_age),
        "tfr": only(has_factor, tfr),
        "pace": only(has_factor, pace),
    }


def _modelled_columns(stack: Stack, pattern: str) -> dict[str, _Values]:
    """The further columns of ``estimate`` with the log-quadratic model."""
    rates = stack.modelled(pattern)
    return {
        "log_quadratic": pattern,
        "neonatal_modelled": rates.neonatal[0],
        "neonatal_modelled_lower": rates.neonatal[1],
        "neonatal_modelled_upper": rates.neonatal[2],
        "q1_modelled": rates.infant[0],
        "q1_modelled_lower": rates.infant[1],
        "q1_modelled_upper": rates.infant[2],
    }


def _flag_cells(flags: Flags) -> Column:
    distinct = np.unique(flags)
    return objects([flag_codes(bits) for bits in distinct.tolist()])[distinct.searchsorted(flags)]


def _interval_methods(stack: Stack) -> Column:
    methods = objects(["binomial", "jackknife"])[stack.jackknifed.astype(int)]
    methods[~np.isfinite(stack.estimates.qx)] = None
    return methods


def _as_block(stack: Stack, corrected: bool) -> Block:
    columns = _estimate_columns(stack)
    if corrected:
        columns |= _corrected_columns(stack)
    if stack.pattern:
        columns |= _modelled_columns(stack, stack.pattern)
    present = stack.present
    block = {}
    for name, values in columns.items():
        if not isinstance(values, np.ndarray):
            values = np.array([np.nan]) if values is None else objects([values])
        if values.shape != present.shape:
            values = np.broadcast_to(values, present.shape)
        column = values[present]
        if holds_floats(column):
            column[np.isinf(column)] = np.nan
        block[name] = column
    return block


def trend_row(trend: Trend, measure: Measure) -> Record:
    """A row of ``trend``."""
    q1, q5 = trend.limits(measure).T
    return {
        "sex": trend.table.sex,
        "approach": "successive" if trend.earlier else "least-squares",
        "method": trend.method,
        "family": trend.family,
        "earlier_date": trend.earlier.date if trend.earlier else None,
        "census_date": trend.table.date,
        "measure": measure.name,
        "age_group": measure.ages,
        "start": number(measure.start),
        "end": number(measure.end),
        **with_limits("q1", q1),
        **with_limits("q5", q5),
        "flags": flag_codes(measure.flags),
    }


def family_rank_columns(family: str, fits: Sequence[FamilyFit], sex: str) -> Record:
    """A family's columns in ``families``. ``fits`` are ranked, or empty if no rates are known."""
    fit = next((fit for fit in fits if fit.family == family), None)
    return {
        "family": family,
        "ranked_for": sex if fit else None,
        "rank": fits.index(fit) + 1 if fit and math.isfinite(fit.gap) else None,
        "model_q1": number(fit.q1) if fit else None,
        "gap": number(fit.gap) if fit else None,
    }


def family_rows(rank_columns: Record, series: Series) -> list[Record]:
    """The rows of ``families`` for one family and one table."""
    return [
        {
            "sex": row["sex"],
            **rank_columns,
            "method": row["method"],
            "age_group": row["age_group"],
            "census_date": row["census_date"],
            "years_before": row["years_before"],
            "date": row["date"],
            "q1": row["q1"],
            "q5": row["q5"],
            "flags": row["flags"],
        }
        for row in series_rows(series)
    ]


def model_rows(
    table: str, model: Reproduction, observed_parity: Floats | None, flags: Flag
) -> list[Record]:
    """The rows of one of the tables of ``model``. Each row ends with the model's parameters."""
    if table == "births":
        rows = _model_birth_rows(model)
    elif table == "marriages":
        rows = _model_marriage_rows(model)
    elif table == "sizes":
        rows = _model_size_rows(model)
    else:
        rows = _model_factor_rows(model, observed_parity)
    parameters: Record = {
        "a": model.a,
        "b": model.b,
        "g": model.nuptiality.g,
        "h": model.nuptiality.h,
        "onset": model.nuptiality.onset,
        "tfr": model.tfr,
        "pace": model.pace,
        "marriage_age": model.nuptiality.mean_age,
        "marriage_variance": model.nuptiality.variance,
        "flags": flag_codes(flags),
    }
    return [row | parameters for row in rows]


def _model_birth_rows(model: Reproduction) -> list[Record]:
    return [
        {"interval": interval + 1, "order": order + 1, "probability": float(chance)}
        for (interval, order), chance in np.ndenumerate(births_by_interval(model.a, model.b))
    ]


def _model_marriage_rows(model: Reproduction) -> list[Record]:
    shares = enumerate(model.nuptiality.marriages.tolist(), model.nuptiality.onset)
    return [{"age": age, "share": share} for age, share in shares]


def _model_size_rows(model: Reproduction) -> list[Record]:
    result = calc.castilla_model(model)
    return [
        {
            "age_group": result.age_groups[age],
            "family_size": size + 1,
            "exposure": number(years),
            "standard_surviving": number(result.standard_by_size.item(age, size)),
            "simulated_surviving": number(result.simulated_by_size.item(age, size)),
        }
        for (age, size), years in np.ndenumerate(result.exposure_by_size)
    ]


def _model_factor_rows(model: Reproduction, observed_parity: Floats | None) -> list[Record]:
    result = calc.castilla_model(model)
    model_parity = model.mean_parity
    observed = padded([] if observed_parity is None else observed_parity, CHILDBEARING_GROUPS)
    return [
        {
            "age_group": label,
            "factor": number(result.factor[age]),
            "standard_surviving": number(result.standard[age]),
            "simulated_surviving": number(result.simulated[age]),
            "model_parity": number(model_parity[age]),
            "mean_parity": number(observed[age]),
        }
        for age, label in enumerate(result.age_groups)
    ]
