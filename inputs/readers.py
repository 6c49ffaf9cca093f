"""From a file, or data in memory, to the checked data that it holds.

The readers of records are imported where they are used, so that a summary table loads none.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from ..words.text import Text
from .births.data import BirthData
from .dataset import Dataset, Women
from .errors import InputError, or_else
from .kinds import Kind, counts_women, has_layout, kind_of
from .layouts.layout import likeliest_header
from .parsing.headers import header_key
from .reading import Detail, Reading
from .source import Data, Source, source_of
from .summary.tables import read_dataset
from .surfaces import command, setting

_Result = TypeVar("_Result", bound=Dataset | BirthData)


def read_table(
    path: Data,
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    calendar: str | None = None,
    grouped_by: Sequence[str] = (),
    not_stated: str | None = None,
    encoding: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Sequence[str] = (),
) -> Dataset:
    """Read a table of women and their children by age group, or make one from women's records.

    Parameters
    ----------
    path : path, DataFrame or mapping
        A file, a folder of parts, a pandas DataFrame, or a mapping from each header to its values.
    by : str or list of str, optional
        The columns whose labels part the tables, such as the district.
    date : str, float or datetime.date, optional
        The date of the census. If the data hold several censuses, it chooses one of them.
    sex : str, optional
        The sex of the children: "both", "male" or "female".
    columns : mapping, optional
        For each role that is not recognised, the header of its column, as in `{"age": "P04"}`.
    sheet : str, optional
        The sheet of a workbook. It is needed only if several sheets hold such data.
    decimal : str, optional
        "point" or "comma", for numbers that are written as text. By default the numbers show it.
    calendar : str, optional
        The calendar of a survey's dates: "gregorian", "nepali", "ethiopian" or "afghan".
    grouped_by : str or list of str, optional
        How to group women's records: by "age" (the default), "first-birth" or "marriage". "all"
        gives every grouping that the records allow. "cohort" is for the method of changing
        fertility, and also takes a file of births.
    not_stated : str, optional
        What to do with women who did not state their children: "omit", "childless" or "el-badry".
    encoding : str, optional
        The encoding of a text, Stata or SPSS file, such as "cp1252".
    with_ : path, DataFrame or mapping, optional
        A second table, if the children born are in one and the surviving or the dead in another.
    with_sheet : str, optional
        Its sheet. Without `with_`, this is another sheet of the same workbook.
    ignore : str or list of str, optional
        Columns that must not be read, such as those of earlier results.

    Returns
    -------
    Dataset
        One table for each group, census and sex.

    Raises
    ------
    InputError
        If the data cannot be used. The message gives the place, the cause and the remedy.

    Examples
    --------
    The first rows of Manual X (1983), table 49:

    >>> from childmort.inputs import read_table
    >>> panama = {
    ...     "Age": ["15-19", "20-24", "25-29", "30-34"],
    ...     "Women": [2695, 2095, 1828, 1605],
    ...     "Children ever born": [557, 2633, 4757, 6085],
    ...     "Children dead": [40, 130, 312, 435],
    ... }
    >>> read_table(panama, date=1976.7).tables[0].counts.children_dead.tolist()
    [40.0, 130.0, 312.0, 435.0]
    """
    source = source_of(
        path,
        sheet=sheet,
        columns=columns,
        encoding=encoding,
        with_=with_,
        with_sheet=with_sheet,
        ignore=ignore,
    )
    reading = Reading(
        by=by,
        date=date,
        sex=sex,
        decimal=decimal,
        calendar=calendar,
        grouped_by=grouped_by,
        not_stated=not_stated,
    )
    return read_dataset_from(source, replace(reading, own_method=True))


def read_women(
    path: Data,
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    calendar: str | None = None,
    grouped_by: str = "age",
    keep: Sequence[str] = (),
    not_stated: str | None = None,
    encoding: str | None = None,
) -> Women:
    """Read women's records without adding them up, for the index and the risks by family size.

    Parameters
    ----------
    path : path, DataFrame or mapping
        A file, a folder of parts, a pandas DataFrame, or a mapping from each header to its values.
        It has one row for each woman, with her age and her children.
    by : str or list of str, optional
        The columns whose labels part the women into groups.
    date : str, float or datetime.date, optional
        The date of the census. By default it is the mean date of the interviews.
    sex : str, optional
        The sex of the children: "both", "male" or "female".
    columns : mapping, optional
        For each role that is not recognised, the header of its column, as in `{"age": "P04"}`.
    sheet : str, optional
        The sheet of a workbook. It is needed only if several sheets hold such data.
    decimal : str, optional
        "point" or "comma", for numbers that are written as text. By default the numbers show it.
    calendar : str, optional
        The calendar of a survey's dates: "gregorian", "nepali", "ethiopian" or "afghan".
    grouped_by : str, optional
        "age" (the default), "first-birth" or "marriage".
    keep : list of str, optional
        Further columns to keep, for a regression.
    not_stated : str, optional
        What to do with women who did not state their children: "omit", "childless" or "el-badry".
    encoding : str, optional
        The encoding of a text, Stata or SPSS file, such as "cp1252".

    Returns
    -------
    Women
        The records that can be used.

    Raises
    ------
    InputError
        If the data cannot be used. The message gives the place, the cause and the remedy.

    Examples
    --------
    >>> from childmort.inputs import read_women
    >>> women = {
    ...     "age": [18, 24, 31, 37],
    ...     "children_born": [0, 1, 3, 4],
    ...     "children_dead": [0, 0, 1, 0],
    ...     "residence": ["urban", "rural", "rural", "urban"],
    ... }
    >>> read_women(women, by="residence").labels
    [('rural',), ('urban',)]
    """
    source = source_of(path, sheet=sheet, columns=columns, encoding=encoding)
    reading = Reading(
        by=by,
        date=date,
        sex=sex,
        decimal=decimal,
        calendar=calendar,
        grouped_by=grouped_by,
        not_stated=not_stated,
    )
    if main_kind(source) != "women":
        cause = Text("this file does not have a row for each woman, with her age and her children")
        raise InputError(source.file.source, cause, Text("Give a women's file, or use read_table"))
    return _women(source, reading, "each woman", keep)


def read_births(
    path: Data,
    *,
    by: Sequence[str] = (),
    date: str | float | datetime.date | None = None,
    sex: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    calendar: str | None = None,
    encoding: str | None = None,
    twins_share_order: bool = False,
) -> BirthData:
    """Read birth histories, or counts of dead and living children by age.

    Parameters
    ----------
    path : path, DataFrame or mapping
        A file, a folder of parts, a pandas DataFrame, or a mapping from each header to its values.
    by : str or list of str, optional
        What parts the children into groups. Each is a column, or one of "sex", "mother_age",
        "mother_current_age", "birth_order", "birth_interval" and "birth_cohort". Numbers after an
        equals sign start the bands, as in "mother_age=20,25,30".
    date : str, float or datetime.date, optional
        The date of the survey, if the data do not date each interview.
    sex : str, optional
        "male" or "female" keeps only those children.
    columns : mapping, optional
        For each role that is not recognised, the header of its column, as in `{"age": "P04"}`.
    sheet : str, optional
        The sheet of a workbook. It is needed only if several sheets hold such data.
    decimal : str, optional
        "point" or "comma", for numbers that are written as text. By default the numbers show it.
    calendar : str, optional
        The calendar of a survey's dates: "gregorian", "nepali", "ethiopian" or "afghan".
    encoding : str, optional
        The encoding of a text, Stata or SPSS file, such as "cp1252".
    twins_share_order : bool, optional
        Give the children of one delivery the birth order of the first, as DHS-8 does.

    Returns
    -------
    BirthData
        The children and their ages at death, for the direct methods.

    Raises
    ------
    InputError
        If the data cannot be used. The message gives the place, the cause and the remedy.

    Examples
    --------
    >>> from childmort.inputs import read_births
    >>> births = {
    ...     "birth_date": ["2012-03-14", "2014-07-02", "2015-01-20"],
    ...     "alive": [True, False, True],
    ...     "age_at_death": [None, 3, None],
    ...     "sex": ["girl", "boy", "boy"],
    ... }
    >>> read_births(births, date="2016-06-30", by="sex").labels
    [('boy',), ('girl',)]
    """
    source = source_of(path, sheet=sheet, columns=columns, encoding=encoding)
    reading = Reading(
        by=by,
        date=date,
        sex=sex,
        decimal=decimal,
        calendar=calendar,
        twins_share_order=twins_share_order,
    )
    return read_birth_data(source, reading)


def read_any(source: Source, reading: Reading) -> Dataset | BirthData:
    """Whatever the file holds, in as much detail as it has."""
    source = births_unless_women(source)
    if kind_of(source) in ("births", "counts"):
        return read_birth_data(source, reading)
    return read_dataset_from(source, replace(reading, each_sex=True))


def births_unless_women(source: Source) -> Source:
    """The births in a file's numbered columns, if it does not count each woman's children too."""
    if not any(name[-1:].isdigit() for name in source.file.names) or kind_of(source) != "table":
        return source
    from .births.wide import as_births

    return as_births(source) or source


def read_dataset_from(source: Source, reading: Reading) -> Dataset:
    kind = main_kind(source)
    if kind == "births" and reading.grouped_by in (("cohort",), ("all",)):
        from .births.histories import read_histories
        from .births.mothers import cohort_tables

        return cohort_tables(_named(source, read_histories(source, reading)))
    if kind in ("births", "counts"):
        cause = Text(
            "this file lists children, so it lacks the childless women whom the indirect methods "
            "need, and their estimates would be biased"
        )
        remedy = Text(
            "Give the women's file (DHS IR, MICS wm), or use {command} on this one",
            command=command("direct"),
        )
        if kind == "births":
            remedy = or_else(remedy, command("estimate", method="trussell-changing"))
        raise InputError(source.file.source, cause, remedy)
    if kind == "women":
        from .women.tabulate import tabulate

        return tabulate(_women(source, reading, "sums"))
    if source.file.stored:
        from .summary.stored import stored_dataset

        return _named(source, stored_dataset(source.file.stored, source.layout(), reading))
    return _named(source, read_dataset(source.layout(), reading))


def read_in_detail(
    source: Source,
    reading: Reading,
    columns: Sequence[str],
    parting: str,
    detail: Detail = "answers",
) -> Women | Dataset:
    """Women's records where the file has them; else its tables, parted by one more column."""
    if main_kind(source) == "women":
        return _women(source, reading, detail, columns)
    if (
        parting
        and is_summary_table(source)
        and header_key(parting) not in map(header_key, source.layout().headers)
    ):
        remedy = Text("Add it, with a block of age groups for each value; or give a file of women")
        raise InputError(
            source.file.source, Text("no column is named {name}", name=parting), remedy
        )
    by = [*reading.by, parting] if parting else list(reading.by)
    return read_dataset_from(source, replace(reading, by=by, sparse=bool(parting)))


