"""Where a command's results go, to standard output or a file; the rest goes to standard error."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..analysis.rows import Record
from ..inputs import InputError
from ..inputs.errors import choose
from ..inputs.files.saving import save
from .formats import as_csv, as_json, as_semicolon_csv
from .listening import show_accounts

_WRITERS = {"csv": as_csv, "csv-semicolon": as_semicolon_csv, "json": as_json}
_FORMATS = ("table", *_WRITERS, "xlsx")


@dataclass(frozen=True)
class TableOutput:
    path: Path | None
    format: str

    def write(
        self,
        rows: Callable[[], Sequence[Record]],
        table: Callable[[], str],
        warnings: Sequence[str],
    ) -> None:
        if self.path and self.format == "xlsx":
            from ..workbooks.results_table import results_table

            save(self.path, results_table(str(self.path), rows(), warnings))
        else:
            text = table() if self.format == "table" else _WRITERS[self.format](rows())
            if self.path:
                save(self.path, text.encode())
            else:
                print(text, end="", flush=True)
        finish(warnings, self.path)


def table_output(command: str, path: Path | None, wanted: str | None) -> TableOutput:
    """Settles the format before any work is done."""
    suffix = path.suffix.lower().lstrip(".") if path else ""
    if suffix in ("pdf", "html"):
        remedy = "Give a .xlsx, .csv, .json or .txt"
        if command == "estimate":
            remedy = "Use 'childmort report'"
        raise InputError(str(path), f"{command} writes text or .xlsx", remedy)
    chosen = choose("--format", wanted or (suffix if suffix in _FORMATS else "table"), _FORMATS)
    if chosen == "xlsx" and suffix != "xlsx":
        raise InputError("--format", "a workbook needs an .xlsx file", "Give -o FILE.xlsx")
    if chosen != "xlsx" and suffix == "xlsx":
        raise InputError("--format", f"an .xlsx file cannot hold {chosen}", "Leave it out")
    return TableOutput(path, chosen)


def finish(warnings: Iterable[str], output: Path | None) -> None:
    show_accounts()
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if output:
        print(f"wrote {output}", file=sys.stderr)


def show_engine(engine: str | None) -> None:
    if engine:
        print(f"laid out by {engine}", file=sys.stderr)
