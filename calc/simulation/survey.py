"""A simulated survey, and the truth of the population that it comes from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, only
from ..lifetables.models import BOYS_SHARE
from .childbearing import OLDEST, Draws, Lives, ages, lives
from .mortality import EDGES, UNDER_FIVE, Hazards, maternal_risks
from .scenario import Scenario

_RURAL, _UNSCHOOLED_IF_URBAN, _UNSCHOOLED_IF_RURAL = 0.6, 0.25, 0.55
"""Shares of the women."""
_URBAN_OVERSAMPLING = 1.5
_TRUTH_WOMEN, _TRUTH_BIRTHS = 40_000, 1.5
"""The women behind the truth, and the years either side of a date within which births count."""


@dataclass(frozen=True, eq=False)
class SimulatedSurvey:
    """Women aged 15 to 49, and then their children. Times are exact years."""

    scenario: Scenario
    age: Floats
    years_married: Floats
    """NaN for the single."""
    cluster: Ints
    weight: Floats
    rural: Bools
    unschooled: Bools
    mother: Ints
    """Each child's, counted from 0."""
    order: Ints
    years_ago: Floats
    boy: Bools
    age_at_death: Floats
    """NaN for the living."""
    chance_dead: Floats
    """Its chance of having died by the survey. Sums of these are free of the luck of deaths."""


def simulate(
    scenario: Scenario | None = None, *, women: int = 8000, clusters: int = 200, seed: int = 1
) -> SimulatedSurvey:
    """A cluster sample in which urban areas are oversampled. One seed gives one survey.

    >>> survey = simulate(Scenario(q5=0.08), women=500, clusters=20)
    >>> len(survey.age), bool(survey.age_at_death[survey.age_at_death > 0].max() < 40)
    (500, True)
    """
    if not 1 <= clusters <= women or seed < 0:
        raise ValueError("there must be a woman or more for each cluster, and a seed from 0")
    scenario, draws = scenario or Scenario(), Draws(seed)
    cluster = np.arange(women) * clusters // women
    sampled_rural = _RURAL / (_RURAL + _URBAN_OVERSAMPLING * (1 - _RURAL))
    rural = (draws.uniform(clusters) < sampled_rural)[cluster]
    histories = lives(scenario, draws, ages(draws, women, 15, 50))
    unschooled, risks = _risks(scenario, draws, histories, cluster, rural)
    hazard, years = Hazards(scenario).lived(histories.years_ago)
    hazard *= risks
    faced, fatal = np.cumsum(hazard, axis=1), draws.exponential(len(hazard))[:, None]
    survived = np.clip((fatal - faced + hazard) / np.where(hazard > 0, hazard, 1), 0, 1)
    weight = np.where(rural, _URBAN_OVERSAMPLING, 1.0)
    return SimulatedSurvey(
        scenario=scenario,
        age=histories.age,
        years_married=only(
            histories.married_at < histories.age, histories.age - histories.married_at
        ),
        cluster=cluster,
        weight=weight / weight.mean(),
        rural=rural,
        unschooled=unschooled,
        mother=histories.mother,
        order=histories.order,
        years_ago=histories.years_ago,
        boy=histories.boy,
        age_at_death=only(fatal[:, 0] < faced[:, -1], (survived * years).sum(axis=1)),
        chance_dead=-np.expm1(-faced[:, -1]),
    )


class Truth:
    """The mortality of all children, those of women past 49 included.

    >>> round(float(Truth(Scenario(q5=0.1, decline=0)).period(5, years_before=3)), 9)
    0.1
    """

    def __init__(self, scenario: Scenario) -> None:
        draws, everyone = Draws(0), np.arange(_TRUTH_WOMEN)
        histories = lives(scenario, draws, ages(draws, _TRUTH_WOMEN, 11, OLDEST))
        rural = draws.uniform(_TRUTH_WOMEN) < _RURAL
        self._risks = _risks(scenario, draws, histories, everyone, rural)[1][:, :UNDER_FIVE]
        self._years_ago, self._hazards = histories.years_ago, Hazards(scenario)

    def period(self, age: int, years_before: ArrayLike) -> Floats:
        """q(age), for 1 to 5, under the hazards of that moment, among the children born near it."""
        return self._mean(age, floats(years_before), np.zeros(len(EDGES) - 1))

    def cohort(self, age: int, years_before: ArrayLike) -> Floats:
        """q(age) of the children born then. After the survey, the hazards stay as they were."""
        return self._mean(age, floats(years_before), (EDGES[1:] + EDGES[:-1]) / 2)

    def _mean(self, age: int, years_before: Floats, later: Floats) -> Floats:
        if age not in range(1, 6):
            raise ValueError("the age must be 1 to 5")
        counted, found = (EDGES[1:] <= age)[:UNDER_FIVE], np.full(years_before.shape, np.nan)
        for place, when in np.ndenumerate(years_before):
            if (near := np.abs(self._years_ago - when) < _TRUTH_BIRTHS).any():
                hazard = self._hazards.period(when - later)[:UNDER_FIVE] * counted
                found[place] = -np.expm1(-self._risks[near] @ hazard).mean()
        return found


def _risks(
    scenario: Scenario, draws: Draws, histories: Lives, cluster: Ints, rural: Bools
) -> tuple[Bools, Floats]:
    """Which women are unschooled, and each child's relative risk in each segment of age."""
    count = len(cluster)
    unschooled = draws.uniform(count) < np.where(rural, _UNSCHOOLED_IF_RURAL, _UNSCHOOLED_IF_URBAN)
    mean_risk = sum(
        [
            (1 - _RURAL) * (1 - _UNSCHOOLED_IF_URBAN),
            scenario.unschooled_risk * (1 - _RURAL) * _UNSCHOOLED_IF_URBAN,
            scenario.rural_risk * _RURAL * (1 - _UNSCHOOLED_IF_RURAL),
            scenario.rural_risk * scenario.unschooled_risk * _RURAL * _UNSCHOOLED_IF_RURAL,
        ]
    )
    by_residence = np.where(rural, scenario.rural_risk, 1.0)
    risk = by_residence * np.where(unschooled, scenario.unschooled_risk, 1.0) / mean_risk
    risk *= draws.factor(cluster[-1] + 1, scenario.cluster_spread)[cluster]
    risk *= draws.factor(count, scenario.mother_spread)
    by_child = maternal_risks(
        histories.age[histories.mother] - histories.years_ago, histories.order
    )
    if not scenario.maternal_risks:
        by_child = np.ones_like(by_child)
    mean_of_sexes = 1 + BOYS_SHARE["both"] * (scenario.boys_risk - 1)
    by_sex = np.where(histories.boy, scenario.boys_risk, 1.0) / mean_of_sexes
    return unschooled, (risk[histories.mother] * by_sex)[:, None] * by_child