def main_kind(source: Source) -> Kind:
    """A summary table comes before any records that another sheet of its workbook holds."""
    tabled = any("women" in likeliest_header(grid, {}).columns for grid in source.file.sheets)
    return "table" if tabled else kind_of(source)


def is_summary_table(source: Source) -> bool:
    return counts_women(source) or has_layout(source)


def read_birth_data(source: Source, reading: Reading) -> BirthData:
    from .births.counts import read_age_counts
    from .births.histories import read_histories
    from .births.wide import as_births
    from .stored.grids import POPULATION

    source = as_births(source) or source
    kind = kind_of(source)
    if reading.not_stated:
        raise InputError(
            setting("not_stated"), Text("it applies to women, not to births"), Text("Leave it out")
        )
    if kind == "women" or (kind == "table" and is_summary_table(source)):
        cause = Text("this file counts women's children, and has no row for each birth")
        remedy = Text(
            "Give the births file (DHS BR, MICS bh), or use {command} on this one",
            command=command("estimate"),
        )
        raise InputError(source.file.source, cause, remedy)
    if source.file.stored and source.has(POPULATION):
        reading = replace(reading, by=[POPULATION, *reading.by])
    data = read_age_counts(source, reading) if kind == "counts" else read_histories(source, reading)
    return _named(source, data)


def _named(source: Source, data: _Result) -> _Result:
    return replace(data, source=source.name, warnings=source.short(data.warnings))


def _women(source: Source, reading: Reading, detail: Detail, columns: Sequence[str] = ()) -> Women:
    from .women.reader import read_women_from

    return read_women_from(source, reading, detail, columns)
