"""The hazard of dying, by age, date and kind of child."""

import numpy as np

from ..arrays import Floats, Ints, floats
from ..lifetables.conversion import AGE_5
from ..lifetables.logits import brass_general
from ..lifetables.models import AGES, model_tables
from .scenario import Scenario

EDGES = floats([0, 1 / 52, 1 / 12, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 7.5, 10, 15, 20, 30, 45, 70])
"""The hazard is constant between these ages."""
UNDER_FIVE = int(np.searchsorted(EDGES, 5))
_INFANT_POWER, _WEIBULL_POWER, _CRISIS = 0.38, 0.3, (5, 7)
_TIMES = np.arange(0, 70.01, 0.25)
_MATERNAL_FADING = np.interp(EDGES[:-1], [0.5, 1, 5], [1, 0.5, 0])


class Hazards:
    """Gives the cumulative hazard of each segment of age, on a last axis."""

    def __init__(self, scenario: Scenario) -> None:
        self._crisis = scenario.crisis
        under_five = scenario.hazard_to_five(_TIMES)
        self._table = np.diff(_cumulative(scenario.pattern, under_five), axis=1)

    def period(self, years_ago: Floats) -> Floats:
        """``years_ago`` has one time for all the segments, or one for each."""
        years_ago = np.broadcast_to(years_ago, (*years_ago.shape[:-1], len(EDGES) - 1))
        columns = [
            np.interp(years_ago[..., i], _TIMES, hazard) for i, hazard in enumerate(self._table.T)
        ]
        in_crisis = (years_ago >= _CRISIS[0]) & (years_ago < _CRISIS[1])
        return np.stack(columns, axis=-1) * np.where(in_crisis, self._crisis, 1)

    def lived(self, years_ago: Floats) -> tuple[Floats, Floats]:
        """Of children born so long ago, up to the survey; and the years spent in each segment."""
        years = np.clip(years_ago[:, None] - EDGES[:-1], 0, np.diff(EDGES))
        when = years_ago[:, None] - EDGES[:-1] - years / 2
        return self.period(when) * years / np.diff(EDGES), years


def maternal_risks(mother_age: Floats, order: Ints) -> Floats:
    """For each segment: whole in infancy, and gone by age 5. The numbers are our own."""
    by_age = np.interp(mother_age, [14, 18, 22, 33, 45], [1.6, 1.2, 0.9, 0.85, 1.2])
    by_order = np.interp(order, [1, 2, 5, 10], [1.2, 0.92, 0.95, 1.25])
    return (by_age * by_order)[:, None] ** _MATERNAL_FADING


def _cumulative(pattern: str, under_five: Floats) -> Floats:
    """The cumulative hazard at ``EDGES``, in a row for each of its values at age 5."""
    ages = floats(AGES)
    if pattern == "weibull":
        at_ages = under_five[:, None] * (ages / 5) ** _WEIBULL_POWER
    elif pattern == "brass-general":
        odds = brass_general().odds
        at_ages = np.log1p(np.expm1(under_five)[:, None] * odds[list(AGES)] / odds[5])
    else:
        tables = -np.log1p(-model_tables(pattern, "both").qx[::-1])
        shapes = tables / tables[:, [AGE_5]]
        at_ages = under_five[:, None] * np.transpose(
            [np.interp(under_five, tables[:, AGE_5], shape) for shape in shapes.T]
        )
    adult = (at_ages[:, -1:] - at_ages[:, -2:-1]) / 5 * 1.4 * np.maximum(EDGES - ages[-1], 0)
    infant = np.minimum(EDGES, 1) ** _INFANT_POWER
    logs = np.log(np.maximum(EDGES, 1))
    return infant * floats([np.interp(logs, np.log(ages), row) for row in at_ages]) + adult
