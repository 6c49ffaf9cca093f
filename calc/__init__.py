"""The demography: arrays in, frozen results out. Only the names below are public."""

from .areas.smoothing import SmoothedAreas, smooth_areas
from .castilla.fertility import fit_pace
from .castilla.fitting import fit_reproduction
from .castilla.model import Reproduction, castilla_model
from .castilla.nuptiality import Nuptiality, fit_nuptiality
from .castilla.stopping import stopping_rule
from .dates import decimal_year
from .differentials.family_size import family_size_risks
from .differentials.index import index_life_table, index_standard, mortality_index
from .differentials.regression import weighted_regression
from .direct.births import Births
from .direct.rates import cohort_rates, direct_rates
from .direct.results import DirectEstimates
from .direct.windows import Windows
from .flags import Flag
from .indirect.brass import brass
from .indirect.changing import trussell_changing
from .indirect.coefficients import Coefficients
from .indirect.durations import first_birth, marriage_duration
from .indirect.estimates import Estimates
from .indirect.feeney_1976 import WorksheetEstimates, feeney_worksheet
from .indirect.feeney_1980 import FeeneyEstimates, feeney
from .indirect.intervals import jackknife_limits, q5_interval, table_limits
from .indirect.maternal_age_cohort import AgeCohortEstimates, maternal_age_cohort
from .indirect.multipliers import MultiplierEstimates, palloni_heligman, trussell
from .indirect.survivorship import Survivorship
from .lifetables.log_quadratic import log_quadratic
from .lifetables.logits import Standard
from .lifetables.ranking import rank_families
from .simulation.scenario import Scenario
from .simulation.survey import SimulatedSurvey, Truth, simulate
from .trends.least_squares import fit_line
from .trends.line import Line
from .trends.successive import successive_censuses

__all__ = [
    "AgeCohortEstimates",
    "Births",
    "Coefficients",
    "DirectEstimates",
    "Estimates",
    "FeeneyEstimates",
    "Flag",
    "Line",
    "MultiplierEstimates",
    "Nuptiality",
    "Reproduction",
    "Scenario",
    "SimulatedSurvey",
    "SmoothedAreas",
    "Standard",
    "Survivorship",
    "Truth",
    "Windows",
    "WorksheetEstimates",
    "brass",
    "castilla_model",
    "cohort_rates",
    "decimal_year",
    "direct_rates",
    "family_size_risks",
    "feeney",
    "feeney_worksheet",
    "first_birth",
    "fit_line",
    "fit_nuptiality",
    "fit_pace",
    "fit_reproduction",
    "index_life_table",
    "index_standard",
    "jackknife_limits",
    "log_quadratic",
    "marriage_duration",
    "maternal_age_cohort",
    "mortality_index",
    "palloni_heligman",
    "q5_interval",
    "rank_families",
    "simulate",
    "smooth_areas",
    "stopping_rule",
    "successive_censuses",
    "table_limits",
    "trussell",
    "trussell_changing",
    "weighted_regression",
]
