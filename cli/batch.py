"""One report for each region. One that fails does not stop the others."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import typer

from ..analysis.study.parts import Parts
from ..inputs import InputError, Study
from ..inputs.errors import listed, quoted
from ..inputs.files.saving import make_folder
from .listening import show_accounts
from .loading import protect
from .output import show_engine

SOME_FAILED = 1
_LONGEST_NAME = 60
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
"""Names that Windows keeps for itself."""


def is_batch(output: Path) -> bool:
    return "{}" in str(output) or output.is_dir() or not output.suffix


def write_batch(
    study: Study,
    by: Sequence[str],
    output: Path,
    inputs: Sequence[Path | None],
    looks: Mapping[str, Any],
) -> None:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from ..reports import write_report
    from ..reports.output import report_format

    if len(by) > 1:
        raise InputError("--by", "a batch of reports goes by one column", "Give one")
    pattern = _pattern(output)
    report_format(Path(pattern))
    parts, failed, engine = Parts(study, by[0]), [], None
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    console = Console(stderr=True, soft_wrap=True)
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        named = list(zip(parts.names, _file_names(parts.names), strict=True))
        for count, (name, stem) in enumerate(bar.track(named, description="Reports"), 1):
            path, export = (
                Path(pattern.replace("{}", stem)),
                looks["export"] and looks["export"] / stem,
            )
            try:
                protect(path, *inputs)
                analysis = parts.analysed(name)
                make_folder(path.parent)
                engine = write_report(analysis, path, **{**looks, "export": export})
            except InputError as error:
                failed.append(quoted(name))
                lines = [f"error: {quoted(name)}: {error}"]
            else:
                lines = [f"warning: {quoted(name)}: {note}" for note in analysis.warnings]
                lines.append(f"wrote {path} ({count} of {len(named)})")
            if count == 1:
                show_accounts()
            print(*lines, sep="\n", file=sys.stderr)
    show_engine(engine)
    if failed:
        print(
            f"error: no report for {len(failed)} of {len(named)}: {listed(failed)}.",
            file=sys.stderr,
        )
        raise typer.Exit(SOME_FAILED if len(failed) < len(named) else 2)


def _pattern(output: Path) -> str:
    if "{}" in str(output):
        return str(output)
    if is_batch(output):
        return str(output / "{}.pdf")
    return str(output.with_stem(f"{output.stem}-{{}}"))


def _file_names(names: Sequence[str]) -> Iterator[str]:
    """Safe on every system, and distinct even where case is not."""
    taken = set()
    for name in names:
        stem = own = re.sub(r"\W+", "-", name)[:_LONGEST_NAME].strip("-") or "area"
        for number in range(2, len(names) + 3):
            if own.casefold() not in taken and not _DEVICES.fullmatch(own.casefold()):
                break
            own = f"{stem}-{number}"
        taken.add(own.casefold())
        yield own
