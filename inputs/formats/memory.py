"""Data in memory: a pandas DataFrame, or a mapping from each header to its column.

pandas is never imported. A frame is known by the attributes that it has.
"""

import hashlib
import json
import math
import numbers
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...calc.arrays import Ints
from ...words.text import Text
from ..errors import InputError, quoted
from ..grid import MOST_CELLS, MOST_ROWS, Grid, cell_text, place_in, too_many_cells
from ..parsing.headers import ROWS_SEARCHED, count_of, find_header, header_key
from .cells import Cells
from .column import Column, distinct
from .record_file import MANY_RECORDS, SAMPLE, RecordFile

_REMEDY = Text(
    "Give a file's path, a pandas DataFrame, or a dict with a list of values for each header"
)
_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")
"""What pandas calls a column whose header is empty in the file."""
_MANY_CELLS = 400_000


class Memory(RecordFile):
    """The columns are converted only when they are asked for."""

    def __init__(
        self, source: str, data: object, known: Collection[str], encoding: str | None
    ) -> None:
        """``known`` are the keys of the headers that a reader, or the user, may ask for."""
        self.source, self.known, self.encoding = source, known, encoding or "utf-8"
        self._data: Any = data
        if all(hasattr(data, attribute) for attribute in ("columns", "index", "iloc")):
            self._mapped, self._index = None, self._data.index
            labels, self.records = list(self._data.columns), len(self._index)
        elif isinstance(data, Mapping):
            self._mapped, self._index = list(data.values()), _shared_index(source, data)
            labels, self.records = list(data), _shared_length(source, data)
        else:
            cause = Text("this is not a table (its type is {kind})", kind=type(data).__name__)
            raise InputError(source, cause, _REMEDY)
        if not labels or not self.records:
            cause = (
                Text("it is empty: it has no rows")
                if labels
                else Text("it is empty: it has no columns")
            )
            raise InputError(source, cause, Text("Give a table that has some"))

        self._levels = _levels_with_data(self._index, labels)
        self.has_headers = bool(self._levels) or labels != list(range(len(labels)))
        """pandas numbers the columns from 0 when it was told that the file has no header."""
        labels = [*(self._index.names[level] for level in self._levels), *labels]
        self._tiers = [self._header_tiers(label) for label in labels]
        self.names = [" ".join(filter(None, tiers)) for tiers in self._tiers]
        self.is_large = self.records >= MANY_RECORDS

    @property
    def has_many_cells(self) -> bool:
        return self.records * len(self.names) > _MANY_CELLS

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        return [self._column(index, most) for index in indices]

    def grids(self) -> list[Grid]:
        if self.records > MOST_ROWS or self.records * len(self.names) > MOST_CELLS:
            raise too_many_cells(self.source)
        return [self.grid(self.records)]

    def start(self) -> list[Grid]:
        return [self.grid(min(SAMPLE, max(_MANY_CELLS // len(self.names), ROWS_SEARCHED)))]

    def grid(self, records: int) -> Grid:
        """The headers and the first records, laid out as they would be in a sheet."""
        depth = max(map(len, self._tiers)) if self.has_headers else 0
        stacks = [[*tiers[:-1], self._as_in_file(tiers[-1])] for tiers in self._tiers]
        padded = [[""] * (depth - len(tiers)) + tiers for tiers in stacks]
        headers = [[tiers[tier] for tiers in padded] for tier in range(depth)]
        columns = [column.cells for column in self.read(range(len(self.names)), records)]

        def row_name(row: int) -> str:
            return Text("the headers") if row < depth else self._row_name(row - depth)

        def address(row: int, column: int) -> str:
            name = self.names[column]
            if name and self.has_headers:
                return place_in(row_name(row), Text("column {column}", column=quoted(name)))
            return place_in(row_name(row), Text("column at position {at}", at=column))

        rows = [*headers, *zip(*columns, strict=True)]
        return Grid(self.source, rows, "sheet", addresses=address, lines=row_name)

    def where(self, record: int) -> str:
        return place_in(self.source, self._row_name(record))

    def sha256(self) -> str:
        """A checksum of the headers and the values, whichever types hold them."""
        digest = hashlib.sha256()
        for index, name in enumerate(self.names):
            column = self._column(index, None)
            first_use = np.full(len(column.values), self.records)
            np.minimum.at(first_use, column.codes, np.arange(self.records))
            order = np.argsort(first_use)
            values = [_whole_as_int(column.values[code]) for code in order]
            digest.update(json.dumps([name, values], default=str).encode())
            digest.update(np.argsort(order)[column.codes].astype("<i8").tobytes())
        return digest.hexdigest()

    @cached_property
    def _has_unique_labels(self) -> bool:
        return self._index is not None and self._index.is_unique

    def _row_name(self, record: int) -> str:
        """The label that pandas prints beside the row, or else its position from 0."""
        if not self._has_unique_labels:
            return Text("position {at}", at=record)
        label = self._index[record]
        if isinstance(label, numbers.Integral):
            return Text("row {row}", row=label)
        return Text("row {row}", row=quoted(" / ".join(self._header_tiers(label))))

    def _as_in_file(self, header: str) -> str:
        """Where a file repeats a header, pandas makes Women.1 of the second Women."""
        first, _, number = header.rpartition(".")
        is_repeat = number.isdecimal() and bool(first) and first in self.names
        return first if is_repeat and header_key(header) not in self.known else header

    def _header_tiers(self, label: object) -> list[str]:
        parts = label if isinstance(label, tuple) else (label,)
        texts = [cell_text(_as_cell(part, self.encoding)) for part in parts]
        return ["" if _UNNAMED.fullmatch(text) else text for text in texts]

    def _column(self, index: int, most: int | None) -> Column:
        position = index - len(self._levels)
        if position < 0:
            cells = self._index[:most].get_level_values(self._levels[index])
        elif self._mapped is None:
            cells = self._data.iloc[:most, position]
        else:
            cells = self._mapped[position]
            cells = cells.iloc[:most] if hasattr(cells, "iloc") else cells[:most]
        ordered = bool(getattr(getattr(cells, "dtype", None), "ordered", False))
        try:
            values, codes = _distinct_cells(cells, ordered, self.encoding)
        except TypeError:
            cause = Text(
                "the column {name} holds lists or other collections", name=quoted(self.names[index])
            )
            raise InputError(
                self.source, cause, Text("Give one number or word in each row")
            ) from None
        return Column(self.names[index], values, codes, self.where, ordered=ordered)


def with_real_headers(memory: Memory) -> RecordFile:
    """If the file had titles above its table, pandas has left the headers among the rows."""
    if find_header([memory.names], count_of(memory.known)).score or memory.is_large:
        return memory
    top = memory.grid(ROWS_SEARCHED).rows
    if memory.has_headers and find_header(top, count_of(memory.known)).score < 2:
        return memory
    return Cells(memory.grids(), memory.known)


def _shared_length(source: str, columns: Mapping[Any, Any]) -> int:
    lengths = {}
    for header, cells in columns.items():
        is_list = isinstance(cells, Sequence) and not isinstance(cells, str | bytes)
        if not is_list and getattr(cells, "ndim", None) != 1:
            cause = Text(
                "{header} is not a column (its type is {kind})",
                header=quoted(header),
                kind=type(cells).__name__,
            )
            raise InputError(
                source, cause, Text("Give a list or a one-dimensional array of values")
            )
        lengths.setdefault(len(cells), header)
    if len(lengths) > 1:
        (size, one), (other_size, other), *_ = lengths.items()
        cause = Text(
            "the columns differ in length: {one} has {size:n} values, and {other} has "
            "{other_size:n}",
            one=quoted(one),
            size=size,
            other=quoted(other),
            other_size=other_size,
        )
        raise InputError(source, cause, Text("Give every column a value in each row, or None"))
    return next(iter(lengths), 0)


def _shared_index(source: str, columns: Mapping[Any, Any]) -> Any:  # noqa: ANN401
    """The index of any pandas Series among the columns. Their rows are matched by position."""
    indexes = {header: cells.index for header, cells in columns.items() if hasattr(cells, "iloc")}
    first = next(iter(indexes), None)
    for header, index in indexes.items():
        if not index.equals(indexes[first]):
            cause = Text(
                "{first} and {header} do not have the same index",
                first=quoted(first),
                header=quoted(header),
            )
            raise InputError(
                source, cause, Text("Put them in one DataFrame, which lines up their rows")
            )
    return indexes.get(first)


def _levels_with_data(index: Any, headers: Sequence[object]) -> list[int]:  # noqa: ANN401
    """The levels of the index that serve as columns, such as the age groups after a groupby."""
    if index is None:
        return []
    levels = []
    for level, name in enumerate(index.names):
        only_numbers_rows = name is None and index.get_level_values(level).dtype.kind in "iu"
        if not only_numbers_rows and (name is None or name not in headers):
            levels.append(level)
    return levels


def _distinct_cells(cells: Any, ordered: bool, encoding: str) -> tuple[list[object], Ints]:  # noqa: ANN401
    """The distinct values as plain Python ones, and each row's place among them."""
    if hasattr(cells, "factorize"):
        codes, found = cells.factorize(sort=ordered)
        values = found.tolist()
        if (codes < 0).any():
            codes, values = np.where(codes < 0, len(values), codes), [*values, None]
    elif type(cells) is np.ndarray and cells.dtype.kind != "O":
        found, codes = np.unique(cells, return_inverse=True)
        values = list(found) if found.dtype.kind in "mM" else found.tolist()
    else:
        values, codes = distinct(cells.tolist() if isinstance(cells, np.ndarray) else list(cells))
    # Several values, such as None and NaN, can turn into the same cell.
    values, places = distinct([_as_cell(value, encoding) for value in values])
    return values, places[codes]


def _as_cell(value: Any, encoding: str) -> object:  # noqa: ANN401
    """A value as a sheet would hold it: None, a number, True or False, or text."""
    if type(value) is float:
        return None if math.isnan(value) else value
    if value is None or type(value) in (int, str, bool):
        return value
    if isinstance(value, bytes):
        return value.decode(encoding, "replace")
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, numbers.Number) and not isinstance(value, np.timedelta64):
        if isinstance(value, numbers.Integral):
            return int(value)
        if not np.iscomplexobj(value):  # pyright: ignore[reportArgumentType]
            return _as_cell(float(value), encoding)  # pyright: ignore[reportArgumentType]
    # Dates and intervals are written as the readers of text know them.
    text = str(value)
    return None if text in ("<NA>", "NaT") else text


def _whole_as_int(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
