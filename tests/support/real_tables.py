"""Every table of mothers by age in the examples and in ../shared/samples."""

import numpy as np
import openpyxl
import pandas as pd

from childmort.calc import Survivorship
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.inputs import read_example, read_table
from support.needs import shared

EXAMPLES = ("costa-rica", "malaysia", "gilbert-ellice", "panama-by-sex", "colombia", "malawi")
BRAZIL = ("1940", "1950", "1960", "1970", "1980", "1991", "2000", "2010")


def _counts(datasets):
    return [table.counts for dataset in datasets for table in dataset.tables]


def examples():
    return _counts(map(read_example, EXAMPLES))


def malawi():
    return _counts([read_table(shared("samples/malawi-2018-census.xlsx"))])


def peru():
    path = shared("samples/peru-2025-census.xlsx")
    return _counts([read_table(path, sheet="FEC1", with_sheet="FEC3")])


def brazil():
    path = shared("samples/brazil-censuses.xlsx")
    return _counts(read_table(path, sheet=year, by="Regiao_Rot") for year in BRAZIL)


def india():
    """The file has no survivors by age, so the deaths are made up."""
    frame = pd.read_csv(shared("samples/india-2011-f01.csv"))
    rows = frame[frame["Present Age"].isin(AGE_GROUPS)]
    columns = ["Total Women", "Total Children Ever Born - Persons"]
    areas = rows.groupby(["State Code", "District Code", "Area"])
    return _with_deaths([area[columns].to_numpy().T for _, area in areas], 0.01, 0.12)


def chile():
    """The file has no survivors by age, so the deaths are made up."""
    book = openpyxl.load_workbook(shared("samples/chile-2024-census.xlsx"), read_only=True)
    rows = [row for row in book["5"].iter_rows(values_only=True) if "años" in str(row[2])]
    book.close()
    regions = np.reshape([(row[4], row[6]) for row in rows], (-1, 7, 2))
    return _with_deaths(regions.transpose(0, 2, 1), 0.002, 0.015)


def _with_deaths(areas, lowest, highest):
    """The share dead at 15-19 runs between the limits over the areas, and rises with age."""
    shares = np.linspace(lowest, highest, len(areas))
    return [
        Survivorship(women, born, np.round(born * share * 1.1 ** np.arange(len(born))))
        for (women, born), share in zip(areas, shares, strict=True)
    ]
