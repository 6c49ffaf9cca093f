"""Direct estimates as a table to read."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from ...analysis import DirectAnalysis
from ...analysis.direct.settings import DIRECT_METHODS
from ...analysis.display import per_1000
from ...analysis.rows import Record
from ...inputs.births.data import Histories
from ...words.in_use import shown
from ...words.numbers import MISSING, fixed
from ...words.text import Text, joined
from .formats import aligned, heading

_Cells = dict[str, Callable[[Any], str]]

_LIMITS: _Cells = {
    "SE": lambda row: per_1000(row["se"]),
    "95% from": lambda row: per_1000(row["lower"]),
    "to": lambda row: per_1000(row["upper"]),
    "Exposed": lambda row: f"{row['exposed']:,}",
}
_RATES: _Cells = {
    "Rate": lambda row: row["indicator"].upper(),
    "Per 1,000": lambda row: per_1000(row["q"]),
    **_LIMITS,
}
_CONTRASTS: _Cells = {
    "Ratio (95%)": lambda row: _with_limits(row, "ratio", lambda value: fixed(value, 2)),
    "Difference (95%)": lambda row: _with_limits(row, "difference", per_1000),
}
_LIFE_TABLE: _Cells = {
    "Months": lambda row: f"{row['age_from']} to {row['age_to']}",
    "Deaths": lambda row: fixed(row["deaths"]),
    "Exposure": lambda row: fixed(row["exposure"]),
    "Years lived": lambda row: fixed(row["years_lived"]),
    "m": lambda row: fixed(row["rate"], 4),
    "p": lambda row: fixed(row["survival"], 4),
    "l(x)": lambda row: fixed(row["lx"], 4),
    "q(x)": lambda row: per_1000(row["q"]),
    **_LIMITS,
}


def direct_table(analysis: DirectAnalysis, rows: Sequence[Record]) -> str:
    data, life_table = analysis.data, "age_from" in rows[0]
    cells = _LIFE_TABLE if life_table else _RATES | (_CONTRASTS if analysis.references else {})
    names = list(rows[0])[: list(rows[0]).index("period")]
    lines = heading(data.title or data.source)
    for (*labels, method), of_method in groupby(
        rows, lambda row: [row[n] for n in (*names, "method")]
    ):
        parts = [f"{name} {label}" for name, label in zip(names, labels, strict=True)]
        lines += [
            ", ".join([DIRECT_METHODS[str(method)], *parts]),
            *_lines(list(of_method), cells),
            "",
        ]
    return "\n".join([*lines, *map(shown, _notes(analysis, rows[0]))]) + "\n"


def _notes(analysis: DirectAnalysis, row: Record) -> list[Text]:
    data, settings, notes = analysis.data, analysis.settings, []
    if isinstance(data, Histories):
        if age := settings.mothers_under:
            notes.append(
                Text(
                    "{description}; rates for mothers under {age:g}.",
                    description=data.description,
                    age=age,
                )
            )
        else:
            notes.append(Text("{description}.", description=data.description))
        if settings.period_end is None and not settings.calendar_years and row["period"] != "all":
            notes.append(
                Text("Periods are counted back from the interview, in years unless stated.")
            )
    if settings.early_neonatal:
        notes.append(Text("ENMR is early neonatal mortality: deaths at 0 to 6 days."))
    if "age_from" in row:
        notes.append(
            Text("l(x) and q(x) are at the end of each segment; q(x) is deaths per 1,000 births.")
        )
    elif analysis.references:
        notes.append(
            Text(
                "Ratios and differences are against {value}.",
                value=joined(settings.references, ", "),
            )
        )
    notes.append(
        Text("Errors are those of {errors}, and cover chance only.", errors=analysis.errors)
    )
    return notes


def _lines(rows: Sequence[Any], cells: _Cells) -> list[str]:
    periods, dates = ["Period"], ["Date"]
    for i, row in enumerate(rows):
        starts_period = i == 0 or row["period"] != rows[i - 1]["period"]
        periods.append(row["period"] if starts_period else "")
        dates.append(fixed(row["date"]) if starts_period else "")
    columns = [
        periods,
        dates,
        *([header, *map(cell, rows)] for header, cell in cells.items()),
        ["Flags", *(row["flags"].replace(";", ", ") for row in rows)],
    ]
    optional = ("Date", "Years lived", "m", "Flags", *_CONTRASTS)
    columns = [c for c in columns if c[0] not in optional or set(c[1:]) - {"", MISSING}]
    left = [i for i, c in enumerate(columns) if c[0] in ("Period", "Rate", "Months", "Flags")]
    return aligned(list(zip(*columns, strict=True)), left)


def _with_limits(row: Any, name: str, show: Callable[[float | None], str]) -> str:  # noqa: ANN401
    if row[f"{name}_lower"] is None:
        return show(row[name])
    return f"{show(row[name])} ({show(row[f'{name}_lower'])} to {show(row[f'{name}_upper'])})"
