"""Runs the methods once, into the result that every output shows.

Only the names in ``__all__`` are public. Each is imported when it is first used, so that a command
loads only the sub-package that it needs.

=================  ======================================
Sub-package        Commands
=================  ======================================
``indirect``       estimate, trend, families and model
``direct``         direct
``differentials``  index and family-size
``checks``         check
``study``          report, which uses all the other four
=================  ======================================

To add an output column, open ``columns.py`` in the command's sub-package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .checks.run import check
    from .differentials.family_size import analyse_family_size
    from .differentials.index import analyse_index
    from .differentials.per_woman import index_by_woman
    from .differentials.regression import regress_index
    from .differentials.settings import IndexSettings
    from .direct.run import DirectAnalysis, analyse_births, life_table_records
    from .direct.settings import DirectSettings
    from .indirect.families import compare_families
    from .indirect.run import Analysis, analyse
    from .indirect.settings import Correction, Settings
    from .indirect.trend import analyse_trend
    from .rows import records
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

_MODULES = {
    "Analysis": ".indirect.run",
    "Correction": ".indirect.settings",
    "DirectAnalysis": ".direct.run",
    "DirectSettings": ".direct.settings",
    "IndexSettings": ".differentials.settings",
    "Settings": ".indirect.settings",
    "StudyAnalysis": ".study.result",
    "analyse": ".indirect.run",
    "analyse_births": ".direct.run",
    "analyse_family_size": ".differentials.family_size",
    "analyse_index": ".differentials.index",
    "analyse_study": ".study.run",
    "analyse_trend": ".indirect.trend",
    "check": ".checks.run",
    "compare_families": ".indirect.families",
    "index_by_woman": ".differentials.per_woman",
    "life_table_records": ".direct.run",
    "records": ".rows",
    "regress_index": ".differentials.regression",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # A type checker that saw this function would accept any misspelt name.

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name], __name__), name)
