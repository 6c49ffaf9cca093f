"""Indirect estimates as tables to read."""

from ...analysis import Analysis
from ...analysis.indirect.columns import series_rows
from ...analysis.indirect.methods import METHODS
from ...analysis.indirect.series import Series, rival_runs
from ...analysis.rows import Record
from ...calc.indirect.survivorship import GROUPINGS
from ...inputs.parsing.sexes import CHILDREN
from ...words.in_use import shown
from ...words.text import Text
from . import tables as text
from .formats import aligned, heading


def estimate_table(analysis: Analysis) -> str:
    dataset, lines = analysis.dataset, []
    for table, of_table in zip(dataset.tables, analysis.series, strict=True):
        if not of_table:
            continue
        grouped_by = table.counts.grouped_by
        parts = [
            dataset.title or dataset.source,
            *table.labels.values(),
            table.date_text,
            CHILDREN[table.sex],
        ]
        if grouped_by != "age":
            parts.append(f"by {GROUPINGS[grouped_by]}")
        lines += heading(", ".join(filter(None, parts)))
        for series in of_table:
            title, rows = series.name, series_rows(series)
            if series.method == "brass-decline":
                title += ": rates of the cohort born at each date"
            lines += [title, *_estimates(series, rows), *_corrected(series, rows)]
            lines += _modelled(series, rows)
        for series in {rival_runs(s.method): s for s in of_table if s.family_range}.values():
            lines += _family_range(series)
    notes = [Text("q(x), q(1), 4q1 and q(5) are deaths per 1,000. Intervals cover chance only.")]
    if analysis.settings.log_quadratic:
        notes.append(Text("Those of the modelled rates cover the model's error too."))
    lines += map(shown, notes)
    return "\n".join(lines) + "\n"


def _group(series: Series) -> tuple[str, text.Show]:
    by_age = series.table.counts.grouped_by == "age"
    return (
        ("Mothers", text.words("age_group")) if by_age else ("Years", text.words("duration_group"))
    )


def _estimates(series: Series, rows: list[Record]) -> list[str]:
    x = series.estimates.x
    at_age_x = []
    if set(x) not in ({1}, {5}):
        places = 0 if isinstance(x, tuple) else 1
        at_age_x = [("x", text.decimals("x", places)), ("q(x)", text.rate("qx"))]
    columns = [
        _group(series),
        ("Parity", text.decimals("mean_parity", 3)),
        ("Dead", text.decimals("proportion_dead", 4)),
        *at_age_x,
        ("Years before", text.decimals("years_before")),
        ("Date", text.decimals("date")),
        ("q(1)", text.rate("q1")),
        ("4q1", text.rate("q1to5")),
        ("q(5)", text.rate("q5")),
        ("95% from", text.rate("q5_lower")),
        ("to", text.rate("q5_upper")),
        ("Level", text.decimals("level")),
        ("e0", text.decimals("e0")),
        ("Flags", text.words("flags")),
    ]
    return text.table(rows, columns)


def _corrected(series: Series, rows: list[Record]) -> list[str]:
    rows = [row for row in rows if row.get("q5_corrected") is not None]
    if not rows:
        return []
    used = "marriage at {marriage_age:.1f}, total fertility {tfr:.1f}, pace {pace:.2f}"
    columns = [_group(series), ("Factor", text.decimals("factor", 3))]
    columns += [("q(1)", text.rate("q1")), ("corrected", text.rate("q1_corrected"))]
    columns += [
        ("q(5)", text.rate("q5")),
        *text.with_limits("corrected", text.rate, "q5_corrected"),
    ]
    return [f"Corrected for young mothers ({used.format_map(rows[0])})", *text.table(rows, columns)]


def _modelled(series: Series, rows: list[Record]) -> list[str]:
    rows = [row for row in rows if row.get("q1_modelled") is not None]
    if not rows:
        return []
    columns = [
        _group(series),
        *text.with_limits("Neonatal", text.rate, "neonatal_modelled"),
        *text.with_limits("q(1)", text.rate, "q1_modelled"),
    ]
    return [
        f"Modelled from q(5) (log-quadratic, {series.stack.pattern})",
        *text.table(rows, columns),
    ]


def _family_range(series: Series) -> list[str]:
    """One line for each rate, so that it stays short beside the estimates."""
    assert series.family_range
    rows, (header, group) = series_rows(series), _group(series)
    lines = [[header, *map(group, rows)]]
    for name, rate in (("q(1)", "q1"), ("q(5)", "q5")):
        low, high = (text.rate(f"{rate}_family_{edge}", 0) for edge in ("low", "high"))
        lines.append([name, *("-".join(dict.fromkeys([low(row), high(row)])) for row in rows)])
    methods = dict.fromkeys(METHODS[method].name for method, _ in rival_runs(series.method))
    title = f"Lowest and highest of {series.family_range.families} families ({'; '.join(methods)})"
    return [title, *aligned(lines, left=(0,)), ""]
