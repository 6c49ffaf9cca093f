"""The function index."""

from collections.abc import Sequence

from ...analysis.differentials.index import analyse_index, convert_index
from ...analysis.differentials.per_woman import index_by_woman
from ...analysis.differentials.regression import regress_index
from ...analysis.differentials.settings import stored_index_settings
from ...calc import Coefficients
from ...calc.indirect.survivorship import GROUPINGS
from ...inputs import Dataset, InputError, Women
from ...inputs.errors import choose, quoted
from ...inputs.parsing.sexes import read_sex
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text
from ..arguments import (
    Date,
    Names,
    Pairs,
    exclusive,
    is_given,
    names,
    only_with,
    pairs,
    require_type,
    several,
)
from ..calling import public
from ..given import GivenData, given_coefficients
from ..results import Result, listing_result
from ..text import differentials


@public
def index(
    data: Data | None = None,
    *,
    example: str | None = None,
    by: Names | None = None,
    grouped_by: str | None = None,
    level: float | None = None,
    family: str | None = None,
    ages: str | None = None,
    per_woman: bool = False,
    regress: Names | None = None,
    slope: Names | None = None,
    reference: Pairs | None = None,
    regression_weight: str | None = None,
    value: float | Sequence[float] | None = None,
    base: float | None = None,
    coefficients: Data | Coefficients | None = None,
    design_effect: float | None = None,
    date: Date | None = None,
    sex: str | None = None,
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
    """The Preston-Haines mortality index: deaths over the deaths expected.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        As for `estimate`. `per_woman`, `regress` and `slope` need a row for each woman.
    grouped_by : {"age", "marriage", "first-birth"}, optional
        What measures the children's exposure. Default: the mother's age.
    level : float, optional
        The level of the standard. The book's is 13. Default: fitted to the data.
    family : {"west", "north", "south", "east"}, optional
        The family of the standard. Default: west.
    ages : str, optional
        The ages, or the durations, to count, such as "20-49". Default: all.
    per_woman : bool, optional
        Give each mother's expected deaths and index.
    regress, slope : str or list of str, optional
        Regress the index on these columns of categories, and on these columns of numbers.
    reference : mapping, optional
        For a column of `regress`, the category to compare with. Default: the first.
    regression_weight : {"expected", "births"}, optional
        What each mother is weighted by. Default: her expected deaths.
    value : float or list of float, optional
        In place of `data`, indices to turn into life tables.
    base : float, optional
        The `value` that stands for the standard. Default: 1.
    coefficients, design_effect : optional
        The methods' settings, as for `estimate`. Records with clusters take no design effect.
    example, by, date, sex, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each group, for each mother, for each term of the regression, or for each value.

    Examples
    --------
    >>> import childmort
    >>> groups = childmort.index(example="simulated", by="residence").to_frame()
    >>> index = groups.set_index("residence")["index"]
    >>> bool(index["urban"] < 1 < index["rural"])
    True
    """
    given = GivenData.among(locals())
    chosen = {
        "family": family,
        "level": level,
        "ages": ages,
        "design_effect": design_effect,
        "coefficients": given_coefficients(coefficients),
    }
    settings = stored_index_settings(None, **chosen)
    terms, values = [*names(regress), *names(slope)], several(value)
    for number in values:
        require_type("value", number, float)
    has_data = any(map(is_given, (data, example, by, grouped_by, ages)))
    exclusive(per_woman=per_woman, regress=terms, value=values)
    exclusive(value=values, file=has_data)
    only_with("regress", terms, reference=pairs(reference), regression_weight=regression_weight)
    only_with("value", values, base=base)
    if values:
        of_sex = read_sex(setting("sex"), sex or "both")
        listing = convert_index(values, settings, of_sex, 1 if base is None else base)
        return listing_result("index", listing, text=differentials.converted, chart="plot_index")

    exposure = choose(setting("grouped_by"), grouped_by or "age", list(GROUPINGS))
    women = given.in_detail(exposure, keep=terms, each_woman=per_woman)
    settings = stored_index_settings(women, **chosen)
    if terms:
        listing = regress_index(
            _each_woman(women),
            settings,
            categories=names(regress),
            slopes=names(slope),
            references=dict(map(_reference, pairs(reference))),
            weights=regression_weight or "expected",
        )
        text = differentials.regression
    elif per_woman:
        listing, text = index_by_woman(_each_woman(women), settings), differentials.by_woman
    else:
        if grouped_by and isinstance(women, Dataset):
            _require_grouping(women, exposure)
        listing, text = analyse_index(women, settings), differentials.by_group
    return listing_result(
        "index", listing, text=text, chart="plot_index", from_reading=women.warnings
    )


def _each_woman(women: Women | Dataset) -> Women:
    if isinstance(women, Dataset):
        cause = Text("a table does not tell each woman's children")
        raise InputError(women.source, cause, Text("Give a file with a row for each woman"))
    return women


def _require_grouping(dataset: Dataset, wanted: str) -> None:
    grouped_by = dataset.tables[0].counts.grouped_by
    if grouped_by != wanted:
        cause = Text("this table has women by {grouping}", grouping=GROUPINGS[grouped_by])
        raise InputError(
            dataset.source, cause, Text("Leave out {setting}", setting=setting("grouped_by"))
        )


def _reference(pair: str) -> tuple[str, str]:
    name, equals, category = pair.partition("=")
    if not equals:
        cause = Text("{value} names no column", value=quoted(pair))
        raise InputError(setting("reference"), cause, Text("Write COLUMN=VALUE"))
    return name.strip(), category.strip()
