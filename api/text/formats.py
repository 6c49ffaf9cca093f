"""Rows as text: CSV and JSON to compute with; HTML and aligned columns to read."""

import csv
import io
import json
import re
from collections.abc import Callable, Container, Sequence
from html import escape

from ...analysis.rows import Record

_FORMULA_START = re.compile(r"[=+@]|-(?!\d+(\.\d+)?$)")
_ROWS_IN_HTML = 30
_SPAN = re.compile(r"\d+-\d+")


def as_csv(rows: Sequence[Record]) -> str:
    return _delimited(rows, ",", lambda cell: cell)


def as_semicolon_csv(rows: Sequence[Record]) -> str:
    """For Excel where the decimal mark is a comma. It needs the byte-order mark to see UTF-8."""

    def for_excel(cell: object) -> object:
        if isinstance(cell, float):
            return str(cell).replace(".", ",")
        if isinstance(cell, str) and _SPAN.fullmatch(cell):
            return cell.replace("-", "–")  # With a hyphen, 5-9 would become 5 September.
        return cell

    return "\ufeff" + _delimited(rows, ";", for_excel)


def _delimited(rows: Sequence[Record], separator: str, written: Callable[[object], object]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    for row in [rows[0], *(row.values() for row in rows)]:
        writer.writerow([written(_inert(cell) if isinstance(cell, str) else cell) for cell in row])
    return stream.getvalue()


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a label as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def as_json(rows: Sequence[Record]) -> str:
    return json.dumps(rows, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


TEXT_FORMATS = {"csv": as_csv, "csv-semicolon": as_semicolon_csv, "json": as_json}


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
