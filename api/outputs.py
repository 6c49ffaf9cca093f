"""The formats of a table of results, and the care that is taken in writing one."""

from collections.abc import Iterable
from pathlib import Path

from ..inputs.errors import InputError, choose
from ..inputs.surfaces import command, setting
from ..words.text import Text

FORMATS = ("table", "csv", "csv-semicolon", "json", "xlsx")
REPORT_ENDINGS = ("pdf", "docx", "html", "htm")


def ending(path: Path) -> str:
    return path.suffix.lower().lstrip(".")


def table_format(command_name: str, path: Path | None, wanted: str | None) -> str:
    """The format that was asked for, or else the one that the file's name calls for."""
    by_name = ending(path) if path else ""
    if by_name in REPORT_ENDINGS:
        remedy = Text("Give a .xlsx, .csv, .json or .txt")
        if command_name in ("estimate", "direct"):
            remedy = Text("Use {command}", command=command("report"))
        raise InputError(
            str(path), Text("{command} writes text or .xlsx", command=command_name), remedy
        )
    if not wanted:
        return by_name if by_name in FORMATS else "table"
    chosen = choose(setting("format"), wanted, FORMATS)
    if chosen == "xlsx" and by_name != "xlsx":
        remedy = Text("Give {setting}", setting=setting("output", "FILE.xlsx"))
        raise InputError(setting("format"), Text("a workbook needs an .xlsx file"), remedy)
    if chosen != "xlsx" and by_name == "xlsx":
        raise InputError(
            setting("format"),
            Text("an .xlsx file cannot hold {chosen}", chosen=chosen),
            Text("Leave it out"),
        )
    return chosen


def protect(output: Path | None, inputs: Iterable[Path]) -> None:
    """Refuse to write over a file that is read."""
    for path in inputs:
        if output and output.exists() and path.exists() and output.samefile(path):
            remedy = Text("Give {setting} another name", setting=setting("output"))
            raise InputError(str(output), Text("this is also the input"), remedy)
