"""The function families."""

from functools import partial

from ...analysis.indirect.families import BY_FAMILY, compare_families
from ...analysis.indirect.stored import stored_settings
from ...inputs.errors import InputError
from ...inputs.parsing.sexes import read_sex
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from ..arguments import Date, Names, Pairs
from ..calling import public
from ..given import GivenData
from ..results import Result, listing_result
from ..text.families import families_text


@public
def families(
    data: Data | None = None,
    *,
    example: str | None = None,
    q1: float | None = None,
    q5: float | None = None,
    date: Date | None = None,
    sex: str | None = None,
    convert: str | None = None,
    mean_age: float | None = None,
    by: Names | None = None,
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
    """Rank the nine families of life tables, and show how far the choice moves the estimates.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns, optional
        As for `estimate`. With it, the result has the estimates that each family would give.
    q1, q5 : float, optional
        A direct or registered infant rate and under-five rate, against which the families are
        ranked. Give both per 1,000, or both as probabilities.
    convert, mean_age : optional
        The methods' settings, as for `estimate`.
    example, date, sex, by, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each family; with `data`, for each family and age group.

    Examples
    --------
    >>> import childmort
    >>> childmort.families(q1=60, q5=90).to_frame()["rank"].tolist()
    [1, 2, 3, 4, 5, 6, 7, 8, 9]
    """
    given = GivenData.among(locals())
    if q1 is not None and q5 is not None and q5 >= 1:
        if q1 < 1:
            raise InputError(
                listed([setting("q1"), setting("q5")]),
                Text("their units seem to differ"),
                Text("Give both per 1,000, or below 1 per 1,000 both as probabilities"),
            )
        q1, q5 = q1 / 1000, q5 / 1000
    dataset = None if given.is_empty(apart_from=["sex"]) else given.dataset()
    settings = stored_settings(dataset, methods=BY_FAMILY, convert=convert, mean_age=mean_age)
    ranked_for = read_sex(setting("sex"), sex or "both")
    listing = compare_families(dataset, settings, q1=q1, q5=q5, sex=ranked_for)
    text = partial(families_text, ranked=q1 is not None)
    return listing_result("families", listing, text=text, chart="plot_families")
