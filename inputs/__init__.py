"""Users' files and ranges, checked and made ready for calc. Only the names below are public."""

from .dataset import Dataset, Table
from .errors import InputError
from .examples import read_example
from .readers import read_standard, read_table

__all__ = ["Dataset", "InputError", "Table", "read_example", "read_standard", "read_table"]
