"""From a file to the data that it holds."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from .births.counts import read_age_counts
from .births.data import BirthData
from .births.histories import read_histories
from .births.mothers import cohort_tables
from .dataset import Dataset, Women
from .errors import InputError
from .kinds import Kind, counts_women, has_layout, kind_of
from .layouts.layout import likeliest_header
from .parsing.headers import header_key
from .reading import Reading
from .source import Data, Source, source_of
from .stored.grids import POPULATION
from .summary.stored import stored_dataset
from .summary.tables import read_dataset
from .surfaces import command, setting
from .women.reader import Detail, read_women_from
from .women.tabulate import tabulate

_Data = TypeVar("_Data", bound=Dataset | BirthData)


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
) -> Dataset:
    """Read a table of women and their children by age group, or tabulate a file of women.

    The arguments are the command line's options of the same names; ``columns`` maps a role to
    the file's own header. ``grouped_by`` says how to tabulate women: by "age" (the default),
    "first-birth" or "marriage". "cohort" also takes a births file, for changing fertility.
    Raises :class:`InputError`.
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
    """Read a file of women without tabulating it, for the index and the risks by family size.

    ``keep`` names further columns, for a regression. The rest is as for :func:`read_table`.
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
        cause = "this file does not have a row for each woman, with her age and her children"
        raise InputError(source.file.source, cause, "Give a women's file, or use read_table")
    return read_women_from(source, reading, "each woman", keep)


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
) -> BirthData:
    """Read a file of birth histories, or counts of dead and living children by age.

    The arguments are as for :func:`read_table`.
    """
    source = source_of(path, sheet=sheet, columns=columns, encoding=encoding)
    reading = Reading(by=by, date=date, sex=sex, decimal=decimal, calendar=calendar)
    return read_birth_data(source, reading)


def read_any(source: Source, reading: Reading) -> Dataset | BirthData:
    """Whatever the file holds, in as much detail as it has."""
    if kind_of(source) in ("births", "counts"):
        return read_birth_data(source, reading)
    return read_dataset_from(source, replace(reading, each_sex=True))


def read_dataset_from(source: Source, reading: Reading) -> Dataset:
    kind = main_kind(source)
    if kind == "births" and reading.grouped_by in (("cohort",), ("all",)):
        return cohort_tables(_named(source, read_histories(source, reading)))
    if kind in ("births", "counts"):
        cause = (
            "this file lists children, so it lacks the childless women whom the indirect methods "
            "need, and their estimates would be biased"
        )
        remedy = f"Give the women's file (DHS IR, MICS wm), or use {command('direct')} on this one"
        if kind == "births":
            remedy += f", or {command('estimate', method='trussell-changing')}"
        raise InputError(source.file.source, cause, remedy)
    if kind == "women":
        return tabulate(read_women_from(source, reading, "sums"))
    if source.file.stored:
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
        return read_women_from(source, reading, detail, columns)
    if (
        parting
        and is_summary_table(source)
        and header_key(parting) not in map(header_key, source.layout().headers)
    ):
        remedy = "Add it, with a block of age groups for each value; or give a file of women"
        raise InputError(source.file.source, f"no column is named {parting}", remedy)
    by = [*reading.by, *filter(None, [parting])]
    return read_dataset_from(source, replace(reading, by=by, sparse=bool(parting)))


def main_kind(source: Source) -> Kind:
    """A summary table comes before any records that another sheet of its workbook holds."""
    tabled = any("women" in likeliest_header(grid, {}).columns for grid in source.file.sheets)
    return "table" if tabled else kind_of(source)


def is_summary_table(source: Source) -> bool:
    return counts_women(source) or has_layout(source)


def _named(source: Source, data: _Data) -> _Data:
    return replace(data, source=source.name, warnings=source.short(data.warnings))


def read_birth_data(source: Source, reading: Reading) -> BirthData:
    kind = kind_of(source)
    if reading.not_stated:
        raise InputError(
            setting("not_stated"), "it applies to women, not to births", "Leave it out"
        )
    if kind == "women" or (kind == "table" and is_summary_table(source)):
        cause = "this file counts women's children, and has no row for each birth"
        remedy = f"Give the births file (DHS BR, MICS bh), or use {command('estimate')} on this one"
        raise InputError(source.file.source, cause, remedy)
    if source.file.stored and source.has(POPULATION):
        reading = replace(reading, by=[POPULATION, *reading.by])
    data = read_age_counts(source, reading) if kind == "counts" else read_histories(source, reading)
    return _named(source, data)
