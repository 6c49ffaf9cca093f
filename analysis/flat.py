"""The analysis as flat rows: the columns of CSV and JSON output, and of worksheet functions."""

import math

from .run import Analysis, Series

Record = dict[str, str | float | int | None]

_NUMBERS = ("mean_parity", "proportion_dead", "x", "qx", "years_before", "date", "q1", "q5")
COLUMNS = (
    *("sex", "method", "family", "age_group", *_NUMBERS, "flags"),
    *("q5_lower", "q5_upper", "q1to5", "level", "e0", "census_date"),
)


def records(analysis: Analysis) -> list[Record]:
    """One row for each table, method, family and age group. None does not exist.

    The ``by`` columns come first. One that shares a name with ours gets the prefix ``by_``.

    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> row = records(analyse(read_example("panama")))[0]
    >>> row["method"], row["age_group"], row["q1"], row["flags"]
    ('feeney-worksheet', '15-19', None, 'young-mothers')
    """
    return [row for own in analysis.series for series in own for row in series_records(series)]


def series_records(series: Series) -> list[Record]:
    estimates, table = series.estimates, series.table
    labels: Record = {}
    for name, label in table.labels.items():
        while name in COLUMNS or name in labels:
            name = f"by_{name}"
        labels[name] = label
    numbers = {name: getattr(estimates, name) for name in (*_NUMBERS, "q1to5", "level", "e0")}
    numbers |= {"q5_lower": series.q5_lower, "q5_upper": series.q5_upper}
    rows = []
    for group in series.groups:
        row: Record = {
            name: None if math.isnan(values[group]) else float(values[group])
            for name, values in numbers.items()
        }
        row |= {
            "sex": table.sex,
            "method": series.method,
            "family": estimates.family,
            "age_group": estimates.age_groups[group],
            "x": estimates.x[group],
            "flags": ";".join(series.flags(group).codes),
            "census_date": table.date,
        }
        rows.append(labels | {name: row[name] for name in COLUMNS})
    return rows
