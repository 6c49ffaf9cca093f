"""Counting the records of a CSV or Parquet file with DuckDB, which holds little of it at a time."""

import atexit
import signal
import tempfile
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from threading import Event, current_thread, main_thread
from typing import TYPE_CHECKING, Any

import numpy as np

from ...calc.arrays import Ints, floats, numbered
from ..grid import cell_text, in_western_digits
from ..progress import Progress
from .column import Column, distinct
from .record_file import RecordFile
from .tally import FIRST_AGE_CODE, MOST_KINDS, PAST_OLDEST, YOUNGEST, Request, Tally, require_few

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_MEMORY = "600MB"
"""Past it, DuckDB spills into a temporary folder."""


@cache
def _database() -> "DuckDBPyConnection":
    import duckdb

    folder = tempfile.TemporaryDirectory(prefix="childmort-")
    atexit.register(folder.cleanup)
    config: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "memory_limit": _MEMORY,
        "temp_directory": folder.name,
    }
    return duckdb.connect(config=config)


@contextmanager
def connected() -> Iterator[tuple["DuckDBPyConnection", Event]]:
    """A connection, and the event of Ctrl-C, which is raised once the connection is closed.

    Raised within one of DuckDB's calls, it would come out as some other error.
    """
    pressed = Event()
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if defers := usual and current_thread() is main_thread():
        signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        with _database().cursor() as connection:
            connection.execute(
                "SET enable_progress_bar_print = false; SET enable_progress_bar = true"
            )
            yield connection, pressed
    finally:
        if defers:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed.is_set():
            raise KeyboardInterrupt


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def counted(
    file: RecordFile,
    table: str,
    *,
    numeric: Mapping[int, bool],
    request: Request,
    progress: Progress,
) -> Tally:
    """``table`` has a column c0, c1 and so on for each of the file's that the request holds."""
    shown = {i: f"c{i}" for i in request.columns}
    keys, conditions, sums = dict(shown), ["true"], ["count(*)"]
    if (i := request.ages) is not None:
        age = f"c{i}" if numeric[i] else f"try_cast(c{i} AS DOUBLE)"
        conditions.append(
            f"({age} >= {YOUNGEST} AND {age} < {PAST_OLDEST} OR {age} >= {FIRST_AGE_CODE} "
            f"OR {age} < 0 OR {age} IS NULL)"
        )
        if numeric[i]:
            shown[i] = f"max({age})"
            keys[i] = f"CASE WHEN {age} < {PAST_OLDEST} THEN floor({age} / 5)::INTEGER ELSE -1 END"
    if request.men:
        i, men = request.men[0], cell_text(request.men[1])
        value = men if numeric[i] and men.isdecimal() else literal(men)
        conditions.append(f"(c{i} <> {value} OR c{i} IS NULL)")
    if (i := request.weights) is not None:
        weight = f"c{i}" if numeric[i] else _as_number(f"c{i}")
        weight = f"CASE WHEN isfinite({weight}) THEN {weight}::DOUBLE END"
        shown[i] = keys[i] = f"sign({weight})"
        sums.append(f"fsum({weight})")
    selected = ", ".join(f"{term} AS s{n}" for n, term in enumerate([*shown.values(), *sums]))
    query = (
        f"SELECT {selected} FROM {table} WHERE {' AND '.join(conditions)} "
        f"GROUP BY {', '.join(keys.values())} LIMIT {MOST_KINDS + 1}"
    )
    arrays = fetched(query, progress)
    require_few(file.source, len(arrays[0]))
    columns = {
        i: Column(file.names[i], *coded(array), lambda _: file.source)
        for i, array in zip(shown, arrays, strict=False)
    }
    count, *weight = (
        floats(np.ma.filled(np.ma.asarray(a, float), np.nan)) for a in arrays[len(shown) :]
    )
    return Tally(columns, count, *weight)


def _as_number(column: str) -> str:
    """A column of text as numbers, with either decimal mark and the digits of any script."""
    digits = "".join(filter(str.isdecimal, map(chr, range(0x80, 0x10000))))
    foreign = literal(f"{digits},\u066b\u060c\uff0e\u066c")
    western = literal(f"{in_western_digits(digits)}....")
    quickly = f"try_cast(replace({column}, ',', '.') AS DOUBLE)"
    return f"coalesce({quickly}, try_cast(translate({column}, {foreign}, {western}) AS DOUBLE))"


def fetched(query: str, progress: Progress = lambda share: None) -> list[np.ndarray]:
    with connected() as (connection, pressed):
        return _in_a_thread(connection, query, progress, pressed)


def _in_a_thread(
    connection: "DuckDBPyConnection", query: str, progress: Progress, pressed: Event
) -> list[np.ndarray]:
    """Run the query in another thread, so that this one can show progress and hear Ctrl-C."""
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(lambda: connection.execute(query).fetchnumpy())
        try:
            while wait([work], timeout=0.2).not_done and not pressed.is_set():
                progress(max(connection.query_progress(), 0) / 100)
        finally:
            while not work.done():
                connection.interrupt()
                wait([work], timeout=0.05)
        return list(work.result().values())  # pyright: ignore


def coded(array: np.ndarray) -> tuple[list[object], Ints]:
    """As :func:`distinct`, for a column that DuckDB gave."""
    blank, data = np.ma.getmaskarray(array), np.ma.getdata(array)
    if data.dtype.kind not in "iuf":
        return distinct(array.tolist())
    blank = blank | np.isnan(data)
    if not blank.any():
        return _coded_numbers(data)
    values, places = _coded_numbers(data[~blank])
    codes = np.full(len(data), len(values))
    codes[~blank] = places
    return [*values, None], codes


def _coded_numbers(numbers: np.ndarray) -> tuple[list[object], Ints]:
    numbers = numbers.astype(np.float64 if numbers.dtype.kind == "f" else np.int64)
    places = numbered(numbers)
    values = np.empty(places.max(initial=-1) + 1, dtype=numbers.dtype)
    values[places] = numbers
    return [*values.tolist()], places
