"""Fernandez Castilla's factors for one table's young mothers."""

from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Reproduction
from ...calc.arrays import Bools, Floats, only
from ...calc.castilla.fitting import can_be_fitted
from ...calc.indirect.survivorship import parity_of_both_sexes
from ...inputs import Table
from .settings import Correction


@dataclass(frozen=True, eq=False)
class Factors:
    reproduction: Reproduction | None
    """The model. It is None if it had to be fitted and the parities allow no fit."""
    values: Floats
    """The factor of each age group from 15-19. It is NaN for a group that is not corrected."""
    fitted: bool
    """Whether the age at marriage or the fertility was left to the parities."""


def correction_factors(table: Table, wanted: Correction) -> Factors:
    parity = parity_of_both_sexes(table.counts, table.sex)
    can_fit = can_be_fitted(parity)
    needs_fit = wanted.marriage_age is None or wanted.tfr is None
    if needs_fit and not can_fit:
        return Factors(reproduction=None, values=np.full(1, np.nan), fitted=True)
    reproduction = calc.fit_reproduction(
        parity if can_fit else None,
        marriage_age=wanted.marriage_age,
        tfr=wanted.tfr,
        pace=wanted.pace,
    )
    factor = calc.castilla_model(reproduction).factor
    values = only(corrected_groups(wanted, len(factor)), factor)
    return Factors(reproduction=reproduction, values=values, fitted=needs_fit)


def corrected_groups(correction: Correction, count: int) -> Bools:
    """Whether each of so many age groups, from 15-19, is to be corrected."""
    return 15 + 5 * np.arange(count) < correction.under
