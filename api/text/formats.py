"""Rows as text: CSV and JSON to compute with; HTML and aligned columns to read."""

import csv
import io
import json
import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import partial
from html import escape
from itertools import groupby
from types import NoneType

import numpy as np

from ...analysis.blocks import Block, Column, as_blocks, holds_floats
from ...analysis.rows import Record, number
from ...calc.arrays import Floats, outside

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
    for place, block in enumerate(blocks):
        if place == 0:
            yield separator.join(map(written, block)) + "\n"
        texts = []
        for are_floats, columns in groupby(block.values(), holds_floats):
            if are_floats:
                texts.append(_float_texts(list(columns), written, separator, decimal_mark))
            else:
                texts += [_object_texts(column, written) for column in columns]
        yield "\n".join(map(separator.join, zip(*texts, strict=True))) + "\n"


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
        columns = [
            _float_texts([column], written)
            if holds_floats(column)
            else _object_texts(column, written)
            for column in block.values()
        ]
        yield before + ",\n".join(form % row for row in zip(*columns, strict=True))
        before, ending = ",\n", "\n]\n"
    yield ending


TEXT_FORMATS = {"csv": csv_pieces, "csv-semicolon": semicolon_csv_pieces, "json": json_pieces}


def _object_texts(column: Column, written: Callable[[object], str]) -> list[str]:
    """Each cell as ``written`` gives it. Each distinct cell is written once."""
    cells = column.tolist()
    texts = {cell: written(cell) for cell in set(cells)}
    # Equal numbers may be written differently: 1 and 1.0, or 0.0 and -0.0.
    has_numbers = not all(isinstance(cell, str | None) for cell in texts)
    if has_numbers and (0 in texts or len(set(map(type, cells)) - {NoneType}) > 1):
        return list(map(written, cells))
    return list(map(texts.__getitem__, cells))


def _float_texts(
    columns: Sequence[Floats],
    written: Callable[[object], str],
    separator: str = ",",
    decimal_mark: str = ".",
) -> list[str]:
    """One text for each row of these columns, with its numbers as ``written`` gives them.

    pydantic finds the same shortest digits as Python, in a quarter of the time.
    """
    from pydantic_core import to_json

    rows = np.column_stack(columns)
    digits = to_json(rows.tolist(), inf_nan_mode="constants").decode()[2:-2]
    digits = digits.replace(",", separator).replace(".", decimal_mark)
    if np.isnan(rows).any():
        digits = digits.replace("NaN", written(None))
    texts = digits.split(f"]{separator}[")
    unusual = (rows != 0) & outside(np.abs(rows), *_WITHOUT_EXPONENT)
    for row in np.flatnonzero(unusual.any(axis=1)).tolist():
        texts[row] = separator.join(written(number(value)) for value in rows[row].tolist())
    return texts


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
