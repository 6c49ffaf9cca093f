"""The output columns of the commands estimate, trend, families and model.

Each column is one line of a dictionary here, and the lines are in the order of the output.
"""

import math
from collections.abc import Sequence

import numpy as np

from ... import calc
from ...calc import Flag, Reproduction
from ...calc.arrays import Floats, only, padded
from ...calc.castilla.fertility import births_by_interval
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ...calc.lifetables.ranking import FamilyFit
from ..rows import Record, flag_codes, labelled, number, with_limits
from .series import Series
from .trend_measures import Measure, Trend

_Cell = str | float | None
_Column = _Cell | Floats | list[_Cell]
"""One value for all the groups of a series, or a value for each."""


def estimate_rows(every: Sequence[Series], corrected: bool) -> list[Record]:
    """The rows of ``estimate``: one for each table, method, family and age group."""
    return [
        labelled(series.table.labels, row)
        for series in every
        for row in _as_rows(series, corrected)
    ]


def series_rows(series: Series) -> list[Record]:
    """The rows of ``estimate`` for one series, without its table's labels."""
    return _as_rows(series, corrected=series.factors is not None)


def _estimate_columns(series: Series) -> dict[str, _Column]:
    table, estimates, limits = series.table, series.estimates, series.limits
    by_age = table.counts.grouped_by == "age"
    families = series.family_range
    return {
        "sex": table.sex,
        "method": series.method,
        "family": estimates.family,
        "age_group": list(estimates.age_groups) if by_age else None,
        "mean_parity": estimates.mean_parity,
        "proportion_dead": estimates.proportion_dead,
        "x": list(estimates.x) if isinstance(estimates.x, tuple) else estimates.x,
        "qx": estimates.qx,
        "years_before": estimates.years_before,
        "date": estimates.date,
        "q1": estimates.q1,
        "q5": estimates.q5,
        "flags": [flag_codes(flags) for flags in estimates.flags.tolist()],
        "q5_lower": limits.q5[0],
        "q5_upper": limits.q5[1],
        "q1to5": estimates.q1to5,
        "level": estimates.level,
        "e0": estimates.e0,
        "census_date": table.date,
        "duration_group": None if by_age else list(estimates.age_groups),
        "qx_lower": limits.qx[0],
        "qx_upper": limits.qx[1],
        "q1_lower": limits.q1[0],
        "q1_upper": limits.q1[1],
        "interval_method": [_interval_method(series, group) for group in series.groups],
        "q1_family_low": families.q1[0] if families else None,
        "q1_family_high": families.q1[1] if families else None,
        "q5_family_low": families.q5[0] if families else None,
        "q5_family_high": families.q5[1] if families else None,
    }


def _corrected_columns(series: Series) -> dict[str, _Column]:
    """The further columns of ``estimate`` with the correction for young mothers."""
    model = series.factors.reproduction if series.factors else None
    corrected = series.corrected if model else None
    factor = padded(series.factors.values if series.factors else [], len(series.groups))
    has_factor = np.isfinite(factor)
    return {
        "factor": factor,
        "qx_corrected": corrected.estimates.qx if corrected else None,
        "q1_corrected": corrected.estimates.q1 if corrected else None,
        "q5_corrected": corrected.estimates.q5 if corrected else None,
        "q5_corrected_lower": corrected.q5_lower if corrected else None,
        "q5_corrected_upper": corrected.q5_upper if corrected else None,
        "marriage_age": only(has_factor, model.nuptiality.mean_age) if model else None,
        "tfr": only(has_factor, model.tfr) if model else None,
        "pace": only(has_factor, model.pace) if model else None,
    }


def _interval_method(series: Series, group: int) -> str | None:
    if not math.isfinite(series.estimates.qx[group]):
        return None
    return "jackknife" if series.jackknifed[group] else "binomial"


def _as_rows(series: Series, corrected: bool) -> list[Record]:
    columns = _estimate_columns(series)
    if corrected:
        columns |= _corrected_columns(series)
    count = len(series.groups)
    cells = [_cells(column, count) for column in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]


def _cells(column: _Column, count: int) -> list[_Cell]:
    if isinstance(column, np.ndarray):
        return [number(value) for value in column[:count].tolist()]
    if isinstance(column, list):
        return column[:count]
    return [column] * count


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
