"""How far each kind of source may err, beyond chance, as standard deviations of the logarithm.

The sizes are our own judgement. docs/validation.md has how they fare in simulated countries.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, floats, mean_of_known, only, ratio
from ..indirect.intervals import Z


@dataclass(frozen=True)
class SourceError:
    bias: float
    """Shared by all the source's estimates."""
    drift: float
    """Shared too, for each year between an estimate and the collection of the data."""
    scatter: float
    """Of each estimate by itself."""
    method_bias: float = 0.0
    method_drift: float = 0.0
    """Shared by all the sources of the kind, since their method's assumptions fail alike."""


SOURCE_ERRORS = {
    "direct": SourceError(0.04, 0.004, 0.03),
    "indirect": SourceError(0.06, 0.005, 0.03, 0.03, 0.008),
    "registered": SourceError(0.12, 0.004, 0.04),
}
COMMON_BIAS, COMMON_DRIFT = 0.05, 0.004
"""Shared by all sources. Each tends to miss deaths, so more of them do not end the error."""
MODEL_BIAS, MODEL_DRIFT = 0.12, 0.004
"""Of a rate whose age pattern comes from a model life table: q(1) from q(5), or the reverse."""


def shared_errors(
    errors: Sequence[SourceError], source: Ints, years_before: Floats, modelled: Bools
) -> dict[str, Floats]:
    """Two fields of ``Observations``. ``source`` is each estimate's place in ``errors``."""
    bias, drift, _, method_bias, method_drift = floats([*map(astuple, errors)])[source].T
    member = source[:, None] == np.arange(len(errors))
    biases = [method_bias, MODEL_BIAS * modelled, COMMON_BIAS + 0 * bias]
    drifts = [
        member * drift[:, None],
        method_drift,
        MODEL_DRIFT * modelled,
        COMMON_DRIFT + 0 * bias,
    ]
    shared = np.column_stack([*biases, np.column_stack(drifts) * years_before[:, None]])
    return {"shared": shared, "own": member * bias[:, None]}


def relative_error(q: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Floats:
    """The standard error of the logarithm, from whichever of the 95% limits exist."""
    sides = np.stack([ratio(q, lower), ratio(upper, q)], axis=-1)
    return mean_of_known(np.log(only(sides > 0, sides))) / Z
