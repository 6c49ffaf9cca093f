"""Runs the methods once, into the result that every output shows. Only these names are public."""

from .checks import check
from .direct_flat import life_table_records
from .direct_run import DirectAnalysis, analyse_births
from .direct_settings import DirectSettings
from .flat import records
from .run import Analysis, analyse
from .settings import Settings

__all__ = [
    "Analysis",
    "DirectAnalysis",
    "DirectSettings",
    "Settings",
    "analyse",
    "analyse_births",
    "check",
    "life_table_records",
    "records",
]
