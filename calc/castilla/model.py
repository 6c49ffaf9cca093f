"""The whole model: children surviving by mother's age and parity, and the factors C(i)."""

from dataclasses import dataclass

import numpy as np

from ...words.text import Text
from ..arrays import Floats, floats, only, ratio
from ..indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ..lifetables.logits import inverse_logit, logit
from .exposure import exposures, reached_by_age
from .fertility import YEARS, reached_by_year
from .nuptiality import PATTERNS, Nuptiality
from .risks import standard_survival, survival, years_exposed
from .stopping import PUBLISHED_FERTILITY, checked_rule

PUBLISHED_PACE = (3 / 7, 6 / 7)
MIDDLE_PACE = 4.5 / 7
"""The thesis's advice where nothing is known."""
_GROWTH = 0.02
_BASE_GROUP = AGE_GROUPS.index("40-44")
_SLACK = 0.06
"""The thesis prints its patterns to one decimal."""


@dataclass(frozen=True)
class Reproduction:
    """A population's marriages and births, in the model of Fernandez Castilla (1985).

    Attributes
    ----------
    a : float
        The first parameter of the beta distribution of women's chances of a birth in two years. It
        is above 0, and at most 1,000.
    b : float
        The second parameter, with the same range. In the thesis's table 6.1, a + b = 7.
    nuptiality : Nuptiality
        The ages at first marriage.
    stopping_rule : tuple of float
        S(1), S(2), ...: the share of women who are able and willing to have so many births or more.
        Orders that are left out, up to 15, get zero.

    Examples
    --------
    >>> from childmort.calc import Nuptiality, Reproduction, stopping_rule
    >>> peru = Reproduction(6, 1, Nuptiality(0.48, 6.5, 11), stopping_rule(6))
    >>> round(peru.pace, 3), round(peru.tfr, 2), peru.within_published
    (0.857, 6.0, True)
    """

    a: float
    b: float
    nuptiality: Nuptiality
    stopping_rule: tuple[float, ...]

    def __post_init__(self) -> None:
        if not (0 < self.a <= 1000 and 0 < self.b <= 1000):
            raise ValueError(Text("a and b must lie above 0, and not above 1,000"))
        object.__setattr__(self, "stopping_rule", tuple(checked_rule(self.stopping_rule).tolist()))

    @property
    def pace(self) -> float:
        """p: the mean chance of a birth in two years."""
        return self.a / (self.a + self.b)

    @property
    def tfr(self) -> float:
        """Total fertility: the sum of the stopping rule."""
        return sum(self.stopping_rule)

    @property
    def within_published(self) -> bool:
        """Whether the population lies within the span of the thesis's table 6.1."""
        ages = PATTERNS[0].mean_age - _SLACK, PATTERNS[-1].mean_age + _SLACK
        spans = zip(
            (self.nuptiality.mean_age, self.tfr, self.pace),
            (ages, PUBLISHED_FERTILITY, PUBLISHED_PACE),
            strict=True,
        )
        return all(low - 1e-3 <= value <= high + 1e-3 for value, (low, high) in spans)

    @property
    def mean_parity(self) -> Floats:
        """The mean parities of the ages 15-19 to 45-49, as a census finds them.

        The model counts from the start of the year of marriage to the end of the year of age. A
        census sees both at their middles, so its women have been married for a year less.
        """
        parity = self._with_stopping(self._reached()[1]).sum(axis=1)
        return _by_group(np.append(0, parity[:-1])[:, None], self)[:, 0]

    def _reached(self) -> tuple[Floats, Floats]:
        by_duration = reached_by_year(self.a, self.b)
        return by_duration, reached_by_age(by_duration, self.nuptiality.marriages)

    def _with_stopping(self, by_age: Floats) -> Floats:
        """Scaled so that S(r) of the women reach each order in the end."""
        return np.nan_to_num(ratio(by_age, by_age[-1]))[:-1] * self.stopping_rule


