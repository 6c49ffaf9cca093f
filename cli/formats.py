"""Estimates as text: a table to read, CSV and JSON to compute with."""

import csv
import io
import json
import re
from collections.abc import Callable, Container, Sequence

from ..analysis import Analysis, records
from ..analysis.display import MISSING, fixed, per_1000
from ..analysis.run import Series
from ..inputs.dataset import CHILDREN

_FORMULA_START = re.compile(r"[=+@]|-(?!\d+(\.\d+)?$)")


def as_csv(analysis: Analysis) -> str:
    rows = records(analysis)
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows(map(_inert, row) for row in [rows[0], *(row.values() for row in rows)])
    return stream.getvalue()


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running a label as a formula."""
    return f"'{value}" if isinstance(value, str) and _FORMULA_START.match(value) else value


def as_json(analysis: Analysis) -> str:
    return json.dumps(records(analysis), indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def as_table(analysis: Analysis) -> str:
    dataset, lines = analysis.dataset, []
    for table, own in zip(dataset.tables, analysis.series, strict=True):
        parts = [
            dataset.title or dataset.source,
            *table.labels.values(),
            table.date_text,
            CHILDREN[table.sex],
        ]
        heading = ", ".join(filter(None, parts))
        lines += [heading, "=" * len(heading), ""]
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


def aligned(rows: Sequence[Sequence[str]], left: Container[int]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(widths[i]) if i in left else cell.rjust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]


FORMATS = {"table": as_table, "csv": as_csv, "json": as_json}
