"""Charts of differences between groups: the mortality index, and the risks by family size."""

import re

import numpy as np
from matplotlib.axes import Axes

from ...calc import Flag
from ...calc.indirect.estimates import FEWEST_DEATHS
from ..charts.canvas import NAVY, look
from .dots import Dots, draw_dots
from .frame import AS_TEXT, REFERENCE_LINE, LegendEntry, add_legend, label_axes, start_at_zero
from .lines import Line, draw_lines
from .rows import Row, Rows, flagged, grouped, has_columns, numbers, per_1000, populations

_INDEX = "Mortality index: deaths over the deaths expected"
_FEW_DEATHS = f"Fewer than {FEWEST_DEATHS} deaths"
_BARS = 30
_CHILDREN = {"male": "Of her sons", "female": "Of her daughters", "both": "Of all her children"}


def plot_index(rows: Rows, ax: Axes) -> None:
    """Draw the index of groups or of women, its regression, or the rates that its values give."""
    if has_columns(rows, "coefficient", "p_value"):
        _plot_regression(rows, ax)
    elif has_columns(rows, "standard_level"):
        _plot_groups(rows, ax)
    elif has_columns(rows, "expected_dead"):
        _plot_women(rows, ax)
    else:
        _plot_values(rows, ax)


def _plot_groups(rows: Rows, ax: Axes) -> None:
    groups = populations(rows, "sex", also=("sex", "census_date", "grouped_by"))
    ordered = [row for _, group in groups for row in group]
    dots = Dots(
        names=[name or "All women" for name, group in groups for _ in group],
        values=numbers(ordered, "index"),
        lower=numbers(ordered, "lower"),
        upper=numbers(ordered, "upper"),
        hollow=flagged(ordered, Flag.FEW_DEATHS),
        hollow_means=_FEW_DEATHS,
        values_label=_INDEX,
        reference=1,
    )
    draw_dots(ax, dots)


def _plot_regression(rows: Rows, ax: Axes) -> None:
    effects = rows[1:]  # The first row is the constant, which is a level and not a difference.
    dots = Dots(
        names=[_term_name(row) for row in effects],
        values=numbers(effects, "coefficient"),
        lower=numbers(effects, "lower"),
        upper=numbers(effects, "upper"),
        hollow=flagged(effects, Flag.FEW_DEATHS),
        hollow_means=_FEW_DEATHS,
        names_label="Term of the regression",
        values_label="Difference in the mortality index",
        reference=0,
    )
    draw_dots(ax, dots)


def _term_name(row: Row) -> str:
    if row["category"] is None:
        return f"{row['term']}, for each unit"
    name = f"{row['term']}: {row['category']}"
    is_reference = row["coefficient"] == 0 and row["se"] is None
    return f"{name} (reference)" if is_reference else name


def _plot_women(rows: Rows, ax: Axes) -> None:
    """A histogram. A mother has a row for each sex of children that was counted apart."""
    edges = np.histogram_bin_edges(numbers(rows, "index"), _BARS)
    by_sex = grouped(rows, "sex")
    entries: list[LegendEntry] = []
    for place, mothers in enumerate(by_sex):
        counts, _ = np.histogram(numbers(mothers, "index"), edges)
        if len(by_sex) == 1:
            ax.stairs(counts, edges, color=NAVY, fill=True)
        else:
            outline = ax.stairs(counts, edges, color=look(place)["color"], linewidth=1.5)
            entries.append((outline, _CHILDREN[mothers[0]["sex"]]))
    label_axes(ax, _INDEX, "Number of mothers, unweighted")
    add_legend(ax, entries)


def _plot_values(rows: Rows, ax: Axes) -> None:
    rows = sorted(rows, key=lambda row: row["index"])
    index = numbers(rows, "index")
    lines = [
        Line(variant="Under-five mortality", x=index, y=per_1000(rows, "q5")),
        Line(variant="Infant mortality", x=index, y=per_1000(rows, "q1")),
    ]
    draw_lines(ax, lines)
    label_axes(ax, _INDEX, "Deaths per 1,000 live births")
    start_at_zero(ax)


def plot_family_size(rows: Rows, ax: Axes) -> None:
    """Draw the relative risk by family size, with a line for each age group of mothers."""
    sizes = sorted({str(row["family_size"]) for row in rows}, key=_smallest_size)
    lines = [
        Line(
            population=population,
            variant=f"Mothers aged {of_age[0]['age_group']}",
            x=np.array([sizes.index(str(row["family_size"])) for row in of_age], dtype=np.float64),
            y=numbers(of_age, "relative_risk"),
            limits=(numbers(of_age, "lower"), numbers(of_age, "upper")),
            hollow=flagged(of_age, Flag.FEW_DEATHS),
        )
        for population, group in populations(rows, "age_group", also=("census_date",))
        for of_age in grouped(group, "age_group")
    ]
    ax.axhline(1, **REFERENCE_LINE)
    draw_lines(ax, lines, _FEW_DEATHS)
    ax.set_xticks(range(len(sizes)), sizes, **AS_TEXT)
    label_axes(ax, "Family size: children ever born", "Risk relative to all mothers of that age")


def _smallest_size(label: str) -> int:
    """Of a label such as 3, 4-5 or 10+."""
    return int(re.findall(r"\d+", label)[0])
