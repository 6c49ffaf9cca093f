"""Charts of the tables of Fernandez Castilla's model."""

import numpy as np
from matplotlib.axes import Axes

from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from .frame import REFERENCE_LINE, label_axes, start_at_zero, whole_numbers_on_x
from .lines import MOST_NAMED, Line, draw_lines
from .rows import Rows, grouped, has_columns, numbers, populations


def plot_model(rows: Rows, ax: Axes) -> None:
    """Draw the table that the rows are of: factors, sizes, births or marriages."""
    if has_columns(rows, "factor", "model_parity"):
        _plot_factors(rows, ax)
    elif has_columns(rows, "family_size", "simulated_surviving"):
        _plot_sizes(rows, ax)
    elif has_columns(rows, "order", "probability"):
        _plot_births(rows, ax)
    else:
        _plot_marriages(rows, ax)


def _plot_factors(rows: Rows, ax: Axes) -> None:
    lines = [
        Line(
            population=population,
            x=np.array([AGE_GROUPS.index(row["age_group"]) for row in table], dtype=np.float64),
            y=numbers(table, "factor"),
        )
        for population, table in populations(rows, "age_group")
    ]
    ax.axhline(1, **REFERENCE_LINE)
    draw_lines(ax, lines)
    ax.set_xticks(range(CHILDBEARING_GROUPS), AGE_GROUPS[:CHILDBEARING_GROUPS])
    label_axes(ax, "Age of mothers, in years", "Correction factor (1 is no correction)")


def _plot_sizes(rows: Rows, ax: Axes) -> None:
    lines = [
        Line(
            population=population,
            variant=f"Mothers aged {of_age[0]['age_group']}",
            x=numbers(of_age, "family_size"),
            y=numbers(of_age, "simulated_surviving"),
        )
        for population, table in populations(rows, "age_group")
        for of_age in grouped(table, "age_group")
    ]
    draw_lines(ax, lines)
    label_axes(ax, "Family size: children ever born", "Proportion of children surviving, simulated")
    whole_numbers_on_x(ax)


def _plot_births(rows: Rows, ax: Axes) -> None:
    """Only as many birth orders are drawn as a legend can name."""
    lines = [
        Line(
            population=population,
            variant=f"Birth {of_order[0]['order']}",
            x=numbers(of_order, "interval"),
            y=numbers(of_order, "probability"),
        )
        for population, table in populations(rows, "interval")
        for of_order in grouped(table, "order")[:MOST_NAMED]
    ]
    draw_lines(ax, lines)
    label_axes(ax, "Two-year interval since marriage", "Probability of that birth in the interval")
    whole_numbers_on_x(ax)
    start_at_zero(ax)


def _plot_marriages(rows: Rows, ax: Axes) -> None:
    lines = [
        Line(population=population, x=numbers(table, "age"), y=numbers(table, "share"))
        for population, table in populations(rows, "age")
    ]
    draw_lines(ax, lines)
    label_axes(ax, "Age at first marriage, in years", "Proportion of first marriages")
    whole_numbers_on_x(ax)
    start_at_zero(ax)
