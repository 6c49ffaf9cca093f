"""The tables of a workbook that has no counts yet."""

import numpy as np

from ...calc import Survivorship
from ...calc.indirect.survivorship import usual_groups
from ...inputs import Dataset, Table
from ...inputs.parsing.dates import read_date
from ...inputs.parsing.sexes import read_sex
from ...inputs.surfaces import setting


def blank_dataset(date: object = None, sex: str | None = None, grouped_by: str = "age") -> Dataset:
    census = None if date is None else read_date(setting("date"), date)
    width = usual_groups(grouped_by)
    table = Table(
        counts=Survivorship(*np.full((3, width), np.nan), grouped_by=grouped_by),
        sex=read_sex(setting("sex"), sex or "both"),
        date=census.year if census else None,
        day=census.day if census else None,
    )
    return Dataset(tables=(table,), warnings=(census.note,) if census and census.note else ())


def is_blank(table: Table) -> bool:
    return bool(np.isnan(table.counts.children_born).all())
