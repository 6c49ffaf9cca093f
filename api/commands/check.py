"""The function check."""

from functools import partial

from ... import analysis
from ...analysis.rows import in_english
from ...inputs.source import Data
from ..arguments import Date, Names, Pairs
from ..calling import public
from ..given import GivenData
from ..results import Result
from ..text.checks import check_text


@public
def check(
    data: Data | None = None,
    *,
    example: str | None = None,
    by: Names | None = None,
    date: Date | None = None,
    sex: str | None = None,
    calendar: str | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
) -> Result:
    """Checks of the data's quality, and what each means for the estimates.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        Anything that `estimate` or `direct` reads.
    example, by, date, sex, calendar, column, sheet, decimal, encoding, not_stated : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each group and check, with its figure, its verdict and what that means.

    Examples
    --------
    >>> import childmort
    >>> checks = childmort.check(example="panama").to_frame()
    >>> {"check", "verdict", "meaning"} <= set(checks.columns)
    True
    """
    sources = GivenData.among(locals()).everything()
    rows = analysis.check(*sources)
    title = sources[0].title or sources[0].source
    warnings = [warning for source in sources for warning in source.warnings]
    return Result(
        "check",
        title=title,
        rows=partial(in_english, rows),
        text=partial(check_text, title, rows),
        warnings=warnings,
        from_reading=warnings,
        chart="plot_checks",
    )
