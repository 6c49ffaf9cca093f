"""The chart of smoothed areas."""

from matplotlib.axes import Axes

from ...calc import Flag
from ...calc.indirect.estimates import FEWEST_DEATHS
from .dots import Dots, draw_dots
from .rows import Rows, flagged, numbers, populations

_MOST_NAMED, _IN_LARGE_TYPE = 45, 25


def plot_areas(rows: Rows, ax: Axes) -> None:
    """Draw each area's smoothed ratio with its interval, and its raw ratio, the highest first."""
    named = populations(rows, "ratio_raw", also=("census_date",))
    named.sort(key=lambda area: -area[1][0]["ratio"])
    ordered = [row for _, (row, *_) in named]
    dots = Dots(
        names=[name for name, _ in named],
        values=numbers(ordered, "ratio"),
        lower=numbers(ordered, "ratio_lower"),
        upper=numbers(ordered, "ratio_upper"),
        raw=numbers(ordered, "ratio_raw"),
        hollow=flagged(ordered, Flag.FEW_DEATHS),
        hollow_means=f"Fewer than {FEWEST_DEATHS} deaths",
        most_named=_MOST_NAMED,
        names_label="Area",
        values_label="Under-five mortality, over that of all the areas",
        reference=1,
    )
    draw_dots(ax, dots)
    if _IN_LARGE_TYPE < len(named) <= _MOST_NAMED:
        ax.tick_params(axis="y", labelsize="x-small")
