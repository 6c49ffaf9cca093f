"""The function estimate."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from ...analysis.indirect.methods import WORKBOOK_METHODS
from ...analysis.indirect.run import Analysis, analyse
from ...analysis.indirect.settings import Correction, Settings
from ...analysis.indirect.stored import stored_settings
from ...calc import Coefficients, Standard
from ...inputs.errors import InputError
from ...inputs.files.saving import save
from ...inputs.source import Data
from ...inputs.surfaces import worded_for
from ...words.text import Text
from ..arguments import Date, Names, Pairs, names
from ..calling import public, surface_of_saved_report
from ..given import GivenData, given_coefficients, given_settings
from ..outputs import REPORT_ENDINGS
from ..results import Result
from ..text.estimates import estimate_table


@public
def estimate(
    data: Data | None = None,
    *,
    example: str | None = None,
    date: Date | None = None,
    method: Names | None = None,
    family: Names | None = None,
    sex: str | None = None,
    convert: str | None = None,
    mean_age: float | None = None,
    form_rounding: bool = False,
    standard: Data | Standard | None = None,
    design_effect: float | None = None,
    decline: float | None = None,
    earlier: Data | None = None,
    earlier_date: Date | None = None,
    earlier_sheet: str | None = None,
    coefficients: Data | Coefficients | None = None,
    correct: bool = False,
    marriage_age: float | None = None,
    tfr: float | None = None,
    pace: float | None = None,
    correct_under: int | None = None,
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
    log_quadratic: str | None = None,
) -> Result:
    """Dated estimates from children ever born and surviving.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        A table of women and their children born and surviving, by age group. Or records with a
        row for each woman, such as those of a census or a DHS individual recode.
    example : str, optional
        The name of a bundled table, in place of `data`. `examples` lists them.
    date : float, str or date, optional
        The census date, such as 1973.93 or "1973-12-08". Default: the column of dates.
    method : str or list of str, optional
        "feeney-worksheet", "feeney", "trussell" and "palloni-heligman" are the default. The others
        are "brass", "brass-decline", "trussell-changing", "first-birth", "marriage" and
        "maternal-age-cohort". "all" is every method that the data allow.
    family : str or list of str, optional
        The model life tables: "west" (the default), "north", "south" or "east". For Palloni and
        Heligman's method, "general" (the default), "latin-american", "chilean", "south-asian" or
        "far-eastern". Or "all".
    sex : {"both", "male", "female"}, optional
        The children that the table counts. Default: both.
    convert : {"interpolate", "logit"}, optional
        How q(x) becomes q(1) and q(5). Default: interpolate.
    mean_age : float, optional
        The mean age at childbearing, for Palloni and Heligman. Default: from the parities.
    form_rounding : bool, optional
        Round each cell of Feeney's work form as he does.
    standard : path, DataFrame, mapping or Standard, optional
        Your own life table, with the columns age and lx, for Feeney 1980 and Brass.
    design_effect : float, optional
        Widens the intervals of a sample whose clusters are not known. Default: 1. If the data have
        clusters, it replaces the jackknife.
    decline : float, optional
        For "brass-decline", the yearly fall in the logit.
    earlier : path, DataFrame or mapping of columns, optional
        An earlier census, laid out as `data` is.
    earlier_date : float, str or date, optional
        Its date, if it has no column of dates.
    earlier_sheet : str, optional
        Its sheet. Without `earlier`, this is another sheet of `data`.
    coefficients : path, DataFrame, mapping or Coefficients, optional
        Your own coefficients, in place of derived ones.
    correct : bool, optional
        Add estimates that are corrected for the risks of young mothers.
    marriage_age, tfr, pace : float, optional
        For that correction: the mean age at first marriage, total fertility, and a wife's chance
        of a birth in two years. Default: fitted to the parities.
    correct_under : int, optional
        The age below which mothers are corrected. Default: 25.
    by : str or list of str, optional
        Columns that part the data. There is one result for each value.
    column : mapping, optional
        Your own header for a role, such as ``{"women": "Mujeres"}``.
    sheet : str, optional
        The sheet of a workbook to read.
    with_ : path, DataFrame or mapping, optional
        A second table, if the children born are in one and the surviving or the dead in another.
    with_sheet : str, optional
        Its sheet. Without `with_`, this is another sheet of the same workbook.
    ignore : str or list of str, optional
        Columns that must not be read, such as those of earlier results.
    decimal : {"point", "comma"}, optional
        The decimal mark of counts that are written as text.
    encoding : str, optional
        Of a text file that is not UTF-8, such as "cp1251".
    not_stated : {"omit", "childless", "el-badry"}, optional
        What to do with women who did not state their children. Default: omit.
    calendar : {"gregorian", "nepali", "ethiopian", "afghan"}, optional
        The calendar of a survey's dates.
    log_quadratic : str, optional
        Add neonatal and infant mortality from q(5), by this pattern of the log-quadratic model:
        "a", "b", "sub-saharan-africa", "eastern-africa", "middle-africa", "western-africa" or
        "south-asia".

    Returns
    -------
    Result
        A row for each table, method, family and age group. It can also be saved as a workbook of
        live formulas (.xlsx) and as a report (.pdf, .docx or .html).

    Raises
    ------
    InputError
        If the data or a setting cannot be used. This holds for every function.

    Examples
    --------
    Panama's survey of 1976, for which Manual X (table 53) gives a q(2) of 0.0514:

    >>> import childmort
    >>> panama = {
    ...     "age_group": ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"],
    ...     "women": [2695, 2095, 1828, 1605, 1362, 1128, 930],
    ...     "children_born": [557, 2633, 4757, 6085, 6722, 6367, 5276],
    ...     "children_dead": [40, 130, 312, 435, 636, 686, 689],
    ... }
    >>> result = childmort.estimate(panama, date=1976.7, method="trussell")
    >>> row = result.to_frame().loc[1]
    >>> print(row["age_group"], row["x"], round(row["qx"], 4))
    20-24 2 0.0514
    >>> result.save("panama.xlsx")
    """
    arguments = dict(locals())
    chosen = given_settings(arguments)
    chosen["decline"] = decline
    chosen["log_quadratic"] = log_quadratic
    chosen["coefficients"] = given_coefficients(coefficients)
    known = {"marriage_age": marriage_age, "tfr": tfr, "pace": pace, "under": correct_under}
    known = {name: value for name, value in known.items() if value is not None}
    if correct or known:
        chosen["correction"] = Correction(**known)  # pyright: ignore[reportArgumentType]

    methods = names(method)
    groupings = Settings(methods=methods, decline=decline).groupings
    dataset = GivenData.among(arguments).dataset(groupings, own_method=not methods)
    analysis = analyse(dataset, stored_settings(dataset, **chosen))
    write_report = partial(_write_report, analysis)
    return Result(
        "estimate",
        title=dataset.title or dataset.source,
        rows=analysis.records,
        blocks=analysis.blocks,
        text=partial(estimate_table, analysis),
        warnings=analysis.warnings,
        from_reading=dataset.warnings,
        chart="plot_estimates",
        writers={
            "xlsx": partial(_write_workbook, analysis),
            **dict.fromkeys(REPORT_ENDINGS, write_report),
        },
    )


def _write_workbook(analysis: Analysis, path: Path) -> list[str]:
    """The workbook shows all its methods. What it cannot show is written as values."""
    from ...workbooks.kinds.estimates import estimates_book
    from ...workbooks.results_table import results_table

    try:
        analysis.require_usual_methods()
        settings = replace(analysis.settings, methods=WORKBOOK_METHODS)
        book = estimates_book(analyse(analysis.dataset, settings))
    except InputError as error:
        save(path, results_table(str(path), analysis.records(), analysis.warnings))
        return [
            Text(
                "{path} holds the results as plain values, and no formulas: {cause}.",
                path=path,
                cause=error.cause,
            )
        ]
    book.save(path)
    return []


def _write_report(analysis: Analysis, path: Path) -> list[str]:
    from ...analysis.study.run import of_analysis
    from ...reports import write_report

    with worded_for(surface_of_saved_report("estimate")):
        study = of_analysis(analysis)
    write_report(study, path)
    given_already = analysis.warnings
    return [warning for warning in study.warnings if warning not in given_already]
