"""The function inspect."""

from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from ...analysis.rows import Record, in_english
from ...inputs.errors import InputError, message_of, printable
from ...inputs.files.opening import opened
from ...inputs.inspection import Finding, findings_of
from ...inputs.source import Data, source_of
from ...inputs.surfaces import Surface, setting, worded_for
from ...words.text import Text
from ..arguments import Pairs
from ..calling import command_surface, public
from ..given import GivenData
from ..results import Result
from ..text.inspection import command_line, inspection_text


@public
def inspect(
    data: Data | None = None,
    *,
    column: Pairs | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Result:
    """What a file holds, which columns would be used, and a command that reads it.

    A file that cannot serve is no error here: the result says why.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        Any table, workbook or file of records. For data in memory, the command says FILE.
    column, sheet, encoding : optional
        As for `estimate`.

    Returns
    -------
    Result
        A row for each sheet and each use of it, with the columns sheet, found, programme,
        columns, command, advice and problem.

    Examples
    --------
    >>> import childmort
    >>> table = {"Age": ["15-19", "20-24"], "Women": [2695, 2095], "CEB": [557, 2633]}
    >>> childmort.inspect(table).to_records()[0]["found"]
    'women and children ever born, by age'
    """
    if data is None:
        raise InputError(setting("file"), Text("no file was given"), Text("Name one"))
    path = Path(data) if isinstance(data, str | PathLike) else None
    if path and not path.is_dir():
        with opened(path):
            pass  # A wrong name is an error, and says nothing about any file.
    headers = GivenData(column=column).headers_by_role()
    try:
        # The remedies are for the command that the user will run next.
        with worded_for(command_surface("estimate")):
            source = source_of(data, sheet=sheet, columns=headers, encoding=encoding)
            findings = findings_of(source)
    except InputError as error:
        if error.setting or path is None:
            raise
        findings = [Finding(found=Text("nothing that can be read"), problem=message_of(error))]

    given = {
        "sheet": [sheet] if sheet else [],
        "encoding": [encoding] if encoding else [],
        "column": [f"{role}={header}" for role, header in headers.items()],
    }
    rows = [_row(finding, path.as_posix() if path else "FILE", given) for finding in findings]
    title = printable(path.name or str(path)) if path else "data"
    warnings = [*dict.fromkeys(warning for finding in findings for warning in finding.warnings)]
    text = partial(inspection_text, title, rows)
    return Result(
        "inspect", title=title, rows=partial(in_english, rows), text=text, warnings=warnings
    )


def _row(finding: Finding, file: str, given: Mapping[str, Sequence[str]]) -> Record:
    command = advice = None
    if finding.command:
        settings = {} if finding.command == "study" else {**given, **finding.settings}
        command = command_line(finding.command, file, settings)
    if not finding.is_dated:
        option = Surface().spell("date", ["YYYY-MM-DD"])
        advice = Text(
            "The file does not tell its date. Add {option}, so that the estimates have dates.",
            option=option,
        )
    return {
        "sheet": finding.sheet or None,
        "found": finding.found,
        "programme": finding.programme or None,
        "columns": finding.columns or None,
        "command": command,
        "advice": advice,
        "problem": finding.problem or None,
    }
