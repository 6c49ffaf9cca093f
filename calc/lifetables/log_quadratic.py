"""The log-quadratic model: neonatal and infant mortality from under-five mortality.

Model A is that of Guillot and others (2022), and model B that of Verhulst and others (2025).
"""

from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from .. import data
from ..arrays import Floats, floats, only, outside
from ..flags import Flag, Flags, raised
from .models import SEXES, require_choice

PATTERNS = {
    "a": "Model A",
    "b": "Model B",
    "sub-saharan-africa": "Sub-Saharan regions",
    "eastern-africa": "Eastern Africa",
    "middle-africa": "Middle Africa",
    "western-africa": "Western Africa",
    "south-asia": "South Asia",
}
"""Each pattern's row in the authors' table of k. All but the first are of model B."""
AGE_IN_DAYS = {"neonatal": 28.0, "infant": 365.25}
HIGHEST_Q5 = {"A": 0.150, "B": 0.330}
"""The authors call a result above these an extrapolation."""
LOWEST_Q5 = 0.010
"""The authors give no lower limit. Below this one, we did not measure the model's error."""
_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True, eq=False)
class ModelledRates:
    """The first axis of each rate holds the estimate, its lower limit and its upper limit."""

    neonatal: Floats
    infant: Floats
    flags: Flags


def model_of(pattern: str) -> str:
    return "A" if pattern == "a" else "B"


def q5_range(pattern: str) -> tuple[float, float]:
    return LOWEST_Q5, HIGHEST_Q5[model_of(pattern)]


@cache
def coefficients(pattern: str, sex: str, rate: str) -> tuple[float, float, float]:
    """a + v k, b and c, with the pattern's median k."""
    model, their_sex = model_of(pattern), "total" if sex == "both" else sex
    rows = data.numbers("log-quadratic", ("age_days", *"abcv"), model=model, sex=their_sex)
    ((_, a, b, c, v),) = rows[rows[:, 0] == AGE_IN_DAYS[rate]].tolist()
    k = data.numbers("log-quadratic-k", ["p50"], region=PATTERNS[pattern], sex=their_sex).item()
    if model == "B":
        # The authors' v is positive for boys and both sexes, and negative for girls, but their k
        # has one direction for all three. Only a positive v puts both sexes between the other two.
        v = abs(v)
    return a + v * k, b, c


def modelled_rate(q5: ArrayLike, rate: str, pattern: str, sex: str = "both") -> Floats:
    """The "neonatal" or "infant" rate. It is NaN unless 0 < q(5) < 1."""
    q5 = floats(q5)
    h = np.log(only((q5 > 0) & (q5 < 1), q5))
    a, b, c = coefficients(pattern, sex, rate)
    return np.exp(a + b * h + c * h**2)


def model_error(rate: str, pattern: str) -> float:
    """The root mean square of the logarithm of the model's rate over a real country's."""
    return data.numbers("log-quadratic-errors", [rate], pattern=pattern).item()


def with_model_error(q5: Floats, rate: str, pattern: str, sex: str, error: float) -> Floats:
    """The rate and its limits, from q(5) and its limits. Both lie on a first axis.

    On each side, the errors of q(5) and of the model are independent, and add in the logarithm.
    """
    value, from_lower, from_upper = modelled_rate(q5, rate, pattern, sex)
    # Far beyond its range, the model's neonatal rate falls as q(5) rises.
    below = np.maximum(np.log(value / from_lower), 0)
    above = np.maximum(np.log(from_upper / value), 0)
    lower = value / np.exp(np.hypot(below, _Z * error))
    upper = value * np.exp(np.hypot(above, _Z * error))
    return np.stack([value, lower, np.minimum(upper, q5[2])])


def log_quadratic(
    q5: ArrayLike, pattern: str, *, sex: str = "both", limits: ArrayLike | None = None
) -> ModelledRates:
    """Find neonatal and infant mortality from under-five mortality, by the log-quadratic model.

    Parameters
    ----------
    q5 : array_like
        Under-five mortality, as probabilities.
    pattern : str
        "a" for model A, or "b" for model B. Model B with the usual pattern of a region is
        "sub-saharan-africa", "eastern-africa", "middle-africa", "western-africa" or "south-asia".
    sex : str
        "both", "male" or "female".
    limits : array_like, optional
        The lower and the upper 95% limits of `q5`, on a first axis. Without them, `q5` is taken to
        be exact.

    Returns
    -------
    ModelledRates
        The arrays `neonatal`, `infant` and `flags`. The first axis of each rate holds the estimate
        and its lower and upper 95% limits. These allow for the limits of `q5`, and for the error
        that the model has in real countries. All are NaN unless `q5` lies between 0 and 1.

    Examples
    --------
    The authors' example, from the survey of 2013-14 in the Democratic Republic of the Congo:

    >>> from childmort.calc import log_quadratic
    >>> rates = log_quadratic(0.10924, "middle-africa")
    >>> f"{rates.neonatal[0]:.5f}, {rates.infant[0]:.5f}"
    '0.03257, 0.06302'
    """
    require_choice("pattern", pattern, tuple(PATTERNS))
    require_choice("sex", sex, SEXES)
    q5 = floats(q5)
    lower, upper = (q5, q5) if limits is None else floats(limits)
    with_limits = np.stack([q5, lower, upper])
    neonatal, infant = (
        with_model_error(with_limits, rate, pattern, sex, model_error(rate, pattern))
        for rate in ("neonatal", "infant")
    )
    flags = raised({Flag.OUTSIDE_MODEL_RANGE: outside(q5, *q5_range(pattern))})
    return ModelledRates(np.minimum(neonatal, infant), infant, flags)
