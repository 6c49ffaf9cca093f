"""Indirect estimates as a table to read."""

from collections.abc import Callable

from ..analysis import Analysis
from ..analysis.display import MISSING, fixed, per_1000
from ..analysis.run import Series
from ..inputs.dataset import CHILDREN
from .formats import aligned, heading


def estimate_table(analysis: Analysis) -> str:
    dataset, lines = analysis.dataset, []
    for table, own in zip(dataset.tables, analysis.series, strict=True):
        parts = [
            dataset.title or dataset.source,
            *table.labels.values(),
            table.date_text,
            CHILDREN[table.sex],
        ]
        lines += heading(", ".join(filter(None, parts)))
        for series in own:
            lines += [series.name, *_series_lines(series), ""]
    lines.append("q(x), q(1), 4q1 and q(5) are deaths per 1,000. Intervals cover chance only.")
    return "\n".join(lines) + "\n"


def _series_lines(series: Series) -> list[str]:
    e = series.estimates
    cells: dict[str, Callable[[int], str]] = {
        "Mothers": lambda i: e.age_groups[i],
        "Parity": lambda i: fixed(e.mean_parity[i], 3),
        "Dead": lambda i: fixed(e.proportion_dead[i], 4),
        "x": lambda i: str(e.x[i]),
        "q(x)": lambda i: per_1000(e.qx[i]),
        "Years before": lambda i: fixed(e.years_before[i]),
        "Date": lambda i: fixed(e.date[i]),
        "q(1)": lambda i: per_1000(e.q1[i]),
        "4q1": lambda i: per_1000(e.q1to5[i]),
        "q(5)": lambda i: per_1000(e.q5[i]),
        "95% from": lambda i: per_1000(series.q5_lower[i]),
        "to": lambda i: per_1000(series.q5_upper[i]),
        "Level": lambda i: fixed(e.level[i]),
        "e0": lambda i: fixed(e.e0[i]),
        "Flags": lambda i: ", ".join(series.flags(i).codes),
    }
    if set(e.x) == {1}:
        del cells["x"], cells["q(x)"]
    columns = [[header, *map(cell, series.groups)] for header, cell in cells.items()]
    columns = [c for c in columns if c[0] not in ("Level", "e0") or set(c[1:]) != {MISSING}]
    return aligned(list(zip(*columns, strict=True)), left=(0, len(columns) - 1))
