"""How far chance alone could move an estimate made from a table."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, only
from .estimates import Estimates
from .survivorship import Survivorship

Z = 1.959963984540054
"""The 97.5th centile of the normal distribution."""


def q5_interval(
    estimator: Callable[[Survivorship], Estimates],
    table: Survivorship,
    *,
    design_effect: float = 1.0,
) -> tuple[Floats, Floats]:
    """Approximate 95% limits of q(5), for sampling error only.

    Wilson's limits of each proportion dead go through the estimator, with the parities held
    fixed. The children born count as a simple random sample, once divided by ``design_effect``.
    A limit that lies outside the model life tables is NaN.

    >>> from childmort.calc import trussell
    >>> from childmort.inputs import read_example
    >>> lower, upper = q5_interval(trussell, read_example("panama").tables[0].counts)
    >>> f"{lower[3]:.3f} to {upper[3]:.3f}"
    '0.066 to 0.079'
    """
    if not 0 < design_effect < np.inf:
        raise ValueError("design_effect must be a positive number")
    born, dead = table.children_born, table.proportion_dead
    size = only(born > 0, born) / design_effect
    centre = dead + Z**2 / (2 * size)
    reach = Z * np.sqrt(dead * (1 - dead) / size + Z**2 / (4 * size**2))

    def q5(edge: Floats) -> Floats:
        proportion = np.clip(edge / (1 + Z**2 / size), 0, 1)
        return estimator(Survivorship(table.women, born, proportion * born)).q5

    return q5(centre - reach), q5(centre + reach)
