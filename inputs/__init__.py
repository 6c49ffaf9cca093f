"""Users' files and ranges, checked and made ready for calc. Only the names below are public."""

from .births.data import BirthData
from .dataset import Dataset, Table, Women
from .errors import InputError
from .examples import read_births_example, read_example
from .readers import read_births, read_table, read_women
from .side_files import read_coefficients, read_standard
from .study.file import read_study
from .study.keys import Study

__all__ = [
    "BirthData",
    "Dataset",
    "InputError",
    "Study",
    "Table",
    "Women",
    "read_births",
    "read_births_example",
    "read_coefficients",
    "read_example",
    "read_standard",
    "read_study",
    "read_table",
    "read_women",
]
