"""The charts that ``result.plot()`` draws: one function for each kind of result.

Each takes a command's flat rows and a matplotlib ``Axes``, and draws on it. None of them uses
pyplot or changes matplotlib's settings, so the chart has the style that the user has chosen.
"""

from .areas import plot_areas
from .checks import plot_checks
from .differentials import plot_family_size, plot_index
from .direct import plot_direct
from .indirect import plot_estimates, plot_families, plot_trend
from .model import plot_model
from .simulation import plot_simulation
from .study import plot_study

__all__ = [
    "plot_areas",
    "plot_checks",
    "plot_direct",
    "plot_estimates",
    "plot_families",
    "plot_family_size",
    "plot_index",
    "plot_model",
    "plot_simulation",
    "plot_study",
    "plot_trend",
]
