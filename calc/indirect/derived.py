"""Multipliers and time locations worked out from births by year and a life table.

The multiplier is q(x) over the proportion dead that the table would give (Feeney 1980, "Brass's
Multipliers"). The time is that at which a gentle, steady change in mortality passes through the
level that gives the same proportion dead: the mean date of the deaths that the change adds.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, only, ratio
from ..lifetables.logits import years_lived
from ..lifetables.models import ModelTables


def located(births: Floats, lx: Floats, change: Floats) -> tuple[Floats, Floats]:
    """The proportion dead, and the years before the census, with a last axis for life tables.

    ``births`` ends in c(t). ``lx`` has a row for each life table, and ``change`` is the direction
    in which that row moves with the level of mortality.
    """
    lived = years_lived(lx)
    added = (years_lived(lx + change) - lived) / lived
    # Cohort t met the part of its added risk that belongs to age a at t - a + 1/2 years before.
    dated = np.cumsum(added, axis=-1) - added / 2
    return births @ (1 - lived).T, ratio(births @ (lived * dated).T, births @ (lived * added).T)


def from_model_tables(
    births: Floats, observed: Floats, x: Sequence[int], tables: ModelTables
) -> tuple[Floats, Floats]:
    """k and t at the level that gives each observed proportion, or else at the nearest level."""
    lx = tables.survivors(births.shape[-1])
    dead, years = located(births, lx, np.gradient(lx, axis=0))
    multipliers = ratio(1 - lx[:, list(x)].T, dead)
    row = np.clip((dead >= observed[..., None]).sum(axis=-1, keepdims=True) - 1, 0, len(lx) - 2)

    def around(values: Floats) -> tuple[Floats, Floats]:
        above, below = (np.take_along_axis(values, r, axis=-1)[..., 0] for r in (row, row + 1))
        return above, below

    above, below = around(dead)
    share = np.clip(ratio(above - observed, only(above > below, above - below)), 0, 1)
    k, t = (above + share * (below - above) for above, below in map(around, (multipliers, years)))
    return k, t
