"""Charts of a simulated survey: its women, its births, and the truth behind them."""

from collections import Counter

import numpy as np
from matplotlib.axes import Axes

from ...calc.dates import year_and_month
from ..charts.canvas import NAVY, look
from .frame import add_legend, label_axes, label_time_axes, start_at_zero, whole_numbers_on_x
from .lines import Line, draw_lines
from .rows import Rows, grouped, has_columns, numbers, per_1000


def plot_simulation(rows: Rows, ax: Axes) -> None:
    """Draw the table that the rows are of: women, births or truth."""
    if has_columns(rows, "children_born"):
        _plot_women(rows, ax)
    elif has_columns(rows, "birth_date"):
        _plot_births(rows, ax)
    else:
        _plot_truth(rows, ax)


def _plot_women(rows: Rows, ax: Axes) -> None:
    by_age = grouped(sorted(rows, key=lambda row: row["age"]), "age")
    ages = numbers([women[0] for women in by_age], "age")
    lines = []
    for column, name in (("children_born", "Children born"), ("children_dead", "Children dead")):
        means = [
            np.average(numbers(women, column), weights=numbers(women, "weight")) for women in by_age
        ]
        lines.append(Line(variant=name, x=ages, y=np.array(means)))
    draw_lines(ax, lines)
    label_axes(ax, "Age of the woman, in years", "Children per woman, weighted mean")
    whole_numbers_on_x(ax)
    start_at_zero(ax)


def _plot_births(rows: Rows, ax: Axes) -> None:
    counts = Counter((year_and_month(row["birth_date"])[0], row["alive"]) for row in rows)
    years = sorted({year for year, _ in counts})
    dead = [counts[year, "no"] for year in years]
    alive = [counts[year, "yes"] for year in years]
    dead_bars = ax.bar(years, dead, color=look(0)["color"])
    alive_bars = ax.bar(years, alive, bottom=dead, color=NAVY)
    add_legend(ax, [(alive_bars[0], "Alive at the survey"), (dead_bars[0], "Dead")])
    label_axes(ax, "Year of birth", "Number of births, unweighted")
    whole_numbers_on_x(ax)


def _plot_truth(rows: Rows, ax: Axes) -> None:
    dates = numbers(rows, "date")
    lines = [
        Line(variant="True under-five mortality", x=dates, y=per_1000(rows, "q5")),
        Line(variant="True infant mortality", x=dates, y=per_1000(rows, "q1")),
    ]
    draw_lines(ax, lines)
    label_time_axes(ax, "date", "Deaths per 1,000 live births")
