"""A Parquet file."""

import glob
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..files.compression import PlainFile
from ..progress import Progress
from .column import Column
from .queries import coded, connected, counted, fetched, literal
from .record_file import MANY_RECORDS, RecordFile, damaged
from .tally import Request, Tally

_WHOLE = re.compile(r"U?(TINY|SMALL)INT|U?INTEGER|BIGINT")
_FRACTIONAL = re.compile(r"FLOAT|DOUBLE|DECIMAL.*")


class Parquet(RecordFile):
    def __init__(self, file: PlainFile) -> None:
        self.source, self.file = file.source, file
        pattern = literal(glob.escape(str(file.path.resolve())))
        self.table = f"read_parquet({pattern}, hive_partitioning = false)"
        with self._readable(), connected() as (connection, _):
            table = connection.sql(f"FROM {self.table}")
            self.names, self.types = table.columns, list(map(str, table.types))
            (self.records,) = table.count("*").fetchall()[0]
        self.is_large = self.records >= MANY_RECORDS

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if most is None:
            self.require_few(self.records)
        with self._readable():
            arrays = fetched(self._selection(indices) + (f" LIMIT {most}" if most else ""))
        return [
            Column(self.names[i], *coded(array), self.where)
            for i, array in zip(indices, arrays, strict=True)
        ]

    def tally(self, request: Request, progress: Progress) -> Tally:
        table = f"({self._selection(request.columns)})"
        numeric = {i: self._type(i) != "VARCHAR" for i in request.columns}
        with self._readable():
            return counted(self, table, numeric=numeric, request=request, progress=progress)

    def _selection(self, indices: Sequence[int]) -> str:
        casts = (f"#{i + 1}::{self._type(i)} AS c{i}" for i in indices)
        return f"SELECT {', '.join(casts)} FROM {self.table}"

    def _type(self, index: int) -> str:
        stored = self.types[index]
        if _WHOLE.fullmatch(stored):
            return stored
        return "DOUBLE" if _FRACTIONAL.fullmatch(stored) else "VARCHAR"

    @contextmanager
    def _readable(self) -> Iterator[None]:
        import duckdb

        try:
            yield
        except (duckdb.Error, UnicodeError) as error:
            raise damaged(self.source, "Parquet", error) from None
