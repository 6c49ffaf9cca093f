"""Charts of the direct estimates: the rates by period, and the life table."""

from matplotlib.axes import Axes

from ...calc import Flag
from ...calc.direct.probabilities import SMALL_SAMPLE
from ..terms import method_name
from .dots import Dots, draw_dots
from .frame import label_axes, label_time_axes, start_at_zero, whole_numbers_on_x
from .lines import Line, draw_lines
from .rows import (
    INDICATOR_OF_RATE,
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

_SMALL = Flag.SMALL_SAMPLE | Flag.VERY_SMALL_SAMPLE
_SMALL_MEANS = f"Fewer than {SMALL_SAMPLE} children"


def plot_direct(rows: Rows, ax: Axes, rate: str = "q5") -> None:
    """Draw the rate by period, or by group if there is only one period.

    ``rate`` is "q1" or "q5". The rows of a life table are drawn by age, whatever the rate.
    """
    rate = read_rate(rate)
    if has_columns(rows, "age_from", "age_to", "lx"):
        _plot_life_table(rows, ax)
        return
    rows = [row for row in rows if row["indicator"] == INDICATOR_OF_RATE[rate]]
    if len(grouped(rows, "period")) > 1:
        _plot_periods(rows, ax, rate)
    else:
        _plot_groups(rows, ax, rate)


def _method(row: Row) -> str:
    return str(method_name((row["method"], "")))


def _line(population: str, variant: str, rows: Rows, x_column: str) -> Line:
    return Line(
        population=population,
        variant=variant,
        x=numbers(rows, x_column),
        y=per_1000(rows, "q"),
        limits=(per_1000(rows, "lower"), per_1000(rows, "upper")),
        hollow=flagged(rows, _SMALL),
    )


def _plot_periods(rows: Rows, ax: Axes, rate: str) -> None:
    time = time_column(rows)
    lines = [
        _line(population, _method(series[0]), series, time)
        for population, group in populations(rows, "period")
        for series in grouped(group, "method")
    ]
    draw_lines(ax, lines, _SMALL_MEANS)
    label_time_axes(ax, time, rate_label(rate))


def _plot_groups(rows: Rows, ax: Axes, rate: str) -> None:
    several_methods = len(grouped(rows, "method")) > 1
    names, ordered = [], []
    for population, group in populations(rows, "period"):
        for row in group:
            name = population or "All children"
            names.append(f"{name}: {_method(row)}" if several_methods else name)
            ordered.append(row)
    dots = Dots(
        names=names,
        values=per_1000(ordered, "q"),
        lower=per_1000(ordered, "lower"),
        upper=per_1000(ordered, "upper"),
        hollow=flagged(ordered, _SMALL),
        hollow_means=_SMALL_MEANS,
        values_label=rate_label(rate),
    )
    draw_dots(ax, dots)


def _plot_life_table(rows: Rows, ax: Axes) -> None:
    lines = [
        _line(population, _method_and_period(table[0]), table, "age_to")
        for population, group in populations(rows, "period")
        for table in grouped(group, "method", "period")
    ]
    draw_lines(ax, lines, _SMALL_MEANS)
    label_axes(ax, "Age of the child, in months", "Deaths before that age, per 1,000 live births")
    whole_numbers_on_x(ax)
    start_at_zero(ax)


def _method_and_period(row: Row) -> str:
    return _method(row) if row["period"] == "all" else f"{_method(row)}, period {row['period']}"
