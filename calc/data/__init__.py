"""Published coefficients and life tables. Each file names its source in its first lines."""

import csv
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

import numpy as np

from ..arrays import Floats


@cache
def records(name: str) -> tuple[dict[str, str], ...]:
    """Every row of the file ``name``.csv, as text."""
    lines = files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


def numbers(name: str, columns: Iterable[str], **where: str) -> Floats:
    """The chosen columns of the rows that match ``where``, as a read-only matrix."""
    columns = tuple(columns)
    rows = [row for row in records(name) if where.items() <= row.items()]
    matrix = np.array([[float(row[column]) for column in columns] for row in rows])
    matrix.flags.writeable = False
    return matrix
