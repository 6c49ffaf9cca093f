"""Charts of the indirect methods: the estimates, their trend, and the families of life tables."""

import numpy as np
from matplotlib.axes import Axes

from ...calc import Flag
from ..terms import family_name, method_name
from .dots import Dots, draw_dots
from .frame import label_time_axes
from .lines import Line, draw_lines
from .rows import (
    Row,
    Rows,
    flagged,
    grouped,
    has_columns,
    numbers,
    per_1000,
    populations,
    rate_label,
    read_rate,
    time_column,
)

_YOUNG_MOTHERS = "Young mothers: often too high"
_LEVELS = ("level", "level-at", "level-over")


def plot_estimates(rows: Rows, ax: Axes, rate: str = "q5") -> None:
    """Draw the dated estimates, with a line for each table, method and family.

    Corrected estimates get lines of their own. ``rate`` is "q1" or "q5".
    """
    rate, time = read_rate(rate), time_column(rows)
    lines = []
    for population, table in populations(rows, "sex", also=("sex", "census_date")):
        for series in grouped(table, "method", "family"):
            method = _method(series[0])
            for column, variant in ((rate, method), (f"{rate}_corrected", f"{method}, corrected")):
                lines.append(_estimates_line(population, variant, series, time, column))
    draw_lines(ax, lines, _YOUNG_MOTHERS)
    label_time_axes(ax, time, rate_label(rate))


def _method(row: Row) -> str:
    return str(method_name((row["method"], row["family"])))


def _estimates_line(population: str, variant: str, rows: Rows, time: str, column: str) -> Line:
    return Line(
        population=population,
        variant=variant,
        x=numbers(rows, time),
        y=per_1000(rows, column),
        limits=(per_1000(rows, f"{column}_lower"), per_1000(rows, f"{column}_upper")),
        hollow=flagged(rows, Flag.YOUNG_MOTHERS),
    )


def plot_trend(rows: Rows, ax: Axes, rate: str = "q5") -> None:
    """Draw each level as a point, and the mean decline as a straight line through the main one.

    The line covers the years on which the decline rests. ``rate`` is "q1" or "q5".
    """
    rate = read_rate(rate)
    lines = [
        _trend_line(population, trend, rate)
        for population, table in populations(rows, "sex", also=("sex",))
        for trend in grouped(table, "approach", "method", "family", "census_date")
    ]
    draw_lines(ax, lines, "Extrapolated")
    label_time_axes(ax, "date", rate_label(rate))


def _trend_line(population: str, rows: Rows, rate: str) -> Line:
    first = rows[0]
    census = f"{first['census_date']:.1f}"
    if first["approach"] == "successive":
        variant = f"{_method(first)}: {first['earlier_date']:.1f} and {census} compared"
    else:
        variant = f"Line fitted to the data of {census}"
    levels = [row for row in rows if row["measure"] in _LEVELS]
    dates = (numbers(levels, "start") + numbers(levels, "end")) / 2
    values = per_1000(levels, rate)
    # The decline of all the ages follows those of single age groups. The main level comes first.
    decline = [row for row in rows if row["measure"] == "decline"][-1]
    ends = np.array([decline["start"], decline["end"]], dtype=np.float64)
    return Line(
        population=population,
        variant=variant,
        x=dates,
        y=values,
        limits=(per_1000(levels, f"{rate}_lower"), per_1000(levels, f"{rate}_upper")),
        hollow=flagged(levels, Flag.EXTRAPOLATED),
        path=(ends, values[0] - per_1000([decline], rate) * (ends - dates[0])),
    )


def plot_families(rows: Rows, ax: Axes, rate: str = "q5") -> None:
    """Draw the estimates that each family gives. A ranking without estimates is drawn as gaps."""
    rate = read_rate(rate)
    if not has_columns(rows, "years_before", rate):
        _plot_ranking(rows, ax)
        return
    time = time_column(rows)
    lines = [
        _estimates_line(population, _ranked_family(series[0]), series, time, rate)
        for population, table in populations(rows, "sex", also=("sex", "census_date"))
        for series in grouped(table, "family")
    ]
    draw_lines(ax, lines, _YOUNG_MOTHERS)
    label_time_axes(ax, time, rate_label(rate))


def _ranked_family(row: Row) -> str:
    name = str(family_name(row["family"]))
    return name if row["rank"] is None else f"{name} (rank {row['rank']})"


def _plot_ranking(rows: Rows, ax: Axes) -> None:
    no_limits = np.full(len(rows), np.nan)
    dots = Dots(
        names=[_ranked_family(row) for row in rows],
        values=numbers(rows, "gap"),
        lower=no_limits,
        upper=no_limits,
        hollow=np.zeros(len(rows), dtype=bool),
        names_label="Family of life tables",
        values_label="Its infant mortality less the one given, in logits",
        reference=0,
    )
    draw_dots(ax, dots)
