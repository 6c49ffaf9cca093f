"""Rows as text: CSV and JSON to compute with; HTML and aligned columns to read."""

import csv
import io
import json
import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial
from html import escape

import numpy as np

from ...analysis.blocks import Block, Column, as_blocks, holds_floats
from ...analysis.rows import Record
from ...calc.arrays import Floats

_FORMULA_START = re.compile(r"[=+@]|-(?!\d+(\.\d+)?$)")
_ROWS_IN_HTML = 30
_SPAN = re.compile(r"\d+-\d+")
_WITHOUT_EXPONENT = (1e-4, 1e15)
"""Between these sizes, neither Python nor pydantic writes a number with an exponent."""


def as_csv(rows: Sequence[Record]) -> str:
    return "".join(csv_pieces(as_blocks(rows)))


def csv_pieces(blocks: Iterable[Block]) -> Iterator[str]:
    return _delimited(blocks, ",", partial(_csv_field, separator=","), decimal_mark=".")


def semicolon_csv_pieces(blocks: Iterable[Block]) -> Iterator[str]:
    """For Excel where the decimal mark is a comma. It needs the byte-order mark to see UTF-8."""

    def for_excel(cell: object) -> str:
        if isinstance(cell, float):
            return str(cell).replace(".", ",")
        if isinstance(cell, str) and _SPAN.fullmatch(cell):
            return cell.replace("-", "–")  # With a hyphen, 5-9 would become 5 September.
        return _csv_field(cell, ";")

    yield "\ufeff"
    yield from _delimited(blocks, ";", for_excel, decimal_mark=",")


def _delimited(
    blocks: Iterable[Block], separator: str, written: Callable[[object], str], decimal_mark: str
) -> Iterator[str]:
    for number, block in enumerate(blocks):
        if number == 0:
            yield separator.join(map(written, block)) + "\n"
        columns = [_texts(column, written, decimal_mark) for column in block.values()]
        yield "\n".join(map(separator.join, zip(*columns, strict=True))) + "\n"


def _csv_field(cell: object, separator: str) -> str:
    if cell is None or cell == "":
        return ""
    if not isinstance(cell, str):
        return str(cell)
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerow([_inert(cell)])
    return stream.getvalue().removesuffix("\n")


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a label as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def json_pieces(blocks: Iterable[Block]) -> Iterator[str]:
    """A list with an object for each row, as json.dumps lays it out with an indent of 1."""
    written = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    before, ending = "[\n", "[]\n"
    for block in blocks:
        lines = [f"  {written(name).replace('%', '%%')}: %s" for name in block]
        form = " {\n" + ",\n".join(lines) + "\n }"
        columns = [_texts(column, written, decimal_mark=".") for column in block.values()]
        yield before + ",\n".join(form % row for row in zip(*columns, strict=True))
        before, ending = ",\n", "\n]\n"
    yield ending


TEXT_FORMATS = {"csv": csv_pieces, "csv-semicolon": semicolon_csv_pieces, "json": json_pieces}


def _texts(column: Column, written: Callable[[object], str], decimal_mark: str) -> list[str]:
    """Each cell as ``written`` gives it, in less time than a call for each would take."""
    if holds_floats(column):
        return _float_texts(column, written, decimal_mark)
    # Cells are told apart by identity, because 1 and 1.0 are equal and are written differently.
    cells = column.tolist()
    identities = list(map(id, cells))
    distinct = dict(zip(identities, cells, strict=True))
    texts = {identity: written(cell) for identity, cell in distinct.items()}
    return list(map(texts.__getitem__, identities))


def _float_texts(values: Floats, written: Callable[[object], str], decimal_mark: str) -> list[str]:
    """pydantic finds the same shortest digits as Python, in a quarter of the time."""
    from pydantic_core import to_json

    smallest, largest = _WITHOUT_EXPONENT
    plain = (np.abs(values) >= smallest) & (np.abs(values) < largest)
    digits = to_json(values[plain].tolist()).decode()[1:-1]
    plain_texts = digits.replace(",", " ").replace(".", decimal_mark).split()
    if plain.all():
        return plain_texts
    others = ~plain & ~np.isnan(values)
    texts = np.empty(len(values), dtype=object)
    texts[:] = written(None)
    texts[plain] = plain_texts
    texts[others] = [written(value) for value in values[others].tolist()]
    return texts.tolist()


def as_html(rows: Sequence[Record]) -> str:
    """The first rows, without the columns that are empty in them, for a notebook."""
    shown = rows[:_ROWS_IN_HTML]
    headers = [name for name in rows[0] if any(row[name] not in (None, "") for row in shown)]
    lines = ["".join(f"<th>{escape(name)}</th>" for name in headers)]
    lines += ["".join(f"<td>{_html_cell(row[name])}</td>" for name in headers) for row in shown]
    table = "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
    if len(rows) > len(shown):
        table += f"<p>These are the first {len(shown)} rows. to_frame() has them all.</p>"
    # A notebook would take the text between two dollar signs for mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">{table}</div>'


def _html_cell(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.4f}".rstrip("0").rstrip(".")
    return "" if cell is None else escape(str(cell))


def heading(text: str) -> list[str]:
    return [text, "=" * len(text), ""]


def aligned(rows: Sequence[Sequence[str]], left: Container[int]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(widths[i]) if i in left else cell.rjust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]
