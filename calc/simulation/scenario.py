"""What a simulated population is like."""

from dataclasses import dataclass

import numpy as np

from ...words.text import Text
from ..arrays import Floats
from ..lifetables.models import FAMILIES, require_choice

PATTERNS = (*FAMILIES, "brass-general", "weibull")
LIMITS = {
    "q5": (0.005, 0.35),
    "decline": (-0.03, 0.08),
    "crisis": (1, 3),
    "marriage_age": (15, 28),
    "family_size": (2, 12),
    "fertility_decline": (0, 0.15),
    "mother_spread": (0, 1),
    "cluster_spread": (0, 1),
    "rural_risk": (0.25, 4),
    "unschooled_risk": (0.25, 4),
    "boys_risk": (0.25, 4),
    "date": (1990, 2100),
}


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """What a simulated population is like. Give the attributes by keyword.

    Attributes
    ----------
    q5 : float
        Under-five mortality at the survey, from 0.005 to 0.35. Differentials move the truth a
        little from this.
    decline : float
        The yearly fall in the logarithm of the cumulative hazard to age 5, from -0.03 to 0.08.
    crisis : float
        It multiplies the hazards from seven years before the survey to five. From 1 to 3.
    pattern : str
        The age pattern of mortality: a family of model life tables, "brass-general", or "weibull",
        which no method knows.
    marriage_age : float
        The mean age at marriage, from 15 to 28.
    family_size : float
        The mean number of births at which couples stop, from 2 to 12. Many never reach it.
    fertility_decline : float
        The yearly fall in the chance of conceiving over the last 15 years, from 0 to 0.15.
    maternal_risks : bool
        Whether the risks are higher for first births, for high orders, and for the children of
        young and old mothers.
    mother_spread : float
        The standard deviation of the log risk between mothers, from 0 to 1.
    cluster_spread : float
        The same between clusters.
    rural_risk : float
        The hazard ratio of rural against urban mothers, from 0.25 to 4.
    unschooled_risk : float
        The same for unschooled against schooled mothers.
    boys_risk : float
        The same for boys against girls.
    date : float
        The date of the interviews as a decimal year, from 1990 to 2100.

    Raises
    ------
    ValueError
        If a value lies outside its range.
    """

    q5: float = 0.1
    decline: float = 0.02
    crisis: float = 1.0
    pattern: str = "west"
    marriage_age: float = 19.5
    family_size: float = 8.0
    fertility_decline: float = 0.0
    maternal_risks: bool = False
    mother_spread: float = 0.0
    cluster_spread: float = 0.0
    rural_risk: float = 1.0
    unschooled_risk: float = 1.0
    boys_risk: float = 1.0
    date: float = 2020.54

    def __post_init__(self) -> None:
        require_choice("pattern", self.pattern, PATTERNS)
        for name, (lowest, highest) in LIMITS.items():
            if not lowest <= getattr(self, name) <= highest:
                raise ValueError(
                    Text(
                        "{name} must lie between {lowest:g} and {highest:g}",
                        name=name,
                        lowest=lowest,
                        highest=highest,
                    )
                )

    def hazard_to_five(self, years_ago: Floats) -> Floats:
        """The cumulative hazard at those times, but for any crisis. Not public."""
        return -np.log1p(-self.q5) * np.exp(self.decline * np.minimum(years_ago, 40))
