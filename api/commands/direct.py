"""The function direct."""

from functools import partial

from ...analysis.direct.run import analyse_births, life_table_records
from ...analysis.direct.settings import DirectSettings
from ...inputs.errors import InputError
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text
from ..arguments import Date, Names, Pairs, names, pairs
from ..calling import public
from ..given import GivenData
from ..results import Result
from ..text.direct import direct_table


@public
def direct(
    data: Data | None = None,
    *,
    example: str | None = None,
    method: Names | None = None,
    period_months: int | None = None,
    periods: int | None = None,
    period_end: str | None = None,
    calendar_years: bool = False,
    mothers_under: float | None = None,
    life_table: bool = False,
    by: Names | None = None,
    reference: Pairs | None = None,
    stratified: bool = False,
    design_effect: float = 1.0,
    sex: str | None = None,
    calendar: str | None = None,
    date: Date | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    early_neonatal: bool = False,
    twins_share_order: bool = False,
) -> Result:
    """Direct estimates from birth histories, with sampling errors.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        Records with a row for each birth, such as a DHS births recode or a MICS bh file. Or a
        DHS individual recode, or counts of dead and living children by age.
    method : str or list of str, optional
        "dhs" (the default), "person-time", or Somoza's "cohort" and "lexis".
    period_months : int, optional
        The length of each period. Default: 60.
    periods : int, optional
        How many periods. Default: 3.
    period_end : str, optional
        The periods end as this month begins: "2010-01" gives 2005 to 2009. Default: the month of
        each interview.
    calendar_years : bool, optional
        Take the ten single calendar years before the survey.
    mothers_under : float, optional
        Count only births to younger mothers. With 35, the periods can be compared.
    life_table : bool, optional
        Give a row for each age segment, in place of the five rates.
    by : str or list of str, optional
        Columns of the data, or "sex", "mother_age", "mother_current_age", "birth_order",
        "birth_interval" or "birth_cohort". "mother_age=20,25,30" starts bands at those numbers.
    reference : str, list of str or mapping, optional
        The group of `by` against which ratios and differences are added, such as "urban" or
        ``{"residence": "urban"}``.
    stratified : bool, optional
        Take the jackknife within strata.
    design_effect : float, optional
        Widens the intervals, where the data have no clusters.
    sex : {"male", "female"}, optional
        Count only these children.
    date : float, str or date, optional
        The date of the survey, if the data have none.
    early_neonatal : bool, optional
        Add the rate "enmr", for deaths at 0 to 6 days. The data must tell the days.
    twins_share_order : bool, optional
        With ``by="birth_order"``, give twins the order of the first of them, as DHS-8 does.
    example, calendar, column, sheet, decimal, encoding : optional
        As for `estimate`.

    Returns
    -------
    Result
        A row for each group, method, period and rate.

    Examples
    --------
    >>> import childmort
    >>> rates = childmort.direct(example="colombia", by="sex").to_frame()
    >>> rates[rates.indicator == "imr"].set_index("sex").q.round(3).to_dict()
    {'male': 0.087, 'female': 0.074}
    """
    given = GivenData.among(locals())
    settings = DirectSettings(
        methods=names(method),
        period_months=period_months,
        periods=periods,
        period_end=period_end,
        calendar_years=calendar_years,
        mothers_under=mothers_under,
        references=pairs(reference),
        stratified=stratified,
        design_effect=design_effect,
        early_neonatal=early_neonatal,
    )
    if life_table and settings.references:
        remedy = Text("Leave out {setting}", setting=setting("life_table"))
        raise InputError(setting("reference"), Text("it compares the five rates"), remedy)
    if life_table and early_neonatal:
        remedy = Text("Leave out {setting}", setting=setting("life_table"))
        raise InputError(setting("early_neonatal"), Text("it adds to the five rates"), remedy)
    births = given.births()
    if twins_share_order and "birth_order" not in births.by:
        remedy = Text("Give {setting} too, or leave it out", setting=setting("by", "birth_order"))
        raise InputError(setting("twins_share_order"), Text("it changes only birth orders"), remedy)
    analysis = analyse_births(births, settings)
    rows = life_table_records(analysis) if life_table else analysis.records()
    return Result(
        "direct",
        title=births.title or births.source,
        rows=rows.copy,
        text=partial(direct_table, analysis, rows),
        warnings=analysis.warnings_of(life_table=life_table),
        from_reading=births.warnings,
        chart="plot_direct",
    )
