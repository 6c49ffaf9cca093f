"""The function family_size."""

from ...analysis.differentials.family_size import SIZE_COLUMN, analyse_family_size
from ...analysis.differentials.settings import stored_index_settings
from ...inputs.source import Data
from ..arguments import Date, Names, Pairs
from ..calling import public
from ..given import GivenData
from ..results import Result, listing_result
from ..text.differentials import family_sizes


@public
def family_size(
    data: Data | None = None,
    *,
    example: str | None = None,
    by: Names | None = None,
    design_effect: float | None = None,
    date: Date | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
) -> Result:
    """Relative risks by family size, from women's records or a table with family_size.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        Records with a row for each woman. Or a table as for `estimate`, with a block of age
        groups for each value of a column named family_size.
    design_effect : float, optional
        Widens the intervals of a sample whose clusters are not known. Default: 1. If the data have
        clusters, it replaces the jackknife.
    example, by, date, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each age group and family size.

    Examples
    --------
    >>> import childmort
    >>> risks = childmort.family_size(example="simulated").to_frame()
    >>> {"age_group", "family_size", "relative_risk"} <= set(risks.columns)
    True
    """
    women = GivenData.among(locals()).in_detail("age", parted_by=SIZE_COLUMN)
    settings = stored_index_settings(women, design_effect=design_effect)
    listing = analyse_family_size(women, design_effect=settings.design_effect)
    return listing_result(
        "family-size",
        listing,
        text=family_sizes,
        chart="plot_family_size",
        from_reading=women.warnings,
    )
