"""Users' files, ranges and data in memory, checked and made ready for calc.

Only the names in ``__all__`` are public. All data go one way, which readers.py follows:

1. Bytes become grids of cells (``files``) or named columns of records (``formats``).
2. A ``Source`` tells which column fills each role. For a summary table, ``layouts`` finds them.
3. ``summary``, ``women``, ``births`` or ``rates`` checks the numbers and gives a dataset.

Every step takes the meaning of a cell's text from ``parsing``, which holds the vocabulary.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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

# Each module is loaded when one of its names is first used, so that one reader loads no other.
_NAMES_IN = {
    ".births.data": ("BirthData",),
    ".dataset": ("Dataset", "Table", "Women"),
    ".errors": ("InputError",),
    ".examples": ("read_births_example", "read_example"),
    ".readers": ("read_births", "read_table", "read_women"),
    ".side_files": ("read_coefficients", "read_standard"),
    ".study.file": ("read_study",),
    ".study.keys": ("Study",),
}


def __getattr__(name: str) -> object:
    for module, names in _NAMES_IN.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
