"""The demography: arrays in, frozen results out. Only the names below are public."""

from .dates import decimal_year
from .direct.births import Births
from .direct.rates import cohort_rates, direct_rates
from .direct.results import DirectEstimates
from .direct.windows import Windows
from .flags import Flag
from .indirect.estimates import Estimates
from .indirect.feeney_1976 import WorksheetEstimates, feeney_worksheet
from .indirect.feeney_1980 import FeeneyEstimates, feeney
from .indirect.intervals import q5_interval
from .indirect.multipliers import MultiplierEstimates, palloni_heligman, trussell
from .indirect.survivorship import Survivorship
from .lifetables.logits import Standard

__all__ = [
    "Births",
    "DirectEstimates",
    "Estimates",
    "FeeneyEstimates",
    "Flag",
    "MultiplierEstimates",
    "Standard",
    "Survivorship",
    "Windows",
    "WorksheetEstimates",
    "cohort_rates",
    "decimal_year",
    "direct_rates",
    "feeney",
    "feeney_worksheet",
    "palloni_heligman",
    "q5_interval",
    "trussell",
]
