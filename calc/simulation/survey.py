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
    """The women aged 15 to 49 of a simulated survey, and their children.

    The arrays from `age` to `unschooled` have an element for each woman. The rest have one for each
    child. Times are in exact years.

    Attributes
    ----------
    scenario : Scenario
        The population that the sample comes from.
    age : ndarray
        The woman's age.
    years_married : ndarray
        The time since her marriage. It is NaN if she is single.
    cluster : ndarray of int
        Her cluster, counted from 0.
    weight : ndarray
        Her sampling weight. The mean is 1.
    rural : ndarray of bool
        Whether she lives in a rural area.
    unschooled : ndarray of bool
        Whether she has had no schooling.
    mother : ndarray of int
        The child's mother: her place among the women, counted from 0.
    order : ndarray of int
        Its birth order, from 1.
    years_ago : ndarray
        The time since its birth.
    boy : ndarray of bool
        Whether it is a boy.
    age_at_death : ndarray
        Its age at death. It is NaN for the living.
    chance_dead : ndarray
        Its chance of having died by the survey. Sums of these are free of the luck of deaths.
    """

    scenario: Scenario
    age: Floats
    years_married: Floats
    cluster: Ints
    weight: Floats
    rural: Bools
    unschooled: Bools
    mother: Ints
    order: Ints
    years_ago: Floats
    boy: Bools
    age_at_death: Floats
    chance_dead: Floats


def simulate(
    scenario: Scenario | None = None, *, women: int = 8000, clusters: int = 200, seed: int = 1
) -> SimulatedSurvey:
    """Simulate a survey of women and their births, from a population with known mortality.

    It is a cluster sample in which urban areas are oversampled.

    Parameters
    ----------
    scenario : Scenario, optional
        The population. The default is `Scenario()`.
    women : int
        The number of women interviewed.
    clusters : int
        The number of clusters. It cannot be more than the number of women.
    seed : int
        The seed of the random numbers, 0 or more. The same seed gives the same survey.

    Returns
    -------
    SimulatedSurvey
        The women and their children. `Truth` gives the rates that methods should find in it.

    Examples
    --------
    >>> from childmort.calc import Scenario, simulate
    >>> survey = simulate(Scenario(q5=0.08), women=500, clusters=20)
    >>> len(survey.age), len(set(survey.cluster))
    (500, 20)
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
    """The true mortality of a simulated population.

    It is that of all children, including those of women past 49, whom a survey does not see. The
    class has no public attributes: its methods `period` and `cohort` give the rates.

    Parameters
    ----------
    scenario : Scenario
        The population.

    Examples
    --------
    >>> from childmort.calc import Scenario, Truth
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
        """Find q(age) under the hazards of one moment, among the children born near it.

        Parameters
        ----------
        age : int
            The age in years, from 1 to 5.
        years_before : float or array_like
            The moment, in years before the survey.

        Returns
        -------
        ndarray
            The probability of dying by that age, for each moment.
        """
        return self._mean(age, floats(years_before), np.zeros(len(EDGES) - 1))

    def cohort(self, age: int, years_before: ArrayLike) -> Floats:
        """Find q(age) of the children born at one moment.

        After the survey, the hazards stay as they were.

        Parameters
        ----------
        age : int
            The age in years, from 1 to 5.
        years_before : float or array_like
            The time of birth, in years before the survey.

        Returns
        -------
        ndarray
            The probability of dying by that age, for each time of birth.
        """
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
