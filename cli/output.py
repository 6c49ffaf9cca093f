"""Where a command's text goes: results to standard output or a file, the rest to standard error."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..analysis.rows import Record
from ..inputs import InputError
from ..inputs.errors import choose
from ..inputs.saving import save
from .formats import as_csv, as_json
from .listening import show_accounts

_WRITERS = {"csv": as_csv, "json": as_json}
_FORMATS = ("table", *_WRITERS)


@dataclass(frozen=True)
class TextOutput:
    path: Path | None
    format: str

    def write(
        self,
        rows: Callable[[], Sequence[Record]],
        table: Callable[[], str],
        warnings: Iterable[str],
    ) -> None:
        text = table() if self.format == "table" else _WRITERS[self.format](rows())
        if self.path:
            save(self.path, text.encode())
        else:
            print(text, end="", flush=True)
        finish(warnings, self.path)


def text_output(command: str, path: Path | None, wanted: str | None) -> TextOutput:
    """Settles the format before any work is done."""
    suffix = path.suffix.lower().lstrip(".") if path else ""
    if suffix in ("xlsx", "pdf", "html"):
        other = "workbook" if suffix == "xlsx" else "report"
        remedy = (
            f"Use 'childmort {other}'" if command == "estimate" else "Give a .csv, .json or .txt"
        )
        raise InputError(str(path), f"{command} writes text", remedy)
    return TextOutput(
        path, choose("--format", wanted or (suffix if suffix in _FORMATS else "table"), _FORMATS)
    )


def finish(warnings: Iterable[str], output: Path | None) -> None:
    show_accounts()
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if output:
        print(f"wrote {output}", file=sys.stderr)
