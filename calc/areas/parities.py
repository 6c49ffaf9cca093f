"""Each area's multipliers, from parity ratios that are drawn towards the whole's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, ratio
from ..indirect.multipliers import MultiplierEstimates
from ..indirect.survivorship import Survivorship, successive_ratios

FURTHEST_PARITY_RATIO, FURTHEST_MULTIPLIER = 2.0, 1.25
"""The factors by which an area may differ from the whole. Beyond them, its table is in doubt."""


@dataclass(frozen=True, eq=False)
class DrawnParities:
    """The arrays have a row for each area, and most have a column for P1/P2 and for P2/P3."""

    apart: Floats
    """The logarithm of the area's parity ratio over the whole's."""
    precision: Floats
    usable: Bools
    limited: Floats
    """``apart``, within the furthest that it may be."""
    between: Floats
    """The variance between the areas."""
    ratios: Floats
    relative_multipliers: Floats
    """The area's over the whole's, for each group of mothers."""


def drawn_parities(
    tables: Survivorship,
    whole: Survivorship,
    method: Callable[[Survivorship], MultiplierEstimates],
    design_effect: Floats,
) -> DrawnParities:
    effect = design_effect[:, None]
    usual_births = tables.women[:, :3] * np.nan_to_num(whole.mean_parity[:3]) / effect
    log_parity = np.log((tables.children_born[:, :3] / effect + 0.5) / (usual_births + 0.5))
    furthest = np.log(FURTHEST_PARITY_RATIO)
    apart = -np.diff(log_parity)
    younger, older = usual_births[:, :2], usual_births[:, 1:]
    precision = np.nan_to_num(ratio(younger * older, younger + older))
    precision, apart = np.where(np.isnan(apart), 0, precision), np.nan_to_num(apart)
    # A table that lies far beyond the limit, and not by chance, says nothing of fertility.
    usable = ((np.abs(apart) - 2 * furthest) * np.sqrt(precision) <= 3).all(axis=1)
    weight = np.where(usable[:, None], precision, 0)
    limited = np.clip(apart, -furthest, furthest)
    # The true variance between areas is what is left when chance is taken away.
    excess = (weight * limited**2).sum(axis=0) - np.count_nonzero(weight, axis=0)
    between = np.nan_to_num(ratio(np.maximum(excess, 0), weight.sum(axis=0)))
    trusted = between * weight / (1 + between * weight)
    ratios = successive_ratios(whole.mean_parity, 2) * np.exp(trusted * limited)

    parity = np.tile(whole.mean_parity, (len(ratios), 1))
    parity[:, 1] = parity[:, 2] * ratios[:, 1]
    parity[:, 0] = parity[:, 1] * ratios[:, 0]
    drawn = Survivorship(1, parity, parity * whole.proportion_dead, grouped_by=whole.grouped_by)
    relative = np.nan_to_num(ratio(method(drawn).multiplier, method(whole).multiplier), nan=1)
    relative = np.clip(relative, 1 / FURTHEST_MULTIPLIER, FURTHEST_MULTIPLIER)
    return DrawnParities(apart, precision, usable, limited, between, ratios, relative)
