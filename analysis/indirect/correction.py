"""Fernandez Castilla's factors for one table's young mothers."""

from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Reproduction
from ...calc.arrays import Floats, only
from ...calc.castilla.fitting import can_be_fitted
from ...calc.lifetables.models import BOYS_SHARE
from ...inputs import Table
from .settings import Correction


@dataclass(frozen=True, eq=False)
class Factors:
    reproduction: Reproduction | None
    """None where it was to be fitted, and the parities do not allow that."""
    values: Floats
    """From 15-19. NaN for the age groups that are left as they are."""
    fitted: bool
    """Whether the age at marriage or the fertility was left to the parities."""


def all_births_per_woman(table: Table) -> Floats:
    """A table for boys or for girls counts only its share of the births."""
    boys = BOYS_SHARE["both"]
    return table.counts.mean_parity / {"both": 1, "male": boys, "female": 1 - boys}[table.sex]


def correction_factors(table: Table, wanted: Correction) -> Factors:
    parity = all_births_per_woman(table)
    fits, fitted = can_be_fitted(parity), None in (wanted.marriage_age, wanted.tfr)
    if fitted and not fits:
        return Factors(None, np.full(1, np.nan), fitted)
    reproduction = calc.fit_reproduction(
        parity if fits else None, marriage_age=wanted.marriage_age, tfr=wanted.tfr, pace=wanted.pace
    )
    factor = calc.castilla_model(reproduction).factor
    return Factors(
        reproduction, only(15 + 5 * np.arange(len(factor)) < wanted.under, factor), fitted
    )
