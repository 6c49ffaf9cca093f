"""What a simulated population is like."""

from dataclasses import dataclass

import numpy as np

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
    """Raises ``ValueError`` for a value outside ``LIMITS``."""

    q5: float = 0.1
    """Under-five mortality at the survey. Differentials move the truth a little from this."""
    decline: float = 0.02
    """The yearly fall in the logarithm of the cumulative hazard to age 5."""
    crisis: float = 1.0
    """Multiplies the hazards from seven years before the survey to five."""
    pattern: str = "west"
    """A family of model life tables, "brass-general", or "weibull", which no method knows."""
    marriage_age: float = 19.5
    family_size: float = 8.0
    """The mean number of births at which couples stop. Many never reach it."""
    fertility_decline: float = 0.0
    """The yearly fall in the chance of conceiving, over the last 15 years."""
    maternal_risks: bool = False
    """Raises the risks of first births, of high orders, and of young and old mothers."""
    mother_spread: float = 0.0
    cluster_spread: float = 0.0
    """The standard deviations of the log risk between mothers, and between clusters."""
    rural_risk: float = 1.0
    unschooled_risk: float = 1.0
    boys_risk: float = 1.0
    """Hazard ratios against urban mothers, schooled mothers, and girls."""
    date: float = 2020.54
    """Of the interviews."""

    def __post_init__(self) -> None:
        require_choice("pattern", self.pattern, PATTERNS)
        for name, (lowest, highest) in LIMITS.items():
            if not lowest <= getattr(self, name) <= highest:
                raise ValueError(f"{name} must lie between {lowest:g} and {highest:g}")

    def hazard_to_five(self, years_ago: Floats) -> Floats:
        """The cumulative hazard at those times, but for any crisis. Not public."""
        return -np.log1p(-self.q5) * np.exp(self.decline * np.minimum(years_ago, 40))
