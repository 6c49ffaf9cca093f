"""How far each kind of source may err, beyond chance, as standard deviations of the logarithm.

The sizes are our own judgement. docs/validation.md has how they fare in simulated countries.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, mean_of_known, only, ratio
from ..indirect.intervals import Z


@dataclass(frozen=True)
class SourceError:
    bias: float
    """Shared by all the source's estimates."""
    drift: float
    """Shared too, for each year between an estimate and the collection of the data."""
    scatter: float
    """Of each estimate by itself."""


SOURCE_ERRORS = {
    "direct": SourceError(0.05, 0.004, 0.03),
    "indirect": SourceError(0.08, 0.007, 0.03),
    "registered": SourceError(0.10, 0, 0.04),
}
MODEL_ERROR = 0.12
"""Of a rate whose age pattern comes from a model life table: q(1) from q(5), or the reverse."""


def relative_error(q: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Floats:
    """The standard error of the logarithm, from whichever of the 95% limits exist."""
    sides = np.stack([ratio(q, lower), ratio(upper, q)], axis=-1)
    return mean_of_known(np.log(only(sides > 0, sides))) / Z


def over_completeness(q: ArrayLike, completeness: float) -> Floats:
    """A registered rate, where that share of the deaths is registered for each birth that is."""
    return floats(q) / completeness
