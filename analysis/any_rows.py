"""Any result as flat rows: the columns of CSV and JSON output, and of worksheet functions."""

from .direct.columns import direct_records
from .direct.run import DirectAnalysis
from .indirect.columns import indirect_records
from .indirect.run import Analysis
from .rows import Listing, Record
from .study.result import StudyAnalysis


def records(analysis: Analysis | DirectAnalysis | Listing | StudyAnalysis) -> list[Record]:
    """One row for each table, method, family and age group. None does not exist.

    Of direct estimates, one row for each group, method, period and indicator. Of a study, one for
    each rate and year of its trend.

    The ``by`` columns come first. One that shares a name with ours gets the prefix ``by_``.

    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> row = records(analyse(read_example("panama")))[0]
    >>> row["method"], row["age_group"], row["q1"], row["flags"]
    ('feeney-worksheet', '15-19', None, 'young-mothers')
    """
    if isinstance(analysis, Listing | StudyAnalysis):
        return analysis.records()
    if isinstance(analysis, DirectAnalysis):
        return direct_records(analysis)
    return indirect_records(analysis)
