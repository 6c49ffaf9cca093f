"""The demography: arrays in, frozen results out. Only the names below are public."""

from .dates import decimal_year
from .flags import Flag
from .indirect.estimates import Estimates
from .indirect.feeney_1976 import WorksheetEstimates, feeney_worksheet
from .indirect.feeney_1980 import FeeneyEstimates, feeney
from .indirect.intervals import q5_interval
from .indirect.multipliers import MultiplierEstimates, palloni_heligman, trussell
from .indirect.survivorship import Survivorship
from .lifetables.logits import Standard

__all__ = [
    "Estimates",
    "FeeneyEstimates",
    "Flag",
    "MultiplierEstimates",
    "Standard",
    "Survivorship",
    "WorksheetEstimates",
    "decimal_year",
    "feeney",
    "feeney_worksheet",
    "palloni_heligman",
    "q5_interval",
    "trussell",
]
