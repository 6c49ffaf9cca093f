"""Runs the methods once, into the result that every output shows. Only these names are public."""

from .any_rows import records
from .checks import check
from .differentials.family_size import analyse_family_size
from .differentials.groups import analyse_index
from .differentials.regression import regress_index
from .differentials.standard import IndexSettings
from .differentials.women import index_by_woman
from .direct.columns import life_table_records
from .direct.run import DirectAnalysis, analyse_births
from .direct.settings import DirectSettings
from .indirect.families import compare_families
from .indirect.run import Analysis, analyse
from .indirect.settings import Correction, Settings
from .indirect.trend import analyse_trend
from .study.result import StudyAnalysis
from .study.run import analyse_study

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
