"""Runs the methods once, into the result that every output shows. Only these names are public."""

from .checks import check
from .direct_flat import life_table_records
from .direct_run import DirectAnalysis, analyse_births
from .direct_settings import DirectSettings
from .families import compare_families
from .family_size import analyse_family_size
from .flat import records
from .index.groups import analyse_index
from .index.regression import regress_index
from .index.standard import IndexSettings
from .index.women import index_by_woman
from .run import Analysis, analyse
from .settings import Correction, Settings
from .study.result import StudyAnalysis
from .study.run import analyse_study
from .trend import analyse_trend

__all__ = [
    "Analysis",
    "Correction",
    "DirectAnalysis",
    "DirectSettings",
    "IndexSettings",
    "Settings",
    "StudyAnalysis",
    "analyse",
    "analyse_births",
    "analyse_family_size",
    "analyse_index",
    "analyse_study",
    "analyse_trend",
    "check",
    "compare_families",
    "index_by_woman",
    "life_table_records",
    "records",
    "regress_index",
]
