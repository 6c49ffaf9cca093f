"""Indirect estimates as flat rows. An output column is named here, and filled here."""

import numpy as np

from ...calc import Flag
from ...calc.arrays import Floats, floats, padded
from ..rows import Record, labelled
from .run import Analysis
from .series import Series

_NUMBERS = ("mean_parity", "proportion_dead", "x", "qx", "years_before", "date", "q1", "q5")
COLUMNS = (
    *("sex", "method", "family", "age_group", *_NUMBERS, "flags"),
    *("q5_lower", "q5_upper", "q1to5", "level", "e0", "census_date"),
    *("duration_group", "qx_lower", "qx_upper", "q1_lower", "q1_upper", "interval_method"),
    *("q1_family_low", "q1_family_high", "q5_family_low", "q5_family_high"),
)
CORRECTED_COLUMNS = (
    *("factor", "qx_corrected", "q1_corrected", "q5_corrected"),
    *("q5_corrected_lower", "q5_corrected_upper", "marriage_age", "tfr", "pace"),
)


def indirect_records(analysis: Analysis) -> list[Record]:
    """One row for each table, method, family and age group."""
    columns = COLUMNS
    if analysis.settings.correction:
        columns += CORRECTED_COLUMNS
    blank: Record = dict.fromkeys(columns)
    return [
        labelled(series.table.labels, blank | row)
        for of_table in analysis.series
        for series in of_table
        for row in series_rows(series)
    ]


def series_rows(series: Series) -> list[Record]:
    """Without the table's labels, and without the columns that do not apply."""
    estimates, table = series.estimates, series.table
    numbers = {name: getattr(estimates, name) for name in (*_NUMBERS, "q1to5", "level", "e0")}
    for rate in ("qx", "q1", "q5"):
        numbers[f"{rate}_lower"], numbers[f"{rate}_upper"] = getattr(series.limits, rate)
        if series.family_range and rate != "qx":
            low, high = getattr(series.family_range, rate)
            numbers |= {f"{rate}_family_low": low, f"{rate}_family_high": high}
    numbers |= _corrected(series)
    rows, flags, count = [], estimates.flags.tolist(), len(series.groups)
    values = floats([own[:count] for own in numbers.values()]).T
    for group, cells in enumerate(np.where(np.isfinite(values), values, None).tolist()):  # pyright: ignore
        row: Record = dict(zip(numbers, cells, strict=True))
        interval = "jackknife" if series.jackknifed[group] else "binomial"
        row |= {
            "sex": table.sex,
            "method": series.method,
            "family": estimates.family,
            "age_group" if table.counts.grouped_by == "age" else "duration_group": (
                estimates.age_groups[group]
            ),
            "x": estimates.x[group] if isinstance(estimates.x, tuple) else row["x"],
            "flags": ";".join(Flag(flags[group]).codes),
            "census_date": table.date,
            "interval_method": None if row["qx"] is None else interval,
        }
        rows.append(row)
    return rows


def _corrected(series: Series) -> dict[str, Floats]:
    if not (series.corrected and series.factors and (model := series.factors.reproduction)):
        return {}
    own, factor = series.corrected, padded(series.factors.values, len(series.groups))
    rates = own.estimates.qx, own.estimates.q1, own.estimates.q5, *own.limits.q5
    used = [value + 0 * factor for value in (model.nuptiality.mean_age, model.tfr, model.pace)]
    return dict(zip(CORRECTED_COLUMNS, (factor, *rates, *used), strict=True))
