"""The analysis as flat rows: the columns of CSV and JSON output, and of worksheet functions."""

from .direct_flat import direct_records
from .direct_run import DirectAnalysis
from .rows import Record, labelled, number
from .run import Analysis, Series

_NUMBERS = ("mean_parity", "proportion_dead", "x", "qx", "years_before", "date", "q1", "q5")
COLUMNS = (
    *("sex", "method", "family", "age_group", *_NUMBERS, "flags"),
    *("q5_lower", "q5_upper", "q1to5", "level", "e0", "census_date"),
)


def records(analysis: Analysis | DirectAnalysis) -> list[Record]:
    """One row for each table, method, family and age group. None does not exist.

    Of direct estimates, one row for each group, method, period and indicator.

    The ``by`` columns come first. One that shares a name with ours gets the prefix ``by_``.

    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> row = records(analyse(read_example("panama")))[0]
    >>> row["method"], row["age_group"], row["q1"], row["flags"]
    ('feeney-worksheet', '15-19', None, 'young-mothers')
    """
    if isinstance(analysis, DirectAnalysis):
        return direct_records(analysis)
    return [row for own in analysis.series for series in own for row in series_records(series)]


def series_records(series: Series) -> list[Record]:
    estimates, table = series.estimates, series.table
    numbers = {name: getattr(estimates, name) for name in (*_NUMBERS, "q1to5", "level", "e0")}
    numbers |= {"q5_lower": series.q5_lower, "q5_upper": series.q5_upper}
    rows = []
    for group in series.groups:
        row: Record = {name: number(values[group]) for name, values in numbers.items()}
        row |= {
            "sex": table.sex,
            "method": series.method,
            "family": estimates.family,
            "age_group": estimates.age_groups[group],
            "x": estimates.x[group],
            "flags": ";".join(series.flags(group).codes),
            "census_date": table.date,
        }
        rows.append(labelled(table.labels, {name: row[name] for name in COLUMNS}))
    return rows