@dataclass(frozen=True, eq=False)
class ModelResult:
    """The first axis is the age group, from 15-19; a second is the family size, from 1 to 14.

    "Standard" survival depends on the child's age alone, and "simulated" also on its order and its
    mother's age. NaN is a family that the model does not allow.
    """

    reproduction: Reproduction
    age_groups: tuple[str, ...]
    factor: Floats
    """C(i): turns a proportion dead into that which all children's risks would give."""
    standard: Floats
    simulated: Floats
    exposure_by_size: Floats
    """In years: the age to which ``standard_by_size`` survive in the standard."""
    standard_by_size: Floats
    simulated_by_size: Floats


def castilla_model(reproduction: Reproduction) -> ModelResult:
    """Work out how the mother's age, birth order and birth spacing move the proportions dead.

    This is the model of Fernandez Castilla (1985), chapters 5 to 7. "Standard" survival depends on
    the child's age alone. "Simulated" survival also depends on its order and its mother's age.

    Parameters
    ----------
    reproduction : Reproduction
        The population's marriages and births.

    Returns
    -------
    ModelResult
        Arrays by age group, from 15-19. `factor` is C(i), which turns a proportion dead into the
        one that the risks of all children would give. `standard` and `simulated` are the
        proportions surviving. `standard_by_size`, `simulated_by_size` and `exposure_by_size` (in
        years) have a second axis for the family sizes 1 to 14, and are NaN for a family that the
        model does not allow.

    Examples
    --------
    The factors for Peru in 1972, as in the thesis's table 6.2:

    >>> from childmort.calc import Nuptiality, Reproduction, castilla_model, stopping_rule
    >>> peru = Reproduction(6, 1, Nuptiality(0.48, 6.5, 11), stopping_rule(6))
    >>> castilla_model(peru).factor[:3].round(3).tolist()
    [0.802, 0.923, 1.048]
    """
    by_duration, by_age = reproduction._reached()
    years = exposures(by_duration, by_age, floats(reproduction.stopping_rule))
    order, year, size = np.ogrid[1 : len(years) + 1, : YEARS - 1, 1 : len(years) + 1]
    mother_age = np.maximum(reproduction.nuptiality.onset + year - np.nan_to_num(years), 0)
    # Equation 5.10. A family that lacks one of its children is NaN.
    standard, simulated = (
        np.where(order <= size, alive, 0).sum(axis=0) / size[0]
        for alive in (standard_survival(years), survival(years, mother_age, order))
    )
    # Equation 5.13. The largest family that the model allows stands for the larger ones too.
    at_least, allowed = reproduction._with_stopping(by_age), ~np.isnan(standard)
    larger = np.where(np.pad(allowed[:, 1:], ((0, 0), (0, 1))), at_least[:, 1:], 0)
    children = allowed * (at_least[:, :-1] - larger) * size[0]
    overall = [
        ratio(np.nansum(children * alive, axis=1), children.sum(axis=1))
        for alive in (standard, simulated)
    ]
    all_standard, all_simulated = _by_group(np.transpose(overall), reproduction).T
    alpha = logit(1 - all_simulated[_BASE_GROUP]) - logit(1 - all_standard[_BASE_GROUP])
    expected = inverse_logit(alpha + logit(1 - all_standard))  # Equations 6.1 and 6.2.
    standard_by_size = _by_group(standard, reproduction)
    return ModelResult(
        reproduction=reproduction,
        age_groups=AGE_GROUPS[:CHILDBEARING_GROUPS],
        factor=ratio(expected, 1 - all_simulated),
        standard=all_standard,
        simulated=all_simulated,
        exposure_by_size=years_exposed(standard_by_size),
        standard_by_size=standard_by_size,
        simulated_by_size=_by_group(only(allowed, simulated), reproduction),
    )


def _by_group(by_year: Floats, reproduction: Reproduction) -> Floats:
    """Equations 5.11 and 5.15, over the single ages at which a value exists."""
    age = reproduction.nuptiality.onset + np.arange(YEARS - 1)
    weights = np.equal.outer(np.arange(CHILDBEARING_GROUPS), age // 5 - 3) * np.exp(-_GROWTH * age)
    return ratio(weights @ np.nan_to_num(by_year), weights @ ~np.isnan(by_year))
